//! The layout of rules and expressions.

use super::names::{Names, number_text, string_text};
use super::support::SET_FUNCTIONS;
use crate::analysis::Symbol;
use crate::ir::functional::{Expr, Kind, Rule};
use hornpipe_runtime::syntax::{CONS, NIL, deep};
use pretty::{Arena, DocAllocator, DocBuilder};
use std::borrow::Cow;

pub(super) type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// Precedences: Curry's own, plus 1. `if`, `case` and `let` are below all operators.
const OPEN: u8 = 0;
const CHOICE: u8 = 1;
const LIST: u8 = 6;
const APPLICATION: u8 = 11;
const ATOM: u8 = 12;
/// Indentation stops growing at this depth, except where the layout rule needs it.
const MAX_INDENTED: usize = 16;

/// An operator's precedence, and those of its left and right operands.
fn operator(name: &str) -> Option<[u8; 3]> {
    Some(match name {
        "?" | "&>" => [CHOICE, 2, 2],
        "seq" => [CHOICE, 2, CHOICE],
        "$!" | "$!!" => [CHOICE, 2, CHOICE + 1],
        ">>" => [2, 2, 3],
        "++" => [LIST, 7, 7],
        "andThen" => [10, APPLICATION, APPLICATION],
        "||" => [3, 4, 4],
        "&&" => [4, 5, 5],
        "=:=" | "===" | "/==" | "==" | "/=" | "<" | "<=" | ">" | ">=" => [5, 6, 6],
        "+" | "-" => [7, 7, 8],
        "*" | "/" | "div" | "mod" | "quot" | "rem" => [8, 8, 9],
        // Curry systems differ on the fixity of these.
        "^" | "**" => [9, APPLICATION, APPLICATION],
        _ => return None,
    })
}

fn is_list(expr: &Expr, name: &str, arity: usize) -> bool {
    matches!(&expr.kind, Kind::Constructor(Symbol::Functor(n, a)) if n == name && *a == arity)
}

/// Whether a guard fails when it does not hold, as a relation must.
fn is_never_false(guard: &Expr) -> bool {
    matches!(guard.kind, Kind::Call(_)) || guard.is("=:=")
}

/// Whether it starts on the line at hand, and has its parts on the lines below.
fn hangs(expr: &Expr) -> bool {
    expr.kind == Kind::Case || expr.is("do")
}

pub(super) struct Layout<'a> {
    arena: &'a Arena<'a>,
    names: &'a Names,
    locals: Vec<String>,
    depth: std::cell::Cell<usize>,
}

impl<'a> Layout<'a> {
    pub fn rule(
        arena: &'a Arena<'a>,
        names: &'a Names,
        name: Cow<'a, str>,
        rule: &'a Rule,
    ) -> Doc<'a> {
        let (mut used, mut words) = (vec![false; rule.locals.len()], Vec::new());
        for part in rule.patterns.iter().chain([&rule.body]) {
            part.visit(&mut |expr| match expr.kind {
                Kind::Var(var) => used[var] = true,
                Kind::Primitive(word) if !words.contains(&word) => words.push(word),
                _ => {}
            });
        }
        let locals = names.locals(&rule.locals, &used, &words);
        let layout = Layout { arena, names, locals, depth: 0.into() };
        let patterns = rule.patterns.iter().map(|p| arena.text(" ").append(layout.expr(p, ATOM)));
        let head = arena.text(name).append(arena.concat(patterns).nest(4));
        let Kind::Let(free) = &rule.body.kind else {
            return head.append(layout.defined(" =", &rule.body));
        };
        let [guard, result, bindings @ ..] = &rule.body.args[..] else { return head };
        let equation = match guard.args.is_empty() {
            true => layout.defined(" =", result),
            false => {
                let guard = arena.line().append("| ").append(layout.expr(guard, CHOICE).nest(2));
                let result = arena.line().append("= ").append(layout.expr(result, OPEN).nest(2));
                guard.append(result).nest(2).group()
            }
        };
        // At the depth of an alternative or a statement, `where` would belong to that.
        let indent = if guard.args.is_empty() && hangs(result) { 1 } else { 2 };
        let locals = layout
            .declarations(free, bindings)
            .map(|locals| arena.line().append("where ").append(locals).nest(indent));
        head.append(equation.append(locals).group())
    }

    fn defined(&self, sign: &'static str, value: &'a Expr) -> Doc<'a> {
        let (gap, indent) =
            if hangs(value) { (self.arena.space(), 0) } else { (self.arena.line(), 2) };
        self.arena.text(sign).append(gap.append(self.expr(value, OPEN)).nest(indent).group())
    }

    fn declarations(&self, free: &[usize], bindings: &'a [Expr]) -> Option<Doc<'a>> {
        let arena = self.arena;
        let bindings = bindings.iter().map(|binding| {
            self.expr(&binding.args[0], ATOM).nest(2).append(self.defined(" =", &binding.args[1]))
        });
        let names = free.iter().map(|&var| self.locals[var].clone());
        let names = arena.intersperse(names, arena.text(",").append(arena.softline()));
        let all: Vec<Doc> =
            bindings.chain((!free.is_empty()).then(|| names.append(" free").nest(2))).collect();
        (!all.is_empty()).then(|| arena.intersperse(all, arena.hardline()).align())
    }

    fn expr(&self, expr: &'a Expr, context: u8) -> Doc<'a> {
        self.depth.set(self.depth.get() + 1);
        let (doc, own) = deep(|| self.bare(expr));
        self.depth.set(self.depth.get() - 1);
        if own >= context { doc } else { self.indented(doc, 1).parens() }
    }

    fn indented(&self, doc: Doc<'a>, by: isize) -> Doc<'a> {
        if self.depth.get() < MAX_INDENTED { doc.nest(by) } else { doc }
    }

    /// The expression without parentheses, and its precedence.
    fn bare(&self, expr: &'a Expr) -> (Doc<'a>, u8) {
        let arena = self.arena;
        match (&expr.kind, &expr.args[..]) {
            (Kind::Var(var), _) => (arena.text(self.locals[*var].clone()), ATOM),
            (Kind::Number(number), _) => (arena.text(number_text(number)), ATOM),
            _ if is_list(expr, NIL, 0) || is_list(expr, CONS, 2) => self.list(expr),
            (Kind::Constructor(symbol), parts)
                if self.names.constructors[symbol] == "(,)" && parts.len() == 2 =>
            {
                (self.separated(parts.iter()).parens(), ATOM)
            }
            (Kind::Constructor(symbol), args) => {
                self.application(&self.names.constructors[symbol], args)
            }
            (Kind::Call(callee), args) => self.application(&self.names.functions[callee], args),
            (Kind::Tuple, items) => (self.separated(items.iter()).parens(), ATOM),
            (Kind::Primitive(name), args) => self.primitive(name, args),
            (Kind::Error(message), _) => {
                (arena.text(format!("error {}", string_text(message))), APPLICATION)
            }
            (Kind::If, _) => (self.conditional(expr), OPEN),
            (Kind::Case, [scrutinee, alternatives @ ..]) => {
                let each =
                    alternatives.iter().map(|a| arena.hardline().append(self.alternative(a)));
                let start =
                    arena.text("case ").append(self.expr(scrutinee, CHOICE).nest(4)).append(" of");
                (start.append(arena.concat(each).nest(2)), OPEN)
            }
            (Kind::Let(free), [guard, result, bindings @ ..]) => {
                self.block(free, guard, result, bindings)
            }
            (Kind::ValuesOf(callee), args) => {
                let start =
                    format!("{} {}", SET_FUNCTIONS[args.len()], self.names.functions[callee]);
                self.normalising(arena.text(start), args)
            }
            (Kind::Values, [argument, pattern, body]) => {
                let lambda = arena
                    .text("\\")
                    .append(self.expr(pattern, ATOM))
                    .append(self.defined(" ->", body));
                let start = arena.text("set1 ").append(lambda.nest(2).parens());
                self.normalising(start, std::slice::from_ref(argument))
            }
            (Kind::Typed(ty), [inner]) => {
                (self.expr(inner, CHOICE).append(format!(" :: {ty}")).parens(), ATOM)
            }
            (Kind::TypedBy(name), args) => self.application(name, args),
            _ => (arena.text("_"), ATOM),
        }
    }

    /// A set function on arguments that are evaluated in full, so that no failure hides in them.
    fn normalising(&self, start: Doc<'a>, args: &'a [Expr]) -> (Doc<'a>, u8) {
        args.iter().fold((start, APPLICATION), |(function, own), arg| {
            let mut is_value = true;
            arg.visit(&mut |part| {
                is_value &=
                    matches!(part.kind, Kind::Constructor(_) | Kind::Number(_) | Kind::Tuple)
            });
            let function = if own == APPLICATION { function } else { function.parens() };
            match is_value {
                true => (function.append(self.arguments(std::slice::from_ref(arg))), APPLICATION),
                false => (function.append(" $!! ").append(self.expr(arg, CHOICE + 1)), CHOICE),
            }
        })
    }

    fn application(&self, name: impl Into<Cow<'a, str>>, args: &'a [Expr]) -> (Doc<'a>, u8) {
        let name = name.into();
        let own = if args.is_empty() && !name.contains(' ') { ATOM } else { APPLICATION };
        (self.arena.text(name).append(self.arguments(args)), own)
    }

    fn arguments(&self, args: &'a [Expr]) -> Doc<'a> {
        if args.iter().any(|arg| arg.is("\\")) {
            let each = args.iter().map(|arg| self.arena.line().append(self.expr(arg, ATOM)));
            return self.indented(self.arena.concat(each), 2).group();
        }
        let each = args.iter().map(|arg| match arg.args.is_empty() && args.len() <= 4 {
            true => self.arena.space().append(self.expr(arg, ATOM)),
            false => self.arena.line().append(self.expr(arg, ATOM)).group(),
        });
        self.indented(self.arena.concat(each), 2)
    }

    fn separated(&self, items: impl Iterator<Item = &'a Expr>) -> Doc<'a> {
        let comma = self.arena.text(",").append(self.arena.softline());
        self.indented(self.arena.intersperse(items.map(|item| self.expr(item, CHOICE)), comma), 1)
    }

    fn list(&self, mut rest: &'a Expr) -> (Doc<'a>, u8) {
        let mut items = Vec::new();
        while is_list(rest, CONS, 2) {
            items.push(&rest.args[0]);
            rest = &rest.args[1];
        }
        if is_list(rest, NIL, 0) {
            return (self.separated(items.into_iter()).brackets(), ATOM);
        }
        items.push(rest);
        let colon =
            match items.iter().all(|item| matches!(item.kind, Kind::Var(_) | Kind::Anonymous)) {
                true => self.arena.text(":"),
                false => self.arena.softline().append(": "),
            };
        (
            self.arena.intersperse(items.into_iter().map(|item| self.expr(item, LIST + 1)), colon),
            LIST,
        )
    }

    fn primitive(&self, name: &'a str, args: &'a [Expr]) -> (Doc<'a>, u8) {
        let arena = self.arena;
        let Some([own, left, right]) = operator(name) else { return self.form(name, args) };
        let (first, rest) = match args {
            [] => return (arena.text(if name == "||" { "False" } else { "True" }), ATOM),
            [only] => return self.bare(only),
            [first, rest @ ..] => (first, rest),
        };
        let sign = if name.starts_with(char::is_alphabetic) {
            format!("`{}` ", self.names.spelled(name))
        } else {
            format!("{name} ")
        };
        let rest = rest.iter().map(|arg| {
            let operand =
                arena.line().append(sign.clone()).append(self.indented(self.expr(arg, right), 2));
            if own > 4 { self.indented(operand, 2).group() } else { operand }
        });
        (self.expr(first, left).append(arena.concat(rest)).group(), own)
    }

    /// One of the forms of [`syntax`](super::syntax), or else a call.
    fn form(&self, name: &'a str, args: &'a [Expr]) -> (Doc<'a>, u8) {
        let arena = self.arena;
        let bound =
            |sign, pattern, value| self.expr(pattern, CHOICE).append(self.defined(sign, value));
        match (name, args) {
            ("$", [function, args @ ..]) => {
                (self.expr(function, APPLICATION).append(self.arguments(args)), APPLICATION)
            }
            (":", []) => (arena.text("(:)"), ATOM),
            (":", [head]) => (self.expr(head, LIST + 1).append(" :").parens(), ATOM),
            ("\\", [patterns @ .., body]) => {
                let patterns =
                    arena.intersperse(patterns.iter().map(|own| self.expr(own, ATOM)), " ");
                (arena.text("\\").append(patterns).append(self.defined(" ->", body)), OPEN)
            }
            ("do", steps) => {
                let line = |step: &'a Expr| {
                    let is_operation =
                        matches!(step.kind, Kind::Primitive(name) if operator(name).is_some());
                    // A line of a statement that is not indented would start the next one.
                    let is_flat = step.kind == Kind::If
                        || is_operation
                        || self.depth.get() + 1 >= MAX_INDENTED;
                    let indent = if is_flat { 2 } else { 0 };
                    let doc = match &step.kind {
                        Kind::Let(_) => self.expr(step, CHOICE).nest(indent),
                        _ => self.expr(step, OPEN).nest(indent),
                    };
                    arena.hardline().append(doc)
                };
                (arena.text("do").append(arena.concat(steps.iter().map(line)).nest(2)), OPEN)
            }
            ("for", [element, qualifiers @ ..]) => {
                let each = qualifiers.iter().map(|qualifier| self.expr(qualifier, CHOICE));
                let each = arena.intersperse(each, arena.text(",").append(arena.line())).group();
                let rest = arena.line().append("| ").append(each.nest(2));
                (self.expr(element, CHOICE).append(rest).nest(1).brackets().align().group(), ATOM)
            }
            ("<-", [pattern, value]) => (bound(" <-", pattern, value), ATOM),
            ("let", [pattern, value]) => {
                (arena.text("let ").append(bound(" =", pattern, value).align()), ATOM)
            }
            ("@", [whole, pattern]) => {
                (self.expr(whole, ATOM).append("@").append(self.expr(pattern, ATOM)), ATOM)
            }
            ("..", [first, last]) => (
                self.expr(first, LIST).append(" .. ").append(self.expr(last, LIST)).brackets(),
                ATOM,
            ),
            // A mark that only asks for support code.
            (_, [only]) if name.contains(' ') => self.bare(only),
            _ => self.application(self.names.spelled(name), args),
        }
    }

    fn conditional(&self, mut expr: &'a Expr) -> Doc<'a> {
        let arena = self.arena;
        let mut doc = arena.nil();
        while let (Kind::If, [condition, then, otherwise]) = (&expr.kind, &expr.args[..]) {
            let then = arena.line().append("then ").append(self.branch(then)).nest(2);
            let branch =
                arena.text("if ").append(self.expr(condition, CHOICE).nest(3)).append(then);
            doc = doc.append(branch.group()).append(arena.line()).append("else ");
            expr = otherwise;
        }
        doc.append(self.branch(expr)).group()
    }

    fn branch(&self, expr: &'a Expr) -> Doc<'a> {
        self.expr(expr, OPEN).nest(if hangs(expr) { 0 } else { 2 })
    }

    fn alternative(&self, alternative: &'a Expr) -> Doc<'a> {
        let [pattern, guard, body] = &alternative.args[..] else { return self.arena.nil() };
        let guard = (!guard.args.is_empty())
            .then(|| self.arena.text(" | ").append(self.expr(guard, CHOICE)));
        self.expr(pattern, CHOICE).append(guard).nest(4).append(self.defined(" ->", body))
    }

    fn block(
        &self,
        free: &[usize],
        guard: &'a Expr,
        result: &'a Expr,
        bindings: &'a [Expr],
    ) -> (Doc<'a>, u8) {
        let arena = self.arena;
        let (body, own) = match guard.args.is_empty() {
            true => self.bare(result),
            false if result.is("True") && guard.args.iter().all(is_never_false) => self.bare(guard),
            false => {
                let result =
                    arena.line().append("&> ").append(self.expr(result, CHOICE + 1).nest(3));
                (self.expr(guard, CHOICE + 1).append(result).group(), CHOICE)
            }
        };
        let Some(locals) = self.declarations(free, bindings) else { return (body, own) };
        let doc = arena
            .text("let ")
            .append(locals)
            .append(arena.line())
            .append("in ")
            .append(body.nest(3));
        (doc.align().group(), OPEN)
    }
}

//! Builders for Curry's own forms, which are primitives of the functional IR.
//!
//! | Primitive | Parts | Text |
//! |---|---|---|
//! | `\` | patterns, body | `\x -> body` |
//! | `do` | statements | `do ...` |
//! | `for` | element, qualifiers | `[element \| ...]` |
//! | `<-`, `let` | pattern, value | a statement or a qualifier |
//! | `@` | variable, pattern | `xs@(x:_)` |
//! | `$` | function, arguments | `function a b` |
//! | `:` | head, if any | `(x :)` |
//! | `..` | first, last | `[first .. last]` |

use crate::ir::functional::{Expr, Kind};
use crate::ir::logic::Symbol;
use hornpipe_runtime::syntax::{CONS, NIL, Term, deep};

pub fn apply(name: &'static str, args: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::primitive(name, args)
}

pub fn word(name: &'static str) -> Expr {
    Expr::primitive(name, [])
}

pub fn string(text: &str) -> Expr {
    Expr::leaf(Kind::Number(Term::Str(text.into())))
}

pub fn wildcard() -> Expr {
    Expr::leaf(Kind::Anonymous)
}

pub fn nil() -> Expr {
    Expr::leaf(Kind::Constructor(Symbol::Functor(NIL.into(), 0)))
}

pub fn cons(head: Expr, tail: Expr) -> Expr {
    Expr::new(Kind::Constructor(Symbol::Functor(CONS.into(), 2)), [head, tail])
}

pub fn list(items: impl IntoIterator<Item = Expr, IntoIter: DoubleEndedIterator>) -> Expr {
    items.into_iter().rev().fold(nil(), |rest, item| cons(item, rest))
}

pub fn is_nil(expr: &Expr) -> bool {
    matches!(&expr.kind, Kind::Constructor(Symbol::Functor(name, 0)) if name == NIL)
}

pub fn is_cons(expr: &Expr) -> bool {
    matches!(&expr.kind, Kind::Constructor(Symbol::Functor(name, 2)) if name == CONS)
}

fn is_unit(expr: &Expr) -> bool {
    expr.kind == Kind::Tuple && expr.args.is_empty()
}

/// How often the local occurs in `expr`.
pub fn occurrences(expr: &Expr, local: usize) -> usize {
    let mut count = 0;
    expr.visit(&mut |part| count += usize::from(part.kind == Kind::Var(local)));
    count
}

/// Lets `change` rewrite every part, the inner ones first.
pub fn update(expr: &mut Expr, change: &mut impl FnMut(&mut Expr)) {
    for arg in &mut expr.args {
        if arg.args.is_empty() { change(arg) } else { deep(|| update(arg, change)) }
    }
    change(expr);
}

/// The pattern with `_` for each variable that is not in its scope.
pub fn pruned(mut pattern: Expr, scope: &[&Expr]) -> Expr {
    update(&mut pattern, &mut |part| match part.kind {
        Kind::Var(local) if scope.iter().all(|expr| occurrences(expr, local) == 0) => {
            *part = wildcard()
        }
        Kind::Primitive("@") if part.args[0].kind == Kind::Anonymous => *part = part.args[1].take(),
        _ => {}
    });
    pattern
}

pub fn lambda(pattern: Expr, mut body: Expr) -> Expr {
    let pattern = pruned(pattern, &[&body]);
    let is_function = match body.kind {
        Kind::Call(_) | Kind::Constructor(_) => !is_cons(&body),
        _ => false,
    };
    match pattern.kind {
        Kind::Var(local)
            if is_function
                && body.args.last() == Some(&pattern)
                && occurrences(&body, local) == 1 =>
        {
            body.args.pop();
            body
        }
        _ => apply("\\", [pattern, body]),
    }
}

pub fn alternative(pattern: Expr, guards: Vec<Expr>, body: Expr) -> Expr {
    let guard = apply("&&", guards);
    Expr::new(Kind::Alternative, [pruned(pattern, &[&guard, &body]), guard, body])
}

pub fn not(mut test: Expr) -> Expr {
    match test.kind {
        Kind::Primitive("not") => test.args[0].take(),
        Kind::Primitive("==") => apply("/=", std::mem::take(&mut test.args)),
        Kind::Primitive("/=") => apply("==", std::mem::take(&mut test.args)),
        Kind::Primitive("&&") if test.args.len() == 1 => not(test.args[0].take()),
        _ => apply("not", [test]),
    }
}

/// `first operator rest`, in one chain with `rest` if that has the same operator.
pub fn chained(operator: &'static str, first: Expr, mut rest: Expr) -> Expr {
    if let ("do", Kind::Let(free)) = (operator, &rest.kind)
        && free.is_empty()
    {
        let mut bindings = rest.args.split_off(2);
        let statement = |own: &mut Expr| apply("let", std::mem::take(&mut own.args));
        let steps = bindings.iter_mut().map(statement).rev();
        rest = steps.fold(rest.args[1].take(), |rest, step| chained("do", step, rest));
    }
    let later = if rest.is(operator) { std::mem::take(&mut rest.args) } else { vec![rest] };
    apply(operator, [first].into_iter().chain(later))
}

pub fn conditional(test: Expr, mut then: Expr, otherwise: Expr) -> Expr {
    let truth = |expr: &Expr| ["False", "True"].into_iter().position(|name| expr.is(name));
    let is_simple = |expr: &Expr| !is_open(expr);
    match (truth(&then), truth(&otherwise)) {
        (Some(1), Some(0)) => test,
        (Some(0), Some(1)) => not(test),
        (_, Some(0)) if is_simple(&then) => chained("&&", test, then),
        (Some(1), _) if is_simple(&otherwise) => chained("||", test, otherwise),
        (Some(0), _) if is_simple(&otherwise) => chained("&&", not(test), otherwise),
        _ if is_nil(&otherwise) && is_comprehension(&then) => qualified(test, then),
        _ if is_nil(&then) && is_comprehension(&otherwise) => qualified(not(test), otherwise),
        _ if then.kind == Kind::If && then.args[2] == otherwise => {
            then.args[0] = chained("&&", test, then.args[0].take());
            then
        }
        _ => Expr::new(Kind::If, [test, then, otherwise]),
    }
}

/// Whether it extends as far to the right as it can, and so needs parentheses as an operand.
pub fn is_open(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::If | Kind::Case | Kind::Let(_) | Kind::Primitive("do" | "\\"))
}

pub fn is_comprehension(expr: &Expr) -> bool {
    expr.is("for") || is_cons(expr) && is_nil(&expr.args[1])
}

/// The elements of the list `rest` for each way in which `qualifier` holds.
fn qualified(qualifier: Expr, mut rest: Expr) -> Expr {
    if is_cons(&rest) {
        rest = apply("for", [rest.args[0].take()]);
    }
    rest.args.insert(1, qualifier);
    rest
}

/// The lists `rest`, one after the other, for each element of `source` that matches `pattern`.
pub fn for_each(pattern: Expr, source: Expr, rest: Expr) -> Expr {
    let pattern = pruned(pattern, &[&rest]);
    if is_comprehension(&rest) {
        return qualified(apply("<-", [pattern, source]), rest);
    }
    apply("concatMap", [lambda(pattern, rest), source])
}

pub fn appended(mut first: Expr, rest: Expr) -> Expr {
    if is_nil(&first) {
        return rest;
    }
    if is_nil(&rest) {
        return first;
    }
    if is_cons(&first) {
        let tail = deep(|| appended(first.args[1].take(), rest));
        return cons(first.args[0].take(), tail);
    }
    chained("++", first, rest)
}

/// Runs `action` in a monad, and goes on with its value. `wrap` is how the monad gives one.
pub fn sequenced(pattern: Expr, mut action: Expr, rest: Expr, wrap: &str) -> Expr {
    if rest.is(wrap) && rest.args[0] == pattern {
        return action;
    }
    let pattern = pruned(pattern, &[&rest]);
    if !is_unit(&pattern) {
        return chained("do", apply("<-", [pattern, action]), rest);
    }
    // The statements of an inner block may move out if they bind nothing.
    let binds = |statement: &Expr| statement.is("<-") || statement.is("let");
    match action.is("do") && !action.args.iter().any(binds) {
        true => action.args.drain(..).rev().fold(rest, |rest, step| chained("do", step, rest)),
        false => chained("do", action, rest),
    }
}

/// `let pattern = value in rest`, in the form that suits `rest`.
pub fn defined(pattern: Expr, value: Expr, mut rest: Expr) -> Expr {
    let parts = [pruned(pattern, &[&rest]), value];
    match rest.kind {
        Kind::Primitive("do") => rest.args.insert(0, apply("let", parts)),
        Kind::Primitive("for") => rest.args.insert(1, apply("let", parts)),
        Kind::Let(_) => rest.args.insert(2, Expr::new(Kind::Binding, parts)),
        _ => {
            let binding = Expr::new(Kind::Binding, parts);
            return Expr::new(Kind::Let(Vec::new()), [word("&&"), rest, binding]);
        }
    }
    rest
}

/// Whether the local occurs in a part of `expr` that may be evaluated many times.
pub fn is_repeated(expr: &Expr, local: usize) -> bool {
    let mut found = false;
    expr.visit(&mut |part| {
        let is_once = |at: usize| part.is("for") && at == 1;
        let mut parts = part.args.iter().enumerate().filter(|(at, _)| !is_once(*at));
        found |= (part.is("\\") || part.is("for"))
            && parts.any(|(_, inner)| occurrences(inner, local) > 0);
    });
    found
}

pub fn substitute(expr: &mut Expr, local: usize, value: &Expr) {
    update(expr, &mut |part| {
        if part.kind == Kind::Var(local) {
            *part = value.clone();
        }
    });
}

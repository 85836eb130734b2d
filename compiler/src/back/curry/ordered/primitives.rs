//! Text, input and output, taking terms apart, and balls.

use super::Builder;
use super::style::{Monad, Style};
use crate::analysis::types::Type;
use crate::back::curry::syntax::{apply, chained, string, word};
use crate::ir::functional::{Expr, Kind};
use crate::ir::typed::{self, Primitive};
use crate::passes::typed::unboxed;
use hornpipe_runtime::syntax::{Term, Var};

impl Builder<'_, '_> {
    pub fn throw(&mut self, ball: &Term, style: Style) -> Expr {
        match style.monad {
            Monad::Stream => apply("Throw", [self.term(ball)]),
            _ if ball.is_ground() => {
                Expr::leaf(Kind::Error(format!("Prolog throws {}", unboxed(ball))))
            }
            _ => apply("raise", [self.term(ball)]),
        }
    }

    pub fn primitive(&mut self, primitive: &Primitive, args: &[Term], results: &[Var]) -> Expr {
        match primitive {
            Primitive::Output(styles) => {
                let mut pieces = self.pieces(styles, args);
                let line = pieces
                    .last()
                    .and_then(literal)
                    .and_then(|text| text.strip_suffix('\n'))
                    .map(string);
                let name = if line.is_some() { "putStrLn" } else { "putStr" };
                pieces.last_mut().zip(line).into_iter().for_each(|(last, line)| *last = line);
                apply(name, [concatenated(pieces)])
            }
            Primitive::Text(styles) => {
                let codes = apply("map", [word("ord"), concatenated(self.pieces(styles, args))]);
                match self.function.type_of(results[0]) {
                    Type::List(element) if **element == Type::Int => codes,
                    Type::List(_) => apply("map", [word("Integer"), codes]),
                    _ => apply("toTerm", [codes]),
                }
            }
            Primitive::Atom => apply("Atom", [self.characters(&args[0])]),
            Primitive::String => apply("Text", [self.characters(&args[0])]),
            Primitive::Number => apply("readNumber", [self.characters(&args[0])]),
            Primitive::Parts => {
                let parts = apply("termParts", [self.term(&args[0])]);
                self.fitted_list(parts, results[0], Style::of(typed::Shape::default(), 1))
            }
            Primitive::Compose => apply("compose", [self.term(&args[0])]),
            Primitive::ReadCode if *self.function.type_of(results[0]) == Type::Int => {
                word("readCode")
            }
            Primitive::ReadCode => apply("fmap", [word("Integer"), word("readCode")]),
            Primitive::Halt => apply("halt", [self.term(&args[0])]),
        }
    }

    /// A list, or an action that gives one, in the type of `result`.
    pub fn fitted_list(&mut self, list: Expr, result: Var, style: Style) -> Expr {
        match style.monad {
            _ if matches!(self.function.type_of(result), Type::List(_)) => list,
            Monad::Pure => apply("toTerm", [list]),
            _ => apply("fmap", [word("toTerm"), list]),
        }
    }

    fn type_at(&self, term: &Term) -> Option<&Type> {
        term.as_var().map(|var| self.function.type_of(var))
    }

    /// The text of a list of codes or characters, or of an atomic term.
    fn characters(&mut self, template: &Term) -> Expr {
        let codes = Type::List(Box::new(Type::Int));
        let is_code = |item: &&Term| self.type_at(item) == Some(&Type::Int);
        match template.as_list().is_some_and(|items| !items.is_empty() && items.iter().all(is_code))
            || self.type_at(template) == Some(&codes)
        {
            true => apply("map", [word("chr"), self.value(template)]),
            false => apply("textOf", [self.term(template)]),
        }
    }

    /// Whether no value of a type has arguments.
    fn is_atomic(&self, ty: Option<&Type>) -> bool {
        let Some(ty @ Type::Data(data, _)) = ty else { return false };
        let constructors = &self.shared.ordered.module.types.data[*data].constructors;
        !self.shared.is_universal(ty)
            && constructors.iter().all(|(symbol, _)| {
                unboxed(&symbol.apply(vec![Term::Int(0); symbol.arity()])).args().is_empty()
            })
    }

    fn pieces(&mut self, styles: &[typed::Style], args: &[Term]) -> Vec<Expr> {
        use typed::Style::{Characters, Decimal, Fixed, Plain, Quoted};
        let mut piece = |(style, arg): (&typed::Style, &Term)| match (style, &unboxed(arg)) {
            (Plain, Term::Atom(text)) => string(text),
            (Plain, Term::Str(text)) => string(text),
            (Plain | Quoted | Decimal, Term::Int(number)) => string(&number.to_string()),
            (Plain | Quoted | Decimal, arg) if self.type_at(arg) == Some(&Type::Int) => {
                apply("show", [self.value(arg)])
            }
            (Plain, arg) if self.is_atomic(self.type_at(arg)) => {
                apply("atomicText", [self.term(arg)])
            }
            (Plain, arg) => apply("written", [self.term(arg)]),
            (Quoted, arg) => apply("quoted", [self.term(arg)]),
            (Characters, arg) => self.characters(arg),
            (Decimal, arg) => apply("show", [apply("integerOf", [self.term(arg)])]),
            (Fixed(digits), arg) => apply(
                "fixedText",
                [Expr::leaf(Kind::Number(Term::Int(*digits as i64))), self.term(arg)],
            ),
        };
        styles.iter().zip(args).map(&mut piece).collect()
    }
}

fn literal(expr: &Expr) -> Option<&str> {
    if let Kind::Number(Term::Str(text)) = &expr.kind { Some(text) } else { None }
}

fn concatenated(pieces: Vec<Expr>) -> Expr {
    let pieces = pieces.into_iter().rev().filter(|piece| literal(piece) != Some(""));
    pieces.reduce(|rest, piece| chained("++", piece, rest)).unwrap_or_else(|| string(""))
}

/// Drops a conversion that undoes the one inside it, and joins what is written in a row.
pub fn tidy(expr: &mut Expr) {
    if expr.is("do") {
        expr.args.dedup_by(|later, earlier| {
            let is_joined = earlier.is("putStr") && (later.is("putStr") || later.is("putStrLn"));
            if is_joined {
                let texts = [earlier.args[0].take(), later.args[0].take()].into_iter();
                let pieces = texts.flat_map(|mut text| {
                    if text.is("++") { std::mem::take(&mut text.args) } else { vec![text] }
                });
                *earlier = Expr::new(later.kind.clone(), [concatenated(pieces.collect())]);
            }
            is_joined
        });
        if let [only] = &mut expr.args[..] {
            *expr = only.take();
        }
    }
    let maps =
        |expr: &Expr, name: &str| expr.is("map") && expr.args.len() == 2 && expr.args[0].is(name);
    let undoes = |outer: &str, inner: &str| {
        expr.is(outer) && expr.args.first().is_some_and(|arg| arg.is(inner) && arg.args.len() == 1)
    };
    if maps(expr, "chr") && maps(&expr.args[1], "ord") {
        *expr = expr.args[1].args[1].take();
    } else if undoes("integerOf", "Integer")
        || undoes("Integer", "integerOf") && expr.args[0].args[0].is("valueOf")
    {
        *expr = expr.args[0].args[0].take();
    }
}

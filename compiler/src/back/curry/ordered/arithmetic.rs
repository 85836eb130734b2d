//! Arithmetic: on `Int` and `Float` where the kinds are known, and else on `Term`.

use super::Builder;
use super::style::{Monad, Style};
use crate::analysis::types::{Type, boxed};
use crate::back::curry::syntax::{apply, list, string, word};
use crate::ir::functional::{Expr, Kind};
use crate::passes::functional::arithmetic::{self, comparison_name};
use crate::passes::typed::Number;
use hornpipe_runtime::syntax::{Term, Var, deep};

/// A number of this kind as a `Term`.
fn wrapped((value, kind): (Expr, Number)) -> Expr {
    match kind {
        Number::Int => apply("Integer", [value]),
        Number::Float => apply("Real", [value]),
        Number::Either => value,
    }
}

/// The function from a `Term` to a number of this kind.
fn unwrapping(kind: Number) -> Option<&'static str> {
    match kind {
        Number::Int => Some("integerOf"),
        Number::Float => Some("floatOf"),
        Number::Either => None,
    }
}

impl Builder<'_, '_> {
    /// The value of `result is expression`.
    pub fn evaluation(&mut self, expression: &Term, result: Var, style: Style) -> Expr {
        let wanted = match self.function.type_of(result) {
            Type::Int => Number::Int,
            Type::Float => Number::Float,
            _ => Number::Either,
        };
        if style.monad == Monad::Stream {
            let value = apply("checked", [self.term(&as_written(expression))]);
            return unwrapping(wanted)
                .map_or(value.clone(), |name| apply("fmap", [word(name), value]));
        }
        match self.number(expression) {
            (value, kind) if kind == wanted => value,
            number => converted(wrapped(number), wanted),
        }
    }

    pub fn comparison(&mut self, accepts: [bool; 3], a: &Term, b: &Term) -> Expr {
        let (name, a, b) = (comparison_name(accepts), self.number(a), self.number(b));
        if a.1 == Number::Either || b.1 == Number::Either {
            return apply(name, [apply("compareNumbers", [wrapped(a), wrapped(b)]), word("EQ")]);
        }
        apply(name, arithmetic::aligned(typed(a), typed(b)).0)
    }

    fn number(&mut self, expression: &Term) -> (Expr, Number) {
        let kind = self.behaviour.number(expression);
        let (name, args) = match expression.functor() {
            None => return (self.value(expression), kind),
            Some((boxed::VALUE, [inner])) => {
                return (converted(apply("valueOf", [self.term(inner)]), kind), kind);
            }
            Some(("pi", [])) => {
                return (Expr::leaf(Kind::Number(Term::Float(std::f64::consts::PI))), kind);
            }
            Some(("e", [])) => {
                return (Expr::leaf(Kind::Number(Term::Float(std::f64::consts::E))), kind);
            }
            Some(parts) => parts,
        };
        let operands: Vec<(Expr, Number)> =
            args.iter().map(|arg| deep(|| self.number(arg))).collect();
        let direct = match &operands[..] {
            _ if kind == Number::Either || operands.iter().any(|own| own.1 == Number::Either) => {
                None
            }
            [a] => arithmetic::unary(name, typed(a.clone())),
            [a, b] => arithmetic::binary(name, typed(a.clone()), typed(b.clone())).ok().flatten(),
            _ => None,
        };
        let value = match direct {
            Some((value, true)) if self.behaviour.operation(expression).throws => {
                apply("finite", [value])
            }
            Some((value, _)) => value,
            None => {
                let operands: Vec<Expr> = operands.into_iter().map(wrapped).collect();
                let operator =
                    ["+", "-", "*", "/"].into_iter().find(|own| *own == name && args.len() == 2);
                let value = match operator {
                    Some(operator) => apply("as number", [apply(operator, operands)]),
                    None => apply("valueOf", [apply("Struct", [string(name), list(operands)])]),
                };
                converted(value, kind)
            }
        };
        (value, kind)
    }
}

fn typed((value, kind): (Expr, Number)) -> (Expr, bool) {
    (value, kind == Number::Float)
}

fn converted(term: Expr, kind: Number) -> Expr {
    unwrapping(kind).map_or(term.clone(), |name| apply(name, [term]))
}

/// An expression without the marks that typing put in.
fn as_written(expression: &Term) -> Term {
    match expression.functor() {
        Some((boxed::VALUE, [inner])) => inner.clone(),
        Some((name, args)) => Term::compound(name, args.iter().map(|arg| deep(|| as_written(arg)))),
        None => expression.clone(),
    }
}

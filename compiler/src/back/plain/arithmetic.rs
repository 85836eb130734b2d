//! Arithmetic and tests. An integer that leaves 64 bits is an error, and so is a float that is not finite.

use super::printer::Printer;
use super::syntax::Condition;
use super::values::{Holding, number};
use crate::analysis::types::{Type, boxed};
use crate::back::rust_text::code::commas;
use crate::ir::diagnostic::Span;
use crate::ir::logic::Symbol;
use crate::ir::typed::{Kind, Test};
use crate::passes::functional::arithmetic::comparison_name;
use crate::passes::typed::{Number, has_kind};
use hornpipe_runtime::syntax::{Term, deep};

/// An expression, and whether it needs brackets as an operand.
pub struct Expression(pub String, bool);

impl Expression {
    fn atom(text: String) -> Expression {
        Expression(text, false)
    }

    fn operand(self) -> String {
        if self.1 { format!("({})", self.0) } else { self.0 }
    }
}

/// The piece of support code for an operation on two integers that may have no value.
pub fn checked_operation(name: &str) -> Option<&'static str> {
    Some(match name {
        "+" => "checked::add",
        "-" => "checked::sub",
        "*" => "checked::mul",
        "//" => "checked::quotient",
        "rem" => "checked::rem",
        "mod" => "checked::modulo",
        "div" => "checked::div",
        "gcd" => "checked::gcd",
        "^" | "**" => "checked::pow",
        "<<" => "checked::shift",
        _ => return None,
    })
}

fn operator(accepts: [bool; 3]) -> &'static str {
    match comparison_name(accepts) {
        "/=" => "!=",
        name => name,
    }
}

fn comparison(accepts: [bool; 3], left: &str, right: &str) -> Condition {
    let text = |accepts| format!("{left} {} {right}", operator(accepts));
    Condition::Test { holds: text(accepts), fails: text(accepts.map(|accepted| !accepted)) }
}

impl Printer<'_, '_> {
    fn checked(&mut self, piece: &'static str, args: &[String]) -> Expression {
        Expression::atom(format!("{}({})?", self.output.support.want(piece), commas(args)))
    }

    pub fn expression(&mut self, term: &Term, span: Span) -> Expression {
        let kind = self.behaviour.number(term);
        if kind == Number::Either {
            let help = "write `//` for an integer, or `float(X)` for a float";
            self.output.refuse(
                "this number may be an integer or a float",
                span,
                "only its value decides",
                help,
            );
        }
        match (term.as_var(), term.functor()) {
            (Some(local), _) => Expression::atom(self.place(local)),
            (_, None) => Expression::atom(number(term)),
            (_, Some((boxed::VALUE, [value]))) => {
                let value = match value.as_var() {
                    Some(local) => self.name(local),
                    None => self.owned(value),
                };
                self.output.evaluated.extend(self.data_type_of(&term.args()[0]));
                Expression::atom(format!("{value}.value()?"))
            }
            (_, Some((name, args))) if kind == Number::Int => {
                deep(|| self.integer(name, args, span))
            }
            (_, Some((name, args))) => deep(|| self.float(term, name, args, span)),
        }
    }

    pub fn data_type_of(&self, term: &Term) -> Option<usize> {
        match term.as_var().map(|local| self.function.type_of(local)) {
            Some(Type::Data(data, _)) => Some(*data),
            _ => Some(self.behaviour.module.types.constructors.get(&Symbol::of(term)?)?.0),
        }
    }

    fn integer(&mut self, name: &str, args: &[Term], span: Span) -> Expression {
        let is_rounding = matches!(name, "truncate" | "round" | "integer" | "ceiling" | "floor");
        if args.iter().any(|arg| self.behaviour.number(arg) == Number::Float) {
            if !is_rounding {
                self.output.refuse(
                    format!("`{name}` is given a float"),
                    span,
                    "it takes integers",
                    "round it first",
                );
            }
            let method = match name {
                "truncate" => "trunc",
                "ceiling" => "ceil",
                "floor" => "floor",
                _ => "round",
            };
            let rounded = format!("f64::{method}({})", self.expression(&args[0], span).0);
            return self.checked("checked::integer", &[rounded]);
        }
        let mut parts: Vec<Expression> =
            args.iter().map(|arg| self.expression(arg, span)).collect();
        let texts: Vec<String> = parts.iter().map(|part| part.0.clone()).collect();
        let mut infix = |sign: &str| {
            Expression(
                format!("{} {sign} {}", parts.remove(0).operand(), parts.remove(0).operand()),
                true,
            )
        };
        match (name, args) {
            ("//", [_, Term::Int(1..)]) => infix("/"),
            ("rem", [_, Term::Int(1..)]) => infix("%"),
            ("mod", [_, Term::Int(1..)]) => {
                Expression::atom(format!("i64::rem_euclid({})", commas(texts)))
            }
            ("div", [_, Term::Int(1..)]) => {
                Expression::atom(format!("i64::div_euclid({})", commas(texts)))
            }
            ("/\\", _) => infix("&"),
            ("\\/", _) => infix("|"),
            ("xor", _) => infix("^"),
            ("min" | "max", _) => Expression::atom(format!("i64::{name}({})", commas(texts))),
            ("sign", _) => Expression::atom(format!("i64::signum({})", texts[0])),
            ("\\", _) => Expression::atom(format!("!{}", parts.remove(0).operand())),
            ("abs", _) => self.checked("checked::abs", &texts),
            ("-", [_]) => self.checked("checked::sub", &["0".into(), texts[0].clone()]),
            (">>", [_, Term::Int(count)]) => self
                .checked("checked::shift", &[texts[0].clone(), count.saturating_neg().to_string()]),
            (">>", _) => self.checked(
                "checked::shift",
                &[texts[0].clone(), format!("i64::saturating_neg({})", texts[1])],
            ),
            (_, [_, _]) if let Some(piece) = checked_operation(name) => self.checked(piece, &texts),
            _ => parts.remove(0),
        }
    }

    /// An operand of a float operation.
    fn real(&mut self, term: &Term, span: Span) -> Expression {
        match term {
            Term::Int(value) => Expression::atom(format!("{:?}", *value as f64)),
            _ if self.behaviour.number(term) == Number::Int => {
                Expression(format!("{} as f64", self.expression(term, span).operand()), true)
            }
            _ => self.expression(term, span),
        }
    }

    fn float(&mut self, term: &Term, name: &str, args: &[Term], span: Span) -> Expression {
        let mut parts: Vec<Expression> = args.iter().map(|arg| self.real(arg, span)).collect();
        let texts: Vec<String> = parts.iter().map(|part| part.0.clone()).collect();
        let plain = match (name, args) {
            ("pi" | "e", []) => {
                return Expression::atom(format!("std::f64::consts::{}", name.to_uppercase()));
            }
            ("float" | "+", [_]) => return parts.remove(0),
            ("-", [_]) => return Expression(format!("-{}", parts.remove(0).operand()), true),
            ("sign", _) => {
                return Expression(
                    format!("if {0} == 0.0 {{ {0} }} else {{ f64::signum({0}) }}", texts[0]),
                    true,
                );
            }
            ("/", [_, Term::Int(1..) | Term::Float(1.0..)]) | ("+" | "-" | "*", _) => Expression(
                format!("{} {name} {}", parts.remove(0).operand(), parts.remove(0).operand()),
                true,
            ),
            ("/", _) => return self.checked("checked::divide", &texts),
            ("**" | "^", _) => Expression::atom(format!("f64::powf({})", commas(texts))),
            ("log", _) => Expression::atom(format!("f64::ln({})", texts[0])),
            _ => Expression::atom(format!("f64::{name}({})", commas(texts))),
        };
        let own = self.behaviour.operation(term);
        if own.throws || own.overflows {
            self.checked("checked::finite", &[plain.0])
        } else {
            plain
        }
    }

    pub fn condition(&mut self, test: &Test) -> Condition {
        match test {
            Test::Compare(accepts, a, b, span) => {
                let are_ints =
                    [a, b].into_iter().all(|side| self.behaviour.number(side) == Number::Int);
                let [a, b] = [a, b].map(|side| {
                    if are_ints { self.expression(side, *span) } else { self.real(side, *span) }
                });
                comparison(*accepts, &a.operand(), &b.operand())
            }
            Test::Same(a, b, _) => self.compared([false, true, false], a, b),
            Test::Order(accepts, a, b, _) => self.compared(*accepts, a, b),
            Test::Is(kind, term, span) => self.type_test(*kind, term, *span),
        }
    }

    fn compared(&mut self, accepts: [bool; 3], a: &Term, b: &Term) -> Condition {
        let is_reference = |term: &Term| {
            term.as_var()
                .is_some_and(|local| self.state[local.index()].holding == Holding::Reference)
        };
        let are_references = is_reference(a) && is_reference(b);
        self.movable.clear();
        let [a, b] = [a, b].map(|side| match side.as_var() {
            Some(local) if are_references => self.name(local),
            Some(local) => self.place(local),
            None => self.owned(side),
        });
        comparison(accepts, &a, &b)
    }

    fn type_test(&mut self, kind: Kind, term: &Term, span: Span) -> Condition {
        let types = &self.behaviour.module.types;
        let roots: Vec<Symbol> = match term.as_var().map(|local| self.function.type_of(local)) {
            Some(Type::List(_)) => [Term::nil(), Term::cons(Term::nil(), Term::nil())]
                .iter()
                .filter_map(Symbol::of)
                .collect(),
            Some(Type::Data(data, _)) => {
                types.data[*data].own_constructors().map(|own| own.0.clone()).collect()
            }
            _ => {
                let help = "give the goal with `-g`, or tell the cases apart by constructors";
                self.output.refuse(
                    "this tests the type of a value that may be of any type",
                    span,
                    "Rust's types are static",
                    help,
                );
                Vec::new()
            }
        };
        if let (Kind::List, Some(data)) = (kind, self.data_type_of(term)) {
            self.output.listed.insert(data);
            return Condition::of(format!(
                "{}.is_list()",
                term.as_var().map_or(String::new(), |local| self.name(local))
            ));
        }
        let pattern = |root: &Symbol| {
            let constructor = self.layout.constructor(root);
            match (constructor.form, root.arity()) {
                (super::layout::Form::Peano, arity) => {
                    format!("{}({})", constructor.path, if arity == 0 { "0" } else { "1.." })
                }
                (_, 0) => constructor.path,
                _ => format!("{}(..)", constructor.path),
            }
        };
        let patterns: Vec<String> =
            roots.iter().filter(|root| has_kind(root, kind)).map(pattern).collect();
        let subject = term.as_var().map_or(String::new(), |local| self.place(local));
        Condition::of(format!("matches!({subject}, {})", patterns.join(" | ")))
    }
}

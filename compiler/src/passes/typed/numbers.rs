//! What kind of number an expression has, and how evaluating it can go wrong.

use crate::analysis::arithmetic::{Operation, operation};
use crate::analysis::types::{Type, Types, boxed};
use crate::ir::logic::Symbol;
use crate::ir::typed::Shape;
use hornpipe_runtime::syntax::{Term, deep};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Number {
    Int,
    Float,
    /// An integer or a float, which only the values decide.
    Either,
}

/// The types in which expressions are read.
#[derive(Clone, Copy)]
pub struct Numbers<'a> {
    pub types: &'a Types,
    pub locals: &'a [Type],
}

impl Numbers<'_> {
    pub fn kind(self, expression: &Term) -> Number {
        let Some((name, args)) = expression.functor() else {
            return match expression {
                Term::Var(var) if self.locals[var.index()] == Type::Float => Number::Float,
                Term::Float(_) => Number::Float,
                _ => Number::Int,
            };
        };
        if name == boxed::VALUE {
            let is_int = |part: &Term| match part {
                Term::Var(var) => self.evaluates_to_int(&self.locals[var.index()], &mut Vec::new()),
                _ => Symbol::of(part).is_some_and(|symbol| keeps_ints(&symbol)),
            };
            return if args[0].subterms().all(is_int) { Number::Int } else { Number::Either };
        }
        let kinds: Vec<Number> = args.iter().map(|arg| deep(|| self.kind(arg))).collect();
        let widest = kinds.iter().copied().max().unwrap_or(Number::Int);
        match operation(name, args.len()) {
            Some(Operation::Integral | Operation::Rounding) => Number::Int,
            Some(Operation::Real) => Number::Float,
            Some(Operation::Selection) if kinds[0] != kinds[1] => Number::Either,
            _ if kinds.contains(&Number::Float) => Number::Float,
            Some(Operation::Division) => Number::Either,
            Some(Operation::Power) if !matches!(args[1], Term::Int(0..)) => Number::Either,
            _ => widest,
        }
    }

    /// Whether every value of a type that can be evaluated at all gives an integer.
    fn evaluates_to_int(self, ty: &Type, seen: &mut Vec<usize>) -> bool {
        let Type::Data(data, _) = ty else { return *ty == Type::Int };
        if seen.contains(data) {
            return true;
        }
        seen.push(*data);
        self.types.data[*data].constructors.iter().all(|(symbol, fields)| {
            let is_evaluable =
                matches!(symbol, Symbol::Functor(name, arity) if operation(name, *arity).is_some());
            keeps_ints(symbol)
                && (!is_evaluable || fields.iter().all(|field| self.evaluates_to_int(field, seen)))
        })
    }

    pub fn shape(self, expression: &Term) -> Shape {
        expression
            .subterms()
            .fold(Shape::default(), |shape, part| shape.after(self.operation(part)))
    }

    /// How the operation at the root of an expression can go wrong.
    pub fn operation(self, expression: &Term) -> Shape {
        let Some((name, args @ [_, ..])) = expression.functor() else { return Shape::default() };
        let kind = self.kind(expression);
        let is_safe_divisor = matches!(args, [_, Term::Int(1..) | Term::Float(1.0..)]);
        let is_natural_power = matches!(args, [_, Term::Int(0..)]);
        let has_ints = || args.iter().all(|arg| self.kind(arg) == Number::Int);
        let (throws, overflows) = match (operation(name, args.len()), name) {
            (Some(Operation::Integral), "//" | "mod" | "rem" | "div") => {
                (!is_safe_divisor || !has_ints(), !is_safe_divisor)
            }
            (Some(Operation::Integral), _) => (!has_ints(), matches!(name, "gcd" | "<<" | ">>")),
            (Some(Operation::Division), _) => (!is_safe_divisor, false),
            (Some(Operation::Real), _) => {
                (!matches!(name, "float" | "sin" | "cos" | "atan" | "tanh"), false)
            }
            (Some(Operation::Rounding), _) => (false, !has_ints()),
            (Some(_), "**" | "^") => (!is_natural_power, true),
            (Some(Operation::Closed), _) => {
                (false, args.len() == 2 || kind == Number::Int && matches!(name, "-" | "abs"))
            }
            (Some(_), _) => (false, false),
            (None, _) => (true, false),
        };
        Shape { throws, overflows, ..Shape::default() }
    }
}

/// Whether a term with this root gives an integer or an error, if its arguments do.
fn keeps_ints(symbol: &Symbol) -> bool {
    match symbol {
        Symbol::Constant(constant) => matches!(constant, Term::Int(_)),
        _ if matches!(boxed::number(symbol), Some(Term::Float(_))) => false,
        Symbol::Functor(name, _)
            if [boxed::ANY, boxed::FLOAT, boxed::CONS].contains(&name.as_str()) =>
        {
            false
        }
        Symbol::Functor(name, arity) => match operation(name, *arity) {
            Some(found) => {
                matches!(found, Operation::Closed | Operation::Selection | Operation::Integral)
            }
            None => !crate::ir::logic::is_evaluable(name, *arity),
        },
    }
}

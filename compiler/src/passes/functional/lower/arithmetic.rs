//! Arithmetic. Prolog converts integers to floats as it needs to; in Curry that is explicit.

use super::rule::{Builder, Lowered};
use crate::analysis::types::{Sort, Types, boxed};
use crate::analysis::{Comparison, Symbol, arithmetic};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::functional::{Expr, Kind};
use crate::passes::functional::refusal;
use hornpipe_runtime::syntax::{Term, deep};

const REAL_FUNCTIONS: [&str; 15] = [
    "sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh",
    "asinh", "acosh", "atanh",
];

/// An expression, and whether it is a float.
pub type Number = (Expr, bool);

/// Why the terms that share a type with integers cannot be evaluated, if they cannot.
pub(super) fn unboxing_fault(types: &Types) -> Option<&'static str> {
    let (data, _) = types.constructors.get(&Symbol::Functor(boxed::INT.into(), 1))?;
    types.data[*data].constructors.iter().find_map(|(symbol, _)| match symbol {
        _ if matches!(boxed::number(symbol), Some(Term::Float(_))) => Some(MIXED),
        Symbol::Functor(name, arity) if !arithmetic::is_evaluable(name, *arity) => None,
        _ => Some("a variable here may hold an expression, which Curry cannot evaluate"),
    })
}

const MIXED: &str = "whether this is an integer or a float depends on the values";

fn untypable(span: Span, reason: impl Into<String>) -> Diagnostic {
    refusal("this arithmetic has no translation to Curry", span, reason)
}

fn to_float((expr, float): Number) -> Expr {
    match expr.kind {
        _ if float => expr,
        Kind::Number(Term::Int(value)) => Expr::leaf(Kind::Number(Term::Float(value as f64))),
        _ => Expr::primitive("fromInt", [expr]),
    }
}

/// The operands at one type, and whether that is `Float`.
pub fn aligned(a: Number, b: Number) -> ([Expr; 2], bool) {
    if a.1 || b.1 { ([to_float(a), to_float(b)], true) } else { ([a.0, b.0], false) }
}

/// The operator that accepts these of less, equal and greater.
pub fn comparison_name(accepts: [bool; 3]) -> &'static str {
    match accepts {
        [true, false, false] => "<",
        [true, true, false] => "<=",
        [false, false, true] => ">",
        [false, true, true] => ">=",
        [false, true, false] => "==",
        _ => "/=",
    }
}

impl Builder<'_, '_> {
    /// The value of the right side of `is`.
    pub fn evaluation(&mut self, expression: &Term, span: Span) -> Lowered {
        let Some((boxed::INT, [inner])) = expression.functor() else {
            return Ok(self.number(expression, span)?.0);
        };
        match self.number(inner, span)? {
            (_, true) => Err(untypable(span, MIXED)),
            (value, false) => {
                Ok(Expr::new(Kind::Constructor(Symbol::Functor(boxed::INT.into(), 1)), [value]))
            }
        }
    }

    pub fn comparison(
        &mut self,
        how: Comparison,
        holds: bool,
        sides: [&Term; 2],
        span: Span,
    ) -> Lowered {
        let [left, right] = [self.number(sides[0], span)?, self.number(sides[1], span)?];
        let is_plain = |side: &&Term| side.is_number() || side.as_var().is_some();
        if how.standard_order && (left.1 != right.1 || !sides.iter().all(is_plain)) {
            let reason = "it compares terms that are not numbers of one type";
            return Err(refusal("Curry has no standard order of terms", span, reason));
        }
        let name = comparison_name(how.accepts.map(|accepted| accepted == holds));
        Ok(Expr::primitive(name, aligned(left, right).0))
    }

    fn number(&mut self, term: &Term, span: Span) -> Lowered<Number> {
        let mut operand = |term| deep(|| self.number(term, span));
        let found = match term.functor() {
            Some((boxed::VALUE, [inner])) => match self.module.unboxing_fault {
                Some(reason) => return Err(untypable(span, reason)),
                None => Some((Expr::primitive("intValue", [self.term(inner)]), false)),
            },
            // The `pi` of Sprite's Prelude is off in its last digit.
            Some(("pi", [])) => Some(operand(&Term::Float(std::f64::consts::PI))?),
            Some(("e", [])) => Some(operand(&Term::Float(std::f64::consts::E))?),
            Some((name, [a])) => unary(name, operand(a)?),
            Some((name, [a, b])) => {
                binary(name, operand(a)?, operand(b)?).map_err(|why| untypable(span, why))?
            }
            None if !matches!(term, Term::Str(_)) => {
                let holds_float =
                    |var: hornpipe_runtime::syntax::Var| self.sorts[var.index()] == Sort::Float;
                let float = arithmetic::is_float(term, &holds_float);
                Some((self.term(term), float))
            }
            _ => None,
        };
        let name = term.name().map_or("a string", |name| name.as_str());
        found.ok_or_else(|| {
            untypable(span, format!("Curry has no {name}/{} for these operands", term.args().len()))
        })
    }
}

pub fn unary(name: &str, (value, float): Number) -> Option<Number> {
    let apply = |name, value| Expr::primitive(name, [value]);
    Some(match name {
        "+" => (value, float),
        "-" => (apply("negate", value), float),
        "abs" => (apply("abs", value), float),
        "sign" => (apply("signum", value), float),
        "float" => (to_float((value, float)), true),
        "truncate" | "ceiling" | "floor" | "round" | "integer" if !float => (value, false),
        "truncate" => (apply("roundToZero", value), false),
        "ceiling" => (apply("roundUp", value), false),
        "floor" => (apply("roundDown", value), false),
        "round" | "integer" => (apply("roundAway", value), false),
        _ => {
            let name = REAL_FUNCTIONS.into_iter().find(|known| *known == name)?;
            (apply(name, to_float((value, float))), true)
        }
    })
}

pub fn binary(name: &str, a: Number, b: Number) -> Result<Option<Number>, &'static str> {
    let is_natural = matches!(b.0.kind, Kind::Number(Term::Int(0..)));
    if is_natural && a.1 && matches!(name, "**" | "^") {
        return Ok(Some((Expr::primitive("^", [a.0, b.0]), true)));
    }
    let is_mixed = a.1 != b.1;
    let (operands, float) = aligned(a, b);
    let primitive = match (name, float) {
        ("+", _) => "+",
        ("-", _) => "-",
        ("*", _) => "*",
        ("/", true) => "/",
        ("/", false) => {
            return Err("`/` on integers gives a float unless it is exact; use `//` or `float/1`");
        }
        ("min" | "max", _) if is_mixed => return Err(MIXED),
        ("min", _) => "min",
        ("max", _) => "max",
        ("**" | "^", true) => "floatPower",
        ("**", false) if !is_natural => {
            return Err("`**` gives a float for a negative exponent; use `^`");
        }
        ("**" | "^", false) => "^",
        ("//", false) => "quot",
        ("div", false) => "div",
        ("mod", false) => "mod",
        ("rem", false) => "rem",
        ("gcd", false) => "intGcd",
        ("/\\", false) => "bitAnd",
        ("\\/", false) => "bitOr",
        ("xor", false) => "bitXor",
        ("<<", false) => "shiftLeft",
        (">>", false) => "shiftRight",
        _ => return Ok(None),
    };
    Ok(Some((Expr::primitive(primitive, operands), float)))
}

//! Whether an arithmetic expression yields an integer or a float.

use hornpipe_runtime::syntax::{Term, Var};

/// Whether `expression` yields a float, given which variables hold one.
pub fn is_float(expression: &Term, holds_float: &impl Fn(Var) -> bool) -> bool {
    let mut pending = vec![expression];
    while let Some(term) = pending.pop() {
        match (term, term.functor()) {
            (Term::Float(_), _) => return true,
            (Term::Var(var), _) if holds_float(*var) => return true,
            (_, Some((name, operands))) if follows_operands(name) => pending.extend(operands),
            (_, Some((name, _))) if yields_float(name) => return true,
            _ => {}
        }
    }
    false
}

/// The variables that would each make `expression` a float by holding one.
pub fn deciding_variables(expression: &Term) -> Vec<Var> {
    let (mut pending, mut found) = (vec![expression], Vec::new());
    while let Some(term) = pending.pop() {
        found.extend(term.as_var());
        match term.functor() {
            Some(("**" | "^", [base, _])) => pending.push(base),
            Some((name, operands)) if follows_operands(name) => pending.extend(operands),
            _ => {}
        }
    }
    found
}

fn follows_operands(name: &str) -> bool {
    matches!(name, "+" | "-" | "*" | "**" | "^" | "min" | "max" | "abs" | "sign")
}

fn yields_float(name: &str) -> bool {
    matches!(name, "/" | "float" | "pi" | "e" | "atan2" | "copysign" | "float_integer_part")
        || matches!(name, "float_fractional_part" | "inf" | "nan" | "epsilon")
        || is_real_function(name)
}

/// Whether `name/1` is a function of real analysis, which has the same name in Curry.
pub fn is_real_function(name: &str) -> bool {
    matches!(name, "sqrt" | "exp" | "log" | "sin" | "cos" | "tan" | "asin" | "acos" | "atan")
        || matches!(name, "sinh" | "cosh" | "tanh" | "asinh" | "acosh" | "atanh")
}

/// Whether Prolog can evaluate a term with this root when it meets one at run time.
pub fn is_evaluable(name: &str, arity: usize) -> bool {
    let integral = matches!(name, "//" | "mod" | "rem" | "div" | ">>" | "<<" | "gcd" | "xor")
        || matches!(name, "/\\" | "\\/" | "\\" | "msb" | "succ" | "plus" | "trunc" | "cot")
        || matches!(name, "truncate" | "round" | "ceiling" | "floor" | "integer" | "log2");
    match arity {
        0 => matches!(name, "pi" | "e" | "inf" | "nan" | "epsilon" | "max_integer" | "min_integer"),
        1 | 2 => integral || follows_operands(name) || yields_float(name),
        _ => false,
    }
}

/// What an operation makes of the kinds of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    /// Integers give an integer, and any float a float.
    Closed,
    /// It gives one of its operands.
    Selection,
    /// It takes only integers.
    Integral,
    /// It gives an integer.
    Rounding,
    /// It gives a float.
    Real,
    /// Integers give an integer if that is exact.
    Division,
    /// Integers give an integer unless the exponent is negative.
    Power,
}

/// The operations that the typed targets have.
pub(crate) fn operation(name: &str, arity: usize) -> Option<Operation> {
    Some(match (name, arity) {
        ("+" | "-" | "*" | "^", 2) | ("+" | "-" | "abs" | "sign", 1) => Operation::Closed,
        ("min" | "max", 2) => Operation::Selection,
        ("//" | "mod" | "rem" | "div" | "gcd" | ">>" | "<<" | "/\\" | "\\/" | "xor", 2)
        | ("\\", 1) => Operation::Integral,
        ("truncate" | "round" | "integer" | "ceiling" | "floor", 1) => Operation::Rounding,
        ("pi" | "e", 0) | ("float", 1) => Operation::Real,
        (_, 1) if is_real_function(name) => Operation::Real,
        ("/", 2) => Operation::Division,
        ("**", 2) => Operation::Power,
        _ => return None,
    })
}

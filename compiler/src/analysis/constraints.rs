//! Constraints as the arithmetic and tests that they are, once their operands are known.
//!
//! ```text
//! N #> 0              N known            N > 0
//! Q #= A // B         A and B known      B =\= 0, Q is A // B
//! N #= M + 1          N known            M is N - 1
//! X in 1..9           X known            X >= 1, X =< 9
//! dif(A, B)           A and B known      A \== B
//! ```

use crate::ir::logic::distinct_vars;
use hornpipe_runtime::syntax::{Term, Var, deep};

/// What a constraint comes to.
#[derive(Debug, PartialEq)]
pub struct Arithmetic {
    /// The known variables that must be integers. For any other value the constraint does not
    /// mean the goals.
    pub integers: Vec<Var>,
    /// Comparisons and at most one `is/2`, which is the last. None raises an error on integers.
    pub goals: Vec<Term>,
}

fn binary(name: &str, a: &Term, b: &Term) -> Term {
    Term::compound(name, [a.clone(), b.clone()])
}

/// The goals for a call of a predefined predicate, if it is a constraint that only tests or assigns.
/// A variable that `is_known` is ground. Any other must be unbound and have no attribute.
pub fn as_arithmetic(call: &Term, is_known: &dyn Fn(Var) -> bool) -> Option<Arithmetic> {
    let (name, [left, right]) = call.functor()? else { return None };
    let unknown: Vec<Var> = call.vars().filter(|&var| !is_known(var)).collect();
    let integers = distinct_vars(call.vars().filter(|&var| is_known(var)));
    let mut goals = Vec::new();
    match (name, &unknown[..]) {
        ("dif", []) => {
            return Some(Arithmetic {
                integers: Vec::new(),
                goals: vec![binary("\\==", left, right)],
            });
        }
        ("in", []) if is_operand(left) => {
            let ("..", [low, high]) = right.functor()? else { return None };
            for (bound, infinite, test) in [(low, "inf", ">="), (high, "sup", "=<")] {
                if bound.as_atom() != Some(infinite) {
                    goals.push(is_operand(bound).then(|| binary(test, left, bound))?);
                }
            }
        }
        ("#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=", []) => {
            let test = match name {
                "#=" => "=:=",
                "#\\=" => "=\\=",
                _ => &name[1..],
            };
            let (left, right) = (expression(left, &mut goals)?, expression(right, &mut goals)?);
            goals.push(binary(test, &left, &right));
        }
        ("#=", &[result]) => {
            let (left, right) = (expression(left, &mut goals)?, expression(right, &mut goals)?);
            let is_left = left.vars().any(|var| var == result);
            let (open, value) = if is_left { (left, right) } else { (right, left) };
            goals.push(binary("is", &Term::Var(result), &isolate(result, &open, value)?));
        }
        _ => return None,
    }
    Some(Arithmetic { integers, goals })
}

fn is_operand(term: &Term) -> bool {
    matches!(term, Term::Var(_) | Term::Int(_) | Term::Big(_))
}

/// An expression for `is/2`. Where it may be undefined, the constraint fails: that takes a guard.
fn expression(term: &Term, guards: &mut Vec<Term>) -> Option<Term> {
    let Some((name, args)) = term.functor() else { return is_operand(term).then(|| term.clone()) };
    if let ("?" | "#", [inner]) = (name, args) {
        return is_operand(inner).then(|| inner.clone());
    }
    let args: Vec<Term> =
        args.iter().map(|arg| deep(|| expression(arg, guards))).collect::<Option<_>>()?;
    let zero = &Term::Int(0);
    match (name, &args[..]) {
        ("-" | "abs" | "\\", [_]) => {}
        ("+" | "-" | "*" | "min" | "max" | "<<" | ">>" | "/\\" | "\\/" | "xor", [_, _]) => {}
        ("//" | "div" | "mod" | "rem", [_, Term::Int(..=-1 | 1..)])
        | ("^", [_, Term::Int(0..)]) => {}
        ("//" | "div" | "mod" | "rem", [_, divisor]) => guards.push(binary("=\\=", divisor, zero)),
        ("^", [Term::Int(..=-2 | 0 | 2..), exponent]) => guards.push(binary(">=", exponent, zero)),
        // Only 1 and -1 have negative powers.
        ("^", [base, exponent]) => {
            let excess = binary("-", &binary("*", base, base), &Term::Int(1));
            guards.push(binary(
                ">=",
                &binary("*", exponent, &Term::compound("abs", [excess])),
                zero,
            ));
        }
        _ => return None,
    }
    Some(Term::compound(name, args))
}

/// The value of `result` for which `open`, where it occurs once, equals `value`.
fn isolate(result: Var, mut open: &Term, mut value: Term) -> Option<Term> {
    let has_result = |term: &Term| term.vars().any(|var| var == result);
    while let Some((name, args)) = open.functor() {
        (open, value) = match (name, args) {
            ("-", [inner]) => (inner, Term::compound("-", [value])),
            ("+", [a, b]) if has_result(a) => (a, binary("-", &value, b)),
            ("+", [a, b]) => (b, binary("-", &value, a)),
            ("-", [a, b]) if has_result(a) => (a, binary("+", &value, b)),
            ("-", [a, b]) => (b, binary("-", a, &value)),
            _ => return None,
        };
    }
    Some(value)
}

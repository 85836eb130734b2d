//! Arithmetic in both tiers: machine integers first, then floats, then the general evaluator.

use super::code::{Code, array};
use crate::ir::formula::Formula;
use hornpipe_runtime::native::{Binary, Comparison, Unary, Word};
use hornpipe_runtime::syntax::Term;

/// Prints the formulas of one goal.
pub struct Arithmetic {
    /// The distinct operands, and the expression of each.
    operands: Vec<(Term, String)>,
    /// Whether the program computes with floats at all, so that a path for them is worth its code.
    floats: bool,
    /// What the names of the general evaluator's methods start with.
    prefix: &'static str,
}

/// The Rust operator of a comparison.
pub fn operator(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Less => "<",
        Comparison::Greater => ">",
        Comparison::AtMost => "<=",
        Comparison::AtLeast => ">=",
        Comparison::Equal => "==",
        Comparison::Unequal => "!=",
    }
}

/// Whether an expression or any part of it looks like a computation on floats.
pub fn hints_at_floats(term: &Term) -> bool {
    term.subterms().any(|term| match term.functor() {
        Some((name, [_])) => Unary::from_name(name).is_some_and(Unary::gives_float),
        _ => matches!(term, Term::Float(_)),
    })
}

impl Arithmetic {
    pub fn in_step(operands: Vec<(Term, String)>, floats: bool) -> Arithmetic {
        Arithmetic { operands, floats, prefix: "" }
    }

    pub fn in_function(
        formulas: &[&Formula],
        floats: bool,
        mut expression: impl FnMut(&Term) -> String,
    ) -> Arithmetic {
        let mut operands: Vec<(Term, String)> = Vec::new();
        for term in formulas.iter().flat_map(|formula| formula.operands()) {
            if operands.iter().all(|(own, _)| own != term) {
                operands.push((term.clone(), expression(term)));
            }
        }
        Arithmetic { operands, floats, prefix: "try_" }
    }

    fn index(&self, term: &Term) -> usize {
        self.operands.iter().position(|(own, _)| own == term).unwrap_or(0)
    }

    /// A variable's expression. A big integer is for the general evaluator alone.
    fn variable(&self, term: &Term) -> Option<&str> {
        term.as_var().map(|_| self.operands[self.index(term)].1.as_str())
    }

    /// Sums and differences work on integers as they are stored, times eight.
    fn scaled(&self, formula: &Formula) -> Option<String> {
        match formula {
            Formula::Operand(term) => Some(format!("{}.scaled()?", self.variable(term)?)),
            Formula::Int(value) => Word::try_int(*value).map(|_| format!("{value} * 8")),
            Formula::Binary(operator @ (Binary::Add | Binary::Subtract), sides) => {
                let name = if *operator == Binary::Add { "add" } else { "sub" };
                Some(format!(
                    "i64::checked_{name}({}, {})?",
                    self.scaled(&sides[0])?,
                    self.scaled(&sides[1])?
                ))
            }
            _ => None,
        }
    }

    fn integer(&self, formula: &Formula) -> Option<String> {
        match formula {
            Formula::Operand(term) => Some(format!("{}.small()?", self.variable(term)?)),
            Formula::Int(value) => Some(format!("{value}_i64")),
            Formula::Float(_) => None,
            Formula::Unary(operator, _) if operator.on_int(1).is_none() => None,
            Formula::Unary(operator, operand) => {
                Some(format!("Unary::{operator:?}.on_int({})?", self.integer(operand)?))
            }
            Formula::Binary(operator, sides) => Some(format!(
                "Binary::{operator:?}.on_ints({}, {})?",
                self.integer(&sides[0])?,
                self.integer(&sides[1])?
            )),
        }
    }

    /// The float that a formula gives when all its variables hold floats.
    fn float(&self, formula: &Formula) -> Option<String> {
        match formula {
            Formula::Operand(term) => Some(format!("{}.as_float()?", self.variable(term)?)),
            Formula::Int(_) => None,
            Formula::Float(value) => Some(format!("{value:?}_f64")),
            Formula::Unary(operator, _) if operator.on_float(0.5).is_none() => None,
            Formula::Unary(operator, operand) => {
                Some(format!("Unary::{operator:?}.on_finite({})?", self.float(operand)?))
            }
            Formula::Binary(operator, _) if operator.on_floats(1.0, 1.0).is_none() => None,
            Formula::Binary(operator, sides) => self
                .floats_of(sides)
                .map(|[a, b]| format!("Binary::{operator:?}.on_finite({a}, {b})?")),
        }
    }

    /// Two floats, of which one may be an integer constant that a float holds exactly.
    fn floats_of(&self, sides: &[Formula; 2]) -> Option<[String; 2]> {
        let exact = |side: &Formula| {
            side.constant()
                .and_then(|value| i32::try_from(value).ok())
                .map(|value| format!("{value}_f64"))
        };
        match (self.float(&sides[0]), self.float(&sides[1])) {
            (None, None) => None,
            (a, b) => Some([a.or_else(|| exact(&sides[0]))?, b.or_else(|| exact(&sides[1]))?]),
        }
    }

    /// The arguments of the general evaluator.
    fn steps(&self, formulas: &[&Formula]) -> String {
        let steps = formulas.iter().flat_map(|formula| formula.postfix()).map(|node| match node {
            Formula::Operand(term) => format!("Step::Arg({})", self.index(term)),
            Formula::Int(value) => format!("Step::Int({value})"),
            Formula::Float(value) => format!("Step::Float({value:?})"),
            Formula::Unary(operator, _) => format!("Step::Unary(Unary::{operator:?})"),
            Formula::Binary(operator, _) => format!("Step::Binary(Binary::{operator:?})"),
        });
        format!(
            "&{}, {}",
            array(steps),
            array(self.operands.iter().map(|(_, expression)| expression))
        )
    }

    /// Sets `local` to the first of the `quick` expressions that has a value, else to `general`.
    fn cascade(local: &str, quick: [Option<String>; 2], general: String) -> Code {
        let tries = quick.into_iter().flatten();
        let mut parts: Vec<String> = tries
            .map(|quick| format!("if let Some(value) = quick(|| {quick}) {{ value }}"))
            .collect();
        let last = if parts.is_empty() { general } else { format!("{{ {general} }}") };
        parts.push(last + ";");
        parts[0].insert_str(0, &format!("let {local} = "));
        parts[1..].iter_mut().for_each(|part| part.insert_str(0, "else "));
        let mut code = Code::default();
        code.wrapped(parts);
        code
    }

    /// Sets `local` to the value of a formula, as a term.
    pub fn value(&self, local: &str, formula: &Formula) -> Code {
        let scaled = self.scaled(formula).map(|sum| format!("Some(Word::from_scaled({sum}))"));
        let integer =
            scaled.or_else(|| self.integer(formula).map(|value| format!("Word::try_int({value})")));
        let float = self
            .float(formula)
            .filter(|_| self.floats)
            .map(|value| format!("Some({value}).map(|value| m.float(value))"));
        Arithmetic::cascade(
            local,
            [integer, float],
            format!("m.{}value({})?", self.prefix, self.steps(&[formula])),
        )
    }

    /// Sets `local` to whether a comparison holds.
    pub fn holds(&self, local: &str, comparison: Comparison, sides: &[Formula; 2]) -> Code {
        let compared = |[a, b]: [String; 2]| format!("Some({a} {} {b})", operator(comparison));
        let both = |print: &dyn Fn(&Formula) -> Option<String>| {
            Some([print(&sides[0])?, print(&sides[1])?])
        };
        let integer = both(&|side| self.scaled(side)).or_else(|| both(&|side| self.integer(side)));
        let float = self.floats_of(sides).filter(|_| self.floats);
        let general = format!(
            "m.{}holds(Comparison::{comparison:?}, {})?",
            self.prefix,
            self.steps(&[&sides[0], &sides[1]])
        );
        Arithmetic::cascade(local, [integer.map(compared), float.map(compared)], general)
    }
}

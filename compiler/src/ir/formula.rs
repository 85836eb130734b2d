//! Arithmetic expressions that can be evaluated without building them.

use hornpipe_runtime::native::{Binary, MAX_OPERANDS, Unary};
use hornpipe_runtime::syntax::Term;

/// An expression whose operators are all known.
#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    /// A variable, or an integer too large for the other forms.
    Operand(Term),
    Int(i64),
    Float(f64),
    Unary(Unary, Box<Formula>),
    Binary(Binary, Box<[Formula; 2]>),
}

const MAX_NODES: usize = 120;

impl Formula {
    /// The formula of an expression.
    pub fn of(term: &Term) -> Option<Formula> {
        let formula =
            term.subterms().nth(MAX_NODES).is_none().then(|| Formula::convert(term))??;
        // The two formulas of a comparison share the operand registers.
        (formula.operands().len() <= MAX_OPERANDS / 2).then_some(formula)
    }

    fn convert(term: &Term) -> Option<Formula> {
        Some(match (term, term.functor()) {
            (Term::Var(_) | Term::Big(_), _) => Formula::Operand(term.clone()),
            (Term::Int(value), _) => Formula::Int(*value),
            (Term::Float(value), _) if value.is_finite() => Formula::Float(*value),
            (_, Some(("pi", []))) => Formula::Float(std::f64::consts::PI),
            (_, Some(("e", []))) => Formula::Float(std::f64::consts::E),
            (_, Some((name, [operand]))) => {
                Formula::Unary(Unary::from_name(name)?, Formula::convert(operand)?.into())
            }
            (_, Some((name, [a, b]))) => Formula::Binary(
                Binary::from_name(name)?,
                [Formula::convert(a)?, Formula::convert(b)?].into(),
            ),
            _ => return None,
        })
    }

    /// Its nodes in postfix order.
    pub fn postfix(&self) -> Vec<&Formula> {
        let mut nodes = match self {
            Formula::Unary(_, operand) => operand.postfix(),
            Formula::Binary(_, operands) => operands.iter().flat_map(Formula::postfix).collect(),
            _ => Vec::new(),
        };
        nodes.push(self);
        nodes
    }

    /// Its distinct operands, in order.
    pub fn operands(&self) -> Vec<&Term> {
        let mut operands = Vec::new();
        for node in self.postfix() {
            match node {
                Formula::Operand(term) if !operands.contains(&term) => operands.push(term),
                _ => {}
            }
        }
        operands
    }

    /// Its value, if it is an integer that is known now.
    pub fn constant(&self) -> Option<i64> {
        match self {
            Formula::Int(value) => Some(*value),
            Formula::Unary(operator, operand) => operator.on_int(operand.constant()?),
            Formula::Binary(operator, operands) => {
                operator.on_ints(operands[0].constant()?, operands[1].constant()?)
            }
            Formula::Operand(_) | Formula::Float(_) => None,
        }
    }
}

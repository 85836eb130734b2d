//! The tests that an input guard may hold beside one-way unifications.

use crate::ir::logic::{Evaluator, unify};
use hornpipe_runtime::native::Comparison;
use hornpipe_runtime::syntax::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    /// It waits until both sides are ground, and is false if one has no value.
    Compare(Comparison),
    /// `wait/1`, or a test of a type: it waits until its argument is bound.
    Bound,
    /// `\=`: it waits until its arguments are identical or cannot become so.
    Differ,
}

impl Condition {
    pub fn of(atom: &Term) -> Option<Condition> {
        match atom.functor()? {
            ("wait" | "integer" | "float" | "number" | "atom" | "atomic" | "compound", [_]) => {
                Some(Condition::Bound)
            }
            ("\\=", [_, _]) => Some(Condition::Differ),
            (name, [_, _]) => Comparison::from_name(name).map(Condition::Compare),
            _ => None,
        }
    }
}

/// Whether the condition `atom` holds; `None` while it must wait.
pub(crate) fn decide(atom: &Term, evaluator: &mut Evaluator) -> Option<bool> {
    match atom.functor()? {
        (_, [Term::Var(_)]) => None,
        ("wait", [_]) | ("integer" | "number" | "atomic", [Term::Int(_)]) => Some(true),
        (name, [Term::Compound(_)]) => Some(name == "compound"),
        ("\\=", [left, right]) if left != right => unify(left, right).is_none().then_some(true),
        ("\\=", _) => Some(false),
        _ => atom.is_ground().then(|| evaluator.holds(atom).unwrap_or(false)),
    }
}

//! Goals as terms, and the names and calls of the predicates that a pass makes.

use super::{PredicateKey, Variables};
use hornpipe_runtime::syntax::{Atom, Term, letter_name};
use rustc_hash::FxHashSet;

fn members(goal: &Term, operator: &str, unit: &str) -> Vec<Term> {
    let mut found = Vec::new();
    let mut pending = vec![goal];
    while let Some(goal) = pending.pop() {
        match goal.functor() {
            Some((name, [left, right])) if name == operator => pending.extend([right, left]),
            Some((name, [])) if name == unit => {}
            _ => found.push(goal.clone()),
        }
    }
    found
}

fn join(goals: impl IntoIterator<Item = Term>, operator: &str, unit: &str) -> Term {
    let flat: Vec<Term> =
        goals.into_iter().flat_map(|goal| members(&goal, operator, unit)).collect();
    let joined = flat.into_iter().rev().reduce(|rest, goal| Term::compound(operator, [goal, rest]));
    joined.unwrap_or_else(|| Term::atom(unit))
}

pub fn conjuncts(goal: &Term) -> Vec<Term> {
    members(goal, ",", "true")
}

pub fn disjuncts(goal: &Term) -> Vec<Term> {
    members(goal, ";", "fail")
}

pub fn and(goals: impl IntoIterator<Item = Term>) -> Term {
    join(goals, ",", "true")
}

pub fn or(goals: impl IntoIterator<Item = Term>) -> Term {
    join(goals, ";", "fail")
}

/// `name(X, ...)` with distinct variables, and names for them.
pub fn general_call(key: &PredicateKey) -> (Term, Variables) {
    let name = |index: usize| match index {
        0..3 => ["X", "Y", "Z"][index].to_owned(),
        _ => letter_name(index as u64),
    };
    let names = (0..key.arity).map(|index| Some(name(index).into())).collect();
    (Term::compound(key.name.clone(), (0..key.arity as u32).map(Term::var)), Variables { names })
}

/// `wish`, with underscores after it until it is not among `taken`, which it then joins.
pub fn unused_name(mut wish: String, taken: &mut FxHashSet<Atom>) -> Atom {
    while !taken.insert(Atom::new(&wish)) {
        wish.push('_');
    }
    wish.into()
}

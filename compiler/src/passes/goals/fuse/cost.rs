//! The cost model: what one round of a recursion takes in a Prolog system.
//!
//! The unit is a symbol that is matched or built, or an argument that is passed. A fusion that
//! drops a repeated walk needs no estimate, since it saves more the larger the input is.

use crate::ir::horn::PredicateKey;
use crate::passes::goals::derive::formula::{GOAL_EQ, conjuncts, disjuncts, is};
use crate::passes::goals::derive::{Derivation, Rule};
use hornpipe_runtime::syntax::{Term, deep};

const CALL: usize = 6;
/// An alternative that is kept and tried.
const CHOICE: usize = 8;

/// The cost of the dearest recursive clause of a predicate.
pub fn round(derivation: &Derivation, key: &PredicateKey) -> usize {
    let rules = derivation.rules(key).unwrap_or_default();
    let is_recursive = |rule: &&Rule| rule.body.subterms().any(|part| part.same_root(&rule.head));
    let cost = |rule: &Rule| {
        CHOICE * rivals(rule, rules) + size(&rule.head) + goal(derivation, &rule.body)
    };
    rules.iter().filter(is_recursive).map(cost).max().unwrap_or(0)
}

fn size(term: &Term) -> usize {
    term.subterms().count() - 1
}

/// How many other clauses the best index leaves to be tried beside `rule`.
fn rivals(rule: &Rule, rules: &[Rule]) -> usize {
    let at = |(position, pattern): (usize, &Term)| {
        let overlaps = |other: &&Rule| {
            let other = &other.head.args()[position];
            pattern.as_var().is_some() || other.as_var().is_some() || pattern.same_root(other)
        };
        rules.iter().filter(overlaps).count() - 1
    };
    rule.head.args().iter().enumerate().map(at).min().unwrap_or(0)
}

fn goal(derivation: &Derivation, body: &Term) -> usize {
    let inner = |body: &Term| deep(|| goal(derivation, body));
    let member = |goal: Term| match goal.functor() {
        // A goal that is put off is built, called, taken apart, and only then run.
        Some((GOAL_EQ, [_, later])) => CALL + 2 * size(later) + inner(later),
        None => CALL,
        _ if is(&goal, ";", 2) => {
            let branches = disjuncts(&goal);
            CHOICE * branches.len() + branches.iter().map(inner).max().unwrap_or(0)
        }
        _ if derivation.signatures.is_declared(&goal) => CALL + size(&goal),
        _ => size(&goal),
    };
    conjuncts(body).into_iter().map(member).sum()
}

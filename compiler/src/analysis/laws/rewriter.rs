//! A plain rewriter for the primitive strategy: a rule applies anywhere in a term, provided that
//! its variables stand for constructor terms. The other engines are tested against it.

use crate::ir::equational::system::{System, with_args};
use crate::ir::logic::Matcher;
use hornpipe_runtime::syntax::{Term, deep};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// What a search for values found.
#[derive(Clone, Debug)]
pub struct Values {
    /// The constructor terms that were reached, nearest first.
    pub values: Vec<Term>,
    /// Whether every derivable term was seen, so that there are no others.
    pub is_complete: bool,
}

/// Every term that one primitive step leads to.
pub fn successors(system: &System, term: &Term) -> Vec<Term> {
    let mut found = Vec::new();
    let numbers = system.function_of(term).map_or(&[][..], |own| &system.functions[own].rules);
    for rule in numbers.iter().map(|number| &system.rules[*number]) {
        let mut matcher = Matcher::new();
        if matcher.matches(&rule.left, term)
            && rule.left.vars().all(|var| matcher.get(var).is_some_and(|to| system.is_value(to)))
        {
            found.push(matcher.apply(&rule.right));
        }
    }
    for (index, arg) in term.args().iter().enumerate() {
        for successor in deep(|| successors(system, arg)) {
            let mut args = term.args().to_vec();
            args[index] = successor;
            found.push(with_args(term, args));
        }
    }
    found
}

/// Searches breadth first, until the terms that it has seen hold `budget` symbols in all.
pub fn values(system: &System, term: &Term, budget: usize) -> Values {
    let mut seen: IndexSet<Term, FxBuildHasher> = [term.clone()].into_iter().collect();
    let (mut done, mut size) = (0, 0);
    while done < seen.len() && size < budget {
        for successor in successors(system, &seen[done]) {
            size += successor.subterms().count();
            seen.insert(successor);
        }
        done += 1;
    }
    let is_complete = done == seen.len();
    Values { values: seen.into_iter().filter(|term| system.is_value(term)).collect(), is_complete }
}

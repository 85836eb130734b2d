//! Finding two calls that walk the same structure.

use crate::ir::horn::PredicateKey;
use crate::passes::goals::derive::formula::{Path, dominates, goal_at};
use crate::passes::goals::derive::{Derivation, Rule};
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// Predicates with more clauses, or a clause with more subterms, are left alone.
const MAX_CLAUSES: usize = 32;
const MAX_SIZE: usize = 400;

pub fn is_small(rules: &[Rule]) -> bool {
    rules.len() <= MAX_CLAUSES
        && rules.iter().all(|rule| rule.body.subterms().nth(MAX_SIZE).is_none())
}

/// A call, and a later one that walks what the first walks or builds.
pub struct Pair {
    pub rule: Rule,
    pub first: Term,
    pub second: Term,
    /// The variables that both calls walk.
    pub walked: Vec<Var>,
}

/// For each recursive predicate, the arguments on whose structure it recurses.
pub struct Walkers(FxHashMap<PredicateKey, Vec<usize>>);

impl Walkers {
    pub fn new(derivation: &Derivation, excluded: &FxHashSet<PredicateKey>) -> Walkers {
        let walker = |key: &PredicateKey| {
            let rules =
                derivation.rules(key).filter(|rules| is_small(rules) && !excluded.contains(key))?;
            let rules: Vec<Rule> = rules
                .iter()
                .flat_map(|rule| derivation.signatures.simplify(&derivation.hoist(rule)))
                .collect();
            let descends = |rule: &Rule, index: usize| {
                let pattern = &rule.head.args()[index];
                let is_part = |arg: &Term| {
                    pattern.subterms().skip(1).any(|part| part == arg && !part.is_ground())
                };
                calls(derivation, rule)
                    .iter()
                    .any(|(_, call)| call.same_root(&rule.head) && is_part(&call.args()[index]))
            };
            let positions: Vec<usize> = (0..key.arity)
                .filter(|index| rules.iter().any(|rule| descends(rule, *index)))
                .collect();
            (!positions.is_empty()).then(|| (key.clone(), positions))
        };
        Walkers(derivation.initial_keys().filter_map(walker).collect())
    }

    pub fn has(&self, key: &PredicateKey) -> bool {
        self.0.contains_key(key)
    }

    /// The arguments of `call` on whose structure its predicate recurses.
    pub fn walked<'a>(&self, call: &'a Term) -> Vec<&'a Term> {
        let positions = PredicateKey::of(call).and_then(|key| self.0.get(&key));
        positions.into_iter().flatten().map(|index| &call.args()[*index]).collect()
    }

    pub fn pairs(&self, derivation: &Derivation, rule: &Rule) -> Vec<Pair> {
        let calls = calls(derivation, rule);
        let mut found = Vec::new();
        for (early, first) in &calls {
            for (_, second) in calls.iter().filter(|(late, _)| dominates(&rule.body, early, late)) {
                let vars =
                    |call| self.walked(call).into_iter().flat_map(Term::vars).collect::<Vec<_>>();
                let mut walked = vars(second);
                walked.retain(|var| vars(first).contains(var));
                if !walked.is_empty() {
                    found.push(Pair {
                        rule: rule.clone(),
                        first: first.clone(),
                        second: second.clone(),
                        walked,
                    });
                }
            }
        }
        found
    }
}

/// The calls of the program's predicates in a clause, goal arguments included.
pub fn calls(derivation: &Derivation, rule: &Rule) -> Vec<(Path, Term)> {
    let goals = derivation.signatures.paths(&rule.body).into_iter().map(|path| {
        let goal = goal_at(&rule.body, &path).clone();
        (path, goal)
    });
    goals.filter(|(_, goal)| derivation.signatures.is_declared(goal)).collect()
}

//! Which of the program's predicates take goals. Curry only gets their copies for known closures.

use crate::analysis::{CallGraph, goal_arguments};
use crate::ir::horn::{PredicateKey, Program};
use crate::passes::closures::{GoalPositions, called_arguments};
use hornpipe_runtime::syntax::Term;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct GoalArguments(FxHashMap<PredicateKey, GoalPositions>);

impl GoalArguments {
    /// Adds the predicates of `program` that call one of their arguments. Those that are
    /// `first_order` call nothing predefined with a goal, and stay so unless they call these.
    pub fn learn(&mut self, program: &Program, first_order: &mut [bool]) {
        let others = program.predicates.values().zip(&*first_order).filter(|own| !own.1);
        let mut calls = others.flat_map(|own| &own.0.clauses).flat_map(|own| own.body.calls());
        if calls.all(|(call, _)| self.of(program, call, 0).is_empty()) {
            return;
        }
        let graph = CallGraph::new(program);
        graph.fixpoint(|index| {
            let Some((key, predicate)) = program.predicates.get_index(index) else { return false };
            let found = called_arguments(&predicate.clauses, &mut |goal, lacking| {
                self.of(program, goal, lacking)
            });
            let grew = found.len() > self.0.get(key).map_or(0, Vec::len);
            if grew {
                self.0.insert(key.clone(), found);
            }
            grew
        });
        let takes_goals = |&index: &usize| self.is_higher_order(&program.predicates.keys()[index]);
        for (index, first_order) in first_order.iter_mut().enumerate() {
            *first_order &= !takes_goals(&index) && !graph.callees(index).iter().any(takes_goals);
        }
    }

    /// Adds a predefined predicate that has become part of the program.
    pub fn adopt(&mut self, key: &PredicateKey) {
        let arguments = goal_arguments(&key.name, key.arity);
        self.0.extend((!arguments.is_empty()).then(|| (key.clone(), arguments)));
    }

    pub fn is_higher_order(&self, key: &PredicateKey) -> bool {
        self.0.contains_key(key)
    }

    /// The goal arguments of `goal`, which lacks `extra` arguments.
    pub fn of(&self, program: &Program, goal: &Term, extra: usize) -> GoalPositions {
        let Some(name) = goal.name() else { return Vec::new() };
        let key = PredicateKey::new(name.clone(), goal.args().len() + extra);
        match self.0.get(&key) {
            Some(known) => known.clone(),
            None if program.predicates.contains_key(&key) => Vec::new(),
            None => goal_arguments(name, key.arity),
        }
    }
}

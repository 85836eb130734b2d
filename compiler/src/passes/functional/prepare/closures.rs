//! Makes a copy of a higher-order predicate for each goal that it is given.
//!
//! ```text
//! maplist(add(N), Xs, Ys)     maplist_add(N, Xs, Ys)
//! ```

use crate::analysis::{CallGraph, goal_arguments};
use crate::ir::horn::{Clause, PredicateKey, Program};
use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::FxHashMap;

/// The arguments of each higher-order predicate that are goals, with the arguments they lack.
#[derive(Default)]
pub(super) struct GoalArguments(FxHashMap<PredicateKey, Vec<(usize, usize)>>);

impl GoalArguments {
    /// Adds the predicates of `program` that call one of their arguments.
    pub fn learn(&mut self, program: &Program) {
        let mut calls =
            program.predicates.values().flat_map(|p| &p.clauses).flat_map(|c| c.body.calls());
        let takes_goal = |call: &Term| {
            call.name().is_some_and(|name| !goal_arguments(name, call.args().len()).is_empty())
        };
        if !calls.any(|(call, _)| takes_goal(call)) {
            return;
        }
        CallGraph::new(program).fixpoint(|index| {
            let Some((key, predicate)) = program.predicates.get_index(index) else { return false };
            let mut found = self.0.get(key).cloned().unwrap_or_default();
            let before = found.len();
            for clause in &predicate.clauses {
                let mut called = Vec::new();
                clause
                    .body
                    .calls()
                    .for_each(|(call, _)| self.called(program, call, 0, &mut called));
                for (var, extra) in called {
                    let position = clause.head.args().iter().position(|a| a.as_var() == Some(var));
                    let new = position.filter(|n| found.iter().all(|(known, _)| known != n));
                    found.extend(new.map(|n| (n, extra)));
                }
            }
            let grew = found.len() > before;
            if grew {
                self.0.insert(key.clone(), found);
            }
            grew
        });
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
    pub fn of(&self, program: &Program, goal: &Term, extra: usize) -> Vec<(usize, usize)> {
        let Some(name) = goal.name() else { return Vec::new() };
        let key = PredicateKey::new(name.clone(), goal.args().len() + extra);
        match self.0.get(&key) {
            Some(known) => known.clone(),
            None if program.predicates.contains_key(&key) => Vec::new(),
            None => goal_arguments(name, key.arity),
        }
    }

    fn called(&self, program: &Program, goal: &Term, extra: usize, found: &mut Vec<(Var, usize)>) {
        found.extend(goal.as_var().map(|var| (var, extra)));
        for (position, extra) in self.of(program, goal, extra) {
            if let Some(inner) = goal.args().get(position) {
                deep(|| self.called(program, inner, extra, found));
            }
        }
    }

    /// The goal with its data arguments moved to `holes` and numbered variables in their place.
    /// None if a goal inside it is unknown.
    pub fn skeleton(
        &self,
        program: &Program,
        (goal, extra): (&Term, usize),
        holes: &mut Vec<Term>,
    ) -> Option<Term> {
        let inner = self.of(program, goal, extra);
        let args = goal.args().iter().enumerate().map(|(n, argument)| {
            match inner.iter().find(|(position, _)| *position == n) {
                Some(&(_, extra)) => deep(|| self.skeleton(program, (argument, extra), holes)),
                None => {
                    holes.push(argument.clone());
                    Some(Term::var(holes.len() as u32 - 1))
                }
            }
        });
        Some(Term::compound(goal.name()?.clone(), args.collect::<Option<Vec<_>>>()?))
    }
}

/// The instance of `clause` for calls that match `skeleton`, with the holes as its arguments.
/// None if the clause inspects a goal that it is given.
pub(super) fn specialise(clause: &Clause, skeleton: &Term) -> Option<Clause> {
    let mut clause = clause.clone();
    let mut args = Vec::new();
    let mut goals: FxHashMap<Var, Term> = FxHashMap::default();
    for (pattern, given) in clause.head.args().iter().zip(skeleton.args()) {
        if given.as_var().is_some() {
            args.push(pattern.clone());
            continue;
        }
        let goal = given.map_vars(&mut |_| {
            args.push(Term::Var(clause.variables.fresh(None)));
            args[args.len() - 1].clone()
        });
        goals.insert(pattern.as_var()?, goal).is_none().then_some(())?;
    }
    let mut value = |var| goals.get(&var).cloned().unwrap_or(Term::Var(var));
    clause.head = Term::compound("copy", args).map_vars(&mut value);
    clause.body.update_calls(&mut |call| *call = call.map_vars(&mut value));
    Some(clause)
}

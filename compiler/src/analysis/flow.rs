//! Groundness and determinism of calls, by abstract interpretation from the call downwards.
//!
//! A call pattern says which arguments are ground. Each pattern starts from the best outcome
//! and is weakened until its clauses confirm it.

use super::groundness::{Requirements, Violation, Walk};
use super::{CallGraph, overlap};
use crate::ir::horn::{Clause, GoalKind, Program};
use hornpipe_runtime::syntax::deep;
use rustc_hash::FxHashMap;

/// Past this many patterns, a predicate's calls are analysed as if nothing were ground.
const MAX_PATTERNS: usize = 128;

/// What holds when a call succeeds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Success {
    /// Which arguments are ground.
    pub ground: Vec<bool>,
    /// Whether there is at most one answer.
    pub single: bool,
}

struct Entry {
    predicate: usize,
    pattern: Vec<bool>,
    success: Success,
    callees: Vec<usize>,
    dependents: Vec<usize>,
    queued: bool,
}

/// The outcomes of the call patterns asked for so far.
pub struct Flow<'a> {
    pub(super) program: &'a Program,
    graph: &'a CallGraph,
    /// For each predicate whose calls may stay unevaluated, its result positions.
    pub(super) lazy: Vec<Option<&'a [usize]>>,
    /// The predicates whose determinism is worked out. The others count as nondeterministic.
    counts_answers: Vec<bool>,
    index: Vec<FxHashMap<Vec<bool>, usize>>,
    entries: Vec<Entry>,
    queue: Vec<usize>,
    current: Option<usize>,
}

impl<'a> Flow<'a> {
    /// The analysis for Prolog's own strategy.
    pub fn new(program: &'a Program, graph: &'a CallGraph) -> Flow<'a> {
        let count = program.predicates.len();
        let (lazy, index) = (vec![None; count], vec![FxHashMap::default(); count]);
        let clauses = program.predicates.values().flat_map(|predicate| &predicate.clauses);
        let conditions = clauses
            .flat_map(|clause| clause.body.subgoals())
            .filter(|goal| matches!(goal.kind, GoalKind::If(_)))
            .map(|goal| &goal.children()[0]);
        let counts_answers =
            graph.reachable(conditions.flat_map(|goal| CallGraph::called_by(program, goal)));
        Flow {
            program,
            graph,
            lazy,
            counts_answers,
            index,
            entries: Vec::new(),
            queue: Vec::new(),
            current: None,
        }
    }

    /// Works out the determinism of all predicates, and not only of those that conditions call.
    #[must_use]
    pub fn with_determinism(mut self) -> Flow<'a> {
        self.counts_answers.fill(true);
        self
    }

    /// The analysis for demand-driven evaluation: a call of a predicate whose result positions
    /// are given may never run, so it does not bind its other arguments.
    #[must_use]
    pub fn with_lazy(self, lazy: Vec<Option<&'a [usize]>>) -> Flow<'a> {
        Flow { lazy, ..self }
    }

    /// The outcome of calling `predicate` with the arguments in `pattern` ground.
    pub fn success(&mut self, predicate: usize, pattern: Vec<bool>) -> &Success {
        let entry = self.solve(predicate, pattern);
        &self.entries[entry].success
    }

    /// Every call pattern that a call leads to, itself included, with its outcome.
    pub fn calls_from(
        &mut self,
        predicate: usize,
        pattern: Vec<bool>,
    ) -> impl Iterator<Item = (usize, Vec<bool>)> {
        let mut pending = vec![self.solve(predicate, pattern)];
        let mut seen = vec![false; self.entries.len()];
        let mut found = Vec::new();
        while let Some(entry) = pending.pop() {
            if !std::mem::replace(&mut seen[entry], true) {
                let entry = &self.entries[entry];
                pending.extend(&entry.callees);
                found.push((entry.predicate, entry.pattern.clone()));
            }
        }
        found.into_iter()
    }

    /// The first goal of `clause` that lacks a ground term when the arguments at `ground` are.
    pub fn check(
        &mut self,
        clause: &'a Clause,
        ground: &[usize],
        requirements: Requirements,
    ) -> Option<Violation> {
        let mut walk = Walk::new(self, clause, Some(requirements));
        walk.run(ground.iter().copied());
        walk.violation
    }

    fn solve(&mut self, predicate: usize, mut pattern: Vec<bool>) -> usize {
        let known = &self.index[predicate];
        if known.len() >= MAX_PATTERNS && !known.contains_key(&pattern) {
            let all_ground = !pattern.contains(&false);
            pattern.fill(all_ground);
        }
        let component = self.graph.component_of(predicate);
        let caller = self.current;
        let recursive =
            caller.filter(|&c| self.graph.component_of(self.entries[c].predicate) == component);
        let floor = self.queue.len();
        let entry = known.get(&pattern).copied().unwrap_or_else(|| self.add(predicate, pattern));
        match recursive {
            Some(caller) if self.entries[entry].dependents.last() == Some(&caller) => {}
            Some(caller) => self.entries[entry].dependents.push(caller),
            None => {
                while self.queue.len() > floor {
                    deep(|| self.update_next());
                }
            }
        }
        self.current = caller;
        if let Some(caller) = caller {
            self.entries[caller].callees.push(entry);
        }
        entry
    }

    fn add(&mut self, predicate: usize, pattern: Vec<bool>) -> usize {
        let definition = &self.program.predicates[predicate];
        let inputs: Vec<usize> = (0..pattern.len()).filter(|&n| pattern[n]).collect();
        let success = match definition.dynamic {
            true => Success { ground: pattern.clone(), single: false },
            false => Success {
                ground: vec![true; pattern.len()],
                single: self.counts_answers[predicate]
                    && overlap(&definition.clauses, &inputs).is_none(),
            },
        };
        let entry = self.entries.len();
        self.index[predicate].insert(pattern.clone(), entry);
        let (callees, dependents) = (Vec::new(), Vec::new());
        self.entries.push(Entry { predicate, pattern, success, callees, dependents, queued: true });
        self.queue.push(entry);
        entry
    }

    fn update_next(&mut self) {
        let Some(entry) = self.queue.pop() else { return };
        self.entries[entry].queued = false;
        self.entries[entry].callees.clear();
        self.current = Some(entry);
        let pattern = self.entries[entry].pattern.clone();
        let mut success = self.entries[entry].success.clone();
        for clause in &self.program.predicates[self.entries[entry].predicate].clauses {
            if clause.body.is_true() && clause.head.is_ground() {
                continue;
            }
            let mut walk = Walk::new(self, clause, None);
            let Some(single) = walk.run((0..pattern.len()).filter(|&n| pattern[n])) else {
                continue;
            };
            success.single &= single;
            for (ground, argument) in success.ground.iter_mut().zip(clause.head.args()) {
                *ground &= walk.is_ground(argument);
            }
        }
        if success != self.entries[entry].success {
            self.entries[entry].success = success;
            for dependent in std::mem::take(&mut self.entries[entry].dependents) {
                if !std::mem::replace(&mut self.entries[dependent].queued, true) {
                    self.queue.push(dependent);
                }
            }
        }
    }
}

//! Finds the predicates that gain from demand. The rest keep their strict clauses for ground
//! inputs, which is always safe, and which the native back end turns into plain functions.

use super::Laziness;
use super::entry::Way;
use crate::analysis::{Call, CallGraph, Scope, overlap};
use crate::ir::horn::{Clause, GoalKind, Program};
use hornpipe_runtime::syntax::{Term, Var};

#[derive(Clone)]
pub(super) struct Strictness {
    /// Whether a predicate is pure and leads to a call that can be delayed.
    pub delays: Vec<bool>,
    /// Whether, and where, that may save work even when its inputs are ground.
    pub ways: Vec<Way>,
    /// Whether a function's values come better on demand: there are several, or they never end.
    pub generates: Vec<bool>,
    /// For each predicate, the arguments of which some clause ignores a part.
    ignored: Vec<Vec<bool>>,
}

impl Strictness {
    pub fn new(program: &Program, graph: &CallGraph, laziness: &Laziness) -> Strictness {
        let clauses = |n: usize| &program.predicates[n].clauses;
        let endless = endless(program, graph);
        let generates = graph.reaching(|n| {
            let inputs = laziness.results[n].inputs(super::key(program, n).arity);
            let chooses = |clause: &Clause| {
                clause
                    .body
                    .subgoals()
                    .any(|g| matches!(&g.kind, GoalKind::Or(all) if all.len() > 1))
            };
            laziness.delayed[n].is_some()
                && (endless[n]
                    || overlap(clauses(n), &inputs).is_some()
                    || clauses(n).iter().any(chooses))
        });
        let ignored =
            program.predicates.iter().map(|(key, p)| ignored(key.arity, &p.clauses)).collect();
        let delays =
            graph.reaching(|n| clauses(n).iter().any(|clause| delays(program, laziness, clause)));
        let delays =
            delays.iter().zip(&laziness.pure).map(|(delays, pure)| *delays && *pure).collect();
        let mut strictness = Strictness { delays, ways: Vec::new(), generates, ignored };
        let saves = |n: usize| {
            let inputs = laziness.results[n].inputs(super::key(program, n).arity);
            laziness.pure[n]
                && clauses(n).iter().any(|c| strictness.saves(program, laziness, c, &inputs))
        };
        let saves: Vec<bool> = (0..laziness.pure.len()).map(saves).collect();
        // An entry looks at whole terms, which a recursion cannot afford at each level.
        let way = |(n, gains): (usize, bool)| match gains {
            false => Way::Strict,
            true if saves[n] || graph.is_recursive(n) => Way::Lazy,
            true => Way::Eager,
        };
        strictness.ways = graph.reaching(|n| saves[n]).into_iter().enumerate().map(way).collect();
        strictness
    }

    /// How to run this clause with ground `inputs`, if demand may save work in it or below.
    pub fn way_of_region(
        &self,
        program: &Program,
        laziness: &Laziness,
        clause: &Clause,
        inputs: &[usize],
    ) -> Option<Way> {
        let callees = CallGraph::called_by(program, &clause.body);
        if !delays(program, laziness, clause) && !callees.iter().any(|&n| self.delays[n]) {
            None
        } else if self.saves(program, laziness, clause, inputs) {
            Some(Way::Lazy)
        } else {
            callees.iter().any(|&n| self.ways[n] != Way::Strict).then_some(Way::Eager)
        }
    }

    /// Whether the clause searches for an input, consumes a generator, or computes a value of
    /// which only a part may be needed.
    fn saves(
        &self,
        program: &Program,
        laziness: &Laziness,
        clause: &Clause,
        inputs: &[usize],
    ) -> bool {
        let mut occurrences = vec![0; clause.variables.count()];
        clause.head.vars().chain(clause.body.vars()).for_each(|var| occurrences[var.index()] += 1);
        let mut computed = vec![false; occurrences.len()];
        let mut scope = Scope::new(clause);
        scope.extend(inputs.iter().flat_map(|&n| clause.head.args()[n].vars()));
        clause.body.calls().any(|(call, _)| {
            let mut saves = false;
            if let Call::User(callee, args) = Call::of(program, call) {
                let is_lazy = self.delays[callee] || laziness.delayed[callee].is_some();
                for n in laziness.results[callee].inputs(args.len()) {
                    let only_here = args[n]
                        .as_var()
                        .is_some_and(|v| computed[v.index()] && occurrences[v.index()] == 2);
                    saves |= is_lazy && args[n].vars().any(|var| !scope.has(var));
                    saves |= only_here && self.ignored[callee][n];
                }
                if let Some(var) = laziness.delayed[callee].and_then(|n| args[n].as_var()) {
                    computed[var.index()] = true;
                    saves |= self.generates[callee] || occurrences[var.index()] == 1;
                }
            }
            scope.extend(call.vars());
            saves
        })
    }
}

/// An argument of the head that a total function yields, and that a later goal inspects.
pub(super) fn generated_output(
    program: &Program,
    laziness: &Laziness,
    clause: &Clause,
) -> Option<Var> {
    let mut candidates = clause.head.args().iter().rev().filter_map(Term::as_var);
    candidates.find(|&var| {
        let mentions = |term: &Term| term.vars().filter(|&other| other == var).count();
        let mut calls = clause.body.calls().map(|(call, _)| call).filter(|call| mentions(call) > 0);
        let yields = |call| match Call::of(program, call) {
            Call::User(callee, args) => {
                laziness.delayed[callee].is_some_and(|n| args[n] == Term::Var(var))
            }
            _ => false,
        };
        mentions(&clause.head) == 1 && calls.next().is_some_and(yields) && calls.next().is_some()
    })
}

/// Whether the clause calls a total function for a new variable.
fn delays(program: &Program, laziness: &Laziness, clause: &Clause) -> bool {
    let mut scope = Scope::new(clause);
    let output = generated_output(program, laziness, clause);
    scope.extend(clause.head.vars().filter(|&var| Some(var) != output));
    clause.body.calls().any(|(call, _)| {
        let result = match Call::of(program, call) {
            Call::User(callee, args) => laziness.delayed[callee].and_then(|n| args[n].as_var()),
            _ => None,
        };
        let is_new = result.is_some_and(|var| !scope.has(var));
        scope.extend(call.vars());
        is_new
    })
}

/// The predicates of which every clause leads to another call of such a predicate.
fn endless(program: &Program, graph: &CallGraph) -> Vec<bool> {
    let mut endless = vec![true; program.predicates.len()];
    graph.fixpoint(|n| {
        let goes_on = |clause: &Clause| {
            clause.body.conjuncts().iter().any(|goal| match &goal.kind {
                GoalKind::Call(call) => {
                    matches!(Call::of(program, call), Call::User(callee, _) if endless[callee])
                }
                _ => false,
            })
        };
        let ends = endless[n] && !program.predicates[n].clauses.iter().all(goes_on);
        endless[n] &= !ends;
        ends
    });
    endless
}

/// The arguments in which some clause has an unused variable, other than a list's element.
fn ignored(arity: usize, clauses: &[Clause]) -> Vec<bool> {
    let mut ignored = vec![false; arity];
    for clause in clauses {
        let mut occurrences = vec![0; clause.variables.count()];
        clause.head.vars().chain(clause.body.vars()).for_each(|var| occurrences[var.index()] += 1);
        for (ignored, argument) in ignored.iter_mut().zip(clause.head.args()) {
            let spine: &Term = argument.list_parts().1;
            *ignored |= spine.vars().any(|var| occurrences[var.index()] == 1);
        }
    }
    ignored
}

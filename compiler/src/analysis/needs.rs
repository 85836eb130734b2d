//! Modes: the arguments that a predicate needs ground, inferred from its tests.

use super::types::boxed::FIND_ALL;
use super::{Call, CallGraph, Flow, Requirements, Violation, declared_results};
use crate::ir::horn::{Clause, GoalKind, Predicate, Program};

/// The arguments that must be ground at each predicate's calls.
#[derive(Clone, Debug)]
pub struct Needs {
    /// Those that reach a condition, a negation or `==`. If one is unbound, Prolog's answer
    /// depends on its strategy.
    pub tested: Vec<Vec<usize>>,
    /// Those, and the ones that reach arithmetic. If one is unbound, Prolog may raise an error.
    pub inputs: Vec<Vec<usize>>,
    /// Whether a predicate, or one that it calls, has any such goal.
    pub has_tests: Vec<bool>,
    /// The tests that no ground arguments can satisfy: predicate, clause and fault.
    pub violations: Vec<(usize, usize, Violation)>,
}

impl Needs {
    /// Infers the needs of every predicate.
    pub fn new<'a>(program: &'a Program, graph: &CallGraph, flow: &mut Flow<'a>) -> Needs {
        let has_tests = graph.reaching(|n| needs_ground(&program.predicates[n], true));
        let tests = graph.reaching(|n| has_tests[n] && needs_ground(&program.predicates[n], false));
        let mut tested = vec![Vec::new(); program.predicates.len()];
        let mut violations = Vec::new();
        let mut refused = vec![false; tested.len()];
        graph.fixpoint(|n| {
            if !tests[n] || refused[n] {
                return false;
            }
            let requirements = Requirements { calls: &tested, arithmetic: false };
            match widen(&program.predicates[n], &tested[n], flow, requirements) {
                Ok(needed) => std::mem::replace(&mut tested[n], needed) != tested[n],
                Err((clause, violation)) => {
                    refused[n] = true;
                    violations.push((n, clause, violation));
                    false
                }
            }
        });
        let mut inputs = tested.clone();
        graph.fixpoint(|n| {
            let Some((key, predicate)) = program.predicates.get_index(n).filter(|_| has_tests[n])
            else {
                return false;
            };
            let requirements = Requirements { calls: &inputs, arithmetic: true };
            let needed = widen(predicate, &inputs[n], flow, requirements);
            let needed = needed.unwrap_or_else(|_| (0..key.arity).collect());
            std::mem::replace(&mut inputs[n], needed) != inputs[n]
        });
        Needs { tested, inputs, has_tests, violations }
    }
}

fn needs_ground(predicate: &Predicate, arithmetic: bool) -> bool {
    let mut goals = predicate.clauses.iter().flat_map(|clause| clause.body.subgoals());
    goals.any(|goal| match &goal.kind {
        GoalKind::If(_) | GoalKind::SoftIf(_) | GoalKind::Not(_) => true,
        GoalKind::Call(call) => match Call::builtin(call) {
            Call::Differ(..) | Call::Identical(..) => true,
            Call::Compare(how, ..) => arithmetic || how.standard_order,
            Call::Is(..) => arithmetic,
            _ => matches!(call.functor(), Some(("findall" | FIND_ALL, [_, _, _]))),
        },
        _ => false,
    })
}

/// Adds to `needed` until every clause passes, or returns a clause that never does.
fn widen<'a>(
    predicate: &'a Predicate,
    needed: &[usize],
    flow: &mut Flow<'a>,
    requirements: Requirements,
) -> Result<Vec<usize>, (usize, Violation)> {
    let mut needed = needed.to_vec();
    for (number, clause) in predicate.clauses.iter().enumerate() {
        if clause.body.is_true() || flow.check(clause, &needed, requirements).is_none() {
            continue;
        }
        let mut enough: Vec<usize> = (0..clause.head.args().len()).collect();
        if let Some(violation) = flow.check(clause, &enough, requirements) {
            return Err((number, violation));
        }
        for spare in likely_outputs_first(predicate, clause).filter(|n| !needed.contains(n)) {
            let fewer: Vec<usize> = enough.iter().copied().filter(|&n| n != spare).collect();
            if flow.check(clause, &fewer, requirements).is_none() {
                enough = fewer;
            }
        }
        needed = enough;
    }
    Ok(needed)
}

fn likely_outputs_first(predicate: &Predicate, clause: &Clause) -> impl Iterator<Item = usize> {
    let declared = declared_results(predicate).map_or(Vec::new(), |results| results.positions);
    let mut positions: Vec<usize> = (0..clause.head.args().len()).rev().collect();
    positions.sort_by_key(|n| !declared.contains(n));
    positions.into_iter()
}

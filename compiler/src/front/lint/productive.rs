//! Recursions with no base case, which can never succeed.
//!
//! A loop that has side effects, or that ends in `fail`, is taken to be meant.

use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{Clause, GoalKind, Program};
use smallvec::SmallVec;

type Indices = SmallVec<[usize; 4]>;

const TESTS: [&str; 11] = ["=", "\\=", "==", "\\==", "is", "<", ">", "=<", ">=", "=:=", "=\\="];

/// The predicates that must all succeed for `clause` to; none if it does more than call and test.
fn needs(program: &Program, clause: &Clause) -> Indices {
    let mut needed = Indices::new();
    for goal in clause.body.conjuncts() {
        let GoalKind::Call(call) = &goal.kind else { return Indices::new() };
        match program.callee(call) {
            Some(callee) => needed.push(callee),
            None if call.name().is_some_and(|name| TESTS.contains(&name.as_str())) => {}
            None => return Indices::new(),
        }
    }
    needed
}

pub(super) fn check(program: &Program) -> Vec<Diagnostic> {
    let count = program.predicates.len();
    // For each clause, its predicate and how many of its calls are not yet known to succeed.
    let mut clauses: Vec<(usize, usize)> = Vec::new();
    let mut waiting: Vec<Indices> = vec![Indices::new(); count];
    let mut pending = Vec::new();
    for (index, predicate) in program.predicates.values().enumerate() {
        pending.extend(predicate.dynamic.then_some(index));
        for clause in &predicate.clauses {
            let needed = needs(program, clause);
            pending.extend(needed.is_empty().then_some(index));
            needed.iter().for_each(|callee| waiting[*callee].push(clauses.len()));
            clauses.push((index, needed.len()));
        }
    }
    let mut can_succeed = vec![false; count];
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut can_succeed[index], true) {
            for clause in &waiting[index] {
                let (owner, open) = &mut clauses[*clause];
                *open -= 1;
                pending.extend((*open == 0).then_some(*owner));
            }
        }
    }
    // Of a recursion, name the predicates that are called from themselves or from further down.
    let is_cause = |index: usize| {
        let mut callers = waiting[index].iter().map(|clause| clauses[*clause].0);
        let calls_on =
            |clause| needs(program, clause).iter().any(|to| *to >= index && !can_succeed[*to]);
        callers.any(|caller| caller >= index && !can_succeed[caller])
            && program.predicates[index].clauses.iter().any(calls_on)
    };
    let hopeless = program.predicates.iter().enumerate();
    hopeless
        .filter(|(index, _)| !can_succeed[*index] && is_cause(*index))
        .map(|(_, (key, predicate))| {
            Diagnostic::warning("never-succeeds", format!("{key} can never succeed"))
                .at(predicate.span, "no clause ends the recursion")
                .help("add a base case")
        })
        .collect()
}

//! What follows the derivation: its result is made first order and tidied, and then come the two
//! improvements that hold only for ground inputs.

use super::guard::Guard;
use super::{accumulate, first_order, pairs, share};
use crate::analysis::CallGraph;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{PredicateKey, Program};
use crate::passes::goals::derive::Derivation;
use crate::passes::specialise;
use hornpipe_runtime::syntax::Atom;
use rustc_hash::FxHashSet;

/// The derived program without goals as arguments, dead branches, or new predicates that nothing
/// calls.
pub fn tidied(derivation: &Derivation, original: &Program, delaying: &[PredicateKey]) -> Program {
    let mut program = derivation.program();
    if derivation.steps().is_empty() {
        return program;
    }
    first_order::defunctionalise(&mut program, delaying);
    let is_new = |key: &&PredicateKey| !original.predicates.contains_key(*key);
    let made = program.predicates.keys().filter(is_new);
    let changed: Vec<PredicateKey> =
        derivation.touched().filter(|key| !is_new(key)).chain(made).cloned().collect();
    specialise::simplify(&mut program, &changed);
    let mut is_called =
        CallGraph::new(&program).reachable(0..original.predicates.len()).into_iter();
    program.predicates.retain(|_, _| is_called.next() == Some(true));
    program
}

/// Gives predicates a faster way for ground inputs, and says which.
pub fn add_guards(program: &mut Program) -> Vec<Diagnostic> {
    let (derivation, graph) = (Derivation::ordinary(program), CallGraph::new(program));
    let (reflected, mut taken) = (program.reflected(), program.names());
    let is_eligible = |(index, key): &(usize, &PredicateKey)| {
        let is_alone = graph.components()[graph.component_of(*index)].len() == 1;
        graph.is_recursive(*index)
            && is_alone
            && !reflected.contains(key)
            && derivation.rules(key).is_some_and(pairs::is_small)
    };
    let keys =
        program.predicates.keys().enumerate().filter(is_eligible).map(|(_, key)| key.clone());
    let mut notes = Vec::new();
    for key in keys.collect::<Vec<_>>() {
        let span = program.predicates[&key].span;
        let (guard, message) = match accumulate::attempt(&derivation, &key, span, &mut taken) {
            Some((guard, operation)) => {
                (guard, format!("gave {key} an accumulator, as {operation} is proved associative"))
            }
            None => match sharing(program, &derivation, &key, &mut taken) {
                Some(guard) => (guard, format!("the clauses of {key} now share its first test")),
                None => continue,
            },
        };
        guard.install(program, &key, &mut taken);
        notes.push(Diagnostic::note("fuse", message).at(span, "for ground inputs"));
    }
    notes
}

fn sharing(
    program: &Program,
    derivation: &Derivation,
    key: &PredicateKey,
    taken: &mut FxHashSet<Atom>,
) -> Option<Guard> {
    let predicate = &program.predicates[key];
    let test = share::Test::of(derivation, predicate)?;
    test.share(&predicate.clauses[0], &predicate.clauses[1..], &mut taken.clone())?;
    // Once there is a condition, no binding can move into the head, so the clauses are tidied first.
    let others = specialise::simplified(program, &predicate.clauses[1..]);
    test.share(&predicate.clauses[0], &others, taken)
}

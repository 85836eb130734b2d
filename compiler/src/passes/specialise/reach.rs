//! What a goal can reach.

use crate::ir::horn::{Goal, PredicateKey, Program, Reference};
use hornpipe_runtime::syntax::Term;
use rustc_hash::FxHashSet;

/// The predefined predicates that may run or read any predicate, by a name that is not known ahead.
fn is_open(call: &Term) -> bool {
    match call.functor() {
        Some(("consult" | "load_files" | "ensure_loaded" | "listing" | "apply", _)) => true,
        Some(("clause" | "predicate_property" | "assert" | "asserta" | "assertz", [first, ..])) => {
            first.as_var().is_some()
        }
        Some(("current_predicate", args)) => !args.iter().all(Term::is_ground),
        _ => false,
    }
}

/// The predicates that `goal` and the directives may use; none if that could be any of them.
/// `instead` may name a goal that runs in the place of a call.
pub(super) fn reached(
    program: &Program,
    goal: &Goal,
    instead: impl Fn(&Term) -> Option<Term>,
) -> Option<FxHashSet<PredicateKey>> {
    let starts = program.directives.iter().map(|directive| &directive.query.goal).chain([goal]);
    let mut pending: Vec<Term> =
        starts.flat_map(Goal::calls).map(|(call, _)| call.clone()).collect();
    // `print/1` calls this hook.
    pending.push(Term::compound("portray", [Term::var(0)]));
    let mut found = FxHashSet::default();
    while let Some(call) = pending.pop() {
        let call = instead(&call).unwrap_or(call);
        let is_own =
            PredicateKey::of(&call).is_some_and(|key| program.predicates.contains_key(&key));
        (is_own || !call.subterms().any(is_open)).then_some(())?;
        let mut keys = Vec::new();
        for reference in program.references(&call) {
            match reference {
                Reference::Call(key) | Reference::Update(key) | Reference::Inspect(key) => {
                    keys.push(key)
                }
                Reference::Unknown => return None,
            }
        }
        // The directive `~@` takes a goal.
        if call.name().is_some_and(|name| name == "format") {
            keys.extend(call.subterms().filter_map(PredicateKey::of));
        }
        for key in keys {
            if let Some(predicate) =
                program.predicates.get(&key).filter(|_| found.insert(key.clone()))
            {
                let calls = predicate.clauses.iter().flat_map(|clause| clause.body.calls());
                pending.extend(calls.map(|(call, _)| call.clone()));
            }
        }
    }
    Some(found)
}

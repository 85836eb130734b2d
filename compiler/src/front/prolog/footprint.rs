//! What a goal may read and change, judged by the clauses so far and by names alone.

use super::State;
use crate::ir::horn::PredicateKey;
use crate::ir::horn::meta::{Use, uses};
use hornpipe_runtime::catalog;
use hornpipe_runtime::loading::Key;
use hornpipe_runtime::syntax::Term;
use rustc_hash::FxHashSet;

const GLOBAL_WRITERS: [&str; 5] =
    ["nb_setval", "nb_linkval", "flag", "gensym", "create_prolog_flag"];
const GLOBAL_READERS: [&str; 6] =
    ["nb_getval", "b_getval", "nb_current", "flag", "gensym", "current_prolog_flag"];

/// The predicates that a goal can reach.
#[derive(Default)]
pub(super) struct Footprint {
    pub reads: FxHashSet<PredicateKey>,
    writes: FxHashSet<PredicateKey>,
    /// Whether it calls or changes a predicate that is not known until it runs.
    is_open: bool,
    pub calls_undefined: bool,
    /// Whether it reads a predicate that a directive could change.
    reads_changeable: bool,
}

impl Footprint {
    /// The footprint of a goal that also calls the predicates `roots`.
    pub fn of(state: &State, goal: &Term, roots: &[Key]) -> Footprint {
        let definitions = |key: PredicateKey| {
            state
                .namespace
                .modules
                .keys()
                .filter_map(move |module| state.definitions.get(&(module.clone(), key.clone())))
        };
        let is_defined = |key: &PredicateKey| definitions(key.clone()).next().is_some();
        // A literal module is no reason to give up: all modules' predicates of a name count.
        let uses_of = |call: &Term| {
            let mut found = uses(call, &is_defined);
            found.dedup_by(|next, before| {
                before.1 == Use::Module && next.1 == Use::UnknownGoal && !has_computed_module(call)
            });
            found.into_iter().map(|(_, own)| own)
        };
        let mut footprint = Footprint::default();
        let mut pending: Vec<Use> = uses_of(goal).collect();
        pending.extend(
            roots.iter().map(|(name, arity)| Use::Inspect(PredicateKey::new(name.clone(), *arity))),
        );
        let mut entered = FxHashSet::default();
        while let Some(next) = pending.pop() {
            let is_call = matches!(next, Use::Call(_));
            let key = match next {
                Use::Call(key) | Use::Inspect(key) => key,
                Use::Add(key) | Use::Remove(key) => {
                    footprint.writes.insert(key.clone());
                    key
                }
                own => {
                    footprint.is_open |= own != Use::Module;
                    continue;
                }
            };
            let is_missing = !is_defined(&key) && catalog::provider(&key.name, key.arity).is_none();
            let is_root =
                roots.iter().any(|(name, arity)| *name == key.name && *arity == key.arity);
            footprint.calls_undefined |= is_call && is_missing;
            footprint.reads_changeable |=
                is_missing && !is_root || definitions(key.clone()).any(|own| own.predicate.dynamic);
            if entered.insert(key.clone()) {
                let clauses = definitions(key.clone()).flat_map(|own| &own.predicate.clauses);
                pending.extend(
                    clauses
                        .flat_map(|clause| clause.body.calls())
                        .flat_map(|(call, _)| uses_of(call)),
                );
            }
        }
        footprint.reads = entered;
        footprint
    }

    fn calls_any(&self, names: &[&str]) -> bool {
        self.reads.iter().any(|key| names.contains(&key.name.as_str()))
    }

    /// Whether running this goal may change what `later` does.
    pub fn may_affect(&self, later: &Footprint) -> bool {
        let (writes_globals, reads_globals) =
            (self.calls_any(&GLOBAL_WRITERS), later.calls_any(&GLOBAL_READERS));
        let reads_state = later.is_open || later.reads_changeable || reads_globals;
        self.is_open && reads_state
            || writes_globals && (reads_globals || later.is_open)
            || self.writes.iter().any(|key| later.is_open || later.reads.contains(key))
    }
}

fn has_computed_module(call: &Term) -> bool {
    call.subterms().any(|part| matches!(part.functor(), Some((":", [Term::Var(_), _]))))
}

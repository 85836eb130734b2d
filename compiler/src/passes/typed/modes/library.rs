//! The built-ins that the runtime has in Rust, as Prolog over a few primitives.

use crate::front::prolog::load_text;
use crate::ir::horn::{Clause, Goal, PredicateKey, Program};
use crate::ir::logic::Matcher;
use hornpipe_runtime::syntax::{Atom, Term, Var};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

const TEXT: &str =
    concat!(include_str!("control.pl"), include_str!("lists.pl"), include_str!("text.pl"));

static LIBRARY: LazyLock<Program> = LazyLock::new(|| load_text(TEXT).program);

/// The facts `'$means'(Call, Goal)`, by the predicate of the call.
static MEANINGS: LazyLock<FxHashMap<PredicateKey, Vec<&'static Clause>>> = LazyLock::new(|| {
    let mut meanings: FxHashMap<PredicateKey, Vec<&Clause>> = FxHashMap::default();
    for clause in &LIBRARY.predicates[&PredicateKey::new("$means", 2)].clauses {
        let key = PredicateKey::of(&clause.head.args()[0]).expect("a meaning is for a call");
        meanings.entry(key).or_default().push(clause);
    }
    meanings
});

/// The predicates that come before the runtime's.
pub fn overrides() -> &'static Program {
    &LIBRARY
}

/// The goal that a call stands for: that of the first meaning whose call is as general.
pub fn expansion(call: &Term, fresh: &mut dyn FnMut(Option<Atom>) -> Var) -> Option<Goal> {
    MEANINGS.get(&PredicateKey::of(call)?)?.iter().find_map(|clause| {
        let (mut matcher, mut own) = (Matcher::new(), FxHashMap::default());
        matcher.matches(&clause.head.args()[0], call).then_some(())?;
        // The structure comes first, so that no part of the call becomes a control construct.
        let mut goal = Goal::from_term(&clause.head.args()[1], clause.span).ok()?;
        let mut value = |var: Var| match matcher.get(var) {
            Some(value) => value.clone(),
            None => Term::Var(
                *own.entry(var).or_insert_with(|| fresh(clause.variables.name(var).cloned())),
            ),
        };
        goal.update_calls(&mut |part| *part = part.map_vars(&mut value));
        Some(goal)
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_library_loads_without_errors() {
        let loaded = crate::front::prolog::load_text(super::TEXT);
        assert!(!loaded.has_errors(), "{:?}", loaded.diagnostics);
    }
}

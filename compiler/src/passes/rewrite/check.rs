//! The faults of a `.rw` file that its syntax does not show.

use super::criterion::false_equivalences;
use super::pure;
use crate::front::lint::undefined_predicate;
use crate::front::prolog::Sentence;
use crate::front::rewrite::read_rules;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::PredicateKey;
use crate::ir::rewrite::{Literal, Question, Rules};
use hornpipe_runtime::catalog;
use rustc_hash::FxHashSet;

/// The program that `sentences` spell, and its faults. A `goal` replaces its query rule.
pub fn read(sentences: &[Sentence], goal: Option<Question>) -> (Rules, Vec<Diagnostic>) {
    let (mut rules, mut diagnostics) = read_rules(sentences);
    rules.question = goal.or(rules.question);
    if !diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.extend(check_calls(&rules));
        diagnostics.extend(false_equivalences(&rules));
    }
    (rules, diagnostics)
}

/// An error for each impure call, and a warning for each predicate that nothing defines.
fn check_calls(rules: &Rules) -> Vec<Diagnostic> {
    let mut reported = FxHashSet::default();
    let check = |Literal { term, span }: &Literal| {
        let key = PredicateKey::of(term).filter(|key| !rules.definitions.contains_key(key))?;
        if catalog::provider(&key.name, key.arity).is_some() || !reported.insert(key.clone()) {
            return pure::refuse_call(term, &key, *span);
        }
        Some(undefined_predicate(&key, *span, rules.definitions.keys(), reported.len()))
    };
    rules.literals().filter_map(check).collect()
}

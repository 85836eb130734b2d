//! Calls of predicates that nothing defines.

use crate::front::unsupported;
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::horn::meta::{Use, uses};
use crate::ir::horn::{PredicateKey, Program, Reference, meta_arguments};
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Atom, Term};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

/// Only this many warnings get a suggestion, since each compares the name with all others.
pub(crate) const MAX_SUGGESTIONS: usize = 20;

/// A warning for each undefined predicate, but for those whose clauses, with the `unread` names,
/// had errors.
pub(crate) fn undefined_calls(program: &Program, unread: &FxHashSet<Atom>) -> Vec<Diagnostic> {
    let mut first_calls: IndexMap<PredicateKey, Span> = IndexMap::new();
    let mut updated = FxHashSet::default();
    for (call, span) in program.calls().filter(|(call, _)| program.callee(call).is_none()) {
        for reference in program.references(call) {
            match reference {
                Reference::Call(key) if !is_defined(program, &key) => {
                    first_calls.entry(key).or_insert(span);
                }
                Reference::Update(key) => _ = updated.insert(key),
                _ => {}
            }
        }
    }
    first_calls.retain(|key, _| !updated.contains(key) && !unread.contains(&key.name));
    if !first_calls.is_empty() && asserts_computed_clauses(program) {
        let data = terms_as_data(program);
        first_calls.retain(|key, _| !data.contains(key));
    }
    let predefined: Vec<PredicateKey> = match first_calls.is_empty() {
        true => Vec::new(),
        false => {
            catalog::predicates().map(|(name, arity)| PredicateKey::new(name, arity)).collect()
        }
    };
    let report = |(index, (key, span)): (usize, (&PredicateKey, &Span))| {
        if let Some(feature) = unsupported::feature_of_call(key) {
            return unsupported::warn(key, feature, *span);
        }
        let known = program.predicates.keys().chain(&predefined);
        undefined_predicate(key, *span, known, index + 1)
    };
    first_calls.iter().enumerate().map(report).collect()
}

/// The warning for a call of `key`, which is the `count`th predicate that is not among `known`.
pub(crate) fn undefined_predicate<'a>(
    key: &PredicateKey,
    span: Span,
    known: impl Iterator<Item = &'a PredicateKey>,
    count: usize,
) -> Diagnostic {
    let help = (count <= MAX_SUGGESTIONS).then(|| suggest(key, known)).flatten();
    let message = format!("{} is not defined", brief(key));
    Diagnostic { help, ..Diagnostic::warning("undefined-predicate", message).at(span, "") }
}

fn asserts_computed_clauses(program: &Program) -> bool {
    let is_own = |key: &PredicateKey| program.predicates.contains_key(key);
    program
        .calls()
        .flat_map(|(call, _)| uses(call, &is_own))
        .any(|(_, own)| own == Use::UnknownUpdate)
}

/// The terms that the program passes to its own predicates or unifies, and so may assert.
fn terms_as_data(program: &Program) -> FxHashSet<PredicateKey> {
    let takes_data = |call: &&Term| {
        meta_arguments(call).is_none() && call.name().is_some_and(|name| name != ":")
    };
    let heads = program.predicates.values().flat_map(|own| &own.clauses).map(|clause| &clause.head);
    let terms = program.calls().map(|(call, _)| call).filter(takes_data).chain(heads);
    terms
        .flat_map(Term::args)
        .flat_map(Term::subterms)
        .filter(|term| !term.args().is_empty())
        .filter_map(PredicateKey::of)
        .collect()
}

fn is_defined(program: &Program, key: &PredicateKey) -> bool {
    program.predicates.contains_key(key)
        || matches!((key.name.as_str(), key.arity), (":" | "|", 2) | ("call", 1..))
        || catalog::provider(&key.name, key.arity).is_some()
}

/// "did you mean ...?" with the nearest of `known`: the same name first, then a similar one.
pub(crate) fn suggest<'a>(
    key: &PredicateKey,
    known: impl Iterator<Item = &'a PredicateKey>,
) -> Option<String> {
    let length = key.name.len();
    let allowed = if length <= 100 { (length / 3).min(3) } else { 0 };
    let scored =
        known.filter(|other| other.name.len().abs_diff(length) <= allowed).filter_map(|other| {
            let edits = match allowed {
                0 => usize::from(!other.name.eq_ignore_ascii_case(&key.name)),
                _ => strsim::osa_distance(&key.name, &other.name),
            };
            let is_near = edits == 0 || (edits <= allowed && other.arity == key.arity);
            is_near.then_some(((edits, other.arity.abs_diff(key.arity)), other))
        });
    let (_, nearest) = scored.min_by_key(|(score, _)| *score)?;
    Some(format!("did you mean {nearest}?"))
}

//! The extensions of other Prolog systems that get a diagnostic by name.

use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::PredicateKey;

const ATTRIBUTES: &str = "attributed variables";
const CONSTRAINTS: &str = "constraint libraries";
const EXPANSION: &str = "term_expansion and goal_expansion";

/// The error for `what`, which belongs to `feature`.
pub(crate) fn refuse(what: impl std::fmt::Display, feature: &str, span: Span) -> Diagnostic {
    let message = format!("{what} needs {feature}, which Hornpipe does not support");
    Diagnostic::error("unsupported", message).at(span, "")
}

/// The extension that a call of this predicate needs, if the program does not define it.
pub(crate) fn feature_of_call(key: &PredicateKey) -> Option<&'static str> {
    Some(match (key.name.as_str(), key.arity) {
        ("table" | "untable" | "tnot", 1) | ("abolish_all_tables", 0) => "tabling",
        ("put_attr" | "get_attr", 3) | ("del_attr" | "put_attrs" | "get_attrs", 2) => ATTRIBUTES,
        ("freeze" | "frozen" | "when" | "dif" | "term_attvars", 2) | ("attvar", 1) => ATTRIBUTES,
        ("#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" | "ins" | "labeling", 2) => CONSTRAINTS,
        ("fd_domain", 3) | ("fd_labeling" | "chr_constraint", 1) => CONSTRAINTS,
        ("get_dict" | "put_dict" | "dict_pairs" | "dict_create", 3 | 4) => "dicts",
        ("thread_create", 2 | 3) | ("thread_join" | "thread_get_message", 1 | 2) => "threads",
        ("thread_send_message" | "with_mutex", 2) | ("concurrent_maplist", 2..=4) => "threads",
        ("thread_self" | "thread_local" | "mutex_create" | "message_queue_create", 1) => "threads",
        ("use_foreign_library" | "load_foreign_library", 1 | 2) => "foreign libraries",
        _ => return None,
    })
}

/// The extension that a clause for this predicate hooks into.
pub(crate) fn feature_of_hook(key: &PredicateKey) -> Option<&'static str> {
    match (key.name.as_str(), key.arity) {
        ("term_expansion" | "goal_expansion", 2 | 4) => Some(EXPANSION),
        ("attr_unify_hook", 2) => Some(ATTRIBUTES),
        _ => None,
    }
}

/// The extension that `library(name)` brings.
pub(crate) fn feature_of_library(name: &str) -> Option<&'static str> {
    Some(match name {
        "clpfd" | "clpz" | "clpr" | "clpq" | "clpb" | "chr" | "simplex" => CONSTRAINTS,
        _ if name.starts_with("clp/") => CONSTRAINTS,
        "tabling" | "tables" | "wfs" => "tabling",
        "atts" | "when" | "dif" | "freeze" => ATTRIBUTES,
        "dicts" => "dicts",
        "thread" | "thread_pool" | "threadutil" => "threads",
        _ => return None,
    })
}

/// Whether `library(name)` needs no loading, because its common predicates are predefined.
pub(crate) fn is_provided_library(name: &str) -> bool {
    const PROVIDED: &str = "aggregate apply apply_macros assoc between dcgs error format iso_ext \
        lists main option ordsets pairs plunit random readutil solution_sequences statistics \
        strings yall";
    PROVIDED.split_whitespace().any(|library| library == name)
}

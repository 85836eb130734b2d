//! The extensions of other Prolog systems that get a diagnostic by name.

use crate::ir::diagnostic::{Diagnostic, Severity, Span};
use crate::ir::horn::PredicateKey;

const CONSTRAINTS: &str = "constraint libraries other than library(clpfd)";
const WELL_FOUNDED: &str = "well-founded negation";
const THREADS: &str = "threads";
const FOREIGN: &str = "foreign libraries";
const HTTP: &str = "the HTTP and network libraries";

/// The error for `what`, which belongs to `feature`.
pub(crate) fn refuse(what: impl std::fmt::Display, feature: &str, span: Span) -> Diagnostic {
    let message = format!("{what} needs {feature}, which Hornpipe does not support");
    Diagnostic::error("unsupported", message).at(span, "")
}

/// The warning for `what`, which belongs to `feature` and is an error only when it runs.
pub(crate) fn warn(what: impl std::fmt::Display, feature: &str, span: Span) -> Diagnostic {
    Diagnostic { severity: Severity::Warning, ..refuse(what, feature, span) }
}

/// The extension that a call of this predicate needs, if the program does not define it.
pub(crate) fn feature_of_call(key: &PredicateKey) -> Option<&'static str> {
    Some(match (key.name.as_str(), key.arity) {
        ("undefined", 0) | ("call_delays" | "call_residual_program", 2) => WELL_FOUNDED,
        ("untable" | "abolish_table_subgoals", 1) => "changes to single tables",
        ("fd_domain", 3) | ("fd_labeling" | "chr_constraint", 1) => CONSTRAINTS,
        ("get_dict" | "put_dict" | "dict_pairs" | "dict_create", 3 | 4) => "dicts",
        ("concurrent_maplist", 2..=4) => THREADS,
        (name, _)
            if ["thread_", "mutex_", "message_queue_"]
                .iter()
                .any(|start| name.starts_with(start)) =>
        {
            THREADS
        }
        ("use_foreign_library" | "load_foreign_library", 1 | 2) => FOREIGN,
        (name, _) if name.starts_with("http_") || name.starts_with("tcp_") => HTTP,
        _ => return None,
    })
}

/// Whether a clause for this predicate would hook into a Prolog system.
pub(crate) fn is_hook(key: &PredicateKey) -> bool {
    matches!(
        (key.name.as_str(), key.arity),
        ("term_expansion" | "goal_expansion", 2 | 4) | ("attr_unify_hook", 2)
    )
}

/// What to say of `library(name)`, which is not provided. It is an error if the file's syntax
/// depends on the library.
pub(crate) fn missing_library(name: &str, span: Span) -> Diagnostic {
    let library = format!("library({name})");
    let feature = match name {
        "clpr" | "clpq" | "clpb" | "chr" | "simplex" => {
            return refuse(library, CONSTRAINTS, span);
        }
        _ if name.starts_with("clp/") => return refuse(library, CONSTRAINTS, span),
        "wfs" => return refuse(library, WELL_FOUNDED, span),
        "increval" => return refuse(library, "incremental tables", span),
        "atts" => return refuse(library, "SICStus Prolog's interface to attributes", span),
        "lazy_lists" => Some("lazy lists"),
        "dicts" => Some("dicts"),
        "thread" | "thread_pool" | "threadutil" => Some(THREADS),
        _ => None,
    };
    if let Some(feature) = feature {
        return warn(library, feature, span);
    }
    let help = match name {
        _ if name.starts_with("http/") || name == "socket" => {
            format!("Hornpipe does not support {HTTP}")
        }
        "shlib" | "process" => format!("Hornpipe does not support {FOREIGN}"),
        _ => "if it is a pack's, name the pack's folder with `-L`".to_owned(),
    };
    let message = format!("{library} is not provided, so nothing is loaded from it");
    Diagnostic::warning("unknown-library", message).at(span, "").help(help)
}

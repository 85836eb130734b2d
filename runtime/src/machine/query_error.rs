//! Why a query gave no answer, for Rust callers.

use crate::syntax::Term;
use std::fmt;

/// Why a query or call stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Nothing caught this exception. Running out of memory is one:
    /// `error(resource_error(memory), _)`.
    Uncaught(Term),
    /// A predicate that is declared `det` had no answer.
    Failed {
        /// Its name and arity.
        predicate: &'static str,
    },
    /// An answer holds a value that the declared type cannot hold.
    Type {
        /// The declared type.
        expected: &'static str,
        /// The value.
        found: Term,
    },
    /// The text of a query does not read.
    Syntax(String),
    /// The query used up its steps.
    StepLimit,
    /// The query was interrupted.
    Interrupted,
    /// The program called `halt/1` with this status.
    Halted(i32),
    /// The system refused memory or output.
    System(String),
    /// A value and a term do not convert, for a reason that `serde` gives.
    Conversion(String),
}

impl Error {
    /// The error for an answer that would not fit the memory limit.
    pub(crate) fn out_of_memory() -> Error {
        let formal = Term::compound("resource_error", [Term::atom("memory")]);
        Error::Uncaught(Term::compound("error", [formal, Term::var(0)]))
    }
}

/// The most characters of a term that a message shows.
const SHOWN: usize = 400;

fn shown(term: &Term) -> String {
    let text = term.to_string();
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{} ...", &text[..end]),
        None => text,
    }
}

/// An ISO error term in words.
fn describe(formal: &Term) -> Option<String> {
    let words = |term: &Term| shown(term).replace('_', " ");
    Some(match formal.functor()? {
        ("instantiation_error", []) => "arguments are not sufficiently instantiated".to_owned(),
        ("type_error" | "domain_error", [expected, found]) => {
            format!("expected {}, found {}", words(expected), shown(found))
        }
        ("existence_error", [kind, culprit]) => {
            format!("unknown {} {}", words(kind), shown(culprit))
        }
        ("permission_error", [action, kind, culprit]) => {
            format!("no permission to {} {} {}", words(action), words(kind), shown(culprit))
        }
        ("evaluation_error", [kind]) => format!("arithmetic: {}", words(kind)),
        ("resource_error", [_]) => "the memory limit is used up".to_owned(),
        _ => return None,
    })
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Uncaught(ball) => {
                write!(out, "uncaught exception: {}", shown(ball))?;
                match ball.functor() {
                    Some(("error", [formal, _])) => {
                        describe(formal).map_or(Ok(()), |text| write!(out, ": {text}"))
                    }
                    _ => Ok(()),
                }
            }
            Error::Failed { predicate } => write!(out, "{predicate} is declared det but failed"),
            Error::Type { expected, found } => {
                write!(out, "expected {expected}, found {}", shown(found))
            }
            Error::Syntax(message) => write!(out, "syntax error: {message}"),
            Error::StepLimit => out.write_str("the step limit is used up"),
            Error::Interrupted => out.write_str("interrupted"),
            Error::Halted(status) => write!(out, "the program halted with status {status}"),
            Error::System(message) | Error::Conversion(message) => out.write_str(message),
        }
    }
}

impl std::error::Error for Error {}

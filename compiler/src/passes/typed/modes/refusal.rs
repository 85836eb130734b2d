//! Why a predicate has no function in some mode.

use crate::ir::diagnostic::{Diagnostic, Span};

#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    pub message: String,
    pub reason: String,
    pub help: &'static str,
    /// A library predicate has no place in the user's files, until a call gives it one.
    pub span: Option<Span>,
    /// Whether the answers leave different variables unbound. A caller may be able to do without
    /// those variables, or to go on in its own way for each clause.
    pub is_uneven: bool,
}

pub type Lowered<T> = Result<T, Refusal>;

impl Refusal {
    pub fn new(
        message: impl Into<String>,
        reason: impl Into<String>,
        help: &'static str,
    ) -> Refusal {
        Refusal {
            message: message.into(),
            reason: reason.into(),
            help,
            span: None,
            is_uneven: false,
        }
    }

    pub fn unbound(variable: &str, place: &str) -> Refusal {
        let message = format!("{variable} is unbound in {place}");
        Refusal::new(message, "this needs a ground term", "bind it in an earlier goal")
    }

    pub fn uneven(variable: &str) -> Refusal {
        let message = format!("{variable} may be unbound after this");
        let help = "bind it in every clause and branch, or pass it in";
        let reason = "that needs a logic variable at run time";
        Refusal { is_uneven: true, ..Refusal::new(message, reason, help) }
    }

    #[must_use]
    pub fn at(self, span: Option<Span>) -> Refusal {
        Refusal { span: self.span.or(span), ..self }
    }

    pub fn diagnostic(self, fallback: Span) -> Diagnostic {
        let error = Diagnostic::error("untranslatable", self.message);
        error.at(self.span.unwrap_or(fallback), self.reason).help(self.help)
    }
}

/// Why a predefined predicate has no translation, and what to write in its place.
pub fn unsupported(name: &str, shown: &str) -> Refusal {
    let starts = |prefixes: &str| prefixes.split(' ').any(|prefix| name.starts_with(prefix));
    let (reason, help) = match () {
        () if starts("assert retract abolish record erase clause") => (
            "a function cannot read or change the database",
            "pass the facts as an argument, in a list or an assoc",
        ),
        () if starts("nb_ b_ flag setarg") => {
            ("a function has no state", "pass the value along as an argument")
        }
        () if starts("read open close see tell told seen set_ current_") => (
            "only lines and characters of the standard streams are read and written",
            "use read_line_to_string/2, write/1 and format/2",
        ),
        () => {
            ("it has no definition on ground terms here", "define it yourself, or use `--to rust`")
        }
    };
    Refusal::new(format!("{shown} cannot be translated"), reason, help)
}

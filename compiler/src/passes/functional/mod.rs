//! From Horn clauses to functional logic programs (Hanus, sections 3 to 7).
//!
//! ```text
//! rev([X|Xs], Zs) :- rev(Xs, Ys), app(Ys, [X], Zs).
//!
//! conservative   rev (x:xs) zs | rev xs ys && app ys [x] zs = True
//! functional     rev (x:xs) | ys =:= rev xs && zs =:= app ys [x] = zs
//! demand         rev (x:xs) = app (rev xs) [x]
//! ```
//!
//! `prepare` reduces Prolog to pure clauses with if-then-else, [`Plan`] analyses those, `lower`
//! builds the functional IR, and `inline` tidies each rule.

mod draft;
mod idiomatic;
mod inline;
mod lower;
mod plan;
mod prepare;

pub use draft::{Draft, translate};
pub use idiomatic::prefer_idioms;
pub use lower::arithmetic;
pub use plan::Plan;
pub use prepare::{Prepared, Role, prepare};

use crate::analysis::facts::{ResultSource, Settings};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::functional::Function;
use crate::ir::horn::PredicateKey;

/// A transformed program.
pub struct Module {
    /// The analysed program that it was made from.
    pub plan: Plan,
    /// The functions, in the order of their predicates.
    pub functions: Vec<Function>,
    /// The predicates that were left out.
    pub skipped: Vec<PredicateKey>,
}

/// One of the paper's three transformations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Transform {
    /// Every predicate stays a relation
    Conservative,
    /// Predicates become functions, and every call is evaluated
    Functional,
    /// Predicates become functions, and a call is evaluated when its value is needed
    #[default]
    Demand,
}

/// How to transform a program. The default is the demand transformation, with all analyses.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The transformation.
    pub transform: Transform,
    /// Whether to treat all functions as total, as the paper does.
    pub assume_total: bool,
    /// Whether to take result positions from `function` directives alone.
    pub no_infer: bool,
    /// Whether to keep every binding.
    pub no_inline: bool,
    /// Whether to represent lists by constructors of the program's own.
    pub no_lists: bool,
    /// Whether to leave out what cannot be translated, and its callers.
    pub skip_untranslatable: bool,
    /// The names of functions to treat as partial, whatever the analysis says.
    pub failing: Vec<String>,
}

impl Options {
    /// What these options ask of the analyses.
    pub(crate) fn settings(&self) -> Settings {
        let results = match self.transform {
            Transform::Conservative => ResultSource::Nowhere,
            _ if self.no_infer => ResultSource::Directives,
            _ => ResultSource::Inference,
        };
        Settings { results, boxes_lists: self.no_lists }
    }
}

/// The error for a construct that Curry cannot express.
fn refusal(message: impl Into<String>, span: Span, reason: impl Into<String>) -> Diagnostic {
    Diagnostic::error("untranslatable", message)
        .at(span, reason)
        .help("use `--to rust`, or leave this predicate out with `--skip-untranslatable`")
}

//! The state of one compilation: the texts read, and what there is to say about them.

use super::codes;
use super::options::Warnings;
use crate::front::files::Files;
use crate::front::prolog::Loaded;
use crate::ir::diagnostic::{Diagnostic, Severity};
use crate::ir::horn::Query;
use crate::ir::source::Sources;

/// Why a compilation went no further. Its diagnostics say the rest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// There is an error, or a denied warning.
    Error,
    /// A budget is used up.
    Budget,
    /// This is the program after the pass that was asked for.
    Dumped(String),
}

/// The outcome of a stage.
pub type Step<T = ()> = Result<T, Stop>;

/// A Horn program on its way to a target.
pub struct Job {
    pub loaded: Loaded,
    /// The goal of `-g`.
    pub query: Option<Query>,
}

/// One compilation. Its stages are methods, in `load`, `passes` and `targets`.
pub struct Pipeline<'a> {
    pub files: &'a dyn Files,
    /// The texts read so far.
    pub sources: Sources,
    pub warnings: Warnings,
    /// The folders of `-L`, which serve every command.
    pub library_path: Vec<std::path::PathBuf>,
    /// What the user has yet to be told.
    pub diagnostics: Vec<Diagnostic>,
    /// The `derive` script that fusion found.
    pub fuse_script: Option<String>,
}

impl<'a> Pipeline<'a> {
    pub fn new(files: &'a dyn Files, warnings: Warnings) -> Pipeline<'a> {
        let unknown = warnings.allow.iter().filter(|code| *code != "warnings");
        let notes = unknown.filter_map(|code| codes::explanation(code).err());
        let notes = notes.map(|error| Diagnostic { severity: Severity::Note, ..error });
        let diagnostics = warnings.judge(notes).collect();
        Pipeline {
            files,
            sources: Sources::new(),
            warnings,
            library_path: Vec::new(),
            diagnostics,
            fuse_script: None,
        }
    }

    /// Keeps the diagnostics that count, and stops if one is an error or a denied warning.
    pub fn report(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Step {
        let known = self.diagnostics.len();
        self.diagnostics.extend(self.warnings.judge(diagnostics));
        match self.diagnostics[known..].iter().any(Diagnostic::is_error) {
            true => Err(Stop::Error),
            false => Ok(()),
        }
    }

    /// The value, unless it is an error to report.
    pub fn check<T>(&mut self, outcome: Result<T, Diagnostic>) -> Step<T> {
        outcome.map_err(|error| self.fail([error]))
    }

    pub fn fail(&mut self, errors: impl IntoIterator<Item = Diagnostic>) -> Stop {
        self.diagnostics.extend(self.warnings.judge(errors));
        Stop::Error
    }
}

impl Warnings {
    /// The diagnostics that are not allowed, with denied warnings as errors.
    pub(crate) fn judge(
        &self,
        diagnostics: impl IntoIterator<Item = Diagnostic>,
    ) -> impl Iterator<Item = Diagnostic> {
        diagnostics.into_iter().filter_map(|mut diagnostic| {
            let names_it = |code: &String| code == diagnostic.code || code == "warnings";
            if !diagnostic.is_error() && self.allow.iter().any(names_it) {
                return None;
            }
            if self.deny && diagnostic.severity == Severity::Warning {
                diagnostic.severity = Severity::Error;
            }
            Some(diagnostic)
        })
    }
}

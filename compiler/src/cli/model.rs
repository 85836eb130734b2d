//! `hornpipe model`.

use super::language::Language;
use super::{Exit, Outcome, Session};
use crate::engines::guarded::Semantics;
use crate::ir::diagnostic::Diagnostic;
use std::path::PathBuf;

/// Print the least model of a pure Prolog, rewrite or guarded program
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hornpipe model family.pl --rounds 5")]
pub struct Arguments {
    /// The program's files; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Stop after N rounds. Without it, a model that may be infinite stops with exit status 3
    #[arg(long, value_name = "N")]
    pub rounds: Option<usize>,
    /// Stop with exit status 3 after N steps
    #[arg(long, value_name = "N")]
    pub step_limit: Option<u64>,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// How to build the model
    #[arg(long, value_enum, default_value_t, help_heading = "Guarded programs")]
    pub semantics: Semantics,
    /// Stop with exit status 3 if a round has more than N clauses [default: 10000]
    #[arg(long, value_name = "N", help_heading = "Guarded programs")]
    pub max_clauses: Option<usize>,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    match session.language(&arguments.files)? {
        Language::Guarded => super::guarded::model(arguments, session),
        _ => super::rewrite::model(arguments, session),
    }
}

/// The comment that ends a model.
pub fn verdict(is_reached: bool, rounds: usize) -> String {
    let (not, plural) = (if is_reached { "" } else { " not" }, if rounds == 1 { "" } else { "s" });
    format!("% The fixpoint is{not} reached after {rounds} round{plural}.\n")
}

impl Arguments {
    /// To stop short of the fixpoint is a success only if the user chose the number of rounds.
    pub fn conclude(&self, is_reached: bool, session: &Session) -> Outcome {
        if is_reached || self.rounds.is_some() {
            return Ok(());
        }
        let note = Diagnostic::note("limit", "the model may be infinite, so it was cut short");
        session.report(&[note.help("choose a bound with `--rounds N`")])?;
        Err(Exit::NO_VERDICT)
    }
}

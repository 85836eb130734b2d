//! `hornpipe check`.

use super::language::Language;
use super::{Outcome, Session};
use std::path::PathBuf;

/// Report errors and warnings, and write nothing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hornpipe check --message-format short lists.pl")]
pub struct Arguments {
    /// The program's files; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    match session.language(&arguments.files)? {
        Language::Rewrite => super::rewrite::check(&arguments.files, session),
        Language::Equations | Language::Cluster => {
            super::equational::load(&arguments.files, session).map(drop)
        }
        Language::Guarded => super::guarded::check(&arguments.files, session),
        Language::Prolog => session.load(&arguments.files).map(drop),
    }
}

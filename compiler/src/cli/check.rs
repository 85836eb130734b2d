//! `hornpipe check`.

use super::exit::Outcome;
use super::session::Session;
use crate::driver::{Extent, Language, Options};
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
    let (files, options) = (&arguments.files, Options::default());
    session.drive(|pipeline| match pipeline.language(files)? {
        Language::Prolog => pipeline.load_horn(files, &options).map(drop),
        Language::Equations | Language::Cluster => pipeline.load_equational(files).map(drop),
        Language::Rewrite => pipeline.load_rewrite(files, &options, Extent::Whole).map(drop),
        Language::Kl1 => pipeline.kl1_trees(files, None).map(drop),
        Language::Guarded => pipeline.load_guarded(files).map(drop),
    })
}

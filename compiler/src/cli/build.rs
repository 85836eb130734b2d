//! `hornpipe build`.

use super::exit::Outcome;
use super::flags::{self, Transformation};
use super::session::{Session, remark};
use crate::driver::{Language, Target, executable};
use std::io::IsTerminal;
use std::path::PathBuf;

/// Compile a program to a native executable
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  hornpipe build lists.pl -o lists\n  ./lists -g 'app(X, Y, [1,2])'"
)]
pub struct Arguments {
    /// The program's files; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The executable to write
    #[arg(short, long, value_name = "EXE")]
    output: PathBuf,
    /// Also write a rule for Make or Ninja that lists every file read
    #[arg(long, value_name = "PATH")]
    depfile: Option<PathBuf>,
    #[command(flatten)]
    transformation: Transformation,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let options = arguments.transformation.options(Target::Rust, None);
    if let Language::Guarded | Language::Kl1 = session.language(&arguments.files)? {
        session.accept_only(&["output", "depfile"], "a guarded program")?;
    }
    flags::note_idle(&options, session)?;
    let source = arguments
        .transformation
        .drive(session, |pipeline| pipeline.compile(&arguments.files, &options))?;
    session.check_output(&arguments.output)?;
    let progress = |stage: &str| {
        if std::io::stderr().is_terminal() {
            remark(&format!("{stage}..."));
        }
    };
    executable::build(&source, &arguments.output, &progress)
        .map_err(|error| session.fail(error))?;
    arguments
        .depfile
        .as_ref()
        .map_or(Ok(()), |depfile| session.write_depfile(depfile, &arguments.output))
}

//! `hornpipe build`, and `compile --to rust`.

use super::compile::Job;
use super::passes::{Order, Passes};
use super::session::remark;
use super::{Outcome, Session};
use crate::back::rust;
use crate::driver::executable;
use crate::passes::demand::Host;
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
    pub files: Vec<PathBuf>,
    /// The executable to write
    #[arg(short, long, value_name = "EXE")]
    pub output: PathBuf,
    /// Also write a rule for Make or Ninja that lists every file read
    #[arg(long, value_name = "PATH")]
    depfile: Option<PathBuf>,
    #[command(flatten)]
    passes: Passes,
    #[command(flatten)]
    transformation: super::curry::Transformation,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    arguments.transformation.allow_infinite_data(session);
    let mut loaded = session.job(&arguments.files, None, false)?.loaded;
    session.check_output(&arguments.output)?;
    arguments.passes.apply(&mut loaded.program, None, Order::First, session)?;
    let job = arguments.transformation.apply(Host::Native, Job { loaded, query: None }, session)?;
    let source = to_rust(job, session)?;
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

/// The program as Rust, with a `main` that answers the job's goal.
pub fn to_rust(Job { loaded, query }: Job, session: &Session) -> Outcome<String> {
    let options = rust::Options { main: true, goal: query, added_modes: loaded.added_modes };
    let output = rust::emit(&loaded.program, &options);
    session.report(&output.diagnostics)?;
    Ok(output.text)
}

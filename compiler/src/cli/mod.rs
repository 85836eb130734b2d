//! The command line. Each command has a file, with its `Arguments` and its `run`.

mod answers;
mod build;
mod check;
mod compile;
mod derive;
mod exit;
mod explain;
mod flags;
mod manual;
mod model;
mod repl;
mod run;
mod session;
mod test;

pub use exit::Exit;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use exit::Outcome;
use session::{Reporting, Session};
use std::process::ExitCode;

/// Compile logic programs to Curry, Prolog or Rust, or run them
#[derive(Parser)]
#[command(name = "hornpipe", version)]
#[command(after_help = "Example:\n  hornpipe compile lists.pl --to prolog -o out.pl")]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    reporting: Reporting,
}

#[derive(Subcommand)]
enum Command {
    Compile(compile::Arguments),
    Run(run::Arguments),
    Build(build::Arguments),
    Repl(repl::Arguments),
    Check(check::Arguments),
    Test(test::Arguments),
    Derive(derive::Arguments),
    Explain(explain::Arguments),
    Model(model::Arguments),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Command {
    fn run(self, session: &mut Session) -> Outcome {
        match self {
            Command::Compile(arguments) => compile::run(&arguments, session),
            Command::Run(arguments) => run::run(&arguments, session),
            Command::Build(arguments) => build::run(&arguments, session),
            Command::Repl(arguments) => repl::run(&arguments, session),
            Command::Check(arguments) => check::run(&arguments, session),
            Command::Test(arguments) => test::run(&arguments, session),
            Command::Derive(arguments) => derive::run(&arguments, session),
            Command::Explain(arguments) => explain::run(&arguments, session),
            Command::Model(arguments) => model::run(&arguments, session),
            Command::Completions(arguments) => {
                manual::completions(&arguments, CommandLine::command(), session)
            }
            Command::Man(_) => manual::man(CommandLine::command(), session),
        }
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let matches = CommandLine::command().get_matches();
    let options = flags::given(&CommandLine::command(), &matches);
    let CommandLine { command, reporting } =
        CommandLine::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let work = move || command.run(&mut Session::new(reporting, options));
    let guarded = || std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
    match crate::driver::on_large_stack(guarded) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(Exit(code))) => ExitCode::from(code),
        Err(_panic) => ExitCode::from(Exit::ERROR.0),
    }
}

//! The `main` of an executable that is built from guarded clauses.

use super::{Dialect, Ending, Program, Remark, Run, Step, Word};
use crate::engine::toplevel::{ERROR, Goal, NO_ANSWER, NO_VERDICT, SUCCESS};
use crate::engine::toplevel::{complain, parse_arguments};
use crate::syntax::{ReadOptions, parse_term};
use std::io::{self, Write};
use std::process::ExitCode;

const USAGE: &str = "\
A program of guarded clauses, compiled by Hornpipe.

Options:
  -g, --goal GOAL          Run GOAL in place of main, and print the answer
      --memory-limit SIZE  Stop with exit status 2 past SIZE [default: 2G]
      --step-limit N       Stop with exit status 3 after N steps
      --stats              Print steps and suspensions at the end
  -h, --help               Print this help
Other arguments, and all after --, are the program's.";

/// The code of a procedure.
type Code = fn(&mut Run, Word) -> Step;

/// Runs the goal of the command line, or else `goal`, or else `main`. `places` spells each place
/// as `file:line:column`.
pub fn main(program: Program, code: &[Code], places: &[&str], goal: Option<&str>) -> ExitCode {
    ExitCode::from(run(program, code, places, goal).unwrap_or_else(|message| {
        complain(format_args!("error: {message}"));
        ERROR
    }))
}

fn print(line: &str) -> Result<(), String> {
    match writeln!(io::stdout(), "{line}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write: {error}"))
        }
        _ => Ok(()),
    }
}

fn run(program: Program, code: &[Code], places: &[&str], goal: Option<&str>) -> Result<u8, String> {
    let words = crate::platform::process::args_os().map(|word| word.to_string_lossy().into_owned());
    let Some((options, settings)) = parse_arguments(words)? else {
        return print(USAGE).map(|()| SUCCESS);
    };
    let goal = if let Some(Goal::Text(text)) = &options.goal { Some(text.as_str()) } else { goal };
    let mut run = Run::new(program, settings).map_err(|error| error.to_string())?;
    if goal.is_none() && run.procedure(if run.is_kl1() { "main:main" } else { "main" }, 0).is_none()
    {
        return Err("the program has no main/0; add `-g GOAL`".into());
    }
    let read = parse_term(goal.unwrap_or("main"), &run.operators, ReadOptions::default())
        .map_err(|error| format!("syntax error: {error}"))?;
    let names: Vec<_> = read.variables.into_iter().map(|variable| variable.name).collect();
    run.arguments = options.arguments.iter().skip(1).cloned().collect();
    let ending = run.solve(&read.term, &names, |run, procedure, goal| code[procedure](run, goal));
    if options.stats {
        complain(format_args!("{} steps, {} suspensions", run.steps, run.suspensions));
    }
    let is_asked = (goal.is_some() || program.dialect == Dialect::Ghc) && options.limit != Some(0);
    let answer =
        |line: &str, status| if is_asked { print(line).map(|()| status) } else { Ok(status) };
    let say = |severity: &str, Remark { code, message, place }: Remark| {
        let place = place.map_or(String::new(), |place| format!("{}: ", places[place]));
        complain(format_args!("{place}{severity}: {message} [{code}]"));
    };
    match ending {
        Ending::Success(line) => answer(&line, SUCCESS),
        Ending::Failure(remark) => {
            say("note", remark);
            answer("false", NO_ANSWER)
        }
        Ending::Deadlock(remarks) => {
            remarks.into_iter().for_each(|remark| say("error", remark));
            Ok(NO_VERDICT)
        }
        Ending::Error(remark) => {
            say("error", remark);
            Ok(ERROR)
        }
        Ending::OutOfSteps => {
            complain("error: the step limit is used up");
            Ok(NO_VERDICT)
        }
        Ending::Exit(status) => Ok(status),
    }
}

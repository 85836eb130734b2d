//! Running a program from a command line: what `hornpipe run` and built executables share.

use crate::engine::{Engine, Moment};
use crate::machine::Error;
use crate::machine::image::Image;
use crate::machine::settings::Settings;
use crate::machine::streams::USER_OUTPUT;
use crate::syntax::{Atom, Operators, ReadOptions, Term, parse_term};
use std::io::{self, Write};
use std::process::ExitCode;

pub(super) const SUCCESS: u8 = 0;
pub(super) const NO_ANSWER: u8 = 1;
pub(super) const ERROR: u8 = 2;
pub(super) const NO_VERDICT: u8 = 3;

/// The goal to answer.
#[derive(Clone, Debug)]
pub enum Goal {
    /// Text, which is read after the directives have run.
    Text(String),
    /// A term, and the name of each of its variables.
    Term(Term, Vec<Option<Atom>>),
}

/// What to do with a program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Without a goal, the program's `initialization` goals run, or else `main/0`.
    pub goal: Option<Goal>,
    /// The most answers to print.
    pub limit: Option<u64>,
    /// Whether to print the machine's statistics at the end.
    pub stats: bool,
    /// The flag `argv`.
    pub arguments: Vec<String>,
}

pub(super) fn complain(message: impl std::fmt::Display) {
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{message}");
}

/// Runs the directives of loading and initialization. As in any Prolog, one that fails or raises
/// an exception is reported and the rest still run. Returns the exit status that they earn.
///
/// # Errors
/// A goal halted the program, or ran into a limit.
pub fn run_directives(engine: &mut Engine) -> Result<u8, Error> {
    let mut status = SUCCESS;
    while let Some((_, goal)) =
        engine.directives.pop_front_if(|(moment, _)| *moment != Moment::Main)
    {
        match engine.solve(&goal, Vec::new()).next() {
            Some(Ok(_)) => {}
            None => {
                complain(format_args!("warning: the directive {goal} failed"));
                status = status.max(NO_ANSWER);
            }
            Some(Err(error @ Error::Uncaught(_))) => {
                complain(format_args!("error: in the directive {goal}: {error}"));
                status = ERROR;
            }
            Some(Err(error)) => return Err(error),
        }
    }
    Ok(status)
}

/// Prints the answers, each as soon as it is found.
fn print_answers(engine: &mut Engine, goal: &Goal, limit: Option<u64>) -> Result<u8, Error> {
    let (goal, names) = match goal {
        Goal::Text(text) => engine.read(text)?,
        Goal::Term(term, names) => (term.clone(), names.clone()),
    };
    let names: Vec<Option<Atom>> =
        names.into_iter().map(|name| name.filter(|name| !name.starts_with('_'))).collect();
    let (mut answers, mut count) = (engine.ask(goal, names), 0);
    while limit.is_none_or(|limit| count < limit) {
        let answer = answers.next().transpose()?;
        if answer.is_some() || count == 0 {
            match writeln!(io::stdout(), "{}", answers.line(answer.as_ref())) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
                written => {
                    written.map_err(|error| Error::System(format!("cannot write: {error}")))?
                }
            }
        }
        if answer.is_none() {
            return Ok(if count == 0 { NO_ANSWER } else { SUCCESS });
        }
        count += 1;
    }
    Ok(SUCCESS)
}

fn run_program(engine: &mut Engine, options: &Options) -> Result<u8, Error> {
    engine.machine()?.session.flags.arguments.clone_from(&options.arguments);
    let initializes = engine.directives.iter().any(|(moment, _)| *moment == Moment::Initialization);
    let status = run_directives(engine)?;
    if let Some(goal) = &options.goal {
        return print_answers(engine, goal, options.limit);
    }
    let main = match engine.directives.pop_back() {
        Some((_, main)) => main,
        None if initializes => return Ok(status),
        None => Term::atom("main"),
    };
    let succeeded = engine.solve(&main, Vec::new()).next().transpose()?.is_some();
    if !succeeded {
        complain(format_args!("warning: {main} failed"));
    }
    Ok(if succeeded { SUCCESS } else { NO_ANSWER })
}

/// Runs a program, prints its answers and reports its errors. Returns the exit status.
pub fn run(engine: &mut Engine, options: &Options) -> u8 {
    crate::platform::flush_on_interrupt();
    let mut outcome = run_program(engine, options);
    let mut pipe_closed = false;
    if let Ok(machine) = engine.machine() {
        if let (Ok(_) | Err(Error::Halted(_)), Err(error)) = (&outcome, machine.streams.flush_all())
        {
            outcome = Err(Error::System(format!("cannot write: {error}")));
        }
        pipe_closed = machine.streams.writer(USER_OUTPUT).is_some_and(|output| output.pipe_closed);
    }
    let status = match outcome {
        Ok(status) => status,
        Err(Error::Halted(status)) => status as u8,
        // The reader has seen enough, as `head` does.
        Err(_) if pipe_closed => SUCCESS,
        Err(error) => {
            complain(format_args!("error: {error}"));
            if error == Error::StepLimit { NO_VERDICT } else { ERROR }
        }
    };
    if options.stats {
        complain(engine.statistics());
    }
    status
}

const USAGE: &str = "\
Options:
  -g, --goal GOAL          Print the answers to GOAL. Without it, run the program's
                           initialization goals, or else main/0
      --limit N            Stop after N answers
      --memory-limit SIZE  Raise resource_error past SIZE [default: 2G]
      --step-limit N       Stop with exit status 3 after N steps
      --stats              Print steps, choice points, thunks and collections at the end
  -h, --help               Print this help
Other arguments, and all after --, are the program's: the flag argv.";

/// `None` asks for the help.
pub(super) fn parse_arguments(
    mut words: impl Iterator<Item = String>,
) -> Result<Option<(Options, Settings)>, String> {
    let (mut options, mut settings) = (Options::default(), Settings::default());
    options.arguments.extend(words.next());
    while let Some(word) = words.next() {
        let (flag, attached) = match word.split_once('=') {
            Some((flag, value)) if flag.starts_with("--") => (flag, Some(value.to_owned())),
            _ => (word.as_str(), None),
        };
        let mut value =
            || attached.clone().or_else(|| words.next()).ok_or(format!("{flag} needs a value"));
        let count =
            |text: String| text.parse().map_err(|_| format!("{flag} needs a number, not '{text}'"));
        match flag {
            "-g" | "--goal" => options.goal = Some(Goal::Text(value()?)),
            "--limit" => options.limit = Some(count(value()?)?),
            "--step-limit" => settings.step_limit = Some(count(value()?)?),
            "--memory-limit" => settings.memory_limit = Settings::parse_size(&value()?)?,
            "--collect-often" => settings.collect_often = true,
            "--stats" => options.stats = true,
            "-h" | "--help" => return Ok(None),
            "--" => options.arguments.extend(words.by_ref()),
            _ if flag.starts_with("--") => {
                return Err(format!("unknown option {flag}; see --help"));
            }
            _ => options.arguments.push(word),
        }
    }
    Ok(Some((options, settings)))
}

/// A goal that the compiler wrote, with the standard operators.
fn compiled_goal(text: &str) -> Option<Goal> {
    let read = parse_term(text, &Operators::new(), ReadOptions::default()).ok()?;
    Some(Goal::Term(read.term, read.variables.into_iter().map(|variable| variable.name).collect()))
}

/// The `main` of a built executable, which answers `goal` if it is given no other.
#[doc(hidden)]
pub fn main(image: &'static Image, goal: Option<&str>) -> ExitCode {
    let words = crate::platform::process::args_os().map(|word| word.to_string_lossy().into_owned());
    ExitCode::from(match parse_arguments(words) {
        Ok(Some((mut options, settings))) => {
            options.goal = options.goal.or_else(|| goal.and_then(compiled_goal));
            // The process is about to end, so freeing the database would only take time.
            let mut engine = std::mem::ManuallyDrop::new(Engine::from_image(image, settings));
            run(&mut engine, &options)
        }
        Ok(None) => writeln!(io::stdout(), "A Prolog program, compiled by Hornpipe.\n\n{USAGE}")
            .map_or(ERROR, |()| SUCCESS),
        Err(message) => {
            complain(format_args!("error: {message}"));
            ERROR
        }
    })
}

//! `hornpipe run`.

use super::compile::Job;
use super::language::Language;
use super::passes::{Order, Passes};
use super::{Exit, Outcome, Session};
use crate::engines::interpreter as interpret;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{Program, Query};
use crate::passes::demand::{Host, fair};
use hornpipe_runtime::toplevel::{self, Goal, Options};
use hornpipe_runtime::{Engine, Settings};
use std::mem::ManuallyDrop;
use std::path::PathBuf;

/// Answer a goal at once, without rustc
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hornpipe run lists.pl -g 'app(X, Y, [1,2])'")]
pub struct Arguments {
    /// The program's files; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The program's own arguments: the flag `argv`
    #[arg(last = true, value_name = "ARGUMENT")]
    pub arguments: Vec<String>,
    /// The goal. Without it, the program's `initialization` goals run, or else main/0
    #[arg(short, long, allow_hyphen_values = true)]
    pub goal: Option<String>,
    /// For an equational program: print the values of TERM, one a line
    #[arg(long, value_name = "TERM", allow_hyphen_values = true, conflicts_with = "goal")]
    pub eval: Option<String>,
    /// Stop after N answers
    #[arg(long, value_name = "N")]
    pub limit: Option<u64>,
    /// The order in which to try alternatives
    #[arg(long, value_enum, default_value = "depth-first", value_name = "ORDER")]
    pub search: Search,
    /// Print each step on standard error
    #[arg(long, value_enum, value_name = "FORMAT", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "text")]
    pub trace: Option<super::language::TraceFormat>,
    /// Print steps, choice points, thunks and collections at the end
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub transformation: super::curry::Transformation,
    #[command(flatten)]
    passes: Passes,
    #[command(flatten)]
    pub rewrite: super::rewrite::Arguments,
    #[command(flatten)]
    pub scheduling: super::guarded::Scheduling,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Search {
    /// Prolog's order
    DepthFirst,
    /// Shallow answers first, so that all are found even past an infinite branch
    Fair,
}

/// The options that limit a machine.
#[derive(clap::Args)]
pub struct Limits {
    /// Raise `resource_error` when the stacks take more than SIZE
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = Settings::parse_size)]
    pub memory_limit: usize,
    /// Stop with exit status 3 after N steps
    #[arg(long, value_name = "N")]
    pub step_limit: Option<u64>,
    /// Collect garbage at nearly every step, to test the collector
    #[arg(long, hide = true)]
    collect_often: bool,
}

impl Limits {
    /// An engine with these limits that interprets `program`.
    pub fn engine(&self, program: &Program, session: &Session) -> Outcome<Engine> {
        let mut settings = Settings::default();
        settings.memory_limit = self.memory_limit;
        settings.step_limit = self.step_limit;
        settings.collect_often = self.collect_often;
        interpret::engine(program, settings)
            .map_err(|error| session.fail(Diagnostic::error("load", error.to_string())))
    }
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    match session.language(&arguments.files)? {
        Language::Rewrite => return super::rewrite::run(arguments, session),
        Language::Prolog if arguments.rewrite.is_chosen() => {
            return super::rewrite::run(arguments, session);
        }
        Language::Equations | Language::Cluster => {
            return super::equational::run(arguments, session);
        }
        Language::Guarded => return super::guarded::run(arguments, session),
        Language::Prolog => {}
    }
    session.refuse(&["trace", "eval", "seed", "all"], "resolution")?;
    arguments.transformation.allow_infinite_data(session);
    resolve(session.job(&arguments.files, arguments.goal.as_deref(), false)?, arguments, session)
}

/// Transforms a Horn program as the options ask, and runs it.
pub fn resolve(job: Job, arguments: &Arguments, session: &Session) -> Outcome {
    let Job { loaded, query } = transformed(job, arguments, session)?;
    answer(&loaded.program, query, arguments, session)
}

/// The job after the passes that the options ask for.
pub fn transformed(job: Job, arguments: &Arguments, session: &Session) -> Outcome<Job> {
    let Job { mut loaded, mut query } = job;
    arguments.passes.apply(&mut loaded.program, query.as_mut(), Order::First, session)?;
    let is_fair = arguments.search == Search::Fair;
    if is_fair {
        fair::check(&loaded.program, query.as_ref()).map_err(|error| session.fail(error))?;
    }
    let job = Job { loaded, query };
    let Job { mut loaded, mut query } =
        arguments.transformation.apply(Host::Interpreter, job, session)?;
    if let Some(query) = query.as_mut().filter(|_| is_fair) {
        fair::transform(&mut loaded.program, query);
    }
    Ok(Job { loaded, query })
}

/// Runs a Horn program by resolution, and prints the answers.
pub fn answer(
    program: &Program,
    query: Option<Query>,
    arguments: &Arguments,
    session: &Session,
) -> Outcome {
    // The process is about to end, so freeing the database would only take time.
    let mut engine = ManuallyDrop::new(arguments.limits.engine(program, session)?);
    let mut options = Options::default();
    options.goal = query.map(|query| Goal::Term(query.goal.to_term(), query.variables.names));
    options.limit = arguments.limit;
    options.stats = arguments.stats;
    options.arguments = [&["hornpipe".to_owned()], &arguments.arguments[..]].concat();
    match toplevel::run(&mut engine, &options) {
        0 => Ok(()),
        status => Err(Exit(status)),
    }
}

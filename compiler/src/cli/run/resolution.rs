//! Running a Horn program in the interpreter.

use super::arguments::Arguments;
use crate::cli::exit::{Exit, Outcome};
use crate::cli::flags;
use crate::cli::session::Session;
use crate::driver::{Consumer, Job};
use crate::passes::demand::Host;
use hornpipe_runtime::toplevel::{self, Goal, Options};
use std::mem::ManuallyDrop;

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    session.refuse(&["trace", "eval", "normal-form", "seed", "all"], "resolution")?;
    let job =
        session.drive(|pipeline| pipeline.load_horn(&arguments.files, &arguments.options()))?;
    answer(job, arguments, session)
}

/// The job after the passes that the options ask for.
pub fn transformed(job: Job, arguments: &Arguments, session: &mut Session) -> Outcome<Job> {
    let (options, consumer) = (arguments.options(), Consumer::Horn(Host::Interpreter));
    flags::note_idle(&options, session)?;
    arguments.transformation.drive(session, |pipeline| pipeline.transform(job, &options, consumer))
}

/// Transforms the job, runs it, and prints the answers.
pub fn answer(job: Job, arguments: &Arguments, session: &mut Session) -> Outcome {
    let Job { loaded, query } = transformed(job, arguments, session)?;
    // The process is about to end, so freeing the database would only take time.
    let mut engine = ManuallyDrop::new(arguments.limits.engine(&loaded.program, session)?);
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

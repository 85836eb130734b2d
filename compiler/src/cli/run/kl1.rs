//! Running KL1 programs.

use super::arguments::Arguments;
use crate::cli::exit::{Exit, Outcome};
use crate::cli::session::{Session, remark};
use crate::driver::Language;
use crate::engines::guarded::trees::interpret;
use crate::front::prolog::variables_of;
use crate::ir::diagnostic::Diagnostic;
use hornpipe_runtime::Settings;
use hornpipe_runtime::guarded::{Ending, Remark, Role};

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    // The last is the name of what follows `--`.
    let options = ["goal", "limit", "stats", "step-limit", "memory-limit", "collect-often", ""];
    session.accept_only(&options, Language::Kl1.describe())?;
    let text = arguments.goal.as_deref();
    let (trees, goal) =
        session.drive(|pipeline| pipeline.kl1_trees(&arguments.files, text.or(Some("main"))))?;
    let mut defined = trees.procedures.iter().filter(|own| own.role == Role::Predicate);
    let has_main = defined.any(|own| own.name == "main:main" && own.arity == 0);
    let Some(goal) = goal.filter(|_| text.is_some() || has_main) else {
        let error = Diagnostic::error("usage", "the program has no main:main/0");
        return Err(session.fail(error.help("add `-g GOAL`")));
    };
    let settings: Settings = arguments.limits.settings();
    let goal = (&goal.read.term, &variables_of(&goal.read).names[..]);
    let report = interpret(&trees, goal, &arguments.arguments, settings)
        .map_err(|error| session.fail(Diagnostic::error("load", error.to_string())))?;
    if arguments.stats {
        remark(&format!("{} steps, {} suspensions", report.steps, report.suspensions));
    }
    let placed = |new: fn(&'static str, String) -> Diagnostic, Remark { code, message, place }| {
        place
            .into_iter()
            .fold(new(code, message), |own, place: usize| own.at(trees.places[place], ""))
    };
    let answer = |line: &str| match text.is_some() && arguments.limit != Some(0) {
        true => session.write(None, format!("{line}\n")),
        false => Ok(()),
    };
    match report.ending {
        Ending::Success(line) => answer(&line),
        Ending::Failure(note) => {
            session.report(&[placed(Diagnostic::note, note)])?;
            answer("false").and(Err(Exit::NO_ANSWER))
        }
        Ending::Deadlock(goals) => {
            let goals: Vec<_> =
                goals.into_iter().map(|own| placed(Diagnostic::error, own)).collect();
            session.report(&goals).map_err(|_| Exit::NO_VERDICT)
        }
        Ending::Error(error) => Err(session.fail(placed(Diagnostic::error, error))),
        Ending::OutOfSteps => Err(session.out_of_steps(settings.step_limit.unwrap_or(0))),
        Ending::Exit(0) => Ok(()),
        Ending::Exit(status) => Err(Exit(status)),
    }
}

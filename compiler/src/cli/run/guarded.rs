//! Running guarded programs.

use super::arguments::Arguments;
use crate::cli::answers::AnswerPrinter;
use crate::cli::answers::line;
use crate::cli::exit::{Exit, Outcome};
use crate::cli::session::{Session, remark};
use crate::driver::Language;
use crate::engines::guarded::{self, Ending, Machine, Settings};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{PredicateKey, Variables};
use crate::passes::guarded::Levels;
use hornpipe_runtime::syntax::{Operators, Term};
use std::mem::ManuallyDrop;

/// The steps of `--all`, unless `--step-limit` says otherwise.
const DEFAULT_STEPS: u64 = 10_000_000;

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let Arguments { seed, all, .. } = *arguments;
    match all {
        true => session.accept_only(&["goal", "all", "step-limit"], "`--all`")?,
        false => {
            let options = ["goal", "limit", "seed", "stats", "step-limit", "memory-limit"];
            session.accept_only(&options, Language::Guarded.describe())?;
        }
    }
    let (program, operators) = session.drive(|pipeline| pipeline.load_guarded(&arguments.files))?;
    if arguments.goal.is_none() && !program.predicates.contains_key(&PredicateKey::new("main", 0)) {
        return Err(session
            .fail(Diagnostic::error("usage", "the program has no main/0").help("add `-g GOAL`")));
    }
    let text = arguments.goal.as_deref().unwrap_or("main");
    let goal = session.drive(|pipeline| pipeline.guarded_goal(text, &program, &operators))?;
    // The process is about to end, so freeing the program would only take time.
    let levels = ManuallyDrop::new(Levels::new(&program, Some(&goal)));
    let limits = &arguments.limits;
    if all {
        return list_outcomes(
            &levels,
            limits.step_limit.unwrap_or(DEFAULT_STEPS),
            &operators,
            session,
        );
    }
    let step_limit = limits.step_limit.unwrap_or(u64::MAX);
    let settings = Settings { seed, step_limit, memory_limit: limits.memory_limit, operators };
    let mut machine = ManuallyDrop::new(Machine::new(&levels));
    let ending = machine.run(&settings);
    if arguments.stats {
        remark(&format!("{} steps, {} suspensions", machine.steps, machine.suspensions));
    }
    let variables = levels.shown();
    let mut printer = AnswerPrinter::new(session, &settings.operators, &variables, arguments.limit);
    match ending {
        Ending::Success(values) if printer.wants_more() => printer.print(&values),
        Ending::Success(_) => Ok(()),
        Ending::Failure(note) => session.report(&[note]).and_then(|()| printer.finish()),
        Ending::Deadlock(goals) => session.report(&goals).map_err(|_| Exit::NO_VERDICT),
        Ending::Error(error) => Err(session.fail(error)),
        Ending::OutOfSteps => Err(session.out_of_steps(step_limit)),
    }
}

fn list_outcomes(levels: &Levels, steps: u64, operators: &Operators, session: &Session) -> Outcome {
    use guarded::Outcome::{Deadlock, Error, Failure, Success};
    let guarded::Exploration { outcomes, is_complete } = guarded::explore(levels, steps);
    let variables = levels.shown();
    let describe = |outcome: &guarded::Outcome| match outcome {
        Success(values) => (0, line(&variables, values, operators)),
        Deadlock(values, goals) => (1, deadlock(&variables, values, goals, operators)),
        Error(message) => (2, format!("error: {message}")),
        Failure => (3, "false".into()),
    };
    let mut lines: Vec<(u8, String)> = outcomes.iter().map(describe).collect();
    lines.sort();
    lines.dedup();
    session.write(None, lines.iter().map(|(_, line)| format!("{line}\n")).collect::<String>())?;
    match lines.first() {
        _ if !is_complete => Err(session.out_of_steps(steps)),
        Some((0, _)) => Ok(()),
        Some((1, _)) => Err(Exit::NO_VERDICT),
        Some((2, _)) => Err(Exit::ERROR),
        Some(_) => Err(Exit::NO_ANSWER),
        None => session.write(None, "no run ends\n").and(Err(Exit::NO_VERDICT)),
    }
}

/// `deadlock: X = a, Y = _A, suspended = [t(a,_A)]`.
fn deadlock(
    variables: &Variables,
    values: &[Term],
    goals: &[Term],
    operators: &Operators,
) -> String {
    let mut variables = variables.clone();
    variables.fresh(Some("suspended".into()));
    let values = [values, &[Term::list(goals.to_vec())]].concat();
    format!("deadlock: {}", line(&variables, &values, operators))
}

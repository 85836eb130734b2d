//! The commands for guarded programs: `.ghc` and `.nghc` files.

use super::answers::{AnswerPrinter, line};
use super::compile::{self, Target};
use super::language::Language;
use super::session::remark;
use super::{Exit, Outcome, Session, model, run};
use crate::engines::guarded::{Ending, Machine, Model, Settings};
use crate::front::files::Disk;
use crate::front::prolog::{Sentence, read_sentences};
use crate::guarded;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::guarded::{Clause, Program};
use crate::ir::horn::{PredicateKey, Variables};
use crate::passes::guarded::{Levels, Normalised};
use hornpipe_runtime::syntax::{Operators, Term};
use std::mem::ManuallyDrop;
use std::path::PathBuf;

/// The clauses that an unfolding of a small program may have, unless `--max-clauses` says otherwise.
const DEFAULT_CLAUSES: usize = 10_000;
/// The steps of `--all`, unless `--step-limit` says otherwise.
const DEFAULT_STEPS: u64 = 10_000_000;
/// The rounds of a recursive program's model, unless `--rounds` says otherwise.
const DEFAULT_ROUNDS: usize = 5;

#[derive(clap::Args)]
#[command(next_help_heading = "Guarded programs")]
pub struct Scheduling {
    /// Pick goals and clauses at random, the same way for the same N
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Try every choice, and list each way in which the goal can end
    #[arg(long, conflicts_with = "seed")]
    all: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Guarded programs")]
pub struct Unfolding {
    /// With `--to nghc`: unfold N times
    #[arg(long, value_name = "N")]
    unfold: Option<usize>,
    /// Stop with exit status 3 if an unfolding has more than N clauses [default: 10000]
    #[arg(long, value_name = "N", requires = "unfold")]
    max_clauses: Option<usize>,
}

/// Reads the files, and reports on them.
fn load(files: &[PathBuf], session: &mut Session) -> Outcome<(Program, Operators)> {
    let mut read = read_sentences(files, guarded::operators(), &Disk, &mut session.sources);
    let header = read.take_header();
    session.report(&read.diagnostics)?;
    let is_flat = |sentence: &Sentence| {
        let path = session.sources.get(sentence.file).and_then(|file| file.path.as_deref());
        path.and_then(|path| path.extension()).is_some_and(|own| own.eq_ignore_ascii_case("ghc"))
    };
    let (program, mut diagnostics) = guarded::read(&read.sentences, is_flat);
    diagnostics.extend(guarded::hopeless_clauses(&program));
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span));
    session.report(&diagnostics)?;
    Ok((Program { header, ..program }, read.operators))
}

fn goal(
    text: &str,
    program: &Program,
    operators: &Operators,
    session: &mut Session,
) -> Outcome<Clause> {
    let read = Sentence::goal(text, operators, &mut session.sources);
    let read = read.and_then(|sentence| guarded::read_goal(&sentence, program));
    let (goal, warnings) = read.map_err(|error| session.fail(error))?;
    session.report(&warnings).map(|()| goal)
}

pub fn check(files: &[PathBuf], session: &mut Session) -> Outcome {
    load(files, session).map(drop)
}

pub fn compile(arguments: &compile::Arguments, session: &mut Session) -> Outcome<String> {
    let usage = |message: &str, help| session.fail(Diagnostic::error("usage", message).help(help));
    match (session.language(&arguments.files)?, arguments.to) {
        (Language::Guarded, Target::Prolog) => {
            session
                .accept_only(&["to", "output", "depfile", "goal"], "a guarded program as Prolog")?;
            let (program, operators) = load(&arguments.files, session)?;
            let text = arguments.goal.as_deref();
            let goal = text.map(|text| goal(text, &program, &operators, session)).transpose()?;
            Ok(guarded::to_prolog(&Levels::new(&program, goal.as_ref())))
        }
        (Language::Guarded, Target::Nghc) => to_nghc(arguments, session),
        (Language::Guarded, _) => Err(usage(
            "this target cannot express a guarded program",
            "use `--to nghc` or `--to prolog`",
        )),
        _ => Err(usage("`--to nghc` is for guarded programs", "their files end in .ghc or .nghc")),
    }
}

fn to_nghc(arguments: &compile::Arguments, session: &mut Session) -> Outcome<String> {
    session.accept_only(&["to", "output", "depfile", "unfold", "max-clauses"], "`--to nghc`")?;
    let (program, operators) = load(&arguments.files, session)?;
    let max_clauses = budget(arguments.unfolding.max_clauses, &program);
    let (mut program, header) = (Normalised::new(&program), program.header);
    if let Some(times) = arguments.unfolding.unfold {
        session.report(program.left_alone().as_slice())?;
        program =
            program.unfold(times, max_clauses).map_err(|_| exhausted(max_clauses, session))?;
    }
    Ok(guarded::emit(&Program { header, ..program.to_program() }, &operators))
}

/// The clause budget, which by default has room for the program itself.
fn budget(chosen: Option<usize>, program: &Program) -> usize {
    let own: usize = program.predicates.values().map(Vec::len).sum();
    chosen.unwrap_or(DEFAULT_CLAUSES.max(2 * own))
}

fn exhausted(budget: usize, session: &Session) -> Exit {
    let message =
        format!("the unfolding has outgrown its budget of {budget} clauses, in number or in size");
    session.fail(
        Diagnostic::error("clause-limit", message)
            .help("take fewer rounds, or raise `--max-clauses`"),
    );
    Exit::NO_VERDICT
}

pub fn model(arguments: &model::Arguments, session: &mut Session) -> Outcome {
    session.refuse(&["step-limit"], "the model of a guarded program")?;
    let (program, operators) = load(&arguments.files, session)?;
    let max_clauses = budget(arguments.max_clauses, &program);
    let mut model = Model::new(&program, arguments.semantics, max_clauses);
    session.report(model.left_alone().as_slice())?;
    let default = if model.is_surely_finite() { usize::MAX } else { DEFAULT_ROUNDS };
    let mut rounds = 0;
    let ending = loop {
        let is_reached = model.is_fixpoint();
        if is_reached || rounds == arguments.rounds.unwrap_or(default) {
            break Ok(is_reached);
        } else if let Err(error) = model.next_round() {
            break Err(error);
        }
        rounds += 1;
    };
    let text = guarded::emit(&model.program(), &operators);
    session.write(
        arguments.output.as_deref(),
        text + "\n" + &model::verdict(ending == Ok(true), rounds),
    )?;
    arguments.conclude(ending.map_err(|_| exhausted(max_clauses, session))?, session)
}

pub fn run(arguments: &run::Arguments, session: &mut Session) -> Outcome {
    let Scheduling { seed, all } = arguments.scheduling;
    match all {
        true => session.accept_only(&["goal", "all", "step-limit"], "`--all`")?,
        false => {
            let options = ["goal", "limit", "seed", "stats", "step-limit", "memory-limit"];
            session.accept_only(&options, Language::Guarded.describe())?;
        }
    }
    let (program, operators) = load(&arguments.files, session)?;
    if arguments.goal.is_none() && !program.predicates.contains_key(&PredicateKey::new("main", 0)) {
        return Err(session
            .fail(Diagnostic::error("usage", "the program has no main/0").help("add `-g GOAL`")));
    }
    let goal = goal(arguments.goal.as_deref().unwrap_or("main"), &program, &operators, session)?;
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

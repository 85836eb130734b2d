//! The commands on equational and cluster programs.

use super::answers::AnswerPrinter;
use super::compile::{self, Job};
use super::language::{Language, TraceFormat};
use super::session::remark;
use super::{Exit, Outcome, Session, run};
use crate::back::cluster as print;
use crate::back::dot::dot_string;
use crate::engines::cluster::{Budget, Engine, Event, Stop};
use crate::front::equational;
use crate::front::equational::Source;
use crate::front::equational::query::{self, Question};
use crate::front::files::Disk;
use crate::front::prolog::Loaded;
use crate::ir::diagnostic::{Diagnostic, Severity};
use crate::ir::horn::{Goal, Query};
use crate::passes::equational as horn;
use hornpipe_runtime::Error;
use hornpipe_runtime::syntax::Term;
use rustc_hash::FxHashSet;
use std::mem::ManuallyDrop;
use std::path::PathBuf;

/// The options of `run` that the cluster engine takes. Any other asks for the Horn program.
const ENGINE_OPTIONS: [&str; 8] =
    ["goal", "eval", "limit", "trace", "stats", "step-limit", "memory-limit", "search"];

fn is_equational(files: &[PathBuf], session: &Session) -> Outcome<bool> {
    Ok(matches!(session.language(files)?, Language::Equations | Language::Cluster))
}

pub fn load(files: &[PathBuf], session: &mut Session) -> Outcome<Source> {
    let (source, diagnostics) = equational::load(files, &Disk, &mut session.sources);
    session.report(&diagnostics)?;
    source.ok_or(Exit::ERROR)
}

/// The Horn program and its goal, with the diagnostics of the translation.
fn translate(
    source: &Source,
    mut query: Option<Query>,
    options: horn::Options,
    session: &Session,
) -> Outcome<Job> {
    let (system, sorts) = source.equations.as_ref().map_err(|error| session.fail(error.clone()))?;
    let (program, diagnostics) = horn::translate(system, sorts, query.as_mut(), options);
    Ok(Job { loaded: Loaded::new(program, system.operators.clone(), diagnostics), query })
}

/// A goal of the program's own predicates; `None` if it needs Prolog's too.
fn question(text: &str, source: &Source, session: &mut Session) -> Outcome<Option<Question>> {
    match Question::goal(text, source, &mut session.sources) {
        Err(error) if error.code == query::PROLOG_GOAL && source.system().is_some() => Ok(None),
        outcome => outcome.map(Some).map_err(|error| session.fail(error)),
    }
}

fn horn_job(
    source: &Source,
    goal: Option<&str>,
    options: horn::Options,
    session: &mut Session,
) -> Outcome<Job> {
    let read = |text| match question(text, source, session)? {
        Some(question) => Ok(question.query),
        None => {
            let operators = source.clusters.operators.clone();
            session.query(&Loaded::new(Default::default(), operators, Vec::new()), text)
        }
    };
    let query = goal.map(read).transpose()?;
    translate(source, query, options, session)
}

impl Session {
    /// Loads a Prolog program, or the Horn program of an equational one, and reads the goal.
    pub fn job(
        &mut self,
        files: &[PathBuf],
        goal: Option<&str>,
        is_for_prolog: bool,
    ) -> Outcome<Job> {
        if !is_equational(files, self)? {
            let loaded = self.load(files)?;
            let query = goal.map(|text| self.query(&loaded, text)).transpose()?;
            return Ok(Job { loaded, query });
        }
        let job = horn_job(&load(files, self)?, goal, horn::Options { is_for_prolog }, self)?;
        self.report(&job.loaded.diagnostics)?;
        Ok(job)
    }
}

/// The text of `compile --to cluster`.
pub fn to_cluster(arguments: &compile::Arguments, session: &mut Session) -> Outcome<String> {
    if !is_equational(&arguments.files, session)? {
        let language = session.language(&arguments.files)?.describe();
        let error = Diagnostic::error("usage", format!("`--to cluster` does not take {language}"));
        return Err(session.fail(error.help("name a .eq, .trs, .ari, .xml or .cluster file")));
    }
    session.accept_only(&["to", "output", "depfile", "quiet"], "`--to cluster`")?;
    Ok(print::emit(&load(&arguments.files, session)?.clusters))
}

/// Reports what stops a job. A run needs no account of how its rules were compiled.
fn quietly(job: Job, session: &Session) -> Outcome<Job> {
    let mut diagnostics = job.loaded.diagnostics.clone();
    diagnostics.retain(|diagnostic| diagnostic.severity != Severity::Note);
    session.report(&diagnostics).map(|()| job)
}

/// `hornpipe run`.
pub fn run(arguments: &run::Arguments, session: &mut Session) -> Outcome {
    session.refuse(&["engine", "loop-check", "seed", "all"], "an equational program")?;
    let source = load(&arguments.files, session)?;
    let wants_horn = session.options.iter().any(|own| !ENGINE_OPTIONS.contains(&own.as_str()));
    if arguments.trace.is_some() {
        session.accept_only(&ENGINE_OPTIONS, "`--trace`")?;
    }
    let usage = |message, help| Diagnostic::error("usage", message).help(help);
    let question = match (&arguments.eval, &arguments.goal, source.system()) {
        (Some(text), _, Some(system)) => {
            let question = Question::term(text, system, &mut session.sources);
            Some(question.map_err(|errors| session.fail_all(&errors))?)
        }
        (Some(_), _, None) => {
            let error = usage("`--eval` needs a program of equations", "ask a goal with `-g`");
            return Err(session.fail(error));
        }
        (None, Some(text), _) if arguments.trace.is_some() => {
            let question = Question::goal(text, &source, &mut session.sources);
            Some(question.map_err(|error| session.fail(error))?)
        }
        (None, Some(text), _) => question(text, &source, session)?,
        (None, None, _) => {
            let error = usage("there is nothing to run", "give `--eval TERM` or `-g GOAL`");
            return Err(session.fail(error));
        }
    };
    let Some(question) = question else {
        let job = horn_job(&source, arguments.goal.as_deref(), Default::default(), session)?;
        return run::resolve(quietly(job, session)?, arguments, session);
    };
    // Where no two rules compete, the interpreter takes the same steps much faster.
    let is_plain = source.clusters.is_from_rules
        && source.system().is_some_and(|system| system.is_deterministic())
        && arguments.trace.is_none()
        && !session.is_given("search");
    if question.has_fixed_variables() {
        session.accept_only(&ENGINE_OPTIONS, "a term with variables")?;
    }
    if question.has_fixed_variables() || !(is_plain || wants_horn) {
        return search(&source, &question, arguments, session);
    }
    let job = translate(&source, Some(question.query), Default::default(), session)?;
    match (quietly(job, session)?, &arguments.eval) {
        (job, Some(_)) => evaluate(job, arguments, session),
        (job, None) => run::resolve(job, arguments, session),
    }
}

fn no_value(session: &Session) -> Outcome {
    let note = Diagnostic::note("no-value", "the term has no value")
        .help("every computation stops at a call that no rule rewrites; `--trace` shows where");
    session.report(&[note]).and(Err(Exit::NO_ANSWER))
}

/// Prints the distinct values that the interpreter finds for the first variable of the job's goal.
fn evaluate(job: Job, arguments: &run::Arguments, session: &Session) -> Outcome {
    let Job { loaded, query } = run::transformed(job, arguments, session)?;
    let mut engine = ManuallyDrop::new(arguments.limits.engine(&loaded.program, session)?);
    let goal = query.map_or(Goal::truth(Default::default()), |query| query.goal).to_term();
    // An answer copies each variable of its goal, so those for the calls are hidden in a clause.
    let head = Term::compound(query::EVALUATE, [Term::var(0)]);
    let fail = |error: Error| match error {
        Error::StepLimit => session.out_of_steps(arguments.limits.step_limit.unwrap_or(0)),
        _ => session.fail(Diagnostic::error("limit", error.to_string())),
    };
    engine.assert(&Term::compound(":-", [head.clone(), goal])).map_err(fail)?;
    let (mut answers, mut seen) = (engine.query_term(&head), FxHashSet::default());
    let outcome = loop {
        if arguments.limit == Some(seen.len() as u64) {
            break Ok(());
        }
        let value = match answers.next() {
            None if seen.is_empty() => break no_value(session),
            None => break Ok(()),
            Some(Err(error)) => break Err(fail(error)),
            Some(Ok(answer)) => answer.value(0).cloned().unwrap_or(Term::var(0)),
        };
        if seen.insert(value.clone()) {
            session.write(None, print::value_text(&value, &loaded.operators) + "\n")?;
        }
    };
    if arguments.stats {
        remark(&engine.statistics().to_string());
    }
    outcome
}

fn trace(event: &Event, format: TraceFormat, source: &Source, session: &Session) {
    let Event { number, origin, cluster } = event;
    let goal = print::goal_text(cluster);
    let origin = origin.map(|(from, sequent)| {
        let span = source.clusters.sequents[sequent].span;
        let file = session.sources.get(span.file);
        (from, file.map_or(0, |file| file.position(span.range().start).0))
    });
    remark(&match (format, origin) {
        (TraceFormat::Text, None) => format!("{number}. {goal}"),
        (TraceFormat::Text, Some((from, line))) => {
            format!("{number}. {goal}    % from {from}, by line {line}")
        }
        (TraceFormat::Dot, _) => {
            let edge = origin
                .map(|(from, line)| format!(" g{from} -> g{number} [label=\"line {line}\"];"));
            format!("  g{number} [label={}];{}", dot_string(&goal), edge.unwrap_or_default())
        }
    });
}

/// Prints the answers or values that the cluster engine finds.
fn search(
    source: &Source,
    question: &Question,
    arguments: &run::Arguments,
    session: &Session,
) -> Outcome {
    let roles = question.roles(source).map_err(|errors| session.fail_all(&errors))?;
    let steps = arguments.limits.step_limit.unwrap_or(u64::MAX);
    let budget = Budget { steps, memory: arguments.limits.memory_limit };
    let mut observer =
        arguments.trace.map(|format| move |event| trace(&event, format, source, session));
    let mut engine =
        ManuallyDrop::new(Engine::new(&source.clusters, &roles, &question.goal, budget));
    if let Some(observer) = &mut observer {
        engine.observe(observer);
    }
    let is_graph = arguments.trace == Some(TraceFormat::Dot);
    if is_graph {
        remark("digraph computation {\n  node [shape=box];");
    }
    let operators = &source.clusters.operators;
    let mut printer = AnswerPrinter::new(session, operators, &question.shown, arguments.limit);
    let (mut count, mut stop) = (0, None);
    while stop.is_none() && arguments.limit.is_none_or(|limit| count < limit) {
        match engine.next() {
            None => break,
            Some(Err(reason)) => stop = Some(reason),
            Some(Ok(value)) if arguments.eval.is_some() => {
                session.write(None, print::value_text(&value, operators) + "\n")?;
            }
            Some(Ok(values)) => printer.print(&print::without_witnesses(values.args()))?,
        }
        count += 1;
    }
    if is_graph {
        remark("}");
    }
    if arguments.stats {
        remark(&format!("steps: {}\nchoice points: {}", engine.steps, engine.choice_points));
    }
    let limit = |message: &str| session.fail(Diagnostic::error("limit", message));
    match stop {
        Some(Stop::MemoryLimit) => Err(limit("the search needs more room than `--memory-limit`")),
        Some(Stop::StepLimit) => Err(session.out_of_steps(steps)),
        None if arguments.eval.is_none() => printer.finish(),
        None if count == 0 && arguments.limit != Some(0) => no_value(session),
        None => Ok(()),
    }
}

//! Running equational and cluster programs.

use super::arguments::{Arguments, TraceFormat};
use super::resolution;
use crate::back::cluster::{goal_text, value_text, without_witnesses};
use crate::back::dot::dot_string;
use crate::cli::answers::AnswerPrinter;
use crate::cli::exit::{Exit, Outcome};
use crate::cli::session::{Session, remark};
use crate::driver::{Job, Target, has_specification};
use crate::engines::cluster::{Budget, Engine, Event, Stop};
use crate::front::equational::Source;
use crate::front::equational::query::{self, Question};
use crate::front::prolog::Loaded;
use crate::ir::diagnostic::{Diagnostic, Severity, brief};
use crate::ir::equational::system::System;
use crate::ir::horn::{Goal, Query};
use crate::passes::equational::innermost::{Innermost, STUCK, Stuck, sufficient_rules};
use hornpipe_runtime::Error;
use hornpipe_runtime::syntax::Term;
use rustc_hash::FxHashSet;
use std::mem::ManuallyDrop;

/// The options of `run` that the cluster engine takes. Any other asks for the Horn program.
const ENGINE_OPTIONS: [&str; 8] =
    ["goal", "eval", "limit", "trace", "stats", "step-limit", "memory-limit", "search"];

/// The Horn program. A run needs no account of how its rules were compiled.
fn horn_job(source: &Source, query: Query, session: &mut Session) -> Outcome<Job> {
    session.drive(|pipeline| {
        let mut job = pipeline.equations_to_horn(source, Some(query), Target::Rust)?;
        let diagnostics = job.loaded.diagnostics.drain(..);
        pipeline.report(diagnostics.filter(|found| found.severity != Severity::Note))?;
        Ok(job)
    })
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    session.refuse(&["engine", "loop-check", "seed", "all"], "an equational program")?;
    let specified = session.drive(|pipeline| pipeline.load_specified(&arguments.files, &[]))?;
    let searches = arguments.trace.is_some() || session.is_given("search");
    let is_specification = has_specification(&arguments.files) && !searches;
    if is_specification && arguments.eval.is_none() && arguments.goal.is_none() {
        let job = session.drive(|pipeline| pipeline.normal_forms(&specified))?;
        return resolution::answer(job, arguments, session);
    }
    let source = specified.0;
    let wants_horn = session.given.iter().any(|own| !ENGINE_OPTIONS.contains(&own.as_str()));
    if arguments.trace.is_some() {
        session.accept_only(&ENGINE_OPTIONS, "`--trace`")?;
    }
    let usage = |message, help| Diagnostic::error("usage", message).help(help);
    let question = match (&arguments.eval, &arguments.goal, source.system()) {
        (Some(text), _, Some(system)) => {
            let question = Question::term(text, system, &mut session.pipeline.sources);
            question.map_err(|errors| session.fail_all(&errors))?
        }
        (Some(_), _, None) => {
            let error = usage("`--eval` needs a program of equations", "ask a goal with `-g`");
            return Err(session.fail(error));
        }
        (None, Some(text), _) if arguments.trace.is_some() => {
            let question = Question::goal(text, &source, &mut session.pipeline.sources);
            question.map_err(|error| session.fail(error))?
        }
        (None, Some(text), _) => {
            match session.drive(|pipeline| pipeline.question(text, &source))? {
                Some(question) => question,
                None => {
                    let query =
                        session.drive(|pipeline| pipeline.equational_query(text, &source))?;
                    return resolution::answer(
                        horn_job(&source, query, session)?,
                        arguments,
                        session,
                    );
                }
            }
        }
        (None, None, _) => {
            let error = usage("there is nothing to run", "give `--eval TERM` or `-g GOAL`");
            return Err(session.fail(error));
        }
    };
    let system = source.system().filter(|_| source.clusters.is_from_rules && !searches);
    if let Some(system) = source.system()
        && (arguments.normal_form || is_specification && arguments.eval.is_some())
    {
        let job = innermost_job(system, Stuck::Keep, &question.query);
        return evaluate(job, (&source, &question), arguments, session);
    }
    if question.has_fixed_variables() {
        session.accept_only(&ENGINE_OPTIONS, "a term with variables")?;
        return search(&source, &question, arguments, session);
    }
    // Where the choice of rule cannot matter, the interpreter gets there much faster.
    let decisive = system.and_then(|system| sufficient_rules(system, &question.query));
    let is_plain = system.is_some_and(|own| own.is_deterministic() || own.is_conditional());
    let job = match decisive.filter(|_| !wants_horn) {
        Some(rules) if arguments.eval.is_some() => {
            innermost_job(&rules, Stuck::Throw, &question.query)
        }
        Some(rules) => innermost_job(&rules, Stuck::Fail, &question.query),
        None if is_plain || wants_horn => horn_job(&source, question.query.clone(), session)?,
        None => return search(&source, &question, arguments, session),
    };
    match arguments.eval {
        Some(_) => evaluate(job, (&source, &question), arguments, session),
        None => resolution::answer(job, arguments, session),
    }
}

fn innermost_job(system: &System, stuck: Stuck, query: &Query) -> Job {
    let (program, query) = Innermost::new(system, stuck).answering(query);
    Job { loaded: Loaded::new(program, system.operators.clone(), Vec::new()), query: Some(query) }
}

/// Defines the goal that gives each value of the first variable of `query`, and returns it.
/// An answer copies each variable of its goal, so those for the calls are hidden in a clause.
fn value_goal(engine: &mut hornpipe_runtime::Engine, query: Option<Query>) -> Result<Term, Error> {
    let goal = query.map_or(Goal::truth(Default::default()), |query| query.goal).to_term();
    let head = Term::compound(query::EVALUATE, [Term::var(0)]);
    engine.assert(&Term::compound(":-", [head.clone(), goal])).map(|()| head)
}

/// The call in an error that says that it is stuck.
fn stuck_call(error: &Error) -> Option<Term> {
    let Error::Uncaught(ball) = error else { return None };
    ball.args().first().filter(|_| ball.name().is_some_and(|name| name == STUCK)).cloned()
}

/// The call at which the first computation stops, if it gets there soon.
fn first_stuck_call((source, question): (&Source, &Question)) -> Option<Term> {
    const STEPS: u64 = 10_000_000;
    let Job { loaded, query } = innermost_job(source.system()?, Stuck::Throw, &question.query);
    let mut settings = hornpipe_runtime::Settings::default();
    settings.step_limit = Some(STEPS);
    let mut engine = crate::engines::interpreter::engine(&loaded.program, settings).ok()?;
    let goal = value_goal(&mut engine, query).ok()?;
    stuck_call(&engine.query_term(&goal).next()?.err()?)
}

fn no_value(stuck: Option<Term>, source: &Source, session: &Session) -> Outcome {
    let note = Diagnostic::note("no-value", "the term has no value").help(match stuck {
        Some(call) => format!(
            "no rule rewrites `{}`; `--normal-form` keeps such calls",
            brief(value_text(&call, &source.clusters.operators))
        ),
        None => {
            "every computation stops at a call that no rule rewrites; `--trace` shows where".into()
        }
    });
    session.report(&[note]).and(Err(Exit::NO_ANSWER))
}

/// Prints the distinct values that the interpreter finds for the first variable of the job's goal.
fn evaluate(
    job: Job,
    asked: (&Source, &Question),
    arguments: &Arguments,
    session: &mut Session,
) -> Outcome {
    let Job { loaded, query } = resolution::transformed(job, arguments, session)?;
    let mut engine = ManuallyDrop::new(arguments.limits.engine(&loaded.program, session)?);
    let fail = |error: Error| match error {
        Error::StepLimit => session.out_of_steps(arguments.limits.step_limit.unwrap_or(0)),
        _ => session.fail(Diagnostic::error("limit", error.to_string())),
    };
    let head = value_goal(&mut engine, query).map_err(fail)?;
    let (mut answers, mut seen) = (engine.query_term(&head), FxHashSet::default());
    let outcome = loop {
        if arguments.limit == Some(seen.len() as u64) {
            break Ok(());
        }
        let value = match answers.next() {
            None if seen.is_empty() => break no_value(first_stuck_call(asked), asked.0, session),
            None => break Ok(()),
            Some(Err(error)) => match stuck_call(&error) {
                Some(call) => break no_value(Some(call), asked.0, session),
                None => break Err(fail(error)),
            },
            Some(Ok(answer)) => answer.value(0).cloned().unwrap_or(Term::var(0)),
        };
        if seen.insert(value.clone()) {
            session.write(None, value_text(&value, &loaded.operators) + "\n")?;
        }
    };
    if arguments.stats {
        remark(&engine.statistics().to_string());
    }
    outcome
}

fn trace(event: &Event, format: TraceFormat, source: &Source, session: &Session) {
    let Event { number, origin, cluster } = event;
    let goal = goal_text(cluster);
    let origin = origin.map(|(from, sequent)| {
        let span = source.clusters.sequents[sequent].span;
        let file = session.pipeline.sources.get(span.file);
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
    arguments: &Arguments,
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
                session.write(None, value_text(&value, operators) + "\n")?;
            }
            Some(Ok(values)) => printer.print(&without_witnesses(values.args()))?,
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
        None if engine.is_incomplete => {
            let message = "answers may be missing: the sides of a `\\=` were not yet known";
            let error = Diagnostic::error("unsupported", message);
            Err(session.fail(error.help("give the inputs, or run the rules without `--trace`")))
        }
        None if arguments.eval.is_none() => printer.finish(),
        None if count == 0 && arguments.limit != Some(0) => {
            no_value(first_stuck_call((source, question)), source, session)
        }
        None => Ok(()),
    }
}

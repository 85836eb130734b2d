//! Running rewrite programs: `.rw` files, and pure Prolog read as one.

use super::arguments::{Arguments, Engine, Search, TraceFormat};
use crate::cli::answers::AnswerPrinter;
use crate::cli::exit::{Exit, Outcome};
use crate::cli::session::Session;
use crate::driver::Extent;
use crate::engines::rewrite::{self, Budget, CheckedResolution, Completion};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::rewrite::Question;
use crate::passes::rewrite::Linked;
use std::io::{self, Write};
use std::mem::ManuallyDrop;

/// The steps that a search may take, unless `--step-limit` says otherwise.
const DEFAULT_STEPS: u64 = 5_000_000;
/// The same under `--trace`, which keeps the text of every goal.
const DEFAULT_TRACED_STEPS: u64 = 10_000;

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let common = ["goal", "limit", "trace", "stats", "step-limit", "memory-limit"];
    let Arguments { engine, loop_check, .. } = *arguments;
    let (own, subject) = match (engine, loop_check) {
        (Some(Engine::Resolution), Some(_)) => (["engine", "loop-check"], "`--loop-check`"),
        (None, Some(_)) => (["loop-check"; 2], "`--loop-check`"),
        (Some(Engine::Resolution), None) => {
            let error = Diagnostic::error("usage", "a rewrite program runs by completion");
            return Err(session.fail(error.help("for resolution, add `--loop-check CHECK`")));
        }
        _ => (["engine", "search"], "completion"),
    };
    session.accept_only(&[&common[..], &own].concat(), subject)?;
    let (rules, operators) = session.drive(|pipeline| {
        pipeline.load_rewrite(&arguments.files, &arguments.options(), Extent::WhatTheGoalReaches)
    })?;
    let Some((_, variables)) = rules.question.as_ref().map(Question::shown) else {
        let error = Diagnostic::error("usage", format!("{subject} needs a goal"));
        return Err(session.fail(error.help("add `-g GOAL`")));
    };
    let steps = if arguments.trace.is_some() { DEFAULT_TRACED_STEPS } else { DEFAULT_STEPS };
    let limits = &arguments.limits;
    let options = rewrite::Options {
        fair: arguments.search == Search::Fair,
        budget: Budget::new(limits.step_limit.unwrap_or(steps), limits.memory_limit),
        trace: arguments.trace.map(|_| operators.clone()),
    };
    // The process is about to end, so freeing the goals would only take time.
    let program = ManuallyDrop::new(Linked::new(rules));
    let search: &mut dyn rewrite::Engine = match loop_check {
        Some(check) => &mut *ManuallyDrop::new(CheckedResolution::new(&program, check, options)),
        None => &mut *ManuallyDrop::new(Completion::new(&program, options)),
    };
    let printer = AnswerPrinter::new(session, &operators, &variables, arguments.limit);
    answer(search, printer, arguments, session)
}

fn answer(
    search: &mut dyn rewrite::Engine,
    mut printer: AnswerPrinter,
    arguments: &Arguments,
    session: &Session,
) -> Outcome {
    let ending = loop {
        match printer.wants_more().then(|| search.next_answer()) {
            Some(Ok(Some(values))) if search.has_all_answers() => printer.hold(&values)?,
            Some(Ok(Some(values))) => printer.print(&values)?,
            Some(Ok(None)) => break Ok(search.omissions()),
            Some(Err(halt)) => break Err(halt),
            None => break Ok(Vec::new()),
        }
    };
    printer.flush()?;
    let mut extra = match (search.trace(), arguments.trace) {
        (Some(trace), Some(TraceFormat::Dot)) => trace.dot(),
        (Some(trace), _) => trace.text(),
        (None, _) => String::new(),
    };
    if arguments.stats {
        extra += &format!("{} steps\n", search.budget().steps());
    }
    // With standard error closed there is nobody to tell.
    let _ = io::stderr().write_all(extra.as_bytes());
    let mut omissions = ending.map_err(|halt| session.halted(halt))?;
    // The trace shows the equations, and a graph must stay free of other text.
    omissions.retain(|omission| omission.is_error() || arguments.trace.is_none());
    session.report(&omissions).map_err(|_| Exit::NO_VERDICT)?;
    printer.finish()
}

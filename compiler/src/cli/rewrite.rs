//! The commands for rewrite programs: `.rw` files, and pure Prolog read as one.

use super::answers::AnswerPrinter;
use super::language::{Language, TraceFormat};
use super::run::{self, Search};
use super::{Exit, Outcome, Session, compile, model};
use crate::engines::rewrite::{Budget, CheckedResolution, Completion, Halt, LoopCheck};
use crate::front::files::Disk;
use crate::front::prolog::{Sentence, read_sentences};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::Variables;
use crate::ir::print::{Piece, Printer};
use crate::ir::rewrite::Rules;
use crate::passes::rewrite::Linked;
use crate::rewrite;
use hornpipe_runtime::syntax::Operators;
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::PathBuf;

/// The steps that a model may take, unless `--step-limit` says otherwise.
const DEFAULT_MODEL_STEPS: u64 = 20_000_000;
/// The same for a search, whose steps take more memory.
const DEFAULT_STEPS: u64 = 5_000_000;
/// The same under `--trace`, which keeps the text of every goal.
const DEFAULT_TRACED_STEPS: u64 = 10_000;
/// The rounds of a model that may be infinite, unless `--rounds` says otherwise.
const DEFAULT_ROUNDS: usize = 100;

#[derive(clap::Args)]
#[group(id = "rewrite")]
#[command(next_help_heading = "Pure programs that loop")]
pub struct Arguments {
    /// How to prove the goal [default: completion for .rw files, else resolution]
    #[arg(long, value_enum)]
    engine: Option<Engine>,
    /// Run by resolution, and prune the derivations that this check takes for loops
    #[arg(long, value_enum, value_name = "CHECK", ignore_case = true)]
    loop_check: Option<LoopCheck>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Engine {
    /// Prolog's
    Resolution,
    /// Linear completion, which halts more often and may give fewer answers
    Completion,
}

impl Arguments {
    /// Whether a Prolog program is to run as a rewrite program.
    pub fn is_chosen(&self) -> bool {
        self.engine == Some(Engine::Completion) || self.loop_check.is_some()
    }
}

/// Reads `.rw` files, or translates Prolog: all of it if `whole`, else what the goal reaches.
fn load(
    files: &[PathBuf],
    goal: Option<&str>,
    whole: bool,
    session: &mut Session,
) -> Outcome<(Rules, Operators)> {
    if session.language(files)? != Language::Rewrite {
        let compile::Job { loaded, query } = session.job(files, goal, false)?;
        let (rules, diagnostics) = rewrite::translate(&loaded, query.as_ref(), whole);
        session.report(&diagnostics)?;
        return Ok((rules.ok_or(Exit::ERROR)?, loaded.operators));
    }
    let mut read = read_sentences(files, Operators::new(), &Disk, &mut session.sources);
    let header = read.take_header();
    session.report(&read.diagnostics)?;
    let ask =
        |text| rewrite::question(&Sentence::goal(text, &read.operators, &mut session.sources)?);
    let question = goal.map(ask).transpose().map_err(|error| session.fail(error))?;
    let (rules, diagnostics) = rewrite::read(&read.sentences, question);
    session.report(&diagnostics)?;
    Ok((Rules { header, ..rules }, read.operators))
}

pub fn check(files: &[PathBuf], session: &mut Session) -> Outcome {
    load(files, None, true, session).map(drop)
}

pub fn compile(arguments: &compile::Arguments, session: &mut Session) -> Outcome<String> {
    if arguments.to != compile::Target::Rewrite {
        let error = Diagnostic::error("usage", "a rewrite program has no other target than itself");
        return Err(session.fail(error.help("use `--to rewrite`, `run` or `model`")));
    }
    session.accept_only(&["to", "output", "goal", "depfile"], "`--to rewrite`")?;
    let (rules, operators) = load(&arguments.files, arguments.goal.as_deref(), true, session)?;
    Ok(rewrite::emit(&rules, &operators))
}

pub fn run(arguments: &run::Arguments, session: &mut Session) -> Outcome {
    let common = ["goal", "limit", "trace", "stats", "step-limit", "memory-limit"];
    let Arguments { engine, loop_check } = arguments.rewrite;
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
    let (rules, operators) = load(&arguments.files, arguments.goal.as_deref(), false, session)?;
    let Some((_, variables)) = rules.question.as_ref().map(rewrite::Question::shown) else {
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
    arguments: &run::Arguments,
    session: &Session,
) -> Outcome {
    let ending = loop {
        match printer.wants_more().then(|| search.next_answer()) {
            Some(Ok(Some(values))) => printer.print(&values)?,
            Some(Ok(None)) => break Ok(search.omissions()),
            Some(Err(halt)) => break Err(halt),
            None => break Ok(Vec::new()),
        }
    };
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
    let mut omissions = ending.map_err(|halt| halted(halt, session))?;
    // The trace shows the equations, and a graph must stay free of other text.
    omissions.retain(|omission| omission.is_error() || arguments.trace.is_none());
    session.report(&omissions).map_err(|_| Exit::NO_VERDICT)?;
    printer.finish()
}

fn halted(halt: Halt, session: &Session) -> Exit {
    match halt {
        Halt::Steps(limit) => session.out_of_steps(limit),
        Halt::Memory => {
            let error = Diagnostic::error("limit", "the search has outgrown its memory");
            session.fail(error.help("it may be infinite; if not, raise `--memory-limit`"))
        }
        Halt::Error(error) => session.fail(error),
    }
}

pub fn model(arguments: &model::Arguments, session: &mut Session) -> Outcome {
    session.accept_only(
        &["rounds", "step-limit", "output"],
        "the model of a Prolog or rewrite program",
    )?;
    let (mut rules, operators) = load(&arguments.files, None, true, session)?;
    rules.question = None;
    let program = ManuallyDrop::new(Linked::new(rules));
    let budget = Budget::new(arguments.step_limit.unwrap_or(DEFAULT_MODEL_STEPS), usize::MAX);
    let mut model = ManuallyDrop::new(rewrite::Model::new(&program, budget));
    let default = if model.is_surely_finite() { usize::MAX } else { DEFAULT_ROUNDS };
    let printer = Printer::with_operators(operators);
    let (mut text, mut rounds) = (printer.operator_directives(&Operators::new()), 0);
    let ending = loop {
        let atoms = match model.next_round() {
            Ok(None) => break Ok(true),
            _ if rounds == arguments.rounds.unwrap_or(default) => break Ok(false),
            Ok(Some(atoms)) => atoms,
            Err(halt) => break Err(halt),
        };
        rounds += 1;
        text += &format!("% Round {rounds}\n");
        let fact = |atom| printer.arrange(&[Piece::Term(atom)], &Variables::default());
        text.extend(atoms.into_iter().map(fact));
    };
    text += &model::verdict(matches!(ending, Ok(true)) && model.stuck.is_none(), rounds);
    session.write(arguments.output.as_deref(), text)?;
    let is_reached = ending.map_err(|halt| halted(halt, session))?;
    session.report(model.stuck.as_slice()).map_err(|_| Exit::NO_VERDICT)?;
    arguments.conclude(is_reached, session)
}

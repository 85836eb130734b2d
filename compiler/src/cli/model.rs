//! `hornpipe model`.

use super::exit::{Exit, Outcome};
use super::session::Session;
use crate::back::nghc;
use crate::driver::{Extent, Language, Options, clause_budget, clause_limit};
use crate::engines::guarded::{self, Semantics};
use crate::engines::rewrite::{self, Budget};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::Variables;
use crate::ir::print::{Piece, Printer};
use crate::passes::rewrite::Linked;
use hornpipe_runtime::syntax::Operators;
use std::mem::ManuallyDrop;
use std::path::PathBuf;

/// The steps that a model may take, unless `--step-limit` says otherwise.
const DEFAULT_STEPS: u64 = 20_000_000;
/// The rounds of a model that may be infinite, unless `--rounds` says otherwise.
const DEFAULT_ROUNDS: usize = 100;
/// The same for a guarded program.
const DEFAULT_GUARDED_ROUNDS: usize = 5;

/// Print the least model of a pure Prolog, rewrite or guarded program
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hornpipe model family.pl --rounds 5")]
pub struct Arguments {
    /// The program's files; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Stop after N rounds. Without it, a model that may be infinite stops with exit status 3
    #[arg(long, value_name = "N")]
    rounds: Option<usize>,
    /// Stop with exit status 3 after N steps
    #[arg(long, value_name = "N")]
    step_limit: Option<u64>,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// How to build the model
    #[arg(long, value_enum, default_value_t, help_heading = "Guarded programs")]
    semantics: Semantics,
    /// Stop with exit status 3 if a round has more than N clauses [default: 10000]
    #[arg(long, value_name = "N", help_heading = "Guarded programs")]
    max_clauses: Option<usize>,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    match session.language(&arguments.files)? {
        Language::Guarded => guarded_model(arguments, session),
        _ => rewrite_model(arguments, session),
    }
}

fn rewrite_model(arguments: &Arguments, session: &mut Session) -> Outcome {
    session.accept_only(
        &["rounds", "step-limit", "output"],
        "the model of a Prolog or rewrite program",
    )?;
    let (mut rules, operators) = session.drive(|pipeline| {
        pipeline.load_rewrite(&arguments.files, &Options::default(), Extent::Whole)
    })?;
    rules.question = None;
    let program = ManuallyDrop::new(Linked::new(rules));
    let budget = Budget::new(arguments.step_limit.unwrap_or(DEFAULT_STEPS), usize::MAX);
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
    text += &verdict(matches!(ending, Ok(true)) && model.stuck.is_none(), rounds);
    session.write(arguments.output.as_deref(), text)?;
    let is_reached = ending.map_err(|halt| session.halted(halt))?;
    session.report(model.stuck.as_slice()).map_err(|_| Exit::NO_VERDICT)?;
    arguments.conclude(is_reached, session)
}

fn guarded_model(arguments: &Arguments, session: &mut Session) -> Outcome {
    session.refuse(&["step-limit"], "the model of a guarded program")?;
    let (program, operators) = session.drive(|pipeline| pipeline.load_guarded(&arguments.files))?;
    let max_clauses = clause_budget(arguments.max_clauses, &program);
    let mut model = guarded::Model::new(&program, arguments.semantics, max_clauses);
    session.report(model.left_alone().as_slice())?;
    let default = if model.is_surely_finite() { usize::MAX } else { DEFAULT_GUARDED_ROUNDS };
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
    let text = nghc::emit(&model.program(), &operators);
    session
        .write(arguments.output.as_deref(), text + "\n" + &verdict(ending == Ok(true), rounds))?;
    let is_reached = ending.map_err(|_| {
        session.fail(clause_limit(max_clauses));
        Exit::NO_VERDICT
    })?;
    arguments.conclude(is_reached, session)
}

/// The comment that ends a model.
fn verdict(is_reached: bool, rounds: usize) -> String {
    let (not, plural) = (if is_reached { "" } else { " not" }, if rounds == 1 { "" } else { "s" });
    format!("% The fixpoint is{not} reached after {rounds} round{plural}.\n")
}

impl Arguments {
    /// To stop short of the fixpoint is a success only if the user chose the number of rounds.
    fn conclude(&self, is_reached: bool, session: &Session) -> Outcome {
        if is_reached || self.rounds.is_some() {
            return Ok(());
        }
        let note = Diagnostic::note("limit", "the model may be infinite, so it was cut short");
        session.report(&[note.help("choose a bound with `--rounds N`")])?;
        Err(Exit::NO_VERDICT)
    }
}

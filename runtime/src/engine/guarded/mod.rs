//! Committed-choice programs on the machine's heap: what the code that is generated for guarded
//! clauses calls, and the compiler's interpreter of KL1. The contract of `abi` holds here too.
//!
//! A goal is a record on the heap. A *procedure* reduces it: it tests the arguments, and then
//! commits to a clause, suspends the goal, or fails. Memory is collected only between reductions.

#![allow(missing_docs)]

mod arithmetic;
mod compact;
mod files;
mod guards;
mod objects;
mod primitives;
mod report;
mod schedule;
mod terms;
mod texts;
mod toplevel;

pub use crate::heap::Word;
pub use crate::machine::arith::{Binary, Comparison, Unary};
pub use arithmetic::{Wrapping, is_float_function};
pub use compact::Compact;
pub use objects::SMALL_VECTOR;
pub use primitives::Primitive;
pub use report::{Ending, Remark};
pub use schedule::Site;
pub use toplevel::main;

use crate::heap::atoms::Atoms;
use crate::machine::Machine;
use crate::machine::image::Image;
use crate::machine::settings::Settings;
use crate::syntax::{Atom, Operators, ReadOptions, Specifier, Term, parse_term};
use schedule::Scheduler;
use std::sync::Arc;

/// The procedure of `:=`. Those of a program are numbered from [`FIRST_PROCEDURE`].
pub const ASSIGN: usize = 0;
/// The procedure of `$:=`.
pub const ASSIGN_FLOAT: usize = 1;
/// The procedure that starts a goal once its priority is known.
const POSTPONE: usize = 2;
pub const FIRST_PROCEDURE: usize = 3;

/// The name around each variable of a KL1 expression: its value must be a number.
pub const OPERAND: &str = "$operand";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Prolog's arithmetic, and unification with the occurs check.
    Ghc,
    Kl1,
}

/// All of a program but its code. Its texts are terms, written with the standard operators.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub dialect: Dialect,
    /// The atoms that [`Word::program_atom`] numbers.
    pub atoms: &'a [&'a str],
    pub constants: &'a [&'a str],
    pub procedures: &'a [Procedure<'a>],
    /// How its operators differ from its dialect's.
    pub operators: &'a [(u16, &'a str, &'a str)],
}

#[derive(Clone, Copy)]
pub struct Procedure<'a> {
    /// In KL1, `module:name`.
    pub name: &'a str,
    pub arity: usize,
    pub role: Role,
    /// A list: the variables of a goal, then the guards of each tier in which one makes two tests.
    pub guards: &'a str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Predicate,
    /// A later layer of a predicate's clauses.
    Layer,
    /// It serves a stream, and may still wait for a message when the program ends.
    Server,
    Undefined,
}

/// The run has its [`Ending`].
pub struct Stop(());

pub type Step = Result<(), Stop>;

/// One run of a program.
pub struct Run<'a> {
    machine: Box<Machine>,
    program: Program<'a>,
    scheduler: Scheduler,
    /// The variables that the guards of this reduction wait for.
    waits: Vec<Word>,
    constants: Vec<Word>,
    /// The variables of the goal that an answer shows, with their names.
    shown: Vec<(Atom, Word)>,
    /// The atom `{}`, which names vectors.
    braces: Word,
    operators: Operators,
    trial: terms::Trial,
    /// A bit for each cell of the heap: whether the occurs check has found its term ground.
    ground: Vec<u64>,
    guards: Vec<Option<Arc<Term>>>,
    files: Vec<Option<files::File>>,
    /// What `unix:argv` gives.
    pub arguments: Vec<String>,
    /// How often a goal was tried.
    pub steps: u64,
    pub suspensions: u64,
    ending: Option<Ending>,
}

fn parse(text: &str) -> Term {
    parse_term(text, &Operators::new(), ReadOptions::default()).map_or(Term::nil(), |own| own.term)
}

impl Dialect {
    pub fn operators(self) -> Operators {
        if self == Dialect::Kl1 { Operators::kl1() } else { Operators::new() }
    }
}

impl<'a> Run<'a> {
    pub fn new(program: Program<'a>, settings: Settings) -> std::io::Result<Run<'a>> {
        let mut machine = Machine::new(&Image::EMPTY, &crate::library::PREDEFINED, settings)?;
        machine.atoms = Atoms::new(&[]);
        for name in program.atoms {
            machine.atom(name);
        }
        let mut operators = program.dialect.operators();
        for &(priority, specifier, name) in program.operators {
            let specifier = Specifier::from_name(specifier).unwrap_or(Specifier::Xfx);
            // The compiler has made the same definition.
            let _ = operators.define(priority.into(), specifier, name);
        }
        let mut run = Run {
            braces: machine.atom("{}"),
            scheduler: Scheduler::new(machine.top),
            machine,
            program,
            waits: Vec::new(),
            constants: Vec::new(),
            shown: Vec::new(),
            operators,
            trial: Default::default(),
            ground: Vec::new(),
            guards: vec![None; program.procedures.len()],
            files: Vec::new(),
            arguments: Vec::new(),
            steps: 0,
            suspensions: 0,
            ending: None,
        };
        for text in program.constants {
            let constant = run.import(&parse(text), &mut Vec::new());
            run.constants.push(constant);
        }
        Ok(run)
    }

    #[inline(always)]
    pub fn constant(&self, number: usize) -> Word {
        self.constants[number]
    }

    fn is_kl1(&self) -> bool {
        self.program.dialect == Dialect::Kl1
    }

    #[cold]
    fn end(&mut self, ending: Ending) -> Stop {
        self.ending.get_or_insert(ending);
        self.scheduler.pause();
        Stop(())
    }

    /// Runs a conjunction whose variables have these names. `reduce` takes a procedure, counted
    /// from 0, and a goal of it.
    pub fn solve(
        &mut self,
        goal: &Term,
        names: &[Option<Atom>],
        mut reduce: impl FnMut(&mut Run<'a>, usize, Word) -> Step,
    ) -> Ending {
        let mut step = self.launch(goal, names);
        while step.is_ok()
            && let Some(goal) = self.next_goal()
        {
            step = match goal.functor().name().atom_number() {
                POSTPONE => self.reduce_postponed(goal),
                procedure @ (ASSIGN | ASSIGN_FLOAT) => {
                    let (site, [result, formula]) = self.open(goal);
                    self.assign(site, procedure, result, formula)
                }
                procedure => reduce(self, procedure - FIRST_PROCEDURE, goal),
            };
        }
        self.flush_all();
        self.ending.take().unwrap_or_else(|| self.conclude())
    }

    /// The procedure at which calls of a predicate start.
    fn procedure(&self, name: &str, arity: usize) -> Option<usize> {
        let is_it =
            |own: &Procedure| (own.name, own.arity) == (name, arity) && own.role != Role::Layer;
        self.program.procedures.iter().position(is_it).map(|index| index + FIRST_PROCEDURE)
    }

    fn launch(&mut self, goal: &Term, names: &[Option<Atom>]) -> Step {
        let mut variables = Vec::new();
        for name in names {
            let atom = self.machine.atom(name.as_deref().unwrap_or("_"));
            let variable = self.var(atom);
            variables.push(Some(variable));
            let shown = name.clone().filter(|name| !name.starts_with('_'));
            self.shown.extend(shown.map(|name| (name, variable)));
        }
        let mut pending = vec![("main", goal)];
        while let Some((module, goal)) = pending.pop() {
            let (name, args) = goal.functor().unwrap_or(("call", std::slice::from_ref(goal)));
            let procedure = match (name, args) {
                ("true", []) => continue,
                ("," | "?-" | ":-", [_, ..]) => {
                    pending.extend(args.iter().map(|part| (module, part)));
                    continue;
                }
                (":", [Term::Atom(module), goal]) if self.is_kl1() => {
                    pending.push((module, goal));
                    continue;
                }
                (":=" | "is", [_, _]) => Some(ASSIGN),
                ("$:=", [_, _]) if self.is_kl1() => Some(ASSIGN_FLOAT),
                _ if self.is_kl1() => [module, "builtin"]
                    .iter()
                    .find_map(|module| self.procedure(&format!("{module}:{name}"), args.len())),
                _ => self.procedure(name, args.len()),
            };
            let args: Vec<Word> = args.iter().map(|own| self.import(own, &mut variables)).collect();
            match (procedure, name, &args[..]) {
                (_, "=", &[left, right]) => self.unify(Site::GOAL, left, right)?,
                (Some(procedure), ..) => self.start(Site::GOAL, procedure, &args),
                (None, ..) => return Err(self.fail(Site::GOAL, name, &args, "is not defined")),
            }
        }
        Ok(())
    }
}

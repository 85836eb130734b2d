//! The abstract machine that compiled code and the interpreter share.
//!
//! It runs in continuation-passing form. A step is a Rust function that ends by calling the next
//! one. The optimiser makes those calls jumps, but nothing depends on it: every step spends fuel,
//! and when the fuel is gone the steps return to the loop in [`solve`], which is also the only
//! place where the general tier collects garbage, checks limits and notices an interrupt.

pub mod alarms;
pub mod arith;
mod atom_garbage;
pub mod attributes;
mod builtin;
mod choice;
pub mod cleanup;
#[allow(unsafe_code)]
mod code;
mod construct;
pub mod control;
mod convert;
pub mod database;
mod errors;
pub mod flags;
pub mod foreign;
mod fork;
pub mod function_tier;
mod garbage;
mod globals;
pub mod image;
mod inspect;
mod landmark;
mod memory;
pub mod namespace;
pub mod nested;
mod order;
mod pairs;
mod query_error;
mod recent;
pub mod sandbox;
mod session;
pub mod settings;
pub mod solve;
mod stored;
pub mod streams;
pub mod tables;
mod unify;

pub(crate) use builtin::Action;
pub use builtin::{Answer, Builtin, Library, Predefined};
pub use choice::{Choice, Neck};
pub use code::Code;
pub(crate) use construct::unbind;
pub use convert::{Bindings, Numbering};
pub use errors::{Ball, Raised};
pub use query_error::Error;
pub use stored::Stored;
pub use unify::OccursCheck;

use crate::heap::atoms::Atoms;
use crate::heap::{Cell, Collector, Word};
use database::Database;
use function_tier::FunctionTier;
use image::Image;
use memory::Memory;
use session::Session;
use streams::Streams;

use settings::{Settings, Statistics};
use std::io;

/// How a step ends: normally, with the next step left in the machine, or with an exception.
pub type Flow = Result<(), Raised>;

/// The largest arity of a predicate.
pub const MAX_PREDICATE_ARITY: usize = 1024;

/// A Prolog machine: its memory, registers, predicates and streams.
#[repr(C)]
pub struct Machine {
    /// The first free heap cell.
    pub(crate) top: Cell,
    /// The newest choice point. The choice stack grows downwards.
    pub(crate) choice: Choice,
    /// The first free trail cell.
    pub(crate) trail: Cell,
    /// The frame to continue with on success.
    pub(crate) continuation: Word,
    /// Bindings of cells below this are trailed. Next to `top`, the two would be loaded as a pair,
    /// which stalls the processor so soon after they were stored one by one.
    pub(crate) boundary: Cell,
    /// How many more steps may run before control returns to the loop.
    pub(crate) fuel: isize,
    /// The first trail entry that may be of an attributed variable whose hooks have not run.
    pub(crate) wake_from: Cell,
    /// The heap top at which the general tier next collects.
    pub(crate) collect_at: Cell,
    /// The heap top that the memory limit allows, unless the heap can still grow.
    pub(crate) heap_limit: Cell,
    /// The newest choice point that has a cleanup, or else the bottom one.
    pub(crate) cleanup: Choice,
    /// The flag `occurs_check`.
    pub(crate) occurs_check: OccursCheck,
    /// The flag `iso`.
    pub(crate) is_iso: bool,
    pub(crate) statistics: Statistics,
    pub(crate) functions: FunctionTier,
    /// The argument registers. Compiled code passes the first few as Rust arguments instead.
    pub(crate) args: [Word; MAX_PREDICATE_ARITY],
    /// What the loop runs next, and how many argument registers that reads.
    pub(crate) next: (Code, usize),
    /// How many checks of a guard had run when hooks interrupted it, and the clause's barrier.
    pub(crate) interrupted_guard: (usize, Word),
    pub(crate) driver: solve::Driver,
    /// The heap cells below this hold the program's constants and are never collected.
    pub(crate) heap_base: Cell,
    /// The constants that compiled code may share: all of them, or none once terms may be changed.
    pub(crate) constants: Vec<Word>,
    /// The constants that compiled code gets copies of.
    pub(crate) copied_constants: Vec<Word>,
    pub(crate) trail_base: Cell,
    pub(crate) ball: Option<Ball>,
    pub(crate) collector: Collector,
    generations: garbage::Generations,
    pub(crate) atoms: Atoms,
    pub(crate) database: Database,
    pub(crate) streams: Streams,
    pub(crate) session: Session,
    pub(crate) settings: Settings,
    /// `None` until a predicate is tabled, and while they are being worked on.
    pub(crate) tables: Option<Box<tables::Tables>>,
    memory: Memory,
}

impl Machine {
    /// A machine for a compiled program. Its memory limit may be lower than was asked for.
    pub(crate) fn new(
        image: &'static Image,
        predefined: &'static Predefined,
        settings: Settings,
    ) -> io::Result<Box<Machine>> {
        Machine::with_atoms(image, predefined, settings, Atoms::new(image.atoms))
    }

    fn with_atoms(
        image: &'static Image,
        predefined: &'static Predefined,
        settings: Settings,
        atoms: Atoms,
    ) -> io::Result<Box<Machine>> {
        let memory = Memory::new(settings.memory_limit)?;
        let (heap, trail) = (memory.bounds().start, memory.trail_base());
        let bottom = Choice::bottom(memory.bounds().end, heap, trail);
        let mut machine = Box::new(Machine {
            top: heap,
            boundary: heap,
            choice: bottom,
            cleanup: bottom,
            occurs_check: OccursCheck::Off,
            is_iso: false,
            trail,
            continuation: Word::NIL,
            fuel: 0,
            interrupted_guard: (0, Word::NIL),
            wake_from: Cell::LAST,
            tables: None,
            collect_at: heap,
            heap_limit: heap,
            statistics: Statistics::default(),
            functions: FunctionTier::new(image, heap),
            args: [Word::NIL; MAX_PREDICATE_ARITY],
            next: (Machine::fail, 0),
            driver: solve::Driver::default(),
            heap_base: heap,
            constants: Vec::new(),
            copied_constants: Vec::new(),
            trail_base: trail,
            ball: None,
            collector: Collector::default(),
            generations: garbage::Generations::default(),
            atoms,
            database: Database::new(image, predefined),
            streams: Streams::standard(),
            session: Session::default(),
            settings,
            memory,
        });
        machine.set_memory_limit(settings.memory_limit);
        machine.atoms.schedule_collection(0, settings.collect_often);
        machine.load_constants(image)?;
        machine.heap_base = machine.top;
        machine.freeze_heap();
        machine.schedule_collection();
        Ok(machine)
    }
}

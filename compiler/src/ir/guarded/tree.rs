//! Guarded clauses as decision trees over the runtime's words: what is printed as Rust, and what
//! the interpreter of KL1 walks.

use crate::ir::diagnostic::Span;
use hornpipe_runtime::guarded::{Binary, Comparison, Dialect, Primitive, Role, Unary};
use hornpipe_runtime::guarded::{Word, Wrapping};
use hornpipe_runtime::syntax::Atom;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use std::ops::Range;

/// In KL1, the name of `'@'(Call, IsLower, Amount)`: a call with a priority.
pub const PRAGMA: &str = "@";
/// In KL1, how the name of a predicate starts if it serves a stream.
pub const SERVER: &str = "$server:";

/// A value of one reduction. The arguments come first, and each slot is set once.
pub type Slot = usize;
/// The number of a call's place. Without one, a goal keeps the place of its parent.
pub type Place = Option<u32>;

pub struct Trees {
    pub dialect: Dialect,
    pub header: Vec<String>,
    /// The atoms that the runtime does not know.
    pub atoms: IndexSet<Atom, FxBuildHasher>,
    /// The name and arity of each atom and functor that the trees use.
    pub symbols: IndexMap<Word, (Atom, usize), FxBuildHasher>,
    /// The texts of the ground terms that are built once.
    pub constants: IndexSet<String, FxBuildHasher>,
    pub places: IndexSet<Span, FxBuildHasher>,
    /// How the program's operators differ from its dialect's.
    pub operators: Vec<(u16, &'static str, Atom)>,
    pub procedures: Vec<Procedure>,
}

pub struct Procedure {
    pub name: Atom,
    pub arity: usize,
    pub role: Role,
    /// How many values a goal has: the arguments, and those of earlier layers.
    pub known: usize,
    /// For each slot, a variable that names it.
    pub slots: Vec<Option<Atom>>,
    /// A tier is tried once the guards of all earlier ones have failed.
    pub tiers: Vec<Vec<Branch>>,
    /// The guards, in the form that the runtime reads.
    pub guards: String,
}

/// Tests, and what follows if all pass. If no clause commits, the next branch is tried.
pub struct Branch {
    pub tests: Vec<Test>,
    pub end: End,
}

pub enum End {
    Commit(Body),
    Switch(Operand, Vec<(Shape, Vec<Branch>)>),
}

/// The root of a term, and the slots for its arguments.
pub struct Shape {
    pub key: Word,
    pub fields: Range<Slot>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    Slot(Slot),
    /// An atom or a small integer.
    Word(Word),
    Constant(usize),
}

pub enum Build {
    /// A new variable, and the atom that names it.
    Var(Slot, Word),
    Compound(Slot, Word, Vec<Operand>),
}

/// Terms that are built only if they are needed.
pub struct Arguments {
    pub builds: Vec<Build>,
    pub values: Vec<Operand>,
}

pub enum Test {
    Build(Build),
    Match(Operand, Shape),
    Primitive(Primitive, Arguments, Range<Slot>, Option<Shortcut>),
}

/// What decides a test where the operands are small integers.
pub enum Shortcut {
    Compare(Comparison, Formula, Formula),
    Value(Formula),
}

pub enum Formula {
    Int(i64),
    Slot(Slot),
    Unary(Unary, Box<Formula>),
    Binary(Binary, Box<[Formula; 2]>),
    Wrapping(Wrapping, Box<[Formula; 2]>),
}

#[derive(Default)]
pub struct Body {
    pub comments: Vec<String>,
    /// Whether the guard has taken a message from a stream.
    pub reads: bool,
    pub actions: Vec<Action>,
    /// The first runs first.
    pub starts: Vec<Start>,
}

pub enum Action {
    Build(Build),
    Unify(Place, Operand, Operand),
    Assign(Assignment),
}

pub struct Assignment {
    pub place: Place,
    /// The runtime's procedure for `:=` or `$:=`.
    pub procedure: usize,
    pub target: Target,
    pub formula: Arguments,
    pub shortcut: Option<Formula>,
}

pub enum Target {
    /// A variable that need not be made if the value is at hand, and the atom that names it.
    New(Slot, Word),
    Old(Operand),
}

pub struct Start {
    pub place: Place,
    /// An index into the procedures.
    pub procedure: usize,
    pub args: Vec<Operand>,
    /// Whether it gets the rest of a stream to which the clause has sent without reading.
    pub is_ahead: bool,
    /// Whether the priority is relative, and its amount.
    pub priority: Option<(bool, Operand)>,
}

impl Branch {
    /// How many tests and actions it has.
    pub fn size(&self) -> usize {
        self.tests.len()
            + match &self.end {
                End::Commit(body) => body.actions.len() + body.starts.len(),
                End::Switch(_, cases) => {
                    cases.iter().flat_map(|case| &case.1).map(Branch::size).sum()
                }
            }
    }
}

impl Body {
    /// The first goal, if it is one of `procedure` that a loop can reduce.
    pub fn repeats(&self, procedure: usize) -> Option<&Start> {
        self.starts.first().filter(|own| own.procedure == procedure && own.priority.is_none())
    }
}

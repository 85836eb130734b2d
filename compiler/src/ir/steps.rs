//! The step IR: the general tier's code, as instructions for the runtime's machine.
//!
//! A step runs up to its first call, and ends by going on to another step.
//!
//! ```text
//! app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).
//!
//! Clause(1):  Destructure(argument 0, [X|Xs])
//!             Destructure(argument 2, [X|Zs])
//!             Jump(Entry, [Xs, argument 1, Zs])
//! ```

use super::formula::Formula;
use super::logic::Symbol;
use hornpipe_runtime::native::Comparison;
use hornpipe_runtime::syntax::{Atom, Term, Var};
use std::rc::Rc;

/// The general tier of a program.
#[derive(Debug, Default)]
pub struct Steps {
    pub steps: Vec<Step>,
    /// How many records there are of how attempts in the function tier fare.
    pub groups: usize,
}

/// A piece of code that the machine can jump to.
#[derive(Debug)]
pub struct Step {
    pub label: Label,
    /// The predicate or clause that starts here.
    pub comment: String,
    /// How many arguments it takes.
    pub arity: usize,
    /// Whether it belongs in line in the steps that go on to it, so that a small loop is one function.
    pub is_in_line: bool,
    /// A wish for the name of each local.
    pub locals: Rc<[Option<Atom>]>,
    pub body: Block,
}

/// A step's identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    /// The flattened predicate.
    pub predicate: usize,
    pub part: Part,
}

/// Which of a predicate's steps. Clauses and continuations are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Where a call arrives.
    Entry,
    /// Where a recursive call arrives, if the entry tries a function first.
    Reentry,
    /// The choice of the first clause, if the entry tries a function first.
    Selection,
    Try(Target),
    /// Where backtracking arrives.
    Retry(Target),
    /// The rest of a clause's body after a call.
    Continuation(usize, usize),
}

/// Where control goes to try more clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    /// A clause that the index has not ruled out.
    Clause(usize),
    /// A switch over the clauses from this one on.
    Switch(usize),
}

/// What the index tells terms apart by.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// An atom, a small integer or a functor.
    Symbol(Symbol),
    /// Any float, big integer or string.
    Boxed,
    /// Any term that passes the type test of this name.
    Type(Atom),
    Unbound,
}

/// That the argument at a position is unbound, or has a key.
pub type Condition = (usize, Key);

/// Targets with their conditions. The first whose conditions all hold is taken, if any.
pub type Decision = Vec<(Vec<Condition>, Target)>;

/// A term that is at hand.
#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    Argument(usize),
    Local(Var),
    /// An atom or a small integer.
    Immediate(Term),
}

/// The operand for each leaf of some formulas.
pub type Leaves = Vec<(Term, Operand)>;

/// What a local is set to.
#[derive(Debug)]
pub enum Value {
    Copy(Operand),
    /// An operand with bound variables followed.
    Resolved(Operand),
    NewVariable,
    /// A new variable in this cell of the compound that is built next.
    VariableAt(usize),
    /// A ground term that is built once.
    Shared(Term),
    Compound(Symbol, Vec<Operand>),
    /// The newest choice point at the clause's call.
    Barrier,
    Number(Formula, Leaves),
    /// `compare/3`.
    Order(Operand, Operand),
    /// `functor/3` with an unbound term, from a name and an arity.
    Skeleton(Operand, Operand),
}

/// A goal that succeeds at most once.
#[derive(Debug)]
pub enum Test {
    Unify(Operand, Operand),
    /// The same, where the second is neither a variable nor a reference.
    UnifyValue(Operand, Operand),
    Compare(Comparison, [Formula; 2], Leaves),
    /// The type test of this name.
    Type(Atom, Operand),
    Identical(Operand, Operand),
    NotIdentical(Operand, Operand),
    NotUnifiable(Operand, Operand),
    Order(Comparison, Operand, Operand),
    Builtin(Atom, Vec<Operand>),
}

/// Where control goes when a goal fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// To the newest choice point.
    Backtrack,
    /// To the end of [`Instruction::Head`].
    NextClause,
    /// To the end of the [`Instruction::Branch`] with this number.
    NextBranch(usize),
}

/// A call in the function tier.
#[derive(Debug)]
pub struct Attempt {
    pub function: usize,
    /// The record of how such attempts fare. One that costs little has none.
    pub group: Option<usize>,
    pub inputs: Vec<Operand>,
}

pub type Block = Vec<Instruction>;

#[derive(Debug)]
pub enum Instruction {
    /// Spends fuel. Without any, the step is run again later.
    Tick,
    /// Follows the bindings of an argument, for good.
    ResolveArgument(usize),
    Let(Var, Value),
    Require(Test, Failure),
    /// Binds an unbound variable.
    Bind(Operand, Operand),
    /// If `subject` has the root `shape`, sets `fields` and runs `read`. If it is unbound, runs
    /// `write`. Both set `results`.
    Destructure {
        subject: Var,
        shape: Symbol,
        fields: Vec<Option<Var>>,
        read: Block,
        write: Block,
        results: Vec<Var>,
        failure: Failure,
    },
    /// Sets `result` to `subject`, or if that is unbound, by running `make`.
    BoundOrMade {
        result: Var,
        subject: Operand,
        make: Block,
    },
    NameAndArity([Var; 2], Var),
    /// `arg/3` for a position within a compound. Anything else goes to `otherwise`.
    Argument {
        result: Var,
        position: Operand,
        term: Operand,
        otherwise: Block,
    },
    Branch(usize, Block),
    /// A clause as far as it runs without a choice point, and what to try after it.
    Head(Block, Decision),
    /// Pushes the clause's choice point, if another clause may match.
    LeaveNeck,
    /// A cut before the clause's choice point was pushed.
    Commit,
    Cut(Var),
    SoftCut(Var),
    /// Makes a step the continuation, with these locals saved for it.
    PushFrame(Label, Vec<Var>),
    PopFrame(Vec<Var>),
    /// Sets `results` by a function. If that is not worth trying, or gives up, runs `otherwise`.
    Function {
        prepare: Block,
        attempt: Attempt,
        results: Vec<Var>,
        failure: Failure,
        otherwise: Block,
    },
    /// Notes a call from outside a recursion, for this record.
    Arrive(usize),
    /// Answers the whole call by a function, if the arguments at these positions are unbound.
    WholeFunction(Attempt, Vec<usize>),
    Jump(Label, Vec<Operand>),
    /// Goes on to a step with the same arguments.
    Forward(Part),
    /// Restores the arguments from a choice point, and goes on to a target.
    Resume(Target),
    /// Calls a predicate that the machine looks up, among the predefined ones alone or not.
    Late {
        name: Atom,
        args: Vec<Operand>,
        predefined: bool,
    },
    Dispatch(Decision),
    /// Goes to the clause for the key of an argument, or else to the default.
    Switch {
        argument: usize,
        cases: Vec<(Key, usize)>,
        default: Option<usize>,
    },
    /// Runs a block, which ends the step, if an attributed variable may have been bound.
    IfWoken(Block),
    /// Goes on to the continuation.
    Proceed,
    Fail(Failure),
}

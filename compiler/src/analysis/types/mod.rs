//! Type inference: Hindley and Milner's algorithm, with data types found by unification.
//!
//! Constructors that meet in one position belong to one data type. Lists and numbers keep their
//! own types unless they meet something else. Then just those lists and numbers are *boxed*:
//! rewritten to constructors of the type that they met, and inference starts again.
//!
//! ```text
//! p([a,[a],1]).      data Term = Nil | Cons Term Term | A | N1
//! ```

pub mod boxed;
mod declared;
mod infer;
mod store;
mod summary;

pub use crate::ir::types::Type;

use super::{CallGraph, Symbol};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{Program, TypeDeclaration, Variables};
use boxed::Boxing;
use hornpipe_runtime::syntax::{Atom, CONS, NIL, Term};
use infer::Inference;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// After this many rounds, all lists are boxed; after twice as many, all numbers too.
const PATIENCE: usize = 12;

/// An algebraic data type.
#[derive(Clone, Debug, Default)]
pub struct DataType {
    /// The name that a declaration gave it.
    pub name: Option<Atom>,
    /// The number of parameters.
    pub parameters: usize,
    /// Each constructor with the types of its arguments.
    pub constructors: Vec<(Symbol, Vec<Type>)>,
}

impl DataType {
    /// Its constructors, but for the integers that one of them holds anyway.
    pub(crate) fn own_constructors(&self) -> impl Iterator<Item = &(Symbol, Vec<Type>)> {
        let any_int = Symbol::Functor(boxed::INT.into(), 1);
        let holds_ints = self.constructors.iter().any(|(symbol, _)| *symbol == any_int);
        self.constructors.iter().filter(move |(symbol, _)| {
            !(holds_ints && matches!(boxed::number(symbol), Some(Term::Int(_))))
        })
    }
}

/// What is known of a variable's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// An integer.
    Int,
    /// A float.
    Float,
    /// Any other type without type variables.
    Closed,
    /// A type with type variables.
    Open,
}

/// The types of a program.
#[derive(Clone, Debug, Default)]
pub struct Types {
    /// The data types.
    pub data: Vec<DataType>,
    /// For each constructor, its data type and its place there.
    pub constructors: FxHashMap<Symbol, (usize, usize)>,
    /// For each predicate, the types of its arguments.
    pub signatures: Vec<Vec<Type>>,
    /// For each predicate and clause, the sorts of the variables.
    pub sorts: Vec<Vec<Box<[Sort]>>>,
}

impl Types {
    /// How many constructors the type of `symbol` has; none for numbers.
    pub fn alternatives(&self, symbol: &Symbol) -> Option<usize> {
        match symbol {
            Symbol::Functor(name, 0) if name == NIL => Some(2),
            Symbol::Functor(name, 2) if name == CONS => Some(2),
            _ => Some(self.data[self.constructors.get(symbol)?.0].constructors.len()),
        }
    }
}

/// `:- type pair(A, B) = A - B.`
pub(crate) fn pair_declaration() -> TypeDeclaration {
    let [head, pair] = ["pair", "-"].map(|name| Term::compound(name, [Term::var(0), Term::var(1)]));
    let variables = Variables { names: vec![None; 2] };
    TypeDeclaration { head, constructors: vec![pair], variables, span: Span::default() }
}

/// Infers the types of `program`, and returns it with the lists and numbers boxed that have to
/// be; without `native_lists`, all lists. Only a `:- type` declaration can make this fail.
pub fn infer(
    program: Program,
    graph: &CallGraph,
    native_lists: bool,
) -> Result<(Program, Types), Vec<Diagnostic>> {
    let (program, types) = infer_in(Cow::Owned(program), graph, native_lists)?;
    Ok((program.into_owned(), types))
}

/// As [`infer`], but the program is only copied if something must be boxed.
pub(super) fn infer_in<'p>(
    program: Cow<'p, Program>,
    graph: &CallGraph,
    native_lists: bool,
) -> Result<(Cow<'p, Program>, Types), Vec<Diagnostic>> {
    infer_all(program, graph, native_lists, usize::MAX).map(|(program, types, _)| (program, types))
}

/// For some predicates, the types of the variables of their first clause.
type Locals = Vec<Vec<Type>>;

/// As [`infer`], with the types of the variables of each predicate from `first` on.
pub(crate) fn infer_locals(
    program: &Program,
    graph: &CallGraph,
    first: usize,
) -> Result<(Program, Types, Locals), Vec<Diagnostic>> {
    let (program, types, locals) = infer_all(Cow::Borrowed(program), graph, true, first)?;
    Ok((program.into_owned(), types, locals))
}

fn infer_all<'p>(
    mut program: Cow<'p, Program>,
    graph: &CallGraph,
    native_lists: bool,
    first: usize,
) -> Result<(Cow<'p, Program>, Types, Locals), Vec<Diagnostic>> {
    let declared = declared::read(&program.types, native_lists)?;
    let mut round = 0;
    loop {
        let impatient = |rounds| round >= rounds && program.types.is_empty();
        let all_lists = !native_lists || impatient(PATIENCE);
        let boxing = Boxing { all_lists, all_numbers: impatient(2 * PATIENCE) };
        let mut inference = Inference::run(&program, graph, &declared);
        let sites = inference.sites(boxing);
        if sites.is_empty() {
            return match inference.mismatches() {
                errors if errors.is_empty() => {
                    let (types, locals) = summary::summarise(inference, first);
                    Ok((program, types, locals))
                }
                errors => Err(errors),
            };
        }
        for (predicate, clause, boxed) in sites {
            boxed::rewrite(program.to_mut(), predicate, clause, boxed);
        }
        round += 1;
    }
}

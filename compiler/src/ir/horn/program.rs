//! Programs, predicates, clauses and their declarations.

use super::Goal;
use crate::ir::diagnostic::Span;
use hornpipe_runtime::syntax::{Atom, Operators, Specifier, Term, Var};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// A predicate's name and arity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PredicateKey {
    /// The name.
    pub name: Atom,
    /// The number of arguments.
    pub arity: usize,
}

impl PredicateKey {
    /// The key `name/arity`.
    pub fn new(name: impl Into<Atom>, arity: usize) -> PredicateKey {
        PredicateKey { name: name.into(), arity }
    }

    /// The predicate that an atom or compound calls.
    pub fn of(call: &Term) -> Option<PredicateKey> {
        call.name().map(|name| PredicateKey::new(name.clone(), call.args().len()))
    }
}

/// A key that borrows its name.
#[derive(Hash)]
struct BorrowedKey<'a>(&'a Atom, usize);

impl indexmap::Equivalent<PredicateKey> for BorrowedKey<'_> {
    fn equivalent(&self, key: &PredicateKey) -> bool {
        self.1 == key.arity && *self.0 == key.name
    }
}

/// A whole program.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The predicates that the user defined or declared, in source order.
    pub predicates: IndexMap<PredicateKey, Predicate, FxBuildHasher>,
    /// The goals that run when the program starts, in source order. Operator declarations and
    /// flag settings are among them, because they also hold at run time.
    pub directives: Vec<Directive>,
    /// The `:- type` declarations.
    pub types: Vec<TypeDeclaration>,
    /// The lines of the comment that opens the first file, without comment markers.
    pub header: Vec<String>,
}

/// A predicate and what was declared about it.
#[derive(Clone, Debug, Default)]
pub struct Predicate {
    /// The clauses, in source order.
    pub clauses: Vec<Clause>,
    /// The head of the first clause, or else the declaration.
    pub span: Span,
    /// Whether clauses may be added and removed at run time.
    pub dynamic: bool,
    /// The `:- function` directive.
    pub function: Option<FunctionDirective>,
    /// The PlDoc mode lines (`%! total(+Xs:list(integer), -Sum:integer) is det.`).
    pub modes: Vec<ModeComment>,
}

/// `head :- body`.
#[derive(Clone, Debug)]
pub struct Clause {
    /// An atom or a compound.
    pub head: Term,
    /// The body; `true` for a fact.
    pub body: Goal,
    /// The names of the variables of head and body.
    pub variables: Variables,
    /// The head's place.
    pub span: Span,
    /// The lines of the comments before and inside the clause, without comment markers.
    pub comments: Vec<String>,
}

/// A goal with variables of its own: `-g GOAL`, or the body of a directive.
#[derive(Clone, Debug)]
pub struct Query {
    /// The goal.
    pub goal: Goal,
    /// The names of its variables, in order of first appearance.
    pub variables: Variables,
}

/// The variables of a clause or query, indexed by [`Var`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Variables {
    /// Each variable's name in the source; `None` for `_` and for those that a pass made.
    pub names: Vec<Option<Atom>>,
}

impl Variables {
    /// How many variables there are.
    pub fn count(&self) -> usize {
        self.names.len()
    }

    /// The variable's name in the source.
    pub fn name(&self, var: Var) -> Option<&Atom> {
        self.names.get(var.index())?.as_ref()
    }

    /// Adds a variable. Printers make names unique, so `name` is only a wish.
    pub fn fresh(&mut self, name: Option<Atom>) -> Var {
        self.names.push(name);
        Var(self.names.len() as u32 - 1)
    }
}

/// A goal that runs when the program starts.
#[derive(Clone, Debug)]
pub struct Directive {
    /// The goal.
    pub query: Query,
    /// When it runs.
    pub moment: Moment,
}

/// When a directive's goal runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Moment {
    /// `:- Goal.`
    Load,
    /// `:- initialization(Goal).`
    Initialization,
    /// `:- initialization(Goal, main).`
    Main,
}

/// `:- function p/3: [1,2].`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FunctionDirective {
    /// The result argument positions: ascending, counted from 0, and empty for a relation.
    pub results: Vec<usize>,
    /// The directive's place.
    pub span: Span,
}

/// `:- type tree(A) = leaf(A) ; node(tree(A), tree(A)).`
#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    /// The type's name applied to distinct variables.
    pub head: Term,
    /// Each constructor, applied to the types of its arguments.
    pub constructors: Vec<Term>,
    /// The names of the type variables.
    pub variables: Variables,
    /// The directive's place.
    pub span: Span,
}

/// One PlDoc mode line.
#[derive(Clone, Debug)]
pub struct ModeComment {
    /// One entry for each argument of the predicate.
    pub arguments: Vec<ArgumentMode>,
    /// What follows `is`.
    pub determinism: Option<Determinism>,
    /// The lines of prose that follow the mode lines, without comment markers.
    pub text: Vec<String>,
    /// The mode line's place.
    pub span: Span,
}

/// `+Xs:list(integer)`.
#[derive(Clone, Debug)]
pub struct ArgumentMode {
    /// The instantiation at the call.
    pub mode: Mode,
    /// The argument's name.
    pub name: Option<Atom>,
    /// The type after the colon.
    pub annotation: Option<Term>,
}

/// An argument's instantiation at a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// `+`, `++`, `@`, `:` or `!`.
    Input,
    /// `-` or `--`.
    Output,
    /// `?`, or no mark.
    Either,
}

/// How many answers a call has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Determinism {
    /// Exactly one.
    Det,
    /// At most one.
    Semidet,
    /// Any number.
    Nondet,
    /// At least one.
    Multi,
}

impl Goal {
    /// What its `op/3` goals define: a priority, a specifier and a name.
    pub(crate) fn operator_definitions(&self) -> Vec<(i64, Specifier, &Term)> {
        let mut found = Vec::new();
        for (call, _) in self.calls() {
            let Some(("op", [Term::Int(priority), Term::Atom(kind), names])) = call.functor()
            else {
                continue;
            };
            for name in names.as_list().unwrap_or_else(|| vec![names]) {
                let name =
                    if let Some((":", [_module, name])) = name.functor() { name } else { name };
                found.extend(Specifier::from_name(kind).map(|kind| (*priority, kind, name)));
            }
        }
        found
    }
}

impl Program {
    /// The index of the predicate that `call` calls, if it is one of the program's.
    pub(crate) fn callee(&self, call: &Term) -> Option<usize> {
        self.predicates.get_index_of(&BorrowedKey(call.name()?, call.args().len()))
    }

    /// The operators after its directives.
    pub(crate) fn operators(&self) -> Operators {
        let (mut operators, goals) =
            (Operators::new(), self.directives.iter().map(|own| &own.query.goal));
        for (priority, specifier, name) in goals.flat_map(Goal::operator_definitions) {
            name.as_atom()
                .into_iter()
                .for_each(|name| _ = operators.define(priority, specifier, name));
        }
        operators
    }
}

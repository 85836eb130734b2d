//! Nested Guarded Horn Clauses (Falaschi, Gabbrielli, Levi and Murakami), and Flat GHC as a part.
//!
//! A clause has layers of guards. Each waits for its inputs, commits, and then binds its outputs:
//!
//! ```text
//! s(X, Y) :- true | {X = a}, {Y <= b} | true <- t(a, Y).
//! ```

pub mod condition;
pub(crate) mod tree;

use super::diagnostic::Span;
use super::horn::{PredicateKey, Variables};
use hornpipe_runtime::syntax::Term;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// A guarded program.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The clauses of each predicate, in source order.
    pub predicates: IndexMap<PredicateKey, Vec<Clause>, FxBuildHasher>,
    /// The lines of the opening comment.
    pub header: Vec<String>,
}

/// `Head :- I1 | O1, ..., In | On <- Body` (Definition 4).
#[derive(Clone, Debug)]
pub struct Clause {
    /// A name applied to distinct variables.
    pub head: Term,
    /// The admissible sequence, of at least one layer.
    pub layers: Vec<Layer>,
    /// Calls of predicates and of `:=`.
    pub body: Vec<Call>,
    /// Whether this clause and the later ones wait until all earlier ones have failed.
    pub is_otherwise: bool,
    /// The names of its variables.
    pub variables: Variables,
    /// The head's place.
    pub span: Span,
    /// The lines of its comments.
    pub comments: Vec<String>,
}

/// An input guard and an output guard.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    /// The one-way unifications `value <= pattern`.
    pub inputs: Vec<Equation>,
    /// The rest of the input guard: comparisons and other tests.
    pub conditions: Vec<Call>,
    /// The unifications.
    pub outputs: Vec<Equation>,
}

/// A unification or a one-way unification.
#[derive(Clone, Debug)]
pub struct Equation {
    /// The left side; in an input, the value.
    pub left: Term,
    /// The right side; in an input, the pattern.
    pub right: Term,
    /// Where it was written.
    pub span: Span,
}

/// An atom and its place in the source.
#[derive(Clone, Debug)]
pub struct Call {
    /// The atom.
    pub term: Term,
    /// Where it was written.
    pub span: Span,
}

impl Call {
    pub(crate) fn map(&self, change: impl FnOnce(&Term) -> Term) -> Call {
        Call { term: change(&self.term), span: self.span }
    }

    /// Whether this is `Result := Expression`.
    pub(crate) fn is_assignment(&self) -> bool {
        matches!(self.term.functor(), Some((":=", [_, _])))
    }
}

impl Equation {
    pub(crate) fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Equation {
        Equation { left: change(&self.left), right: change(&self.right), span: self.span }
    }

    /// The tuple of the left sides, and that of the right sides.
    pub(crate) fn sides(equations: &[Equation]) -> (Term, Term) {
        let side =
            |pick: fn(&Equation) -> &Term| Term::compound("", equations.iter().map(pick).cloned());
        (side(|equation| &equation.left), side(|equation| &equation.right))
    }
}

impl Program {
    pub(crate) fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.predicates.values().flatten()
    }
}

//! The root of a term.

use hornpipe_runtime::syntax::{Atom, CONS, Term};

/// The root of a term that is not a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A name and an arity, which is 0 for an atom.
    Functor(Atom, usize),
    /// A number or a string.
    Constant(Term),
}

impl Symbol {
    /// The root of `term`; none for a variable.
    pub fn of(term: &Term) -> Option<Symbol> {
        match term.name() {
            Some(name) => Some(Symbol::Functor(name.clone(), term.args().len())),
            None => term.as_var().is_none().then(|| Symbol::Constant(term.clone())),
        }
    }

    /// The number of arguments.
    pub fn arity(&self) -> usize {
        match self {
            Symbol::Functor(_, arity) => *arity,
            Symbol::Constant(_) => 0,
        }
    }

    /// Whether this is the root of a list that is not empty.
    pub(crate) fn is_cons(&self) -> bool {
        matches!(self, Symbol::Functor(name, 2) if name == CONS)
    }

    /// The term with this root and these arguments.
    pub fn apply(&self, args: impl IntoIterator<Item = Term>) -> Term {
        match self {
            Symbol::Functor(name, _) => Term::compound(name.clone(), args),
            Symbol::Constant(constant) => constant.clone(),
        }
    }
}

/// The standard order of the roots of two terms that are not variables.
pub(crate) fn standard_order(a: &Term, b: &Term) -> std::cmp::Ordering {
    let key = |term: &Term| match term {
        Term::Int(value) => (0, i128::from(*value), String::new()),
        Term::Atom(name) => (1, 0, name.to_string()),
        Term::Str(text) => (2, 0, text.to_string()),
        Term::Compound(compound) => (3, compound.args().len() as i128, compound.name().to_string()),
        _ => (0, 0, String::new()),
    };
    key(a).cmp(&key(b))
}

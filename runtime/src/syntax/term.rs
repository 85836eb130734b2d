//! The owned term: what the reader returns, the compiler transforms and Rust callers exchange.

use super::deep;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use smallvec::SmallVec;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::mem;
use std::sync::Arc;
use triomphe::ThinArc;

/// The text of an atom. Cloning is cheap, and short texts need no allocation.
pub type Atom = smol_str::SmolStr;

/// `Atom::new`, with the usual short text made in line.
#[inline(always)]
pub(crate) fn new_atom(text: &str) -> Atom {
    const INLINE_BYTES: usize = 23;
    if text.len() <= INLINE_BYTES { Atom::new_inline(text) } else { Atom::new(text) }
}

/// The name of the list constructor. The reader also accepts ISO's `'.'`.
pub const CONS: &str = "[|]";
/// The name of the empty list.
pub const NIL: &str = "[]";

/// A variable, numbered within the clause or answer that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    /// The number, for indexing a table of variables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An immutable Prolog term. Cloning is constant-time, and `==` is Prolog's `==`.
#[derive(Clone, Debug)]
pub enum Term {
    /// A variable.
    Var(Var),
    /// An atom, the empty list among them.
    Atom(Atom),
    /// An integer that fits 64 bits.
    Int(i64),
    /// An integer that does not fit [`Term::Int`]. Build it with [`Term::integer`].
    Big(Arc<BigInt>),
    /// A floating-point number.
    Float(f64),
    /// A string, as in SWI-Prolog.
    Str(Arc<str>),
    /// A name applied to one or more arguments.
    Compound(Compound),
}

/// The shared body of a compound term.
#[derive(Clone)]
pub struct Compound(ThinArc<Head, Term>);

/// What comes before a compound's arguments, in the one block that holds both.
struct Head {
    name: Atom,
    ground: bool,
}

impl Compound {
    /// The functor's name.
    #[inline]
    pub fn name(&self) -> &Atom {
        &self.0.header.header.name
    }

    /// The arguments, of which there is at least one.
    #[inline]
    pub fn args(&self) -> &[Term] {
        &self.0.slice
    }

    #[inline]
    fn is_ground(&self) -> bool {
        self.0.header.header.ground
    }
}

impl Term {
    /// The variable with this number.
    #[inline]
    pub fn var(number: u32) -> Term {
        Term::Var(Var(number))
    }

    /// The atom with this text.
    pub fn atom(name: impl Into<Atom>) -> Term {
        Term::Atom(name.into())
    }

    /// An integer of any size.
    pub fn integer(value: BigInt) -> Term {
        match value.to_i64() {
            Some(small) => Term::Int(small),
            None => Term::Big(Arc::new(value)),
        }
    }

    /// `name(args...)`, or the atom `name` when there are no arguments.
    pub fn compound(name: impl Into<Atom>, args: impl IntoIterator<Item = Term>) -> Term {
        let mut collected = SmallVec::<[Term; 6]>::new();
        args.into_iter().for_each(|arg| collected.push(arg));
        Term::of_parts(name.into(), &mut collected)
    }

    /// The same, with arguments that are taken from where they are.
    pub(crate) fn of_parts(name: Atom, args: &mut [Term]) -> Term {
        if args.is_empty() {
            return Term::Atom(name);
        }
        let head = Head { name, ground: args.iter().all(Term::is_ground) };
        let args = args.iter_mut().map(|arg| mem::replace(arg, Term::Int(0)));
        Term::Compound(Compound(ThinArc::from_header_and_iter(head, args)))
    }

    /// The empty list.
    pub const fn nil() -> Term {
        Term::Atom(Atom::new_inline(NIL))
    }

    /// `[head|tail]`.
    pub fn cons(head: Term, tail: Term) -> Term {
        Term::of_parts(const { Atom::new_inline(CONS) }, &mut [head, tail])
    }

    /// The proper list of `items`.
    pub fn list(items: impl IntoIterator<Item = Term>) -> Term {
        Term::list_with_tail(items, Term::nil())
    }

    /// `[items...|tail]`.
    pub fn list_with_tail(items: impl IntoIterator<Item = Term>, tail: Term) -> Term {
        let items: Vec<Term> = items.into_iter().collect();
        items.into_iter().rfold(tail, |rest, item| Term::cons(item, rest))
    }

    /// The name and arguments of an atom or compound, for matching with slice patterns.
    ///
    /// ```
    /// use hornpipe_runtime::Term;
    /// let pair = Term::compound("-", [Term::Int(1), Term::atom("a")]);
    /// assert!(matches!(pair.functor(), Some(("-", [Term::Int(1), _]))));
    /// ```
    #[inline]
    pub fn functor(&self) -> Option<(&str, &[Term])> {
        self.name().map(|name| (name.as_str(), self.args()))
    }

    /// The name of an atom or compound.
    #[inline]
    pub fn name(&self) -> Option<&Atom> {
        match self {
            Term::Atom(name) => Some(name),
            Term::Compound(compound) => Some(compound.name()),
            _ => None,
        }
    }

    /// The arguments of a compound; none for any other term.
    #[inline]
    pub fn args(&self) -> &[Term] {
        match self {
            Term::Compound(compound) => compound.args(),
            _ => &[],
        }
    }

    /// The variable that this term is, if it is one.
    #[inline]
    pub fn as_var(&self) -> Option<Var> {
        match self {
            Term::Var(var) => Some(*var),
            _ => None,
        }
    }

    /// The text of an atom.
    #[inline]
    pub fn as_atom(&self) -> Option<&str> {
        match self {
            Term::Atom(name) => Some(name),
            _ => None,
        }
    }

    /// The head and tail of a list cell.
    #[inline]
    pub fn as_cons(&self) -> Option<(&Term, &Term)> {
        match self.functor()? {
            (CONS, [head, tail]) => Some((head, tail)),
            _ => None,
        }
    }

    /// The elements of a proper list.
    pub fn as_list(&self) -> Option<Vec<&Term>> {
        let (items, tail) = self.list_parts();
        tail.is_nil().then_some(items)
    }

    /// The elements of the leading list cells, and what follows them.
    pub fn list_parts(&self) -> (Vec<&Term>, &Term) {
        let mut items = Vec::new();
        let mut rest = self;
        while let Some((head, tail)) = rest.as_cons() {
            items.push(head);
            rest = tail;
        }
        (items, rest)
    }

    /// Whether this is the empty list.
    #[inline]
    pub fn is_nil(&self) -> bool {
        self.as_atom() == Some(NIL)
    }

    /// Whether this is an integer or a float.
    #[inline]
    pub fn is_number(&self) -> bool {
        matches!(self, Term::Int(_) | Term::Big(_) | Term::Float(_))
    }

    /// Whether the term holds no variable. Constant-time.
    #[inline]
    pub fn is_ground(&self) -> bool {
        match self {
            Term::Var(_) => false,
            Term::Compound(compound) => compound.is_ground(),
            _ => true,
        }
    }

    /// The term and all terms inside it, depth first and left to right.
    #[inline]
    pub fn subterms(&self) -> Subterms<'_> {
        Subterms {
            siblings: std::slice::from_ref(self),
            pending: SmallVec::new(),
            enter_ground: true,
        }
    }

    /// Every occurrence of a variable, left to right.
    #[inline]
    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        Subterms { enter_ground: false, ..self.subterms() }.filter_map(Term::as_var)
    }

    /// The term with each variable replaced. Ground parts are shared with the original.
    pub fn map_vars(&self, replace: &mut impl FnMut(Var) -> Term) -> Term {
        match self {
            Term::Var(var) => replace(*var),
            Term::Compound(compound) if !compound.is_ground() => deep(|| {
                let args = compound.args().iter().map(|arg| arg.map_vars(replace));
                Term::compound(compound.name().clone(), args)
            }),
            _ => self.clone(),
        }
    }

    /// Whether the two are the same variable or constant, or compounds of one name and arity.
    #[inline]
    pub fn same_root(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Var(a), Term::Var(b)) => a == b,
            (Term::Atom(a), Term::Atom(b)) => a == b,
            (Term::Int(a), Term::Int(b)) => a == b,
            (Term::Big(a), Term::Big(b)) => a == b,
            (Term::Float(a), Term::Float(b)) => a.to_bits() == b.to_bits(),
            (Term::Str(a), Term::Str(b)) => a == b,
            (Term::Compound(a), Term::Compound(b)) => {
                a.args().len() == b.args().len() && a.name() == b.name()
            }
            _ => false,
        }
    }
}

/// The iterator of [`Term::subterms`].
pub struct Subterms<'a> {
    /// The later siblings of the last term, and those of its ancestors that have any.
    siblings: &'a [Term],
    pending: SmallVec<[&'a [Term]; 4]>,
    enter_ground: bool,
}

impl<'a> Iterator for Subterms<'a> {
    type Item = &'a Term;

    #[inline]
    fn next(&mut self) -> Option<&'a Term> {
        let (term, rest) =
            self.siblings.split_first().or_else(|| self.pending.pop()?.split_first())?;
        self.siblings = rest;
        if !term.args().is_empty() && (self.enter_ground || !term.is_ground()) {
            if !rest.is_empty() {
                self.pending.push(rest);
            }
            self.siblings = term.args();
        }
        Some(term)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        if let (Term::Compound(a), Term::Compound(b)) = (self, other)
            && a.0.as_ptr() == b.0.as_ptr()
        {
            return true;
        }
        if self.args().is_empty() {
            return self.same_root(other);
        }
        // Roots carry their arity, so equal sequences of roots mean equal trees.
        self.subterms().zip(other.subterms()).all(|(a, b)| a.same_root(b))
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for term in self.subterms() {
            mem::discriminant(term).hash(state);
            match term {
                Term::Var(var) => var.hash(state),
                Term::Atom(name) => name.hash(state),
                Term::Int(value) => value.hash(state),
                Term::Big(value) => value.hash(state),
                Term::Float(value) => value.to_bits().hash(state),
                Term::Str(text) => text.hash(state),
                Term::Compound(compound) => (compound.name(), compound.args().len()).hash(state),
            }
        }
    }
}

impl fmt::Debug for Compound {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = out.debug_tuple(self.name());
        for arg in self.args() {
            deep(|| tuple.field(arg));
        }
        tuple.finish()
    }
}

impl Compound {
    /// If nothing else keeps this compound, moves its arguments that have compounds of their own
    /// onto `orphans`. Dropping what is left recurses by one level at most.
    fn release_into(&mut self, orphans: &mut SmallVec<[Compound; 8]>) {
        let has_compounds =
            |term: &Term| term.args().iter().any(|arg| matches!(arg, Term::Compound(_)));
        self.0.with_arc_mut(|node| {
            let args =
                triomphe::Arc::get_mut(node).map(|node| node.slice_mut()).unwrap_or_default();
            for arg in args.iter_mut().filter(|arg| has_compounds(arg)) {
                if let Term::Compound(child) = mem::replace(arg, Term::Int(0)) {
                    orphans.push(child);
                }
            }
        });
    }

    #[inline(never)]
    fn release(&mut self) {
        let mut orphans = SmallVec::new();
        self.release_into(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            orphan.release_into(&mut orphans);
        }
    }
}

impl Drop for Compound {
    /// Frees with a work list, so that a long list does not overflow the stack.
    #[inline]
    fn drop(&mut self) {
        if ThinArc::strong_count(&self.0) == 1
            && self.args().iter().any(|arg| matches!(arg, Term::Compound(_)))
        {
            self.release();
        }
    }
}

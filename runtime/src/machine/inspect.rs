//! Reading terms: type tests, lists, subterms and cycles.

use super::{Machine, Raised};
use crate::memory::{Blob, Tag, Word};
use rustc_hash::{FxHashMap, FxHashSet};

/// The type tests, on a resolved term.
#[allow(missing_docs)]
impl Word {
    #[inline(always)]
    pub fn is_var(self) -> bool {
        self.is(Tag::Ref)
    }

    #[inline(always)]
    pub fn is_nonvar(self) -> bool {
        !self.is_var()
    }

    #[inline(always)]
    pub fn is_atom(self) -> bool {
        self.is(Tag::Atom)
    }

    #[inline(always)]
    pub fn is_integer(self) -> bool {
        self.is(Tag::Int) || matches!(self.blob(), Some((Blob::Big, _)))
    }

    #[inline(always)]
    pub fn is_float(self) -> bool {
        self.as_float().is_some()
    }

    #[inline(always)]
    pub fn is_number(self) -> bool {
        self.is(Tag::Int) || matches!(self.blob(), Some((Blob::Big | Blob::Float, _)))
    }

    #[inline(always)]
    pub fn is_string(self) -> bool {
        matches!(self.blob(), Some((Blob::Str, _)))
    }

    #[inline(always)]
    pub fn is_atomic(self) -> bool {
        !self.is_pointer() || self.is(Tag::Boxed)
    }

    #[inline(always)]
    pub fn is_compound(self) -> bool {
        self.is(Tag::List) || self.is(Tag::Struct)
    }

    #[inline(always)]
    pub fn is_callable(self) -> bool {
        self.is_atom() || self.is_compound()
    }

    #[inline(always)]
    pub fn is_cons(self) -> bool {
        self.is(Tag::List)
    }

    /// Whether this is a compound, other than a list cell, with this functor.
    #[inline(always)]
    pub fn has_functor(self, functor: Word) -> bool {
        self.is(Tag::Struct) && self.functor() == functor
    }
}

impl Word {
    /// The functor of a resolved callable term; an atom's has arity 0.
    #[inline(always)]
    pub(crate) fn goal_functor(self) -> Word {
        if self.is_atom() { self.with_arity(0) } else { self.key() }
    }

    /// The resolved arguments of a resolved term, if it has this functor.
    #[inline(always)]
    pub(crate) fn match_functor<const N: usize>(self, functor: Word) -> Option<[Word; N]> {
        self.has_functor(functor).then(|| self.fields().map(Word::resolved))
    }

    /// How many list cells this term starts with, and what follows them. For a cyclic list,
    /// what follows is a list cell.
    pub(crate) fn skip_list(self) -> (usize, Word) {
        let mut rest = self.resolved();
        let (mut length, mut landmark) = (0_usize, rest);
        while rest.is_cons() {
            rest = rest.list_cell()[1].resolved();
            length += 1;
            if rest == landmark {
                break;
            }
            if length.is_power_of_two() {
                landmark = rest;
            }
        }
        (length, rest)
    }

    /// The resolved elements of the leading list cells of a term that is not cyclic.
    pub(crate) fn elements(self) -> impl Iterator<Item = Word> {
        let mut rest = self.resolved();
        std::iter::from_fn(move || {
            let [head, tail] = rest.is_cons().then(|| rest.list_cell())?;
            rest = tail.resolved();
            Some(head.resolved())
        })
    }
}

impl Machine {
    /// The resolved elements of a proper list.
    pub(crate) fn expect_list(&mut self, list: Word) -> Result<Vec<Word>, Raised> {
        match list.skip_list() {
            (_, Word::NIL) => Ok(list.elements().collect()),
            (_, tail) if tail.is_var() => Err(self.instantiation_error()),
            _ => Err(self.type_error("list", list)),
        }
    }

    /// Raises a type error unless the term is a list or a partial list.
    pub(crate) fn expect_partial_list(&mut self, list: Word) -> Result<(), Raised> {
        let (_, tail) = list.skip_list();
        if tail == Word::NIL || tail.is_var() { Ok(()) } else { Err(self.type_error("list", list)) }
    }

    /// The resolved subterms, depth first and left to right. It ends on a cyclic term, where
    /// like a term with much sharing it may leave repeats out.
    pub(crate) fn subterms(&self, term: Word) -> impl Iterator<Item = Word> + use<> {
        let mut unchecked = self.cells_in_use();
        let mut seen = FxHashSet::default();
        let mut pending = Vec::new();
        let mut next = Some(term.resolved());
        std::iter::from_fn(move || {
            let term = next.take().or_else(|| pending.pop())?;
            if term.is_compound() {
                unchecked = unchecked.saturating_sub(term.arguments().1);
                if unchecked > 0 || seen.insert(term) {
                    let mut args = term.args();
                    next = args.next();
                    pending.extend(args.rev());
                }
            }
            Some(term)
        })
    }

    /// `ground(term)`.
    pub(crate) fn is_ground(&self, term: Word) -> bool {
        !self.subterms(term).any(Word::is_var)
    }

    /// The distinct variables, in order of first appearance.
    pub(crate) fn variables(&self, term: Word) -> Vec<Word> {
        let mut seen = FxHashSet::default();
        self.subterms(term).filter(|&subterm| subterm.is_var() && seen.insert(subterm)).collect()
    }

    /// The compounds at which the term's cycles close. None for a finite term.
    pub(crate) fn cycle_points(&self, term: Word) -> Vec<Word> {
        let limit = self.cells_in_use();
        let mut cells = 0;
        let outgrows_heap = |subterm: Word| {
            cells += subterm.arguments().1;
            cells >= limit
        };
        if !self.subterms(term).any(outgrows_heap) {
            return Vec::new();
        }
        #[derive(PartialEq)]
        enum Visit {
            Open,
            Reported,
            Closed,
        }
        let mut points = Vec::new();
        let mut visits: FxHashMap<Word, Visit> = FxHashMap::default();
        let mut pending = vec![(term.resolved(), false)];
        while let Some((term, leaving)) = pending.pop() {
            match visits.get_mut(&term) {
                Some(visit) if leaving => *visit = Visit::Closed,
                Some(visit) if *visit == Visit::Open => {
                    *visit = Visit::Reported;
                    points.push(term);
                }
                None if term.is_compound() => {
                    visits.insert(term, Visit::Open);
                    pending.push((term, true));
                    pending.extend(term.args().rev().map(|arg| (arg, false)));
                }
                _ => {}
            }
        }
        points
    }
}

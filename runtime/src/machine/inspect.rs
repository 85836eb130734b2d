//! Reading whole terms: lists, subterms and cycles.

use super::{Machine, Raised};
use crate::heap::Word;
use rustc_hash::{FxHashMap, FxHashSet};

impl Machine {
    /// The character that a resolved code or one-letter atom stands for.
    pub(crate) fn as_char(&self, term: Word) -> Option<char> {
        match term.tag() {
            crate::heap::Tag::Int => u32::try_from(term.int_value()).ok().and_then(char::from_u32),
            crate::heap::Tag::Atom => self.atoms.text(term).parse().ok(),
            _ => None,
        }
    }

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

    /// Whether the term, without sharing, has more cells than the heap. A cyclic one has.
    pub(crate) fn outgrows_heap(&self, term: Word) -> bool {
        let (limit, mut cells) = (self.cells_in_use(), 0);
        self.subterms(term).any(|subterm| {
            cells += subterm.arguments().1;
            cells >= limit
        })
    }

    /// `cyclic_term(term)`.
    pub(crate) fn is_cyclic(&self, term: Word) -> bool {
        !self.cycle_points(term).is_empty()
    }

    /// Whether a recursion that has reached `term` at `depth` would never end. It looks only once
    /// on each path, deep enough that few recursions pay for it and no stack is strained.
    pub(crate) fn is_endless_at(&self, depth: usize, term: Word) -> bool {
        const SUSPECT_DEPTH: usize = 1 << 12;
        depth == SUSPECT_DEPTH && self.is_cyclic(term)
    }

    /// The compounds at which the term's cycles close. None for a finite term.
    pub(crate) fn cycle_points(&self, term: Word) -> Vec<Word> {
        if !self.outgrows_heap(term) {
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

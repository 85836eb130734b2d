//! Reading whole terms: lists, subterms and cycles.

use super::landmark::Landmark;
use super::{Machine, Raised};
use crate::heap::{Cell, Word};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// The resolved subterms of a term, depth first and left to right.
pub struct Subterms {
    root: Option<Word>,
    /// The arguments that come next, and those that were put aside for them.
    arguments: (Cell, usize),
    pending: SmallVec<[(Cell, usize); 8]>,
    /// How many more cells it visits before it enters no compound twice.
    unchecked: usize,
    seen: FxHashSet<Word>,
    landmark: Landmark<Word>,
    has_met_cycle: bool,
}

impl Subterms {
    /// Whether the term has turned out to be cyclic, or without sharing to outgrow the heap.
    pub fn leaves_repeats_out(&self) -> bool {
        self.unchecked == 0
    }

    /// Walks on to the end, or until it would leave repeats out, and says whether it would.
    fn finds_repeats(&mut self) -> bool {
        while self.next().is_some() && !self.leaves_repeats_out() {}
        self.leaves_repeats_out()
    }

    #[inline(never)]
    fn is_new(&mut self, compound: Word) -> bool {
        self.seen.insert(compound)
    }
}

impl Iterator for Subterms {
    type Item = Word;

    #[inline(always)]
    fn next(&mut self) -> Option<Word> {
        let term = match self.arguments {
            (cell, count @ 1..) => {
                self.arguments = (cell.plus(1), count - 1);
                cell.get()
            }
            _ if let Some((cell, count)) = self.pending.pop() => {
                self.landmark.resume(self.pending.len());
                self.arguments = (cell.plus(1), count - 1);
                cell.get()
            }
            _ => self.root.take()?,
        };
        let term = term.resolved();
        if term.is_compound() && (self.unchecked > 0 || self.is_new(term)) {
            if self.arguments.1 > 0 {
                self.pending.push(self.arguments);
            }
            self.arguments = term.arguments();
            self.unchecked = self.unchecked.saturating_sub(self.arguments.1);
            if self.landmark.enter(term, self.pending.len()) {
                (self.unchecked, self.has_met_cycle) = (0, true);
            }
        }
        Some(term)
    }
}

/// How many compounds a quick search enters. That also bounds its depth.
pub const FEW_COMPOUNDS: usize = 32;

impl Word {
    /// Whether a part that is no compound passes `test`. There is no answer for a term that may be
    /// large or cyclic, but a small one needs none of the state of [`Subterms`].
    #[inline(always)]
    pub(crate) fn quick_search(self, test: impl Fn(Word) -> bool + Copy) -> Option<bool> {
        fn search(
            mut term: Word,
            budget: &mut usize,
            test: impl Fn(Word) -> bool + Copy,
        ) -> Option<bool> {
            while term.is_compound() {
                let (first, count) = term.arguments();
                *budget = budget.checked_sub(1 + count / 8)?;
                for index in 0..count - 1 {
                    let arg = first.plus(index).get().resolved();
                    if if arg.is_compound() { search(arg, budget, test)? } else { test(arg) } {
                        return Some(true);
                    }
                }
                term = first.plus(count - 1).get().resolved();
            }
            Some(test(term))
        }
        search(self.resolved(), &mut { FEW_COMPOUNDS }, test)
    }
}

impl Machine {
    /// The character that a resolved code or one-letter atom stands for.
    #[inline(always)]
    pub(crate) fn as_char(&self, term: Word) -> Option<char> {
        match term.tag() {
            crate::heap::Tag::Int => u32::try_from(term.int_value()).ok().and_then(char::from_u32),
            crate::heap::Tag::Atom => self.atoms.text(term).parse().ok(),
            _ => None,
        }
    }

    /// The resolved elements of a proper list.
    pub(crate) fn expect_list(&mut self, list: Word) -> Result<Vec<Word>, Raised> {
        let mut items = Vec::with_capacity(self.expect_length(list)?);
        items.extend(list.elements());
        Ok(items)
    }

    /// The length of a proper list.
    #[inline]
    pub(crate) fn expect_length(&mut self, list: Word) -> Result<usize, Raised> {
        match list.skip_list() {
            (length, Word::NIL) => Ok(length),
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
    #[inline(always)]
    pub(crate) fn subterms(&self, term: Word) -> Subterms {
        Subterms {
            root: Some(term),
            arguments: (Cell::LAST, 0),
            pending: SmallVec::new(),
            unchecked: self.cells_in_use(),
            seen: FxHashSet::default(),
            landmark: Landmark::new(),
            has_met_cycle: false,
        }
    }

    /// `ground(term)`.
    #[inline]
    pub(crate) fn is_ground(&self, term: Word) -> bool {
        #[inline(never)]
        fn has_variable(machine: &Machine, term: Word) -> bool {
            term.quick_search(Word::is_var)
                .unwrap_or_else(|| machine.subterms(term).any(Word::is_var))
        }
        term.is_atomic() || !has_variable(self, term)
    }

    /// The distinct variables, in order of first appearance.
    pub(crate) fn variables(&self, term: Word) -> Vec<Word> {
        const FEW: usize = 16;
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        for variable in self.subterms(term).filter(|subterm| subterm.is_var()) {
            let is_among_first = found.iter().take(FEW).any(|own| *own == variable);
            if !is_among_first && (found.len() < FEW || seen.insert(variable)) {
                found.push(variable);
            }
        }
        found
    }

    /// Whether the term, without sharing, has more cells than the heap. A cyclic one has.
    pub(crate) fn outgrows_heap(&self, term: Word) -> bool {
        self.subterms(term).finds_repeats()
    }

    /// `cyclic_term(term)`.
    pub(crate) fn is_cyclic(&self, term: Word) -> bool {
        if term.quick_search(|_| false).is_some() {
            return false;
        }
        let mut subterms = self.subterms(term);
        subterms.finds_repeats() && (subterms.has_met_cycle || !self.cycle_points(term).is_empty())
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

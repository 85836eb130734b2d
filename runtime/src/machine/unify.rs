//! Unification, without the occurs check unless asked.

use super::Machine;
use super::pairs::{Visitor, walk};
use crate::heap::{Tag, Word};

/// Whether two resolved terms are boxed and hold the same value.
#[inline(always)]
pub(crate) fn same_blob(a: Word, b: Word) -> bool {
    #[inline(never)]
    fn same_bytes(a: Word, b: Word) -> bool {
        a.blob() == b.blob()
    }
    a.is(Tag::Boxed) && b.is(Tag::Boxed) && same_bytes(a, b)
}

impl Visitor for Machine {
    #[inline(always)]
    fn differ(&mut self, a: Word, b: Word) -> bool {
        // Of two variables the younger is bound, which seldom needs the trail.
        if a.is_var() && !(b.is_var() && b > a) {
            self.bind(a, b);
        } else if b.is_var() {
            self.bind(b, a);
        } else {
            return same_blob(a, b);
        }
        true
    }

    fn heap_cells(&self) -> usize {
        self.cells_in_use()
    }
}

struct OccursCheck<'a>(&'a mut Machine);

impl Visitor for OccursCheck<'_> {
    fn differ(&mut self, a: Word, b: Word) -> bool {
        let occurs = |variable: Word, term: Word| {
            variable.is_var() && self.0.subterms(term).any(|subterm| subterm == variable)
        };
        !occurs(a, b) && !occurs(b, a) && self.0.differ(a, b)
    }

    fn heap_cells(&self) -> usize {
        self.0.cells_in_use()
    }
}

impl Machine {
    /// `a = b`. On failure some bindings may remain, for backtracking to undo.
    #[inline(never)]
    pub fn unify(&mut self, a: Word, b: Word) -> bool {
        self.unify_quickly(a, b)
    }

    #[inline(never)]
    fn unify_pointers(&mut self, a: Word, b: Word) -> bool {
        walk(self, a, b)
    }

    /// As `unify`, with the case of one unbound variable in line.
    #[inline(always)]
    pub(crate) fn unify_quickly(&mut self, a: Word, b: Word) -> bool {
        let (a, b) = (a.resolved(), b.resolved());
        match (a.is_var(), b.is_var()) {
            (true, false) => self.bind(a, b),
            (false, true) => self.bind(b, a),
            _ => return a == b || (a.is_pointer() && self.unify_pointers(a, b)),
        }
        true
    }

    /// `term = constant`, for a small integer or an atom.
    #[inline(always)]
    pub fn unify_constant(&mut self, term: Word, constant: Word) -> bool {
        let term = term.resolved();
        if term.is_var() {
            self.bind(term, constant);
            return true;
        }
        term == constant
    }

    /// `a \= b`, negated.
    pub fn unifiable(&mut self, a: Word, b: Word) -> bool {
        self.tentatively(|machine| machine.unify(a, b))
    }

    /// `unify_with_occurs_check(a, b)`.
    pub(crate) fn unify_with_occurs_check(&mut self, a: Word, b: Word) -> bool {
        walk(&mut OccursCheck(self), a, b)
    }
}

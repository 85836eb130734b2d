//! Unification, without the occurs check unless asked.

use super::nested::Collection;
use super::pairs::{Visitor, walk};
use super::{Answer, Bindings, Machine, Numbering};
use crate::heap::atoms::known;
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
        // Of two variables the younger is bound, which seldom needs the trail, unless only that
        // one has attributes.
        let age = |variable: Word| (!self.is_attributed(variable), variable);
        if a.is_var() && !(b.is_var() && age(b) > age(a)) {
            self.bind_any(a, b);
        } else if b.is_var() {
            self.bind_any(b, a);
        } else {
            return same_blob(a, b);
        }
        true
    }

    fn heap_cells(&self) -> usize {
        self.cells_in_use()
    }
}

/// The values of the flag `occurs_check`. Under it, the interpreter looks for a cycle in whatever
/// it has just unified, so unification itself pays nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OccursCheck {
    Off,
    Fail,
    Error,
}

struct Checking<'a>(&'a mut Machine);

impl Visitor for Checking<'_> {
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
    pub(crate) fn unify_pointers(&mut self, a: Word, b: Word) -> bool {
        walk(self, a, b)
    }

    /// As `unify`, with the case of one unbound variable in line.
    #[inline(always)]
    pub(crate) fn unify_quickly(&mut self, a: Word, b: Word) -> bool {
        let (a, b) = (a.resolved(), b.resolved());
        match (a.is_var(), b.is_var()) {
            (true, false) => self.bind_any(a, b),
            (false, true) => self.bind_any(b, a),
            _ => return a == b || (a.is_pointer() && self.unify_pointers(a, b)),
        }
        true
    }

    /// `term = constant`, for a small integer or an atom.
    #[inline(always)]
    pub fn unify_atomic(&mut self, term: Word, constant: Word) -> bool {
        let term = term.resolved();
        if term.is_var() {
            self.bind_any(term, constant);
            return true;
        }
        term == constant
    }

    /// Whether terms that were just unified pass the flag `occurs_check`.
    #[inline(always)]
    pub(crate) fn are_sound(&mut self, terms: &[Word]) -> Answer {
        if self.occurs_check == OccursCheck::Off { Ok(true) } else { self.check_cycles(terms) }
    }

    /// The same for the first `count` argument registers.
    #[inline(always)]
    pub(crate) fn arguments_are_sound(&mut self, count: usize) -> Answer {
        if self.occurs_check == OccursCheck::Off { Ok(true) } else { self.check_arguments(count) }
    }

    #[cold]
    #[inline(never)]
    fn check_arguments(&mut self, count: usize) -> Answer {
        let args = self.args[..count].to_vec();
        self.check_cycles(&args)
    }

    #[cold]
    #[inline(never)]
    fn check_cycles(&mut self, terms: &[Word]) -> Answer {
        match terms.iter().find(|&&term| self.is_cyclic(term)) {
            Some(&term) if self.occurs_check == OccursCheck::Error => {
                // The ball holds the equation that closes the cycle, so it is finite itself.
                let finite = self.export(term, &mut Numbering::default())?;
                let equation = &finite.args()[1].args()[0];
                let [variable, value] = self.import(equation, &mut Bindings::default())?.fields();
                Err(self.error("occurs_check", &[variable, value]))
            }
            found => Ok(found.is_none()),
        }
    }

    /// `a \= b`, negated. The hooks of attributed variables have their say.
    pub fn unifiable(&mut self, a: Word, b: Word) -> bool {
        let (unifies, wakes) = self.try_unifying(a, b);
        if unifies && wakes { self.hooks_agree(a, b) } else { unifies }
    }

    /// Whether two terms unify, hooks aside, and whether there would be any to run.
    pub(crate) fn try_unifying(&mut self, a: Word, b: Word) -> (bool, bool) {
        self.tentatively(|machine| {
            let unifies = machine.unify(a, b)
                && (machine.occurs_check == OccursCheck::Off || !machine.is_cyclic(a));
            (unifies, machine.must_wake() && machine.session.attributes.are_in_use())
        })
    }

    /// `a = b`, which leaves no binding if it fails.
    pub(super) fn unify_or_undo(&mut self, a: Word, b: Word) -> bool {
        let neck = self.neck();
        let unifies =
            self.unify(a, b) && (self.occurs_check == OccursCheck::Off || !self.is_cyclic(a));
        if unifies {
            self.commit()
        } else {
            self.undo(neck)
        }
        unifies
    }

    /// A test cannot raise an exception, so the next step raises a hook's.
    #[cold]
    #[inline(never)]
    fn hooks_agree(&mut self, a: Word, b: Word) -> bool {
        let goal = self.structure(known!("=" / 2), [a, b]);
        self.succeeds_nested(goal, Collection::Suspended).unwrap_or_else(|_| {
            self.postpone_ball();
            true
        })
    }

    /// `unify_with_occurs_check(a, b)`.
    pub(crate) fn unify_with_occurs_check(&mut self, a: Word, b: Word) -> bool {
        walk(&mut Checking(self), a, b)
    }
}

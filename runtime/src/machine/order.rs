//! The standard order of terms: variables, numbers, atoms, strings, compounds.

use super::pairs::{Visitor, argument_pairs, walk};
use super::unify::same_blob;
use super::{Answer, Machine, Stored};
use crate::heap::{Tag, Word};
use crate::machine::arith::Number;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

struct Comparison<'a> {
    machine: &'a Machine,
    order: Ordering,
    /// Whether the order rests on an unbound variable, so that a binding could change it.
    provisional: bool,
}

fn rank(term: Word) -> u8 {
    match term.tag() {
        Tag::Ref => 0,
        Tag::Atom => 3,
        Tag::List | Tag::Struct => 4,
        _ if term.as_string().is_some() => 2,
        _ => 1,
    }
}

impl Comparison<'_> {
    fn roots(&self, a: Word, b: Word) -> Ordering {
        rank(a).cmp(&rank(b)).then_with(|| match a.tag() {
            Tag::Ref => a.cmp(&b),
            Tag::Atom => self.machine.atom_order(a, b),
            Tag::List | Tag::Struct => {
                let (a, b) = (a.key(), b.key());
                a.arity().cmp(&b.arity()).then_with(|| self.machine.atom_order(a.name(), b.name()))
            }
            _ => match (Number::of(a), Number::of(b)) {
                // ISO puts all floats before all integers.
                (Some(Number::Float(_)), Some(Number::Int(_) | Number::Big(_)))
                    if self.machine.is_iso =>
                {
                    Ordering::Less
                }
                (Some(Number::Int(_) | Number::Big(_)), Some(Number::Float(_)))
                    if self.machine.is_iso =>
                {
                    Ordering::Greater
                }
                (Some(a), Some(b)) => a.standard_order(&b),
                _ => a.as_string().cmp(&b.as_string()),
            },
        })
    }
}

impl Visitor for Comparison<'_> {
    #[inline(always)]
    fn differ(&mut self, a: Word, b: Word) -> bool {
        if a.is(Tag::Int) && b.is(Tag::Int) {
            self.order = a.int_value().cmp(&b.int_value());
        } else {
            self.provisional = a.is_var() || b.is_var();
            self.order = self.roots(a, b);
        }
        self.order.is_eq()
    }

    fn heap_cells(&self) -> usize {
        self.machine.cells_in_use()
    }
}

struct Identity<'a> {
    machine: &'a Machine,
    provisional: bool,
}

impl Visitor for Identity<'_> {
    #[inline(always)]
    fn differ(&mut self, a: Word, b: Word) -> bool {
        self.provisional = a.is_var() || b.is_var();
        same_blob(a, b)
    }

    fn heap_cells(&self) -> usize {
        self.machine.cells_in_use()
    }
}

/// A one-to-one map between the variables of two terms that share none.
struct Renaming<'a> {
    machine: &'a Machine,
    partners: FxHashMap<Word, Word>,
}

impl Visitor for Renaming<'_> {
    fn differ(&mut self, a: Word, b: Word) -> bool {
        if !a.is_var() || !b.is_var() {
            return same_blob(a, b);
        }
        *self.partners.entry(a).or_insert(b) == b && *self.partners.entry(b).or_insert(a) == a
    }

    fn heap_cells(&self) -> usize {
        self.machine.cells_in_use()
    }
}

impl Machine {
    /// `a =@= b`.
    pub(crate) fn is_variant(&mut self, a: Word, b: Word) -> Answer {
        self.tentatively(|machine| {
            let copy = machine.load(&Stored::without_attributes(machine, b))?;
            Ok(walk(&mut Renaming { machine, partners: FxHashMap::default() }, a, copy))
        })
    }

    /// The order of two atoms. Most differ early, where a loop is quicker than a call.
    #[inline(always)]
    fn atom_order(&self, a: Word, b: Word) -> Ordering {
        const EARLY: usize = 12;
        let [a, b] = [a, b].map(|atom| self.atoms.text(atom).as_bytes());
        let first = a.iter().zip(b).take(EARLY).find(|(a, b)| a != b);
        first.map_or_else(|| a.cmp(b), |(a, b)| a.cmp(b))
    }

    /// The order of two resolved terms, if they are the same word, small integers or atoms.
    #[inline(always)]
    fn constant_order(&self, a: Word, b: Word) -> Option<Ordering> {
        match () {
            () if a.is(Tag::Int) && b.is(Tag::Int) => Some(a.int_value().cmp(&b.int_value())),
            () if a == b => Some(Ordering::Equal),
            () if a.is(Tag::Atom) && b.is(Tag::Atom) => Some(self.atom_order(a, b)),
            () => None,
        }
    }

    /// The standard order of two terms, and whether a binding could still change it.
    pub(crate) fn provisional_order(&self, a: Word, b: Word) -> (Ordering, bool) {
        let (a, b) = (a.resolved(), b.resolved());
        let Some((left, right, count)) = argument_pairs(a, b) else {
            return self
                .constant_order(a, b)
                .map_or_else(|| self.walk_in_order(a, b), |own| (own, false));
        };
        // The usual key is a constant, or a compound of them.
        for index in 0..count {
            let [left, right] = [left, right].map(|first| first.plus(index).get().resolved());
            match self.constant_order(left, right) {
                Some(Ordering::Equal) => {}
                Some(order) => return (order, false),
                None => return self.walk_in_order(a, b),
            }
        }
        (Ordering::Equal, false)
    }

    #[inline(never)]
    fn walk_in_order(&self, a: Word, b: Word) -> (Ordering, bool) {
        let mut visitor = Comparison { machine: self, order: Ordering::Equal, provisional: false };
        walk(&mut visitor, a, b);
        (visitor.order, visitor.provisional)
    }

    /// The standard order of two terms.
    #[inline]
    pub fn order(&self, a: Word, b: Word) -> Ordering {
        if a.is(Tag::Int) && b.is(Tag::Int) {
            return a.int_value().cmp(&b.int_value());
        }
        self.provisional_order(a, b).0
    }

    /// `a == b`, and whether a binding could still change that.
    pub(crate) fn provisional_identity(&self, a: Word, b: Word) -> (bool, bool) {
        let mut visitor = Identity { machine: self, provisional: false };
        (walk(&mut visitor, a, b), visitor.provisional)
    }

    /// `a == b`.
    #[inline(always)]
    pub fn identical(&self, a: Word, b: Word) -> bool {
        a == b || (a.is_pointer() || b.is_pointer()) && self.provisional_identity(a, b).0
    }
}

//! Walking two terms side by side: the core of unification and comparison.
//!
//! The walk ends on cyclic terms, and does not recurse on the size of a term.

use super::landmark::Landmark;
use crate::heap::{Cell, Tag, Word};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// What to do where two terms differ.
pub trait Visitor {
    /// Handles two resolved terms that are neither the same word nor compounds with one functor.
    /// The walk stops on `false`. It may start again, and so come to an accepted pair twice.
    fn differ(&mut self, a: Word, b: Word) -> bool;

    /// How many compounds a walk can meet before it must be meeting some of them again.
    fn heap_cells(&self) -> usize;
}

/// How many compounds the quick, recursive walk may enter. That also bounds its depth.
const QUICK_COMPOUNDS: u32 = 48;

/// The arguments of two compounds with one functor.
#[inline(always)]
pub fn argument_pairs(a: Word, b: Word) -> Option<(Cell, Cell, usize)> {
    if a.is(Tag::Struct) && b.is(Tag::Struct) && a.functor() == b.functor() {
        Some((a.target(Tag::Struct).plus(1), b.target(Tag::Struct).plus(1), a.functor().arity()))
    } else if a.is(Tag::List) && b.is(Tag::List) {
        Some((a.target(Tag::List), b.target(Tag::List), 2))
    } else {
        None
    }
}

/// Visits the differences from left to right, and says whether the visitor accepted them all.
#[inline(always)]
pub fn walk(visitor: &mut impl Visitor, a: Word, b: Word) -> bool {
    let (a, b) = (a.resolved(), b.resolved());
    a == b
        || match argument_pairs(a, b) {
            Some((left, right, count)) => {
                match walk_quickly(visitor, left, right, count, QUICK_COMPOUNDS) {
                    Some(0) => walk_slowly(visitor, (left, right, count)),
                    outcome => outcome.is_some(),
                }
            }
            None => visitor.differ(a, b),
        }
}

/// Returns what is left of `budget`. If that is nothing, the walk has not ended.
fn walk_quickly(
    visitor: &mut impl Visitor,
    mut left: Cell,
    mut right: Cell,
    mut count: usize,
    mut budget: u32,
) -> Option<u32> {
    while count > 0 && budget > 0 {
        let (a, b) = (left.get().resolved(), right.get().resolved());
        (left, right, count) = (left.plus(1), right.plus(1), count - 1);
        if a == b {
            continue;
        }
        match argument_pairs(a, b) {
            None => visitor.differ(a, b).then_some(())?,
            Some(inner) if count == 0 => ((left, right, count), budget) = (inner, budget - 1),
            Some((a, b, inner)) => budget = walk_quickly(visitor, a, b, inner, budget - 1)?,
        }
    }
    Some(budget)
}

/// Once it has gone round a cycle, or met more compounds than there are, it enters no pair twice.
#[inline(never)]
fn walk_slowly(visitor: &mut impl Visitor, first: (Cell, Cell, usize)) -> bool {
    let (mut unchecked, mut landmark) = (visitor.heap_cells(), Landmark::new());
    let mut seen = FxHashSet::default();
    let mut pending = SmallVec::<[_; 32]>::new();
    let (mut left, mut right, mut count) = first;
    loop {
        if count == 0 {
            let Some(rest) = pending.pop() else { return true };
            (left, right, count) = rest;
            landmark.resume(pending.len());
        }
        let (a, b) = (left.get().resolved(), right.get().resolved());
        (left, right, count) = (left.plus(1), right.plus(1), count - 1);
        if a == b {
            continue;
        }
        match argument_pairs(a, b) {
            None if visitor.differ(a, b) => {}
            None => return false,
            Some(inner) if unchecked > 0 || seen.insert((a, b)) => {
                if count > 0 {
                    pending.push((left, right, count));
                }
                let is_cyclic = landmark.enter((a, b), pending.len());
                unchecked = if is_cyclic { 0 } else { unchecked.saturating_sub(1) };
                (left, right, count) = inner;
            }
            Some(_) => {}
        }
    }
}

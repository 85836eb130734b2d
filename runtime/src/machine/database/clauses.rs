//! The clauses of one predicate: their order, their indexes and the logical update view.
//!
//! Every clause has a rank that orders it, and lives from one generation of the database to
//! another. A running call remembers only a rank and a generation, so the lists may change under
//! it. An erased clause stays in the lists until no running call can see it.
//!
//! Copies of a machine share the lists and the clauses, and copy what they change.

use super::index::{self, Bucket, Index, List, position};
use super::shape::Shape;
use crate::heap::{Tag, Word};
use crate::machine::MAX_PREDICATE_ARITY;
use crate::machine::database::interpreter::Clause;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::ops::RangeInclusive;
use triomphe::Arc;

/// Up to this many candidates are scanned rather than indexed.
const SCAN_LIMIT: usize = 8;
/// The most shapes that one predicate has indexes for.
const MAX_SHAPES: usize = 16;
/// After a shape has not helped, so many calls with at most so many candidates try none.
const SHAPE_PAUSE: usize = 64;

/// What an index tells a resolved term by: its functor or constant, or a hash of its bytes.
#[inline(always)]
pub(super) fn index_key(term: Word) -> Word {
    #[inline(never)]
    fn hash(term: Word) -> Word {
        Word(FxBuildHasher.hash_one(term.blob().map(|(_, bytes)| bytes)) | Tag::Boxed as u64)
    }
    if term.is(Tag::Boxed) { hash(term) } else { term.key() }
}

/// A hash of the keys of the first few arguments, to rule a clause out in three instructions.
/// The collector takes both its words for integers.
#[derive(Clone, Copy, Default)]
pub struct Fingerprint {
    pub(crate) bits: u64,
    /// The bits that belong to bound arguments.
    pub(crate) mask: u64,
}

impl Fingerprint {
    const ARGUMENTS: usize = 4;
    const FIELD_BITS: usize = 15;

    /// The bits for the argument at a position.
    #[inline(always)]
    pub(super) fn field(position: usize) -> u64 {
        let first = ((1 << Self::FIELD_BITS) - 1) << 3;
        if position < Self::ARGUMENTS { first << (Self::FIELD_BITS * position) } else { 0 }
    }

    #[inline(always)]
    fn add(&mut self, position: usize, key: Word) {
        if key != Word::UNBOUND {
            let hash = (key.0 ^ key.0 >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            self.bits |= hash >> (64 - Self::FIELD_BITS) << (3 + Self::FIELD_BITS * position);
            self.mask |= Self::field(position);
        }
    }

    /// The fingerprint of a call on these registers, in the fields of `mask`.
    #[inline(always)]
    pub fn of_call(registers: &[Word; MAX_PREDICATE_ARITY], mask: u64) -> Fingerprint {
        let mut print = Fingerprint::default();
        if mask != 0 {
            for (position, arg) in registers[..Self::ARGUMENTS].iter().enumerate() {
                if mask & Self::field(position) != 0 {
                    print.add(position, index_key(arg.resolved()));
                }
            }
        }
        print
    }

    /// The fingerprint of a clause's resolved head.
    pub fn of_head(head: Word) -> Fingerprint {
        let mut print = Fingerprint::default();
        for (position, arg) in head.args().take(Self::ARGUMENTS).enumerate() {
            print.add(position, index_key(arg));
        }
        print
    }

    #[inline(always)]
    pub(super) fn agrees(self, other: Fingerprint) -> bool {
        (self.bits ^ other.bits) & self.mask & other.mask == 0
    }
}

/// Where a call stands among the clauses.
#[derive(Clone, Copy)]
pub struct Cursor {
    /// The lowest rank that is still to be tried.
    pub rank: i64,
    /// The generation that the call sees.
    pub generation: u64,
    /// The index that is used, counted from 1; 0 for none.
    pub index: usize,
}

/// The clauses of a predicate.
#[derive(Clone, Default)]
pub struct ClauseSet {
    all: Arc<List>,
    /// By argument, and then by shape; each is built when a call first gains from it.
    indexes: Vec<Option<Arc<Index>>>,
    shapes: Vec<Shape>,
    shape_pause: usize,
    /// The fingerprint bits that any clause has.
    mask: u64,
    ranks: std::ops::Range<i64>,
    /// How many of `all` are erased.
    erased: usize,
    /// How many clauses have left `all` since the indexes, which may still hold them, were built.
    dropped: usize,
    /// How many erased clauses calls have stepped over since the last tidying.
    pub(super) wasted: usize,
}

impl ClauseSet {
    /// The clauses that are not erased.
    pub fn live(&self) -> impl Iterator<Item = &Arc<Clause>> {
        self.all.iter().filter(|clause| !clause.is_erased())
    }

    /// How many clauses are not erased.
    pub fn count(&self) -> usize {
        self.all.len() - self.erased
    }

    /// Adds a clause at the front or at the end, and gives its rank.
    pub(super) fn insert(&mut self, mut clause: Clause, at_front: bool) -> i64 {
        if at_front {
            self.ranks.start -= 1;
            clause.rank = self.ranks.start;
        } else {
            clause.rank = self.ranks.end;
            self.ranks.end += 1;
        }
        self.mask |= clause.fingerprint.mask;
        let clause = Arc::new(clause);
        self.indexes_of(&clause).for_each(|(index, key)| index.add(key, clause.clone()));
        let rank = clause.rank;
        index::add(Arc::make_mut(&mut self.all), clause);
        rank
    }

    /// The indexes, to be changed, and a clause's key in each.
    fn indexes_of<'a>(
        &'a mut self,
        clause: &'a Clause,
    ) -> impl Iterator<Item = (&'a mut Index, Word)> {
        let shapes = &self.shapes;
        self.indexes.iter_mut().enumerate().filter_map(move |(number, index)| {
            Some((Arc::make_mut(index.as_mut()?), clause_key(shapes, number, clause)))
        })
    }

    /// The clauses that a call may still see.
    pub(super) fn visible(&self) -> impl Iterator<Item = &Arc<Clause>> {
        self.all.iter()
    }

    /// Replaces the live clause of this rank by a copy, if it was born by `generation`. Returns
    /// the original.
    pub(super) fn unshare(&mut self, rank: i64, generation: u64) -> Option<Arc<Clause>> {
        let is_shared =
            |own: &&Arc<Clause>| own.rank == rank && own.born <= generation && !own.is_erased();
        let original = self.all.get(position(&self.all, rank)).filter(is_shared)?.clone();
        let copy = Arc::new(original.unshared());
        self.indexes_of(&original).for_each(|(index, key)| index.replace(key, copy.clone()));
        index::replace(Arc::make_mut(&mut self.all), copy);
        Some(original)
    }

    /// Marks the clause of this rank as erased from `generation` on.
    pub(super) fn erase(&mut self, rank: i64, generation: u64) -> Option<&Arc<Clause>> {
        let clause = self.all.get(position(&self.all, rank))?;
        if clause.rank != rank || clause.is_erased() {
            return None;
        }
        clause.erase(generation);
        self.erased += 1;
        self.wasted += 1;
        Some(clause)
    }

    /// Drops erased clauses that no call with a generation in `running` can see: all of them if
    /// they are many, else those at the front of the lists that a call with `args` would scan.
    pub(super) fn tidy(&mut self, running: Option<RangeInclusive<u64>>, args: &[Word]) {
        let is_garbage = |clause: &Arc<Clause>| {
            clause.is_erased() && running.as_ref().is_none_or(|range| !clause.lives_within(range))
        };
        let before = self.all.len();
        if self.erased > before / 2 && (running.is_none() || self.wasted > before) {
            Arc::make_mut(&mut self.all).retain(|clause| !is_garbage(clause));
        }
        for (number, index) in self.indexes.iter_mut().enumerate() {
            if let Some(index) = index {
                Arc::make_mut(index).trim(call_key(&self.shapes, number, args), is_garbage);
            }
        }
        let all = Arc::make_mut(&mut self.all);
        while all.pop_front_if(|clause| is_garbage(clause)).is_some() {}
        self.erased -= before - self.all.len();
        self.dropped += before - self.all.len();
        if self.dropped > self.all.len() {
            self.indexes.clear();
            self.dropped = 0;
        }
        self.wasted = 0;
    }

    /// The fingerprint of a call, as far as any clause has use for it.
    #[inline(always)]
    pub fn fingerprint(&self, registers: &[Word; MAX_PREDICATE_ARITY]) -> Fingerprint {
        Fingerprint::of_call(registers, self.mask)
    }

    /// The cursor of a new call.
    #[inline(always)]
    pub fn start(&mut self, args: &[Word], generation: u64) -> Cursor {
        let index = if self.all.len() > SCAN_LIMIT { self.best_index(args) } else { 0 };
        Cursor { rank: i64::MIN, generation, index }
    }

    /// The index, counted from 1, that leaves the fewest candidates.
    fn best_index(&mut self, args: &[Word]) -> usize {
        let (mut best, mut fewest) = (0, self.all.len());
        for (position, arg) in args.iter().enumerate() {
            let key = index_key(arg.resolved());
            if key == Word::UNBOUND {
                continue;
            }
            let candidates = self.index(position).candidates(key);
            if candidates < fewest {
                (best, fewest) = (position + 1, candidates);
            }
            if fewest <= SCAN_LIMIT {
                return best;
            }
        }
        if fewest <= SHAPE_PAUSE && self.shape_pause > 0 {
            self.shape_pause -= 1;
            return best;
        }
        self.shape_index(args, fewest).map_or(best, |number| number + 1)
    }

    /// The index for a call's shape, if it leaves fewer candidates than `fewest`.
    fn shape_index(&mut self, args: &[Word], fewest: usize) -> Option<usize> {
        let shape = Shape::of_call(args)?;
        let key = shape.key_of_call(args)?;
        let place = self.shapes.iter().position(|own| *own == shape).unwrap_or(self.shapes.len());
        if place == self.shapes.len() {
            (place < MAX_SHAPES).then(|| self.shapes.push(shape))?;
        }
        let candidates = self.index(args.len() + place).candidates(key);
        self.shape_pause = if candidates < fewest { 0 } else { SHAPE_PAUSE };
        (candidates < fewest).then_some(args.len() + place)
    }

    #[inline]
    fn index(&mut self, number: usize) -> &Index {
        if self.indexes.len() <= number {
            self.indexes.resize_with(number + 1, || None);
        }
        self.indexes[number].get_or_insert_with(|| {
            std::hint::cold_path();
            let mut index = Index::default();
            for clause in self.all.iter() {
                index.add(clause_key(&self.shapes, number, clause), clause.clone());
            }
            Arc::new(index)
        })
    }

    /// The next two clauses that a call may match, by their addresses.
    #[inline(always)]
    pub fn candidates(
        &mut self,
        cursor: Cursor,
        args: &[Word],
        print: Fingerprint,
    ) -> [Option<Word>; 2] {
        if cursor.index > 0 {
            return self.indexed_candidates(cursor, args, print);
        }
        scan(&self.all, cursor, print, &mut self.wasted)
    }

    fn indexed_candidates(
        &mut self,
        cursor: Cursor,
        args: &[Word],
        print: Fingerprint,
    ) -> [Option<Word>; 2] {
        let mut wasted = 0;
        let key = call_key(&self.shapes, cursor.index - 1, args);
        if key == Word::UNBOUND {
            return scan(&self.all, cursor, print, &mut self.wasted);
        }
        let index = self.index(cursor.index - 1);
        let mut found = match index.keyed.get(&key) {
            Some(Bucket::Many(list)) => scan(list, cursor, print, &mut wasted),
            Some(Bucket::One(clause))
                if clause.rank >= cursor.rank
                    && clause.is_visible(cursor.generation)
                    && clause.fingerprint.agrees(print) =>
            {
                [Some(Word::from_ref(Arc::as_ptr(clause))), None]
            }
            _ => [None; 2],
        };
        if !index.open.is_empty() {
            let [first, second] = scan(&index.open, cursor, print, &mut wasted);
            let mut all = [found[0], found[1], first, second];
            all.sort_unstable_by_key(|clause| {
                clause.map_or(i64::MAX, |at| at.to_ref::<Clause>().rank)
            });
            found = [all[0], all[1]];
        }
        self.wasted += wasted;
        found
    }
}

/// A clause's key in the index with this number.
#[inline]
fn clause_key(shapes: &[Shape], number: usize, clause: &Clause) -> Word {
    match number.checked_sub(clause.arity()) {
        Some(place) => shapes[place].key_of_clause(clause),
        None => clause.key(number),
    }
}

/// A call's key in the index with this number, or `UNBOUND` if that does not serve the call.
#[inline]
fn call_key(shapes: &[Shape], number: usize, args: &[Word]) -> Word {
    match args.get(number) {
        Some(arg) => index_key(arg.resolved()),
        None => shapes[number - args.len()].key_of_call(args).unwrap_or(Word::UNBOUND),
    }
}

#[inline(always)]
fn scan(list: &List, cursor: Cursor, print: Fingerprint, wasted: &mut usize) -> [Option<Word>; 2] {
    let mut first = None;
    let mut at = position(list, cursor.rank);
    while let Some(clause) = list.get(at) {
        at += 1;
        if !clause.is_visible(cursor.generation) {
            *wasted += 1;
            // What follows a clause that was appended after the call began is later still.
            if clause.rank >= 0 && clause.born > cursor.generation {
                break;
            }
        } else if clause.fingerprint.agrees(print) {
            let address = Some(Word::from_ref(Arc::as_ptr(clause)));
            if first.is_some() {
                return [first, address];
            }
            first = address;
        }
    }
    [first, None]
}

//! Garbage collection in the function tier.
//!
//! A function never writes to older cells, so its live variables are the only roots of all that
//! it has allocated, and it can collect that region alone. By the same argument it can collect
//! just what it allocated since its last collection, which makes long loops generational.

use super::{Outcome, Stop};
use crate::heap::{CELL_BYTES, Cell, Tag, Word};
use crate::machine::Machine;
use crate::machine::function_tier::Survivors;

/// The most by which a region may outgrow twice its live data.
const PATIENCE_CELLS: usize = (24 << 20) / CELL_BYTES;
/// For how many collections of whole regions one wasted collection of new cells is remembered.
const PATIENT_COLLECTIONS: u8 = 8;
/// The least that such a level must have allocated.
const LEVEL_CELLS: usize = 64;

/// The part of the heap that one call of a function has allocated.
#[derive(Clone, Copy)]
pub struct Region {
    start: Cell,
    /// Where the cells start that are newer than the call's last collection.
    young: Cell,
}

/// A cell that is still to be filled: the place of a recursive call under a constructor.
#[derive(Clone, Copy)]
pub struct Hole(Cell);

impl Hole {
    /// The cell of the argument at `index` of a new compound.
    #[inline(always)]
    pub fn in_struct(term: Word, index: usize) -> Hole {
        Hole(term.target(Tag::Struct).plus(1 + index))
    }

    /// The cell of the head (0) or tail (1) of a new list cell.
    #[inline(always)]
    pub fn in_list(term: Word, index: usize) -> Hole {
        Hole(term.target(Tag::List).plus(index))
    }

    #[inline(always)]
    pub fn fill(self, value: Word) {
        self.0.set(value);
    }

    /// What it was filled with.
    #[inline(always)]
    pub fn value(self) -> Word {
        self.0.get()
    }

    /// The hole as a root for the collector.
    #[inline(always)]
    pub fn to_root(self) -> Word {
        Word::pointer(Tag::Ref, self.0)
    }

    /// The inverse of [`Hole::to_root`].
    #[inline(always)]
    pub fn from_root(root: Word) -> Hole {
        Hole(root.target(Tag::Ref))
    }
}

/// The roots after a collection.
type Collected<const N: usize> = Outcome<[Word; N]>;

impl Machine {
    /// The region of a call that starts now.
    #[inline(always)]
    pub fn region(&self) -> Region {
        Region { start: self.top, young: self.top }
    }

    /// A hole for a result.
    #[inline(always)]
    pub fn hole(&mut self) -> Hole {
        let cell = self.allocate(1);
        cell.set(Word::NIL);
        Hole(cell)
    }

    /// Whether a loop or a returning function should collect.
    #[inline(always)]
    pub fn is_due(&self, region: Region) -> bool {
        self.top > region.young.plus(self.functions.nursery_cells)
    }

    /// Whether a function should collect before it recurses.
    #[inline(always)]
    pub fn is_pressed(&self) -> bool {
        self.top > self.functions.pressure
    }

    /// Gives up if memory has run out: for a function that recurses where it cannot collect.
    #[inline(always)]
    pub fn check_room(&mut self) -> Outcome<()> {
        if self.top > self.heap_limit { self.check_limit(0) } else { Ok(()) }
    }

    /// Collects a region that has no open hole.
    #[inline(always)]
    pub fn collect_young<const N: usize>(
        &mut self,
        region: &mut Region,
        roots: [Word; N],
    ) -> Collected<N> {
        self.with_roots(region, roots, |machine, region| machine.collect_region(region, N, true))
    }

    /// Collects a region whose older part has holes that were filled since.
    #[inline(always)]
    pub fn collect_whole<const N: usize>(
        &mut self,
        region: &mut Region,
        roots: [Word; N],
    ) -> Collected<N> {
        self.with_roots(region, roots, |machine, region| machine.collect_region(region, N, false))
    }

    /// Collects what one level of a deep recursion has left behind.
    #[inline(always)]
    pub fn collect_level<const N: usize>(
        &mut self,
        region: &mut Region,
        roots: [Word; N],
    ) -> Collected<N> {
        self.with_roots(region, roots, |machine, region| machine.relieve(region, N))
    }

    /// Roots go through the machine, so that the caller's variables can stay in registers.
    #[inline(always)]
    fn with_roots<const N: usize>(
        &mut self,
        region: &mut Region,
        roots: [Word; N],
        collect: impl FnOnce(&mut Machine, Region) -> Outcome<()>,
    ) -> Collected<N> {
        self.functions.roots[..N].copy_from_slice(&roots);
        collect(self, *region)?;
        region.young = self.top;
        Ok(std::array::from_fn(|index| self.functions.roots[index]))
    }

    /// How many cells from `start` on survived an earlier collection.
    fn known_live(&mut self, start: Cell) -> usize {
        let (survivors, top) = (&mut self.functions.survivors, self.top);
        while survivors.pop_if(|last| last.start.plus(last.cells) > top).is_some() {}
        survivors
            .iter()
            .rev()
            .take_while(|group| group.start >= start)
            .map(|group| group.cells)
            .sum()
    }

    /// Collects the cells from `start` on, and says how many are left.
    fn compact_from(&mut self, start: Cell, roots: usize) -> usize {
        self.statistics.collections += 1;
        let (collector, roots) = (&mut self.collector, &mut self.functions.roots[..roots]);
        collector.begin(start, self.top);
        roots.iter().for_each(|&root| collector.mark(root));
        self.top = collector.compact();
        roots.iter_mut().for_each(|root| *root = collector.moved(*root));
        while self.functions.survivors.pop_if(|last| last.start >= start).is_some() {}
        self.top.above(start)
    }

    fn compact_whole(&mut self, start: Cell, roots: usize) {
        let cells = self.compact_from(start, roots);
        if cells > self.functions.nursery_cells / 64 {
            self.functions.survivors.push(Survivors { start, cells });
        }
    }

    /// Gives up if the heap has fewer than `spare` cells left.
    #[cold]
    fn check_limit(&mut self, spare: usize) -> Outcome<()> {
        self.functions.exhausted = !self.has_room_for(spare);
        if self.functions.exhausted { Err(Stop::GiveUp) } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn collect_region(&mut self, region: Region, roots: usize, young_alone: bool) -> Outcome<()> {
        // Where much of what is new survives, collections must be rare to be cheap.
        let live = self.known_live(region.start);
        let extra = if self.functions.patience > 0 { (6 * live).min(PATIENCE_CELLS) } else { 0 };
        let grown = 2 * live + extra + self.functions.nursery_cells;
        if self.top.above(region.start) >= grown || self.top > self.heap_limit {
            self.compact_whole(region.start, roots);
            self.functions.patience = self.functions.patience.saturating_sub(1);
            // With little to spare, every later nursery would collect the whole region again.
            let live = self.top.above(self.heap_base);
            self.affordable(2 * live + 2 * self.functions.nursery_cells);
            return self.check_limit(self.heap_limit.above(self.heap_base) / 16);
        }
        if young_alone
            && self.functions.patience == 0
            && region.young > region.start
            && self.top.above(region.young) > 2 * self.known_live(region.young)
        {
            let before = self.top.above(region.young);
            if self.compact_from(region.young, roots) > before / 6 {
                self.functions.patience = PATIENT_COLLECTIONS;
            }
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn relieve(&mut self, region: Region, roots: usize) -> Outcome<()> {
        let before = self.top.above(region.start);
        if before
            > LEVEL_CELLS.min(self.functions.nursery_cells) + 2 * self.known_live(region.start)
        {
            self.compact_whole(region.start, roots);
            if self.top.above(region.start) < before / 2 {
                return self.check_limit(0);
            }
        }
        // That freed little, so leave the next levels alone for a while.
        let pause =
            if self.settings.collect_often { 0 } else { self.top.above(self.heap_base) / 64 };
        self.functions.pressure = self.top.plus(pause).min(self.heap_limit);
        self.check_limit(0)
    }
}

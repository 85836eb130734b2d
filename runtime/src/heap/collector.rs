//! The garbage collector: mark in a bitmap, then slide the live cells down.
//!
//! Sliding keeps cells in order of age, which choice points and the order of variables rely on,
//! and it needs no second space. Both tiers use it: the general tier on the whole heap, and the
//! function tier on what one call has allocated. A collection is [`Collector::begin`],
//! [`Collector::mark`] for each root, [`Collector::compact`], then [`Collector::moved`] for each
//! root.

use super::{Cell, Tag, Word};
use std::hint::select_unpredictable;

const BITS: usize = u64::BITS as usize;
/// How many terms marking fetches ahead.
const AHEAD: usize = 16;

/// The collector's tables, kept between collections to save allocating them.
pub struct Collector {
    start: Cell,
    cells: usize,
    /// One bit for each cell of the region.
    marks: Vec<u64>,
    /// For each word of `marks`, how many live cells come before it.
    live_before: Vec<usize>,
    pending: Vec<Word>,
}

impl Default for Collector {
    fn default() -> Collector {
        let (marks, live_before, pending) = Default::default();
        Collector { start: Cell(0), cells: 0, marks, live_before, pending }
    }
}

impl Collector {
    /// Starts on the cells from `start` up to `end`. Only the roots may point into them from
    /// outside.
    pub fn begin(&mut self, start: Cell, end: Cell) {
        self.start = start;
        self.cells = end.above(start);
        self.marks.clear();
        self.marks.resize(self.cells / BITS + 1, 0);
    }

    /// Whether `word` points into the region.
    #[inline(always)]
    fn holds(&self, word: Word) -> bool {
        word.is_pointer() & (word.cell().above(self.start) < self.cells)
    }

    /// Marks `count` cells, and says whether any of them was unmarked.
    #[inline(always)]
    fn visit(&mut self, mut index: usize, mut count: usize) -> bool {
        let mut is_new = false;
        loop {
            let here = count.min(BITS - index % BITS);
            let (bits, mask) =
                (&mut self.marks[index / BITS], u64::MAX >> (BITS - here) << (index % BITS));
            is_new |= *bits & mask != mask;
            *bits |= mask;
            if here == count {
                return is_new;
            }
            (index, count) = (index + here, count - here);
        }
    }

    /// Marks all that `root` reaches.
    pub fn mark(&mut self, root: Word) {
        if !self.holds(root) {
            return;
        }
        let mut pending = std::mem::take(&mut self.pending);
        pending.resize(pending.len().max(BITS), root);
        pending[0] = root;
        let mut waiting = 1;
        // A word waits in this queue while the processor fetches its cells.
        let (mut queue, mut front, mut back) = ([root; AHEAD], 0, 0);
        while waiting > 0 || front < back {
            while waiting > 0 && back - front < AHEAD {
                waiting -= 1;
                queue[back % AHEAD] = pending[waiting];
                pending[waiting].cell().prefetch();
                back += 1;
            }
            let word = queue[front % AHEAD];
            front += 1;
            let first = word.cell();
            if !word.is(Tag::List) && self.is_live(first) {
                continue;
            }
            // How many cells there are, and how many of them, at the start, hold no term.
            let (count, skipped) = if word.is(Tag::Struct) {
                (1 + first.get().struct_cells(), 1)
            } else if word.is(Tag::Boxed) {
                (1 + first.get().raw_cells(), usize::MAX)
            } else if word.is(Tag::List) {
                (2, 0)
            } else {
                let is_last = first.above(self.start) + 1 == self.cells;
                (if !is_last && first.plus(1).get() == Word::ATTRIBUTED { 3 } else { 1 }, 0)
            };
            if !self.visit(first.above(self.start), count) {
                continue;
            }
            // The first argument is followed first, so a long list needs no stack. Whether a cell
            // points into the region is hard to predict, so nothing branches on that.
            for offset in (skipped..count).rev() {
                let content = first.plus(offset).get();
                if waiting == pending.len() {
                    pending.resize(2 * waiting, root);
                }
                pending[waiting] = content;
                waiting += usize::from(self.holds(content));
            }
        }
        self.pending = pending;
    }

    /// Whether a cell is outside the region or marked.
    pub fn is_live(&self, cell: Cell) -> bool {
        let index = cell.above(self.start);
        index >= self.cells || self.marks[index / BITS] >> (index % BITS) & 1 == 1
    }

    /// Slides the marked cells down, and returns the region's new end.
    pub fn compact(&mut self) -> Cell {
        #[cfg(target_arch = "x86_64")]
        if std::arch::is_x86_feature_detected!("popcnt") {
            #[target_feature(enable = "popcnt")]
            fn with_popcnt(collector: &mut Collector) -> Cell {
                collector.slide()
            }
            // SAFETY: the processor has just been found to have the instruction.
            return unsafe { with_popcnt(self) };
        }
        self.slide()
    }

    #[inline(always)]
    fn slide(&mut self) -> Cell {
        let mut live = 0;
        self.live_before.clear();
        self.live_before.extend(self.marks.iter().map(|bits| {
            let before = live;
            if *bits != 0 {
                live += bits.count_ones() as usize;
            }
            before
        }));
        let mut destination = self.start;
        let mut raw_left = 0;
        for (block, &marks) in self.marks.iter().enumerate() {
            let mut bits = marks;
            while bits != 0 {
                let word = self.start.plus(block * BITS + bits.trailing_zeros() as usize).get();
                bits &= bits - 1;
                if raw_left > 0 {
                    raw_left -= 1;
                    destination.set(word);
                } else {
                    if word.is(Tag::Header) {
                        raw_left = word.raw_cells();
                    }
                    destination.set(self.moved(word));
                }
                destination = destination.plus(1);
            }
        }
        destination
    }

    #[inline(always)]
    fn new_place(&self, index: usize) -> Cell {
        let below = self.marks[index / BITS] & ((1 << (index % BITS)) - 1);
        self.start.plus(self.live_before[index / BITS] + below.count_ones() as usize)
    }

    /// A marked root after the compaction.
    #[inline(always)]
    pub fn moved(&self, word: Word) -> Word {
        let holds = self.holds(word);
        let index = select_unpredictable(holds, word.cell().above(self.start), 0);
        let offset = word.0 - word.cell().to_raw().0;
        select_unpredictable(holds, Word(self.new_place(index).to_raw().0 + offset), word)
    }

    /// Where a cell, or a boundary between cells, is after the compaction.
    pub fn moved_cell(&self, cell: Cell) -> Cell {
        let index = cell.above(self.start);
        if index <= self.cells { self.new_place(index) } else { cell }
    }
}

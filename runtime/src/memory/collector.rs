//! The garbage collector: mark in a bitmap, then slide the live cells down.
//!
//! Sliding keeps cells in order of age, which choice points and the order of variables rely on,
//! and it needs no second space. Both tiers use it: the general tier on the whole heap, and the
//! function tier on what one call has allocated. A collection is [`Collector::begin`],
//! [`Collector::mark`] for each root, [`Collector::compact`], then [`Collector::moved`] for each
//! root.

use super::{Cell, Tag, Word};

const BITS: usize = u64::BITS as usize;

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

    /// The place in the region that `word` points to.
    #[inline(always)]
    fn index_of(&self, word: Word) -> Option<usize> {
        let index = word.cell().above(self.start);
        (word.is_pointer() && index < self.cells).then_some(index)
    }

    /// Marks a cell, and says whether that is news.
    #[inline(always)]
    fn visit(&mut self, index: usize) -> bool {
        let (bits, bit) = (&mut self.marks[index / BITS], 1 << (index % BITS));
        let is_new = *bits & bit == 0;
        *bits |= bit;
        is_new
    }

    /// Marks all that `root` reaches.
    pub fn mark(&mut self, root: Word) {
        let mut next = Some(root);
        while let Some(word) = next.take().or_else(|| self.pending.pop()) {
            let Some(index) = self.index_of(word) else { continue };
            let cells = match word.tag() {
                Tag::Ref => index..index + 1,
                Tag::List => index..index + 2,
                _ if !self.visit(index) => continue,
                Tag::Struct => index + 1..index + 1 + word.functor().struct_cells(),
                _ => {
                    for raw in 1..=word.cell().get().raw_cells() {
                        self.visit(index + raw);
                    }
                    continue;
                }
            };
            // The first argument is followed first, so a long list needs no stack.
            for index in cells.rev() {
                let content = self.start.plus(index).get();
                if self.visit(index) && self.index_of(content).is_some() {
                    self.pending.extend(next.replace(content));
                }
            }
        }
    }

    /// Whether a cell is outside the region or marked.
    pub fn is_live(&self, cell: Cell) -> bool {
        let index = cell.above(self.start);
        index >= self.cells || self.marks[index / BITS] >> (index % BITS) & 1 == 1
    }

    /// Slides the marked cells down, and returns the region's new end.
    pub fn compact(&mut self) -> Cell {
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
        match self.index_of(word) {
            Some(index) => Word::pointer(word.tag(), self.new_place(index)),
            None => word,
        }
    }

    /// Where a cell, or a boundary between cells, is after the compaction.
    pub fn moved_cell(&self, cell: Cell) -> Cell {
        let index = cell.above(self.start);
        if index <= self.cells { self.new_place(index) } else { cell }
    }
}

//! The address of a word, and reading and writing through it.

use super::{CELL_BYTES, Word};
use crate::platform::Area;

/// The address of one word: in an area, or in a slice that outlives the use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell(pub(super) usize);

impl Cell {
    /// An address above every cell.
    pub(crate) const LAST: Cell = Cell(usize::MAX);

    /// The first cell of an area, and the address just past its last.
    pub(crate) fn bounds(area: &Area) -> std::ops::Range<Cell> {
        Cell(area.start())..Cell(area.end())
    }

    /// The first cell of a slice, for reading.
    #[inline(always)]
    pub(crate) fn of(words: &[Word]) -> Cell {
        Cell(words.as_ptr().expose_provenance())
    }

    /// The first cell of a slice, for writing.
    #[inline(always)]
    pub(crate) fn of_mut(words: &mut [Word]) -> Cell {
        Cell(words.as_mut_ptr().expose_provenance())
    }

    /// The word in the cell.
    #[inline(always)]
    pub fn get(self) -> Word {
        // SAFETY: by the module's invariant, the address is aligned and inside live memory.
        unsafe { std::ptr::with_exposed_provenance::<Word>(self.0).read() }
    }

    /// Hints that the cell will be read soon.
    #[inline(always)]
    pub(super) fn prefetch(self) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a prefetch reads nothing, whatever the address.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(std::ptr::without_provenance(self.0));
        }
    }

    /// Overwrites the cell.
    #[inline(always)]
    pub fn set(self, word: Word) {
        // SAFETY: as for `get`. No Rust reference into an area is live across a write.
        unsafe { std::ptr::with_exposed_provenance_mut::<Word>(self.0).write(word) }
    }

    /// The cell `count` places higher.
    #[inline(always)]
    pub(crate) fn plus(self, count: usize) -> Cell {
        Cell(self.0.wrapping_add(count.wrapping_mul(CELL_BYTES)))
    }

    /// The cell `count` places lower.
    #[inline(always)]
    pub(crate) fn minus(self, count: usize) -> Cell {
        Cell(self.0.wrapping_sub(count.wrapping_mul(CELL_BYTES)))
    }

    /// How many cells lie from `lower` up to this one.
    #[inline(always)]
    pub(crate) fn above(self, lower: Cell) -> usize {
        self.0.wrapping_sub(lower.0) / CELL_BYTES
    }

    /// The words in `N` consecutive cells.
    #[inline(always)]
    pub(crate) fn read<const N: usize>(self) -> [Word; N] {
        // SAFETY: as for `get`, for each of the cells.
        unsafe { std::ptr::with_exposed_provenance::<[Word; N]>(self.0).read() }
    }

    /// Overwrites `N` consecutive cells.
    #[inline(always)]
    pub(crate) fn write<const N: usize>(self, words: [Word; N]) {
        // SAFETY: as for `set`, for each of the cells.
        unsafe { std::ptr::with_exposed_provenance_mut::<[Word; N]>(self.0).write(words) }
    }

    /// The `count` bytes that start here. The caller is done with them before the heap shrinks.
    pub(crate) fn bytes<'a>(self, count: usize) -> &'a [u8] {
        // SAFETY: blobs are never written after they are made, and only move in a collection.
        unsafe { std::slice::from_raw_parts(std::ptr::with_exposed_provenance(self.0), count) }
    }

    /// The address as a word that the collector takes for an integer.
    #[inline(always)]
    pub(crate) fn to_raw(self) -> Word {
        Word(self.0 as u64)
    }

    /// The inverse of [`Cell::to_raw`].
    #[inline(always)]
    pub(crate) fn from_raw(word: Word) -> Cell {
        Cell(word.0 as usize)
    }
}

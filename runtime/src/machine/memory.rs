//! The address space of the heap, the trail and the choice points, and how it grows.
//!
//! Cells never move to make room. Where the system gives address space freely, all that the memory
//! limit may need is reserved at once. Where it does not, each of the three starts small and is
//! extended in place. Where that cannot be done either, the limit is halved until a block fits.

use super::Machine;
use crate::heap::{CELL_BYTES, Cell};
use crate::platform::{Area, GRAIN, can_reserve, prefer_huge_pages};
use std::io;
use std::ops::Range;

/// What steps may allocate past the memory limit before the next check. Most of it is for a
/// function that returns from a deep recursion.
const SLACK_BYTES: usize = 256 << 20;
/// The same where address space is short, and so functions do not recurse deeply.
const SMALL_SLACK_BYTES: usize = 4 << 20;
/// What growing leaves to the rest of the process.
const HEADROOM_BYTES: usize = 8 << 20;
/// The part of the heap that a short run stays in.
const SMALL_PAGES_BYTES: usize = 1 << 20;

/// The heap comes first. The trail grows up and the choice stack down, towards each other.
pub struct Memory {
    area: Area,
    /// The largest memory limit that the area serves.
    pub limit: usize,
    /// The offset of the trail.
    trail: usize,
    /// Whether it has the full slack.
    pub is_ample: bool,
    /// The usable bytes of the heap, the trail and the choice stack, if they grow.
    usable: Option<[usize; 3]>,
}

impl Memory {
    /// Memory for `limit` bytes of cells, or for fewer if the system refuses that.
    pub fn new(mut limit: usize) -> io::Result<Memory> {
        let part = |limit: usize, slack: usize| limit.saturating_add(slack + GRAIN) & !(GRAIN - 1);
        let trail = part(limit, SLACK_BYTES);
        if usize::BITS >= 64
            && let Ok(area) = Area::whole(trail.saturating_mul(3))
        {
            prefer_huge_pages(area.start() + SMALL_PAGES_BYTES..area.start() + trail);
            return Ok(Memory { area, limit, trail, is_ample: true, usable: None });
        }
        loop {
            let trail = part(limit, SMALL_SLACK_BYTES);
            let memory = |area, usable| Memory { area, limit, trail, is_ample: false, usable };
            if let Ok(area) = Area::sparse(trail.saturating_mul(4)) {
                let mut memory = memory(area, Some([0; 3]));
                if memory.grow([0; 3]) {
                    return Ok(memory);
                }
            } else if limit > SLACK_BYTES && cfg!(any(unix, windows)) {
                limit /= 2;
                continue;
            }
            match Area::whole(trail.saturating_mul(2)) {
                Ok(area) => return Ok(memory(area, None)),
                Err(error) if limit < SMALL_PAGES_BYTES => return Err(error),
                Err(_) => limit /= 2,
            }
        }
    }

    /// All the cells.
    #[inline(always)]
    pub fn bounds(&self) -> Range<Cell> {
        Cell::bounds(&self.area)
    }

    /// The first cell of the trail.
    pub fn trail_base(&self) -> Cell {
        self.bounds().start.plus(self.trail / CELL_BYTES)
    }

    /// Makes this many bytes of the heap, the trail and the choice stack usable, with their slack.
    fn grow(&mut self, needed: [usize; 3]) -> bool {
        let Some(usable) = &mut self.usable else { return true };
        let size = self.area.end() - self.area.start();
        for (part, (usable, needed)) in usable.iter_mut().zip(needed).enumerate() {
            let most = if part == 1 { 2 * self.trail } else { self.trail };
            let least = (needed + SMALL_SLACK_BYTES).next_multiple_of(GRAIN).min(most);
            if least <= *usable {
                continue;
            }
            let wanted = (least + needed / 8).next_multiple_of(GRAIN).min(most);
            let offsets = match part {
                0 => *usable..wanted,
                1 => self.trail + *usable..self.trail + wanted,
                _ => size - wanted..size - *usable,
            };
            // The collector's tables grow with the heap.
            let headroom = HEADROOM_BYTES + needed / 8;
            if !can_reserve(offsets.len() + headroom) || self.area.commit(offsets).is_err() {
                return false;
            }
            *usable = wanted;
        }
        true
    }
}

impl Machine {
    /// Changes the memory limit, within the address space that was reserved.
    pub(crate) fn set_memory_limit(&mut self, bytes: usize) {
        self.settings.memory_limit = bytes.min(self.memory.limit);
        self.set_heap_limit();
        self.schedule_collection();
    }

    fn set_heap_limit(&mut self) {
        // One unification may trail every cell of the heap.
        let trailed = self.trail.above(self.trail_base) * CELL_BYTES;
        let usable = self.memory.usable.map_or(usize::MAX, |[heap, trail, _]| {
            heap.min(trail.saturating_sub(trailed)).saturating_sub(SMALL_SLACK_BYTES)
        });
        let bytes = self.settings.memory_limit.min(usable);
        self.heap_limit = self.memory.bounds().start.plus(bytes / CELL_BYTES);
    }

    /// Whether `cells` more fit the heap, which grows for them if it must.
    #[inline(always)]
    pub(crate) fn has_room_for(&mut self, cells: usize) -> bool {
        cells < usize::MAX / 4 / CELL_BYTES
            && (self.top.plus(cells) <= self.heap_limit || self.grow_for(cells))
    }

    #[cold]
    fn grow_for(&mut self, cells: usize) -> bool {
        let heap = self.top.above(self.memory.bounds().start) + cells;
        heap <= self.settings.memory_limit / CELL_BYTES && self.grow(cells)
    }

    /// Grows what is nearly full, and the heap by `cells` more. Says whether the system agreed.
    #[inline]
    pub(crate) fn grow(&mut self, cells: usize) -> bool {
        if self.memory.usable.is_none() {
            return true;
        }
        let heap = self.top.above(self.memory.bounds().start) + cells;
        let needed = [heap, heap + self.trail.above(self.trail_base), self.choice_cells()];
        let has_grown = self.memory.grow(needed.map(|cells| cells * CELL_BYTES));
        self.set_heap_limit();
        has_grown
    }

    /// Whether a choice point of any size fits.
    pub(crate) fn has_choice_room_for(&mut self, cells: usize) -> bool {
        self.cells_in_use() + cells <= self.settings.memory_limit / CELL_BYTES
            && self.memory.grow([0, 0, (self.choice_cells() + cells) * CELL_BYTES])
    }

    /// As much of `cells` as the heap can grow by, with some to spare.
    pub(crate) fn affordable(&mut self, mut cells: usize) -> usize {
        while cells > 0 && !self.grow(cells + cells / 8) {
            cells /= 2;
        }
        cells
    }

    /// How many cells the choice points take.
    pub(crate) fn choice_cells(&self) -> usize {
        self.memory.bounds().end.above(self.choice.cell())
    }

    /// How many cells the heap, the trail and the choice points take together.
    pub(crate) fn cells_in_use(&self) -> usize {
        let heap = self.top.above(self.memory.bounds().start);
        heap + self.trail.above(self.trail_base) + self.choice_cells()
    }
}

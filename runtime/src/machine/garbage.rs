//! Collecting the general tier's heap: finding the roots, and deciding when and how much.
//!
//! Any choice point parts two generations: a cell below its heap top can point above it only by a
//! binding that is on the trail since. So the cells above it can be collected alone. To make
//! survivors old, a collection raises the heap tops of the choice points that it has passed.

use super::{Choice, Flow, Machine};
use crate::heap::{CELL_BYTES, Cell, Collector, Tag, Word};
use rustc_hash::FxHashMap;

/// How much may be allocated between collections while next to nothing survives: it fits a cache.
const MIN_GROWTH_CELLS: usize = (1 << 20) / CELL_BYTES;
/// The same while little does.
const USUAL_GROWTH_CELLS: usize = 8 * MIN_GROWTH_CELLS;

/// How much to allocate after a collection that has had to look at so many cells.
fn growth_after(work: usize) -> usize {
    (32 * work).clamp(MIN_GROWTH_CELLS, USUAL_GROWTH_CELLS).max(2 * work)
}

/// What earlier collections have found.
#[derive(Default)]
pub struct Generations {
    /// The cells in use at which the whole heap is next collected.
    pub(super) whole_at: usize,
    /// The cells in use at which anything is.
    due_at: usize,
    /// The heap top after the last collection, unless the next must be of the whole heap.
    old_top: Option<Cell>,
}

impl Machine {
    /// Sets the point of the next collection of the whole heap, so that collecting costs a fixed
    /// share of the run.
    pub(crate) fn schedule_collection(&mut self) {
        let used = self.cells_in_use();
        let room =
            (self.settings.memory_limit / CELL_BYTES).saturating_sub(used + self.table_cells());
        let growth = if self.settings.collect_often {
            used / 8 + 16
        } else {
            growth_after(used).min(room - room / 8)
        };
        // A small heap grows as it fills. A large one is collected before it is refused more.
        let growth = if used > USUAL_GROWTH_CELLS / 2 { self.affordable(growth) } else { growth };
        self.generations = Generations { whole_at: used + growth, due_at: 0, old_top: None };
        self.collect_after(growth);
    }

    fn collect_after(&mut self, growth: usize) {
        self.collect_at = self.top.plus(growth);
        self.generations.due_at = self.cells_in_use() + growth;
        self.schedule_regions();
    }

    /// Makes the next step collect the whole heap.
    pub(crate) fn collect_soon(&mut self) {
        (self.collect_at, self.generations.old_top) = (self.heap_base, None);
        self.poll_soon();
    }

    /// Collects if it is time. The roots are the machine's stacks and the live registers.
    pub(super) fn collect_if_due(&mut self) -> Flow {
        let is_pressing = !self.grow(0) || self.database.has_much_to_free() || self.atoms.is_due();
        if !is_pressing
            && self.top <= self.collect_at
            && self.cells_in_use() <= self.generations.due_at
        {
            return Ok(());
        }
        if !self.driver.is_pinned && (is_pressing || !self.collect_young_cells()) {
            self.collect_all_cells();
        }
        // With less than an eighth free, the machine would do little but collect.
        let limit = self.settings.memory_limit / CELL_BYTES;
        let used = self.cells_in_use();
        if used + self.table_cells() > limit - limit / 8 || !self.grow(used / 8) {
            Err(self.out_of_memory())
        } else {
            Ok(())
        }
    }

    /// Collects what is newer than the last collection, and says whether that will do.
    fn collect_young_cells(&mut self) -> bool {
        let Generations { whole_at, old_top, .. } = self.generations;
        let is_old = |choice: &Choice| old_top.is_some_and(|top| choice.heap_top() <= top);
        let oldest = old_top.and_then(|_| self.choice.and_older().find(is_old));
        let Some(oldest) = oldest.filter(|_| self.cells_in_use() < whole_at) else { return false };
        let start = oldest.heap_top();
        let before = self.top.above(start);
        self.collect_since(oldest, start);
        let roots = self.trail.above(oldest.trail_top()) + oldest.cell().above(self.choice.cell());
        // While most of what is new survives, collecting it early only adds work.
        let survivors = self.top.above(start);
        let growth =
            if 2 * survivors > before { whole_at } else { growth_after(2 * (survivors + roots)) };
        self.promote(oldest, growth);
        true
    }

    fn collect_all_cells(&mut self) {
        let (before, bottom) = (self.cells_in_use(), self.bottom_choice());
        self.collect_since(bottom, self.heap_base);
        // A table's consumers may refer to erased clauses too.
        if self.tables.as_ref().is_none_or(|tables| tables.are_complete()) {
            self.free_erased_clauses();
        } else {
            self.database.put_off_freeing();
        }
        if self.atoms.is_due() {
            self.collect_atoms();
        }
        self.schedule_collection();
        let used = self.cells_in_use();
        let is_worth_it =
            self.top.above(self.heap_base) > MIN_GROWTH_CELLS / 2 && 4 * used < 3 * before;
        if is_worth_it || self.settings.collect_often {
            self.promote(bottom, 2 * MIN_GROWTH_CELLS);
        }
    }

    /// Makes all cells old, and collects the new ones after `growth`. Backtracking does not
    /// free old cells, so near the memory limit they stay as they are.
    fn promote(&mut self, oldest: Choice, growth: usize) {
        let (used, bottom) = (self.cells_in_use(), self.bottom_choice());
        let left = self.generations.whole_at.saturating_sub(used);
        let growth = if self.settings.collect_often { left / 4 } else { growth };
        let has_room = used + self.table_cells() < self.settings.memory_limit / CELL_BYTES / 4;
        self.generations.old_top = (has_room && 2 * growth < left).then_some(self.top);
        if self.generations.old_top.is_none() {
            return self.collect_after(left);
        }
        for choice in self.choice.down_to(oldest).filter(|choice| *choice != bottom) {
            choice.heap_cell().set(self.top.to_raw());
        }
        self.commit();
        self.collect_after(growth);
    }

    fn bottom_choice(&self) -> Choice {
        Choice::before_end(self.memory.bounds().end)
    }

    /// Lets `change` replace each root outside the trail.
    fn update_roots(
        &mut self,
        oldest: Choice,
        mut change: impl FnMut(&mut Collector, Word) -> Word,
    ) {
        let collector = &mut self.collector;
        let registers = self.args[..self.next.1].iter_mut();
        for root in registers
            .chain(self.session.globals.holders_mut().values_mut())
            .chain([&mut self.continuation])
        {
            *root = change(collector, *root);
        }
        for choice in self.choice.down_to(oldest) {
            let saved = (0..choice.count()).map(|index| choice.saved(index));
            for cell in saved.chain([choice.continuation_cell()]) {
                cell.set(change(collector, cell.get()));
            }
        }
    }

    /// Collects the cells from `start` on, to which no choice point before `oldest` can lead.
    fn collect_since(&mut self, oldest: Choice, start: Cell) {
        self.statistics.collections += 1;
        self.collector.begin(start, self.top);
        self.update_roots(oldest, |collector, root| {
            collector.mark(root);
            root
        });
        let changed = self.mark_from_trail(oldest, start);
        self.top = self.collector.compact();
        self.update_roots(oldest, |collector, root| collector.moved(root));
        for (cell, content) in changed {
            cell.set(self.collector.moved(content));
        }
        self.compact_trail(oldest);
        self.commit();
        self.wake_from = Cell::LAST;
    }

    /// Marks the values that backtracking will put back, and what the changed cells below `start`
    /// hold. It gives those cells with their contents. Of a cell's updates between two choice points
    /// only the first counts, and the others are made to name a cell that none is older than.
    fn mark_from_trail(&mut self, oldest: Choice, start: Cell) -> Vec<(Cell, Word)> {
        let spent = [Word::NIL, Word::pointer(Tag::Ref, self.top)];
        let (mut entry, mut updates, mut changed) = (self.trail, FxHashMap::default(), Vec::new());
        for choice in self.choice.down_to(oldest) {
            while entry != choice.trail_top() {
                entry = entry.minus(1);
                let word = entry.get();
                if word.is_pointer() {
                    entry = entry.minus(1);
                    if word.cell() >= choice.heap_top() {
                        entry.write(spent);
                    } else if let Some(later) = updates.insert(word, entry) {
                        later.write(spent);
                        continue;
                    }
                }
                if word.cell() < start {
                    changed.push((word.cell(), word.cell().get()));
                    self.collector.mark(word.cell().get());
                }
            }
            if !updates.is_empty() {
                let first_updates = std::mem::take(&mut updates).into_values();
                first_updates.for_each(|entry: Cell| self.collector.mark(entry.get()));
            }
        }
        changed
    }

    /// Drops the entries that no backtrack needs, and moves the rest and the choice points'
    /// marks. Entries are parsed from the top, so they are packed upwards and then moved down.
    fn compact_trail(&mut self, oldest: Choice) {
        let (collector, base) = (&self.collector, oldest.trail_top());
        let (mut entry, mut kept) = (self.trail, self.trail);
        for choice in self.choice.down_to(oldest) {
            while entry != choice.trail_top() {
                entry = entry.minus(1);
                let word = entry.get();
                let is_needed = word.cell() < choice.heap_top() && collector.is_live(word.cell());
                let old_value = word.is_pointer().then(|| {
                    entry = entry.minus(1);
                    entry.get()
                });
                if !is_needed {
                    continue;
                }
                let cell = collector.moved_cell(word.cell());
                kept = kept.minus(1 + usize::from(old_value.is_some()));
                match old_value {
                    Some(old) => kept.write([collector.moved(old), Word::pointer(Tag::Ref, cell)]),
                    None => kept.set(cell.to_raw()),
                }
            }
            choice.trail_cell().set(kept.to_raw());
            choice.heap_cell().set(collector.moved_cell(choice.heap_top()).to_raw());
        }
        let (gap, count) = (kept.above(base), self.trail.above(kept));
        for index in 0..count {
            base.plus(index).set(kept.plus(index).get());
        }
        self.trail = self.trail.minus(gap);
        for choice in self.choice.down_to(oldest) {
            choice.trail_cell().set(choice.trail_top().minus(gap).to_raw());
        }
    }

    /// Frees the erased rules whose code no frame or choice point refers to.
    fn free_erased_clauses(&mut self) {
        let cells = |first: Cell, count: usize| (0..count).map(move |i| first.plus(i).get());
        let saved = |choice: Choice| cells(choice.saved(0), choice.count());
        let heap = cells(self.heap_base, self.top.above(self.heap_base));
        self.database.free_erased(heap.chain(self.choice.and_older().flat_map(saved)));
    }
}

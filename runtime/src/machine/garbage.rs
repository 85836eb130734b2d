//! Collecting the whole heap: finding the general tier's roots, and deciding when.

use super::{Choice, Flow, Machine};
use crate::heap::{CELL_BYTES, Cell, Tag, Word};
use rustc_hash::FxHashMap;

/// How much may be allocated between collections while little is live.
const MIN_GROWTH_CELLS: usize = (8 << 20) / CELL_BYTES;

impl Machine {
    /// Sets the point of the next collection, so that collecting costs a fixed share of the run.
    pub(crate) fn schedule_collection(&mut self) {
        let used = self.cells_in_use();
        let room =
            (self.settings.memory_limit / CELL_BYTES).saturating_sub(used + self.table_cells());
        let growth = if self.settings.collect_often {
            used / 8 + 16
        } else {
            (2 * used).max(MIN_GROWTH_CELLS).min(room - room / 8)
        };
        // A small heap grows as it fills. A large one is collected before it is refused more.
        let growth = if used > MIN_GROWTH_CELLS / 2 { self.affordable(growth) } else { growth };
        self.collect_at = self.top.plus(growth);
        self.driver.collect_at_cells = used + growth;
        self.schedule_regions();
    }

    /// Collects if it is time. The roots are the machine's stacks and the live registers.
    pub(super) fn collect_if_due(&mut self) -> Flow {
        let due = !self.grow(0)
            || self.top > self.collect_at
            || self.cells_in_use() > self.driver.collect_at_cells
            || self.database.has_much_to_free()
            || self.atoms.is_due();
        if !due {
            return Ok(());
        }
        if !self.driver.is_pinned {
            self.collect();
            if self.atoms.is_due() {
                self.collect_atoms();
            }
            self.schedule_collection();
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

    /// Lets `change` replace each root outside the trail.
    fn update_roots(&mut self, mut change: impl FnMut(&mut crate::heap::Collector, Word) -> Word) {
        let collector = &mut self.collector;
        let registers = self.args[..self.next.1].iter_mut();
        for root in registers.chain(self.session.roots()).chain([&mut self.continuation]) {
            *root = change(collector, *root);
        }
        for choice in self.choice.and_older() {
            let saved = (0..choice.count()).map(|index| choice.saved(index));
            for cell in saved.chain([choice.continuation_cell()]) {
                cell.set(change(collector, cell.get()));
            }
        }
    }

    fn collect(&mut self) {
        self.statistics.collections += 1;
        self.collector.begin(self.heap_base, self.top);
        self.update_roots(|collector, root| {
            collector.mark(root);
            root
        });
        self.mark_old_values();
        self.top = self.collector.compact();
        self.update_roots(|collector, root| collector.moved(root));
        self.compact_trail();
        self.commit();
        self.wake_from = Cell::LAST;
        // A table's consumers may refer to erased clauses too.
        if self.tables.as_ref().is_none_or(|tables| tables.are_complete()) {
            self.free_erased_clauses();
        } else {
            self.database.put_off_freeing();
        }
    }

    /// Marks the values that backtracking will put back. Of a cell's updates between two choice
    /// points only the first counts, and the others are made to name a cell that none is older than.
    fn mark_old_values(&mut self) {
        let spent = [Word::NIL, Word::pointer(Tag::Ref, self.top)];
        let (mut entry, mut updates) = (self.trail, FxHashMap::default());
        for choice in self.choice.and_older() {
            while entry != choice.trail_top() {
                entry = entry.minus(1);
                let word = entry.get();
                if word.is_pointer() {
                    entry = entry.minus(1);
                    if word.cell() >= choice.heap_top() {
                        entry.write(spent);
                    } else if let Some(later) = updates.insert(word, entry) {
                        later.write(spent);
                    }
                }
            }
            if !updates.is_empty() {
                let first_updates = std::mem::take(&mut updates).into_values();
                first_updates.for_each(|entry: Cell| self.collector.mark(entry.get()));
            }
        }
    }

    /// Drops the entries that no backtrack needs, and moves the rest and the choice points'
    /// marks. Entries are parsed from the top, so they are packed upwards and then moved down.
    fn compact_trail(&mut self) {
        let collector = &self.collector;
        let (mut entry, mut kept) = (self.trail, self.trail);
        for choice in self.choice.and_older() {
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
        let (gap, count) = (kept.above(self.trail_base), self.trail.above(kept));
        for index in 0..count {
            self.trail_base.plus(index).set(kept.plus(index).get());
        }
        self.trail = self.trail.minus(gap);
        for choice in self.choice.and_older() {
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

//! Freeing the atoms that nothing refers to any more.
//!
//! The search is conservative: any cell that looks like an atom or a functor keeps that atom.
//! Whatever stores words outside the heap across steps must be searched here.

use super::Machine;
use crate::heap::Cell;

impl Machine {
    /// Collects atoms. The heap has just been collected, and no step is under way.
    pub(super) fn collect_atoms(&mut self) {
        let mut used = self.atoms.begin_collection();
        // The consumers of an incomplete table are not searched.
        if self.tables.as_ref().is_some_and(|tables| !tables.are_complete()) {
            return self.atoms.put_off_collection();
        }
        let bounds = self.memory.bounds();
        let cells =
            |first: Cell, end: Cell| (0..end.above(first)).map(move |at| first.plus(at).get());
        used.extend(cells(bounds.start, self.top));
        used.extend(cells(self.trail_base, self.trail));
        used.extend(cells(self.choice.cell(), bounds.end));
        used.extend(self.args[..self.next.1].iter().copied());
        used.extend(self.session.globals.holders().keys().copied());
        used.extend(self.session.attributes.atoms());
        let alarms = self.session.alarms.iter().map(|alarm| &alarm.ball);
        alarms.chain(&self.session.bags).for_each(|stored| used.add_all(stored.cells()));
        self.tables.iter().for_each(|tables| tables.find_atoms(&mut used));
        self.database.find_atoms(&mut used);
        self.atoms.free_unused(&used, self.settings.collect_often);
    }
}

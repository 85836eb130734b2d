//! Copying a machine between queries.

use super::session::Session;
use super::{Machine, Stored, unbind};
use crate::heap::{Cell, Word};
use std::io;

impl Machine {
    /// A machine with the same program, facts, flags and global variables, and no open query.
    /// The two share clauses and atoms until one of them changes those.
    pub(crate) fn fork(&self) -> io::Result<Box<Machine>> {
        let (database, session) = (&self.database, &self.session);
        let mut copy = Machine::with_atoms(
            database.image,
            database.predefined,
            self.settings,
            self.atoms.clone(),
        )?;
        copy.database = database.fork();
        copy.streams = self.streams.fork();
        copy.tables = self.tables.as_ref().map(|tables| Box::new(tables.declarations()));
        (copy.occurs_check, copy.is_iso) = (self.occurs_check, self.is_iso);
        if !self.functions.shares_terms {
            copy.functions.shares_terms = false;
            copy.copied_constants = std::mem::take(&mut copy.constants);
        }
        copy.session = Session {
            namespace: session.namespace.clone(),
            flags: session.flags.clone(),
            attributes: session.attributes.clone(),
            foreign: session.foreign.clone(),
            environment: session.environment.clone(),
            is_confined: session.is_confined,
            ..Session::default()
        };
        for (name, stored) in self.lasting_globals() {
            let holder = copy.load(&stored).map_err(|_| io::ErrorKind::OutOfMemory)?;
            copy.session.globals.holders_mut().insert(name, holder);
        }
        copy.freeze_heap();
        Ok(copy)
    }

    /// The global variables as they will be once the open query, if any, is closed. The trail is
    /// undone for the copy, and then redone.
    fn lasting_globals(&self) -> Vec<(Word, Stored)> {
        let (mut entry, mut undone) = (self.trail, Vec::new());
        while entry != self.trail_base && !self.session.globals.holders().is_empty() {
            entry = entry.minus(1);
            let word = entry.get();
            let cell: Cell = word.cell();
            undone.push((cell, cell.get()));
            if word.is_pointer() {
                entry = entry.minus(1);
                cell.set(entry.get());
            } else {
                unbind(cell);
            }
        }
        let globals = self.session.globals.holders().iter();
        let copies = globals.map(|(&name, &holder)| (name, Stored::new(self, holder))).collect();
        undone.into_iter().rev().for_each(|(cell, word)| cell.set(word));
        copies
    }
}

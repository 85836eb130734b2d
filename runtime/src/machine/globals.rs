//! Global variables.

use super::recent::Recent;
use crate::heap::{Cell, Word};
use rustc_hash::FxHashMap;

/// Each global variable's `t(Value)`, in the part of the heap that backtracking keeps.
pub struct Globals {
    holders: FxHashMap<Word, Word>,
    recent: Recent<Word, 8>,
}

impl Default for Globals {
    fn default() -> Globals {
        Globals { holders: FxHashMap::default(), recent: Recent::new(Word::NIL) }
    }
}

impl Globals {
    /// The cell that holds a variable's value.
    #[inline(always)]
    pub fn cell(&mut self, name: Word) -> Option<Cell> {
        let holder = match self.recent.get(name) {
            Some(holder) => holder,
            None => self.recent.note(name, *self.holders.get(&name)?),
        };
        Some(holder.cell().plus(1))
    }

    /// The holders by their names.
    pub fn holders(&self) -> &FxHashMap<Word, Word> {
        &self.holders
    }

    /// The same, to be changed.
    pub fn holders_mut(&mut self) -> &mut FxHashMap<Word, Word> {
        self.recent = Recent::new(Word::NIL);
        &mut self.holders
    }
}

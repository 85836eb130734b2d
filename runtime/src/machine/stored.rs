//! Copies of terms outside the heap: for the database, `findall/3` and exceptions.

use super::{Machine, Raised};
use crate::heap::{CELL_BYTES, Cell, Tag, Word};
use rustc_hash::FxHashMap;

/// Terms laid out as on the heap, with offsets in place of addresses.
#[derive(Clone, Debug, Default)]
pub struct Stored {
    /// The first cell holds the root.
    cells: Vec<Word>,
    /// The cell that ends the list which `push` builds.
    list_end: usize,
}

fn offset(tag: Tag, index: usize) -> Word {
    Word((index * CELL_BYTES) as u64 | tag as u64)
}

impl Stored {
    /// An empty list, to push terms onto.
    pub fn list() -> Stored {
        Stored { cells: vec![Word::NIL], list_end: 0 }
    }

    /// A copy of `term`.
    pub fn new(machine: &Machine, term: Word) -> Stored {
        let mut stored = Stored { cells: vec![term], list_end: 0 };
        stored.copy_from(machine, 0);
        stored
    }

    /// Adds a copy of `term` to the end of a list.
    pub fn push(&mut self, machine: &Machine, term: Word) {
        let start = self.cells.len();
        self.cells[self.list_end] = offset(Tag::List, start);
        self.cells.extend([term, Word::NIL]);
        self.list_end = start + 1;
        self.copy_from(machine, start);
    }

    /// How many cells the copy takes.
    pub fn size(&self) -> usize {
        self.cells.len()
    }

    /// Replaces the heap terms in the cells from `start` by copies.
    fn copy_from(&mut self, machine: &Machine, start: usize) {
        let (first, end) = (self.cells[start], self.cells.len());
        // A copy that outgrows the whole heap is of a term with cycles or much sharing.
        if !self.copy(start, start + machine.cells_in_use() + 2, None) {
            self.cells.truncate(end);
            self.cells[start] = first;
            self.copy(start, usize::MAX, Some(&mut FxHashMap::default()));
        }
    }

    /// Copies breadth first, and says whether the copy stayed within `limit` cells. While it
    /// runs, each variable met holds a `Functor`-tagged offset of its copy.
    fn copy(
        &mut self,
        mut scan: usize,
        limit: usize,
        mut copies: Option<&mut FxHashMap<Word, Word>>,
    ) -> bool {
        let cells = &mut self.cells;
        let mut marked: Vec<Word> = Vec::new();
        // The ranges of cells that still hold heap terms.
        let mut blocks = std::collections::VecDeque::new();
        let mut block = scan..cells.len();
        while cells.len() <= limit {
            if block.is_empty() {
                let Some(next) = blocks.pop_front() else { break };
                block = next;
            }
            (scan, block.start) = (block.start, block.start + 1);
            let term = cells[scan].resolved();
            let free = cells.len();
            cells[scan] = match term.tag() {
                Tag::Int | Tag::Atom | Tag::Header => term,
                Tag::Functor => Word(term.0 - Tag::Functor as u64 + Tag::Ref as u64),
                Tag::Ref => {
                    term.cell().set(offset(Tag::Functor, scan));
                    marked.push(term);
                    offset(Tag::Ref, scan)
                }
                Tag::Boxed => {
                    let size = 1 + term.cell().get().raw_cells();
                    cells.extend((0..size).map(|index| term.cell().plus(index).get()));
                    offset(Tag::Boxed, free)
                }
                tag @ (Tag::List | Tag::Struct) => {
                    let own = offset(tag, free);
                    let copy = copies.as_mut().map_or(own, |map| *map.entry(term).or_insert(own));
                    if copy == own {
                        cells.extend((tag == Tag::Struct).then(|| term.functor()));
                        let (first, count) = term.arguments();
                        blocks.push_back(cells.len()..cells.len() + count);
                        cells.extend((0..count).map(|index| first.plus(index).get()));
                    }
                    copy
                }
            };
        }
        for variable in marked {
            variable.cell().set(variable);
        }
        cells.len() <= limit
    }
}

impl Machine {
    /// A stored term on the heap, with new variables.
    pub(crate) fn load(&mut self, stored: &Stored) -> Result<Word, Raised> {
        self.reserve(stored.size())?;
        Ok(self.load_unchecked(stored))
    }

    /// As `load`, when the room for it is known to be there.
    pub(crate) fn load_unchecked(&mut self, stored: &Stored) -> Word {
        let base: Cell = self.allocate(stored.size());
        let mut raw_left = 0;
        for (index, &word) in stored.cells.iter().enumerate() {
            let mut copy = word;
            if raw_left > 0 {
                raw_left -= 1;
            } else if word.is_pointer() {
                copy = Word(word.0 + base.to_raw().0);
            } else if word.is(Tag::Header) {
                raw_left = word.raw_cells();
            }
            base.plus(index).set(copy);
        }
        base.get()
    }

    /// `copy_term/2`.
    pub(crate) fn copy_term(&mut self, term: Word) -> Result<Word, Raised> {
        let term = term.resolved();
        if term.is_atomic() { Ok(term) } else { self.load(&Stored::new(self, term)) }
    }
}

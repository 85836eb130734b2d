//! Copies of terms outside the heap: for the database, `findall/3` and exceptions.

use super::inspect::FEW_COMPOUNDS;
use super::landmark::Landmark;
use super::{Choice, Machine, Raised, unbind};
use crate::heap::{CELL_BYTES, Cell, Tag, Word};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Terms laid out as on the heap, with offsets in place of addresses.
#[derive(Clone, Debug, Default)]
pub struct Stored {
    /// The first cell holds the root.
    cells: Vec<Word>,
    /// The cell that ends the list which `push` builds.
    list_end: usize,
    /// Whether any cells may be the raw bytes of a boxed term.
    has_bytes: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Attributes {
    Copied,
    Dropped,
}

fn offset(tag: Tag, index: usize) -> Word {
    Word((index * CELL_BYTES) as u64 | tag as u64)
}

impl Stored {
    /// An empty list, to push terms onto.
    pub fn list() -> Stored {
        Stored { cells: vec![Word::NIL], ..Stored::default() }
    }

    /// A copy of `term`.
    pub fn new(machine: &Machine, term: Word) -> Stored {
        Stored::of(machine, term, Attributes::Copied)
    }

    /// A copy of `term` in which no variable is attributed.
    pub fn without_attributes(machine: &Machine, term: Word) -> Stored {
        Stored::of(machine, term, Attributes::Dropped).compact()
    }

    fn of(machine: &Machine, term: Word, attributes: Attributes) -> Stored {
        const USUAL_CELLS: usize = 24;
        let mut stored = Stored { cells: Vec::with_capacity(USUAL_CELLS), ..Stored::default() };
        stored.cells.push(term);
        stored.copy_from(machine, 0, attributes);
        stored
    }

    /// The cells, of which the first holds the root. A pointer is an offset in bytes.
    pub(crate) fn cells(&self) -> &[Word] {
        &self.cells
    }

    /// The first argument of a compound, which must be boxed or a compound. Only its root is valid.
    pub(crate) fn first_argument(&self) -> Word {
        let first = self.cells[2];
        Word::pointer(first.tag(), Cell::of(&self.cells[first.0 as usize / CELL_BYTES..]))
    }

    /// The same copy, with no room to grow.
    pub fn compact(mut self) -> Stored {
        self.cells.shrink_to_fit();
        self
    }

    /// The barriers in the copy of a continuation, each with its place.
    pub(super) fn barriers(&self) -> impl Iterator<Item = (Word, usize)> {
        let mut next_term = 0;
        self.cells.iter().copied().zip(0..).filter(move |&(word, place)| {
            let is_term = place >= next_term;
            if is_term && word.is(Tag::Header) {
                next_term = place + 1 + word.raw_cells();
            }
            is_term && Choice::is_barrier(word)
        })
    }

    /// Adds a copy of `term` to the end of a list.
    pub fn push(&mut self, machine: &Machine, term: Word) {
        let start = self.cells.len();
        self.cells[self.list_end] = offset(Tag::List, start);
        self.cells.extend([term, Word::NIL]);
        self.list_end = start + 1;
        if term.is_pointer() {
            self.copy_from(machine, start, Attributes::Copied);
        }
    }

    /// How many cells the copy takes.
    pub fn size(&self) -> usize {
        self.cells.len()
    }

    /// Appends a copy of a resolved term, unless it has a variable, a frame or too many compounds.
    fn copy_ground(&mut self, term: Word, budget: &mut usize) -> Option<Word> {
        let (start, tag) = (self.cells.len(), term.tag());
        let (size, terms) = match tag {
            Tag::Int | Tag::Atom => return Some(term),
            Tag::List => (2, 2),
            Tag::Struct if term.functor().is(Tag::Functor) => {
                (1 + term.functor().arity(), term.functor().arity())
            }
            Tag::Boxed => (1 + term.cell().get().raw_cells(), 0),
            _ => return None,
        };
        *budget = budget.checked_sub(1 + size / 8)?;
        self.has_bytes |= terms == 0;
        (0..size).for_each(|index| self.cells.push(term.cell().plus(index).get()));
        for index in size - terms..size {
            let arg = term.cell().plus(index).get().resolved();
            self.cells[start + index] =
                if arg.is_pointer() { self.copy_ground(arg, budget)? } else { arg };
        }
        Some(offset(tag, start))
    }

    /// Replaces the heap term in the cell `start` by a copy.
    fn copy_from(&mut self, machine: &Machine, start: usize, attributes: Attributes) {
        let (first, end) = (self.cells[start], self.cells.len());
        match self.copy_ground(first.resolved(), &mut { FEW_COMPOUNDS }) {
            Some(copy) => return self.cells[start] = copy,
            None => self.cells.truncate(end),
        }
        // A copy that outgrows the whole heap is of a term with cycles or much sharing.
        let owner = (attributes == Attributes::Copied).then_some(machine);
        if !self.copy(owner, start, start + machine.cells_in_use() + 2, None) {
            self.cells.truncate(end);
            self.cells[start] = first;
            self.copy(owner, start, usize::MAX, Some(&mut FxHashMap::default()));
        }
    }

    /// Copies depth first. Without `copies`, it gives up at a cycle or past `limit` cells. While
    /// it runs, each variable met holds a `Functor`-tagged offset of its copy. Attributes are
    /// copied if there is an `owner` to ask. They share parts that change, so they need `copies`.
    fn copy(
        &mut self,
        owner: Option<&Machine>,
        mut scan: usize,
        mut limit: usize,
        mut copies: Option<&mut FxHashMap<Word, Word>>,
    ) -> bool {
        let cells = &mut self.cells;
        let (mut marked, mut landmark) = (SmallVec::<[Word; 16]>::new(), Landmark::new());
        // The ranges of cells that still hold heap terms.
        let mut blocks = SmallVec::<[_; 16]>::new();
        let mut block = scan..cells.len();
        while cells.len() <= limit {
            if block.is_empty() {
                let Some(next) = blocks.pop() else { break };
                block = next;
                landmark.resume(blocks.len());
            }
            (scan, block.start) = (block.start, block.start + 1);
            let term = cells[scan].resolved();
            let free = cells.len();
            cells[scan] = match term.tag() {
                Tag::Int | Tag::Atom | Tag::Header => term,
                Tag::Functor => Word(term.0 - Tag::Functor as u64 + Tag::Ref as u64),
                Tag::Ref if let Some(owner) = owner.filter(|own| own.is_attributed(term)) => {
                    if copies.is_none() {
                        limit = 0;
                    }
                    cells.extend([
                        offset(Tag::Ref, free),
                        Word::ATTRIBUTED,
                        owner.attributes(term),
                    ]);
                    blocks.push(free + 2..free + 3);
                    term.cell().set(offset(Tag::Functor, free));
                    marked.push(term);
                    offset(Tag::Ref, free)
                }
                Tag::Ref => {
                    term.cell().set(offset(Tag::Functor, scan));
                    marked.push(term);
                    offset(Tag::Ref, scan)
                }
                Tag::Boxed => {
                    self.has_bytes = true;
                    let size = 1 + term.cell().get().raw_cells();
                    cells.extend((0..size).map(|index| term.cell().plus(index).get()));
                    offset(Tag::Boxed, free)
                }
                tag @ (Tag::List | Tag::Struct) => {
                    let own = offset(tag, free);
                    let copy = copies.as_mut().map_or(own, |map| *map.entry(term).or_insert(own));
                    if copy == own {
                        cells.extend((tag == Tag::Struct).then(|| term.functor()));
                        // A structure may be a frame.
                        let (first, count) = match tag {
                            Tag::List => (term.cell(), 2),
                            _ => (term.cell().plus(1), term.functor().struct_cells()),
                        };
                        let rest = std::mem::replace(&mut block, cells.len()..cells.len() + count);
                        if !rest.is_empty() {
                            blocks.push(rest);
                        }
                        if landmark.enter(term, blocks.len()) && copies.is_none() {
                            limit = 0;
                        }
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
        if !stored.has_bytes {
            for (index, &word) in stored.cells.iter().enumerate() {
                base.plus(index)
                    .set(Word(word.0 + (base.to_raw().0 & (word.0 & 1).wrapping_neg())));
            }
            return base.get();
        }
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
        if term.is_atomic() {
            return Ok(term);
        }
        let (root, end) = (self.top, self.top.plus(DIRECT_CELLS).min(self.heap_limit));
        let mut direct = DirectCopy { start: root, end, bound: SmallVec::new(), machine: self };
        direct.machine.allocate(1);
        let is_done = direct.fill(root, term, 0).is_some();
        direct.bound.into_iter().for_each(|variable| variable.cell().set(variable));
        if is_done {
            return self.reserve(0).map(|()| root.get());
        }
        self.top = root;
        self.load(&Stored::new(self, term))
    }
}

/// The most cells, and the depth apart from last arguments, of a copy that is made directly.
const DIRECT_CELLS: usize = 2048;
const DIRECT_DEPTH: usize = 32;

/// A copy from the heap to the heap, of a small term without attributes.
struct DirectCopy<'a> {
    machine: &'a mut Machine,
    start: Cell,
    end: Cell,
    /// The variables of the original that are bound to their copies for now.
    bound: SmallVec<[Word; 32]>,
}

impl DirectCopy<'_> {
    /// Puts a copy of a resolved term into `cell`, unless the term is not of that kind.
    fn fill(&mut self, mut cell: Cell, mut term: Word, depth: usize) -> Option<()> {
        while term.is_compound() {
            let (first, count) = term.arguments();
            (self.machine.top.plus(count) < self.end && depth < DIRECT_DEPTH).then_some(())?;
            let (copy, target) = self.machine.open_compound(term.key());
            cell.set(copy);
            for index in 0..count - 1 {
                match first.plus(index).get().resolved() {
                    arg if arg.is_compound() => self.fill(target.plus(index), arg, depth + 1)?,
                    arg => self.fill_leaf(target.plus(index), arg)?,
                }
            }
            (cell, term) = (target.plus(count - 1), first.plus(count - 1).get().resolved());
        }
        self.fill_leaf(cell, term)
    }

    #[inline(always)]
    fn fill_leaf(&mut self, cell: Cell, term: Word) -> Option<()> {
        if term.is_var() && term.cell() < self.start {
            (!self.machine.is_attributed(term)).then_some(())?;
            term.cell().set(unbind(cell));
            self.bound.push(term);
        } else {
            cell.set(term);
        }
        Some(())
    }
}

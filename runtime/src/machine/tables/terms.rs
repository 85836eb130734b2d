//! The terms in tables. Each is kept once, so two are variants exactly if they are the same word.
//!
//! An integer or atom stands for itself, a variable is its number in order of appearance, and any
//! other term is the place of its cells.

use super::index::{Index, hash};
use crate::heap::{CELL_BYTES, Cell, Tag, Word};
use crate::machine::{Machine, Raised, unbind};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Terms {
    /// A functor and its arguments, or a header and its bytes.
    cells: Vec<Word>,
    index: Index,
    count: usize,
}

/// Why a term cannot be in a table.
pub enum Flaw {
    Attributed(Word),
    Cyclic(Word),
}

/// The space that entering and loading terms work in.
#[derive(Default)]
pub struct Scratch {
    /// The terms that were entered or loaded.
    pub words: Vec<Word>,
    /// Their variables, by number.
    pub variables: Vec<Word>,
    /// The numbers of all but the first few variables, and the compounds of a term that shares much.
    known: FxHashMap<Word, Word>,
    /// Each compound that is being entered, and where its functor is in `words`.
    open: Vec<(Word, usize)>,
    pending: Vec<(Word, Cell)>,
    /// How many compounds have been entered or loaded, and not yet counted as steps.
    pub work: u64,
}

const FEW_VARIABLES: usize = 16;

fn numbered(tag: Tag, number: usize) -> Word {
    Word((number as u64) << 3 | tag as u64)
}

impl Scratch {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.words.clear();
        self.variables.clear();
        if !self.known.is_empty() {
            self.known = FxHashMap::default();
        }
    }

    fn variable(&mut self, variable: Word) -> Word {
        let new = numbered(Tag::Ref, self.variables.len());
        let few = &self.variables[..self.variables.len().min(FEW_VARIABLES)];
        let number = match few.iter().position(|own| *own == variable) {
            Some(number) => numbered(Tag::Ref, number),
            None if few.len() < FEW_VARIABLES => new,
            None => *self.known.entry(variable).or_insert(new),
        };
        self.variables.extend((number == new).then_some(variable));
        number
    }
}

impl Terms {
    pub fn cells(&self) -> &[Word] {
        &self.cells
    }

    pub fn bytes(&self) -> usize {
        self.cells.len() * CELL_BYTES + self.count * Index::ENTRY_BYTES
    }

    /// Replaces the words from `start` on by the one term that they are the cells of.
    #[inline(always)]
    fn close(&mut self, tag: Tag, words: &mut Vec<Word>, start: usize) -> Word {
        let (node, cells) = (&words[start..], &mut self.cells);
        let is_same = |place: usize| node.iter().zip(&cells[place..]).all(|(a, b)| a == b);
        let place = self.index.find_or_add(hash(node), cells.len(), is_same).unwrap_or_else(|| {
            self.count += 1;
            cells.extend_from_slice(node);
            cells.len() - node.len()
        });
        words.truncate(start);
        words.push(numbered(tag, place));
        numbered(tag, place)
    }

    /// Adds a term to `scratch.words`.
    #[inline(always)]
    pub fn enter(&mut self, m: &Machine, term: Word, scratch: &mut Scratch) -> Result<(), Flaw> {
        let term = term.resolved();
        if term.is_pointer() {
            return self.enter_pointer(m, term, scratch);
        }
        scratch.words.push(term);
        Ok(())
    }

    fn enter_pointer(&mut self, m: &Machine, whole: Word, s: &mut Scratch) -> Result<(), Flaw> {
        // A walk that outgrows the heap is of a term with cycles or much sharing.
        let (mut term, mut unchecked) = (whole, m.cells_in_use());
        s.open.clear();
        loop {
            match term.tag() {
                Tag::Ref if m.is_attributed(term) => return Err(Flaw::Attributed(whole)),
                Tag::Ref => {
                    let number = s.variable(term);
                    s.words.push(number);
                }
                Tag::Boxed => {
                    let (start, size) = (s.words.len(), 1 + term.cell().get().raw_cells());
                    s.words.extend((0..size).map(|index| term.cell().plus(index).get()));
                    self.close(Tag::Boxed, &mut s.words, start);
                }
                Tag::List | Tag::Struct => {
                    if unchecked == 1 && m.is_cyclic(whole) {
                        return Err(Flaw::Cyclic(whole));
                    }
                    unchecked = unchecked.saturating_sub(1);
                    let known = if unchecked == 0 { s.known.get(&term).copied() } else { None };
                    s.open.extend(known.is_none().then_some((term, s.words.len())));
                    s.words.push(known.unwrap_or(term.key()));
                }
                _ => s.words.push(term),
            }
            term = loop {
                let Some(&(parent, start)) = s.open.last() else { return Ok(()) };
                let ((first, count), done) = (parent.arguments(), s.words.len() - start - 1);
                if done < count {
                    break first.plus(done).get().resolved();
                }
                s.open.pop();
                s.work += 1;
                let entered = self.close(Tag::Struct, &mut s.words, start);
                if unchecked == 0 {
                    s.known.insert(parent, entered);
                }
            };
        }
    }

    /// Builds a term on the heap. Those of one answer share `scratch.variables`.
    #[inline(always)]
    pub fn load(&self, m: &mut Machine, term: Word, scratch: &mut Scratch) -> Result<Word, Raised> {
        if term.is_pointer() { self.load_pointer(m, term, scratch) } else { Ok(term) }
    }

    fn load_pointer(&self, m: &mut Machine, term: Word, s: &mut Scratch) -> Result<Word, Raised> {
        let root = m.allocate(1);
        s.pending.clear();
        s.pending.push((term, root));
        while let Some((term, cell)) = s.pending.pop() {
            let place = (term.0 >> 3) as usize;
            if term.is_var() {
                s.variables.resize(s.variables.len().max(place + 1), Word::NIL);
                if s.variables[place] == Word::NIL {
                    s.variables[place] = unbind(cell);
                }
                cell.set(s.variables[place]);
                continue;
            }
            s.work += 1;
            let head = self.cells[place];
            let size = if term.is(Tag::Boxed) { head.raw_cells() } else { head.arity() };
            m.reserve(size + 1)?;
            let (word, first) = if term.is(Tag::Boxed) {
                let header = m.allocate(size + 1);
                header.set(head);
                (Word::pointer(Tag::Boxed, header), header.plus(1))
            } else {
                m.open_compound(head)
            };
            cell.set(word);
            for (index, &part) in self.cells[place + 1..][..size].iter().enumerate() {
                first.plus(index).set(part);
                if part.is_pointer() && !term.is(Tag::Boxed) {
                    s.pending.push((part, first.plus(index)));
                }
            }
        }
        Ok(root.get())
    }
}

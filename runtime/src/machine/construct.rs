//! Building terms and continuation frames on the heap.
//!
//! Small allocations are not checked: the heap has slack past its limit for all that the steps
//! between two checks can allocate. Anything whose size depends on data calls `reserve` first.

use super::{Flow, Machine, Raised};
use crate::heap::{Blob, CELL_BYTES, Cell, Tag, Word, text};
use crate::machine::Code;

impl Machine {
    /// Takes `count` cells, which the caller must fill.
    #[inline(always)]
    pub(crate) fn allocate(&mut self, count: usize) -> Cell {
        let cell = self.top;
        self.top = cell.plus(count);
        cell
    }

    /// Raises `resource_error` unless `count` more cells fit the memory limit.
    #[inline]
    pub(crate) fn reserve(&mut self, count: usize) -> Flow {
        if !self.has_room_for(count) {
            return Err(self.out_of_memory());
        }
        if self.top.plus(count) > self.collect_at {
            self.poll_soon();
        }
        Ok(())
    }

    /// A new unbound variable.
    #[inline(always)]
    pub fn var(&mut self) -> Word {
        unbind(self.allocate(1))
    }

    /// `[head|tail]`.
    #[inline(always)]
    pub fn cons(&mut self, head: Word, tail: Word) -> Word {
        let cell = self.allocate(2);
        cell.write([head, tail]);
        Word::pointer(Tag::List, cell)
    }

    /// A compound other than a list cell.
    #[inline(always)]
    pub fn structure<const N: usize>(&mut self, functor: Word, args: [Word; N]) -> Word {
        let cell = self.allocate(N + 1);
        cell.set(functor);
        cell.plus(1).write(args);
        Word::pointer(Tag::Struct, cell)
    }

    /// A compound with this functor, and the cell of its first argument for the caller to fill.
    #[inline(always)]
    pub(crate) fn open_compound(&mut self, functor: Word) -> (Word, Cell) {
        if functor == Word::CONS {
            let cell = self.allocate(2);
            return (Word::pointer(Tag::List, cell), cell);
        }
        let cell = self.allocate(functor.arity() + 1);
        cell.set(functor);
        (Word::pointer(Tag::Struct, cell), cell.plus(1))
    }

    /// `name(args...)`, or the atom when there are no arguments.
    pub(crate) fn apply(&mut self, name: Word, args: &[Word]) -> Word {
        if args.is_empty() {
            return name;
        }
        let (term, first) = self.open_compound(name.with_arity(args.len()));
        for (index, &arg) in args.iter().enumerate() {
            first.plus(index).set(arg);
        }
        term
    }

    /// As `apply`, for a name given as text.
    pub(crate) fn compound(&mut self, name: &str, args: &[Word]) -> Word {
        let name = self.atoms.intern(name);
        self.apply(name, args)
    }

    /// The atom with this text.
    pub(crate) fn atom(&mut self, text: &str) -> Word {
        self.atoms.intern(text)
    }

    /// The proper list of `items`.
    pub(crate) fn list(&mut self, items: &[Word]) -> Result<Word, Raised> {
        self.reserve(2 * items.len())?;
        if items.is_empty() {
            return Ok(Word::NIL);
        }
        let first = self.top;
        for &item in items {
            let cell = self.allocate(2);
            cell.write([item, Word::pointer(Tag::List, self.top)]);
        }
        self.top.minus(1).set(Word::NIL);
        Ok(Word::pointer(Tag::List, first))
    }

    /// A float.
    #[inline(always)]
    pub fn float(&mut self, value: f64) -> Word {
        let cell = self.allocate(2);
        cell.write([Word::header(Blob::Float, CELL_BYTES), Word(value.to_bits())]);
        Word::pointer(Tag::Boxed, cell)
    }

    /// A string.
    #[inline]
    pub(crate) fn string(&mut self, text: &str) -> Result<Word, Raised> {
        if !text::needs_index(text) {
            return self.boxed(Blob::Str, text.as_bytes());
        }
        let index = text::index_of(text);
        let length = (text.len() as u64).to_le_bytes();
        self.boxed(Blob::IndexedStr, &[text.as_bytes(), &index, &length].concat())
    }

    /// A boxed term. Its last cell is padded with zeros.
    pub(crate) fn boxed(&mut self, blob: Blob, bytes: &[u8]) -> Result<Word, Raised> {
        let header = Word::header(blob, bytes.len());
        self.reserve(1 + header.raw_cells())?;
        let cell = self.allocate(1 + header.raw_cells());
        cell.set(header);
        let (whole, rest) = bytes.as_chunks();
        for (index, chunk) in whole.iter().enumerate() {
            cell.plus(1 + index).set(Word(u64::from_ne_bytes(*chunk)));
        }
        if !rest.is_empty() {
            let last = match bytes.last_chunk() {
                Some(end) => u64::from_le_bytes(*end) >> (8 * (CELL_BYTES - rest.len())),
                None => rest.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
            };
            cell.plus(1 + whole.len()).set(Word(last.to_le()));
        }
        Ok(Word::pointer(Tag::Boxed, cell))
    }

    /// Makes `code` the continuation, with the words that it will need.
    #[inline(always)]
    pub fn push_frame<const N: usize>(&mut self, code: Code, saved: [Word; N]) {
        const { assert!(N <= Word::MAX_FRAME) };
        let cell = self.allocate(N + 2);
        cell.write([Word::frame_header(code, N + 1), self.continuation]);
        cell.plus(2).write(saved);
        self.continuation = Word::pointer(Tag::Struct, cell);
    }

    /// The words that the continuation saved. Its parent becomes the continuation.
    #[inline(always)]
    pub fn pop_frame<const N: usize>(&mut self) -> [Word; N] {
        let cell = self.continuation.target(Tag::Struct);
        self.continuation = cell.plus(1).get();
        cell.plus(2).read()
    }

    /// Succeeds: runs the continuation.
    #[inline(always)]
    pub fn proceed(&mut self) -> Flow {
        self.continuation.functor().frame_code()(self)
    }
}

/// Makes `cell` an unbound variable, and returns that.
#[inline(always)]
pub(crate) fn unbind(cell: Cell) -> Word {
    let variable = Word::pointer(Tag::Ref, cell);
    cell.set(variable);
    variable
}

//! The term representation: a 64-bit word whose low three bits are a tag.
//!
//! | Tag | Rest of the word | Cells it points to |
//! |---|---|---|
//! | `Int` | a 61-bit integer | |
//! | `Atom` | the atom's number | |
//! | `Ref` | an address | one; an unbound variable points to itself |
//! | `List` | an address | head, tail |
//! | `Struct` | an address | a `Functor` word or a frame header, then the arguments |
//! | `Boxed` | an address | a `Header` word, then bytes: a float, big integer or string |
//!
//! Pointers have odd tags. Integers have tag 0, so they add and compare without untagging.

use super::{CELL_BYTES, Cell};
use crate::heap::atoms;

/// A term, or one cell of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Word(pub(crate) u64);

/// The kind of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Tag {
    Int = 0,
    Ref = 1,
    Atom = 2,
    List = 3,
    Functor = 4,
    Struct = 5,
    Header = 6,
    Boxed = 7,
}

/// What the bytes behind a `Boxed` word mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blob {
    /// An `f64`.
    Float = 0,
    /// An integer too large for a word, least byte first: an `i64`, or else the magnitude and a
    /// byte for the sign.
    Big = 1,
    /// UTF-8 text.
    Str = 2,
    /// A string that needs an index: its text, the index, and the text's length in eight bytes.
    /// [`Word::blob`] shows it as any other string.
    IndexedStr = 3,
}

const TAG_MASK: u64 = 7;

impl Word {
    /// Where the address of the code starts in the first word of a continuation frame.
    pub(crate) const FRAME_CODE_SHIFT: u32 = 16;
    /// The empty list.
    pub const NIL: Word = Word::known("[]");
    /// The key of a list cell.
    pub const CONS: Word = Word::known("[|]").with_arity(2);
    /// The key of an unbound variable.
    pub const UNBOUND: Word = Word(Tag::Ref as u64);
    /// The key of every float, big integer and string.
    pub const BOXED: Word = Word(Tag::Boxed as u64);
    /// What follows the cell of an attributed variable. Its attributes come next.
    pub(crate) const ATTRIBUTED: Word = Word::mark(3);
    /// The largest integer that needs no box.
    pub const MAX_INT: i64 = i64::MAX >> 3;
    /// The largest arity of a compound term.
    pub const MAX_ARITY: usize = (1 << 29) - 1;
    /// The most words that a continuation frame can save.
    pub const MAX_FRAME: usize = (1 << (Word::FRAME_CODE_SHIFT - 3)) - 2;

    /// An integer that is known to fit 61 bits.
    #[inline(always)]
    pub const fn int(value: i64) -> Word {
        Word((value << 3) as u64)
    }

    /// An integer, if it fits 61 bits.
    #[inline(always)]
    pub fn try_int(value: i64) -> Option<Word> {
        Some(Word(value.checked_mul(8)? as u64))
    }

    /// The atom with this number.
    #[inline(always)]
    pub(crate) const fn atom(number: usize) -> Word {
        Word((number as u64) << 3 | Tag::Atom as u64)
    }

    /// An atom that every machine knows. Meant for constants, where a wrong name stops the build.
    pub const fn known(name: &str) -> Word {
        match atoms::known_number(name) {
            Some(number) => Word::atom(number),
            None => panic!("not a known atom"),
        }
    }

    /// The atom at `index` in the atom table of a compiled program.
    pub const fn program_atom(index: usize) -> Word {
        Word::atom(atoms::KNOWN.len() + index)
    }

    /// The functor that has this atom as its name.
    #[inline(always)]
    pub const fn with_arity(self, arity: usize) -> Word {
        Word(self.0 >> 3 << 32 | (arity as u64) << 3 | Tag::Functor as u64)
    }

    /// A pointer.
    #[inline(always)]
    pub(crate) fn pointer(tag: Tag, cell: Cell) -> Word {
        Word((cell.0 as u64).wrapping_add(tag as u64))
    }

    /// The header of a blob of `length` bytes.
    #[inline(always)]
    pub(crate) const fn header(blob: Blob, length: usize) -> Word {
        Word((length as u64) << 8 | (blob as u64) << 3 | Tag::Header as u64)
    }

    /// A word that is no term, which the collector and copies leave alone. Empty blobs take 0 to 2.
    pub(crate) const fn mark(number: u64) -> Word {
        Word(number << 3 | Tag::Header as u64)
    }

    /// The last word of a frame that has saved three, where the machine's own frames have a mark.
    #[inline(always)]
    pub(crate) fn frame_mark(self) -> Option<Word> {
        (self.functor().struct_cells() == 4).then(|| self.fields::<4>()[3])
    }

    /// The kind of this word.
    #[inline(always)]
    pub fn tag(self) -> Tag {
        match self.0 & TAG_MASK {
            0 => Tag::Int,
            1 => Tag::Ref,
            2 => Tag::Atom,
            3 => Tag::List,
            4 => Tag::Functor,
            5 => Tag::Struct,
            6 => Tag::Header,
            _ => Tag::Boxed,
        }
    }

    /// Whether the word has this tag.
    #[inline(always)]
    pub(crate) fn is(self, tag: Tag) -> bool {
        self.0 & TAG_MASK == tag as u64
    }

    /// Whether the word holds an address.
    #[inline(always)]
    pub(crate) fn is_pointer(self) -> bool {
        self.0 & 1 == 1
    }

    /// The cell that a pointer of any kind points to.
    #[inline(always)]
    pub(crate) fn cell(self) -> Cell {
        Cell((self.0 & !TAG_MASK) as usize)
    }

    /// The cell that a pointer of this kind points to. The subtraction folds into the load.
    #[inline(always)]
    pub(crate) fn target(self, tag: Tag) -> Cell {
        Cell(self.0.wrapping_sub(tag as u64) as usize)
    }

    /// The term at the end of a chain of bound variables.
    #[inline(always)]
    #[must_use]
    pub fn resolved(self) -> Word {
        let mut word = self;
        while word.is(Tag::Ref) {
            let next = word.target(Tag::Ref).get();
            if next == word {
                break;
            }
            word = next;
        }
        word
    }

    /// What tells clauses apart: a resolved term's constant or functor, or `UNBOUND` or `BOXED`.
    #[inline(always)]
    #[must_use]
    pub fn key(self) -> Word {
        if self.is(Tag::Struct) {
            self.functor()
        } else if self.is(Tag::List) {
            Word::CONS
        } else if self.is_pointer() {
            Word(self.0 & TAG_MASK)
        } else {
            self
        }
    }

    /// The value of an `Int` word.
    #[inline(always)]
    pub(crate) fn int_value(self) -> i64 {
        self.0 as i64 >> 3
    }

    /// The number of an `Atom` word.
    #[inline(always)]
    pub(crate) fn atom_number(self) -> usize {
        (self.0 >> 3) as usize
    }

    /// The `Functor` word of a `Struct`.
    #[inline(always)]
    pub(crate) fn functor(self) -> Word {
        self.target(Tag::Struct).get()
    }

    /// The name of a `Functor` word.
    #[inline(always)]
    pub(crate) fn name(self) -> Word {
        Word::atom((self.0 >> 32) as usize)
    }

    /// The arity of a `Functor` word.
    #[inline(always)]
    pub(crate) fn arity(self) -> usize {
        (self.0 as u32 >> 3) as usize
    }

    /// The head and tail of a list cell.
    #[inline(always)]
    pub fn list_cell(self) -> [Word; 2] {
        self.target(Tag::List).read()
    }

    /// The first `N` arguments of a `Struct`.
    #[inline(always)]
    pub fn fields<const N: usize>(self) -> [Word; N] {
        self.target(Tag::Struct).plus(1).read()
    }

    /// The cell of the first argument of a resolved term, and how many there are.
    #[inline(always)]
    pub(crate) fn arguments(self) -> (Cell, usize) {
        match self.tag() {
            Tag::List => (self.target(Tag::List), 2),
            Tag::Struct => (self.target(Tag::Struct).plus(1), self.functor().arity()),
            _ => (Cell(0), 0),
        }
    }

    /// The resolved arguments of a resolved term.
    pub(crate) fn args(self) -> impl DoubleEndedIterator<Item = Word> + ExactSizeIterator {
        let (first, count) = self.arguments();
        (0..count).map(move |index| first.plus(index).get().resolved())
    }

    /// The kind and bytes of a boxed term.
    #[inline]
    pub(crate) fn blob<'a>(self) -> Option<(Blob, &'a [u8])> {
        self.blob_and_index().map(|(blob, bytes, _)| (blob, bytes))
    }

    #[inline(always)]
    fn blob_and_index<'a>(self) -> Option<(Blob, &'a [u8], &'a [u8])> {
        if !self.is(Tag::Boxed) {
            return None;
        }
        let header = self.target(Tag::Boxed).get().0;
        let bytes = self.target(Tag::Boxed).plus(1).bytes((header >> 8) as usize);
        Some(match header >> 3 & 3 {
            0 => (Blob::Float, bytes, &[]),
            1 => (Blob::Big, bytes, &[]),
            2 => (Blob::Str, bytes, &[]),
            _ => {
                let (both, length) = bytes.split_last_chunk()?;
                let (text, index) = both.split_at_checked(u64::from_le_bytes(*length) as usize)?;
                (Blob::Str, text, index)
            }
        })
    }

    /// The value of a resolved term that is a float.
    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        let cell = self.target(Tag::Boxed);
        let is_float = self.is(Tag::Boxed) && cell.get() == Word::header(Blob::Float, CELL_BYTES);
        is_float.then(|| f64::from_bits(cell.plus(1).get().0))
    }

    /// The text of a resolved term that is a string.
    #[inline]
    pub(crate) fn as_string<'a>(self) -> Option<&'a str> {
        self.as_indexed_string().map(|(text, _)| text)
    }

    /// The same, with the text's index.
    #[inline]
    pub(crate) fn as_indexed_string<'a>(self) -> Option<(&'a str, &'a [u8])> {
        let (Blob::Str, text, index) = self.blob_and_index()? else { return None };
        // SAFETY: the text of a string blob is only ever made from a `&str`.
        Some((unsafe { std::str::from_utf8_unchecked(text) }, index))
    }

    /// How many cells of raw bytes follow a `Header` word.
    #[inline(always)]
    pub(crate) fn raw_cells(self) -> usize {
        ((self.0 >> 8) as usize).div_ceil(CELL_BYTES)
    }

    /// How many cells follow the first word of a `Struct`, be it a term or a frame.
    #[inline(always)]
    pub(crate) fn struct_cells(self) -> usize {
        if self.is(Tag::Functor) { self.arity() } else { usize::from(self.0 as u16 >> 3) }
    }

    /// The address of an 8-aligned value, as a word that the collector takes for an integer.
    #[inline(always)]
    pub(crate) fn from_ref<T>(value: *const T) -> Word {
        const { assert!(align_of::<T>().is_multiple_of(CELL_BYTES)) };
        Word(value.expose_provenance() as u64)
    }

    /// The inverse of [`Word::from_ref`].
    #[inline(always)]
    pub(crate) fn to_ref<'a, T>(self) -> &'a T {
        // SAFETY: only the interpreter's code is passed this way, and the database frees a
        // clause only when no word of the machine holds an address inside it.
        unsafe { &*std::ptr::with_exposed_provenance::<T>(self.0 as usize) }
    }
}

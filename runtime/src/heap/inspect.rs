//! Reading a term without a machine: type tests, arguments and lists.

use super::{Blob, Cell, Tag, Word};

/// The type tests, on a resolved term.
#[allow(missing_docs)]
impl Word {
    #[inline(always)]
    pub fn is_var(self) -> bool {
        self.is(Tag::Ref)
    }

    #[inline(always)]
    pub fn is_nonvar(self) -> bool {
        !self.is_var()
    }

    #[inline(always)]
    pub fn is_atom(self) -> bool {
        self.is(Tag::Atom)
    }

    #[inline(always)]
    pub fn is_integer(self) -> bool {
        self.is(Tag::Int) || matches!(self.blob(), Some((Blob::Big, _)))
    }

    #[inline(always)]
    pub fn is_float(self) -> bool {
        self.as_float().is_some()
    }

    #[inline(always)]
    pub fn is_number(self) -> bool {
        self.is(Tag::Int) || matches!(self.blob(), Some((Blob::Big | Blob::Float, _)))
    }

    #[inline(always)]
    pub fn is_string(self) -> bool {
        matches!(self.blob(), Some((Blob::Str, _)))
    }

    #[inline(always)]
    pub fn is_atomic(self) -> bool {
        !self.is_pointer() || self.is(Tag::Boxed)
    }

    #[inline(always)]
    pub fn is_compound(self) -> bool {
        self.is(Tag::List) || self.is(Tag::Struct)
    }

    #[inline(always)]
    pub fn is_callable(self) -> bool {
        self.is_atom() || self.is_compound()
    }

    #[inline(always)]
    pub fn is_cons(self) -> bool {
        self.is(Tag::List)
    }

    /// Whether this is a compound, other than a list cell, with this functor.
    #[inline(always)]
    pub fn has_functor(self, functor: Word) -> bool {
        self.is(Tag::Struct) && self.functor() == functor
    }
}

impl Word {
    /// The functor of a resolved callable term; an atom's has arity 0.
    #[inline(always)]
    pub(crate) fn goal_functor(self) -> Word {
        if self.is_atom() { self.with_arity(0) } else { self.key() }
    }

    /// The resolved arguments of a resolved term, if it has this functor.
    #[inline(always)]
    pub(crate) fn match_functor<const N: usize>(self, functor: Word) -> Option<[Word; N]> {
        self.has_functor(functor).then(|| self.fields().map(Word::resolved))
    }

    /// How many list cells this term starts with, and what follows them. For a cyclic list,
    /// what follows is a list cell.
    pub(crate) fn skip_list(self) -> (usize, Word) {
        let mut rest = self.resolved();
        let (mut length, mut landmark) = (0_usize, rest);
        while rest.is_cons() {
            rest = rest.list_cell()[1].resolved();
            length += 1;
            if rest == landmark {
                break;
            }
            if length.is_power_of_two() {
                landmark = rest;
            }
        }
        (length, rest)
    }

    /// The resolved elements of the leading list cells of a term that is not cyclic.
    pub(crate) fn elements(self) -> impl Iterator<Item = Word> {
        let mut rest = self.resolved();
        std::iter::from_fn(move || {
            let [head, tail] = rest.is_cons().then(|| rest.list_cell())?;
            rest = tail.resolved();
            Some(head.resolved())
        })
    }
}

impl Word {
    /// The value of a small integer.
    #[inline(always)]
    pub fn small(self) -> Option<i64> {
        self.is(Tag::Int).then_some(self.int_value())
    }

    /// `arg/3` on resolved terms, when the position is within a compound.
    #[inline(always)]
    pub fn argument(self, position: Word) -> Option<Word> {
        self.argument_cell(position.small()?).map(Cell::get)
    }

    /// The cell of the argument at a position counted from 1, in a resolved term.
    #[inline(always)]
    pub(crate) fn argument_cell(self, position: i64) -> Option<Cell> {
        let (first, count) = self.arguments();
        let index = usize::try_from(position as u64).unwrap_or(0).wrapping_sub(1);
        (index < count).then(|| first.plus(index))
    }
}

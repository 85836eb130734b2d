//! Where each subterm of a read term was written.

use super::Term;
use std::ops::Range;

/// The place of one subterm. Its arguments' places lie side by side in a table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub start: u32,
    pub end: u32,
    pub first_argument: Option<u32>,
}

impl Place {
    pub fn leaf(span: Range<usize>) -> Place {
        Place { start: span.start as u32, end: span.end as u32, first_argument: None }
    }
}

/// A term together with its place and those of its subterms.
#[derive(Clone, Copy, Debug)]
pub struct Located<'a> {
    /// The term.
    pub term: &'a Term,
    pub(super) place: Place,
    pub(super) table: &'a [Place],
}

impl<'a> Located<'a> {
    /// A term that was not read, with every part of it placed at `span`.
    pub fn at(term: &'a Term, span: Range<usize>) -> Located<'a> {
        Located { term, place: Place::leaf(span), table: &[] }
    }

    /// The bytes that spell the term, without any parentheses around it.
    pub fn span(self) -> Range<usize> {
        self.place.start as usize..self.place.end as usize
    }

    /// The argument at `index`, counted from 0.
    ///
    /// # Panics
    /// If the term has no such argument.
    pub fn arg(self, index: usize) -> Located<'a> {
        let place = self.place.first_argument.map(|first| self.table[first as usize + index]);
        Located { term: &self.term.args()[index], place: place.unwrap_or(self.place), ..self }
    }

    /// The arguments.
    pub fn args(self) -> impl DoubleEndedIterator<Item = Located<'a>> + ExactSizeIterator {
        (0..self.term.args().len()).map(move |index| self.arg(index))
    }

    /// The operands of a chain of one infix operator, however it is bracketed: `a, b, c`.
    pub fn operands(self, operator: &str) -> Vec<Located<'a>> {
        let mut operands = Vec::new();
        let mut pending = vec![self];
        while let Some(next) = pending.pop() {
            match next.term.functor() {
                Some((name, [_, _])) if name == operator => pending.extend(next.args().rev()),
                _ => operands.push(next),
            }
        }
        operands
    }

    /// The elements of a proper list.
    pub fn as_list(self) -> Option<Vec<Located<'a>>> {
        let mut items = Vec::new();
        let mut rest = self;
        while rest.term.as_cons().is_some() {
            items.push(rest.arg(0));
            rest = rest.arg(1);
        }
        rest.term.is_nil().then_some(items)
    }
}

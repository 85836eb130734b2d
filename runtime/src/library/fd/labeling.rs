//! Choosing the variable to label next.

use super::domain::intervals;
use super::int::{Int, ONE, ZERO};
use super::solver::{Outcome, Solver};
use crate::heap::Word;

/// Of several variables that are equally good, each takes the leftmost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Selection {
    Leftmost,
    /// `ff`.
    Smallest,
    /// `ffc`.
    MostConstrained,
    Min,
    Max,
}

impl Selection {
    pub fn named(name: &str) -> Selection {
        match name {
            "ff" => Selection::Smallest,
            "ffc" => Selection::MostConstrained,
            "min" => Selection::Min,
            "max" => Selection::Max,
            _ => Selection::Leftmost,
        }
    }
}

impl Solver<'_> {
    /// The variable to label, and the list from its first variable on. None if there is none.
    pub fn select(&mut self, selection: Selection, mut list: Word) -> Outcome<Option<[Word; 2]>> {
        while list.is_cons() && list.list_cell()[0].resolved().is_nonvar() {
            list = list.list_cell()[1].resolved();
        }
        let mut best: Option<((Int, isize), Word)> = None;
        for variable in list.elements().filter(|term| term.is_var()) {
            let (variable, state) = self.constrained(variable)?;
            let add = |size: Int, [low, high]: [Word; 2]| {
                &(&size + &ONE) + &(&Int::of(high) - &Int::of(low))
            };
            let size = || intervals(state.domain()).fold(ZERO, add);
            let rank = match selection {
                Selection::Leftmost => return Ok(Some([variable, list])),
                Selection::Smallest => (size(), 0),
                Selection::MostConstrained => (size(), -(state.propagators().count() as isize)),
                Selection::Min => (Int::of(state.ends()[0]), 0),
                Selection::Max => (-&Int::of(state.ends()[1]), 0),
            };
            if best.as_ref().is_none_or(|(least, _)| rank < *least) {
                best = Some((rank, variable));
            }
        }
        Ok(best.map(|(_, variable)| [variable, list]))
    }
}

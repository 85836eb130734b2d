//! The values of the Prolog flags.

use crate::syntax::{Atom, DoubleQuotes, ReadOptions, Term};
use std::collections::BTreeMap;

/// The flags that differ from their defaults.
#[derive(Clone, Default)]
pub struct Flags {
    pub changed: BTreeMap<Atom, Term>,
    /// The flag `argv`.
    pub arguments: Vec<String>,
    /// The table of `char_conversion/2`.
    pub conversions: BTreeMap<char, char>,
}

impl Flags {
    /// The value of a flag, if it was set to an atom.
    fn atom(&self, name: &str) -> Option<&str> {
        self.changed.get(name)?.as_atom()
    }

    pub fn fail_if_unknown(&self) -> bool {
        self.atom("unknown").is_some_and(|value| value != "error")
    }

    pub fn is_iso(&self) -> bool {
        self.atom("iso") == Some("true")
    }

    /// The conversions that apply to what is read.
    pub fn active_conversions(&self) -> Option<&BTreeMap<char, char>> {
        matches!(self.atom("char_conversion"), Some("on" | "true")).then_some(&self.conversions)
    }

    pub fn read_options(&self) -> ReadOptions {
        let default = if self.is_iso() { DoubleQuotes::Codes } else { DoubleQuotes::default() };
        ReadOptions {
            double_quotes: self
                .atom("double_quotes")
                .and_then(DoubleQuotes::from_name)
                .unwrap_or(default),
        }
    }
}

//! The values of the Prolog flags.

use crate::syntax::{DoubleQuotes, ReadOptions};
use std::collections::BTreeMap;

/// The flags that differ from their defaults.
#[derive(Default)]
pub struct Flags {
    pub changed: BTreeMap<&'static str, &'static str>,
    /// The flag `argv`.
    pub arguments: Vec<String>,
}

impl Flags {
    pub fn fail_if_unknown(&self) -> bool {
        self.changed.get("unknown").is_some_and(|&value| value != "error")
    }

    pub fn read_options(&self) -> ReadOptions {
        let value =
            self.changed.get("double_quotes").and_then(|value| DoubleQuotes::from_name(value));
        ReadOptions { double_quotes: value.unwrap_or_default() }
    }
}

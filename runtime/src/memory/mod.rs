//! Raw memory: tagged words, the mapped areas that hold them, and the collector.
//!
//! All `unsafe` code of the runtime is in this folder. The rest relies on one invariant: a
//! [`Word`] or [`Cell`] is used only with the machine that made it, and is not kept across a
//! collection or a backtrack unless it is a root. Neither type reaches the public API.

mod area;
mod collector;
mod stack;
mod word;

pub use area::{Area, Cell};
pub use collector::Collector;
pub use stack::{SpareStack, stack_pointer};
pub use word::{Blob, Code, Tag, Word};

/// The size of a cell.
pub const CELL_BYTES: usize = 8;

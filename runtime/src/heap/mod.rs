//! The representation of terms: tagged words, the cells that hold them, atoms and the collector.
//!
//! The `unsafe` code here relies on one invariant: a [`Word`] or [`Cell`] is used only with the
//! machine that made it, and is not kept across a collection or a backtrack unless it is a root.
//!
//! No documented item of this crate takes or gives either type, so a program that keeps to the
//! documentation cannot break the invariant. The hidden ABI does expose words, without `unsafe`
//! and without checks: see its contract in the `abi` module.

pub mod atoms;
#[allow(unsafe_code)]
mod cell;
#[allow(unsafe_code)]
mod collector;
mod inspect;
pub mod text;
#[allow(unsafe_code)]
mod word;

pub use cell::Cell;
pub use collector::Collector;
pub use word::{Blob, Tag, Word};

/// The size of a cell.
pub const CELL_BYTES: usize = 8;

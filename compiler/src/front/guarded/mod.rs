//! The readers of `.nghc` and `.ghc` files.

mod flat;
mod read;

pub use read::{operators, read, read_goal};

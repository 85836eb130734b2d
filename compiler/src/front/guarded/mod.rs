//! The readers of `.nghc`, `.ghc` and `.kl1` files.

mod flat;
pub(crate) mod kl1;
mod read;

pub use read::{operators, read, read_goal};

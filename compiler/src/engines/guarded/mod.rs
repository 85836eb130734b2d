//! Running a guarded program: once, in every way, or bottom-up.

mod explore;
mod machine;
mod model;
#[cfg(feature = "cli")]
pub(crate) mod trees;

pub use explore::{Exploration, Outcome, explore};
pub use machine::{Ending, Machine, Settings};
pub use model::{Model, Semantics};

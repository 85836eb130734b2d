//! The parts that put the stages together, touch files and start processes.

mod build_script;
#[cfg(feature = "cli")]
mod cache;
#[cfg(feature = "cli")]
pub mod executable;
pub mod explain;
pub mod output;
mod stack;

pub use build_script::{Build, BuildError};
pub use stack::with_large_stack;

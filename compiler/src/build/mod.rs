//! The parts that touch files and start processes: build scripts, and executables.

#[cfg(feature = "cli")]
mod cache;
#[cfg(feature = "cli")]
pub(crate) mod executable;
mod script;

pub use script::{Build, BuildError};

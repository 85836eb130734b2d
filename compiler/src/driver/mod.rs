//! The driver: the one place that knows the order of the stages.
//!
//! ```text
//! files -> load -> passes -> target -> text
//! ```
//!
//! [`compile`] goes all the way. The command line also stops part of the way, to run or explain
//! the program, and so holds the [`Pipeline`] itself.

mod build_script;
#[cfg(feature = "cli")]
mod cache;
pub mod codes;
#[cfg(feature = "cli")]
pub mod executable;
pub mod explain;
mod language;
mod load;
mod options;
pub mod output;
mod passes;
mod pipeline;
mod stack;
mod targets;
#[cfg(feature = "cli")]
mod tools;

pub use build_script::{Build, BuildError};
#[cfg(feature = "cli")]
pub use language::{Language, has_specification};
#[cfg(feature = "cli")]
pub use load::Extent;
pub use options::{CurryOptions, Options, Passes, Target, Warnings};
#[cfg(feature = "cli")]
pub use passes::Consumer;
#[cfg(feature = "cli")]
pub use pipeline::{Job, Pipeline, Step, Stop};
#[cfg(feature = "cli")]
pub use stack::on_large_stack;
pub use stack::with_large_stack;
pub use targets::{Compilation, compile};
#[cfg(feature = "cli")]
pub use targets::{clause_budget, clause_limit};

//! Running a rewrite program: by linear completion, by resolution with a loop check, or bottom-up.

mod completion;
mod index;
mod loop_check;
mod model;
mod search;

pub use completion::Completion;
pub use loop_check::{CheckedResolution, LoopCheck};
pub use model::Model;
pub use search::{Budget, Engine, Halt, Options, Trace};

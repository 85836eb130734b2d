//! What generated Rust calls. It is no interface for people: the compiler writes code that keeps
//! the invariant of the `memory` module, and these functions do not check it.
//!
//! Generated code and the runtime must come from the same version of Hornpipe.

#![allow(missing_docs)]

mod function;
mod general;
mod image;
mod region;

pub use crate::arith::{Binary, Comparison, Step, Unary};
pub use crate::builtins::Builtin;
pub use crate::machine::{Flow, Machine};
pub use crate::memory::{Code, Word};
pub use function::{FunctionTier, MAX_OPERANDS, MAX_ROOTS, Outcome, Stop};
pub use general::quick;
pub use image::{Directive, Image, Moment, Predicate};
pub use region::{Hole, Region};

/// Whether a compiled program must refer to this atom by [`Word::known`].
pub fn is_known_atom(name: &str) -> bool {
    crate::atoms::known_number(name).is_some()
}

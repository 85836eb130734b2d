//! What generated Rust calls. It is released as `native`, and is no interface for people.
//!
//! People check generated files in, so every item here keeps its name and meaning in later
//! releases. Code from a newer compiler may need a newer runtime.
//!
//! # Contract
//!
//! These functions are not marked `unsafe`, because released code calls them without it, but they
//! check nothing. A caller that breaks one of these rules can corrupt memory:
//!
//! - A [`Word`] is used only with the machine that made it. One from [`Word::from_scaled`] is a
//!   multiple of eight, and an atom's number is within the program's table.
//! - A word is taken apart only as what a test has shown it to be, and only variables are bound.
//! - No word is kept across a step, a collection or a backtrack, except in a register, a frame, a
//!   choice point or the roots of a region.
//! - A frame or choice point is read back with as many words as it was pushed with.
//! - Code that binds with `bind`, `unify_constant`, `unify_value` or `unify_terms` meets no
//!   attributed variable. The machine makes none for it, unless a directive `'$code_wakes'` says that the
//!   code uses `bind_any`, `unify_atomic` and `must_wake`.
//!
//! The compiler writes code that keeps them.

#![allow(missing_docs)]

mod function;
mod general;
mod region;
mod unboxed;

pub use crate::heap::Word;
pub use crate::machine::arith::{Binary, Comparison, Step, Unary};
pub use crate::machine::function_tier::{FunctionTier, MAX_OPERANDS, MAX_ROOTS};
pub use crate::machine::image::{Directive, Image, Moment, Predicate};
pub use crate::machine::{Builtin, Code, Flow, Machine};
pub use function::{Outcome, Stop};
pub use general::quick;
pub use region::{Hole, Region};
pub use unboxed::{Doubt, is_too_deep};

/// Whether a compiled program must refer to this atom by [`Word::known`].
pub fn is_known_atom(name: &str) -> bool {
    crate::heap::atoms::known_number(name).is_some()
}

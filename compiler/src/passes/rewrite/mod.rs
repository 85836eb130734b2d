//! Pure Prolog to rewrite programs, and those to the form that the engines run.
//!
//! ```text
//! nat(s(X)) :- nat(X).    ==>    nat(s(X)) -> nat(X).
//! ```

mod check;
mod criterion;
pub mod linked;
pub mod order;
mod pure;

pub use check::read;
pub use criterion::translate;
pub use linked::Linked;

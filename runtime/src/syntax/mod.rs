//! Prolog's concrete syntax: the one reader, term writer and operator table.

mod term;

pub use num_bigint::BigInt;
pub use term::{Atom, CONS, Compound, NIL, Subterms, Term, Var};

/// Runs `work`, first moving to a new stack segment if this one is nearly used up.
///
/// Every function that recurses on the depth of a term calls itself through this guard.
#[inline]
pub fn deep<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, work)
}

//! From the Horn IR to the machine IR that the Rust back end prints.
//!
//! `link` resolves every call, pulls in the library predicates that are used and specialises
//! known closures. `function` then finds the predicates and modes that can run as plain Rust
//! functions, and `flatten` prepares the rest for the general tier.

pub(crate) mod flatten;
pub(crate) mod formula;
pub(crate) mod function;
pub(crate) mod lambdas;
mod link;
mod specialise;
mod tier;
pub(crate) mod unit;

pub(crate) use link::link;
pub use tier::{Tier, tiers};

//! From the Horn IR to the machine IR that the Rust back end prints.
//!
//! `link` resolves every call, pulls in the library predicates that are used and specialises
//! known closures. `function` then finds the predicates and modes that can run as plain Rust
//! functions, `flatten` and `generators` prepare the rest for the general tier, and `steps` lowers
//! that.

pub(crate) mod flatten;
pub(crate) mod function;
mod generators;
mod link;
mod shortcuts;
pub(crate) mod steps;
mod tier;
pub(crate) mod unit;

pub(crate) use link::{link, link_with};
pub(crate) use tier::describe_steps;
pub use tier::{Tier, tiers};

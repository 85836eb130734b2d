//! Guarded programs as trees of commitments, in strong normal form, and unfolded.

pub(crate) mod decide;
pub mod levels;
pub mod minimal;
pub mod normal;
pub mod unfold;

pub use levels::Levels;
pub use minimal::{Normalised, hopeless_clauses};
pub use unfold::Exhausted;

//! Constraints over the integers: `library(clpfd)`.
//!
//! All state is on the heap, so backtracking, copying and the collector need know nothing of it.
//! A variable's attribute holds its domain and the propagators that watch it. Each built-in posts
//! or narrows, and then runs the propagators that it has woken to a fixed point.

mod distinct;
mod domain;
mod expression;
mod functions;
mod globals;
mod int;
pub mod labeling;
mod linear;
mod logic;
mod residual;
mod solver;
mod variables;

pub use domain::Domain;
pub use int::Int;
pub use solver::{Outcome, Solver, Stop, solve};

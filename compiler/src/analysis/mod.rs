//! Facts about a Horn program. Nothing here changes the program that it is given.
//!
//! A predicate is named by its index in [`crate::ir::horn::Program::predicates`], and an argument
//! position is counted from 0. The passes ask `Facts`, which runs each analysis once. Each builds
//! on those above it:
//!
//! | Analysis | Finds |
//! |---|---|
//! | [`CallGraph`] | who calls whom, callees first |
//! | [`DefinitionalTree`], [`overlap`] | the arguments that tell the clauses apart |
//! | [`types`] | algebraic data types and signatures |
//! | [`Flow`] | what a call leaves ground, and whether it has at most one answer |
//! | [`Needs`] | the arguments that must be ground at a call |
//! | [`result_positions`] | the arguments that become a function's result |
//! | [`Totality`] | the functions that cannot fail |

pub mod arithmetic;
mod call;
mod call_graph;
pub(crate) mod constraints;
pub(crate) mod coverage;
mod exclusion;
pub(crate) mod facts;
mod flow;
mod groundness;
pub(crate) mod laws;
mod needs;
mod results;
mod totality;
mod tree;
pub mod types;

pub use crate::ir::logic::Symbol;
pub use call::{Call, Comparison, impure_goal, purity};
pub use call_graph::{CallGraph, goal_arguments};
pub use exclusion::{are_exclusive, overlap};
pub use flow::{Flow, Success};
pub use groundness::{Requirements, Violation};
pub use needs::Needs;
pub use results::{Origin, Results, declared_results, result_positions};
pub use totality::{Scope, Totality};
pub use tree::{DefinitionalTree, Node, Path};

//! A source-to-source compiler for logic programs.
//!
//! For a build script, [`Build`] is all that is needed. [`compile`] goes from sources and
//! [`Options`] to text and diagnostics, as the command line does. The modules are the stages: [`load`] reads
//! a [`horn::Program`], [`analysis`] analyses it, [`demand`] and [`goals`] transform it, and
//! [`curry`], [`prolog`] and [`rust`] emit it. Problems come back as [`diagnostic::Diagnostic`]s.
//!
//! ```
//! use hornpipe::{analysis::CallGraph, curry, goals::cps, load, prolog};
//!
//! let loaded = load::load_text("app([], Ys, Ys). app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).");
//! assert!(!loaded.has_errors());
//! assert!(CallGraph::new(&loaded.program).is_recursive(0));
//!
//! let (continued, _warnings) = cps::transform(&loaded.program);
//! assert!(prolog::emit(&continued).contains("app_c([], Ys, Ys, C)"));
//!
//! let (module, _diagnostics) = curry::compile(loaded.program, None, &Default::default());
//! assert!(module.unwrap().text.contains("app (x:xs) ys = x : app xs ys"));
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod analysis;
mod back;
#[cfg(feature = "cli")]
pub mod cli;
mod driver;
mod engines;
mod front;
mod ir;
mod passes;
mod released;

pub use driver::{Build, BuildError, with_large_stack};
pub use driver::{Compilation, CurryOptions, Options, Passes, Target, Warnings, compile};
pub use passes::functional::Transform;
pub use released::*;

//! A source-to-source compiler for logic programs.
//!
//! For a build script, [`Build`] is all that is needed. The modules are the stages: [`load`] reads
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
mod build;
#[cfg(feature = "cli")]
pub mod cli;
pub mod curry;
pub mod demand;
pub mod diagnostic;
pub mod equational;
pub mod explain;
pub mod functional;
pub mod goals;
pub mod guarded;
pub mod horn;
pub mod interpret;
pub mod lint;
pub mod load;
pub mod logic;
pub mod native;
pub mod output;
pub mod prolog;
pub mod rewrite;
pub mod rust;
pub mod source;

pub use build::{Build, BuildError};

/// Runs `work` on a thread whose stack is deep enough for any program that the loader accepts.
/// Goals are trees that the passes walk, clone and drop by recursion.
///
/// # Errors
/// The system refuses the thread.
pub fn with_large_stack<R: Send>(work: impl FnOnce() -> R + Send) -> std::io::Result<R> {
    const STACK_BYTES: usize = 256 << 20;
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().name("main".into()).stack_size(STACK_BYTES);
        Ok(builder
            .spawn_scoped(scope, work)?
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

//! Equational programs, after Togashi and Noguchi, "A Program Transformation from Equational
//! Programs into Logic Programs".
//!
//! ```text
//! .eq .trs .ari .xml -> System -> ClusterProgram -> text, or the engine
//!                         |  ^---------/
//!                         +-> Horn IR -> Prolog, Curry, Rust
//! ```
//!
//! ```
//! use hornpipe::{equational, load::Memory, source::Sources};
//! let files = Memory(&[("a.eq", "f(s(X)) -> g(f(X)). g(X) -> X.")]);
//! let (source, _) = equational::load(&["a.eq"], &files, &mut Sources::new());
//! let text = equational::print::emit(&source.unwrap().clusters);
//! assert_eq!(text, "f(s(X), Z) :- f(X, *U), g(*U, Z).\ng(X, X) :- true.\n");
//! ```

pub mod cluster;
pub mod engine;
pub mod horn;
pub mod laws;
pub mod print;
pub mod query;
mod read;
pub mod rewriter;
pub mod sorts;
pub mod system;

pub use read::{Source, load};

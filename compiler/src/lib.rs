//! A source-to-source compiler for logic programs.

#![forbid(unsafe_code)]

pub mod analysis;
pub mod diagnostic;
pub mod horn;

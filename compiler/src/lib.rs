//! A source-to-source compiler for logic programs.

#![forbid(unsafe_code)]

pub mod analysis;
#[cfg(feature = "cli")]
pub mod cli;
pub mod curry;
pub mod demand;
pub mod diagnostic;
pub mod explain;
pub mod functional;
pub mod goals;
pub mod horn;
pub mod interpret;
pub mod lint;
pub mod load;
pub mod logic;
pub mod output;
pub mod prolog;
pub mod source;

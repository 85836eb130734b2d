//! Text to IR: a reader for each language, and the warnings about what it read.

pub mod equational;
pub mod files;
pub mod guarded;
pub mod lint;
pub mod prolog;
pub mod rewrite;
pub mod syntax_errors;
pub mod unsupported;

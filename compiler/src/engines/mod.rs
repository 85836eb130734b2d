//! What runs a program at once: the runtime's interpreter, and an engine for each language that
//! is not Prolog.

pub mod cluster;
pub mod guarded;
pub mod interpreter;
pub mod rewrite;

//! The forms that a program takes between the stages, and the diagnostics about it.

pub mod diagnostic;
pub mod equational;
pub mod formula;
pub mod functional;
pub mod guarded;
pub mod horn;
pub mod logic;
pub mod parallel;
pub mod print;
pub mod rewrite;
pub mod source;
pub mod steps;
pub mod typed;
pub mod types;

//! The printers, one for each target. A printer decides layout and names, and analyses nothing.

pub mod cluster;
pub mod curry;
pub mod dot;
pub(crate) mod guarded;
pub mod nghc;
pub mod plain;
pub mod prolog;
pub mod rewrite;
pub mod rust;
mod rust_text;
mod support;
mod type_names;

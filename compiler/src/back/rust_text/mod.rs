//! What the printers of Rust share: lines and blocks, and legal names.

pub mod code;
pub mod names;

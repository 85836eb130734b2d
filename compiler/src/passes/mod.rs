//! The transformations. Each is a function from IR to IR and diagnostics.

pub mod closures;
pub mod demand;
pub mod equational;
pub mod functional;
pub mod goals;
pub mod guarded;
pub mod library;
pub mod native;
pub mod rewrite;
pub mod routes;
pub mod specialise;
pub mod typed;

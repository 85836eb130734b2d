//! Equational programs, after Togashi and Noguchi, "A Program Transformation from Equational
//! Programs into Logic Programs".

pub mod cluster;
pub mod condition;
pub mod sorts;
pub mod system;

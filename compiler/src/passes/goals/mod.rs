//! Logic programs with goals as arguments, after Pettorossi and Proietti, "Transformations of
//! Logic Programs with Goals as Arguments" (2002).
//!
//! [`cps`], [`semantics`] and [`fuse`] are passes from Horn IR to Horn IR. [`mod@derive`] is the
//! checker of the paper's rules, which both scripts and `fuse` go through.

pub mod cps;
pub mod derive;
pub mod fuse;
mod primitives;
mod runner;
pub mod semantics;
mod typing;

//! The end-to-end tests: one module for each area, with the cases as files under `tests/cases`.

mod command_line;
mod curry;
mod demand;
mod embedding;
mod equational;
mod execution;
mod goals;
mod input;
mod prolog;
mod rewrite;
mod support;
mod syntax;

//! The end-to-end tests: one module for each area, with the cases as files under `tests/cases`.

mod command_line;
mod curry;
mod demand;
mod diagnostics;
mod driver;
mod embedding;
mod equational;
mod execution;
mod goals;
mod guarded;
mod input;
mod iso;
mod layers;
mod loading;
mod manual;
mod plain;
mod prolog;
mod rewrite;
mod saving;
mod support;
mod syntax;
mod units;
mod well_moded;

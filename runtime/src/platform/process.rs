//! The process: its arguments, environment, working folder and standard streams.

pub use std::env::{args_os, current_dir, set_current_dir, temp_dir, var_os};
pub use std::io::{stderr, stdin};
pub use std::process::id;

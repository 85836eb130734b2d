//! The process: its arguments, environment, working folder and standard streams.

pub use std::env::{args_os, current_dir, set_current_dir, var_os};
pub use std::io::{stderr, stdin};

use std::io;
use std::path::PathBuf;

/// A name for a temporary file, which starts with `prefix`.
pub fn temporary_path(prefix: &str) -> io::Result<PathBuf> {
    if cfg!(target_family = "wasm") {
        return Err(io::ErrorKind::Unsupported.into());
    }
    let name = format!("{prefix}_{}_{:x}", std::process::id(), fastrand::u64(..));
    Ok(std::env::temp_dir().join(name))
}

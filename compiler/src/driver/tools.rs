//! Running `cargo` and `rustc`.

use crate::ir::diagnostic::Diagnostic;
use std::process::{Command, Stdio};
use std::{env, io};

/// Hears of each stage as it starts.
pub type Progress<'a> = &'a dyn Fn(&str);

/// `cargo` or `rustc`.
pub(super) fn tool(name: &str) -> Command {
    let chosen = env::var_os("RUSTC").filter(|_| name == "rustc");
    let mut command = Command::new(chosen.unwrap_or_else(|| name.into()));
    command.stdin(Stdio::null());
    command
}

/// Runs a tool, and returns what it printed.
pub(super) fn run_tool(command: &mut Command) -> Result<Vec<u8>, Diagnostic> {
    const LINES_SHOWN: usize = 40;
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command.output().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Diagnostic::error("build", format!("`{name}` is not on the path"))
            .help("`build` needs Rust's `cargo` and `rustc`: install them with rustup, or use `hornpipe run`, which needs neither"),
        _ => Diagnostic::error("build", format!("cannot run `{name}`: {error}")),
    })?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    let shown: Vec<&str> = complaint.lines().take(LINES_SHOWN).collect();
    Err(Diagnostic::error("build", format!("`{name}` failed ({})", output.status))
        .help(shown.join("\n")))
}

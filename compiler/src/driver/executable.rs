//! Turning generated Rust into an executable.

use super::cache;
use crate::ir::diagnostic::Diagnostic;
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs, io};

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

/// Compiles `source`, which has a `main`, to an executable. The old one stays until the new one
/// is whole.
pub fn build(source: &str, output: &Path, progress: Progress) -> Result<(), Diagnostic> {
    let failed = |error: io::Error| {
        Diagnostic::error("output", format!("cannot write {}: {error}", output.display()))
    };
    let folder = output.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    // A missing folder is reported before the long wait.
    fs::metadata(folder).map_err(failed)?;
    let scratch = tempfile::tempdir().map_err(failed)?;
    let runtime = cache::runtime(&run_tool(tool("rustc").arg("-vV"))?, progress)?;
    progress("Compiling the program");
    let (main, program) = (scratch.path().join("main.rs"), scratch.path().join("program"));
    fs::write(&main, source).map_err(failed)?;
    let joined =
        |prefix: &str, path: &Path| OsString::from_iter([prefix.as_ref(), path.as_os_str()]);
    let mut rustc = tool("rustc");
    rustc.args([
        "--edition=2024",
        "--crate-name=program",
        "--cap-lints=allow",
        "-Copt-level=3",
        // The code is one module, so more units would only add a pass that joins them.
        "-Ccodegen-units=1",
        "-Cpanic=abort",
        "-Cstrip=debuginfo",
    ]);
    rustc
        .arg(joined("--extern=hornpipe_runtime=", &runtime.library))
        .arg("-L")
        .arg(joined("dependency=", &runtime.dependencies));
    run_tool(rustc.arg(&main).arg("-o").arg(&program))?;
    if output.metadata().is_ok_and(|existing| !existing.is_file()) {
        // A device such as /dev/null is written to, never replaced.
        return fs::read(&program).and_then(|bytes| fs::write(output, bytes)).map_err(failed);
    }
    let staged = tempfile::NamedTempFile::new_in(folder).map_err(failed)?.into_temp_path();
    fs::copy(&program, &staged).map_err(failed)?;
    staged.persist(output).map_err(|error| failed(error.error))
}

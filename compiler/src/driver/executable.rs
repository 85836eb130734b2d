//! Turning generated Rust into an executable.

use super::cache;
use super::tools::{Progress, run_tool, tool};
use crate::back::rust::parts::is_split;
use crate::ir::diagnostic::Diagnostic;
use std::ffi::OsString;
use std::path::Path;
use std::{fs, io};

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
    progress(&format!("Compiling the program, {} lines of Rust", source.lines().count()));
    // rustc keeps what it made of each module of a large program, for the next build of `output`.
    let kept = is_split(source).then(|| cache::workshop(output).ok()).flatten();
    let work = kept.as_ref().map_or(scratch.path(), |(folder, _)| folder);
    let (main, program) = (work.join("main.rs"), work.join("program"));
    fs::write(&main, source).map_err(failed)?;
    let joined =
        |prefix: &str, path: &Path| OsString::from_iter([prefix.as_ref(), path.as_os_str()]);
    let mut rustc = tool("rustc");
    rustc.args([
        "--edition=2024",
        "--crate-name=program",
        "--cap-lints=allow",
        "-Copt-level=3",
        "-Cpanic=abort",
        "-Cstrip=debuginfo",
    ]);
    rustc
        .arg(joined("--extern=hornpipe_runtime=", &runtime.library))
        .arg("-L")
        .arg(joined("dependency=", &runtime.dependencies));
    match &kept {
        Some((folder, _)) => rustc.arg("-Clto=off").arg(joined("-Cincremental=", folder)),
        // For one module, more units would only add a pass that joins them.
        None => rustc.arg("-Ccodegen-units=1"),
    };
    run_tool(rustc.arg(&main).arg("-o").arg(&program))?;
    if output.metadata().is_ok_and(|existing| !existing.is_file()) {
        // A device such as /dev/null is written to, never replaced.
        return fs::read(&program).and_then(|bytes| fs::write(output, bytes)).map_err(failed);
    }
    let staged = tempfile::NamedTempFile::new_in(folder).map_err(failed)?.into_temp_path();
    fs::copy(&program, &staged).map_err(failed)?;
    staged.persist(output).map_err(|error| failed(error.error))
}

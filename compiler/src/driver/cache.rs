//! The runtime, compiled once for each version of it and of rustc, in a per-user cache.
//!
//! An entry is built under a lock and is used only once its last step has renamed the library
//! into place, so builds that run at once or get killed cannot spoil it.

use super::tools::{Progress, run_tool, tool};
use crate::ir::diagnostic::Diagnostic;
use hornpipe_runtime::sources::FILES;
use std::env;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

const MANIFEST_HEAD: &str = "\
[package]
name = \"hornpipe-runtime\"
version = \"0.0.0\"
edition = \"2024\"

[workspace]

[features]
sources = []
serde = [\"dep:serde\"]

[profile.hornpipe]
inherits = \"release\"
panic = \"abort\"
lto = false
strip = false

";

/// These come last on rustc's command line, and take the place of the user's own flags. So they hold
/// whatever the user's Cargo configuration says of the release profile, or of a package in it.
const FLAGS: [&str; 5] = [
    "-Copt-level=3",
    "-Ccodegen-units=2",
    "-Cdebuginfo=0",
    "-Cdebug-assertions=off",
    "-Coverflow-checks=off",
];

/// A compiled runtime.
pub struct Runtime {
    /// The library to link.
    pub library: PathBuf,
    /// The folder of the libraries that it needs.
    pub dependencies: PathBuf,
}

fn cache_folder() -> Option<PathBuf> {
    let folder =
        |name: &str| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let shared = || {
        folder("XDG_CACHE_HOME")
            .or_else(|| folder("LOCALAPPDATA"))
            .or_else(|| Some(env::home_dir()?.join(".cache")))
    };
    std::path::absolute(folder("HORNPIPE_CACHE").or_else(|| Some(shared()?.join("hornpipe")))?).ok()
}

/// Cargo, set to build the runtime in `work` for the plain rustc that will link it. Of the user's
/// configuration, only what says where crates come from is left to count.
fn cargo(work: &Path, host: &str) -> Command {
    let (mut cargo, target) = (tool("cargo"), work.join("target"));
    cargo.args(["build", "--quiet", "--profile=hornpipe", "--target", host]);
    cargo.arg("--manifest-path").arg(work.join("Cargo.toml")).arg("--target-dir").arg(&target);
    cargo.env("CARGO_BUILD_BUILD_DIR", target).env("CARGO_INCREMENTAL", "0");
    cargo
        .env("CARGO_ENCODED_RUSTFLAGS", FLAGS.join("\x1f"))
        .env("RUSTC", tool("rustc").get_program());
    cargo.env("RUSTC_WRAPPER", "").env("RUSTC_WORKSPACE_WRAPPER", "");
    cargo
}

/// Writes the runtime's sources, and the lock file that Hornpipe itself was built with: Cargo keeps
/// its versions, and drops the crates that the runtime does not need. The runtime's own manifest gives just the dependencies, because the rest
/// of it refers to a workspace.
fn unpack(folder: &Path) -> io::Result<()> {
    for (name, text) in FILES {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        match text.find("[dependencies").filter(|_| *name == "Cargo.toml") {
            Some(start) => fs::write(path, [MANIFEST_HEAD, &text[start..]].concat())?,
            None => fs::write(path, text)?,
        }
    }
    Ok(())
}

/// The runtime for the rustc that describes itself as `rustc_version`, built if need be.
pub fn runtime(rustc_version: &[u8], progress: Progress) -> Result<Runtime, Diagnostic> {
    let advice = "set HORNPIPE_CACHE to a folder that you can write to";
    let root = cache_folder().ok_or_else(|| {
        Diagnostic::error("build", "there is no folder for the cache").help(advice)
    })?;
    let mut hasher = DefaultHasher::new();
    (MANIFEST_HEAD, FLAGS, FILES, rustc_version).hash(&mut hasher);
    let entry = root.join(format!("runtime-{:016x}", hasher.finish()));
    let described = String::from_utf8_lossy(rustc_version);
    let host = described.lines().find_map(|line| line.strip_prefix("host: "));
    let host = host.ok_or_else(|| Diagnostic::error("build", "`rustc -vV` names no host"))?;
    let (work, built) = (entry.join("work"), entry.join("work/target").join(host).join("hornpipe"));
    let runtime = Runtime {
        library: entry.join("libhornpipe_runtime.rlib"),
        dependencies: built.join("deps"),
    };
    let is_whole = || runtime.library.exists() && runtime.dependencies.exists();
    if is_whole() {
        return Ok(runtime);
    }
    let failed = |error: io::Error| {
        Diagnostic::error("build", format!("cannot use the cache {}: {error}", entry.display()))
            .help(advice)
    };
    let lock = fs::create_dir_all(&entry)
        .and_then(|()| File::create(entry.join("lock")))
        .map_err(failed)?;
    if lock.try_lock().is_err() {
        progress("Waiting for another build of the runtime");
        lock.lock().map_err(failed)?;
    }
    if !is_whole() {
        progress("Compiling the runtime (once for this version)");
        unpack(&work).map_err(failed)?;
        // Installing Hornpipe has usually downloaded the same crates.
        run_tool(cargo(&work, host).arg("--offline"))
            .or_else(|_| run_tool(&mut cargo(&work, host)))?;
        let staged = entry.join("staged");
        let copied = fs::copy(built.join("libhornpipe_runtime.rlib"), &staged);
        copied.and_then(|_| fs::rename(&staged, &runtime.library)).map_err(failed)?;
    }
    Ok(runtime)
}

/// The folder in which rustc keeps its work on the large program `output`, and the lock on it.
/// Programs share a few folders, so that the cache stays bounded.
pub fn workshop(output: &Path) -> io::Result<(PathBuf, File)> {
    const FOLDERS: u64 = 8;
    let mut hasher = DefaultHasher::new();
    std::path::absolute(output)?.hash(&mut hasher);
    let name = format!("program-{}", hasher.finish() % FOLDERS);
    let folder = cache_folder().ok_or(io::ErrorKind::NotFound)?.join(name);
    fs::create_dir_all(&folder)?;
    let lock = File::create(folder.join("lock"))?;
    lock.lock().map(|()| (folder, lock))
}

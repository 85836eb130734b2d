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

const MANIFEST_HEAD: &str = "\
[package]
name = \"hornpipe-runtime\"
version = \"0.0.0\"
edition = \"2024\"

[workspace]

[features]
sources = []

[profile.release]
panic = \"abort\"
codegen-units = 2

";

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

/// Writes the runtime's sources. Its own manifest gives just the dependencies, because the rest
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
    (MANIFEST_HEAD, FILES, rustc_version).hash(&mut hasher);
    let entry = root.join(format!("runtime-{:016x}", hasher.finish()));
    let (work, built) = (entry.join("work"), entry.join("work/target/release"));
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
        let cargo = |extra: &[&str]| {
            let mut cargo = tool("cargo");
            cargo
                .args(["build", "--release", "--quiet", "--manifest-path"])
                .arg(work.join("Cargo.toml"));
            cargo.arg("--target-dir").arg(work.join("target")).args(extra);
            // The library must suit the plain rustc that links it.
            for name in [
                "RUSTFLAGS",
                "CARGO_ENCODED_RUSTFLAGS",
                "CARGO_BUILD_TARGET",
                "CARGO_BUILD_BUILD_DIR",
                "RUSTC_WORKSPACE_WRAPPER",
            ] {
                cargo.env_remove(name);
            }
            run_tool(&mut cargo)
        };
        // Installing Hornpipe has usually downloaded the same crates.
        cargo(&["--offline"]).or_else(|_| cargo(&[]))?;
        let staged = entry.join("staged");
        let copied = fs::copy(built.join("libhornpipe_runtime.rlib"), &staged);
        copied.and_then(|_| fs::rename(&staged, &runtime.library)).map_err(failed)?;
    }
    Ok(runtime)
}

//! With the feature `sources`, lists this crate's own files for embedding.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn files_in(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files_in(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "rs" || extension == "pl") {
            found.push(path);
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if env::var_os("CARGO_FEATURE_SOURCES").is_none() {
        println!("cargo::rerun-if-changed=build.rs");
        return Ok(());
    }
    println!("cargo::rerun-if-changed=src");
    let mut files = vec![PathBuf::from("Cargo.toml")];
    files_in(Path::new("src"), &mut files)?;
    files.sort();
    let mut text = String::from(
        "/// The path and the text of each file.\npub static FILES: &[(&str, &str)] = &[\n",
    );
    for file in files {
        writeln!(text, "    ({file:?}, include_str!({:?})),", env::current_dir()?.join(&file))?;
    }
    // A packaged crate has a lock file of its own, and a checkout has the workspace's.
    if let Some(lock) =
        ["Cargo.lock", "../Cargo.lock"].into_iter().find(|path| Path::new(path).exists())
    {
        println!("cargo::rerun-if-changed={lock}");
        writeln!(
            text,
            "    (\"Cargo.lock\", include_str!({:?})),",
            env::current_dir()?.join(lock)
        )?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("sources.rs"), text + "];\n")?)
}

//! Output files, written whole or not at all.

use crate::ir::source::Sources;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Makes `path` hold `bytes`. A file that already does is left untouched, and a failure or a kill
/// leaves the old file whole.
pub fn write_if_changed(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return fs::write(path, bytes);
    }
    let same_size = existing.as_ref().is_some_and(|existing| existing.len() == bytes.len() as u64);
    if same_size && fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_path_buf());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let create = |path: &Path| fs::File::create_new(path);
    let mut file = tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), create)?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(&target).map(drop).map_err(|error| error.error)
}

/// Whether `path` is one of the files that were read.
pub fn is_input(path: &Path, sources: &Sources) -> bool {
    let Ok(output) = path.canonicalize() else { return false };
    sources.paths().any(|input| input.canonicalize().is_ok_and(|input| input == output))
}

/// The rule for Make and Ninja that says `target` depends on `inputs`.
///
/// The format has no escape for a line break or a tab, so a path that holds one is the error.
pub fn depfile<'a>(
    target: &'a Path,
    inputs: impl Iterator<Item = &'a PathBuf>,
) -> Result<String, &'a Path> {
    let mut rule = escape(target)? + ":";
    for input in inputs {
        rule += " ";
        rule += &escape(input)?;
    }
    Ok(rule + "\n")
}

/// An empty rule for each of `inputs`. Make then takes one that was deleted as changed, and goes on.
#[cfg(feature = "cli")]
pub(crate) fn phony_targets<'a>(
    inputs: impl Iterator<Item = &'a PathBuf>,
) -> Result<String, &'a Path> {
    // In a target, but not in a prerequisite, `%` would make a pattern.
    inputs.map(|input| Ok(escape(input)?.replace('%', "\\%") + ":\n")).collect()
}

fn escape(path: &Path) -> Result<String, &Path> {
    let is_expressible = |text: &&str| {
        !text.contains(|c: char| c.is_control() || matches!(c, ';' | '=' | '|'))
            && !text.ends_with('\\')
    };
    let text = path.to_str().filter(is_expressible).ok_or(path)?;
    let mut escaped = String::new();
    let mut backslashes = 0;
    for c in text.chars() {
        match c {
            '$' => escaped.push('$'),
            ' ' | '#' | ':' => escaped.extend(std::iter::repeat_n('\\', backslashes + 1)),
            _ => {}
        }
        backslashes = if c == '\\' { backslashes + 1 } else { 0 };
        escaped.push(c);
    }
    Ok(escaped)
}

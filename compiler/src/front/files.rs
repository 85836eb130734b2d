//! How files reach the loader, which does no I/O of its own.

use crate::ir::diagnostic::{Diagnostic, FileId, Span};
use crate::ir::source::{MAX_FILE_SIZE, Sources, decode};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// A store of files.
pub trait Files {
    /// The bytes of a file. It need give no more than one byte past [`MAX_FILE_SIZE`].
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// A path that is the same for all paths of one file; `None` if there is no such file.
    fn identify(&self, path: &Path) -> Option<PathBuf>;
}

/// The file system, with `-` for standard input.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if path == Path::new("-") {
            io::stdin().take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)?;
            return Ok(bytes);
        }
        let file = File::open(path)?;
        if file.metadata()?.len() > MAX_FILE_SIZE {
            return Err(too_large());
        }
        file.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn identify(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok().filter(|path| !path.is_dir())
    }
}

/// Files in memory, as pairs of path and text.
#[derive(Clone, Copy, Debug)]
pub struct Memory<'a>(pub &'a [(&'a str, &'a str)]);

impl Files for Memory<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|(name, _)| Path::new(name) == path);
        file.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }

    fn identify(&self, path: &Path) -> Option<PathBuf> {
        self.0.iter().any(|(name, _)| Path::new(name) == path).then(|| path.to_path_buf())
    }
}

/// Files of which standard input, too, can be read a second time.
pub(crate) struct Rereadable<'a> {
    files: &'a dyn Files,
    input: std::cell::OnceCell<Vec<u8>>,
}

impl Rereadable<'_> {
    pub(crate) fn new(files: &dyn Files) -> Rereadable<'_> {
        Rereadable { files, input: Default::default() }
    }
}

impl Files for Rereadable<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.input.get() {
            _ if path != Path::new("-") => self.files.read(path),
            Some(bytes) => Ok(bytes.clone()),
            None => self.files.read(path).map(|bytes| self.input.get_or_init(|| bytes).clone()),
        }
    }

    fn identify(&self, path: &Path) -> Option<PathBuf> {
        self.files.identify(path)
    }
}

fn too_large() -> io::Error {
    io::Error::other(format!("it is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20))
}

/// Reads and decodes a file in any source language, and adds it to `sources`.
///
/// A warning about its encoding goes to `warnings`.
pub fn read_source(
    path: &Path,
    files: &dyn Files,
    sources: &mut Sources,
    warnings: &mut Vec<Diagnostic>,
) -> Result<FileId, Diagnostic> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
    let bytes = files
        .read(path)
        .and_then(
            |bytes| if bytes.len() as u64 > MAX_FILE_SIZE { Err(too_large()) } else { Ok(bytes) },
        )
        .map_err(|error| {
            Diagnostic::error("unreadable-file", format!("cannot read {name}: {error}"))
        })?;
    let decoded = decode(&bytes);
    if decoded.text.bytes().take(4096).filter(|byte| *byte == 0).count() > 4 {
        return Err(Diagnostic::error(
            "not-text",
            format!("{name} is a binary file, not a program"),
        ));
    }
    let first = |test: fn(char) -> bool| {
        let (start, found) = decoded.text.match_indices(test).next().unwrap_or((0, ""));
        start..start + found.len()
    };
    let suspect = match (decoded.violated, decoded.guessed) {
        (Some(_), _) => first(|c| c == char::REPLACEMENT_CHARACTER),
        (None, Some(_)) => first(|c| !c.is_ascii()),
        (None, None) => 0..0,
    };
    let file = sources.add(name, (!is_stdin).then(|| path.to_path_buf()), decoded.text);
    let span = Span::new(file, suspect);
    let help = "save the file as UTF-8, or name its encoding with `:- encoding(...).`";
    if let Some(encoding) = decoded.violated {
        let message = format!("the file is marked as {encoding}, but these bytes are not");
        return Err(Diagnostic::error("invalid-encoding", message).at(span, "").help(help));
    }
    if let Some(encoding) = decoded.guessed {
        let message = format!("the file is not valid UTF-8, so it was read as {encoding}");
        warnings.push(Diagnostic::warning("guessed-encoding", message).at(span, "").help(help));
    }
    Ok(file)
}

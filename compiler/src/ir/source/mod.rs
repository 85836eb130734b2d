//! The source files of a compilation: their names and their decoded text.

mod decode;
mod span;

pub use decode::{Decoded, decode};
pub use span::{FileId, Span};

use std::ops::Range;
use std::path::PathBuf;
use std::sync::OnceLock;

/// The size in bytes of the largest file that is read.
pub const MAX_FILE_SIZE: u64 = 256 << 20;

/// Every text that a compilation has read. A [`Span`] points into one of them.
#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

/// One text. Its lines end in `\n`, whatever the file used.
#[derive(Debug)]
pub struct SourceFile {
    /// What messages call it.
    pub name: String,
    /// Where it was read from; `None` for standard input and for a goal.
    pub path: Option<PathBuf>,
    /// The decoded text.
    pub text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Sources {
    /// No files yet.
    pub fn new() -> Sources {
        Sources::default()
    }

    /// Adds a text.
    pub fn add(&mut self, name: impl Into<String>, path: Option<PathBuf>, text: String) -> FileId {
        self.files.push(SourceFile { name: name.into(), path, text, line_starts: OnceLock::new() });
        FileId(self.files.len() as u32 - 1)
    }

    /// How many texts there are.
    pub(crate) fn count(&self) -> usize {
        self.files.len()
    }

    /// Forgets all but the first `count` texts.
    pub(crate) fn truncate(&mut self, count: usize) {
        self.files.truncate(count);
    }

    /// The text with this number.
    pub fn get(&self, file: FileId) -> Option<&SourceFile> {
        self.files.get(file.0 as usize)
    }

    /// The text that `span` covers.
    pub fn slice(&self, span: Span) -> &str {
        self.get(span.file).and_then(|file| file.text.get(span.range())).unwrap_or_default()
    }

    /// The paths of the files read, included ones too, in the order of reading.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().filter_map(|file| file.path.as_ref())
    }
}

impl SourceFile {
    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let later = self.text.match_indices('\n').map(|(offset, _)| offset + 1);
            std::iter::once(0).chain(later).collect()
        })
    }

    /// The line, counted from 0, that holds the byte at `offset`.
    pub fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|start| *start <= offset) - 1
    }

    /// The bytes of a line, counted from 0, without its newline.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let starts = self.line_starts();
        let start = starts.get(line).copied().unwrap_or(self.text.len());
        start..starts.get(line + 1).map_or(self.text.len(), |next| next - 1)
    }

    /// The line and the column in characters of the byte at `offset`, both counted from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_index(offset);
        (line + 1, self.text[self.line_range(line).start..offset].chars().count() + 1)
    }
}

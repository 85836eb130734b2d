//! Buffered output that knows its column.

use std::io::{self, Write};

const BUFFER_BYTES: usize = 16 << 10;
const TAB_WIDTH: usize = 8;

/// The column after writing `text` at `column`.
pub fn advance_column(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, character| match character {
        '\n' | '\r' => 0,
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        _ => column + 1,
    })
}

/// An output device.
pub struct Output {
    /// Without one, the text stays in the buffer.
    sink: Option<Box<dyn Write + Send>>,
    buffer: Vec<u8>,
    flush_lines: bool,
    pub column: usize,
    /// Whether the reader at the other end has gone.
    pub pipe_closed: bool,
}

impl Output {
    pub fn new(sink: Box<dyn Write + Send>, flush_lines: bool) -> Output {
        Output { sink: Some(sink), buffer: Vec::new(), flush_lines, column: 0, pipe_closed: false }
    }

    pub fn in_memory() -> Output {
        Output { sink: None, buffer: Vec::new(), flush_lines: false, column: 0, pipe_closed: false }
    }

    pub fn write_text(&mut self, text: &str) -> io::Result<()> {
        self.column = advance_column(self.column, text);
        self.write_bytes(text.as_bytes())
    }

    pub fn write_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.buffer.extend_from_slice(bytes);
        let is_due =
            self.buffer.len() >= BUFFER_BYTES || self.flush_lines && bytes.contains(&b'\n');
        if is_due { self.flush() } else { Ok(()) }
    }

    /// How many bytes wait in the buffer.
    pub fn buffered(&self) -> usize {
        self.buffer.len()
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let Some(sink) = self.sink.as_mut().filter(|_| !self.buffer.is_empty()) else {
            return Ok(());
        };
        let result = sink.write_all(&self.buffer).and_then(|()| sink.flush());
        self.buffer.clear();
        self.pipe_closed |=
            result.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe);
        result
    }

    /// What a stream in memory has collected.
    pub fn take_text(&mut self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut self.buffer)).into_owned()
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // There is nobody left to tell about a failure.
        let _ = self.flush();
    }
}

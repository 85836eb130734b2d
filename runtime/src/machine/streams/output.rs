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

/// Who holds output back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Buffering {
    /// The device, until its buffer is full.
    Full,
    /// The sink, which gets every write at once.
    BySink,
}

/// An output device.
pub struct Output {
    /// Without one, the text stays in the buffer.
    sink: Option<Box<dyn Write + Send>>,
    buffer: Vec<u8>,
    buffering: Buffering,
    pub column: usize,
    /// Whether the reader at the other end has gone.
    pub pipe_closed: bool,
}

impl Output {
    pub fn new(sink: Box<dyn Write + Send>, buffering: Buffering) -> Output {
        Output { sink: Some(sink), buffer: Vec::new(), buffering, column: 0, pipe_closed: false }
    }

    pub fn in_memory() -> Output {
        let buffering = Buffering::Full;
        Output { sink: None, buffer: Vec::new(), buffering, column: 0, pipe_closed: false }
    }

    pub fn write_text(&mut self, text: &str) -> io::Result<()> {
        self.column = advance_column(self.column, text);
        self.write_bytes(text.as_bytes())
    }

    pub fn write_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        if let (Some(sink), Buffering::BySink) = (&mut self.sink, self.buffering) {
            let result = sink.write_all(bytes);
            return self.noting_closure(result);
        }
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    /// How many bytes wait in the buffer.
    pub fn buffered(&self) -> usize {
        self.buffer.len()
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let may_hold_some = self.buffering == Buffering::BySink || !self.buffer.is_empty();
        let Some(sink) = self.sink.as_mut().filter(|_| may_hold_some) else { return Ok(()) };
        // If the sink panics, dropping the device must not write the same bytes again.
        let mut buffer = std::mem::take(&mut self.buffer);
        let result = sink.write_all(&buffer).and_then(|()| sink.flush());
        buffer.clear();
        self.buffer = buffer;
        self.noting_closure(result)
    }

    fn noting_closure(&mut self, result: io::Result<()>) -> io::Result<()> {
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

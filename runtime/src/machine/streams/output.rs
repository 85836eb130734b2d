//! Buffered output that knows its position.

use super::position::Position;
use std::io::{self, Write};

const BUFFER_BYTES: usize = 16 << 10;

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
    pub position: Position,
    /// Whether each character is written as one byte.
    pub is_latin: bool,
    /// Whether the reader at the other end has gone.
    pub pipe_closed: bool,
}

impl Output {
    pub fn new(sink: Box<dyn Write + Send>, buffering: Buffering) -> Output {
        Output {
            sink: Some(sink),
            buffer: Vec::new(),
            buffering,
            position: Position::default(),
            is_latin: false,
            pipe_closed: false,
        }
    }

    pub fn in_memory() -> Output {
        let buffering = Buffering::Full;
        Output {
            sink: None,
            buffer: Vec::new(),
            buffering,
            position: Position::default(),
            is_latin: false,
            pipe_closed: false,
        }
    }

    pub fn write_text(&mut self, text: &str) -> io::Result<()> {
        if !self.is_latin || text.is_ascii() {
            return self.write_bytes(text.as_bytes());
        }
        let bytes: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
        self.write_bytes(
            &bytes.map_err(|_| io::Error::other("the encoding has no such character"))?,
        )
    }

    pub fn write_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.position.advance(bytes);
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
        String::from_utf8(std::mem::take(&mut self.buffer))
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // There is nobody left to tell about a failure.
        let _ = self.flush();
    }
}

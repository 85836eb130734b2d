//! Buffered input with as much lookahead as a term needs.

use crate::syntax::{Operators, ReadOptions, ReadTerm, Reader, SyntaxError};
use std::io::{self, Read};

const CHUNK_BYTES: usize = 8 << 10;

/// An input device.
pub struct Input {
    source: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    /// How much of the buffer is consumed.
    position: usize,
    /// Whether a read has reported the end.
    pub past_end: bool,
}

impl Input {
    pub fn new(source: Box<dyn Read + Send>) -> Input {
        Input { source, buffer: Vec::new(), position: 0, past_end: false }
    }

    fn pending(&self) -> &[u8] {
        &self.buffer[self.position..]
    }

    /// Reads more, and says whether there was any.
    fn fill(&mut self) -> io::Result<bool> {
        self.buffer.drain(..std::mem::take(&mut self.position));
        let length = self.buffer.len();
        self.buffer.resize(length + length.max(CHUNK_BYTES), 0);
        let result = loop {
            match self.source.read(&mut self.buffer[length..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result,
            }
        };
        self.buffer.truncate(length + result.as_ref().map_or(0, |count| *count));
        result.map(|count| count > 0)
    }

    /// Up to `count` bytes; fewer only at the end.
    fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        while self.pending().len() < count && self.fill()? {}
        Ok(&self.pending()[..count.min(self.pending().len())])
    }

    pub fn consume(&mut self, bytes: usize) {
        self.position += bytes;
    }

    /// The next byte.
    pub fn peek_byte(&mut self) -> io::Result<Option<u8>> {
        Ok(self.peek(1)?.first().copied())
    }

    /// The next character and its length. A byte that is not UTF-8 is taken for Latin-1.
    pub fn peek_char(&mut self) -> io::Result<Option<(char, usize)>> {
        let Some(first) = self.peek_byte()? else { return Ok(None) };
        let bytes = self.peek((first.leading_ones() as usize).clamp(1, 4))?;
        let decoded = std::str::from_utf8(bytes).ok().and_then(|text| text.chars().next());
        Ok(Some(decoded.map_or((first.into(), 1), |character| (character, bytes.len()))))
    }

    /// The next character, consumed.
    pub fn read_char(&mut self) -> io::Result<Option<char>> {
        let next = self.peek_char()?;
        self.consume(next.map_or(0, |(_, length)| length));
        Ok(next.map(|(character, _)| character))
    }

    /// The next term; `None` at the end. It waits for no more than the line that ends the term.
    pub fn read_term(
        &mut self,
        operators: &Operators,
        options: ReadOptions,
    ) -> io::Result<Result<Option<ReadTerm>, SyntaxError>> {
        let (mut window, mut ended) = (64, false);
        loop {
            let pending = self.pending();
            // Whole lines only, so that neither a character nor a token is cut in two.
            let is_newline = |byte: &u8| *byte == b'\n';
            let from = window.min(pending.len());
            let within = pending[from..].iter().position(is_newline).map(|at| from + at + 1);
            let last_line_end = || pending.iter().rposition(is_newline).map_or(0, |at| at + 1);
            let length =
                within.unwrap_or_else(|| if ended { pending.len() } else { last_line_end() });
            let text: String = match std::str::from_utf8(&pending[..length]) {
                Ok(text) => text.to_owned(),
                Err(_) => pending[..length].iter().map(|&byte| char::from(byte)).collect(),
            };
            let mut reader = Reader::new(&text);
            let result = reader.read(operators, options);
            let wants_more = result.as_ref().map_or_else(|error| error.incomplete, Option::is_none);
            if !wants_more || ended && within.is_none() {
                let used = &text[..reader.offset()];
                self.consume(if text.len() == length { used.len() } else { used.chars().count() });
                return Ok(result);
            }
            window = 2 * length.max(32);
            ended = within.is_none() && !self.fill()?;
        }
    }
}

//! Buffered input with as much lookahead as a term needs.

use super::position::Position;
use crate::syntax::{Operators, ReadOptions, ReadTerm, Reader, SyntaxError};
use std::collections::BTreeMap;
use std::io::{self, Read};

const CHUNK_BYTES: usize = 8 << 10;

/// An input device.
pub struct Input {
    source: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    /// How much of the buffer is consumed.
    used: usize,
    pub position: Position,
    /// Whether each byte is one character.
    pub is_latin: bool,
    /// Whether a read has reported the end.
    pub past_end: bool,
}

impl Input {
    pub fn new(source: Box<dyn Read + Send>) -> Input {
        Input {
            source,
            buffer: Vec::new(),
            used: 0,
            position: Position::default(),
            is_latin: false,
            past_end: false,
        }
    }

    fn pending(&self) -> &[u8] {
        &self.buffer[self.used..]
    }

    /// Reads more, and says whether there was any.
    fn fill(&mut self) -> io::Result<bool> {
        self.buffer.drain(..std::mem::take(&mut self.used));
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
        self.position.advance(&self.buffer[self.used..self.used + bytes]);
        self.used += bytes;
    }

    /// Forgets what was read ahead, since the source is moving to `position`.
    pub fn restart_at(&mut self, position: Position) {
        self.buffer.clear();
        (self.used, self.position, self.past_end) = (0, position, false);
    }

    /// Moves past a byte-order mark.
    pub fn skip_mark(&mut self) -> io::Result<()> {
        const MARK: &[u8] = "\u{feff}".as_bytes();
        if self.peek(MARK.len())? == MARK {
            self.used += MARK.len();
            self.position.bytes += MARK.len();
        }
        Ok(())
    }

    /// Up to `count` of the next characters.
    pub fn peek_text(&mut self, count: usize) -> io::Result<String> {
        Ok(String::from_utf8_lossy(self.peek(count.saturating_mul(4))?)
            .chars()
            .take(count)
            .collect())
    }

    /// The next byte.
    pub fn peek_byte(&mut self) -> io::Result<Option<u8>> {
        Ok(self.peek(1)?.first().copied())
    }

    /// The next character and its length. A byte that is not UTF-8 is taken for Latin-1.
    pub fn peek_char(&mut self) -> io::Result<Option<(char, usize)>> {
        let Some(first) = self.peek_byte()? else { return Ok(None) };
        let bytes =
            self.peek((first.leading_ones() as usize).clamp(1, if self.is_latin { 1 } else { 4 }))?;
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
        conversions: Option<&BTreeMap<char, char>>,
    ) -> io::Result<Result<Option<ReadTerm>, SyntaxError>> {
        let (mut window, mut ended, mut needs_lines) = (64, false, conversions.is_some());
        loop {
            let pending = self.pending();
            // The text ends with a line or with a stop and a blank, so that neither a character nor
            // a token is cut in two.
            let can_end = |&at: &usize| match pending[at] {
                b' ' | b'\t' | b'\r' => !needs_lines && at > 0 && pending[at - 1] == b'.',
                byte => byte == b'\n',
            };
            let within = (window..pending.len()).find(can_end).map(|at| at + 1);
            let last_end = || (0..pending.len()).rfind(can_end).map_or(0, |at| at + 1);
            let length = within.unwrap_or_else(|| if ended { pending.len() } else { last_end() });
            let text: String = match std::str::from_utf8(&pending[..length]) {
                Ok(text) if !self.is_latin => text.to_owned(),
                _ => pending[..length].iter().map(|&byte| char::from(byte)).collect(),
            };
            let converted = conversions.map(|table| convert(&text, table));
            let mut reader = Reader::new(converted.as_ref().unwrap_or(&text));
            let result = reader.read(operators, options);
            let wants_more = result.as_ref().map_or_else(|error| error.incomplete, Option::is_none);
            // Whether a quote is left open, and so where the next term starts, depends on the line.
            let is_cut = !(text.ends_with('\n') || ended && within.is_none());
            if result.is_err()
                && !wants_more
                && is_cut
                && !needs_lines
                && text.contains(['\'', '"', '`'])
            {
                needs_lines = true;
                continue;
            }
            if !wants_more || ended && within.is_none() {
                let end = converted.as_ref().map_or(reader.offset(), |own| {
                    text.chars()
                        .take(own[..reader.offset()].chars().count())
                        .map(char::len_utf8)
                        .sum()
                });
                let used = &text[..end];
                self.consume(if text.len() == length { used.len() } else { used.chars().count() });
                return Ok(result);
            }
            window = 2 * length.max(32);
            ended = within.is_none() && !self.fill()?;
        }
    }
}

/// A text after `char_conversion/2`, which leaves what is quoted alone.
fn convert(text: &str, table: &BTreeMap<char, char>) -> String {
    let (mut quote, mut is_escaped, mut last) = (None, false, ' ');
    let each = text.chars().map(|own| {
        let is_literal = std::mem::take(&mut is_escaped);
        let converted =
            if quote.is_some() || is_literal { own } else { *table.get(&own).unwrap_or(&own) };
        match (quote, converted) {
            _ if is_literal => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = quote.filter(|_| converted != open),
            (None, '\'') if last == '0' => is_escaped = true,
            (None, '\'' | '"' | '`') => quote = Some(converted),
            _ => {}
        }
        last = converted;
        converted
    });
    each.collect()
}

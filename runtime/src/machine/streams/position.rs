//! How far a stream has come.

const TAB_WIDTH: usize = 8;

/// A place in a stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub chars: usize,
    /// How many lines have ended.
    pub lines: usize,
    pub column: usize,
    pub bytes: usize,
}

impl Position {
    /// Moves past UTF-8 text.
    pub fn advance(&mut self, text: &[u8]) {
        self.bytes += text.len();
        let (line, end) = text.split_at(text.len().saturating_sub(1));
        let is_plain =
            line.iter().fold(true, |is_plain, byte| is_plain & (b' '..0x80).contains(byte));
        if is_plain {
            self.chars += line.len();
            self.column += line.len();
        }
        for &byte in if is_plain { end } else { text }.iter().filter(|byte| **byte & 0xc0 != 0x80) {
            self.chars += 1;
            self.lines += usize::from(byte == b'\n');
            self.column = match byte {
                b'\n' | b'\r' => 0,
                b'\t' => (self.column / TAB_WIDTH + 1) * TAB_WIDTH,
                _ => self.column + 1,
            };
        }
    }
}

/// The column after writing `text` at `column`.
pub fn advance_column(column: usize, text: &str) -> usize {
    let mut position = Position { column, ..Position::default() };
    position.advance(text.as_bytes());
    position.column
}

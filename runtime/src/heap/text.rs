//! Counting the characters of a text, and finding one by its position, in constant time.

/// A text of up to this many bytes is scanned. A longer one has an index, unless it is ASCII.
pub const SHORT_BYTES: usize = 64;
/// An index has the offset of every so many characters, and then the number of characters.
const STRIDE: usize = 32;
const ENTRY_BYTES: usize = size_of::<u64>();

/// Whether a text needs an index.
#[inline]
pub fn needs_index(text: &str) -> bool {
    text.len() > SHORT_BYTES && !text.is_ascii()
}

/// The index of a text. It is empty if the text needs none.
pub fn index_of(text: &str) -> Vec<u8> {
    if !needs_index(text) {
        return Vec::new();
    }
    let offsets = text.char_indices().map(|(offset, _)| offset).step_by(STRIDE);
    offsets.chain([text.chars().count()]).flat_map(|entry| (entry as u64).to_le_bytes()).collect()
}

/// A text and its [`index_of`].
#[derive(Clone, Copy)]
pub struct Indexed<'a> {
    pub text: &'a str,
    index: &'a [[u8; ENTRY_BYTES]],
    is_ascii: bool,
}

impl<'a> Indexed<'a> {
    #[inline]
    pub fn new(text: &'a str, index: &'a [u8]) -> Indexed<'a> {
        let is_ascii = index.is_empty() && (text.len() > SHORT_BYTES || text.is_ascii());
        Indexed { text, index: index.as_chunks().0, is_ascii }
    }

    /// How many characters there are.
    #[inline]
    pub fn count(self) -> usize {
        match self.index.last() {
            Some(count) => u64::from_le_bytes(*count) as usize,
            None if self.is_ascii => self.text.len(),
            None => self.text.chars().count(),
        }
    }

    /// The offset of the character at a position counted from 0, or else of the end.
    #[inline(always)]
    pub fn offset(self, position: usize) -> usize {
        if self.is_ascii { position.min(self.text.len()) } else { self.wide_offset(position) }
    }

    fn wide_offset(self, position: usize) -> usize {
        if position >= self.count() {
            return self.text.len();
        }
        let (start, skipped) = match self.index.get(position / STRIDE) {
            Some(entry) => (u64::from_le_bytes(*entry) as usize, position % STRIDE),
            None => (0, position),
        };
        start + self.text[start..].chars().take(skipped).map(char::len_utf8).sum::<usize>()
    }

    /// The part that has up to `length` characters, and `before` before it.
    #[inline]
    pub fn part(self, before: usize, length: usize) -> &'a str {
        &self.text[self.offset(before)..self.offset(before.saturating_add(length))]
    }
}

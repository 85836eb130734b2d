//! A position in a text that is made of words and parentheses.

use super::Outcome;
use crate::ir::diagnostic::{Diagnostic, FileId, Span, brief};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
    pub file: FileId,
    /// The character that starts a comment, if the format has one.
    pub comment: Option<char>,
}

impl<'a> Cursor<'a> {
    /// A cursor at the start of `text`, past a `#!` line.
    pub fn new(text: &'a str, file: FileId) -> Cursor<'a> {
        let at = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        Cursor { text, at, file, comment: None }
    }

    /// Skips layout and comments, and gives what is left.
    pub fn rest(&mut self) -> &'a str {
        let mut rest = self.text[self.at..].trim_start();
        while self.comment.is_some_and(|mark| rest.starts_with(mark)) {
            rest = rest[rest.find('\n').unwrap_or(rest.len())..].trim_start();
        }
        self.at = self.text.len() - rest.len();
        rest
    }

    /// The offset of the next token.
    pub fn start(&mut self) -> usize {
        self.rest();
        self.at
    }

    /// The place from `start` to here.
    pub fn since(&self, start: usize) -> Span {
        Span::new(self.file, start..self.at)
    }

    /// Takes the next `length` bytes.
    pub fn take(&mut self, length: usize) -> (&'a str, Span) {
        let start = self.at;
        self.at += length;
        (&self.text[start..self.at], self.since(start))
    }

    /// Takes `token` if it comes next, and gives its place.
    pub fn eat(&mut self, token: &str) -> Option<Span> {
        self.rest().starts_with(token).then(|| self.take(token.len()).1)
    }

    pub fn expect(&mut self, token: &str) -> Outcome<Span> {
        self.eat(token).ok_or_else(|| self.expected(&format!("`{token}`")))
    }

    /// Takes the characters up to layout, a parenthesis, or a point where `ends` holds.
    pub fn word(&mut self, ends: impl Fn(&str) -> bool) -> Outcome<(&'a str, Span)> {
        let rest = self.rest();
        let is_end = |(at, c): &(usize, char)| {
            c.is_whitespace() || matches!(c, '(' | ')') || ends(&rest[*at..])
        };
        match rest.char_indices().find(is_end).map_or(rest.len(), |(at, _)| at) {
            0 => Err(self.expected("a name")),
            length => Ok(self.take(length)),
        }
    }

    /// The syntax error for a place that should hold `wanted`.
    pub fn expected(&mut self, wanted: &str) -> Diagnostic {
        let rest = self.rest();
        let word = rest.split(|c: char| c.is_whitespace() || "(),".contains(c)).next();
        let length = word.map_or(0, str::len).max(rest.chars().next().map_or(0, char::len_utf8));
        let found = match &rest[..length] {
            "" => "the end of the file".into(),
            word => format!("`{}`", brief(word.escape_debug())),
        };
        Diagnostic::error("syntax-error", format!("expected {wanted}, found {found}"))
            .at(Span::new(self.file, self.at..self.at + length), "")
    }

    /// Skips to the parenthesis that closes the one at `open`. Those within `quotes` are text.
    pub fn skip_group(&mut self, open: Span, quotes: &[char]) -> Outcome {
        let mut depth = 1_usize;
        while depth > 0 {
            let rest = self.rest();
            let Some(next) = rest.chars().next() else {
                return Err(
                    Diagnostic::error("syntax-error", "this `(` is not closed").at(open, "")
                );
            };
            let (_, span) = self.take(next.len_utf8());
            depth = depth + usize::from(next == '(') - usize::from(next == ')');
            if quotes.contains(&next) {
                let unclosed = Diagnostic::error("syntax-error", "this quote is not closed");
                self.take(rest[1..].find(next).ok_or(unclosed.at(span, ""))? + 1);
            }
        }
        Ok(())
    }
}

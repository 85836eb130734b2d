//! Text to tokens (ISO 6.4), one clause at a time.

use super::chars::{
    is_alphanumeric, is_curly_quote, is_layout, is_symbol, prefix_length, starts_name,
    starts_variable,
};
use super::{SyntaxError, SyntaxErrorKind, Term, number, quoted};
use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: TokenKind<'a>,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Debug)]
pub(super) enum TokenKind<'a> {
    Name(&'a str),
    Variable(&'a str),
    Number(Term),
    /// Text between `'`, `"` or `` ` ``.
    Quoted(char, Cow<'a, str>),
    /// One of `()[]{},|`.
    Punctuation(char),
    /// The full stop, or the end of the text.
    End,
}

impl Token<'_> {
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn is(&self, punctuation: char) -> bool {
        matches!(self.kind, TokenKind::Punctuation(c) if c == punctuation)
    }

    /// The atom that this token spells.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            TokenKind::Name(name) => Some(name),
            TokenKind::Quoted('\'', name) => Some(name),
            _ => None,
        }
    }
}

/// The tokens and comments of one clause.
#[derive(Debug, Default)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub at: usize,
    /// Always ends in [`TokenKind::End`].
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Range<usize>>,
    /// The clause's first malformed token.
    pub error: Option<SyntaxError>,
    /// The opening quote of the clause's first quoted item that runs over a line's end.
    pub runaway_quote: Option<usize>,
    /// Whether a back quote is a symbol character.
    pub back_quote_is_symbol: bool,
    /// Whether only ISO's numbers and escapes are tokens.
    pub is_iso: bool,
    /// Whether quoted text has the escapes of C.
    pub is_kl1: bool,
}

impl<'a> Lexer<'a> {
    /// Takes the tokens up to the next full stop, and says whether there was one.
    pub fn scan_clause(&mut self) -> bool {
        const USUAL_TOKENS: usize = 20;
        self.tokens.clear();
        self.tokens.reserve(USUAL_TOKENS);
        self.comments.clear();
        self.error = None;
        self.runaway_quote = None;
        loop {
            let start = self.at;
            match self.text.as_bytes().get(start) {
                Some(&mark @ (b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'|')) => {
                    self.at += 1;
                    let kind = TokenKind::Punctuation(mark.into());
                    self.tokens.push(Token { kind, start, end: start + 1 });
                    continue;
                }
                Some(b' ' | b'\n') => {
                    self.at += 1;
                    continue;
                }
                Some(b'!'..=b'$' | b'&'..=b'.' | b'0'..=b'~') => {}
                _ if self.skip_layout() => continue,
                _ => {}
            }
            let Some(first) = self.text[start..].chars().next() else {
                let end = self.tokens.last().map_or(start, |token| token.end);
                self.tokens.push(Token { kind: TokenKind::End, start: end, end });
                return false;
            };
            let Some(kind) = self.token(first) else { continue };
            let is_end = matches!(kind, TokenKind::End);
            self.tokens.push(Token { kind, start, end: self.at });
            if is_end {
                return true;
            }
        }
    }

    #[cold]
    fn fail<T>(&mut self, kind: SyntaxErrorKind, span: Range<usize>) -> Option<T> {
        self.error.get_or_insert(SyntaxError::new(kind, span));
        None
    }

    #[inline(always)]
    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let start = self.at;
        self.at += prefix_length(&self.text[start..], test);
        &self.text[start..self.at]
    }

    /// Says whether there was any.
    fn skip_layout(&mut self) -> bool {
        let before = self.at;
        loop {
            self.take_while(is_layout);
            let start = self.at;
            match self.text.as_bytes()[start..] {
                [b'%', ..] => _ = self.take_while(|c| c != '\n'),
                [b'/', b'*', ..] => match self.text[start + 2..].find("*/") {
                    Some(length) => self.at += length + 4,
                    None => {
                        self.at = self.text.len();
                        self.fail::<()>(SyntaxErrorKind::UnclosedComment, start..start + 2);
                    }
                },
                _ => return self.at > before,
            }
            self.comments.push(start..self.at);
        }
    }

    /// Moves past a token other than punctuation. A malformed one is recorded and dropped.
    #[inline(always)]
    fn token(&mut self, first: char) -> Option<TokenKind<'a>> {
        let start = self.at;
        match first {
            '!' | ';' => {
                self.at += 1;
                Some(TokenKind::Name(&self.text[start..self.at]))
            }
            '0'..='9' => {
                let (length, number) = if self.is_iso {
                    number::scan_iso(&self.text[start..])
                } else {
                    number::scan(&self.text[start..])
                };
                self.at += length;
                match number {
                    Ok(number) => Some(TokenKind::Number(number)),
                    Err(kind) => self.fail(kind, start..self.at),
                }
            }
            '`' if self.back_quote_is_symbol => Some(self.symbol()),
            '\'' | '"' | '`' => self.quoted(first),
            '.' if self.text[start + 1..]
                .chars()
                .next()
                .is_none_or(|c| is_layout(c) || c == '%') =>
            {
                self.at += 1;
                Some(TokenKind::End)
            }
            _ if starts_name(first) => Some(TokenKind::Name(self.word(first))),
            _ if starts_variable(first) => Some(TokenKind::Variable(self.word(first))),
            _ if is_symbol(first) => Some(self.symbol()),
            _ => {
                self.at += first.len_utf8();
                let kind = match is_curly_quote(first) {
                    true => SyntaxErrorKind::CurlyQuote(first),
                    false => SyntaxErrorKind::IllegalCharacter(first),
                };
                self.fail(kind, start..self.at)
            }
        }
    }

    fn symbol(&mut self) -> TokenKind<'a> {
        let takes_back_quote = self.back_quote_is_symbol;
        TokenKind::Name(self.take_while(|c| is_symbol(c) || c == '`' && takes_back_quote))
    }

    fn word(&mut self, first: char) -> &'a str {
        let start = self.at;
        self.at += first.len_utf8();
        self.take_while(is_alphanumeric);
        &self.text[start..self.at]
    }

    #[inline(never)]
    fn quoted(&mut self, quote: char) -> Option<TokenKind<'a>> {
        let start = self.at;
        let escape = if self.is_kl1 { super::kl1::escape } else { quoted::escape };
        let (length, content) = quoted::scan(&self.text[start..], quote, escape);
        // In ISO a quote ends with its line, so the next clause can still be read.
        let text = &self.text[start..start + length];
        let mut breaks =
            text.match_indices('\n').map(|(at, _)| at).filter(|&at| !text[..at].ends_with('\\'));
        if self.is_iso
            && let Some(end) = breaks.next()
        {
            self.at += end;
            return self.fail(SyntaxErrorKind::UnclosedQuote(quote), start..start + 1);
        }
        self.at += length;
        if self.is_iso
            && content.is_ok()
            && let Err(kind) = quoted::check_iso(&self.text[start + 1..self.at - 1])
        {
            return self.fail(kind, start..self.at);
        }
        let first_line = text.bytes().position(|byte| byte == b'\n').map(|end| &text[..end]);
        if first_line.is_some_and(|line| !line.ends_with('\\') && !line.ends_with("\\c")) {
            self.runaway_quote.get_or_insert(start);
        }
        match content {
            Ok(content) => Some(TokenKind::Quoted(quote, content)),
            Err((kind, span)) => self.fail(kind, start + span.start..start + span.end),
        }
    }
}

//! Quoted text and its escapes (ISO 6.4.2.1), in both directions.

use super::SyntaxErrorKind;
use super::chars::{is_invisible, is_layout, prefix_length};
use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

const NAMED: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('t', '\t'),
    ('n', '\n'),
    ('v', '\x0b'),
    ('f', '\x0c'),
    ('r', '\r'),
];

/// A fault and its bytes, counted from the opening quote.
pub(super) type Fault = (SyntaxErrorKind, Range<usize>);

/// Reads the quoted item that `text` starts with. Gives its length even when it is faulty.
pub(super) fn scan(
    text: &str,
    quote: char,
    escape: fn(&str) -> Escaped,
) -> (usize, Result<Cow<'_, str>, Fault>) {
    let mut content = String::new();
    let mut fault = None;
    let mut at = 1;
    while let Some(plain) =
        text[at..].bytes().position(|own| own == b'\\' || char::from(own) == quote)
    {
        let piece = &text[at..at + plain];
        let is_first = at == 1;
        at += plain + 1;
        if text.as_bytes()[at - 1] == b'\\' {
            content.push_str(piece);
            let (length, escaped) = escape(&text[at..]);
            match escaped {
                Ok(c) => content.extend(c),
                Err(kind) => fault = fault.or(Some((kind, at - 1..at + length))),
            }
            at += length;
        } else if text[at..].starts_with(quote) {
            content.push_str(piece);
            content.push(quote);
            at += 1;
        } else {
            let content = if is_first { Cow::Borrowed(piece) } else { Cow::Owned(content + piece) };
            return (at, fault.map_or(Ok(content), Err));
        }
    }
    (text.len(), Err((SyntaxErrorKind::UnclosedQuote(quote), 0..1)))
}

/// Reads what follows a backslash: its length, and its character unless it stands for nothing.
pub(super) fn escape(text: &str) -> (usize, Result<Option<char>, SyntaxErrorKind>) {
    let Some(first) = text.chars().next() else {
        return (0, Err(SyntaxErrorKind::IllegalCharacterCode));
    };
    let single = |c| (1, Ok(Some(c)));
    match first {
        '\\' | '\'' | '"' | '`' => single(first),
        'e' => single('\x1b'),
        's' => single(' '),

        'c' => (1 + prefix_length(&text[1..], is_layout), Ok(None)),
        '\n' | '\r' => {
            let newline = if text.starts_with("\r\n") { 2 } else { 1 };
            (newline + prefix_length(&text[newline..], |c| c == ' ' || c == '\t'), Ok(None))
        }
        '0'..='7' => delimited_code(text, 0, 8),
        'x' => delimited_code(text, 1, 16),
        'u' => fixed_code(text, 4),
        'U' => fixed_code(text, 8),
        _ => match NAMED.iter().find(|(letter, _)| *letter == first) {
            Some(&(_, c)) => single(c),
            None => (first.len_utf8(), Err(SyntaxErrorKind::UnknownEscape(first))),
        },
    }
}

/// Refuses what ISO does not allow between quotes: control characters, and others' escapes.
pub(super) fn check_iso(mut text: &str) -> Result<(), SyntaxErrorKind> {
    while let Some(at) = text.find(|c: char| c == '\\' || c.is_control()) {
        let mut chars = text[at..].chars();
        match (chars.next(), chars.next()) {
            (Some('\\'), Some(c @ ('e' | 's' | 'c' | 'u' | 'U'))) => {
                return Err(SyntaxErrorKind::UnknownEscape(c));
            }
            (Some('\\'), next) => {
                let end = at + 1 + escape(&text[at + 1..]).0;
                if matches!(next, Some('0'..='7' | 'x')) && !text[..end].ends_with('\\') {
                    return Err(SyntaxErrorKind::IllegalCharacterCode);
                }
                text = &text[end..];
            }
            (control, _) => {
                return Err(SyntaxErrorKind::IllegalCharacter(control.unwrap_or_default()));
            }
        }
    }
    Ok(())
}

type Escaped = (usize, Result<Option<char>, SyntaxErrorKind>);

fn delimited_code(text: &str, start: usize, radix: u32) -> Escaped {
    let end = start + prefix_length(&text[start..], |c| c.is_digit(radix));
    (end + usize::from(text[end..].starts_with('\\')), character(&text[start..end], radix))
}

fn fixed_code(text: &str, width: usize) -> Escaped {
    let found = text.bytes().skip(1).take(width).take_while(u8::is_ascii_hexdigit).count();
    (1 + found, character(if found == width { &text[1..=width] } else { "" }, 16))
}

fn character(digits: &str, radix: u32) -> Result<Option<char>, SyntaxErrorKind> {
    let code = u32::from_str_radix(digits, radix).ok();
    code.and_then(char::from_u32).map(Some).ok_or(SyntaxErrorKind::IllegalCharacterCode)
}

/// Appends `text` between quotes, with whatever escapes it needs to read back.
pub(super) fn write(out: &mut String, text: &str, quote: char, unicode_escapes: bool) {
    out.push(quote);
    let plain = prefix_length(text, |c| c != quote && c != '\\' && !is_invisible(c));
    *out += &text[..plain];
    for c in text[plain..].chars() {
        if c == quote || c == '\\' {
            out.extend(['\\', c]);
        } else if !is_invisible(c) {
            out.push(c);
        } else if let Some(&(letter, _)) = NAMED.iter().find(|(_, named)| *named == c) {
            out.extend(['\\', letter]);
        } else if unicode_escapes {
            let _ = write!(out, "\\u{:04X}", c as u32);
        } else {
            let _ = write!(out, "\\x{:X}\\", c as u32);
        }
    }
    out.push(quote);
}

/// As [`write`], but a quote is doubled, and codes are in lower case.
pub(super) fn write_iso(out: &mut String, text: &str, quote: char) {
    out.push(quote);
    for c in text.chars() {
        match NAMED.iter().find(|(_, named)| *named == c) {
            _ if c == quote || c == '\\' => out.extend([c, c]),
            Some(&(letter, _)) => out.extend(['\\', letter]),
            None if is_invisible(c) => _ = write!(out, "\\x{:x}\\", c as u32),
            None => out.push(c),
        }
    }
    out.push(quote);
}

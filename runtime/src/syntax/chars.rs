//! The character classes that the reader and the writer must agree on.

/// Whether `c` may continue a name or a variable.
#[inline]
pub fn is_alphanumeric(c: char) -> bool {
    if c.is_ascii() {
        c.is_ascii_alphanumeric() || c == '_'
    } else {
        unicode_ident::is_xid_continue(c) && !is_invisible(c)
    }
}

/// Whether `c` begins a variable.
#[inline]
pub fn starts_variable(c: char) -> bool {
    c == '_'
        || c.is_ascii_uppercase()
        || (!c.is_ascii() && c.is_uppercase() && unicode_ident::is_xid_start(c))
}

/// Whether `c` begins an unquoted alphanumeric atom. Scripts without case count as lower case.
#[inline]
pub(super) fn starts_name(c: char) -> bool {
    c.is_ascii_lowercase() || !c.is_ascii() && unicode_ident::is_xid_start(c) && !c.is_uppercase()
}

/// Whether `c` belongs in a symbolic atom such as `=..`.
#[inline(always)]
pub fn is_symbol(c: char) -> bool {
    match c {
        '+' | '-' | '*' | '/' | '\\' | '^' | '<' | '>' | '=' | '~' => true,
        ':' | '.' | '?' | '@' | '#' | '&' | '$' => true,
        _ => !c.is_ascii() && is_wide_symbol(c),
    }
}

#[inline(never)]
fn is_wide_symbol(c: char) -> bool {
    !(is_alphanumeric(c) || is_invisible(c) || is_curly_quote(c))
}

/// Whether `c` separates tokens. No-break spaces and stray byte-order marks do.
#[inline]
pub fn is_layout(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// The quotes that word processors put in place of `'` and `"`.
pub(super) fn is_curly_quote(c: char) -> bool {
    matches!(c, '\u{2018}'..='\u{201f}')
}

/// Whether `c` shows nothing of its own, so that quoted text spells it as an escape.
#[inline]
pub(super) fn is_invisible(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_control();
    }
    c.is_control()
        || (is_layout(c) && c != ' ')
        || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{206f}' | '\u{e000}'..='\u{f8ff}' | '\u{fffe}' | '\u{ffff}')
}

/// The length in bytes of the longest prefix of `text` whose characters all pass `test`.
#[inline(always)]
pub(super) fn prefix_length(text: &str, test: impl Fn(char) -> bool) -> usize {
    let ascii = text.bytes().take_while(|byte| byte.is_ascii() && test(char::from(*byte))).count();
    match text.as_bytes().get(ascii) {
        Some(0x80..) => text[ascii..].find(|c| !test(c)).map_or(text.len(), |more| ascii + more),
        _ => ascii,
    }
}

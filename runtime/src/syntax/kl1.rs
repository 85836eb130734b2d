//! How KL1's syntax differs from Prolog's: its operators, vectors in braces, and C's escapes.

use super::Specifier::{Fx, Fy, Xfx, Xfy, Yfx};
use super::{Operators, SyntaxErrorKind, quoted};

/// An escape for a byte above 127 reads as this character plus the byte.
const RAW_BYTES: u32 = 0xf700;

impl Operators {
    /// The table of KL1. With it `{a, b}` is `'{}'(a, b)`, and quoted text has the escapes of C.
    #[doc(hidden)]
    pub fn kl1() -> Operators {
        let rows = [
            (0, Fx, "discontiguous dynamic initialization meta_predicate module_transparent"),
            (0, Fx, "multifile table thread_initialization thread_local volatile $"),
            (0, Xfx, "as is"),
            (1150, Fx, "module"),
            (800, Xfx, "@"),
            (700, Xfx, ":= $:= $< $> $=< $>= $=:= $=\\= <= => <== += -= *= /="),
            (500, Yfx, "xor"),
            (100, Xfy, "#"),
            (100, Fy, "# -#"),
        ];
        let mut operators = Operators::new();
        operators.is_kl1 = true;
        for (priority, specifier, names) in rows {
            // These names and priorities are valid.
            names.split(' ').for_each(|name| _ = operators.define(priority, specifier, name));
        }
        operators
    }
}

/// As [`quoted::escape`].
pub(super) fn escape(text: &str) -> (usize, Result<Option<char>, SyntaxErrorKind>) {
    let (start, radix, most) = match text.bytes().next() {
        Some(b'?') => return (1, Ok(Some('?'))),
        Some(b'\n') => return (1, Ok(None)),
        Some(b'0'..=b'7') => (0, 8, 3),
        Some(b'x') => (1, 16, usize::MAX),
        _ => return quoted::escape(text),
    };
    let end = start + text[start..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
    let byte = u8::from_str_radix(&text[start..end], radix).ok().map(u32::from);
    let code =
        byte.and_then(|byte| char::from_u32(if byte < 128 { byte } else { RAW_BYTES + byte }));
    (end, code.map(Some).ok_or(SyntaxErrorKind::IllegalCharacterCode))
}

/// The bytes of a string that was read with these escapes.
pub fn bytes(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match u32::from(character).checked_sub(RAW_BYTES) {
            Some(byte @ 128..=255) => bytes.push(byte as u8),
            _ => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    bytes
}

/// The inverse of [`bytes`].
pub fn text(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(
            chunk.invalid().iter().filter_map(|own| char::from_u32(RAW_BYTES + u32::from(*own))),
        );
    }
    text
}

/// As [`quoted::write`].
pub(super) fn write(out: &mut String, text: &str, quote: char) {
    out.push(quote);
    for character in text.chars() {
        let code = u32::from(character);
        match (character, code.checked_sub(RAW_BYTES)) {
            ('\n', _) => *out += "\\n",
            ('\t', _) => *out += "\\t",
            (_, Some(byte @ 128..=255)) => *out += &format!("\\{byte:03o}"),
            _ if character.is_ascii_control() => *out += &format!("\\{code:03o}"),
            _ if character == quote || character == '\\' => out.extend(['\\', character]),
            _ => out.push(character),
        }
    }
    out.push(quote);
}

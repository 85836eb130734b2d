//! Bytes as people save them, to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A file's text.
#[derive(Debug)]
pub struct Decoded {
    /// The text, with no byte-order mark and with `\n` at the end of each line.
    pub text: String,
    /// The encoding, if nothing in the file named it and it is not UTF-8.
    pub guessed: Option<&'static str>,
    /// The encoding, if some bytes are not valid in it. They have become U+FFFD.
    pub violated: Option<&'static str>,
}

/// Decodes by the byte-order mark, else by `:- encoding(...)`, else as UTF-8, else by a guess.
pub fn decode(bytes: &[u8]) -> Decoded {
    if let Some(text) = utf32(bytes) {
        let violated = text.contains(char::REPLACEMENT_CHARACTER).then_some("UTF-32");
        return Decoded { text: normalise(text), guessed: None, violated };
    }
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let (encoding, is_guess) = match (marked, unmarked_utf16(bytes)) {
        (Some(encoding), _) => (encoding, false),
        (None, Some(encoding)) => (encoding, true),
        (None, None) => match declared(bytes) {
            Some(encoding) => (encoding, false),
            None if str::from_utf8(bytes).is_ok() => (UTF_8, false),
            None if is_mostly_utf8(bytes) => return patched_utf8(bytes),
            None => (WINDOWS_1252, true),
        },
    };
    let (text, malformed) = encoding.decode_with_bom_removal(bytes);
    Decoded {
        text: normalise(text.into_owned()),
        guessed: is_guess.then(|| encoding.name()),
        violated: malformed.then(|| encoding.name()),
    }
}

/// Text in a code page seldom forms valid UTF-8 sequences, so a file with many is UTF-8.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let wide = |text: &str| text.chars().filter(|c| !c.is_ascii()).count();
    let valid: usize = bytes.utf8_chunks().map(|chunk| wide(chunk.valid())).sum();
    valid > bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

fn patched_utf8(bytes: &[u8]) -> Decoded {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    let guessed = Some("UTF-8 with stray bytes of windows-1252");
    Decoded { text: normalise(text), guessed, violated: None }
}

fn utf32(bytes: &[u8]) -> Option<String> {
    let (units, _) = bytes.as_chunks::<4>();
    let code = match units.first()? {
        [0xff, 0xfe, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] => u32::from_be_bytes,
        _ => return None,
    };
    let character = |unit: &[u8; 4]| char::from_u32(code(*unit));
    Some(units[1..].iter().map(|unit| character(unit).unwrap_or('\u{fffd}')).collect())
}

/// Program text is mostly ASCII, so in UTF-16 every other byte is mostly zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(4096)].as_chunks::<2>();
    let mostly_zero = |side: usize| {
        pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() * 2 > pairs.len()
    };
    [UTF_16BE, UTF_16LE]
        .into_iter()
        .enumerate()
        .find(|(side, _)| mostly_zero(*side))
        .map(|(_, e)| e)
}

/// The encoding that an XML declaration names, or the first line like `:- encoding(Name).`
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let name = bytes.split(|byte| matches!(byte, b'\n' | b'\r')).find_map(|line| {
        if let Some(rest) = line.strip_prefix(b"<?xml ").filter(|_| bytes.starts_with(line)) {
            let declaration = str::from_utf8(rest.split(|byte| *byte == b'>').next()?).ok()?;
            return declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1);
        }
        let directive = line.trim_ascii_start().strip_prefix(b":-")?.trim_ascii_start();
        let argument = directive.strip_prefix(b"encoding(")?.split(|byte| *byte == b')').next()?;
        str::from_utf8(argument).ok()
    })?;
    let label = match name.trim().trim_matches('\'') {
        "iso_latin_1" | "octet" => "latin1",
        "text" | "ascii" => return None,
        other => other,
    };
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

fn normalise(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // MS-DOS ended a text file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    text
}

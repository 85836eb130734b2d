//! Number tokens (ISO 6.4.4 and 6.4.5, with SWI-Prolog's additions), in both directions.

use super::SyntaxErrorKind::{self, IllegalNumber, Rational};
use super::chars::{is_layout, prefix_length};
use super::{Term, big, quoted};

type Scanned = (usize, Result<Term, SyntaxErrorKind>);

/// The number that `text` spells, as for `number_codes/2`: layout may lead, a sign is allowed,
/// and nothing may follow.
pub fn parse_number(text: &str) -> Option<Term> {
    let text = text.trim_start_matches(is_layout);
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if !digits.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let (length, number) = scan(digits);
    let number = number.ok().filter(|_| length == digits.len())?;
    Some(if text.starts_with('-') { negate(&number) } else { number })
}

/// The negation of a number that [`scan`] gave.
pub(super) fn negate(number: &Term) -> Term {
    match number {
        Term::Int(value) => Term::Int(-value),
        Term::Big(value) => Term::integer(-&**value),
        Term::Float(value) if !value.is_nan() => Term::Float(-value),
        _ => number.clone(),
    }
}

/// Reads the number that `text` starts with, which must be a digit, and gives its length.
pub(super) fn scan(text: &str) -> Scanned {
    let whole = digit_count(text, 10);
    let is_plain = matches!(text.as_bytes().get(whole), None | Some(b')'..=b'-' | b']'));
    if is_plain && whole <= i64::MAX.ilog10() as usize {
        let value =
            text[..whole].bytes().fold(0, |value, digit| 10 * value + i64::from(digit - b'0'));
        return (whole, Ok(Term::Int(value)));
    }
    let prefixed = match text.as_bytes() {
        [b'0', b'\'', ..] => character_code(&text[2..]).map(|(length, code)| (length + 2, code)),
        [b'0', b'x', ..] => integer(text, 2, 16),
        [b'0', b'o', ..] => integer(text, 2, 8),
        [b'0', b'b', ..] => integer(text, 2, 2),
        _ => None,
    };
    if let Some(scanned) = prefixed {
        return scanned;
    }
    let special = match text.as_bytes()[whole..] {
        [b'\'', ..] => {
            let radix = text[..whole].parse().ok().filter(|radix| (2..=36).contains(radix));
            radix.and_then(|radix| integer(text, whole + 1, radix))
        }
        [b'r', b'0'..=b'9', ..] => {
            Some((whole + 1 + digit_count(&text[whole + 1..], 10), Err(Rational)))
        }
        [b'.' | b'e' | b'E', ..] => float(text, whole),
        _ => None,
    };
    special.or_else(|| integer(text, 0, 10)).unwrap_or((whole, Err(IllegalNumber)))
}

/// As [`scan`], but without digit groups, other radixes, special floats or a bare exponent.
pub(super) fn scan_iso(text: &str) -> Scanned {
    let whole = digit_count(text, 10);
    let end = match text.as_bytes() {
        [b'0', b'\'', b'\'', b'\'', ..] => 4,
        [b'0', b'\'', b'\'', ..] | [b'0', b'\'', b'\\', b'\n', ..] => 1,
        [b'0', b'\'', ..] => {
            let (length, code) = scan(text);
            return (length, quoted::check_iso(text.get(2..length).unwrap_or_default()).and(code));
        }
        [b'0', b'x', ..] => 2 + digit_count(&text[2..], 16),
        [b'0', b'o', ..] => 2 + digit_count(&text[2..], 8),
        [b'0', b'b', ..] => 2 + digit_count(&text[2..], 2),
        _ if matches!(text.as_bytes()[whole..], [b'.', b'0'..=b'9', ..]) => {
            prefix_length(text, |c| c.is_ascii_digit() || matches!(c, '.' | 'e' | 'E' | '+' | '-'))
        }
        _ => whole,
    };
    scan(&text[..end])
}

#[inline]
fn digit_count(text: &str, radix: u32) -> usize {
    prefix_length(text, |c| c.is_digit(radix))
}

/// What follows `0'`.
fn character_code(text: &str) -> Option<Scanned> {
    let code = |c: char| Term::Int(i64::from(c as u32));
    Some(match text.chars().next()? {
        '\\' => {
            let (length, escaped) = quoted::escape(&text[1..]);
            (length + 1, escaped.and_then(|c| c.map(code).ok_or(IllegalNumber)))
        }
        '\'' if text.starts_with("''") => (2, Ok(code('\''))),
        c => (c.len_utf8(), Ok(code(c))),
    })
}

/// The digits from `start` on, which may come in groups: `1_000_000` or `1 000 000`.
fn integer(text: &str, start: usize, radix: u32) -> Option<Scanned> {
    let mut end = start + digit_count(&text[start..], radix);
    if end == start {
        return None;
    }
    loop {
        let gap = match text.as_bytes().get(end) {
            Some(b'_') => 1 + prefix_length(&text[end + 1..], is_layout),
            Some(b' ') if radix == 10 => 1,
            _ => break,
        };
        match digit_count(&text[end + gap..], radix) {
            0 => break,
            count => end += gap + count,
        }
    }
    let written = &text[start..end];
    if let Ok(small) = i64::from_str_radix(written, radix) {
        return Some((end, Ok(Term::Int(small))));
    }
    let digits: String = written.chars().filter(char::is_ascii_alphanumeric).collect();
    let value = dashu_int::IBig::from_str_radix(&digits, radix).ok()?;
    Some((end, Ok(Term::integer(big::from_fast(&value)))))
}

/// The float whose `whole` leading digits are followed by a fraction or an exponent.
fn float(text: &str, whole: usize) -> Option<Scanned> {
    let mut end = whole;
    if let [b'.', b'0'..=b'9', ..] = text.as_bytes()[end..] {
        end += 1 + digit_count(&text[end + 1..], 10);
        for (suffix, value) in [("Inf", f64::INFINITY), ("NaN", f64::NAN)] {
            if text[end..].starts_with(suffix) {
                return Some((end + suffix.len(), Ok(Term::Float(value))));
            }
        }
    }
    let marker = match text.as_bytes()[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => 1,
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2,
        _ => 0,
    };
    end += marker + digit_count(&text[end + marker..], 10);
    let value = text[..end].parse().ok().filter(|value: &f64| value.is_finite());
    (end > whole).then(|| (end, value.map(Term::Float).ok_or(IllegalNumber)))
}

/// The shortest text that reads back as `value`, laid out as SWI-Prolog does.
pub fn format_float(value: f64) -> String {
    if value.is_nan() {
        return "1.5NaN".into();
    }
    if value.is_infinite() {
        return if value > 0.0 { "1.0Inf" } else { "-1.0Inf" }.into();
    }
    // Of two shortest spellings that are equally near, SWI-Prolog takes the even one.
    let shortest = format!("{value:e}");
    let length =
        shortest.bytes().take_while(|byte| *byte != b'e').filter(u8::is_ascii_digit).count();
    let nearest = format!("{value:.*e}", length - 1);
    let scientific = if nearest.parse() == Ok(value) { nearest } else { shortest };
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let sign = if value.is_sign_negative() { "-" } else { "" };
    format!(
        "{sign}{}",
        place_point(&mantissa.replace(['-', '.'], ""), exponent.parse().unwrap_or(0))
    )
}

/// Lays out `digits`, whose first stands for units of ten to the `exponent`.
fn place_point(digits: &str, exponent: i32) -> String {
    let whole = exponent.unsigned_abs() as usize + 1;
    match exponent {
        -4..0 => format!("0.{}{digits}", "0".repeat(whole - 2)),
        0.. if whole < digits.len() => format!("{}.{}", &digits[..whole], &digits[whole..]),
        0..15 => format!("{digits:0<whole$}.0"),
        _ => format!("{}.{:0<1}e{exponent:+}", &digits[..1], &digits[1..]),
    }
}

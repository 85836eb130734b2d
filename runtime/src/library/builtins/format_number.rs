//! Numbers as `format/2` writes them, which for floats is as C's `printf` does.

use crate::machine::arith::Number;
use dashu_int::IBig;
use num_traits::{Float, Signed};

/// `~d` and `~D`: an integer with a point before its last `decimals` digits. `groups` is the
/// separator and the size of a group of digits.
pub fn grouped(value: &IBig, decimals: usize, groups: Option<(char, usize)>) -> String {
    let digits = value.abs().to_string();
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut text = String::from(if value.is_negative() { "-" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        let starts_group = |&(_, size): &(char, usize)| (whole.len() - index).is_multiple_of(size);
        text.extend(groups.filter(|_| index > 0).filter(starts_group).map(|(mark, _)| mark));
        text.push(digit);
    }
    if decimals > 0 { format!("{text}.{fraction}") } else { text }
}

fn special(value: f64) -> Option<String> {
    (!value.is_finite()).then(|| value.to_string().to_lowercase())
}

/// `~f`. An integer keeps all its digits.
pub fn fixed(value: Number, digits: usize) -> String {
    let whole = match value {
        Number::Float(value) => {
            return special(value).unwrap_or_else(|| format!("{value:.digits$}"));
        }
        Number::Int(value) => value.to_string(),
        Number::Big(value) => value.to_string(),
    };
    if digits > 0 { format!("{whole}.{}", "0".repeat(digits)) } else { whole }
}

/// Appends what [`fixed`] gives for a float, and says so, if 128 bits hold its digits exactly.
pub fn push_fixed(out: &mut String, value: f64, digits: usize) -> bool {
    let (mantissa, exponent, _) = value.integer_decode();
    let (0..=18, shift @ 1..128) = (digits, -exponent) else { return false };
    let unit = 10_u64.pow(digits as u32);
    let scaled = u128::from(mantissa) * u128::from(unit);
    let (whole, rest, half) = (scaled >> shift, scaled & ((1 << shift) - 1), 1 << (shift - 1));
    let rounds_up = rest > half || rest == half && whole % 2 == 1;
    let Ok(rounded) = u64::try_from(whole + u128::from(rounds_up)) else { return false };
    out.extend(value.is_sign_negative().then_some('-'));
    *out += itoa::Buffer::new().format(rounded / unit);
    if digits > 0 {
        out.push('.');
        *out += &itoa::Buffer::new().format(unit + rounded % unit)[1..];
    }
    true
}

fn scientific(value: f64, digits: usize) -> (String, i32) {
    let text = format!("{value:.digits$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), exponent.parse().unwrap_or(0))
}

/// `~e`.
pub fn exponential(value: f64, digits: usize) -> String {
    let (mantissa, exponent) = scientific(value, digits);
    special(value).unwrap_or_else(|| format!("{mantissa}e{exponent:+03}"))
}

/// `~g`: the shorter of the other two, without trailing zeros.
pub fn general(value: f64, digits: usize) -> String {
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
            .to_owned()
    };
    let decimals = digits.max(1) - 1;
    let (mantissa, exponent) = scientific(value, decimals);
    special(value).unwrap_or_else(|| match usize::try_from(decimals as i32 - exponent) {
        Ok(decimals) if exponent >= -4 => trimmed(&format!("{value:.decimals$}")),
        _ => format!("{}e{exponent:+03}", trimmed(&mantissa)),
    })
}

//! SWI-Prolog's strings.

use super::Answer;
use super::atoms::{self, Case};
use super::text::Form;
use crate::heap::Word;
use crate::machine::Machine;
use smallvec::SmallVec;
use std::ops::Range;

builtins! {
    Pure "string_codes"/2 = |m, args| m.convert_text(args, [Form::String, Form::Codes]),
    Pure "string_chars"/2 = |m, args| m.convert_text(args, [Form::String, Form::Chars]),
    Pure "string_to_atom"/2 = |m, args| m.convert_text(args, [Form::String, Form::Atom]),
    Pure "text_to_string"/2 = |m, args| m.convert_text(args, [Form::String, Form::String]),
    Pure "string_upper"/2 = |m, args| atoms::change_case(m, args, Case::Upper, Form::String),
    Pure "string_lower"/2 = |m, args| atoms::change_case(m, args, Case::Lower, Form::String),
    Pure "number_string"/2 = number_string,
    Pure "split_string"/4 = split_string,
}

fn number_string(m: &mut Machine, [number, string]: [Word; 2]) -> Answer {
    if string.is_var() {
        return m.convert_text([number, string], [Form::Atom, Form::String]);
    }
    let text = m.borrow_text(string)?;
    Ok(m.spelled_number(text.trim())?.is_some_and(|value| m.unify(number, value)))
}

fn split_string(m: &mut Machine, [string, separators, padding, parts]: [Word; 4]) -> Answer {
    let (text, separators, padding) =
        (m.borrow_text(string)?, m.borrow_text(separators)?, m.borrow_text(padding)?);
    let mut strings = SmallVec::<[Word; 16]>::new();
    let mut add = |piece: &str| m.string(piece).map(|string| strings.push(string));
    if separators.is_ascii() && padding.is_ascii() {
        let (separators, padding) = (ascii_test(&separators), ascii_test(&padding));
        // Bytes that are ASCII are whole characters.
        split(text.as_bytes(), &separators, &padding).try_for_each(|piece| add(&text[piece]))?;
    } else {
        let letters: Vec<char> = text.chars().collect();
        let mut pieces =
            split(&letters, |own| separators.contains(own), |own| padding.contains(own));
        pieces.try_for_each(|piece| add(&String::from_iter(&letters[piece])))?;
    }
    m.unify_list(parts, &strings)
}

/// The places of the pieces between separators, without their padding.
#[inline(always)]
fn split<T: Copy>(
    text: &[T],
    is_separator: impl Fn(T) -> bool,
    is_padding: impl Fn(T) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    let end = text.iter().rposition(|own| !is_padding(*own)).map_or(0, |last| last + 1);
    let mut next = Some(0);
    std::iter::from_fn(move || {
        // Padding is skipped before the search, so separators that also pad count as one.
        let start = (next?..end).find(|&at| !is_padding(text[at])).unwrap_or(end);
        let stop = text[start..end].iter().position(|own| is_separator(*own));
        next = stop.map(|length| start + length + 1);
        let piece = &text[start..stop.map_or(end, |length| start + length)];
        Some(
            start
                ..start
                    + piece.iter().rposition(|own| !is_padding(*own)).map_or(0, |last| last + 1),
        )
    })
}

/// The test whether a byte is one of `members`, which are ASCII.
#[inline(always)]
fn ascii_test(members: &str) -> impl Fn(u8) -> bool {
    let mut set = [false; 128];
    members.bytes().for_each(|byte| set[usize::from(byte % 128)] = true);
    move |byte| byte.is_ascii() && set[usize::from(byte)]
}

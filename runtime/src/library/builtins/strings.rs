//! SWI-Prolog's strings.

use super::text::Form;
use super::{Answer, atoms};
use crate::heap::Word;
use crate::machine::Machine;
use smallvec::SmallVec;

builtins! {
    Pure "string_codes"/2 = |m, args| m.convert_text(args, [Form::String, Form::Codes]),
    Pure "string_chars"/2 = |m, args| m.convert_text(args, [Form::String, Form::Chars]),
    Pure "string_to_atom"/2 = |m, args| m.convert_text(args, [Form::String, Form::Atom]),
    Pure "text_to_string"/2 = |m, args| m.convert_text(args, [Form::String, Form::String]),
    Pure "string_upper"/2 = |m, args| atoms::change_case(m, args, str::to_uppercase, Form::String),
    Pure "string_lower"/2 = |m, args| atoms::change_case(m, args, str::to_lowercase, Form::String),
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
    let (is_padding, is_separator) = (member_test(&padding), member_test(&separators));
    let mut strings = SmallVec::<[Word; 16]>::new();
    let mut rest = Some(text.trim_matches(&is_padding));
    while let Some(text) = rest {
        // Padding is skipped before the search, so separators that also pad count as one.
        let text = text.trim_start_matches(&is_padding);
        let split = text.split_once(&is_separator);
        let piece = split.map_or(text, |(piece, _)| piece).trim_end_matches(&is_padding);
        strings.push(m.string(piece)?);
        rest = split.map(|(_, after)| after);
    }
    m.unify_list(parts, &strings)
}

/// The test whether a character is one of `members`.
fn member_test(members: &str) -> impl Fn(char) -> bool {
    let ascii = members.bytes().filter(u8::is_ascii).fold(0_u128, |set, byte| set | 1 << byte);
    move |own| if own.is_ascii() { ascii >> own as u32 & 1 == 1 } else { members.contains(own) }
}

//! SWI-Prolog's strings.

use super::text::Form;
use super::{Answer, atoms};
use crate::heap::Word;
use crate::machine::{Machine, Raised};

builtins! {
    Pure "string_codes"/2 = |m, args| m.convert_text(args, [Form::String, Form::Codes]),
    Pure "string_chars"/2 = |m, args| m.convert_text(args, [Form::String, Form::Chars]),
    Pure "string_to_atom"/2 = |m, args| m.convert_text(args, [Form::String, Form::Atom]),
    Pure "text_to_string"/2 = |m, args| m.convert_text(args, [Form::String, Form::String]),
    Pure "string_length"/2 = atoms::length,
    Pure "string_upper"/2 = |m, args| atoms::change_case(m, args, str::to_uppercase, Form::String),
    Pure "string_lower"/2 = |m, args| atoms::change_case(m, args, str::to_lowercase, Form::String),
    Pure "number_string"/2 = number_string,
    Pure "string_code"/3 = string_code,
    Pure "split_string"/4 = split_string,
}

fn number_string(m: &mut Machine, [number, string]: [Word; 2]) -> Answer {
    if string.is_var() {
        return m.convert_text([number, string], [Form::Atom, Form::String]);
    }
    let text = m.expect_text(string)?;
    Ok(m.spelled_number(text.trim())?.is_some_and(|value| m.unify(number, value)))
}

fn string_code(m: &mut Machine, [position, string, code]: [Word; 3]) -> Answer {
    let (position, text) = (m.expect_count(position)?, m.expect_text(string)?);
    let found = position.checked_sub(1).and_then(|index| text.chars().nth(index));
    found.map_or(Ok(false), |character| m.unify_count(code, character as usize))
}

fn split_string(m: &mut Machine, [string, separators, padding, parts]: [Word; 4]) -> Answer {
    let (text, separators, padding) =
        (m.expect_text(string)?, m.expect_text(separators)?, m.expect_text(padding)?);
    let is_padding = |character: char| padding.contains(character);
    let mut pieces: Vec<&str> = Vec::new();
    let mut rest = Some(text.trim_matches(is_padding));
    while let Some(text) = rest {
        // Padding is skipped before the search, so separators that also pad count as one.
        let text = text.trim_start_matches(is_padding);
        let split = text.split_once(|character: char| separators.contains(character));
        pieces.push(split.map_or(text, |(piece, _)| piece).trim_end_matches(is_padding));
        rest = split.map(|(_, after)| after);
    }
    let strings =
        pieces.into_iter().map(|piece| m.string(piece)).collect::<Result<Vec<Word>, Raised>>()?;
    m.unify_list(parts, &strings)
}

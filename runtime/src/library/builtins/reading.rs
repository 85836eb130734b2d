//! Reading characters, bytes, lines and terms.

use super::streams::Direction;
use super::text::Form;
use super::{Answer, Setting};
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::streams::{Device, EofAction, Input, USER_INPUT, USER_OUTPUT};
use crate::machine::{Bindings, Machine, Raised};
use crate::syntax::{DoubleQuotes, ReadOptions, ReadTerm, parse_term};
use std::io;

builtins! {
    Effect "get_char"/1 = |m, [item]| next(m, None, item, Unit::Char, true),
    Effect "get_char"/2 = |m, [from, item]| next(m, Some(from), item, Unit::Char, true),
    Effect "peek_char"/1 = |m, [item]| next(m, None, item, Unit::Char, false),
    Effect "peek_char"/2 = |m, [from, item]| next(m, Some(from), item, Unit::Char, false),
    Effect "get_code"/1 = |m, [item]| next(m, None, item, Unit::Code, true),
    Effect "get_code"/2 = |m, [from, item]| next(m, Some(from), item, Unit::Code, true),
    Effect "peek_code"/1 = |m, [item]| next(m, None, item, Unit::Code, false),
    Effect "peek_code"/2 = |m, [from, item]| next(m, Some(from), item, Unit::Code, false),
    Effect "get_byte"/1 = |m, [item]| next(m, None, item, Unit::Byte, true),
    Effect "get_byte"/2 = |m, [from, item]| next(m, Some(from), item, Unit::Byte, true),
    Effect "peek_byte"/1 = |m, [item]| next(m, None, item, Unit::Byte, false),
    Effect "peek_byte"/2 = |m, [from, item]| next(m, Some(from), item, Unit::Byte, false),
    Effect "at_end_of_stream"/0 = |m, []| at_end(m, None),
    Effect "at_end_of_stream"/1 = |m, [from]| at_end(m, Some(from)),
    Effect "read_line_to_string"/2 = |m, args| read_line(m, args, Form::String),
    Effect "read_line_to_codes"/2 = |m, args| read_line(m, args, Form::Codes),
    Effect "read_string"/3 = read_string,
    Effect "peek_string"/3 = peek_string,
    Effect "read"/1 = |m, [term]| read_term(m, None, term, Word::NIL),
    Effect "read"/2 = |m, [from, term]| read_term(m, Some(from), term, Word::NIL),
    Effect "read_term"/2 = |m, [term, options]| read_term(m, None, term, options),
    Effect "read_term"/3 = |m, [from, term, options]| read_term(m, Some(from), term, options),
    Effect "read_term_from_atom"/3 = read_from_text,
}

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Char,
    Code,
    Byte,
}

/// Runs `read` on an input stream. When it finds nothing and `consumes`, the end is passed.
fn with_input<T>(
    m: &mut Machine,
    from: Option<Word>,
    binary: Option<bool>,
    consumes: bool,
    read: impl FnOnce(&mut Input) -> io::Result<Option<T>>,
) -> Result<Option<T>, Raised> {
    let id = m.usable_stream(from, Direction::Input, binary)?;
    if id == USER_INPUT {
        m.require_system("standard input")?;
        m.require_access("user_input")?;
        // A prompt must be seen before the program waits; a failure shows at the next write.
        let _ = m.streams.flush(USER_OUTPUT);
    }
    let Some(stream) = m.streams.get(id) else { return Ok(None) };
    let Device::Input(input) = &mut stream.device else { return Ok(None) };
    if input.past_end && stream.eof_action == EofAction::Error && binary.is_some() {
        let culprit = from.filter(|_| m.is_iso).unwrap_or_else(|| m.stream_term(id));
        return Err(m.permission_error("input", "past_end_of_stream", culprit));
    }
    let result = read(input);
    input.past_end |=
        consumes && matches!(result, Ok(None)) && stream.eof_action != EofAction::Reset;
    result.map_err(|error| m.io_error("read", id, &error))
}

fn next(m: &mut Machine, from: Option<Word>, item: Word, unit: Unit, consumes: bool) -> Answer {
    if from.is_some_and(Word::is_var) {
        return Err(m.instantiation_error());
    }
    let (fits, expected) = match unit {
        Unit::Char => (
            item == known!("end_of_file") || item.is_atom() && m.as_char(item).is_some(),
            "in_character",
        ),
        Unit::Code => (item.is_integer(), "integer"),
        Unit::Byte => (matches!(item.small(), Some(-1..256)), "in_byte"),
    };
    if item.is_nonvar() && !fits {
        return Err(m.type_error(expected, item));
    }
    if m.is_iso
        && unit == Unit::Code
        && item.is_nonvar()
        && item != Word::int(-1)
        && m.as_char(item).is_none()
    {
        return Err(m.representation_error("in_character_code"));
    }
    let found = with_input(m, from, Some(unit == Unit::Byte), consumes, |input| {
        let found = if unit == Unit::Byte {
            input.peek_byte()?.map(|byte| (byte.into(), 1))
        } else {
            input.peek_char()?
        };
        input.consume(found.filter(|_| consumes).map_or(0, |(_, length)| length));
        Ok(found.map(|(character, _)| character))
    })?;
    if m.is_iso && unit != Unit::Byte && found == Some('\0') {
        return Err(m.representation_error("character"));
    }
    let value = match unit {
        Unit::Char => found.map_or(known!("end_of_file"), |character| m.char_atom(character)),
        Unit::Code | Unit::Byte => Word::int(found.map_or(-1, |character| character as i64)),
    };
    Ok(m.unify_atomic(item, value))
}

fn at_end(m: &mut Machine, from: Option<Word>) -> Answer {
    Ok(with_input(m, from, None, false, Input::peek_byte)?.is_none())
}

fn read_line(m: &mut Machine, [from, line]: [Word; 2], form: Form) -> Answer {
    let found = with_input(m, Some(from), Some(false), true, |input| {
        let mut text = String::new();
        while let Some(character) = input.read_char()? {
            if character == '\n' {
                return Ok(Some(text));
            }
            text.push(character);
        }
        Ok(Some(text).filter(|text| !text.is_empty()))
    })?;
    let value = found
        .map_or(Ok(known!("end_of_file")), |text| m.text_term(text.trim_end_matches('\r'), form))?;
    Ok(m.unify(line, value))
}

fn read_string(m: &mut Machine, [from, length, string]: [Word; 3]) -> Answer {
    let most = if length.is_var() { usize::MAX } else { m.expect_count(length)? };
    let text = with_input(m, Some(from), Some(false), false, |input| {
        std::iter::from_fn(|| input.read_char().transpose())
            .take(most)
            .collect::<io::Result<String>>()
            .map(Some)
    })?;
    let text = text.unwrap_or_default();
    Ok((length.is_nonvar() || m.unify_count(length, text.chars().count())?)
        && m.unify_text(string, &text, Form::String)?)
}

fn peek_string(m: &mut Machine, [from, length, string]: [Word; 3]) -> Answer {
    let count = m.expect_count(length)?;
    let text =
        with_input(m, Some(from), Some(false), false, |input| input.peek_text(count).map(Some))?;
    m.unify_text(string, &text.unwrap_or_default(), Form::String)
}

fn read_options(m: &mut Machine, list: Word) -> Result<(Vec<Setting>, ReadOptions), Raised> {
    let (options, mut flags) = (m.options(list, "read_option")?, m.session.flags.read_options());
    for (name, value, option) in &options {
        match name.as_str() {
            "variables" | "variable_names" | "singletons" | "module" | "syntax_errors" => {}
            "term_position" | "subterm_positions" | "comments" | "cycles" | "backquoted_string"
                if !m.is_iso => {}
            "double_quotes"
                if let Some(kind) = DoubleQuotes::from_name(&m.expect_atom(*value)?) =>
            {
                flags.double_quotes = kind
            }
            _ => return Err(m.domain_error("read_option", *option)),
        }
    }
    Ok((options, flags))
}

fn read_term(m: &mut Machine, from: Option<Word>, term: Word, options: Word) -> Answer {
    if from.is_some_and(Word::is_var) {
        return Err(m.instantiation_error());
    }
    let (options, flags) = read_options(m, options)?;
    let operators = m.operators_for(&options);
    let conversions = m.session.flags.active_conversions().cloned();
    let read = with_input(m, from, Some(false), true, |input| {
        Ok(input.read_term(&operators, flags, conversions.as_ref())?.transpose())
    });

    let is_lenient = |(name, value, _): &Setting| {
        name == "syntax_errors" && value.is_atom() && m.atoms.text(*value) != "error"
    };
    if matches!(read, Ok(Some(Err(_)))) && options.iter().any(is_lenient) {
        return Ok(false);
    }
    let read = read?.transpose().map_err(|error| m.syntax_error(error.kind.name()))?;
    deliver(m, read, term, &options)
}

fn read_from_text(m: &mut Machine, [text, term, options]: [Word; 3]) -> Answer {
    let (options, flags) = read_options(m, options)?;
    let text = m.atomic_text(text).map_or_else(|| m.expect_text(text), Ok)?;
    let read =
        (!text.trim().is_empty()).then(|| parse_term(&text, &m.operators_for(&options), flags));
    let read = read.transpose().map_err(|error| m.syntax_error(error.kind.name()))?;
    deliver(m, read, term, &options)
}

/// Unifies a term that was read, or the end of the file, and answers the options about it.
fn deliver(m: &mut Machine, read: Option<ReadTerm>, term: Word, options: &[Setting]) -> Answer {
    let mut bindings = Bindings::default();
    let value = read
        .as_ref()
        .map_or(Ok(known!("end_of_file")), |read| m.import(&read.term, &mut bindings))?;
    let variables = read.map(|read| read.variables).unwrap_or_default();
    for (name, wanted, _) in
        options.iter().filter(|(name, ..)| name.starts_with("variable") || name == "singletons")
    {
        let mut items = Vec::new();
        for (number, variable) in (0..).zip(&variables) {
            match &variable.name {
                _ if name == "variables" => items.push(bindings[&number]),
                Some(text) if name == "variable_names" || variable.occurrences == 1 => {
                    let text = m.atom(text);
                    items.push(m.structure(known!("=" / 2), [text, bindings[&number]]));
                }
                _ => {}
            }
        }
        if !m.unify_list(*wanted, &items)? {
            return Ok(false);
        }
    }
    Ok(m.unify(term, value))
}

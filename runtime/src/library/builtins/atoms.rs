//! Atoms and numbers as text.

use super::Answer;
use super::text::Form;
use crate::heap::{CELL_BYTES, Word};
use crate::machine::{Flow, Machine, Raised};

builtins! {
    Pure "atom_codes"/2 = |m, args| atom_text(m, args, Form::Codes),
    Pure "atom_chars"/2 = |m, args| atom_text(m, args, Form::Chars),
    Pure "atom_string"/2 = |m, args| m.convert_text(args, [Form::Atom, Form::String]),
    Pure "name"/2 = |m, args| m.convert_text(args, [Form::Constant, Form::Codes]),
    Pure "number_codes"/2 = |m, args| number_text(m, args, Form::Codes),
    Pure "number_chars"/2 = |m, args| number_text(m, args, Form::Chars),
    Pure "atom_number"/2 = atom_number,
    Pure "char_code"/2 = char_code,
    Pure "atom_length"/2 = |m, [atom, count]| check_atom(m, atom).and_then(|()| length(m, [atom, count])),
    Pure "$text_length"/5 = text_length,
    Pure "upcase_atom"/2 = |m, args| change_case(m, args, str::to_uppercase, Form::Atom),
    Pure "downcase_atom"/2 = |m, args| change_case(m, args, str::to_lowercase, Form::Atom),
    Pure "atomic_list_concat"/2 = |m, [parts, whole]| join(m, parts, "", whole),
    Pure "atomic_list_concat"/3 = join_or_split,
    Pure "$concat"/4 = concat,
    Pure "$sub_text"/5 = sub_text,
    Pure "$occurrences"/3 = occurrences,
}

/// Under the flag `iso`, no other text stands for an atom.
fn check_atom(m: &mut Machine, term: Word) -> Flow {
    if m.is_iso && term.is_nonvar() && !term.is_atom() {
        Err(m.type_error("atom", term))
    } else {
        Ok(())
    }
}

/// Under the flag `iso`, as much of a list as is known must be of characters, or of codes.
fn check_spelling(m: &mut Machine, list: Word, form: Form) -> Flow {
    if m.is_iso {
        m.expect_partial_list(list)?;
        for item in list.elements().filter(|item| item.is_nonvar()) {
            if form == Form::Chars {
                m.expect_char(item)?
            } else {
                m.expect_code(item)?
            };
        }
    }
    Ok(())
}

fn atom_text(m: &mut Machine, [atom, list]: [Word; 2], form: Form) -> Answer {
    check_atom(m, atom)?;
    check_spelling(m, list, form)?;
    m.convert_text([atom, list], [Form::Atom, form])
}

/// The length of a text that is taken apart, after ISO's checks of its `parts` and the `counts`.
fn text_length(m: &mut Machine, [form, text, parts, counts, total]: [Word; 5]) -> Answer {
    if m.is_iso && text.is_nonvar() && named_form(m, form)? == Form::Atom {
        [text].into_iter().chain(parts.args()).try_for_each(|part| check_atom(m, part))?;
        counts
            .args()
            .filter(|count| count.is_nonvar())
            .try_for_each(|count| m.expect_count(count).map(drop))?;
    }
    length(m, [text, total])
}

fn number_text(m: &mut Machine, [number, list]: [Word; 2], form: Form) -> Answer {
    if number.is_nonvar() && !number.is_number() {
        return Err(m.type_error("number", number));
    }
    check_spelling(m, list, form)?;
    if number.is_nonvar() && !m.is_ground(list) {
        return m.convert_text([number, list], [Form::Atom, form]);
    }
    if list.is_atomic() && list != Word::NIL && !list.is_string() {
        return Err(m.type_error("list", list));
    }
    let text = m.expect_text(list)?;
    match m.spelled_number(&text)? {
        Some(value) => Ok(m.unify(number, value)),
        None => Err(m.syntax_error("illegal_number")),
    }
}

fn atom_number(m: &mut Machine, [atom, number]: [Word; 2]) -> Answer {
    if atom.is_var() && number.is_number() {
        return m.convert_text([number, atom], [Form::Atom, Form::Atom]);
    }
    let text = m
        .atomic_text(atom)
        .filter(|_| !atom.is_number())
        .ok_or_else(|| m.expected("atom", atom))?;
    let value = m.spelled_number(&text)?.filter(|_| !text.starts_with(char::is_whitespace));
    Ok(value.is_some_and(|value| m.unify(number, value)))
}

fn char_code(m: &mut Machine, [letter, code]: [Word; 2]) -> Answer {
    if letter.is_var() {
        let atom = m.expect_code(code).map(|character| m.char_atom(character))?;
        return Ok(m.unify(letter, atom));
    }
    let character = m.expect_char(letter)?;
    if code.is_nonvar() {
        m.expect_code(code)?;
    }
    m.unify_count(code, character as usize)
}

pub(super) fn length(m: &mut Machine, [text, length]: [Word; 2]) -> Answer {
    let text = m.expect_atomic_text(text, "atom")?;
    if length.is_nonvar() {
        m.expect_count(length)?;
    }
    m.unify_count(length, text.chars().count())
}

pub(super) fn change_case(
    m: &mut Machine,
    [from, to]: [Word; 2],
    change: fn(&str) -> String,
    form: Form,
) -> Answer {
    let text = m.expect_atomic_text(from, "atom")?;
    m.unify_text(to, &change(&text), form)
}

fn join(m: &mut Machine, parts: Word, separator: &str, whole: Word) -> Answer {
    let texts = m.expect_list(parts)?.into_iter().map(|part| m.expect_atomic_text(part, "atomic"));
    let texts = texts.collect::<Result<Vec<_>, Raised>>()?;
    m.reserve(texts.iter().map(|text| text.len() + separator.len()).sum::<usize>() / CELL_BYTES)?;
    m.unify_text(whole, &texts.join(separator), Form::Atom)
}

fn join_or_split(m: &mut Machine, [parts, separator, whole]: [Word; 3]) -> Answer {
    let between = m.expect_atomic_text(separator, "atomic")?;
    if whole.is_var() || m.is_ground(parts) {
        return join(m, parts, &between, whole);
    }
    if between.is_empty() {
        return Err(m.domain_error("non_empty_atom", separator));
    }
    let text = m.expect_atomic_text(whole, "atomic")?;
    let pieces: Vec<Word> = text.split(between.as_str()).map(|piece| m.atom(piece)).collect();
    m.unify_list(parts, &pieces)
}

fn named_form(m: &mut Machine, name: Word) -> Result<Form, Raised> {
    Form::from_name(&m.expect_atom(name)?).ok_or_else(|| m.domain_error("text_form", name))
}

/// `atom_concat/3` or `string_concat/3` with at most one argument unbound.
fn concat(m: &mut Machine, [form, front, back, whole]: [Word; 4]) -> Answer {
    let form = named_form(m, form)?;
    if form == Form::Atom && (whole.is_nonvar() || front.is_nonvar() && back.is_nonvar()) {
        [front, back, whole].into_iter().try_for_each(|part| check_atom(m, part))?;
    }
    let mut text = |term: Word| m.expect_atomic_text(term, "atom");
    if front.is_nonvar() && back.is_nonvar() {
        let joined = [text(front)?, text(back)?].concat();
        m.reserve(joined.len() / CELL_BYTES)?;
        return m.unify_text(whole, &joined, form);
    }
    let joined = text(whole)?;
    let (unknown, rest) = if front.is_var() {
        (front, joined.strip_suffix(text(back)?.as_str()))
    } else {
        (back, joined.strip_prefix(text(front)?.as_str()))
    };
    rest.map_or(Ok(false), |rest| m.unify_text(unknown, rest, form))
}

/// The part of a text that has up to `length` characters and `before` before it.
fn sub_text(m: &mut Machine, [form, text, before, length, part]: [Word; 5]) -> Answer {
    let (form, text) = (named_form(m, form)?, m.expect_atomic_text(text, "atom")?);
    let (before, length) = (m.expect_count(before)?, m.expect_count(length)?);
    let piece: String = text.chars().skip(before).take(length).collect();
    m.unify_text(part, &piece, form)
}

/// The positions at which `part` occurs in `text`, overlaps included.
fn occurrences(m: &mut Machine, [text, part, positions]: [Word; 3]) -> Answer {
    let (text, part) = (m.expect_atomic_text(text, "atom")?, m.expect_atomic_text(part, "atom")?);
    let starts = text.char_indices().map(|(offset, _)| offset).chain([text.len()]);
    let found = (0..).zip(starts).filter(|&(_, offset)| text[offset..].starts_with(part.as_str()));
    m.unify_list(positions, &found.map(|(position, _)| Word::int(position)).collect::<Vec<Word>>())
}

//! Atoms and numbers as text.

use super::Answer;
use super::parts::find;
use super::text::Form;
use crate::heap::Word;
use crate::machine::{Flow, Machine};
use smallvec::SmallVec;

builtins! {
    Pure "atom_codes"/2 = |m, args| atom_text(m, args, Form::Codes),
    Pure "atom_chars"/2 = |m, args| atom_text(m, args, Form::Chars),
    Pure "atom_string"/2 = |m, args| m.convert_text(args, [Form::Atom, Form::String]),
    Pure "name"/2 = |m, args| m.convert_text(args, [Form::Constant, Form::Codes]),
    Pure "number_codes"/2 = |m, args| number_text(m, args, Form::Codes),
    Pure "number_chars"/2 = |m, args| number_text(m, args, Form::Chars),
    Pure "atom_number"/2 = atom_number,
    Pure "char_code"/2 = char_code,
    Pure "upcase_atom"/2 = |m, args| change_case(m, args, Case::Upper, Form::Atom),
    Pure "downcase_atom"/2 = |m, args| change_case(m, args, Case::Lower, Form::Atom),
    Pure "atomic_list_concat"/2 = |m, [parts, whole]| join(m, parts, "", whole),
    Pure "atomic_list_concat"/3 = join_or_split,
    Pure "$concat"/4 = concat,
}

/// Under the flag `iso`, no other text stands for an atom.
pub(super) fn check_atom(m: &mut Machine, term: Word) -> Flow {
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

/// A case of letters.
#[derive(Clone, Copy)]
pub(super) enum Case {
    Lower,
    Upper,
}

pub(super) fn change_case(
    m: &mut Machine,
    [from, to]: [Word; 2],
    case: Case,
    form: Form,
) -> Answer {
    m.with_buffer(|m, text| {
        m.push_atomic_text(text, from, "atom")?;
        match (case, text.is_ascii()) {
            (Case::Lower, true) => text.make_ascii_lowercase(),
            (Case::Upper, true) => text.make_ascii_uppercase(),
            (Case::Lower, false) => *text = text.to_lowercase(),
            (Case::Upper, false) => *text = text.to_uppercase(),
        }
        m.unify_text(to, text, form)
    })
}

fn join(m: &mut Machine, parts: Word, separator: &str, whole: Word) -> Answer {
    m.expect_length(parts)?;
    m.with_buffer(|m, joined| {
        for (index, part) in parts.elements().enumerate() {
            if index > 0 {
                separator.chars().for_each(|letter| joined.push(letter));
            }
            m.push_atomic_text(joined, part, "atomic")?;
        }
        m.unify_text(whole, joined, Form::Atom)
    })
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
    let mut pieces = SmallVec::<[Word; 16]>::new();
    let mut rest = text.as_str();
    while let Some(end) = find(rest, &between) {
        pieces.push(m.atom(&rest[..end]));
        rest = &rest[end + between.len()..];
    }
    pieces.push(m.atom(rest));
    m.unify_list(parts, &pieces)
}

/// `atom_concat/3` or `string_concat/3` with at most one argument unbound.
fn concat(m: &mut Machine, [form, front, back, whole]: [Word; 4]) -> Answer {
    let form = m.named_form(form)?;
    if form == Form::Atom && (whole.is_nonvar() || front.is_nonvar() && back.is_nonvar()) {
        [front, back, whole].into_iter().try_for_each(|part| check_atom(m, part))?;
    }
    if front.is_nonvar() && back.is_nonvar() {
        return m.with_buffer(|m, joined| {
            m.push_atomic_text(joined, front, "atom")?;
            m.push_atomic_text(joined, back, "atom")?;
            m.unify_text(whole, joined, form)
        });
    }
    let mut text = |term: Word| m.borrow_atomic_text(term);
    let joined = text(whole)?;
    let (unknown, rest) = if front.is_var() {
        (front, joined.strip_suffix(&*text(back)?))
    } else {
        (back, joined.strip_prefix(&*text(front)?))
    };
    rest.map_or(Ok(false), |rest| m.unify_text(unknown, rest, form))
}

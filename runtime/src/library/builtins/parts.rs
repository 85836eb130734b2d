//! Lengths and parts of atoms and strings. Each costs what the part does, however long the whole.

use super::Answer;
use super::atoms::check_atom;
use super::text::Form;
use crate::heap::Word;
use crate::heap::text::{Indexed, SHORT_BYTES, index_of};
use crate::machine::{Flow, Machine, Raised};
use crate::syntax::new_atom;

builtins! {
    Pure "atom_length"/2 = |m, [atom, count]| check_atom(m, atom).and_then(|()| length(m, [atom, count])),
    Pure "string_length"/2 = length,
    Pure "string_code"/3 = string_code,
    Pure "$text_length"/5 = text_length,
    Pure "$sub_text"/5 = sub_text,
    Pure "$placed_part"/6 = placed_part,
    Pure "$next_occurrence"/4 = next_occurrence,
    // Code from the first release calls this.
    Pure "$occurrences"/3 = occurrences,
}

impl Machine {
    /// What `read` makes of the text of a resolved term that must be atomic.
    #[inline]
    fn with_indexed<R>(
        &mut self,
        term: Word,
        read: impl FnOnce(Indexed) -> R,
    ) -> Result<R, Raised> {
        if term.is_atom() {
            return Ok(read(self.atoms.indexed(term)));
        }
        if let Some((text, index)) = term.as_indexed_string() {
            return Ok(read(Indexed::new(text, index)));
        }
        let digits = self.expect_atomic_text(term, "atom")?;
        Ok(read(Indexed::new(&digits, &[])))
    }

    #[inline]
    fn count_characters(&mut self, term: Word) -> Result<usize, Raised> {
        self.with_indexed(term, |text| text.count())
    }

    fn unify_part(
        &mut self,
        text: Word,
        [before, length]: [usize; 2],
        part: Word,
        form: Form,
    ) -> Answer {
        if let Some(text) = text.as_indexed_string() {
            return self.unify_text(part, Indexed::new(text.0, text.1).part(before, length), form);
        }
        let piece = self.with_indexed(text, |text| new_atom(text.part(before, length)))?;
        self.unify_text(part, &piece, form)
    }
}

fn length(m: &mut Machine, [text, length]: [Word; 2]) -> Answer {
    let count = m.count_characters(text)?;
    if length.is_nonvar() {
        m.expect_count(length)?;
    }
    m.unify_count(length, count)
}

fn string_code(m: &mut Machine, [position, string, code]: [Word; 3]) -> Answer {
    let position = m.expect_count(position)?;
    let find = |text: Indexed| text.part(position.checked_sub(1)?, 1).chars().next();
    let found = if string.is_atomic() && string != Word::NIL {
        m.with_indexed(string, find)?
    } else {
        let text = m.expect_text(string)?;
        find(Indexed::new(&text, &index_of(&text)))
    };
    found.map_or(Ok(false), |character| m.unify_count(code, character as usize))
}

/// ISO's checks of a text that is taken apart, of its `parts`, and of the `counts`.
#[inline]
fn check_parts(
    m: &mut Machine,
    form: Form,
    text: Word,
    parts: impl Iterator<Item = Word>,
    counts: impl Iterator<Item = Word>,
) -> Flow {
    if m.is_iso && text.is_nonvar() && form == Form::Atom {
        [text].into_iter().chain(parts).try_for_each(|part| check_atom(m, part))?;
        counts
            .filter(|count| count.is_nonvar())
            .try_for_each(|count| m.expect_count(count).map(drop))?;
    }
    Ok(())
}

/// The length of a text that is taken apart, after those checks.
fn text_length(m: &mut Machine, [form, text, parts, counts, total]: [Word; 5]) -> Answer {
    let form = m.named_form(form)?;
    check_parts(m, form, text, parts.args(), counts.args())?;
    length(m, [text, total])
}

/// The part of a text that has up to `length` characters and `before` before it.
fn sub_text(m: &mut Machine, [form, text, before, length, part]: [Word; 5]) -> Answer {
    let (form, place) = (m.named_form(form)?, [m.expect_count(before)?, m.expect_count(length)?]);
    m.unify_part(text, place, part, form)
}

/// `sub_atom/5` or `sub_string/5`, when what is bound leaves at most one answer.
fn placed_part(m: &mut Machine, [form, text, before, size, after, part]: [Word; 6]) -> Answer {
    let (form, counts) = (m.named_form(form)?, [before, size, after]);
    check_parts(m, form, text, [part].into_iter(), counts.into_iter())?;
    let total = m.count_characters(text)? as i64;
    if let Some(&culprit) = counts.iter().find(|count| count.is_nonvar() && !count.is_integer()) {
        return Err(m.type_error("integer", culprit));
    }
    if part.is_nonvar() && !length(m, [part, size])? {
        return Ok(false);
    }
    let known = counts.map(|count| count.resolved().small());
    let missing = total - known.iter().flatten().sum::<i64>();
    let values = known.map(|count| count.unwrap_or(missing));
    let fits = values.iter().all(|value| *value >= 0) && values.iter().sum::<i64>() == total;
    Ok(fits
        && counts
            .into_iter()
            .zip(values)
            .all(|(count, value)| m.unify_atomic(count, Word::int(value)))
        && m.unify_part(text, [values[0] as usize, values[1] as usize], part.resolved(), form)?)
}

/// `text.find(part)`. In a short text, trying each place is quicker than preparing a search.
#[inline]
pub(super) fn find(text: &str, part: &str) -> Option<usize> {
    match part.as_bytes() {
        [only] => text.bytes().position(|own| own == *only),
        bytes @ [first, ..] if text.len() <= SHORT_BYTES => {
            text.as_bytes().windows(bytes.len()).position(|own| own[0] == *first && own == bytes)
        }
        _ => text.find(part),
    }
}

/// The first position, from `start` on, at which `part` occurs in `text`.
fn next_occurrence(m: &mut Machine, [text, part, start, position]: [Word; 4]) -> Answer {
    let (part, start) = (m.borrow_atomic_text(part)?, m.expect_count(start)?);
    let found = m.with_indexed(text, |text| {
        let rest = (start <= text.count()).then(|| &text.text[text.offset(start)..])?;
        Some(start + rest[..find(rest, &part)?].chars().count())
    })?;
    found.map_or(Ok(false), |found| m.unify_count(position, found))
}

/// The positions at which `part` occurs in `text`, overlaps included.
fn occurrences(m: &mut Machine, [text, part, positions]: [Word; 3]) -> Answer {
    let (text, part) = (m.expect_atomic_text(text, "atom")?, m.expect_atomic_text(part, "atom")?);
    let starts = text.char_indices().map(|(offset, _)| offset).chain([text.len()]);
    let found = (0..).zip(starts).filter(|&(_, offset)| text[offset..].starts_with(part.as_str()));
    m.unify_list(positions, &found.map(|(position, _)| Word::int(position)).collect::<Vec<Word>>())
}

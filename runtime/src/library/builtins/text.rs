//! Text in its five forms: atoms, numbers, strings, and lists of codes or characters.

use super::Answer;
use crate::heap::{CELL_BYTES, Word};
use crate::machine::arith::Number;
use crate::machine::{Bindings, Flow, Machine, Raised};
use crate::syntax::{Atom, format_float, new_atom, parse_iso_number, parse_number};
use smallvec::SmallVec;
use std::ops::Deref;

/// The largest buffer that is kept for the next text.
const KEPT_BYTES: usize = 4 << 10;

/// A text that is not copied if it is a string's. It must not outlive the step.
pub enum Text {
    OnHeap(&'static str),
    Owned(Atom),
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Text::OnHeap(text) => text,
            Text::Owned(text) => text,
        }
    }
}

/// How a text is to be represented.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Atom,
    String,
    Codes,
    Chars,
    /// A number if the text spells one, else an atom.
    Constant,
}

impl Form {
    /// The form that the library, or `with_output_to/2`, calls `name`.
    #[inline]
    pub fn from_name(name: &str) -> Option<Form> {
        match name {
            "atom" => Some(Form::Atom),
            "string" => Some(Form::String),
            "codes" => Some(Form::Codes),
            "chars" => Some(Form::Chars),
            _ => None,
        }
    }
}

impl Machine {
    /// Runs `work` with an empty text that seldom needs to be allocated.
    #[inline]
    pub(super) fn with_buffer<R>(
        &mut self,
        work: impl FnOnce(&mut Machine, &mut String) -> R,
    ) -> R {
        let mut buffer = std::mem::take(&mut self.session.buffer);
        let result = work(self, &mut buffer);
        if buffer.capacity() <= KEPT_BYTES {
            buffer.clear();
            self.session.buffer = buffer;
        }
        result
    }

    /// The form that an atom names.
    #[inline]
    pub(super) fn named_form(&mut self, name: Word) -> Result<Form, Raised> {
        let form = name.is_atom().then(|| Form::from_name(self.atoms.text(name))).flatten();
        form.ok_or_else(|| self.domain_error("text_form", name))
    }

    /// Appends the text of a resolved term that must be atomic.
    pub(super) fn push_atomic_text(
        &mut self,
        out: &mut String,
        term: Word,
        expected: &str,
    ) -> Flow {
        if term.is_atom() {
            *out += self.atoms.text(term);
        } else if let Some(value) = term.small() {
            *out += itoa::Buffer::new().format(value);
        } else if let Some(text) = term.as_string() {
            *out += text;
        } else {
            *out += &self.expect_atomic_text(term, expected)?;
        }
        self.reserve(out.len() / CELL_BYTES)
    }

    /// As `expect_text`, without copying a string.
    #[inline(always)]
    pub(super) fn borrow_text(&mut self, term: Word) -> Result<Text, Raised> {
        match term.as_string() {
            Some(text) => Ok(Text::OnHeap(text)),
            None => self.expect_text(term).map(Text::Owned),
        }
    }

    /// As `expect_atomic_text`, without copying a string.
    #[inline(always)]
    pub(super) fn borrow_atomic_text(&mut self, term: Word) -> Result<Text, Raised> {
        match term.as_string() {
            Some(text) => Ok(Text::OnHeap(text)),
            None => self.expect_atomic_text(term, "atom").map(Text::Owned),
        }
    }

    /// The character of a resolved term that must be a one-letter atom.
    pub(super) fn expect_char(&mut self, term: Word) -> Result<char, Raised> {
        self.as_char(term)
            .filter(|_| term.is_atom())
            .ok_or_else(|| self.expected("character", term))
    }

    /// The character of a resolved term that must be a code.
    pub(super) fn expect_code(&mut self, term: Word) -> Result<char, Raised> {
        self.expect_int(term)?;
        self.as_char(term).ok_or_else(|| self.representation_error("character_code"))
    }

    /// The one-letter atom.
    pub(super) fn char_atom(&mut self, character: char) -> Word {
        self.atom(character.encode_utf8(&mut [0; 4]))
    }

    /// The text of a resolved term, if it is atomic.
    pub(super) fn atomic_text(&self, term: Word) -> Option<Atom> {
        if term.is_atom() {
            return Some(self.atoms.owned(term));
        }
        match Number::of(term) {
            Some(Number::Int(value)) => Some(new_atom(itoa::Buffer::new().format(value))),
            Some(Number::Big(value)) => Some(value.to_string().into()),
            Some(Number::Float(value)) => Some(format_float(value).into()),
            None => term.as_string().map(new_atom),
        }
    }

    /// The text of a resolved term that must be atomic.
    pub(super) fn expect_atomic_text(
        &mut self,
        term: Word,
        expected: &str,
    ) -> Result<Atom, Raised> {
        self.atomic_text(term).ok_or_else(|| self.expected(expected, term))
    }

    /// The text of a resolved term in any form; `[]` is the empty list.
    pub(super) fn expect_text(&mut self, term: Word) -> Result<Atom, Raised> {
        if let Some(text) = self.atomic_text(term).filter(|_| term != Word::NIL) {
            return Ok(text);
        }
        self.expect_length(term)?;
        let is_codes = term.elements().next().is_some_and(|first| first.is_integer());
        self.with_buffer(|machine, text| {
            for item in term.elements() {
                match machine.as_char(item) {
                    Some(character) if item.is_atom() != is_codes => text.push(character),
                    _ if is_codes && item.is_integer() => {
                        return Err(machine.representation_error("character_code"));
                    }
                    _ => {
                        return Err(machine.expected(
                            if is_codes { "character_code" } else { "character" },
                            item,
                        ));
                    }
                }
            }
            Ok(new_atom(text))
        })
    }

    /// The number that a text spells.
    pub(super) fn spelled_number(&mut self, text: &str) -> Result<Option<Word>, Raised> {
        if text.starts_with(|first: char| first.is_ascii_digit())
            && let Ok(value) = text.parse()
        {
            return self.integer(value).map(Some);
        }
        let number = if self.is_iso { parse_iso_number(text) } else { parse_number(text) };
        number.map(|number| self.import(&number, &mut Bindings::default())).transpose()
    }

    /// A text as a term.
    pub(super) fn text_term(&mut self, text: &str, form: Form) -> Result<Word, Raised> {
        let items: SmallVec<[Word; 32]> = match form {
            Form::Atom => return Ok(self.atom(text)),
            Form::String => return self.string(text),
            Form::Constant => {
                return Ok(self.spelled_number(text)?.unwrap_or_else(|| self.atom(text)));
            }
            Form::Codes => text.chars().map(|character| Word::int(character as i64)).collect(),
            Form::Chars => text.chars().map(|character| self.char_atom(character)).collect(),
        };
        self.list(&items)
    }

    /// Unifies a resolved term with a text. An atomic term of another type matches by its text.
    pub(super) fn unify_text(&mut self, term: Word, text: &str, form: Form) -> Answer {
        if matches!(form, Form::Atom | Form::String) && term.is_atomic() {
            return Ok(*self.borrow_atomic_text(term)? == *text);
        }
        let value = match form {
            Form::Atom => self.atom(text),
            Form::String => self.string(text)?,
            _ => self.text_term(text, form)?,
        };
        Ok(self.unify_quickly(term, value))
    }

    /// Relates two representations of one text; the first is used if it is bound.
    pub(super) fn convert_text(
        &mut self,
        [a, b]: [Word; 2],
        [form_a, form_b]: [Form; 2],
    ) -> Answer {
        if a.is_var() {
            let text = self.borrow_text(b)?;
            return self.unify_text(a, &text, form_a);
        }
        if let Some(value) = a.small().filter(|_| b.is_var()) {
            return self.unify_text(b, itoa::Buffer::new().format(value), form_b);
        }
        let text = match form_a {
            Form::String => self.borrow_text(a)?,
            _ => self.borrow_atomic_text(a)?,
        };
        if b.is_string() {
            Ok(b.as_string() == Some(&text))
        } else {
            self.unify_text(b, &text, form_b)
        }
    }
}

//! Text in its five forms: atoms, numbers, strings, and lists of codes or characters.

use super::Answer;
use crate::heap::Word;
use crate::machine::arith::Number;
use crate::machine::{Bindings, Machine, Raised};
use crate::syntax::{Atom, format_float, parse_iso_number, parse_number};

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
    pub fn from_name(name: &str) -> Option<Form> {
        let forms = [
            ("atom", Form::Atom),
            ("string", Form::String),
            ("codes", Form::Codes),
            ("chars", Form::Chars),
        ];
        forms.into_iter().find(|(own, _)| *own == name).map(|(_, form)| form)
    }
}

impl Machine {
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
            Some(Number::Int(value)) => Some(smol_str::format_smolstr!("{value}")),
            Some(Number::Big(value)) => Some(value.to_string().into()),
            Some(Number::Float(value)) => Some(format_float(value).into()),
            None => term.as_string().map(Atom::new),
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
        let items = self.expect_list(term)?;
        let is_codes = items.first().is_some_and(|first| first.is_integer());
        let chars = items.into_iter().map(|item| match self.as_char(item) {
            Some(character) if item.is_integer() == is_codes => Ok(character),
            _ if is_codes && item.is_integer() => Err(self.representation_error("character_code")),
            _ => Err(self.expected(if is_codes { "character_code" } else { "character" }, item)),
        });
        chars.collect()
    }

    /// The number that a text spells.
    pub(super) fn spelled_number(&mut self, text: &str) -> Result<Option<Word>, Raised> {
        let number = if self.is_iso { parse_iso_number(text) } else { parse_number(text) };
        number.map(|number| self.import(&number, &mut Bindings::default())).transpose()
    }

    /// A text as a term.
    pub(super) fn text_term(&mut self, text: &str, form: Form) -> Result<Word, Raised> {
        let items: Vec<Word> = match form {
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
        if matches!(form, Form::Atom | Form::String)
            && let Some(own) = self.atomic_text(term)
        {
            return Ok(own == text);
        }
        let value = self.text_term(text, form)?;
        Ok(self.unify(term, value))
    }

    /// Relates two representations of one text; the first is used if it is bound.
    pub(super) fn convert_text(
        &mut self,
        [a, b]: [Word; 2],
        [form_a, form_b]: [Form; 2],
    ) -> Answer {
        if a.is_var() {
            let text = self.expect_text(b)?;
            return self.unify_text(a, &text, form_a);
        }
        let text = match form_a {
            Form::String => self.expect_text(a)?,
            _ => self.expect_atomic_text(a, "atom")?,
        };
        if b.is_string() {
            Ok(b.as_string() == Some(&text))
        } else {
            self.unify_text(b, &text, form_b)
        }
    }
}

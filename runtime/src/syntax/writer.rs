//! Terms to text (ISO 7.10.5), spaced and bracketed as SWI-Prolog does it.

use super::chars::{is_alphanumeric, is_symbol, prefix_length, starts_name, starts_variable};
use super::{CONS, Fixity, NIL, Operator, Operators, Term, Var, deep, format_float, quoted};
use std::fmt::{self, Write};

/// How to write a term: the options of `write_term/2`.
#[derive(Clone, Copy)]
pub struct WriteOptions<'a> {
    /// Quote atoms and strings so that they read back.
    pub quoted: bool,
    /// Write operators and `{}` in functional notation. Lists keep their brackets.
    pub ignore_ops: bool,
    /// Write `'$VAR'(0)` as `A`.
    pub numbervars: bool,
    /// Bracket the term if its priority is above this.
    pub priority: u16,
    /// Treat the term as an operator's operand: bracket it if it is an atom that is an operator.
    pub operand: bool,
    /// Put a space after each comma: `spacing(next_argument)`.
    pub spacing: bool,
    /// Spell invisible characters `\u001B`, as `write_term/2` does, and not `\x1B\`.
    pub unicode_escapes: bool,
    /// With `quoted`, also quote any atom that holds a character above this one.
    pub quote_above: char,
    /// The name of each variable. Without it, variable 7 is `_7`.
    pub variable_name: Option<&'a dyn Fn(Var) -> String>,
}

impl WriteOptions<'_> {
    /// `write_term/2` with no options.
    pub const PLAIN: Self = WriteOptions {
        quoted: false,
        ignore_ops: false,
        numbervars: false,
        priority: 1200,
        operand: false,
        spacing: false,
        unicode_escapes: false,
        quote_above: char::MAX,
        variable_name: None,
    };
    /// `write/1`.
    pub const WRITE: Self = WriteOptions { numbervars: true, ..Self::PLAIN };
    /// `writeq/1` and `print/1`.
    pub const WRITEQ: Self = WriteOptions { quoted: true, ..Self::WRITE };
    /// `write_canonical/1`, but for the names of variables.
    pub const CANONICAL: Self =
        WriteOptions { quoted: true, ignore_ops: true, quote_above: '\u{ff}', ..Self::PLAIN };
}

/// The root of a term, as the writer sees it.
pub(crate) enum Root<'t> {
    Var(Var),
    /// A variable with this name.
    Named(String),
    Atom(&'t str),
    Int(i64),
    /// Any other number, in digits.
    Number(String),
    Str(&'t str),
    /// A name and an arity.
    Compound(&'t str, usize),
}

/// A term in any representation, which need not be converted to be written.
pub(crate) trait Writable<'t>: Copy {
    fn root(self) -> Root<'t>;

    /// The name and arity of an atom or a compound.
    fn name(self) -> Option<(&'t str, usize)>;

    /// The argument of a compound at an index counted from 0.
    fn arg(self, index: usize) -> Self;
}

impl<'t> Writable<'t> for &'t Term {
    fn root(self) -> Root<'t> {
        match self {
            Term::Var(var) => Root::Var(*var),
            Term::Atom(name) => Root::Atom(name),
            Term::Int(value) => Root::Int(*value),
            Term::Big(value) => Root::Number(super::big::to_fast(value).to_string()),
            Term::Float(value) => Root::Number(format_float(*value)),
            Term::Str(text) => Root::Str(text),
            Term::Compound(compound) => Root::Compound(compound.name(), compound.args().len()),
        }
    }

    fn name(self) -> Option<(&'t str, usize)> {
        self.functor().map(|(name, args)| (name, args.len()))
    }

    fn arg(self, index: usize) -> Self {
        &self.args()[index]
    }
}

/// Appends `term` to `out`.
pub fn write_term(out: &mut String, term: &Term, operators: &Operators, options: &WriteOptions) {
    write_any(out, term, operators, options);
}

/// The same for any representation.
pub(crate) fn write_any<'t>(
    out: &mut String,
    term: impl Writable<'t>,
    operators: &Operators,
    options: &WriteOptions,
) {
    let mut writer = Writer { out, operators, options, last: Last::Nothing };
    match options.operand {
        true => writer.operand(term, options.priority),
        false => writer.term(term, options.priority),
    }
}

/// The text of `term`.
pub fn term_to_string(term: &Term, operators: &Operators, options: &WriteOptions) -> String {
    let mut out = String::new();
    write_term(&mut out, term, operators, options);
    out
}

/// `A` to `Z`, then `A1` to `Z1`, and so on: the names that `numbervars/3` gives.
pub fn letter_name(number: u64) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    match number / 26 {
        0 => letter.to_string(),
        round => format!("{letter}{round}"),
    }
}

/// Writes as `writeq/1` does with the standard operators, but leaves `'$VAR'` terms alone.
impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = WriteOptions { quoted: true, ..WriteOptions::PLAIN };
        out.pad(&term_to_string(self, &Operators::new(), &options))
    }
}

/// What was written last, which decides whether the next token needs a space before it.
#[derive(Clone, Copy)]
enum Last {
    Nothing,
    Token(char),
    PrefixOperator { last: char, is_minus: bool },
}

impl Last {
    #[inline(always)]
    fn would_join(self, next: char) -> bool {
        let last = match self {
            Last::Nothing | Last::Token('(' | '[' | ',' | ' ') => return false,
            Last::PrefixOperator { is_minus, .. }
                if matches!(next, '(' | '{') || is_minus && next.is_ascii_digit() =>
            {
                return true;
            }
            Last::Token(last) | Last::PrefixOperator { last, .. } => last,
        };
        (is_alphanumeric(last) && is_alphanumeric(next))
            || (is_symbol(last) && is_symbol(next))
            || (next == '\'' && (last == '\'' || last.is_ascii_digit()))
            || (next == '"' && last == '"')
    }
}

struct Writer<'a> {
    out: &'a mut String,
    operators: &'a Operators,
    options: &'a WriteOptions<'a>,
    last: Last,
}

impl Writer<'_> {
    /// Writes a token that starts with `first`, and says whether it needed a space before it.
    fn token_with(&mut self, first: char, write: impl FnOnce(&mut String)) -> bool {
        let spaced = self.last.would_join(first);
        if spaced {
            self.out.push(' ');
        }
        write(self.out);
        self.last = self.out.chars().next_back().map_or(Last::Nothing, Last::Token);
        spaced
    }

    fn token(&mut self, text: &str) -> bool {
        match *text.as_bytes() {
            // One letter is not worth a call of `memcpy`.
            [only] => self.token_with(only.into(), |out| out.push(only.into())),
            _ => {
                text.chars().next().is_some_and(|first| self.token_with(first, |out| *out += text))
            }
        }
    }

    fn quote(&mut self, text: &str, quote: char) -> bool {
        let unicode_escapes = self.options.unicode_escapes;
        match self.operators.is_iso {
            _ if self.operators.is_kl1 => {
                self.token_with(quote, |out| super::kl1::write(out, text, quote))
            }
            true => self.token_with(quote, |out| quoted::write_iso(out, text, quote)),
            false => self.token_with(quote, |out| quoted::write(out, text, quote, unicode_escapes)),
        }
    }

    fn atom(&mut self, name: &str) -> bool {
        let is_bare = || {
            reads_unquoted(name)
                && (self.options.quote_above == char::MAX
                    || name.chars().all(|c| c <= self.options.quote_above))
        };
        if !self.options.quoted || is_bare() { self.token(name) } else { self.quote(name, '\'') }
    }

    /// Writes one of `()[]{},|`, which joins nothing but a prefix operator.
    #[inline]
    fn punctuation(&mut self, mark: char) {
        if matches!((self.last, mark), (Last::PrefixOperator { .. }, '(' | '{')) {
            self.out.push(' ');
        }
        self.out.push(mark);
        self.last = Last::Token(mark);
    }

    #[inline]
    fn separator(&mut self, mark: char) {
        self.punctuation(mark);
        if self.options.spacing {
            self.token(" ");
        }
    }

    fn bracket_if(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        if needed {
            self.punctuation('(');
        }
        write(self);
        if needed {
            self.punctuation(')');
        }
    }

    fn operand<'t>(&mut self, term: impl Writable<'t>, limit: u16) {
        let is_operator = term.name().is_some_and(|(name, arity)| {
            arity == 0
                && match self.operators.is_iso {
                    true => self.operators.is_iso_operator(name),
                    false => self.operators.is_operator(name),
                }
        });
        self.bracket_if(is_operator, |writer| writer.term(term, limit));
    }

    fn term<'t>(&mut self, term: impl Writable<'t>, limit: u16) {
        let _spaced = match term.root() {
            Root::Var(var) => match self.options.variable_name {
                Some(name) => self.token(&name(var)),
                None => self.token_with('_', |out| _ = write!(out, "_{}", var.0)),
            },
            Root::Atom(name) => self.atom(name),
            Root::Int(value) => self.token(itoa::Buffer::new().format(value)),
            Root::Named(text) | Root::Number(text) => self.token(&text),
            Root::Str(text) if self.options.quoted => self.quote(text, '"'),
            Root::Str(text) => self.token(text),
            Root::Compound(name, arity) => {
                deep(|| self.compound(term, name, arity, limit));
                false
            }
        };
    }

    fn compound<'t>(&mut self, term: impl Writable<'t>, name: &str, arity: usize, limit: u16) {
        match (name, arity) {
            (CONS, 2) if self.options.ignore_ops && self.operators.is_iso => {
                self.functional(".", term, arity)
            }
            (CONS, 2) => self.list(term),
            ("$VAR", 1)
                if self.options.numbervars
                    && let Root::Int(number) = term.arg(0).root()
                    && (number >= 0 || !self.operators.is_iso) =>
            {
                match u64::try_from(number) {
                    Ok(number) => self.token(&letter_name(number)),
                    Err(_) => self.token(&format!("S_{}", number.unsigned_abs())),
                };
            }
            ("$VAR", 1)
                if self.options.numbervars
                    && let Some((name, 0)) = term.arg(0).name()
                    && is_variable_name(name)
                    && !self.operators.is_iso =>
            {
                self.token(name);
            }
            _ if self.options.ignore_ops => self.functional(name, term, arity),
            ("{}", _) if self.operators.is_kl1 => self.arguments(['{', '}'], term, arity),
            ("{}", 1) => {
                self.punctuation('{');
                self.term(term.arg(0), 1200);
                self.punctuation('}');
            }
            _ => match self.operator(name, arity) {
                Some(operator) => self.bracket_if(operator.priority > limit, |writer| {
                    writer.operation(name, operator, [term.arg(0), term.arg(arity - 1)]);
                }),
                None => self.functional(name, term, arity),
            },
        }
    }

    fn operator(&self, name: &str, arity: usize) -> Option<Operator> {
        let get = |fixity| self.operators.get(name, fixity);
        match arity {
            1 => get(Fixity::Prefix).or_else(|| get(Fixity::Postfix)),
            2 => get(Fixity::Infix),
            _ => None,
        }
    }

    fn operation<'t, T: Writable<'t>>(
        &mut self,
        name: &str,
        operator: Operator,
        [first, last]: [T; 2],
    ) {
        let fixity = operator.specifier.fixity();
        if fixity != Fixity::Prefix {
            self.operand(first, operator.left_priority());
        }
        match (fixity, name) {
            (Fixity::Infix, ",") => self.separator(','),
            (Fixity::Infix, "|") => self.separator('|'),
            (Fixity::Infix, _) => {
                if self.atom(name) {
                    self.token(" ");
                }
            }
            (Fixity::Prefix, _) => {
                self.atom(name);
                let is_curly = self.operators.is_iso && matches!(first.name(), Some(("{}", _)));
                if let (Last::Token(last), false) = (self.last, is_curly) {
                    self.last = Last::PrefixOperator { last, is_minus: name == "-" };
                }
            }
            (Fixity::Postfix, _) => _ = self.atom(name),
        }
        // ISO reads `- 1` as a number.
        if self.operators.is_iso
            && fixity == Fixity::Prefix
            && name == "-"
            && self.starts_with_digit(last)
        {
            self.bracket_if(true, |writer| writer.term(last, 1200));
        } else if fixity != Fixity::Postfix {
            self.operand(last, operator.right_priority());
        }
    }

    fn starts_with_digit<'t>(&self, mut term: impl Writable<'t>) -> bool {
        while let Some((name, arity)) = term.name()
            && self
                .operator(name, arity)
                .is_some_and(|own| own.specifier.fixity() != Fixity::Prefix)
        {
            term = term.arg(0);
        }
        match term.root() {
            Root::Int(value) => value >= 0,
            Root::Number(text) => !text.starts_with('-'),
            _ => false,
        }
    }

    fn functional<'t>(&mut self, name: &str, term: impl Writable<'t>, arity: usize) {
        self.atom(name);
        self.last = Last::Nothing;
        self.arguments(['(', ')'], term, arity);
    }

    fn arguments<'t>(
        &mut self,
        [opener, closer]: [char; 2],
        term: impl Writable<'t>,
        arity: usize,
    ) {
        self.punctuation(opener);
        for index in 0..arity {
            if index > 0 {
                self.separator(',');
            }
            self.term(term.arg(index), 999);
        }
        self.punctuation(closer);
    }

    fn list<'t>(&mut self, list: impl Writable<'t>) {
        self.punctuation('[');
        self.term(list.arg(0), 999);
        let mut rest = list.arg(1);
        while let Some((CONS, 2)) = rest.name() {
            self.separator(',');
            self.term(rest.arg(0), 999);
            rest = rest.arg(1);
        }
        if rest.name() != Some((NIL, 0)) {
            self.punctuation('|');
            self.term(rest, 999);
        }
        self.punctuation(']');
    }
}

fn is_variable_name(name: &str) -> bool {
    name.starts_with(starts_variable) && name.chars().all(is_alphanumeric)
}

fn reads_unquoted(name: &str) -> bool {
    match name {
        "[]" | "{}" | "!" | ";" => true,
        "" | "." => false,
        _ if name.starts_with(starts_name) => prefix_length(name, is_alphanumeric) == name.len(),
        _ => name.chars().all(is_symbol) && !name.starts_with("/*"),
    }
}

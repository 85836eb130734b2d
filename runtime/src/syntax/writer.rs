//! Terms to text (ISO 7.10.5), spaced and bracketed as SWI-Prolog does it.

use super::chars::{is_alphanumeric, is_symbol, starts_name, starts_variable};
use super::{CONS, Fixity, Operator, Operators, Term, Var, deep, format_float, quoted};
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

/// Appends `term` to `out`.
pub fn write_term(out: &mut String, term: &Term, operators: &Operators, options: &WriteOptions) {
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
    fn would_join(self, next: char) -> bool {
        match self {
            Last::Nothing => false,
            Last::Token(last) => {
                (is_alphanumeric(last) && is_alphanumeric(next))
                    || (is_symbol(last) && is_symbol(next))
                    || (next == '\'' && (last == '\'' || last.is_ascii_digit()))
                    || (next == '"' && last == '"')
            }
            Last::PrefixOperator { last, is_minus } => {
                matches!(next, '(' | '{')
                    || (is_minus && next.is_ascii_digit())
                    || Last::Token(last).would_join(next)
            }
        }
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
        text.chars().next().is_some_and(|first| self.token_with(first, |out| out.push_str(text)))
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
        let is_bare =
            || reads_unquoted(name) && name.chars().all(|c| c <= self.options.quote_above);
        if !self.options.quoted || is_bare() { self.token(name) } else { self.quote(name, '\'') }
    }

    fn separator(&mut self, text: &str) {
        self.token(text);
        if self.options.spacing {
            self.token(" ");
        }
    }

    fn bracket_if(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        if needed {
            self.token("(");
        }
        write(self);
        if needed {
            self.token(")");
        }
    }

    fn operand(&mut self, term: &Term, limit: u16) {
        let is_operator = term.as_atom().is_some_and(|name| match self.operators.is_iso {
            true => self.operators.is_iso_operator(name),
            false => self.operators.is_operator(name),
        });
        self.bracket_if(is_operator, |writer| writer.term(term, limit));
    }

    fn term(&mut self, term: &Term, limit: u16) {
        let _spaced = match term {
            Term::Var(var) => match self.options.variable_name {
                Some(name) => self.token(&name(*var)),
                None => self.token_with('_', |out| _ = write!(out, "_{}", var.0)),
            },
            Term::Atom(name) => self.atom(name),
            Term::Int(value) => self
                .token_with(if *value < 0 { '-' } else { '0' }, |out| _ = write!(out, "{value}")),
            Term::Big(value) => self.token(&value.to_string()),
            Term::Float(value) => self.token(&format_float(*value)),
            Term::Str(text) if self.options.quoted => self.quote(text, '"'),
            Term::Str(text) => self.token(text),
            Term::Compound(compound) => {
                deep(|| self.compound(compound.name(), compound.args(), limit));
                false
            }
        };
    }

    fn compound(&mut self, name: &str, args: &[Term], limit: u16) {
        match (name, args) {
            (CONS, [_, _]) if self.options.ignore_ops && self.operators.is_iso => {
                self.functional(".", args)
            }
            (CONS, [head, tail]) => self.list(head, tail),
            ("$VAR", [Term::Int(number)])
                if self.options.numbervars && (*number >= 0 || !self.operators.is_iso) =>
            {
                match u64::try_from(*number) {
                    Ok(number) => self.token(&letter_name(number)),
                    Err(_) => self.token(&format!("S_{}", number.unsigned_abs())),
                };
            }
            ("$VAR", [Term::Atom(name)])
                if self.options.numbervars && is_variable_name(name) && !self.operators.is_iso =>
            {
                self.token(name);
            }
            _ if self.options.ignore_ops => self.functional(name, args),
            ("{}", _) if self.operators.is_kl1 => self.arguments(["{", "}"], args),
            ("{}", [inner]) => {
                self.token("{");
                self.term(inner, 1200);
                self.token("}");
            }
            _ => match self.operator(name, args.len()) {
                Some(operator) => self.bracket_if(operator.priority > limit, |writer| {
                    writer.operation(name, operator, args);
                }),
                None => self.functional(name, args),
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

    fn operation(&mut self, name: &str, operator: Operator, args: &[Term]) {
        let fixity = operator.specifier.fixity();
        if fixity != Fixity::Prefix {
            self.operand(&args[0], operator.left_priority());
        }
        match (fixity, name) {
            (Fixity::Infix, "," | "|") => self.separator(name),
            (Fixity::Infix, _) => {
                if self.atom(name) {
                    self.token(" ");
                }
            }
            (Fixity::Prefix, _) => {
                self.atom(name);
                let is_curly =
                    self.operators.is_iso && matches!(args[0].functor(), Some(("{}", _)));
                if let (Last::Token(last), false) = (self.last, is_curly) {
                    self.last = Last::PrefixOperator { last, is_minus: name == "-" };
                }
            }
            (Fixity::Postfix, _) => _ = self.atom(name),
        }
        let last = &args[args.len() - 1];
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

    fn starts_with_digit(&self, mut term: &Term) -> bool {
        while let Some((name, args @ [first, ..])) = term.functor()
            && self
                .operator(name, args.len())
                .is_some_and(|own| own.specifier.fixity() != Fixity::Prefix)
        {
            term = first;
        }
        term.is_number() && !term.to_string().starts_with('-')
    }

    fn functional(&mut self, name: &str, args: &[Term]) {
        self.atom(name);
        self.last = Last::Nothing;
        self.arguments(["(", ")"], args);
    }

    fn arguments(&mut self, [opener, closer]: [&str; 2], args: &[Term]) {
        self.token(opener);
        for (index, arg) in args.iter().enumerate() {
            if index > 0 {
                self.separator(",");
            }
            self.term(arg, 999);
        }
        self.token(closer);
    }

    fn list(&mut self, head: &Term, mut rest: &Term) {
        self.token("[");
        self.term(head, 999);
        while let Some((item, tail)) = rest.as_cons() {
            self.separator(",");
            self.term(item, 999);
            rest = tail;
        }
        if !rest.is_nil() {
            self.token("|");
            self.term(rest, 999);
        }
        self.token("]");
    }
}

fn is_variable_name(name: &str) -> bool {
    name.starts_with(starts_variable) && name.chars().all(is_alphanumeric)
}

fn reads_unquoted(name: &str) -> bool {
    match name {
        "[]" | "{}" | "!" | ";" => true,
        "" | "." => false,
        _ if name.starts_with(starts_name) => name.chars().all(is_alphanumeric),
        _ => name.chars().all(is_symbol) && !name.starts_with("/*"),
    }
}

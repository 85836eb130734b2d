//! The tokens of one clause to a term (ISO 6.3), by precedence climbing.

use super::SyntaxErrorKind::{self, *};
use super::lexer::{Token, TokenKind};
use super::located::Place;
use super::operators::BackQuotes;
use super::{
    CONS, DoubleQuotes, Fixity, Operator, Operators, ReadOptions, ReadTerm, Specifier, SyntaxError,
    Term, VariableInfo, deep, new_atom, number,
};
use crate::platform::MAX_DEPTH;
use rustc_hash::FxHashMap;

/// How deep brackets and operands may nest. The length of a list does not count.
pub const MAX_NESTING: usize = if MAX_DEPTH < 200_000 { MAX_DEPTH } else { 200_000 };

/// So many variables are found by a scan.
const FEW_VARIABLES: usize = 8;

/// What a comma or a bar means here. As in SWI-Prolog, an argument may have any priority.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Term,
    Argument,
    Element,
}

struct Parsed {
    term: Term,
    place: Place,
}

type Outcome<T> = Result<T, Box<SyntaxError>>;

struct Parser<'a> {
    tokens: &'a [Token<'a>],
    at: usize,
    operators: &'a Operators,
    options: ReadOptions,
    depth: usize,
    places: Vec<Place>,
    variables: Vec<VariableInfo>,
    /// The numbers of the variables after the first few.
    numbers: FxHashMap<&'a str, u32>,
    /// The arguments read so far of every compound that is still open.
    operands: Vec<Parsed>,
}

/// The term that `tokens` spell. The last token, and no other, must be the end.
pub(super) fn parse(
    tokens: &[Token<'_>],
    operators: &Operators,
    options: ReadOptions,
) -> Result<ReadTerm, SyntaxError> {
    let mut parser = Parser {
        tokens,
        at: 0,
        operators,
        options,
        depth: 0,
        places: Vec::with_capacity(tokens.len()),
        variables: Vec::new(),
        numbers: FxHashMap::default(),
        operands: Vec::with_capacity(tokens.len().min(16)),
    };
    let Parsed { term, place } = parser.term(1200, Context::Term).map_err(|error| *error)?;
    if !matches!(parser.peek().kind, TokenKind::End) {
        return Err(*parser.unexpected(None));
    }
    let span = tokens[0].start..parser.peek().end;
    Ok(ReadTerm { term, variables: parser.variables, span, place, places: parser.places })
}

fn error(kind: SyntaxErrorKind, token: &Token<'_>) -> Box<SyntaxError> {
    Box::new(SyntaxError::new(kind, token.span()))
}

fn starts_term(token: &Token<'_>) -> bool {
    !matches!(token.kind, TokenKind::End | TokenKind::Punctuation(')' | ']' | '}' | ',' | '|'))
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a Token<'a> {
        &self.tokens[self.at]
    }

    fn previous(&self) -> &'a Token<'a> {
        &self.tokens[self.at - 1]
    }

    fn eat(&mut self, punctuation: char) -> bool {
        let found = self.peek().is(punctuation);
        self.at += usize::from(found);
        found
    }

    /// Whether the token at `index` is this bracket, with no layout before it.
    fn is_attached(&self, index: usize, bracket: char) -> bool {
        self.tokens[index].is(bracket) && self.tokens[index].start == self.tokens[index - 1].end
    }

    fn close(&mut self, closer: char, opener: &Token<'_>) -> Outcome<()> {
        if self.eat(closer) { Ok(()) } else { Err(self.unexpected(Some(opener))) }
    }

    /// Says why the next token cannot follow the complete term before it.
    fn unexpected(&self, opener: Option<&Token<'_>>) -> Box<SyntaxError> {
        let token = self.peek();
        let after_variable = matches!(self.previous().kind, TokenKind::Variable(_));
        if let Some(opener @ Token { kind: TokenKind::Punctuation(bracket), .. }) = opener
            && !(starts_term(token) || token.is(',') || token.is('|'))
        {
            return error(UnclosedBracket(*bracket), opener);
        }
        let kind = match token.kind {
            TokenKind::Punctuation(c @ (')' | ']' | '}')) => UnmatchedBracket(c),
            TokenKind::Name(".") => DictAccess,
            _ if self.is_attached(self.at, '{') => Dict,
            _ if self.is_attached(self.at, '(') && after_variable => VariableFunctor,
            _ if self.following_operator(Context::Element).is_some() => PriorityClash,
            _ => OperatorExpected,
        };
        error(kind, token)
    }

    fn term(&mut self, limit: u16, context: Context) -> Outcome<Parsed> {
        if self.depth >= MAX_NESTING {
            return Err(error(TooDeep, self.peek()));
        }
        // Most arguments are one token.
        let is_leaf = matches!(self.peek().kind, TokenKind::Variable(_) | TokenKind::Number(_));
        if is_leaf
            && context != Context::Term
            && matches!(self.tokens[self.at + 1].kind, TokenKind::Punctuation(',' | ')' | ']'))
        {
            return self.primary();
        }
        self.depth += 1;
        let parsed = deep(|| self.climb(limit, context));
        self.depth -= 1;
        parsed
    }

    fn argument(&mut self, context: Context) -> Outcome<Parsed> {
        self.term(if self.operators.is_iso { 999 } else { 1200 }, context)
    }

    /// Whether ISO would refuse the atom just read: an operator must stand alone between brackets
    /// or as an argument.
    fn is_bare_operator(&self, atom: &Term, limit: u16) -> bool {
        let is_alone = matches!(limit, 999 | 1200) && !starts_term(self.peek());
        self.operators.is_iso
            && !is_alone
            && self.previous().name().is_some()
            && atom.as_atom().is_some_and(|name| self.operators.is_iso_operator(name))
    }

    fn climb(&mut self, limit: u16, context: Context) -> Outcome<Parsed> {
        let start = self.peek().start;
        let (mut left, mut priority) = match self.prefix_operator() {
            Some((_, operator)) if operator.priority > limit => {
                return Err(error(PriorityClash, self.peek()));
            }
            Some((name, operator)) => {
                self.at += 1;
                let operand = self.term(operator.right_priority(), context)?;
                (self.apply(name, [operand], start), operator.priority)
            }
            None => (self.primary()?, 0),
        };
        if priority == 0 && self.is_bare_operator(&left.term, limit) {
            return Err(error(PriorityClash, self.previous()));
        }
        while let Some((name, operator)) = self.following_operator(context)
            && operator.priority <= limit
            && priority <= operator.left_priority()
        {
            self.at += 1;
            left = if operator.specifier.fixity() == Fixity::Infix {
                let right = self.term(operator.right_priority(), context)?;
                self.apply(name, [left, right], start)
            } else {
                self.apply(name, [left], start)
            };
            priority = operator.priority;
        }
        Ok(left)
    }

    /// The prefix operator that comes next, unless it is used as an atom, a functor or a sign.
    fn prefix_operator(&self) -> Option<(&'a str, Operator)> {
        let name = self.peek().name()?;
        let next = &self.tokens[self.at + 1];
        if !starts_term(next) || self.is_attached(self.at + 1, '(') || self.is_sign() {
            return None;
        }
        let operator = self.operators.get(name, Fixity::Prefix)?;
        let is_left_operand = matches!(next.kind, TokenKind::Name(infix)
            if self.operators.get(infix, Fixity::Infix).is_some()
                && self.operators.get(infix, Fixity::Prefix).is_none()
                && !self.is_attached(self.at + 2, '(')
                && starts_term(&self.tokens[self.at + 2]));
        (!is_left_operand).then_some((name, operator))
    }

    fn is_sign(&self) -> bool {
        let [minus, Token { kind: TokenKind::Number(_), start, .. }, ..] = &self.tokens[self.at..]
        else {
            return false;
        };
        match self.operators.is_iso {
            true => minus.name() == Some("-"),
            false => matches!(minus.kind, TokenKind::Name("-")) && minus.end == *start,
        }
    }

    /// The infix or postfix operator that comes next.
    fn following_operator(&self, context: Context) -> Option<(&'a str, Operator)> {
        let name = match self.peek().kind {
            TokenKind::Punctuation(',') if context == Context::Term => {
                return Some((",", Operator { priority: 1000, specifier: Specifier::Xfy }));
            }
            TokenKind::Punctuation('|') if context != Context::Element => "|",
            TokenKind::Quoted(_, ref name)
                if self.operators.is_iso && matches!(&**name, "," | "|") =>
            {
                return None;
            }
            _ => self.peek().name()?,
        };
        let infix = self.operators.get(name, Fixity::Infix);
        if infix.is_some() && starts_term(&self.tokens[self.at + 1]) {
            return Some((name, infix?));
        }
        Some((name, self.operators.get(name, Fixity::Postfix).or(infix)?))
    }

    /// The compound that starts at `start` and ends with the token just read.
    fn apply(
        &mut self,
        name: &str,
        args: impl IntoIterator<Item = Parsed>,
        start: usize,
    ) -> Parsed {
        let first_argument = Some(self.places.len() as u32);
        let place = Place { first_argument, ..Place::leaf(start..self.previous().end) };
        let args = args.into_iter().map(|arg| {
            self.places.push(arg.place);
            arg.term
        });
        Parsed { term: Term::compound(new_atom(name), args), place }
    }

    fn leaf(&self, term: Term, start: usize) -> Parsed {
        Parsed { term, place: Place::leaf(start..self.previous().end) }
    }

    fn primary(&mut self) -> Outcome<Parsed> {
        let token = self.peek();
        if !starts_term(token) {
            return Err(error(TermExpected, token));
        }
        let is_negative = self.is_sign();
        self.at += 1 + usize::from(is_negative);
        let term = match &self.previous().kind {
            TokenKind::Number(number) if is_negative => number::negate(number),
            TokenKind::Number(number) => number.clone(),
            TokenKind::Variable(name) => self.variable(name, token),
            TokenKind::Name(name) => return self.atom_or_compound(name, token),
            TokenKind::Quoted('\'', name) => return self.atom_or_compound(name, token),
            TokenKind::Quoted('"', text) => self.options.double_quotes.term(text),
            TokenKind::Quoted(_, text) => match self.operators.back_quotes {
                BackQuotes::Chars => DoubleQuotes::Chars.term(text),
                BackQuotes::String => DoubleQuotes::String.term(text),
                BackQuotes::Codes | BackQuotes::SymbolChar => DoubleQuotes::Codes.term(text),
            },
            TokenKind::Punctuation('[') => return self.list(token),
            TokenKind::Punctuation('{') => return self.curly(token),
            TokenKind::Punctuation(_) | TokenKind::End => {
                let inner = self.term(1200, Context::Term)?;
                self.close(')', token)?;
                return Ok(inner);
            }
        };
        Ok(self.leaf(term, token.start))
    }

    fn variable(&mut self, name: &'a str, token: &Token<'_>) -> Term {
        let fresh = self.variables.len() as u32;
        let is_named = name != "_";
        let is_it = |own: &VariableInfo| own.name.as_deref() == Some(name);
        let number = match self.variables.iter().take(FEW_VARIABLES).position(is_it) {
            Some(number) => number as u32,
            None if is_named && self.variables.len() >= FEW_VARIABLES => {
                *self.numbers.entry(name).or_insert(fresh)
            }
            None => fresh,
        };
        if number == fresh {
            let name = is_named.then(|| new_atom(name));
            self.variables.push(VariableInfo { name, occurrences: 0, span: token.span() });
        }
        self.variables[number as usize].occurrences += 1;
        Term::var(number)
    }

    fn atom_or_compound(&mut self, name: &str, token: &Token<'_>) -> Outcome<Parsed> {
        if !self.is_attached(self.at, '(') {
            return Ok(self.leaf(Term::Atom(new_atom(name)), token.start));
        }
        let opener = self.peek();
        self.at += 1;
        if self.peek().is(')') {
            return Err(error(EmptyArguments, opener));
        }
        let base = self.sequence(Context::Argument)?;
        self.close(')', opener)?;
        let mut operands = std::mem::take(&mut self.operands);
        let name = if name == "." && operands.len() - base == 2 { CONS } else { name };
        let compound = self.apply(name, operands.drain(base..), token.start);
        self.operands = operands;
        Ok(compound)
    }

    /// Pushes comma-separated terms onto `operands`, and gives the index of the first.
    fn sequence(&mut self, context: Context) -> Outcome<usize> {
        let base = self.operands.len();
        loop {
            let item = self.argument(context)?;
            self.operands.push(item);
            if !self.eat(',') {
                return Ok(base);
            }
        }
    }

    fn list(&mut self, opener: &Token<'_>) -> Outcome<Parsed> {
        if self.eat(']') {
            return self.atom_or_compound("[]", opener);
        }
        let base = self.sequence(Context::Element)?;
        let tail = if self.eat('|') { Some(self.argument(Context::Element)?) } else { None };
        self.close(']', opener)?;
        let mut list = tail.unwrap_or_else(|| self.leaf(Term::nil(), self.previous().start));
        while self.operands.len() > base
            && let Some(item) = self.operands.pop()
        {
            let start = item.place.start as usize;
            list = self.apply(CONS, [item, list], start);
        }
        list.place.start = opener.start as u32;
        Ok(list)
    }

    fn curly(&mut self, opener: &Token<'_>) -> Outcome<Parsed> {
        if self.eat('}') {
            return self.atom_or_compound("{}", opener);
        }
        if self.is_attached(self.at, '|') {
            return Err(error(QuasiQuotation, opener));
        }
        if self.operators.is_kl1 {
            let base = self.sequence(Context::Argument)?;
            self.close('}', opener)?;
            let elements = self.operands.split_off(base);
            return Ok(self.apply("{}", elements, opener.start));
        }
        let inner = self.term(1200, Context::Term)?;
        self.close('}', opener)?;
        Ok(self.apply("{}", [inner], opener.start))
    }
}

//! Reading terms from text: one after another from a file or a stream, or one alone.

use super::lexer::Lexer;
use super::located::Place;
use super::operators::BackQuotes;
use super::{Atom, Located, Operators, SyntaxError, SyntaxErrorKind, Term, parser};
use std::ops::Range;

/// What `"text"` reads as: the values of the flag `double_quotes`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DoubleQuotes {
    /// A list of character codes.
    Codes,
    /// A list of one-character atoms.
    Chars,
    /// An atom.
    Atom,
    /// A string.
    #[default]
    String,
}

impl DoubleQuotes {
    /// The value that this atom names.
    pub fn from_name(name: &str) -> Option<DoubleQuotes> {
        let values = [Self::Codes, Self::Chars, Self::Atom, Self::String];
        values.into_iter().find(|value| value.name() == name)
    }

    /// The atom that names it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Codes => "codes",
            Self::Chars => "chars",
            Self::Atom => "atom",
            Self::String => "string",
        }
    }

    /// `text` in this representation.
    pub fn term(self, text: &str) -> Term {
        match self {
            Self::Codes => Term::list(text.chars().map(|c| Term::Int(i64::from(c as u32)))),
            Self::Chars => {
                Term::list(text.chars().map(|c| Term::atom(&*c.encode_utf8(&mut [0; 4]))))
            }
            Self::Atom => Term::atom(text),
            Self::String => Term::Str(text.into()),
        }
    }
}

/// The flags that change how text reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// What `"text"` reads as.
    pub double_quotes: DoubleQuotes,
}

/// A term and what the text said about it.
#[derive(Clone, Debug)]
pub struct ReadTerm {
    /// The term. Its variables are numbered from 0 in order of first appearance.
    pub term: Term,
    /// One entry for each variable, indexed by its number.
    pub variables: Vec<VariableInfo>,
    /// The bytes from the first token to the full stop.
    pub span: Range<usize>,
    pub(super) place: Place,
    pub(super) places: Vec<Place>,
}

impl ReadTerm {
    /// A term that stands for this one: its variables are numbered as here, and all its parts are
    /// placed where this one is.
    pub(crate) fn replaced_by(&self, term: Term) -> ReadTerm {
        let count = term.vars().map(|var| var.index() + 1).max().unwrap_or(0);
        let mut variables = self.variables.clone();
        let unnamed = VariableInfo { name: None, occurrences: 2, span: self.span.clone() };
        variables.resize(count.max(variables.len()), unnamed);
        let place = Place { first_argument: None, ..self.place };
        ReadTerm { term, variables, span: self.span.clone(), place, places: Vec::new() }
    }

    /// Places the term at a point of the text.
    pub(crate) fn move_to(&mut self, offset: usize) {
        (self.span, self.place) = (offset..offset, Place::leaf(offset..offset));
    }

    /// A term that no text spells.
    pub(crate) fn unplaced(term: Term) -> ReadTerm {
        let (variables, places) = Default::default();
        ReadTerm { term: Term::nil(), variables, span: 0..0, place: Place::leaf(0..0), places }
            .replaced_by(term)
    }

    /// The term with the places of its subterms.
    pub fn located(&self) -> Located<'_> {
        Located { term: &self.term, place: self.place, table: &self.places }
    }
}

/// A variable of a [`ReadTerm`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VariableInfo {
    /// Its name; `None` for `_`.
    pub name: Option<Atom>,
    /// How often it occurs.
    pub occurrences: u32,
    /// Its first occurrence.
    pub span: Range<usize>,
}

/// Reads one term after another. After an error it goes on past the next full stop.
///
/// ```
/// use hornpipe_runtime::syntax::{Operators, ReadOptions, Reader};
/// let (operators, options) = (Operators::new(), ReadOptions::default());
/// let mut reader = Reader::new("a b. c. d(");
/// assert!(!reader.read(&operators, options).unwrap_err().incomplete);
/// assert_eq!(reader.read(&operators, options).unwrap().unwrap().term.to_string(), "c");
/// assert_eq!(reader.offset(), 7);
/// assert!(reader.read(&operators, options).unwrap_err().incomplete);
/// assert!(reader.read(&operators, options).unwrap().is_none());
/// ```
#[derive(Debug)]
pub struct Reader<'a> {
    lexer: Lexer<'a>,
}

impl<'a> Reader<'a> {
    /// A reader at the start of `text`.
    pub fn new(text: &'a str) -> Reader<'a> {
        Reader { lexer: Lexer { text, ..Lexer::default() } }
    }

    /// How many bytes are used up: after a read, all to the full stop inclusive.
    pub fn offset(&self) -> usize {
        self.lexer.at
    }

    /// Goes on from `offset`, which must be a character boundary of the text.
    pub fn seek(&mut self, offset: usize) {
        self.lexer.at = offset;
    }

    /// The comments that the last read passed, with their markers.
    pub fn comments(&self) -> &[Range<usize>] {
        &self.lexer.comments
    }

    /// The next term; `None` when only layout and comments are left.
    pub fn read(
        &mut self,
        operators: &Operators,
        options: ReadOptions,
    ) -> Result<Option<ReadTerm>, SyntaxError> {
        self.read_clause(operators, options, true)
    }

    fn read_clause(
        &mut self,
        operators: &Operators,
        options: ReadOptions,
        needs_stop: bool,
    ) -> Result<Option<ReadTerm>, SyntaxError> {
        self.lexer.is_iso = operators.is_iso;
        self.lexer.is_kl1 = operators.is_kl1;
        self.lexer.back_quote_is_symbol = operators.back_quotes == BackQuotes::SymbolChar;
        let stopped = self.lexer.scan_clause();
        let error = match self.lexer.error.take() {
            Some(error) => error,
            None if !stopped && self.lexer.tokens.len() == 1 => return Ok(None),
            None => match parser::parse(&self.lexer.tokens, operators, options) {
                Ok(read) if stopped || !needs_stop => return Ok(Some(read)),
                Ok(read) => {
                    SyntaxError::new(SyntaxErrorKind::MissingStop, read.span.end..read.span.end)
                }
                Err(error) => error,
            },
        };
        let cause = self.runaway_quote(&error).or_else(|| self.missing_stop(&error));
        Err(SyntaxError { incomplete: !stopped, ..cause.unwrap_or(error) })
    }

    /// An error after quoted text that ran over a line's end most likely stems from that quote.
    fn runaway_quote(&self, error: &SyntaxError) -> Option<SyntaxError> {
        let start = self.lexer.runaway_quote.filter(|start| *start <= error.span.start)?;
        let rest = &self.lexer.text[start..];
        let kind = SyntaxErrorKind::UnclosedQuote(rest.chars().next()?);
        let resume = rest.find(".\n").map(|stop| start + stop + 1);
        Some(SyntaxError { resume, ..SyntaxError::new(kind, start..start + 1) })
    }

    /// A stray term at the very start of a line, outside all brackets, is the next clause.
    fn missing_stop(&self, error: &SyntaxError) -> Option<SyntaxError> {
        use SyntaxErrorKind::{MissingStop, OperatorExpected, PriorityClash};
        let start = error.span.start;
        if !matches!(error.kind, OperatorExpected | PriorityClash)
            || !self.lexer.text[..start].ends_with('\n')
        {
            return None;
        }
        let before = || self.lexer.tokens.iter().take_while(|token| token.start < start);
        let count = |brackets: [char; 3]| {
            before().filter(|token| brackets.iter().any(|bracket| token.is(*bracket))).count()
        };
        let end = before().last()?.end;
        (count(['(', '[', '{']) == count([')', ']', '}']))
            .then(|| SyntaxError { resume: Some(start), ..SyntaxError::new(MissingStop, end..end) })
    }
}

/// The number that `text` spells in ISO's syntax: layout and comments may lead, and nothing may follow.
pub(crate) fn parse_iso_number(text: &str) -> Option<Term> {
    let mut operators = Operators::new();
    operators.is_iso = true;
    let read = parse_term(text, &operators, ReadOptions::default()).ok()?;
    let is_bare =
        read.span.start == read.located().span().start && read.located().span().end == text.len();
    (read.term.is_number() && is_bare).then_some(read.term)
}

/// The one term that `text` holds. The full stop after it is optional.
pub fn parse_term(
    text: &str,
    operators: &Operators,
    options: ReadOptions,
) -> Result<ReadTerm, SyntaxError> {
    let mut reader = Reader::new(text);
    let Some(read) = reader.read_clause(operators, options, false)? else {
        let error = SyntaxError::new(SyntaxErrorKind::TermExpected, text.len()..text.len());
        return Err(SyntaxError { incomplete: true, ..error });
    };
    let stopped = reader.lexer.scan_clause();
    match reader.lexer.error {
        Some(error) => Err(error),
        None if stopped || reader.lexer.tokens.len() > 1 => {
            Err(SyntaxError::new(SyntaxErrorKind::TrailingText, reader.lexer.tokens[0].span()))
        }
        None => Ok(read),
    }
}

//! What can be wrong with Prolog text.

use super::MAX_NESTING;
use std::fmt;
use std::ops::Range;

/// A fault in the text and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// What is wrong.
    pub kind: SyntaxErrorKind,
    /// The bytes at fault.
    pub span: Range<usize>,
    /// Whether the text ended before the term's full stop, so that a stream or a prompt should
    /// get more text and read again before it reports anything.
    pub incomplete: bool,
    /// Where the next clause probably starts, if the faulty one seems to have swallowed it.
    pub resume: Option<usize>,
}

/// The kinds of [`SyntaxError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    /// A term is followed by another with nothing between them.
    OperatorExpected,
    /// Punctuation or a full stop stands where a term must.
    TermExpected,
    /// An operator's priority is too high for its place.
    PriorityClash,
    /// A clause does not end in a full stop.
    MissingStop,
    /// Text follows the full stop of what should be a single term.
    TrailingText,
    /// This opening bracket is never closed.
    UnclosedBracket(char),
    /// This closing bracket matches no opening one.
    UnmatchedBracket(char),
    /// This quote is never closed.
    UnclosedQuote(char),
    /// `/*` without `*/`.
    UnclosedComment,
    /// A backslash is followed by this character, which starts no escape.
    UnknownEscape(char),
    /// A numeric escape is malformed or names no character.
    IllegalCharacterCode,
    /// A number is malformed or too large for a float.
    IllegalNumber,
    /// This character has no place outside quotes.
    IllegalCharacter(char),
    /// A typographic quote stands for `'` or `"`.
    CurlyQuote(char),
    /// `F(X)`.
    VariableFunctor,
    /// `f()`.
    EmptyArguments,
    /// SWI-Prolog's `Tag{...}`.
    Dict,
    /// SWI-Prolog's `Dict.key`, or a full stop with no space after it.
    DictAccess,
    /// SWI-Prolog's `1r3`.
    Rational,
    /// SWI-Prolog's `{|Syntax||Text|}`.
    QuasiQuotation,
    /// Terms are nested deeper than [`MAX_NESTING`].
    TooDeep,
}

impl SyntaxError {
    pub(super) fn new(kind: SyntaxErrorKind, span: Range<usize>) -> SyntaxError {
        SyntaxError { kind, span, incomplete: false, resume: None }
    }
}

impl SyntaxErrorKind {
    /// The atom for `syntax_error/1`: SWI-Prolog's, where it has one.
    pub fn name(self) -> &'static str {
        match self {
            Self::OperatorExpected | Self::MissingStop => "operator_expected",
            Self::TermExpected | Self::UnclosedBracket(_) | Self::UnmatchedBracket(_) => {
                "cannot_start_term"
            }
            Self::PriorityClash => "operator_clash",
            Self::TrailingText => "end_of_clause_expected",
            Self::UnclosedQuote(_) => "end_of_file_in_quoted",
            Self::UnclosedComment => "end_of_file_in_block_comment",
            Self::UnknownEscape(_) => "undefined_char_escape",
            Self::IllegalCharacterCode => "illegal_character_code",
            Self::IllegalNumber => "illegal_number",
            Self::IllegalCharacter(_) | Self::CurlyQuote(_) => "illegal_character",
            Self::VariableFunctor | Self::EmptyArguments => "cannot_start_term",
            Self::Dict | Self::DictAccess => "dicts_not_supported",
            Self::Rational => "rationals_not_supported",
            Self::QuasiQuotation => "quasi_quotations_not_supported",
            Self::TooDeep => "term_too_deep",
        }
    }
}

impl fmt::Display for SyntaxErrorKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OperatorExpected => write!(out, "expected an operator or a comma"),
            Self::TermExpected => write!(out, "expected a term"),
            Self::PriorityClash => write!(out, "operator priority clash"),
            Self::MissingStop => write!(out, "missing full stop at the end of the clause"),
            Self::TrailingText => write!(out, "unexpected text after the full stop"),
            Self::UnclosedBracket(c) => write!(out, "this `{c}` is never closed"),
            Self::UnmatchedBracket(c) => write!(out, "this `{c}` matches no opening bracket"),
            Self::UnclosedQuote(c) => write!(out, "this {c} quote is never closed"),
            Self::UnclosedComment => write!(out, "this `/*` comment is never closed"),
            Self::UnknownEscape(c) => write!(out, "unknown escape `\\{}`", c.escape_debug()),
            Self::IllegalCharacterCode => write!(out, "this escape names no character"),
            Self::IllegalNumber => write!(out, "malformed or out-of-range number"),
            Self::IllegalCharacter(c) => write!(out, "illegal character U+{:04X}", *c as u32),
            Self::CurlyQuote(c) => write!(out, "the curly quote {c} is not a Prolog quote"),
            Self::VariableFunctor => write!(out, "a variable cannot be the name of a compound"),
            Self::EmptyArguments => write!(out, "compounds with no arguments are not supported"),
            Self::Dict => write!(out, "dicts are not supported"),
            Self::DictAccess => write!(out, "a dot inside a term: dicts are not supported"),
            Self::Rational => write!(out, "rational numbers are not supported"),
            Self::QuasiQuotation => write!(out, "quasi quotations are not supported"),
            Self::TooDeep => write!(out, "terms are nested more than {MAX_NESTING} deep"),
        }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "syntax error at byte {}: {}", self.span.start, self.kind)
    }
}

impl std::error::Error for SyntaxError {}

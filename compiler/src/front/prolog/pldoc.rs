//! PlDoc mode lines: `%! total(+Xs:list(integer), -Sum:integer) is det.`
//!
//! A line that does not parse as one is just a comment.

use super::comments::lines;
use crate::ir::diagnostic::Span;
use crate::ir::horn::{ArgumentMode, Determinism, Mode, ModeComment, PredicateKey};
use hornpipe_runtime::syntax::{Operators, ReadOptions, ReadTerm, Specifier, Term, parse_term};
use std::sync::LazyLock;

/// A comment's text, with its markers, and its place.
pub(super) type Comment<'a> = (&'a str, Span);

static OPERATORS: LazyLock<Operators> = LazyLock::new(|| {
    let mut operators = Operators::new();
    for mark in ["+", "++", "-", "--", "?", "@", ":", "!"] {
        let _ = operators.define(650, Specifier::Fx, mark);
    }
    let _ = operators.define(200, Specifier::Xf, "//");
    operators
});

/// The mode lines of a block of adjoining comments, each with the prose that follows it.
pub(super) fn modes(block: &[Comment]) -> Vec<(PredicateKey, ModeComment)> {
    let mut found: Vec<(PredicateKey, ModeComment)> = Vec::new();
    let mut described = 0;
    let mut index = 0;
    while index < block.len() {
        if let Some((length, mode)) = mode_line(&block[index..]) {
            if found.last().is_some_and(|(_, last)| !last.text.is_empty()) {
                described = found.len();
            }
            found.push(mode);
            index += length;
            continue;
        }
        for (_, mode) in &mut found[described..] {
            mode.text.extend(lines(block[index].0));
        }
        index += 1;
    }
    found.iter_mut().for_each(|(_, mode)| tidy(&mut mode.text));
    found
}

/// Drops the blank lines around the prose, and the indentation that all its lines share.
fn tidy(text: &mut Vec<String>) {
    text.drain(..text.iter().take_while(|line| line.is_empty()).count());
    while text.pop_if(|line| line.is_empty()).is_some() {}
    let indent = |line: &String| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = text.iter().filter(|line| !line.is_empty()).map(indent).min().unwrap_or(0);
    for line in text.iter_mut().filter(|line| !line.is_empty()) {
        line.drain(..shared);
    }
}

/// The mode line that opens `block`, which may go on over several comments, and how many.
fn mode_line(block: &[Comment]) -> Option<(usize, (PredicateKey, ModeComment))> {
    let mut text = String::new();
    for (index, (comment, span)) in block.iter().take(16).enumerate() {
        text += comment.strip_prefix("%!").or_else(|| comment.strip_prefix("%%"))?;
        text += "\n";
        if text.matches('(').count() <= text.matches(')').count() {
            let read = parse_term(&text, &OPERATORS, ReadOptions::default()).ok()?;
            return Some((index + 1, mode_comment(&read, Span { end: span.end, ..block[0].1 })?));
        }
    }
    None
}

fn mode_comment(read: &ReadTerm, span: Span) -> Option<(PredicateKey, ModeComment)> {
    let (head, determinism) = match read.term.functor()? {
        ("is", [head, word]) => (head, Some(determinism(word.as_atom()?)?)),
        _ => (&read.term, None),
    };
    let (head, hidden) = match head.functor()? {
        ("//", [head]) => (head, 2),
        _ => (head, 0),
    };
    if head.args().is_empty() && determinism.is_none() {
        return None;
    }
    let mut arguments =
        head.args().iter().map(|arg| argument(arg, read)).collect::<Option<Vec<_>>>()?;
    let unmarked = ArgumentMode { mode: Mode::Either, name: None, annotation: None };
    arguments.extend(std::iter::repeat_n(unmarked, hidden));
    let key = PredicateKey::new(head.name()?.clone(), arguments.len());
    Some((key, ModeComment { arguments, determinism, text: Vec::new(), span }))
}

fn determinism(word: &str) -> Option<Determinism> {
    Some(match word {
        "det" => Determinism::Det,
        "semidet" | "failure" => Determinism::Semidet,
        "nondet" | "undefined" => Determinism::Nondet,
        "multi" => Determinism::Multi,
        _ => return None,
    })
}

fn argument(term: &Term, read: &ReadTerm) -> Option<ArgumentMode> {
    let (mode, rest) = match term.functor() {
        Some(("+" | "++" | "@" | ":" | "!", [rest])) => (Mode::Input, rest),
        Some(("-" | "--", [rest])) => (Mode::Output, rest),
        Some(("?", [rest])) => (Mode::Either, rest),
        _ => (Mode::Either, term),
    };
    let (name, annotation) = match rest.functor() {
        Some((":", [name, annotation])) => (name, Some(annotation.clone())),
        _ => (rest, None),
    };
    let name = read.variables[name.as_var()?.index()].name.clone();
    Some(ArgumentMode { mode, name, annotation })
}

//! PlDoc mode lines: `%! total(+Xs:list(integer), -Sum:integer) is det.`
//!
//! A *plain* mode line stands in `%!` or `%%` comments alone, and names neither a module nor a
//! nonterminal's determinism. Only those decide result positions, and they get their methods'
//! names first. Any other only adds a method, so that reading it changes nothing that users call.

use super::comments::lines;
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{ArgumentMode, Determinism, Mode, ModeComment, PredicateKey};
use hornpipe_runtime::syntax::{
    Atom, Operators, ReadOptions, ReadTerm, Specifier, Term, is_alphanumeric, parse_term,
};
use std::sync::LazyLock;

/// How many lines one mode line may take.
const MAX_LINES: usize = 16;
const MARKS: [char; 6] = ['+', '-', '?', '@', ':', '!'];

/// A comment's text, with its markers, and its place.
pub(super) type Comment<'a> = (&'a str, Span);

/// A mode line that was read.
pub(super) struct ModeLine {
    pub module: Option<Atom>,
    pub key: PredicateKey,
    pub comment: ModeComment,
    pub is_plain: bool,
    /// Whether it cannot be meant as prose or as code that is commented out.
    pub is_evident: bool,
}

/// How a line of a comment begins.
#[derive(Clone, Copy, PartialEq)]
enum Marker {
    /// `%!`.
    Bang,
    /// `%%`.
    Double,
    /// It is within `/** ... */`.
    Block,
    /// It is in any other comment.
    None,
}

/// A line of a comment.
struct Line {
    marker: Marker,
    /// What follows the marker.
    text: String,
    /// The line as a part of a description.
    prose: String,
    span: Span,
}

static OPERATORS: LazyLock<Operators> = LazyLock::new(|| {
    let mut operators = Operators::new();
    for mark in ["+", "++", "-", "--", "?", "@", ":", "!"] {
        let _ = operators.define(650, Specifier::Fx, mark);
    }
    let _ = operators.define(200, Specifier::Xf, "//");
    operators
});

/// The same, with `...` after an argument that may be repeated, and `//` as a suffix alone.
static LENIENT_OPERATORS: LazyLock<Operators> = LazyLock::new(|| {
    let mut operators = OPERATORS.clone();
    let _ = operators.define(0, Specifier::Yfx, "//");
    let _ = operators.define(200, Specifier::Xf, "//");
    let _ = operators.define(750, Specifier::Xf, "...");
    operators
});

/// The mode lines of a block of adjoining comments, each with the prose that follows it, and a
/// note for each line that looks like one and is not.
pub(super) fn modes(block: &[Comment]) -> (Vec<ModeLine>, Vec<Diagnostic>) {
    let lines: Vec<Line> = block.iter().flat_map(split).collect();
    let (mut found, mut notes) = (Vec::<ModeLine>::new(), Vec::new());
    let mut described = 0;
    let mut index = 0;
    while let Some(line) = lines.get(index) {
        // In a block, mode lines come before the prose.
        let mut before = lines[..index].iter().rev().take_while(|other| other.span == line.span);
        let follows_modes = found.last().is_some_and(|last| {
            last.comment.span == line.span && last.comment.text.iter().all(String::is_empty)
        });
        let may_open = match line.marker {
            Marker::Bang | Marker::Double => true,
            Marker::Block => follows_modes || before.all(|other| other.text.trim().is_empty()),
            Marker::None => false,
        };
        if let Some((length, mode)) = may_open.then(|| mode_line(&lines[index..])).flatten() {
            if found.last().is_some_and(|last| !last.comment.text.is_empty()) {
                described = found.len();
            }
            found.push(mode);
            index += length;
            continue;
        }
        if may_open && looks_like_mode(line) {
            let note =
                Diagnostic::note("mode-line", "this mode line cannot be read, and is ignored");
            let example = "write it like `%! total(+Xs:list(integer), -Sum:integer) is det.`";
            notes.push(note.at(line.span, "").help(example));
        }
        found[described..].iter_mut().for_each(|mode| mode.comment.text.push(line.prose.clone()));
        index += 1;
    }
    found.iter_mut().for_each(|mode| tidy(&mut mode.comment.text));
    (found, notes)
}

fn split(&(comment, span): &Comment) -> Vec<Line> {
    let (marker, rest) = match comment.split_at_checked(2) {
        Some(("%!", rest)) => (Marker::Bang, Some(rest)),
        Some(("%%", rest)) => (Marker::Double, Some(rest)),
        _ if comment.starts_with("/**") => (Marker::Block, None),
        _ => (Marker::None, None),
    };
    let line = |prose: String| Line { marker, text: rest.unwrap_or(&prose).into(), prose, span };
    lines(comment).into_iter().map(line).collect()
}

/// Whether the line begins `name(`, and either has `%!` or goes on with an argument's mode.
fn looks_like_mode(line: &Line) -> bool {
    let Some((name, arguments)) = line.text.trim_start().split_once('(') else { return false };
    name.starts_with(char::is_lowercase)
        && name.chars().all(|c| is_alphanumeric(c) || c == ':')
        && (line.marker == Marker::Bang || arguments.trim_start().starts_with(MARKS))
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

/// The mode line that opens `lines`, which may go on over several of them, and how many.
fn mode_line(lines: &[Line]) -> Option<(usize, ModeLine)> {
    let mut text = String::new();
    let length = 1 + lines.iter().take(MAX_LINES).position(|line| {
        text += &line.text;
        text += "\n";
        text.matches('(').count() <= text.matches(')').count()
    })?;
    let span = Span { end: lines[length - 1].span.end, ..lines[0].span };
    let read = |operators: &Operators| {
        mode_comment(&parse_term(&text, operators, ReadOptions::default()).ok()?, span)
    };
    let is_marked = |line: &Line| matches!(line.marker, Marker::Bang | Marker::Double);
    let plain =
        read(&OPERATORS).filter(|mode| mode.is_plain && lines[..length].iter().all(is_marked));
    let mut mode =
        plain.or_else(|| Some(ModeLine { is_plain: false, ..read(&LENIENT_OPERATORS)? }))?;
    mode.is_evident |= looks_like_mode(&lines[0]);
    Some((length, mode))
}

fn mode_comment(read: &ReadTerm, span: Span) -> Option<ModeLine> {
    let (head, determinism) = match read.term.functor()? {
        ("is", [head, word]) => (head, Some(determinism(word.as_atom()?)?)),
        _ => (&read.term, None),
    };
    let (head, module) = match head.functor()? {
        (":", [Term::Atom(module), head]) => (head, Some(module.clone())),
        _ => (head, None),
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
    Some(ModeLine {
        key: PredicateKey::new(head.name()?.clone(), arguments.len()),
        is_plain: module.is_none(),
        is_evident: determinism.is_some(),
        module,
        comment: ModeComment { arguments, determinism, text: Vec::new(), span },
    })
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
        Some(("...", [repeated])) => return argument(repeated, read),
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

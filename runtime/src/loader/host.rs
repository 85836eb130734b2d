//! What the loader needs from whoever it loads for: the compiler, or a running machine.

use crate::machine::Error;
use crate::machine::image::Moment;
use crate::machine::namespace::{Key, Namespace, USER};
use crate::syntax::{Atom, Located, ReadOptions, ReadTerm, SyntaxError, Term};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Some bytes of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The number that [`Host::open`] gave the file.
    pub file: u32,
    pub bytes: Range<usize>,
}

/// How bad a problem is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Note,
    Warning,
    Error,
}

/// Something that the loader has found wrong.
#[derive(Clone, Debug)]
pub struct Problem {
    pub severity: Severity,
    /// The code of its diagnostic.
    pub code: &'static str,
    pub message: String,
    pub help: Option<String>,
    pub place: Option<Place>,
    /// What a running program gets thrown, if that is more than the message.
    pub ball: Option<Term>,
}

impl Problem {
    pub(super) fn error(
        code: &'static str,
        message: impl Into<String>,
        place: Place,
    ) -> Box<Problem> {
        let (message, place) = (message.into(), Some(place));
        Box::new(Problem {
            severity: Severity::Error,
            code,
            message,
            help: None,
            place,
            ball: None,
        })
    }

    pub(super) fn help(mut self: Box<Self>, help: &str) -> Box<Problem> {
        self.help = Some(help.to_owned());
        self
    }

    /// The error for a directive whose part `at` is not the `expected` thing.
    pub fn malformed(at: Located, expected: &str, file: u32) -> Box<Problem> {
        let found = if at.term.as_var().is_some() { "a variable".into() } else { brief(at.term) };
        let message = format!("expected {expected}, found {found}");
        Problem::error("malformed-directive", message, Place { file, bytes: at.span() })
    }
}

/// A term as a message shows it: cut short if it is long.
pub(super) fn brief(term: &Term) -> String {
    let text = term.to_string();
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text,
    }
}

/// Where in the files the loader is.
#[derive(Clone, Debug)]
pub struct Scope {
    /// The file that is being read, and its path.
    pub file: u32,
    pub path: PathBuf,
    /// The file that is being loaded: `file`, or the one that includes it.
    pub owner: u32,
    pub owner_path: PathBuf,
    pub module: Atom,
    /// The warnings that `style_check/1` has turned off.
    pub unchecked: Vec<&'static str>,
    /// Whether the user named the file. Its operators and flags also serve the user's goals.
    pub is_root: bool,
    /// Set when the rest of the file cannot be read usefully.
    pub is_abandoned: bool,
    pub(super) text: Arc<str>,
    /// An offset in the text, and how many lines end before it.
    pub(super) counted: (usize, usize),
    pub(super) read_options: ReadOptions,
    pub(super) back_quotes: Option<Atom>,
}

impl Default for Scope {
    fn default() -> Scope {
        let (path, owner_path, unchecked, text, read_options) = Default::default();
        let (module, is_root, is_abandoned, back_quotes) = (USER.into(), false, false, None);
        Scope {
            file: 0,
            path,
            owner: 0,
            owner_path,
            module,
            unchecked,
            is_root,
            is_abandoned,
            text,
            counted: (0, 0),
            read_options,
            back_quotes,
        }
    }
}

impl Scope {
    /// The start of a file that is read for no module.
    pub fn of_file(file: u32) -> Scope {
        Scope { file, ..Scope::default() }
    }

    /// The place of a part of a term of this file.
    pub fn place(&self, at: Located) -> Place {
        Place { file: self.file, bytes: at.span() }
    }

    pub(super) fn directory(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// The line, counted from 1, on which the byte at `offset` stands.
    pub(super) fn line(&mut self, offset: usize) -> usize {
        let (from, lines) = if self.counted.0 <= offset { self.counted } else { (0, 0) };
        let passed = self.text.as_bytes().get(from..offset).unwrap_or_default();
        self.counted = (offset, lines + passed.iter().filter(|byte| **byte == b'\n').count());
        1 + self.counted.1
    }
}

/// A clause or a grammar rule, after expansion.
pub struct Rule<'a> {
    /// The module in which its body runs.
    pub context: Atom,
    /// The rule, without the modules around it.
    pub at: Located<'a>,
    pub read: &'a ReadTerm,
    /// Whether it ends a predicate of `=>` rules, however far below them it comes.
    pub is_last_resort: bool,
}

/// What a directive says about a predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declaration {
    Dynamic,
    Discontiguous,
    Multifile,
    Transparent,
}

/// A goal that a directive leaves for the program to run.
pub struct Directive<'a> {
    /// The goals of its conjunction.
    pub goals: &'a [Located<'a>],
    pub read: &'a ReadTerm,
    pub moment: Moment,
    /// What `prolog_load_context/2` knows here, as a list of pairs.
    pub context: Term,
    /// Whether it only repeats what a goal of [`Host::solve`] has done.
    pub is_effect: bool,
}

/// The receiver of what the loader reads, and its way to files and to running goals.
pub trait Host {
    type Error: From<Box<Problem>>;

    fn namespace(&mut self) -> &mut Namespace;

    /// Hears that a directive may have changed the modules.
    fn modules_changed(&mut self, _module: &Atom) {}

    /// A path that is the same for all paths of one file; `None` if there is no such file.
    fn identify(&self, path: &Path) -> Option<PathBuf>;

    /// Reads a file, and gives it a number.
    fn open(
        &mut self,
        path: &Path,
        wanted_at: Option<Place>,
    ) -> Result<(u32, Arc<str>), Self::Error>;

    /// Hears that a file has ended.
    fn close(&mut self, scope: &Scope, text: &str);

    /// Whether `consult/1` reads a file again.
    fn reloads(&self) -> bool;

    /// Hears of the import of a library that no file holds. An error ends the file.
    fn library(
        &mut self,
        name: &str,
        import: Term,
        is_provided: bool,
        place: Place,
    ) -> Result<(), Self::Error>;

    fn report(&mut self, error: Self::Error);

    fn syntax_error(&mut self, error: &SyntaxError, scope: &Scope);

    /// Whether to stop reading here, after too many errors or a halt.
    fn has_had_enough(&mut self, place: Place) -> bool;

    /// Hears of text that an error has kept out of the program.
    fn unread(&mut self, _text: &str) {}

    /// Hears of a term as it is written, or of the end, and of the comments since the last term.
    fn read(
        &mut self,
        _read: Option<&ReadTerm>,
        _comments: &[Range<usize>],
        _text: &str,
        _scope: &Scope,
    ) {
    }

    fn rule(&mut self, rule: Rule, scope: &Scope) -> Result<(), Self::Error>;

    fn declare(
        &mut self,
        module: &Atom,
        key: Key,
        what: Declaration,
        place: Place,
    ) -> Result<(), Self::Error>;

    /// Handles a directive that only this host knows, and says whether it was one.
    fn extension(
        &mut self,
        at: Located,
        read: &ReadTerm,
        scope: &Scope,
    ) -> Result<bool, Self::Error>;

    /// Runs a goal, or keeps it for later. What it changes about loading is in [`Host::effects`].
    fn directive(&mut self, directive: Directive, scope: &Scope) -> Result<(), Self::Error>;

    /// Whether the program had a predicate of this name before the loader started.
    fn had_hook(&mut self, _name: &str) -> bool {
        false
    }

    /// `template` after the first answer of `goal`, which may call the predicates named `hooks`.
    fn solve(&mut self, goal: &Term, template: &Term, hooks: &[Key])
    -> Result<Option<Term>, Error>;

    /// The lasting changes of goals since the last time, as directives, unless they are made already.
    fn effects(&mut self) -> Vec<Term> {
        Vec::new()
    }
}

//! An index of the library's sources that reads no clause, so that a run starts at once.
//!
//! It relies on the layout of the files, which a test checks against the reader. A clause starts
//! in the first column with its name, the clauses of a predicate stand together, and these
//! directives each take one line:
//!
//! | Directive | Meaning |
//! |---|---|
//! | `:- library(Name).` | What follows belongs to `library(Name)`, or to none if that is `system` |
//! | `:- alias(Name, ...).` | Other names of that library |
//! | `:- public Name/Arity, ....` | It also exports these, which are defined elsewhere |
//! | `:- op(...).` | Importing it defines this operator |
//! | `:- meta_predicate Head, ....` | The roles of these predicates' arguments |

use crate::catalog::Role;
use crate::machine::Library;
use crate::syntax::{Atom, Term};
use rustc_hash::FxHashMap;
use std::sync::OnceLock;

type Name = (&'static str, usize);
pub type Key = (Atom, usize);

fn key((name, arity): Name) -> Key {
    (Atom::new_static(name), arity)
}

/// A predicate that is written in Prolog.
pub struct Entry {
    pub text: &'static str,
    pub clauses: OnceLock<Vec<Term>>,
}

/// What the library's sources define.
#[derive(Default)]
pub struct Index {
    pub entries: FxHashMap<Key, Entry>,
    pub roles: FxHashMap<Key, Vec<Role>>,
    pub libraries: Vec<Library>,
    /// Each name in `library(Name)`, and each exported predicate, with its place in `libraries`.
    pub names: FxHashMap<&'static str, usize>,
    pub exporters: FxHashMap<Key, usize>,
}

/// The atom that a text starts with, and the rest.
fn split_name(text: &'static str) -> (&'static str, &'static str) {
    match text.strip_prefix('\'').and_then(|quoted| quoted.split_once('\'')) {
        Some((name, rest)) if name.contains('\\') => (name.replace("\\\\", "\\").leak(), rest),
        Some(parts) => parts,
        None => text.split_at(
            text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count(),
        ),
    }
}

/// The predicate of the clause or grammar rule that a text starts with.
fn head(text: &'static str) -> Name {
    let (name, rest) = split_name(text);
    let (bytes, mut at) = (rest.as_bytes(), 0);
    let (mut arity, mut depth, mut quote) = (0, 0, None);
    while depth > 0 || at == 0 && bytes[0] == b'(' {
        match (quote, bytes[at]) {
            (_, b'\\') if quote.is_some() || bytes[at - 1] == b'\'' => at += 1,
            (Some(open), byte) => quote = quote.filter(|_| byte != open),
            (None, b'\'') if bytes[at - 1] == b'0' => at += usize::from(bytes[at + 1] != b'\\'),
            (None, byte @ (b'\'' | b'"' | b'`')) => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => (arity, depth) = (arity.max(1), depth + 1),
            (None, b')' | b']' | b'}') => depth -= 1,
            (None, b',') if depth == 1 => arity += 1,
            _ => {}
        }
        at += 1;
    }
    let is_grammar = rest[at..].starts_with(" -->") || rest[at..].starts_with(',');
    (name, arity + if is_grammar { 2 } else { 0 })
}

impl Index {
    pub fn add(&mut self, source: &'static str) {
        let mut library = None;
        // The predicate whose clauses are being passed, and where they start.
        let mut open: Option<(Name, usize)> = None;
        let mut offset = 0;
        for line in source.split_inclusive('\n').chain([":- end."]) {
            let name =
                matches!(line.as_bytes()[0], b'a'..=b'z' | b'\'').then(|| head(&source[offset..]));
            let directive =
                line.strip_prefix(":- ").map(|text| text.trim_end().trim_end_matches('.'));
            let ends = |(own, _): &mut (Name, usize)| {
                directive.is_some() || name.is_some_and(|name| name != *own)
            };
            if let Some((name, start)) = open.take_if(ends) {
                self.entries.insert(
                    key(name),
                    Entry { text: &source[start..offset], clauses: OnceLock::new() },
                );
                self.export(name, library);
            }
            open = open.or(name.map(|name| (name, offset)));
            if let Some(directive) = directive {
                self.directive(directive, &mut library);
            }
            offset += line.len();
        }
    }

    fn export(&mut self, name: Name, library: Option<usize>) {
        if let Some(library) = library.filter(|_| !name.0.starts_with('$')) {
            self.libraries[library].exports.push(name);
            self.exporters.entry(key(name)).or_insert(library);
        }
    }

    fn directive(&mut self, text: &'static str, library: &mut Option<usize>) {
        let (kind, rest) = split_name(text);
        let inside = rest.trim_matches(['(', ')', ' ']);
        match (kind, *library) {
            ("library", _) if inside == "system" => *library = None,
            ("library", _) => {
                self.libraries
                    .push(Library { module: inside.replace('/', "_"), ..Library::default() });
                *library = Some(self.libraries.len() - 1);
                self.names.insert(inside, self.libraries.len() - 1);
            }
            ("alias", Some(library)) => {
                self.names.extend(inside.split(", ").map(|name| (name, library)))
            }
            ("op", Some(library)) => self.libraries[library].operators.push(text),
            ("public", _) => {
                for (name, arity) in inside.split(", ").map(split_name) {
                    self.export((name, arity[1..].parse().unwrap_or(0)), *library);
                }
            }
            ("meta_predicate", _) => {
                for (name, marks) in inside.split("), ").map(split_name) {
                    let marks = marks[1..].split(", ").map(|mark| mark.trim_matches('\''));
                    let roles: Vec<Role> = marks.map(Role::from_mark).collect();
                    self.roles.insert(key((name, roles.len())), roles);
                }
            }
            _ => {}
        }
    }
}

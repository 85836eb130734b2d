//! Files in the other languages that have Prolog's syntax, as plain sequences of terms.

use super::clauses::singletons;
use super::{MAX_ERRORS, comments};
use crate::front::files::{Files, read_source};
use crate::front::syntax_errors::syntax_diagnostic;
use crate::ir::diagnostic::{Diagnostic, FileId, Span};
use crate::ir::horn::PredicateKey;
use crate::ir::source::Sources;
use hornpipe_runtime::loading::operator_definitions;
use hornpipe_runtime::syntax::{Located, Operators, ReadOptions, ReadTerm, Reader, parse_term};
use std::path::Path;

/// A term that ends in a full stop.
#[derive(Clone, Debug)]
pub struct Sentence {
    /// The term, with its places and its variables.
    pub read: ReadTerm,
    /// The file that holds it.
    pub file: FileId,
    /// The lines of the comments before and inside it, without comment markers.
    pub comments: Vec<String>,
}

impl Sentence {
    /// The place of a part of the term.
    pub fn span(&self, at: Located<'_>) -> Span {
        Span::new(self.file, at.span())
    }

    /// The warning for variables that occur only once, if there are any.
    pub fn singletons(&self) -> Option<Diagnostic> {
        singletons(&self.read, self.file)
    }

    /// The predicate that the directive `dynamic(Name/Arity)` says has no clauses on purpose.
    pub fn dynamic(&self, directive: Located<'_>) -> Result<PredicateKey, Diagnostic> {
        let key = match directive.term.functor() {
            Some(("dynamic", [indicator])) => PredicateKey::from_indicator(indicator),
            _ => None,
        };
        key.ok_or_else(|| {
            Diagnostic::error("malformed-directive", "this program cannot have this directive")
                .at(self.span(directive), "")
                .help("the directives are `op/3`, `encoding/1` and `dynamic(Name/Arity)`")
        })
    }

    /// The sentence that the text of `-g` spells.
    pub fn goal(
        text: &str,
        operators: &Operators,
        sources: &mut Sources,
    ) -> Result<Sentence, Diagnostic> {
        let file = sources.add("<goal>", None, text.to_owned());
        let read = parse_term(text, operators, ReadOptions::default())
            .map_err(|error| syntax_diagnostic(&error, file))?;
        Ok(Sentence { read, file, comments: Vec::new() })
    }
}

/// What [`read_sentences`] found.
#[derive(Debug)]
pub struct Sentences {
    /// Every term but the directives `op/3` and `encoding/1`, which have taken effect.
    pub sentences: Vec<Sentence>,
    /// The operators in force at the end of the last file.
    pub operators: Operators,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// How many of the first sentence's comment lines stand apart from it.
    header_lines: usize,
}

/// Reads the files at `paths`, starting with `operators`, and adds each to `sources`.
pub fn read_sentences(
    paths: &[impl AsRef<Path>],
    operators: Operators,
    files: &dyn Files,
    sources: &mut Sources,
) -> Sentences {
    let mut found =
        Sentences { sentences: Vec::new(), operators, diagnostics: Vec::new(), header_lines: 0 };
    for path in paths {
        match read_source(path.as_ref(), files, sources, &mut found.diagnostics) {
            Ok(file) => found.read(sources.get(file).map_or("", |file| &file.text), file),
            Err(error) => found.diagnostics.push(error),
        }
    }
    found
}

impl Sentences {
    /// Takes the comment that opens the program from its first sentence, if an empty line follows.
    pub fn take_header(&mut self) -> Vec<String> {
        let count = std::mem::take(&mut self.header_lines);
        self.sentences
            .first_mut()
            .map_or(Vec::new(), |first| first.comments.drain(..count).collect())
    }

    fn read(&mut self, text: &str, file: FileId) {
        let mut reader = Reader::new(text);
        if text.starts_with("#!") {
            reader.seek(text.find('\n').unwrap_or(text.len()));
        }
        while self.diagnostics.len() < MAX_ERRORS {
            let read = match reader.read(&self.operators, ReadOptions::default()) {
                Ok(Some(read)) if read.term.as_atom() != Some("end_of_file") => read,
                Ok(_) => return,
                Err(error) => {
                    reader.seek(error.resume.unwrap_or(reader.offset()));
                    self.diagnostics.push(syntax_diagnostic(&error, file));
                    continue;
                }
            };
            let directive = match read.term.functor() {
                Some((":-", [directive])) => directive.functor(),
                _ => None,
            };
            match directive {
                Some(("encoding", [_])) => {}
                Some(("op", [_, _, _])) => {
                    match operator_definitions(read.located().arg(0), file.0) {
                        Ok(definitions) => {
                            for (_, (priority, specifier, name)) in definitions {
                                // The definition has been checked.
                                let _ = self.operators.define(priority, specifier, &name);
                            }
                        }
                        Err(problem) => self.diagnostics.push(problem.into()),
                    }
                }
                _ => {
                    let mut comments = Vec::new();
                    for bytes in reader.comments() {
                        comments.extend(comments::lines(&text[bytes.clone()]));
                        let is_apart =
                            bytes.end < read.span.start && text[bytes.end..].starts_with("\n\n");
                        if is_apart && self.sentences.is_empty() && self.header_lines == 0 {
                            self.header_lines = comments.len();
                        }
                    }
                    self.sentences.push(Sentence { read, file, comments });
                }
            }
        }
        let message = format!("stopped reading after {MAX_ERRORS} errors");
        let span = Span::new(file, reader.offset()..reader.offset());
        self.diagnostics.push(Diagnostic::error("limit", message).at(span, ""));
    }
}

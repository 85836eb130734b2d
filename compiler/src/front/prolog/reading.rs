//! One file, term by term.

use super::conditional::Conditions;
use super::{Loader, ModuleId, Outcome, Scope, USER};
use crate::front::files::read_source;
use crate::front::syntax_errors;
use crate::ir::diagnostic::{Diagnostic, FileId, Span};
use hornpipe_runtime::syntax::{
    ReadOptions, ReadTerm, Reader, Specifier, SyntaxError, is_alphanumeric,
};
use std::path::Path;

/// Reading stops after this many errors.
pub(super) const MAX_ERRORS: usize = 100;
/// How deep files may include or load one another.
const MAX_FILE_NESTING: usize = 100;

impl Loader<'_> {
    /// Loads a file that the user named.
    pub(super) fn load_root(&mut self, path: &Path) {
        let with_extension = path.with_added_extension("pl");
        let exists = |path: &Path| self.files.identify(path).is_some();
        let path = if !exists(path) && exists(&with_extension) { &with_extension } else { path };
        self.state.read_options = ReadOptions::default();
        match self.load_once(path, USER) {
            Ok(Some(module)) => self.import_all(module, USER),
            Ok(None) => {}
            Err(diagnostic) => self.report(diagnostic),
        }
    }

    /// Loads a file into `module` unless it is loaded already, and gives the module it declares.
    pub(super) fn load_once(&mut self, path: &Path, module: ModuleId) -> Outcome<Option<ModuleId>> {
        let identity = self.files.identify(path).unwrap_or_else(|| path.to_path_buf());
        if let Some(declared) = self.state.loaded.get(&identity) {
            return Ok(*declared);
        }
        self.state.loaded.insert(identity.clone(), None);
        let file = read_source(path, self.files, self.sources, &mut self.diagnostics)?;
        let operators = self.state.operators.clone();
        let mut scope = Scope { owner: file, module, ..Scope::default() };
        self.read_file(path, file, &mut scope)?;
        let declared = self.state.loaded[&identity];
        // A module's operators are its own, but those of the top file also serve its goals.
        if declared.is_some() && !self.state.open.is_empty() {
            self.state.operators = operators;
        }
        Ok(declared)
    }

    /// Reads a file as if its text stood here.
    pub(super) fn include(&mut self, path: &Path, scope: &mut Scope) -> Outcome {
        if self.files.identify(path).is_some_and(|identity| self.state.open.contains(&identity)) {
            let message = format!("{} includes itself", path.display());
            return Err(Diagnostic::error("include-cycle", message));
        }
        let file = read_source(path, self.files, self.sources, &mut self.diagnostics)?;
        let mut inner = scope.clone();
        self.read_file(path, file, &mut inner)?;
        scope.abandoned = inner.abandoned;
        Ok(())
    }

    fn read_file(&mut self, path: &Path, file: FileId, scope: &mut Scope) -> Outcome {
        if self.state.open.len() >= MAX_FILE_NESTING {
            let message = format!("files load one another more than {MAX_FILE_NESTING} deep");
            return Err(Diagnostic::error("limit", message));
        }
        scope.file = file;
        scope.directory = path.parent().unwrap_or(Path::new("")).to_path_buf();
        let text = self.sources.get(file).map(|file| file.text.clone()).unwrap_or_default();
        let first_diagnostic = self.diagnostics.len();
        self.state.open.push(self.files.identify(path).unwrap_or_else(|| path.to_path_buf()));
        self.read_terms(&text, scope);
        self.state.open.pop();
        self.state.is_cut_short |= scope.abandoned || self.state.error_count >= MAX_ERRORS;
        if self.diagnostics[first_diagnostic..].iter().any(Diagnostic::is_error)
            && let Some(diagnostic) = syntax_errors::perl_script(&text, file)
        {
            self.diagnostics.truncate(first_diagnostic);
            self.state.is_cut_short = true;
            self.report(diagnostic);
        }
        Ok(())
    }

    fn read_terms(&mut self, text: &str, scope: &mut Scope) {
        let mut reader = Reader::new(text);
        if text.starts_with("#!") {
            reader.seek(text.find('\n').unwrap_or(text.len()));
        }
        let mut conditions = Conditions::default();
        let mut previous_end = None;
        while !scope.abandoned {
            if self.state.error_count >= MAX_ERRORS {
                let message = format!("stopped reading after {MAX_ERRORS} errors");
                let span = Span::new(scope.file, reader.offset()..reader.offset());
                self.diagnostics.push(Diagnostic::note("limit", message).at(span, ""));
                return;
            }
            let start = reader.offset();
            let read = match self.read_term(&mut reader, text) {
                Ok(read) => read.filter(|read| read.term.as_atom() != Some("end_of_file")),
                Err(error) => {
                    let end = error.resume.unwrap_or(reader.offset()).max(start);
                    self.note_unread(text.get(start..end).unwrap_or_default());
                    reader.seek(error.resume.unwrap_or(reader.offset()));
                    if conditions.is_active() {
                        self.report(syntax_errors::syntax_diagnostic(&error, scope.file));
                    }
                    continue;
                }
            };
            if conditions.is_active() {
                let start = read.as_ref().map_or(text.len(), |read| read.span.start);
                self.take_comments(text, reader.comments(), previous_end, start, scope);
            }
            let Some(read) = read else { break };
            previous_end = Some(read.span.end);
            if let Err(diagnostic) = self.term(&read, &mut conditions, scope) {
                self.note_unread(&text[read.span.clone()]);
                self.report(diagnostic);
            }
        }
        if let Some(diagnostic) = conditions.unclosed().filter(|_| !scope.abandoned) {
            self.report(diagnostic);
        }
    }

    /// Records the names that may head a clause of `text`, which had an error. A missing full stop
    /// joins clauses, so these are the first name and all that begin a line.
    fn note_unread(&mut self, text: &str) {
        let is_code = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with('%');
        let mut lines = text.lines().filter(is_code);
        for line in lines.next().map(str::trim_start).into_iter().chain(lines) {
            let name = match line.strip_prefix('\'') {
                Some(quoted) => quoted.split('\'').next(),
                None => line.split(|c| !is_alphanumeric(c)).next(),
            };
            self.state.unread.extend(name.map(Into::into));
        }
    }

    /// `function` and `type` are prefix operators only in a directive that needs them to be.
    fn read_term(&self, reader: &mut Reader, text: &str) -> Result<Option<ReadTerm>, SyntaxError> {
        let start = reader.offset();
        let first = reader.read(&self.state.operators, self.state.read_options);
        if first.is_ok() {
            return first;
        }
        let mut clause = text[start..].trim_start();
        for comment in reader.comments() {
            if comment.start == text.len() - clause.len() {
                clause = text[comment.end..].trim_start();
            }
        }
        let directive = clause.strip_prefix(":-").unwrap_or_default().trim_start();
        let Some(name) = ["function", "type"].into_iter().find(|name| directive.starts_with(name))
        else {
            return first;
        };
        let mut operators = self.state.operators.clone();
        let _ = operators.define(1150, Specifier::Fx, name);
        reader.seek(start);
        reader.read(&operators, self.state.read_options)
    }

    fn term(&mut self, read: &ReadTerm, conditions: &mut Conditions, scope: &mut Scope) -> Outcome {
        let is_directive = matches!(read.term.functor(), Some((":-" | "?-", [_])));
        if is_directive && self.conditional(read.located().arg(0), conditions, scope)? {
            return Ok(());
        }
        match (conditions.is_active(), is_directive) {
            (false, _) => Ok(()),
            (true, true) => self.directive(read, scope),
            (true, false) => self.clause(read, scope),
        }
    }
}

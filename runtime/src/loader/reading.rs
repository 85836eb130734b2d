//! One file, term by term.

use super::conditions::Conditions;
use super::{Host, Loader, Outcome, Place, Problem, Rule, Scope, Units};
use crate::machine::namespace::USER;
use crate::syntax::{Atom, Located, ReadTerm, Reader, Specifier, SyntaxError, Term};
use std::path::Path;

/// How deep files may include or load one another.
const MAX_FILE_NESTING: usize = 100;

/// `Module:Term` as its innermost module and the term.
pub(super) fn strip_module<'t>(mut at: Located<'t>, module: &Atom) -> (Atom, Located<'t>) {
    let mut module = module;
    while let Some((":", [Term::Atom(name), _])) = at.term.functor() {
        (module, at) = (name, at.arg(1));
    }
    (module.clone(), at)
}

impl<H: Host> Loader<'_, H> {
    /// Loads a file that the user named.
    pub fn load(&mut self, path: &Path) {
        let exists = |host: &H, path: &Path| host.identify(path).is_some();
        let with_extension = path.with_added_extension("pl");
        let is_short = !exists(self.host, path) && exists(self.host, &with_extension);
        self.load_exactly(if is_short { &with_extension } else { path });
    }

    pub(super) fn load_exactly(&mut self, path: &Path) {
        let exists = |host: &H, path: &Path| host.identify(path).is_some();
        let pair = ["pl", "plt"].map(|extension| path.with_extension(extension));
        let has_pair = self.options.units == Units::LoadWithTestFiles
            && pair.iter().any(|own| own == path)
            && pair.iter().all(|own| exists(self.host, own));
        let mut scope = Scope { is_root: true, ..Scope::default() };
        for path in if has_pair { pair.to_vec() } else { vec![path.to_owned()] } {
            match self.load_once(&path, &scope, None) {
                Ok(Some(module)) => {
                    let imported = self.import_all(&module, &scope);
                    self.report(imported);
                    // A module's tests see what it does not export.
                    scope.module = module;
                }
                Ok(None) => {}
                Err(error) => self.host.report(error),
            }
        }
    }

    /// Loads a file unless it is loaded already, and gives the module that it declares.
    pub(super) fn load_once(
        &mut self,
        path: &Path,
        from: &Scope,
        wanted_at: Option<Place>,
    ) -> Outcome<H, Option<Atom>> {
        let identity = self.host.identify(path).unwrap_or_else(|| path.to_path_buf());
        if let Some(declared) = self.host.namespace().loaded.get(&identity) {
            return Ok(declared.clone());
        }
        let is_root = from.is_root && wanted_at.is_none();
        let (file, text) = self.open_file(path, wanted_at)?;
        self.host.namespace().loaded.insert(identity.clone(), None);
        let (path, unchecked) = (path.to_owned(), Vec::new());
        let (owner, owner_path) = (file, path.clone());
        let mut scope = Scope {
            file,
            path,
            owner,
            owner_path,
            text,
            counted: (0, 0),
            unchecked,
            is_root,
            ..from.clone()
        };
        let first_matching = self.matching.len();
        self.open.push(identity.clone());
        self.boundary("begin_of_file", 0, &mut scope);
        self.read_terms(&mut scope);
        self.boundary("end_of_file", scope.text.len(), &mut scope);
        self.end_matching(first_matching, &scope);
        self.close_file(&scope);
        if is_root {
            self.read_options = scope.read_options;
            self.host.namespace().operators = self.operators_for(&scope);
        }
        Ok(self.host.namespace().loaded.get(&identity).cloned().flatten())
    }

    /// Reads a file as if its text stood here.
    pub(super) fn include(
        &mut self,
        path: &Path,
        wanted_at: Place,
        scope: &mut Scope,
    ) -> Outcome<H> {
        let identity = self.host.identify(path).unwrap_or_else(|| path.to_path_buf());
        if self.open.contains(&identity) {
            let message = format!("{} includes itself", path.display());
            return Err(Problem::error("include-cycle", message, wanted_at).into());
        }
        let (file, text) = self.open_file(path, Some(wanted_at))?;
        let mut inner =
            Scope { file, text, counted: (0, 0), path: path.to_owned(), ..scope.clone() };
        self.open.push(identity);
        self.read_terms(&mut inner);
        self.close_file(&inner);
        scope.is_abandoned = inner.is_abandoned;
        (scope.read_options, scope.back_quotes) = (inner.read_options, inner.back_quotes);
        Ok(())
    }

    fn open_file(
        &mut self,
        path: &Path,
        wanted_at: Option<Place>,
    ) -> Outcome<H, (u32, std::sync::Arc<str>)> {
        if self.open.len() >= MAX_FILE_NESTING {
            let message = format!("files load one another more than {MAX_FILE_NESTING} deep");
            return Err(Problem::error("limit", message, wanted_at.unwrap_or_default()).into());
        }
        self.operators = None;
        self.host.open(path, wanted_at)
    }

    fn close_file(&mut self, scope: &Scope) {
        self.open.pop();
        self.operators = None;
        self.host.modules_changed(&scope.module);
        self.host.close(scope, &scope.text);
    }

    /// Lets the hooks see the start or the end of a file.
    fn boundary(&mut self, name: &str, offset: usize, scope: &mut Scope) {
        let mut read = ReadTerm::unplaced(Term::atom(name));
        read.move_to(offset);
        if !scope.is_abandoned {
            let outcome = self.expand_and_add(&read, scope);
            self.report(outcome);
        }
    }

    fn read_terms(&mut self, scope: &mut Scope) {
        let text = scope.text.clone();
        let mut reader = Reader::new(&text);
        if text.starts_with("#!") {
            reader.seek(text.find('\n').unwrap_or(text.len()));
        }
        let mut conditions = Conditions::default();
        while !scope.is_abandoned {
            let start = reader.offset();
            if self.host.has_had_enough(Place { file: scope.file, bytes: start..start }) {
                scope.is_abandoned = true;
                return;
            }
            let read = match self.read_term(&mut reader, scope) {
                Ok(read) => read.filter(|read| read.term.as_atom() != Some("end_of_file")),
                Err(error) => {
                    reader.seek(error.resume.unwrap_or(reader.offset()));
                    if conditions.is_active() {
                        self.host.unread(text.get(start..reader.offset()).unwrap_or_default());
                        self.host.syntax_error(&error, scope);
                    }
                    continue;
                }
            };
            if conditions.is_active() {
                self.host.read(read.as_ref(), reader.comments(), &text, scope);
            }
            let Some(read) = read else { break };
            if let Err(error) = self.term(&read, &mut conditions, scope) {
                self.host.unread(&text[read.span.clone()]);
                self.host.report(error);
            }
        }
        if let Some(problem) = conditions.unclosed().filter(|_| !scope.is_abandoned) {
            self.host.report(problem.into());
        }
    }

    /// `function` and `type` are prefix operators only in a directive that needs them to be.
    fn read_term(
        &mut self,
        reader: &mut Reader,
        scope: &Scope,
    ) -> Result<Option<ReadTerm>, SyntaxError> {
        let operators = self.operators.take().unwrap_or_else(|| self.operators_for(scope));
        let operators = &*self.operators.insert(operators);
        let (start, text) = (reader.offset(), &scope.text);
        let first = reader.read(operators, scope.read_options);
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
        let mut operators = operators.clone();
        let _ = operators.define(1150, Specifier::Fx, name);
        reader.seek(start);
        reader.read(&operators, scope.read_options)
    }

    fn term(
        &mut self,
        read: &ReadTerm,
        conditions: &mut Conditions,
        scope: &mut Scope,
    ) -> Outcome<H> {
        if matches!(read.term.functor(), Some((":-" | "?-", [_])))
            && self.conditional(read, conditions, scope)?
        {
            return Ok(());
        }
        if conditions.is_active() { self.expand_and_add(read, scope) } else { Ok(()) }
    }

    /// Takes in a term that needs no more expansion.
    pub(super) fn add(&mut self, read: &ReadTerm, scope: &mut Scope) -> Outcome<H> {
        let (context, at) = strip_module(read.located(), &scope.module);
        match at.term.functor() {
            Some(("begin_of_file" | "end_of_file", [])) => Ok(()),
            Some((":-" | "?-", [_])) => self.directive(at.arg(0), read, &context, scope),
            Some(("=>", [_, _])) => self.matching_rule(at, read, context, scope),
            _ if self.is_test(at, &context) => self.test(at, read, scope),
            _ => self.rule(Rule { context, at, read, is_last_resort: false }, scope),
        }
    }

    pub(super) fn rule(&mut self, rule: Rule, scope: &Scope) -> Outcome<H> {
        let is_rule = matches!(rule.at.term.functor(), Some((":-", [_, _])));
        let (module, head) =
            strip_module(if is_rule { rule.at.arg(0) } else { rule.at }, &rule.context);
        self.note_hook(head.term);
        if module != USER {
            self.host.namespace().module(&module);
        }
        self.host.rule(rule, scope)
    }
}

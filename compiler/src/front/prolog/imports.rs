//! The directives that load other files, and what modules export and import.

use super::directives::{define_operators, malformed};
use super::{Loader, ModuleId, Outcome, Scope};
use crate::front::unsupported;
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::horn::{Directive, Goal, Moment, PredicateKey, Query, Variables};
use hornpipe_runtime::syntax::{Located, ReadTerm, Term, deep};
use std::path::PathBuf;

/// An imported predicate's name in its module, and its name here.
type Import = (PredicateKey, PredicateKey);

/// The path that `name`, `"name"` or `folder/name` spells.
fn path_of(term: &Term) -> Option<PathBuf> {
    match (term, term.functor()) {
        (Term::Str(text), _) => Some(PathBuf::from(&**text)),
        (_, Some((name, []))) => Some(PathBuf::from(name)),
        (_, Some(("/", [folder, name]))) => deep(|| Some(path_of(folder)?.join(path_of(name)?))),
        _ => None,
    }
}

fn placed(diagnostic: Diagnostic, span: Span) -> Diagnostic {
    if diagnostic.labels.is_empty() { diagnostic.at(span, "") } else { diagnostic }
}

impl Loader<'_> {
    pub(super) fn module_header(
        &mut self,
        at: Located,
        read: &ReadTerm,
        scope: &mut Scope,
    ) -> Outcome {
        let name =
            at.arg(0).term.as_atom().ok_or_else(|| malformed(at.arg(0), "an atom", scope))?;
        let exports = at.arg(1).as_list().ok_or_else(|| malformed(at.arg(1), "a list", scope))?;
        scope.module = self.state.module(name);
        if let Some(path) = self.state.open.last() {
            self.state.loaded.insert(path.clone(), Some(scope.module));
        }
        for export in exports {
            if let Some(("op", [_, _, _])) = export.term.functor() {
                define_operators(&mut self.state.operators, export, scope)?;
                self.state.modules[scope.module].operators.push(export.term.clone());
                self.keep(Goal::from_located(export, scope.file)?, Moment::Load, read, scope);
            } else {
                let key = PredicateKey::from_indicator(export.term)
                    .ok_or_else(|| malformed(export, "Name/Arity or op/3", scope))?;
                self.state.modules[scope.module].exports.push(key);
            }
        }
        Ok(())
    }

    /// The file that `name` means in a directive: beside the current one, `.pl` being optional.
    pub(super) fn find_file(&self, name: &Term, scope: &Scope) -> Option<PathBuf> {
        let path = scope.directory.join(path_of(name)?);
        let with = |extension| path.with_added_extension(extension);
        let candidates = [with("pl"), with("prolog"), path.clone(), with("pro")];
        candidates.into_iter().find(|candidate| self.files.identify(candidate).is_some())
    }

    fn file_named(&self, name: Located, scope: &Scope) -> Outcome<PathBuf> {
        let path = path_of(name.term).ok_or_else(|| malformed(name, "a file name", scope))?;
        self.find_file(name.term, scope).ok_or_else(|| {
            let path = scope.directory.join(path);
            Diagnostic::error("unreadable-file", format!("cannot find {}", path.display()))
                .at(scope.span(name), "")
        })
    }

    pub(super) fn include_directive(&mut self, name: Located, scope: &mut Scope) -> Outcome {
        let path = self.file_named(name, scope)?;
        self.include(&path, scope).map_err(|error| placed(error, scope.span(name)))
    }

    /// `use_module`, `ensure_loaded` and their kin, or a list of files.
    pub(super) fn load_directive(&mut self, at: Located, scope: &mut Scope) -> Outcome {
        if let Some(names) = at.as_list() {
            return names
                .into_iter()
                .try_for_each(|name| self.load_named(name, None, false, scope));
        }
        let selection = (at.term.args().len() == 2).then(|| at.arg(1));
        let reexport = at.term.name().is_some_and(|name| name == "reexport");
        let names = at.arg(0).as_list().unwrap_or_else(|| vec![at.arg(0)]);
        names.into_iter().try_for_each(|name| self.load_named(name, selection, reexport, scope))
    }

    fn load_named(
        &mut self,
        name: Located,
        selection: Option<Located>,
        reexport: bool,
        scope: &mut Scope,
    ) -> Outcome {
        let span = scope.span(name);
        if let Some(("library", [library])) = name.term.functor() {
            let path = brief(library);
            if !unsupported::is_provided_library(&path) {
                self.keep_import(name, selection, span);
            }
            return self.library(&path, span, scope);
        }
        let path = self.file_named(name, scope)?;
        let read_options = self.state.read_options;
        let loaded = self.load_once(&path, scope.module);
        self.state.read_options = read_options;
        let Some(module) = loaded.map_err(|error| placed(error, span))? else { return Ok(()) };
        let imports = match selection {
            Some(selection) => self.selected(module, selection, scope)?,
            None => self.exported(module),
        };
        if reexport {
            let names = imports.iter().map(|(_, here)| here.clone());
            self.state.modules[scope.module].exports.extend(names);
        }
        self.import(module, scope.module, imports).map_err(|error| placed(error, span))
    }

    fn keep_import(&mut self, name: Located, selection: Option<Located>, span: Span) {
        let args = [name].into_iter().chain(selection).map(|at| at.term.clone());
        let goal = Goal::call(Term::compound("use_module", args), span);
        let query = Query { goal, variables: Variables::default() };
        self.state.foreign_imports.push(Directive { query, moment: Moment::Load });
    }

    fn library(&mut self, name: &str, span: Span, scope: &mut Scope) -> Outcome {
        if let Some(feature) = unsupported::feature_of_library(name) {
            // Without the library's operators, the rest would be a flood of syntax errors.
            scope.abandoned = true;
            return Err(unsupported::refuse(format!("library({name})"), feature, span));
        }
        if !unsupported::is_provided_library(name) {
            let message = format!("library({name}) is not provided, so nothing is loaded from it");
            self.report(Diagnostic::warning("unknown-library", message).at(span, ""));
        }
        Ok(())
    }

    fn exported(&self, module: ModuleId) -> Vec<Import> {
        self.state.modules[module].exports.iter().map(|key| (key.clone(), key.clone())).collect()
    }

    /// The imports that the second argument of `use_module/2` asks for.
    fn selected(
        &self,
        module: ModuleId,
        selection: Located,
        scope: &Scope,
    ) -> Outcome<Vec<Import>> {
        let is_except = matches!(selection.term.functor(), Some(("except", [_])));
        let list = if is_except { selection.arg(0) } else { selection };
        let mut imports = if is_except { self.exported(module) } else { Vec::new() };
        for item in list.as_list().ok_or_else(|| malformed(list, "a list", scope))? {
            let (indicator, alias) = match item.term.functor() {
                Some(("op", [_, _, _])) => continue,
                Some(("as", [indicator, Term::Atom(alias)])) => (indicator, Some(alias)),
                _ => (item.term, None),
            };
            let key = PredicateKey::from_indicator(indicator)
                .ok_or_else(|| malformed(item, "Name/Arity", scope))?;
            imports.retain(|(there, _)| !is_except || *there != key);
            match alias {
                Some(alias) => {
                    imports.push((key.clone(), PredicateKey::new(alias.clone(), key.arity)))
                }
                None if !is_except => imports.push((key.clone(), key)),
                None => {}
            }
        }
        Ok(imports)
    }

    pub(super) fn import_all(&mut self, from: ModuleId, into: ModuleId) {
        if let Err(error) = self.import(from, into, self.exported(from)) {
            self.report(error);
        }
    }

    fn import(&mut self, from: ModuleId, into: ModuleId, imports: Vec<Import>) -> Outcome {
        for operator in &self.state.modules[from].operators {
            let at = Located::at(operator, 0..0);
            define_operators(&mut self.state.operators, at, &Scope::default())?;
        }
        for (there, here) in imports.into_iter().filter(|_| from != into) {
            let forwarded = self.state.modules[from].imports.get(&there).cloned();
            let is_own = self.state.definitions.contains_key(&(from, there.clone()));
            let origin = forwarded.filter(|_| !is_own).unwrap_or((from, there));
            let first =
                self.state.modules[into].imports.entry(here.clone()).or_insert(origin.clone());
            if *first != origin {
                let message = format!("{here} is imported from two modules");
                return Err(Diagnostic::error("import-conflict", message)
                    .help("choose what to import with use_module/2"));
            }
        }
        Ok(())
    }
}

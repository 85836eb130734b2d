//! The directives that load other files, and what modules export and import.

use super::operators::operator_definitions;
use super::paths::library_name;
use super::reading::strip_module;
use super::{Host, Loader, Outcome, Place, Problem, Scope};
use crate::machine::Library;
use crate::machine::namespace::{Key, OperatorDefinition, Origin, indicated, indicator};
use crate::syntax::{Atom, Located, Operators, ReadOptions, ReadTerm, Term, parse_term};

/// An imported predicate's name in its module, and its name here.
type Import = (Key, Key);

/// What a directive asks of each file that it names.
#[derive(Clone, Copy, Default)]
struct Request<'a> {
    /// The second argument of `use_module/2`.
    selection: Option<Located<'a>>,
    reexports: bool,
    /// Whether a file that is loaded already is to be read again.
    reloads: bool,
}

impl<'a> Request<'a> {
    fn of(at: Located<'a>) -> Request<'a> {
        let name = at.term.name().map_or("", Atom::as_str);
        let second = (at.term.args().len() == 2 && name != "[|]").then(|| at.arg(1));
        if name != "load_files" {
            let reloads = matches!(name, "consult" | "reconsult" | "[|]");
            return Request { selection: second, reexports: name == "reexport", reloads };
        }
        let options = second.and_then(Located::as_list).unwrap_or_default();
        let option = |name: &str| {
            let is_named = |option: &&Located| matches!(option.term.functor(), Some((own, [_])) if own == name);
            options.iter().find(is_named).map(|option| option.arg(0))
        };
        let is = |name, value| option(name).map(|own: Located| own.term.as_atom() == Some(value));
        Request {
            selection: option("imports").filter(|_| is("imports", "all") == Some(false)),
            reexports: is("reexport", "true") == Some(true),
            reloads: is("if", "true") != Some(false),
        }
    }

    /// The imports that it asks for, of a module with these exports.
    fn imports(&self, exports: Vec<Key>, scope: &Scope) -> Result<Vec<Import>, Box<Problem>> {
        let malformed = |at, expected| Problem::malformed(at, expected, scope.file);
        let all = exports.into_iter().map(|key| (key.clone(), key));
        let Some(selection) = self.selection else { return Ok(all.collect()) };
        let is_except = matches!(selection.term.functor(), Some(("except", [_])));
        let list = if is_except { selection.arg(0) } else { selection };
        let mut imports: Vec<Import> = all.filter(|_| is_except).collect();
        for item in list.as_list().ok_or_else(|| malformed(list, "a list"))? {
            let (indicator, alias) = match item.term.functor() {
                Some(("op", [_, _, _])) => continue,
                Some(("as", [indicator, Term::Atom(alias)])) => (indicator, Some(alias)),
                _ => (item.term, None),
            };
            let key = indicated(indicator).ok_or_else(|| malformed(item, "Name/Arity"))?;
            imports.retain(|(there, _)| !is_except || *there != key);
            match alias {
                Some(alias) => imports.push((key.clone(), (alias.clone(), key.1))),
                None if !is_except => imports.push((key.clone(), key)),
                None => {}
            }
        }
        Ok(imports)
    }
}

fn library_operators(library: &Library) -> Vec<OperatorDefinition> {
    let read = library
        .operators
        .iter()
        .filter_map(|text| parse_term(text, &Operators::new(), ReadOptions::default()).ok());
    let definitions = read.filter_map(|read| operator_definitions(read.located(), 0).ok());
    definitions.flatten().map(|(_, definition)| definition).collect()
}

impl<H: Host> Loader<'_, H> {
    pub(super) fn module_header(
        &mut self,
        at: Located,
        read: &ReadTerm,
        scope: &mut Scope,
    ) -> Outcome<H> {
        let malformed = |at, expected| Problem::malformed(at, expected, scope.file);
        let stem = || scope.path.file_stem().map(|stem| Atom::new(stem.to_string_lossy()));
        let name = match at.arg(0).term {
            Term::Atom(name) => Some(name.clone()),
            Term::Var(_) => stem(),
            _ => None,
        };
        let name = name.ok_or_else(|| malformed(at.arg(0), "an atom"))?;
        let items = at.arg(1).as_list().ok_or_else(|| malformed(at.arg(1), "a list"))?;
        let (mut exports, mut operators) = (Vec::new(), Vec::new());
        for item in items {
            match item.term.functor() {
                Some(("op", [_, _, _])) => {
                    operators.extend(
                        operator_definitions(item, scope.file)?.into_iter().map(|(_, own)| own),
                    );
                }
                _ => exports.push(
                    indicated(item.term).ok_or_else(|| malformed(item, "Name/Arity or op/3"))?,
                ),
            }
        }
        if let Some(path) = self.open.last() {
            self.host.namespace().loaded.insert(path.clone(), Some(name.clone()));
        }
        let module = self.host.namespace().module(&name);
        if module.is_compiled && module.is_declared {
            scope.is_abandoned = true;
            return Ok(());
        }
        (module.is_declared, module.exports) = (true, exports);
        module.exported_operators.clone_from(&operators);
        // A module starts with the default flags, whoever loads it.
        (scope.module, scope.back_quotes, self.operators) = (name, None, None);
        scope.read_options = ReadOptions::default();
        self.import_operators(&operators, read, scope)
    }

    /// `use_module`, `load_files` and their kin, or a list of files.
    pub(super) fn load_directive(
        &mut self,
        at: Located,
        read: &ReadTerm,
        scope: &mut Scope,
    ) -> Outcome<H> {
        let request = Request::of(at);
        let (module, names) =
            strip_module(if at.term.as_cons().is_some() { at } else { at.arg(0) }, &scope.module);
        for name in names.as_list().unwrap_or_else(|| vec![names]) {
            let (module, name) = strip_module(name, &module);
            let own = std::mem::replace(&mut scope.module, module);
            let outcome = self.load_named(name, request, read, scope);
            self.host.modules_changed(&scope.module);
            scope.module = own;
            outcome?;
        }
        Ok(())
    }

    fn load_named(
        &mut self,
        name: Located,
        request: Request,
        read: &ReadTerm,
        scope: &mut Scope,
    ) -> Outcome<H> {
        if let Some(library) =
            library_name(name.term).filter(|_| self.find_file(name.term, scope).is_none())
        {
            return self.load_library(&library, name, request, read, scope);
        }
        let path = self.file_named(name, scope)?;
        if let Some(identity) =
            self.host.identify(&path).filter(|_| request.reloads && self.host.reloads())
            && !self.open.contains(&identity)
        {
            self.host.namespace().loaded.remove(&identity);
        }
        let Some(module) = self.load_once(&path, scope, Some(scope.place(name)))? else {
            return Ok(());
        };
        let entry = self.host.namespace().module(&module);
        let operators = entry.exported_operators.clone();
        let imports = request.imports(entry.exports.clone(), scope)?;
        self.reexport(request, &imports, &operators, scope);
        self.import_operators(&operators, read, scope)?;
        self.import(&module, imports, scope.place(name), scope)
    }

    fn reexport(
        &mut self,
        request: Request,
        imports: &[Import],
        operators: &[OperatorDefinition],
        scope: &Scope,
    ) {
        if request.reexports {
            let module = self.host.namespace().module(&scope.module);
            module.exports.extend(imports.iter().map(|(_, here)| here.clone()));
            module.exported_operators.extend_from_slice(operators);
        }
    }

    fn load_library(
        &mut self,
        library: &str,
        name: Located,
        request: Request,
        read: &ReadTerm,
        scope: &mut Scope,
    ) -> Outcome<H> {
        let provided = self.provided(name.term);
        let args = [name].into_iter().chain(request.selection).map(|at| at.term.clone());
        let import = Term::compound("use_module", args);
        // Without the library's operators, the rest would be a flood of syntax errors.
        self.host
            .library(library, import, provided.is_some(), scope.place(name))
            .inspect_err(|_| scope.is_abandoned = true)?;
        let Some(provided) = provided else { return Ok(()) };
        let exports = provided.exports.iter().map(|&(name, arity)| (name.into(), arity));
        let (imports, operators) =
            (request.imports(exports.collect(), scope)?, library_operators(provided));
        self.reexport(request, &imports, &operators, scope);
        let module = self.host.namespace().module(&scope.module);
        for (there, here) in imports {
            if (self.predefined.library_of)(&there.0, there.1).is_some() {
                module.imports.entry(here).or_insert(Origin::Library(there));
            }
        }
        self.import_operators(&operators, read, scope)
    }

    /// Gives the scope's module all that another exports.
    pub(super) fn import_all(&mut self, from: &Atom, scope: &Scope) -> Outcome<H> {
        let imports = Request::default()
            .imports(self.host.namespace().module(from).exports.clone(), scope)?;
        self.import(from, imports, Place::default(), scope)
            .inspect(|()| self.host.modules_changed(&scope.module))
    }

    pub(super) fn import(
        &mut self,
        from: &Atom,
        imports: Vec<Import>,
        place: Place,
        scope: &Scope,
    ) -> Outcome<H> {
        let namespace = self.host.namespace();
        let mut conflict = None;
        for (there, here) in imports.into_iter().filter(|_| *from != scope.module) {
            let origin =
                namespace.local(from, &there).unwrap_or(Origin::Module(from.clone(), there));
            let first = namespace
                .module(&scope.module)
                .imports
                .entry(here.clone())
                .or_insert(origin.clone());
            match (&*first, &origin) {
                (Origin::Library(_), _) => *first = origin,
                (_, Origin::Module(..)) if *first != origin => conflict = conflict.or(Some(here)),
                _ => {}
            }
        }
        let Some(key) = conflict else { return Ok(()) };
        let message = format!("{} is imported from two modules", indicator(&key));
        let mut problem = Problem::error("import-conflict", message, place)
            .help("choose what to import with use_module/2");
        problem.place.take_if(|place| place.bytes.is_empty());
        Err(problem.into())
    }
}

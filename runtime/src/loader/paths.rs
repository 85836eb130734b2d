//! Finding the file that a directive names.

use super::expansion::PATH_HOOKS;
use super::{Host, Loader, Outcome, Problem, Scope};
use crate::machine::Library;
use crate::syntax::{Located, Term, deep};
use std::path::{Path, PathBuf};

/// How many aliases may be defined by one another, and how many folders one may have.
const MAX_ALIAS_DEPTH: usize = 4;
const MAX_FOLDERS: usize = 16;

/// The path that `name`, `"name"` or `folder/name` spells.
fn path_of(term: &Term) -> Option<PathBuf> {
    match (term, term.functor()) {
        (Term::Str(text), _) => Some(PathBuf::from(&**text)),
        (Term::Int(number), _) => Some(PathBuf::from(number.to_string())),
        (_, Some((name, []))) => Some(PathBuf::from(name)),
        (_, Some(("/", [folder, name]))) => deep(|| Some(path_of(folder)?.join(path_of(name)?))),
        _ => None,
    }
}

/// The name in `library(Name)`, with `/` between its parts.
pub(super) fn library_name(source: &Term) -> Option<String> {
    let ("library", [name]) = source.functor()? else { return None };
    let path = path_of(name)?;
    let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
    Some(parts.join("/").trim_end_matches(".pl").to_owned())
}

impl<H: Host> Loader<'_, H> {
    /// The library that `source` names, if it needs no file.
    pub(super) fn provided(&self, source: &Term) -> Option<&'static Library> {
        (self.predefined.library)(&library_name(source)?)
    }

    /// What the program's `file_search_path/2` and `library_directory/1` say of an alias.
    fn alias_values(&mut self, alias: &str) -> Vec<Term> {
        if !PATH_HOOKS.iter().any(|hook| self.has_hook(hook)) {
            return Vec::new();
        }
        let goal = Term::compound("$alias_values", [Term::atom(alias), Term::var(0)]);
        let hooks = [(PATH_HOOKS[0].into(), 2), (PATH_HOOKS[1].into(), 1)];
        // If the hook cannot run, the file is reported as not found.
        let values = self.host.solve(&goal, &Term::var(0), &hooks).ok().flatten();
        values.map(|list| list.list_parts().0.into_iter().cloned().collect()).unwrap_or_default()
    }

    /// The paths that a specification can mean: beside the current file first.
    fn candidates(&mut self, source: &Term, depth: usize, scope: &Scope) -> Vec<PathBuf> {
        let Some((alias, [inner])) = source.functor() else {
            let paths = path_of(source).map(|path| [scope.directory().join(&path), path]);
            return paths.into_iter().flatten().collect();
        };
        let mut folders = Vec::new();
        if alias == "library" {
            // A pack keeps its files in `prolog`.
            let path = self.options.library_path.iter();
            folders.extend(path.flat_map(|folder| [folder.clone(), folder.join("prolog")]));
        }
        if depth < MAX_ALIAS_DEPTH {
            for value in self.alias_values(alias).iter().take(MAX_FOLDERS) {
                folders.extend(self.candidates(value, depth + 1, scope));
            }
        }
        let name = path_of(inner);
        folders.iter().filter_map(|folder| Some(folder.join(name.as_ref()?))).collect()
    }

    /// The file that a specification means. Its extension may be left out.
    pub(super) fn find_file(&mut self, source: &Term, scope: &Scope) -> Option<PathBuf> {
        let spellings = |path: &Path| {
            let with = |extension| path.with_added_extension(extension);
            [with("pl"), with("prolog"), path.to_owned(), with("pro")]
        };
        let candidates = self.candidates(source, 0, scope);
        candidates
            .iter()
            .flat_map(|path| spellings(path))
            .find(|path| self.host.identify(path).is_some())
    }

    pub(super) fn file_named(&mut self, name: Located, scope: &Scope) -> Outcome<H, PathBuf> {
        let shown = match name.term.args() {
            [inner] => path_of(inner).map(|_| name.term.to_string()),
            _ => path_of(name.term).map(|path| scope.directory().join(path).display().to_string()),
        };
        let shown = shown.ok_or_else(|| Problem::malformed(name, "a file name", scope.file))?;
        self.find_file(name.term, scope).ok_or_else(|| {
            let mut problem = Problem::error(
                "unreadable-file",
                format!("cannot find {shown}"),
                scope.place(name),
            );
            let formal =
                Term::compound("existence_error", [Term::atom("source_sink"), name.term.clone()]);
            problem.ball = Some(Term::compound("error", [formal, Term::var(0)]));
            problem.into()
        })
    }
}

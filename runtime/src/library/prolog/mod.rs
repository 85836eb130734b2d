//! The predefined predicates that are written in Prolog.
//!
//! A predicate's clauses are read when it is first wanted. Helpers have names that start with `$`.

mod index;

use crate::catalog::{self, Role};
use crate::machine::Library;
use crate::machine::namespace::qualified;
use crate::syntax::grammar::translate_rule;
use crate::syntax::{Atom, Operators, ReadOptions, Reader, Term, VariableInfo};
use index::Index;
use std::sync::LazyLock;

macro_rules! sources {
    ($($name:literal)*) => { &[$(include_str!(concat!($name, ".pl"))),*] };
}

const SOURCES: &[&str] = sources!(
    "aggregate" "apply" "assoc" "clpfd" "compatibility" "control" "coroutines" "csv" "database"
    "date" "dcg" "error" "tabling"
    "files" "heaps" "io" "listing" "lists" "loading" "main" "option" "ordsets" "pairs" "plunit"
    "random" "rbtrees" "readutil" "record" "sequences" "solutions" "system" "terms" "text"
    "ugraphs" "yall"
);

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let mut index = Index::default();
    SOURCES.iter().for_each(|source| index.add(source));
    index
});

/// A goal or closure in which a program's own predicates do not replace the library's. The library
/// calls its own directly, but what it passes to a meta-predicate is looked up for the program.
fn protected(goal: &Term, role: Role, is_passed: bool) -> Term {
    let Some((name, args)) = goal.functor() else { return goal.clone() };
    let is_construct = catalog::is_construct(name, args.len());
    let extra = match (role, name, args) {
        (_, ":", [_, _]) | (Role::Grammar, "[]" | "[|]" | "!", _) => return goal.clone(),
        (Role::Grammar, "{}", [inner]) => {
            return Term::compound(name, [protected(inner, Role::Goal(0), true)]);
        }
        (Role::Grammar, ..) if is_construct => {
            return Term::compound(name, args.iter().map(|arg| protected(arg, role, true)));
        }
        (Role::Goal(extra), ..) => extra,
        (Role::Existential, ..) => 0,
        (Role::Grammar, ..) => 2,
        _ => return goal.clone(),
    };
    let roles = roles(name, args.len() + extra)
        .unwrap_or_default()
        .iter()
        .chain(std::iter::repeat(&Role::Plain));
    let is_control = is_construct && extra == 0;
    let args =
        args.iter().zip(roles).map(|(arg, role)| protected(arg, *role, is_passed || !is_control));
    let goal = Term::compound(name, args);
    let is_fixed =
        name.starts_with('$') || name == "^" || catalog::is_system(name, goal.args().len() + extra);
    if is_passed && !is_fixed { qualified("system", goal) } else { goal }
}

fn read(text: &str) -> impl Iterator<Item = Term> {
    read_with_names(text).map(|(clause, _)| clause)
}

fn read_with_names(text: &str) -> impl Iterator<Item = (Term, Vec<VariableInfo>)> {
    let (mut reader, operators) = (Reader::new(text), Operators::new());
    std::iter::from_fn(move || {
        let read = reader.read(&operators, ReadOptions::default()).expect("the library reads")?;
        let clause = match read.term.functor() {
            Some(("-->", [head, body])) => {
                translate_rule(head, body, &mut (read.variables.len() as u32))
                    .expect("its rules are valid")
            }
            _ => read.term,
        };
        let clause = match clause.functor() {
            Some((":-", [head, body])) => {
                Term::compound(":-", [head.clone(), protected(body, Role::Goal(0), false)])
            }
            _ => clause,
        };
        Some((clause, read.variables))
    })
}

fn find<T>(
    table: &'static rustc_hash::FxHashMap<index::Key, T>,
    name: &str,
    arity: usize,
) -> Option<&'static T> {
    table.get(&(Atom::new(name), arity))
}

/// The clauses of `name/arity`.
pub fn clauses(name: &str, arity: usize) -> Option<&'static [Term]> {
    let entry = find(&INDEX.entries, name, arity)?;
    Some(entry.clauses.get_or_init(|| read(entry.text).collect()))
}

/// The [`clauses`] of `name/arity`, each with one entry for each of its variables: the name in the
/// source, if it has one.
pub fn named_clauses(name: &str, arity: usize) -> Option<Vec<(Term, Vec<Option<Atom>>)>> {
    let clauses = read_with_names(find(&INDEX.entries, name, arity)?.text);
    let named = clauses.map(|(clause, variables)| {
        let mut names: Vec<_> = variables.into_iter().map(|variable| variable.name).collect();
        names.resize(clause.vars().map(|var| var.index() + 1).max().unwrap_or(0), None);
        (clause, names)
    });
    Some(named.collect())
}

/// Whether the library defines `name/arity`.
pub fn defines(name: &str, arity: usize) -> bool {
    find(&INDEX.entries, name, arity).is_some()
}

/// The name and arity of every predicate, in order.
pub fn predicates() -> impl Iterator<Item = (&'static str, usize)> {
    let mut all: Vec<_> =
        INDEX.entries.keys().map(|(name, arity)| (name.as_str(), *arity)).collect();
    all.sort_unstable();
    all.into_iter()
}

/// The roles of the arguments of a meta-predicate, be it written in Prolog or in Rust.
pub fn roles(name: &str, arity: usize) -> Option<&'static [Role]> {
    find(&INDEX.roles, name, arity).map(Vec::as_slice)
}

/// The library that `library(name)` means.
pub fn library(name: &str) -> Option<&'static Library> {
    Some(&INDEX.libraries[*INDEX.names.get(name)?])
}

/// The module of the library that exports `name/arity`.
pub fn exporter(name: &str, arity: usize) -> Option<&'static str> {
    Some(&INDEX.libraries[*find(&INDEX.exporters, name, arity)?].module)
}

/// Whether a library has this module name.
pub fn is_library_module(module: &str) -> bool {
    INDEX.libraries.iter().any(|library| library.module == module)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::library;
    use std::collections::BTreeMap;

    /// The predicates that a goal calls, also through meta-predicates.
    fn callees(goal: &Term, extra: usize, found: &mut Vec<(Atom, usize)>) {
        match goal.functor() {
            Some((":", [module, inner])) if module.as_atom() == Some("system") => {
                callees(inner, extra, found)
            }
            Some((":", _)) | None => {}
            Some((name, args)) => {
                found.push((name.into(), args.len() + extra));
                for (arg, role) in
                    args.iter().zip(roles(name, args.len() + extra).unwrap_or_default())
                {
                    if let Role::Goal(extra) = role {
                        callees(arg, *extra, found);
                    }
                }
            }
        }
    }

    #[test]
    fn the_index_finds_what_the_reader_does() {
        let mut counts: BTreeMap<(Atom, usize), usize> = BTreeMap::new();
        for clause in SOURCES.iter().flat_map(|source| read(source)) {
            let head = match clause.functor() {
                Some((":-", [_])) => continue,
                Some((":-", [head, _])) => head,
                _ => &clause,
            };
            *counts.entry((head.name().unwrap().clone(), head.args().len())).or_default() += 1;
        }
        let is_whole = |((name, arity), count): &(&(Atom, usize), &usize)| {
            clauses(name, *arity).map(<[_]>::len) == Some(**count)
        };
        assert_eq!(counts.iter().filter(|entry| !is_whole(entry)).collect::<Vec<_>>(), []);
        assert_eq!(counts.len(), predicates().count());
    }

    #[test]
    fn all_that_the_library_calls_exports_or_declares_is_defined() {
        let mut found: Vec<_> = INDEX.roles.keys().chain(INDEX.exporters.keys()).cloned().collect();
        for clause in predicates().flat_map(|(name, arity)| clauses(name, arity).unwrap()) {
            if let Some((":-", [_, body])) = clause.functor() {
                callees(body, 0, &mut found);
            }
        }
        assert!(found.len() > 500);
        found.retain(|(name, arity)| library::provider(name, *arity).is_none());
        assert_eq!(found, []);
    }

    #[test]
    fn no_clause_has_a_singleton() {
        for source in SOURCES {
            let mut reader = Reader::new(source);
            while let Some(read) = reader.read(&Operators::new(), ReadOptions::default()).unwrap() {
                let is_single =
                    |own: &&crate::syntax::VariableInfo| own.name.is_some() && own.occurrences == 1;
                assert_eq!(read.variables.iter().find(is_single), None, "{}", &source[read.span]);
            }
        }
    }

    #[test]
    fn no_predicate_is_defined_in_rust_too() {
        let twice = predicates().filter(|&(name, arity)| library::builtin(name, arity).is_some());
        assert_eq!(twice.collect::<Vec<_>>(), []);
    }
}

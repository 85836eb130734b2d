//! The predefined predicates that are written in Prolog.
//!
//! The sources are read once in a process, when a name is first looked up here. Helpers have
//! names that start with `$`. A goal that the library passes to a meta-predicate is looked up in
//! the user's scope, so it must be such a helper or one of ISO's predicates.

use crate::syntax::{Atom, Operators, ReadOptions, Reader, Term};
use std::collections::BTreeMap;
use std::sync::LazyLock;

const SOURCES: [&str; 14] = [
    include_str!("apply.pl"),
    include_str!("assoc.pl"),
    include_str!("consult.pl"),
    include_str!("control.pl"),
    include_str!("error.pl"),
    include_str!("listing.pl"),
    include_str!("lists.pl"),
    include_str!("option.pl"),
    include_str!("ordsets.pl"),
    include_str!("sequences.pl"),
    include_str!("solutions.pl"),
    include_str!("system.pl"),
    include_str!("text.pl"),
    include_str!("utilities.pl"),
];

/// The clauses by name, then by arity.
type Table = BTreeMap<Atom, BTreeMap<usize, Vec<Term>>>;

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let (mut table, operators) = (Table::new(), Operators::new());
    for source in SOURCES {
        let mut reader = Reader::new(source);
        while let Some(read) =
            reader.read(&operators, ReadOptions::default()).expect("the library reads")
        {
            let head = match read.term.functor() {
                Some((":-", [head, _])) => head,
                _ => &read.term,
            };
            let (name, arity) = (head.name().cloned().unwrap_or_default(), head.args().len());
            table.entry(name).or_default().entry(arity).or_default().push(read.term);
        }
    }
    table
});

/// The clauses of `name/arity`.
pub fn clauses(name: &str, arity: usize) -> Option<&'static [Term]> {
    TABLE.get(name)?.get(&arity).map(Vec::as_slice)
}

/// Whether the library defines `name/arity`.
pub fn defines(name: &str, arity: usize) -> bool {
    clauses(name, arity).is_some()
}

/// The name and arity of every predicate.
pub fn predicates() -> impl Iterator<Item = (&'static str, usize)> {
    TABLE.iter().flat_map(|(name, arities)| arities.keys().map(|&arity| (name.as_str(), arity)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{catalog, library};

    fn goals<'a>(body: &'a Term, found: &mut Vec<&'a Term>) {
        match body.functor() {
            Some((name, args)) if catalog::is_construct(name, args.len()) => {
                args.iter().for_each(|arg| goals(arg, found))
            }
            _ => found.push(body),
        }
    }

    #[test]
    fn every_goal_of_the_library_is_defined() {
        let mut found = Vec::new();
        for clause in TABLE.values().flat_map(BTreeMap::values).flatten() {
            if let Some((":-", [_, body])) = clause.functor() {
                goals(body, &mut found);
            }
        }
        assert!(found.len() > 500);
        found.retain(|goal| {
            goal.functor().is_none_or(|(name, args)| library::provider(name, args.len()).is_none())
        });
        assert_eq!(found.iter().map(|goal| goal.to_string()).collect::<Vec<_>>(), [""; 0]);
    }

    #[test]
    fn no_predicate_is_defined_in_rust_too() {
        assert_eq!(
            predicates().find(|&(name, arity)| library::builtin(name, arity).is_some()),
            None
        );
    }
}

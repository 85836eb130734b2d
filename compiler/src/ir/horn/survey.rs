//! Questions about a whole program that several passes ask.

use super::{Directive, Goal, PredicateKey, Program, Reference};
use crate::ir::diagnostic::Span;
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Atom, Term};
use rustc_hash::FxHashSet;

impl Directive {
    /// Whether it only says how the program reads, or what its modules and tables are.
    pub(crate) fn is_setting(&self) -> bool {
        const SETTINGS: [&str; 6] =
            ["op", "set_prolog_flag", "create_prolog_flag", "style_check", "$module", "$table"];
        self.query
            .goal
            .calls()
            .all(|(call, _)| call.name().is_some_and(|name| SETTINGS.contains(&name.as_str())))
    }
}

impl Program {
    /// Every call in the clauses and then in the directives, with its place.
    pub fn calls(&self) -> impl Iterator<Item = (&Term, Span)> {
        let clauses = self.predicates.values().flat_map(|predicate| &predicate.clauses);
        let directives = self.directives.iter().map(|directive| &directive.query.goal);
        clauses.map(|clause| &clause.body).chain(directives).flat_map(Goal::calls)
    }

    /// Whether any body or directive mentions one of these names.
    pub(crate) fn mentions(&self, names: &[&str]) -> bool {
        let mut terms = self.calls().flat_map(|(call, _)| call.subterms());
        terms.any(|term| term.name().is_some_and(|name| names.contains(&name.as_str())))
    }

    /// Whether the program may read its own static clauses.
    pub(crate) fn reads_its_clauses(&self) -> bool {
        self.mentions(&["clause", "listing", "predicate_property"])
    }

    /// The predicates whose clauses the program reads or changes, which a pass must leave alone.
    pub fn reflected(&self) -> FxHashSet<PredicateKey> {
        let references = self.calls().flat_map(|(call, _)| self.references(call));
        let key = |reference| match reference {
            Reference::Update(key) | Reference::Inspect(key) => Some(key),
            _ => None,
        };
        references.filter_map(key).collect()
    }

    /// The names that a new predicate must avoid: all in the program, even as data, and those of
    /// the predefined predicates.
    pub fn names(&self) -> FxHashSet<Atom> {
        let clauses = self.predicates.values().flat_map(|predicate| &predicate.clauses);
        let terms = clauses.map(|clause| &clause.head).chain(self.calls().map(|(call, _)| call));
        let used = terms.flat_map(Term::subterms).filter_map(Term::name);
        let own = used.chain(self.predicates.keys().map(|key| &key.name)).cloned();
        own.chain(catalog::predicates().map(|(name, _)| Atom::new(name))).collect()
    }
}

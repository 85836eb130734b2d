//! Where a program uses tables and attributed variables, which change what a call means.

use super::{Directive, Goal, PredicateKey, Program, Reference};
use crate::ir::diagnostic::Span;
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::Term;

/// What `:- table` says of one predicate.
pub(crate) struct Table {
    pub key: PredicateKey,
    /// `Name/Arity`, or a head with modes.
    pub specification: Term,
    pub span: Span,
}

impl Directive {
    /// The table that it declares. The loader has made a `'$table'/3` of each.
    pub(crate) fn table(&self) -> Option<Table> {
        let (call, span) = self.query.goal.calls().next()?;
        let ("$table", [indicator, modes, closures]) = call.functor()? else { return None };
        let key = PredicateKey::from_indicator(indicator)?;
        let mut closures = closures.as_list()?.into_iter();
        let mode = |mode: &Term| match mode.as_atom()? {
            name @ ("lattice" | "po") => Some(Term::compound(name, [closures.next()?.clone()])),
            _ => Some(mode.clone()),
        };
        let modes: Vec<Term> = modes.as_list()?.into_iter().map(mode).collect::<Option<_>>()?;
        let specification = match modes.iter().all(|mode| mode.as_atom() == Some("index")) {
            true => key.to_term(),
            false => Term::compound(key.name.clone(), modes),
        };
        Some(Table { key, specification, span })
    }
}

impl Program {
    /// The tables that it declares.
    pub(crate) fn tables(&self) -> impl Iterator<Item = Table> {
        self.directives.iter().filter_map(Directive::table)
    }

    /// The first place where it, or a goal that it is asked, may make an attributed variable.
    pub(crate) fn attribute_use(&self, goal: Option<&Goal>) -> Option<Span> {
        let calls = || self.calls().chain(goal.into_iter().flat_map(Goal::calls));
        let is_own = |key: &PredicateKey| self.predicates.contains_key(key);
        let mut calls_data = false;
        for (call, span) in calls() {
            for reference in self.references(call) {
                match reference {
                    Reference::Call(key)
                        if catalog::may_attribute(&key.name, key.arity)
                            && catalog::provider(&key.name, key.arity).is_some()
                            && !is_own(&key) =>
                    {
                        return Some(span);
                    }
                    other => calls_data |= other == Reference::Unknown,
                }
            }
        }
        // Any term may be the goal or closure of a call that is not known.
        let is_suspect = |term: &Term| {
            term.name().is_some_and(|name| {
                let is_predefined = |arity| {
                    catalog::provider(name, arity).is_some()
                        && !is_own(&PredicateKey::new(name.clone(), arity))
                };
                let arity = term.args().len();
                match catalog::suggests_attributes(name) {
                    true => {
                        (arity..=4).any(is_predefined)
                            && !self
                                .predicates
                                .keys()
                                .any(|key| key.name == *name && key.arity != arity)
                    }
                    false => arity > 0 && is_waiting_goal(term) && is_predefined(arity),
                }
            })
        };
        let clauses = self.predicates.values().flat_map(|predicate| &predicate.clauses);
        let bodies = calls().filter(|(call, _)| call.name().is_none_or(|name| name != "op"));
        let mut terms = bodies.chain(clauses.map(|clause| (&clause.head, clause.span)));
        calls_data
            .then(|| terms.find(|(term, _)| term.subterms().any(is_suspect)))?
            .map(|(_, span)| span)
    }
}

/// Whether a term is `X in Low..High` or `when(Condition, Goal)`, whose names are common as data.
fn is_waiting_goal(term: &Term) -> bool {
    let is_named =
        |term: &Term, names: &[&str]| term.name().is_some_and(|own| names.contains(&own.as_str()));
    match term.functor() {
        Some(("in", [_, domain])) => is_named(domain, &["..", "\\/"]),
        Some(("when", [condition, _])) => {
            condition.subterms().any(|part| is_named(part, &["nonvar", "ground", "?="]))
        }
        _ => false,
    }
}

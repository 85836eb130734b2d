//! `=>` rules, as clauses that any Prolog runs.
//!
//! ```text
//! size([_|T], N), N > 0 => p(T).      size(A, N) :- nonvar(A), A = [_|T], N > 0, !, p(T).
//!                                     size(A, B) :- throw(error(existence_error(...), ...)).
//! ```

use super::reading::strip_module;
use super::{Host, Loader, Outcome, Rule, Scope};
use crate::machine::namespace::{Key, indicator, qualified};
use crate::syntax::{Atom, Located, ReadTerm, Term, Var, deep};
use rustc_hash::FxHashSet;

/// A predicate of `=>` rules.
pub(super) struct Predicate {
    module: Atom,
    key: Key,
    /// Its last rule, unless that takes every call.
    open_end: Option<ReadTerm>,
}

/// Makes the tests that stand for a head.
struct Matcher {
    next_variable: u32,
    seen: FxHashSet<Var>,
    tests: Vec<Term>,
}

impl Matcher {
    /// A variable for each argument of a pattern, and the pairs that are still to be matched.
    fn open<'t>(&mut self, pattern: &'t Term) -> (Term, Vec<(Term, &'t Term)>) {
        let mut pending = Vec::new();
        let mut variable_for = |arg: &'t Term| {
            if arg.as_var().is_some_and(|var| self.seen.insert(var)) {
                return arg.clone();
            }
            self.next_variable += 1;
            pending.push((Term::var(self.next_variable - 1), arg));
            Term::var(self.next_variable - 1)
        };
        let args: Vec<Term> = pattern.args().iter().map(&mut variable_for).collect();
        (Term::compound(pattern.name().cloned().unwrap_or_default(), args), pending)
    }

    /// Adds the tests that `subject` is an instance of `pattern`.
    fn test(&mut self, subject: Term, pattern: &Term) {
        if pattern.is_ground() || pattern.as_var().is_some() {
            return self.tests.push(Term::compound("==", [subject, pattern.clone()]));
        }
        let (shape, pending) = self.open(pattern);
        self.tests.push(Term::compound("nonvar", [subject.clone()]));
        self.tests.push(Term::compound("=", [subject, shape]));
        pending.into_iter().for_each(|(subject, pattern)| deep(|| self.test(subject, pattern)));
    }
}

impl<H: Host> Loader<'_, H> {
    pub(super) fn matching_rule(
        &mut self,
        at: Located,
        read: &ReadTerm,
        context: Atom,
        scope: &Scope,
    ) -> Outcome<H> {
        let left = at.arg(0).operands(",");
        let (module, head) = strip_module(left[0], &context);
        let Some(name) = head.term.name() else {
            return self.rule(Rule { context, at: head, read, is_last_resort: false }, scope);
        };
        let next_variable = read.variables.len() as u32;
        let mut matcher = Matcher { next_variable, seen: FxHashSet::default(), tests: Vec::new() };
        let (general, pending) = matcher.open(head.term);
        pending.into_iter().for_each(|(subject, pattern)| matcher.test(subject, pattern));
        // A unification of an argument that opens the guard is part of the head.
        let mut guard = &left[1..];
        while let [first, rest @ ..] = guard
            && let Some(("=", [subject @ Term::Var(_), pattern])) = first.term.functor()
            && head.term.args().contains(subject)
            && pattern.as_var().is_none()
        {
            matcher.test(subject.clone(), pattern);
            guard = rest;
        }
        let mut goals = matcher.tests;
        goals.extend(guard.iter().map(|goal| goal.term.clone()));
        let takes_all = goals.is_empty();
        goals.push(Term::atom("!"));
        goals.extend(Some(at.arg(1).term.clone()).filter(|body| body.as_atom() != Some("true")));
        let body = goals.into_iter().rev().reduce(|rest, goal| Term::compound(",", [goal, rest]));
        let general = if module == context { general } else { qualified(&module, general) };
        let clause = read.replaced_by(Term::compound(":-", [general].into_iter().chain(body)));

        let key = (name.clone(), head.term.args().len());
        self.matching.retain(|own| own.module != module || own.key != key);
        let open_end = (!takes_all).then(|| read.replaced_by(Term::nil()));
        self.matching.push(Predicate { module, key, open_end });
        self.rule(
            Rule { context, at: clause.located(), read: &clause, is_last_resort: false },
            scope,
        )
    }

    /// Gives the predicates from the `first` on the clause for a call that no rule matches.
    pub(super) fn end_matching(&mut self, first: usize, scope: &Scope) {
        for Predicate { module, key, open_end } in
            self.matching.split_off(first.min(self.matching.len()))
        {
            let Some(mut last) = open_end else { continue };
            last.variables.clear();
            let head = Term::compound(key.0.clone(), (0..key.1 as u32).map(Term::var));
            let formal =
                Term::compound("existence_error", [Term::atom("matching_rule"), head.clone()]);
            let place = Term::compound("context", [indicator(&key), Term::var(key.1 as u32)]);
            let raise = Term::compound("throw", [Term::compound("error", [formal, place])]);
            let clause = last.replaced_by(Term::compound(":-", [head, raise]));
            let rule =
                Rule { context: module, at: clause.located(), read: &clause, is_last_resort: true };
            let outcome = self.rule(rule, scope);
            self.report(outcome);
        }
    }
}

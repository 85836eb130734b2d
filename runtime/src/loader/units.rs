//! plunit's units. Each is a module inside its file's, and its tests are listed in `user`.
//!
//! ```text
//! :- begin_tests(u).              user:'$test_unit'(u, plunit_u, []).
//! test(t, X == 1) :- p(X).        user:'$test_case'(u, t, 'a.pl':2, plunit_u:'$test'(1, X == 1)).
//!                                 '$test'(1, X == 1) :- p(X).
//! ```

use super::{Declaration, Host, Loader, Outcome, Problem, Rule, Scope};
use crate::machine::namespace::{USER, qualified};
use crate::syntax::{Atom, Located, ReadTerm, Term};

fn head_and_body(at: Located<'_>) -> (&Term, Option<&Term>) {
    match at.term.functor() {
        Some((":-", [head, body])) => (head, Some(body)),
        _ => (at.term, None),
    }
}

impl<H: Host> Loader<'_, H> {
    /// Adds a clause of a predicate that any file may add to, anywhere.
    fn add_scattered(
        &mut self,
        module: &Atom,
        clause: Term,
        read: &ReadTerm,
        scope: &Scope,
    ) -> Outcome<H> {
        let own = read.replaced_by(clause);
        let (head, _) = head_and_body(own.located());
        let key = (head.name().cloned().unwrap_or_default(), head.args().len());
        self.host.namespace().module(module).multifile.insert(key.clone());
        self.host.declare(module, key, Declaration::Multifile, scope.place(own.located()))?;
        self.rule(
            Rule { context: module.clone(), at: own.located(), read: &own, is_last_resort: false },
            scope,
        )
    }

    pub(super) fn begin_unit(
        &mut self,
        at: Located,
        read: &ReadTerm,
        scope: &mut Scope,
    ) -> Outcome<H> {
        let Term::Atom(name) = at.arg(0).term else {
            return Err(Problem::malformed(at.arg(0), "an atom", scope.file).into());
        };
        let module: Atom = format!("plunit_{name}").into();
        let entry = self.host.namespace().module(&module);
        let is_new = !std::mem::replace(&mut entry.is_declared, true);
        entry.parent = Some(scope.module.clone());
        self.units.push((name.clone(), std::mem::replace(&mut scope.module, module.clone())));
        let options = at.term.args().get(1).cloned().unwrap_or(Term::nil());
        let unit =
            Term::compound("$test_unit", [Term::Atom(name.clone()), Term::Atom(module), options]);
        if is_new { self.add_scattered(&USER.into(), unit, read, scope) } else { Ok(()) }
    }

    pub(super) fn end_unit(&mut self, at: Located, scope: &mut Scope) -> Outcome<H> {
        match self.units.pop_if(|(name, _)| at.arg(0).term.as_atom() == Some(name)) {
            Some((_, outer)) => (scope.module, self.operators) = (outer, None),
            None => {
                return Err(
                    Problem::malformed(at.arg(0), "the name of the open unit", scope.file).into()
                );
            }
        }
        Ok(())
    }

    pub(super) fn is_test(&self, at: Located, context: &str) -> bool {
        self.units.last().is_some_and(|(name, _)| context.strip_prefix("plunit_") == Some(name))
            && matches!(head_and_body(at).0.functor(), Some(("test", [_] | [_, _])))
    }

    pub(super) fn test(&mut self, at: Located, read: &ReadTerm, scope: &mut Scope) -> Outcome<H> {
        let (head, body) = head_and_body(at);
        self.host.namespace().test_count += 1;
        let options = head.args().get(1).cloned().unwrap_or(Term::nil());
        let runner =
            Term::compound("$test", [Term::Int(self.host.namespace().test_count), options]);
        let line = Term::Int(scope.line(read.span.start) as i64);
        let place = qualified(&scope.path.to_string_lossy(), line);
        let unit = self.units.last().map(|(name, _)| name.clone()).unwrap_or_default();
        let listed = [
            Term::Atom(unit),
            head.args()[0].clone(),
            place,
            qualified(&scope.module, runner.clone()),
        ];
        self.add_scattered(&USER.into(), Term::compound("$test_case", listed), read, scope)?;
        let clause = Term::compound(":-", [runner, body.cloned().unwrap_or(Term::atom("true"))]);
        self.add_scattered(&scope.module.clone(), clause, read, scope)
    }
}

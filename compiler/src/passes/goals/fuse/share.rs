//! Work that two clauses share (section 7.3). The first tests the input with a recursion of its own,
//! and another recurses on a part of the input, whose test the first has then already decided.
//!
//! ```text
//! match(S, N) :- pattern(S), N = 0.                pattern([0|S]) :- pattern(S).
//! match([C|S], s(N)) :- match(S, N).
//!
//! match_test(S, N) :- ( pattern(S) -> match_yes(S, N) ; match_no(S, N) ).
//! match_no([C|S], s(N)) :- ( C = 0 -> match_no(S, N) ; match_test(S, N) ).
//! ```

use super::guard::{Guard, clause, renamed};
use crate::ir::horn::terms::unused_name;
use crate::ir::horn::{Clause, Goal, GoalKind, Predicate, PredicateKey};
use crate::ir::logic::{distinct_vars, shift, unify};
use crate::passes::goals::derive::{Derivation, Moded, Rule};
use hornpipe_runtime::syntax::{Atom, Term};
use rustc_hash::FxHashSet;

/// The call that opens a predicate's first clause.
pub struct Test<'a> {
    call: Term,
    /// The argument of the predicate that each of the call's is.
    positions: Vec<usize>,
    /// The clauses in which the test only hands a part of its input on to itself.
    steps: Vec<&'a Rule>,
}

impl<'a> Test<'a> {
    /// The test of `predicate`, if every call runs it first, and it has at most one answer.
    pub fn of(derivation: &'a Derivation, predicate: &Predicate) -> Option<Test<'a>> {
        let Clause { head, body, .. } = predicate.clauses.first()?;
        let GoalKind::Call(call) = &body.conjuncts().first()?.kind else { return None };
        let is_open =
            distinct_vars(head.args().iter().filter_map(Term::as_var)).len() == head.args().len();
        let position = |arg| head.args().iter().position(|other| other == arg);
        let positions: Vec<usize> =
            call.args().iter().map(position).collect::<Option<_>>().filter(|_| is_open)?;
        let moded = Moded { key: PredicateKey::of(call)?, inputs: vec![true; positions.len()] };
        let steps: Vec<&Rule> = derivation
            .original(&moded.key)?
            .iter()
            .filter(|rule| rule.body.same_root(call))
            .collect();
        let is_test = !steps.is_empty()
            && !call.same_root(head)
            && derivation.is_logical(call)
            && derivation.is_functional(&moded);
        is_test.then(|| Test { call: call.clone(), positions, steps })
    }

    fn on(&self, call: &Term) -> Term {
        Term::compound(
            self.call.name().cloned().unwrap_or_default(),
            self.positions.iter().map(|&n| call.args()[n].clone()),
        )
    }

    /// The equations under which the test of `clause`'s head is just that of its recursive `call`.
    fn carries_over(&self, clause: &mut Clause, call: &Term) -> Option<Vec<Term>> {
        let (outer, inner, offset) =
            (self.on(&clause.head), self.on(call), clause.variables.count() as u32);
        let (step, unifier) = self.steps.iter().find_map(|step| {
            let unifier = unify(&outer, &shift(&step.head, offset))?;
            (unifier.apply(&inner) == unifier.apply(&shift(&step.body, offset)))
                .then_some((step, unifier))
        })?;
        clause.variables.names.extend(step.variables.names.iter().cloned());
        let bound = unifier.domain().iter().filter(|var| var.0 < offset).map(|&var| Term::Var(var));
        Some(bound.map(|var| Term::compound("=", [var.clone(), unifier.apply(&var)])).collect())
    }

    /// The predicate that knows the test's outcome. `others` stand for the clauses after the first.
    pub fn share(
        &self,
        first: &Clause,
        others: &[Clause],
        taken: &mut FxHashSet<Atom>,
    ) -> Option<Guard> {
        let stem = first.head.name()?;
        let [test, yes, no] =
            ["test", "yes", "no"].map(|suffix| unused_name(format!("{stem}_{suffix}"), taken));
        let (head, span) = (first.head.clone(), first.span);
        let call = |goal: Term| Goal::call(goal, span);
        let choice = Goal::if_then_else(
            call(self.call.clone()),
            call(renamed(&head, &yes)),
            call(renamed(&head, &no)),
            span,
        );
        let mut clauses = vec![
            clause(renamed(&head, &test), vec![choice], first.variables.clone(), span),
            clause(
                renamed(&head, &yes),
                first.body.conjuncts()[1..].to_vec(),
                first.variables.clone(),
                span,
            ),
        ];
        let is_recursion = |part: &&Term| part.same_root(&head);
        first.body.to_term().subterms().find(is_recursion).is_none().then_some(())?;
        let mut gains = false;
        for (known, other) in
            [&yes, &no].into_iter().flat_map(|known| others.iter().map(move |other| (known, other)))
        {
            let mut other = other.clone();
            let inputs = self.on(&other.head);
            let recursions: Vec<Term> =
                other.body.calls().map(|(call, _)| call).filter(is_recursion).cloned().collect();
            // Any other recursive call would pass the guard again, at each level.
            let stays_ground = |call: &Term| {
                self.on(call).vars().all(|var| inputs.vars().any(|given| given == var))
            };
            let count = other.body.to_term().subterms().filter(is_recursion).count();
            (count == recursions.len() && recursions.iter().all(stays_ground)).then_some(())?;
            let equations = match &recursions[..] {
                [only] => self.carries_over(&mut other, only),
                _ => None,
            };
            let calling = |name: &Atom| {
                let mut body = other.body.clone();
                body.update_calls(&mut |call| {
                    *call = if call.same_root(&head) { renamed(call, name) } else { call.clone() }
                });
                body
            };
            gains |= equations.is_some();
            let body = match equations {
                None => calling(&test),
                Some(equations) if equations.is_empty() => calling(known),
                Some(equations) => {
                    let condition = Goal::and(equations.into_iter().map(call), span);
                    Goal::if_then_else(condition, calling(known), calling(&test), span)
                }
            };
            clauses.push(clause(renamed(&other.head, known), vec![body], other.variables, span));
        }
        let (variables, inputs, then) =
            (first.variables.clone(), self.call.args().to_vec(), renamed(&head, &test));
        gains.then_some(Guard { head, variables, inputs, tests: Vec::new(), then, clauses })
    }
}

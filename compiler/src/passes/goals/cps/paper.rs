//! Continuations as the paper has them: goals, each nested in the one before.
//!
//! ```text
//! len_c([], 0, C) :- call(C).
//! len_c([_|T], N, C) :- len_c(T, M, is_c(N, M + 1, C)).
//! ```
//!
//! A conjunction is left in two places: in the one-clause wrapper of a predicate that is not
//! translated, and around a cut, which acts only when it stands in the clause itself.

use super::{Names, cuts, truth};
use crate::front::prolog::MAX_ARITY;
use crate::ir::diagnostic::Span;
use crate::ir::horn::{
    Clause, Goal, GoalKind, MetaArgument, PredicateKey, Variables, meta_arguments,
};
use crate::passes::goals::primitives::with_continuation;
use hornpipe_runtime::syntax::{Atom, Term, deep};

/// `clause` as one of the predicate `name`.
pub(super) fn clause(names: &mut Names, name: &Atom, clause: &Clause) -> Clause {
    let mut translator = Translator { names, variables: clause.variables.clone() };
    let continuation = translator.fresh();
    let body = translator.body(&clause.body, continuation.clone());
    let (head, variables) =
        (with_continuation(name, &clause.head, continuation), translator.variables);
    Clause { head, body, variables, span: clause.span, comments: clause.comments.clone() }
}

/// The goal that runs a continuation.
fn resume(continuation: Term, span: Span) -> Goal {
    let called = || Goal::call(Term::compound("call", [continuation.clone()]), span);
    Goal::from_term(&continuation, span).unwrap_or_else(|_| called())
}

/// `goal` as a continuation. Inside a control construct a variable keeps its `call/1`, or Prolog
/// would compile the whole chain of continuations behind it at once.
fn suspend(goal: Goal) -> Term {
    let term = goal.to_term();
    match term.functor() {
        Some(("call", [variable @ Term::Var(_)])) => variable.clone(),
        _ => term,
    }
}

struct Translator<'a, 'b> {
    names: &'a mut Names<'b>,
    variables: Variables,
}

impl Translator<'_, '_> {
    fn fresh(&mut self) -> Term {
        Term::Var(self.variables.fresh(Some("C".into())))
    }

    /// The goal that runs `goal` and then `next`.
    fn body(&mut self, goal: &Goal, next: Term) -> Goal {
        let span = goal.span;
        deep(|| match &goal.kind {
            GoalKind::Call(call) => self.call(call, next, span),
            GoalKind::Cut => Goal::and([goal.clone(), resume(next, span)], span),
            GoalKind::And(goals) => self.sequence(goals, next, span),
            GoalKind::Not(inner) => {
                Goal::if_then_else(self.test(inner), Goal::failure(span), resume(next, span), span)
            }
            _ if goal.is_fail() => goal.clone(),
            _ if next.args().iter().all(|arg| arg.args().is_empty()) => self.branches(goal, &next),
            _ if cuts(goal) => Goal::and([self.branches(goal, &truth()), resume(next, span)], span),
            // A large continuation gets a name, so that it is not copied into each branch.
            _ => {
                let name = self.fresh();
                let branches = suspend(self.branches(goal, &name));
                self.call(&Term::compound("=", [name, next]), branches, span)
            }
        })
    }

    fn branches(&mut self, goal: &Goal, next: &Term) -> Goal {
        let mut conditional = |[condition, then, otherwise]: &[Goal; 3]| {
            let condition = self.test(condition);
            Box::new([condition, self.body(then, next.clone()), self.body(otherwise, next.clone())])
        };
        let kind = match &goal.kind {
            GoalKind::If(parts) => GoalKind::If(conditional(parts)),
            GoalKind::SoftIf(parts) => GoalKind::SoftIf(conditional(parts)),
            _ => GoalKind::Or(goal.children().iter().map(|g| self.body(g, next.clone())).collect()),
        };
        Goal { kind, span: goal.span }
    }

    /// A goal that has no continuation. A call of a predicate that is not translated can stay.
    fn test(&mut self, goal: &Goal) -> Goal {
        let is_translated =
            |call| PredicateKey::of(call).is_some_and(|key| self.names.translated.contains(&key));
        match &goal.kind {
            GoalKind::Call(call) if !is_translated(call) => {
                Goal::call(self.goal_arguments(call, goal.span), goal.span)
            }
            _ => self.body(goal, truth()),
        }
    }

    fn sequence(&mut self, goals: &[Goal], next: Term, span: Span) -> Goal {
        let tail_start = goals.iter().rposition(cuts).map_or(0, |last| last + 1);
        let (front, tail) = goals.split_at(tail_start);
        let mut parts = Vec::new();
        for run in front.chunk_by(|a, b| !cuts(a) && !cuts(b)) {
            parts.push(match run {
                [single] => self.test(single),
                _ => self.sequence(run, truth(), span),
            });
        }
        parts.push(match tail {
            [] => resume(next, span),
            [first, rest @ ..] => {
                let next = rest.iter().rfold(next, |next, goal| suspend(self.body(goal, next)));
                self.body(first, next)
            }
        });
        Goal::and(parts, span)
    }

    fn call(&mut self, call: &Term, next: Term, span: Span) -> Goal {
        let Some(key) = PredicateKey::of(call) else { return resume(call.clone(), span) };
        if key.arity >= MAX_ARITY {
            return Goal::and([Goal::call(call.clone(), span), resume(next, span)], span);
        }
        let name = self.names.continuing(&key);
        if !self.names.translated.contains(&key) {
            self.names.wrapped.entry(key).or_insert(span);
        }
        Goal::call(with_continuation(&name, &self.goal_arguments(call, span), next), span)
    }

    /// Translates the conjunctions that a predefined predicate such as `findall/3` is given.
    fn goal_arguments(&mut self, call: &Term, span: Span) -> Term {
        let is_users = PredicateKey::of(call)
            .is_some_and(|key| self.names.program.predicates.contains_key(&key));
        let (Some(name), Some(roles), false) = (call.name(), meta_arguments(call), is_users) else {
            return call.clone();
        };
        let args = call.args().iter().zip(roles).map(|(arg, role)| match role {
            MetaArgument::Goal(0) if name != ">>" => self.goal_argument(arg, span),
            MetaArgument::Existential => self.existential(arg, span),
            _ => arg.clone(),
        });
        Term::compound(name.clone(), args)
    }

    fn goal_argument(&mut self, term: &Term, span: Span) -> Term {
        // A variable in such an argument may stand for a cut, so it must stay where it is.
        let is_computed =
            |(call, _): (&Term, Span)| matches!(call.functor(), Some(("call", [Term::Var(_)])));
        match Goal::from_term(term, span) {
            Ok(goal) if !goal.children().is_empty() && !goal.calls().any(is_computed) => {
                suspend(self.body(&goal, truth()))
            }
            _ => term.clone(),
        }
    }

    /// The names of continuations must not count as free variables of `bagof/3`.
    fn existential(&mut self, term: &Term, span: Span) -> Term {
        if let Some(("^", [bound, goal])) = term.functor() {
            return Term::compound("^", [bound.clone(), deep(|| self.existential(goal, span))]);
        }
        if term.subterms().any(|part| matches!(part.functor(), Some(("^", [_, _])))) {
            return term.clone();
        }
        let first_new = self.variables.count() as u32;
        let goal = self.goal_argument(term, span);
        let new = (first_new..self.variables.count() as u32).map(Term::var);
        new.fold(goal, |goal, variable| Term::compound("^", [variable, goal]))
    }
}

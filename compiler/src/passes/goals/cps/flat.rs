//! Continuations as data (Reynolds's defunctionalisation). Each is one term that holds the
//! variables which the rest of a clause needs, and `resume/1` has a clause for that rest.
//!
//! ```text
//! len_c([], 0, C) :- resume(C).
//! len_c([_|T], N, C) :- len_c(T, M, len_1(N, M, C)).
//!
//! resume(len_1(N, M, C)) :- !, N is M + 1, resume(C).
//! ```
//!
//! Calls of predicates that are not translated stay in place. A cut acts only in its own clause, so
//! the calls before it get the continuation `true`, as do those in a condition.

use super::{Names, continuing, cuts, truth};
use crate::ir::diagnostic::Span;
use crate::ir::horn::terms::unused_name;
use crate::ir::horn::{Clause, Goal, GoalKind, Predicate, PredicateKey, Program, Variables};
use crate::ir::logic::distinct_vars;
use crate::passes::goals::primitives::{with_continuation, wrapper};
use crate::passes::goals::runner::Runner;
use hornpipe_runtime::syntax::{Atom, Term, Var, deep, is_alphanumeric};
use rustc_hash::FxHashSet;

/// Replaces the clauses of each continuing predicate in `result`, and adds their runner.
pub(super) fn translate(names: &mut Names, result: &mut Program) {
    keep_leaves(names, result);
    if names.translated.is_empty() {
        return;
    }
    let (program, runner) = (names.program, Runner::new(&mut names.taken));
    let mut flattener = Flattener { names, runner };
    for (key, predicate) in &program.predicates {
        if flattener.names.translated.contains(key) {
            let (name, mut count) = (flattener.names.continuing(key), 0);
            let clauses =
                continuing(predicate, |clause| flattener.clause(&name, clause, &mut count));
            result.predicates.insert(PredicateKey::new(name, key.arity + 1), clauses);
        }
    }
    flattener.runner.add_to(result);
}

/// A predicate that calls no translated one, such as a table of facts, returns at once. So it keeps
/// its clauses, is called in place, and has a wrapper as a primitive does.
fn keep_leaves(names: &mut Names, result: &mut Program) {
    let is_translated =
        |call: &Term| PredicateKey::of(call).is_some_and(|key| names.translated.contains(&key));
    let is_leaf = |(key, predicate): &(&PredicateKey, &Predicate)| {
        let mut calls = predicate.clauses.iter().flat_map(|clause| clause.body.calls());
        names.translated.contains(key) && !calls.any(|(call, _)| is_translated(call))
    };
    for (key, predicate) in names.program.predicates.iter().filter(is_leaf).collect::<Vec<_>>() {
        let name = names.continuing(key);
        result.predicates.insert(key.clone(), predicate.clone());
        result.predicates.insert(
            PredicateKey::new(name.clone(), key.arity + 1),
            wrapper(&name, key, predicate.span),
        );
        names.translated.remove(key);
    }
}

struct Flattener<'a, 'b> {
    names: &'a mut Names<'b>,
    runner: Runner,
}

/// The clause that is being translated.
struct Place<'a> {
    stem: &'a str,
    /// How many continuations its predicate has so far.
    count: &'a mut usize,
    variables: Variables,
    /// The variables that have occurred.
    seen: FxHashSet<Var>,
}

impl Flattener<'_, '_> {
    fn clause(&mut self, name: &Atom, clause: &Clause, count: &mut usize) -> Clause {
        let mut variables = clause.variables.clone();
        let next = Term::Var(variables.fresh(Some("C".into())));
        let stem = clause.head.name().filter(|name| name.contains(is_alphanumeric));
        let (stem, seen) = (stem.map_or("after", Atom::as_str), clause.head.vars().collect());
        let mut place = Place { stem, count, variables, seen };
        let body = self.sequence(clause.body.conjuncts(), &next, clause.body.span, &mut place);
        let (head, comments) =
            (with_continuation(name, &clause.head, next), clause.comments.clone());
        Clause { head, body, variables: place.variables, span: clause.span, comments }
    }

    /// The continuing predicate that `call` goes to, if its own is translated.
    fn callee(&mut self, call: &Term) -> Option<Atom> {
        let key = PredicateKey::of(call).filter(|key| self.names.translated.contains(key))?;
        Some(self.names.continuing(&key))
    }

    /// Whether a call in `goal`, outside of conditions, can take a continuation.
    fn continues(&mut self, goal: &Goal) -> bool {
        let branches = match &goal.kind {
            GoalKind::Call(call) => return self.callee(call).is_some(),
            GoalKind::Cut | GoalKind::Not(_) => return false,
            GoalKind::If(parts) | GoalKind::SoftIf(parts) => &parts[1..],
            GoalKind::And(goals) | GoalKind::Or(goals) => goals,
        };
        branches.iter().any(|branch| deep(|| self.continues(branch)))
    }

    /// `goal` as one that returns to its clause.
    fn returning(&mut self, goal: &Goal) -> Goal {
        let mut goal = goal.clone();
        goal.update_calls(&mut |call| {
            if let Some(name) = self.callee(call) {
                *call = with_continuation(&name, call, truth());
            }
        });
        goal
    }

    /// The goal that runs `goals` and then `next`.
    fn sequence(&mut self, goals: &[Goal], next: &Term, span: Span, place: &mut Place) -> Goal {
        let last_cut = goals.iter().rposition(cuts).unwrap_or(0);
        let first = (last_cut..goals.len()).find(|&index| self.continues(&goals[index]));
        let (front, tail) = goals.split_at(first.unwrap_or(goals.len()));
        let mut parts: Vec<Goal> = front.iter().map(|goal| self.returning(goal)).collect();
        place.seen.extend(front.iter().chain(tail.first()).flat_map(Goal::vars));
        match tail {
            [] if front.last().is_some_and(Goal::is_fail) => {}
            [] => parts.push(Goal::call(self.runner.call(next.clone()), span)),
            [first, rest @ ..] => {
                let next = deep(|| self.continuation(rest, next, place));
                parts.push(deep(|| self.passing(first, next, place)));
            }
        }
        Goal::and(parts, span)
    }

    /// A call or a choice of branches, which passes `next` on.
    fn passing(&mut self, goal: &Goal, next: Term, place: &mut Place) -> Goal {
        let mut goal = goal.clone();
        let conditions = match &mut goal.kind {
            GoalKind::Call(call) => {
                *call = with_continuation(&self.callee(call).unwrap_or_default(), call, next);
                return goal;
            }
            GoalKind::If(_) | GoalKind::SoftIf(_) => 1,
            _ => 0,
        };
        for (index, part) in goal.children_mut().iter_mut().enumerate() {
            *part = match index < conditions {
                true => self.returning(part),
                false => self.sequence(part.conjuncts(), &next, part.span, place),
            };
        }
        goal
    }

    /// The term that stands for `rest` and then `next`.
    fn continuation(&mut self, rest: &[Goal], next: &Term, place: &mut Place) -> Term {
        let Some(span) = rest.first().map(|goal| goal.span) else { return next.clone() };
        place.seen.extend(next.vars());
        let shared = rest.iter().flat_map(Goal::vars).filter(|var| place.seen.contains(var));
        *place.count += 1;
        let tag = unused_name(format!("{}_{}", place.stem, place.count), &mut self.names.taken);
        let captured =
            Term::compound(tag.clone(), distinct_vars(shared).into_iter().map(Term::Var));
        let outer = match next {
            Term::Var(_) => next.clone(),
            _ => Term::Var(place.variables.fresh(Some("C".into()))),
        };
        let position = self.runner.end();
        let body = self.sequence(rest, &outer, span, place);
        let pattern = with_continuation(&tag, &captured, outer);
        self.runner.insert(position, pattern, body, place.variables.clone());
        with_continuation(&tag, &captured, next.clone())
    }
}

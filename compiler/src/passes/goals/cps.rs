//! Continuation-passing style (section 7): every predicate takes the goal to run after it.
//!
//! ```text
//! len([], 0).                            len(X, Y) :- len_c(X, Y, true).
//! len([_|T], N) :-                       len_c([], 0, C) :- call(C).
//!     len(T, M), N is M + 1.             len_c([_|T], N, C) :- len_c(T, M, is_c(N, M + 1, C)).
//! ```
//!
//! A conjunction is left in two places: in the one-clause wrapper of a predicate that is not
//! translated, and around a cut, which acts only when it stands in the clause itself.

use super::primitives::{WORDS, general_call, with_continuation, wrapper};
use crate::front::prolog::MAX_ARITY;
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{
    Clause, Goal, GoalKind, MetaArgument, Predicate, PredicateKey, Program, Variables,
    meta_arguments,
};
use hornpipe_runtime::syntax::{Atom, Term, deep, is_alphanumeric};
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

/// `program` in continuation-passing style, and a warning where it reads its own clauses.
pub fn transform(program: &Program) -> (Program, Vec<Diagnostic>) {
    let mut names = Names::new(program);
    let mut result = Program { predicates: Default::default(), ..program.clone() };
    for (key, predicate) in &program.predicates {
        if !names.translated.contains(key) {
            result.predicates.insert(key.clone(), predicate.clone());
            continue;
        }
        let name = names.continuing(key);
        let clauses = predicate.clauses.iter().map(|clause| names.clause(&name, clause)).collect();
        result.predicates.insert(key.clone(), entry(&name, key, predicate));
        let translated = Predicate { clauses, span: predicate.span, ..Predicate::default() };
        result.predicates.insert(PredicateKey::new(name, key.arity + 1), translated);
    }
    for (key, span) in std::mem::take(&mut names.wrapped) {
        let name = names.continuing(&key);
        result
            .predicates
            .insert(PredicateKey::new(name.clone(), key.arity + 1), wrapper(&name, &key, span));
    }
    (result, reflection(program).into_iter().collect())
}

/// `p(X, Y) :- p_c(X, Y, true).`, with the comments that introduced the predicate.
fn entry(name: &Atom, key: &PredicateKey, predicate: &Predicate) -> Predicate {
    let (head, variables) = general_call(key);
    let span = predicate.span;
    let body = Goal::call(with_continuation(name, &head, Term::atom("true")), span);
    let comments = predicate.clauses[0].comments.clone();
    let clauses = vec![Clause { head, body, variables, span, comments }];
    Predicate { clauses, span, modes: predicate.modes.clone(), ..Predicate::default() }
}

fn reflection(program: &Program) -> Option<Diagnostic> {
    let reads_any = |call: &Term| matches!(call.functor(), Some(("clause", [Term::Var(_), _])));
    let (_, span) = program.calls().find(|(call, _)| reads_any(call))?;
    let message = "clause/2 will see static predicates in continuation-passing style";
    let help = "declare the predicates that it reads as dynamic, as ISO Prolog asks";
    Some(Diagnostic::warning("cps-reflection", message).at(span, "").help(help))
}

struct Names<'a> {
    program: &'a Program,
    /// The predicates that get clauses in the new style: those whose clauses are only ever run.
    translated: FxHashSet<PredicateKey>,
    /// Every name that the program holds, even as data, and those made so far.
    taken: FxHashSet<Atom>,
    continuing: FxHashMap<Atom, Atom>,
    wrapped: IndexMap<PredicateKey, Span>,
}

impl<'a> Names<'a> {
    fn new(program: &'a Program) -> Names<'a> {
        let is_static = |(key, predicate): &(&PredicateKey, &Predicate)| {
            !predicate.dynamic && !predicate.clauses.is_empty() && key.arity < MAX_ARITY
        };
        let reflected = program.reflected();
        let keys = program.predicates.iter().filter(is_static).map(|(key, _)| key);
        let translated = keys.filter(|key| !reflected.contains(key)).cloned().collect();
        let taken = program.names();
        Names {
            program,
            translated,
            taken,
            continuing: Default::default(),
            wrapped: IndexMap::new(),
        }
    }

    /// The name of the predicate that runs `key` and then a continuation.
    fn continuing(&mut self, key: &PredicateKey) -> Atom {
        let chosen = self.continuing.entry(key.name.clone()).or_insert_with(|| {
            let word = WORDS.iter().find(|(symbol, _)| key.name == *symbol).map(|(_, word)| *word);
            let is_word = key.name.contains(is_alphanumeric);
            let stem = word.unwrap_or(if is_word { &key.name } else { "op" });
            let mut name = Atom::from(format!("{stem}_c"));
            let mut attempt = 1;
            while !self.taken.insert(name.clone()) {
                attempt += 1;
                name = format!("{stem}_c{attempt}").into();
            }
            name
        });
        chosen.clone()
    }

    fn clause(&mut self, name: &Atom, clause: &Clause) -> Clause {
        let mut translator = Translator { names: self, variables: clause.variables.clone() };
        let continuation = translator.fresh();
        let body = translator.body(&clause.body, continuation.clone());
        let variables = translator.variables;
        let is_first = PredicateKey::of(&clause.head)
            .is_some_and(|key| std::ptr::eq(clause, &self.program.predicates[&key].clauses[0]));
        let comments = if is_first { Vec::new() } else { clause.comments.clone() };
        let head = with_continuation(name, &clause.head, continuation);
        Clause { head, body, variables, span: clause.span, comments }
    }
}

/// Whether `goal` holds a cut that acts on the clause around it.
fn cuts(goal: &Goal) -> bool {
    match &goal.kind {
        GoalKind::Cut => true,
        GoalKind::Call(_) | GoalKind::Not(_) => false,
        GoalKind::If(parts) | GoalKind::SoftIf(parts) => deep(|| parts[1..].iter().any(cuts)),
        GoalKind::And(goals) | GoalKind::Or(goals) => deep(|| goals.iter().any(cuts)),
    }
}

fn truth() -> Term {
    Term::atom("true")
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

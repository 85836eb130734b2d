//! Continuation-passing style (section 7): every predicate takes the goal to run after it.
//!
//! ```text
//! len([], 0).                            len(X, Y) :- len_c(X, Y, true).
//! len([_|T], N) :-                       len_c([], 0, C) :- ...
//!     len(T, M), N is M + 1.             len_c([_|T], N, C) :- len_c(T, M, ...).
//! ```
//!
//! The two styles differ in what a continuation is, and define the same predicates.

mod flat;
mod paper;

use super::primitives::{WORDS, with_continuation, wrapper};
use crate::front::prolog::MAX_ARITY;
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::terms::general_call;
use crate::ir::horn::{Clause, Goal, GoalKind, Predicate, PredicateKey, Program};
use hornpipe_runtime::syntax::{Atom, Term, deep, is_alphanumeric};
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

/// What a continuation is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Style {
    /// Data, which one indexed predicate runs
    #[default]
    Flat,
    /// A goal, which call/1 runs
    Paper,
}

/// `program` in the paper's continuation-passing style, and a warning where it reads its own
/// clauses.
pub fn transform(program: &Program) -> (Program, Vec<Diagnostic>) {
    transform_in(program, Style::Paper)
}

/// As [`transform`], in either style.
pub fn transform_in(program: &Program, style: Style) -> (Program, Vec<Diagnostic>) {
    let mut names = Names::new(program);
    let mut result = Program { predicates: Default::default(), ..program.clone() };
    // The paper's style decides the names and the wrappers, which users call in both.
    for (key, predicate) in &program.predicates {
        if !names.translated.contains(key) {
            result.predicates.insert(key.clone(), predicate.clone());
            continue;
        }
        let name = names.continuing(key);
        let clauses = continuing(predicate, |clause| paper::clause(&mut names, &name, clause));
        result.predicates.insert(key.clone(), entry(&name, key, predicate));
        result.predicates.insert(PredicateKey::new(name, key.arity + 1), clauses);
    }
    let wrapped = std::mem::take(&mut names.wrapped).into_iter().map(|(key, span)| {
        let name = names.continuing(&key);
        (PredicateKey::new(name.clone(), key.arity + 1), wrapper(&name, &key, span))
    });
    let wrappers: Vec<(PredicateKey, Predicate)> = wrapped.collect();
    if style == Style::Flat {
        flat::translate(&mut names, &mut result);
    }
    result.predicates.extend(wrappers);
    (result, reflection(program).into_iter().collect())
}

/// `predicate` with each clause translated. The first one's comments go to the entry.
fn continuing(predicate: &Predicate, translate: impl FnMut(&Clause) -> Clause) -> Predicate {
    let mut clauses: Vec<Clause> = predicate.clauses.iter().map(translate).collect();
    clauses[0].comments.clear();
    Predicate { clauses, span: predicate.span, ..Predicate::default() }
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

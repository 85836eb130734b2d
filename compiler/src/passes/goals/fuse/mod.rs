//! Automatic tupling: a strategy for the rules, which the paper leaves open.
//!
//! It looks for a call that walks or builds a structure and a later call that walks the same
//! one. It defines a predicate for the pair, unfolds both calls, drops repeated calls that are
//! provably functional, and folds. If every recursive call folds, the pair now takes one pass.
//! If not, the attempt is dropped.
//!
//! ```text
//! new(X, Y, Z, W) :- app(X, Y, T), app(T, Z, W).             joined
//! new(T, D, X, G) :- depth(T, D), G = deepest(T, X).         delayed, where joining fails
//! ```
//!
//! No step reorders calls, so answers and effects keep their order. Every step goes through
//! [`Derivation::apply`], which checks it as it would a step of a script.

mod attempt;
mod first_order;
mod pairs;

use super::derive::{Derivation, Strength, script};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{PredicateKey, Program};
use attempt::{Attempt, Style};
use hornpipe_runtime::syntax::{Atom, Term};
use pairs::Walkers;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// How many steps, failed attempts included, the strategy takes unless told otherwise.
pub const DEFAULT_BUDGET: usize = 2000;

/// The result of fusion.
pub struct Fused {
    /// The new program.
    pub program: Program,
    /// The script that derives it.
    pub script: String,
    /// What was done.
    pub notes: Vec<Diagnostic>,
    /// The new predicates whose last argument is a goal.
    delaying: Vec<PredicateKey>,
}

impl Fused {
    /// The new program with data in place of the goals that fusion puts off.
    pub fn first_order(mut self) -> Program {
        first_order::defunctionalise(&mut self.program, &self.delaying);
        self.program
    }
}

/// Fuses what it can of `program` in at most `budget` steps.
pub fn transform(program: &Program, budget: usize) -> Fused {
    let derivation = Derivation::ordinary(program);
    let reflected = program.reflected();
    let walkers = Walkers::new(&derivation, &reflected);
    let mut search = Search {
        derivation,
        walkers,
        taken: program.names(),
        budget,
        notes: Vec::new(),
        delaying: Vec::new(),
    };
    let places = program.predicates.iter().filter(|(key, _)| !reflected.contains(key));
    let mut pending: VecDeque<(PredicateKey, Span)> =
        places.map(|(key, predicate)| (key.clone(), predicate.span)).collect();
    while let Some((key, span)) = pending.pop_front() {
        while let Some(new) = search.improve(&key, span) {
            pending.push_back((new, span));
        }
    }
    let Search { derivation, mut notes, budget: left, delaying, .. } = search;
    let summary = match derivation.finish() {
        Ok(_) if derivation.steps().is_empty() => "found nothing to fuse",
        Ok(report) if report.strength == Strength::Strong => "the fusion is strongly correct",
        Ok(_) => "the fusion is weakly correct: a goal that did not end may end now",
        Err(refusal) => {
            let notes =
                vec![Diagnostic::warning("fuse", format!("nothing is fused: {}", refusal.reason))];
            return Fused {
                program: program.clone(),
                script: String::new(),
                notes,
                delaying: Vec::new(),
            };
        }
    };
    if left == 0 {
        notes.push(
            Diagnostic::note("fuse", format!("stopped after {budget} steps"))
                .help("raise --fuse-budget"),
        );
    }
    notes.push(Diagnostic::note("fuse", summary));
    Fused {
        program: derivation.program(),
        script: script::write(derivation.steps()),
        notes,
        delaying,
    }
}

struct Search {
    derivation: Derivation,
    walkers: Walkers,
    taken: FxHashSet<Atom>,
    budget: usize,
    delaying: Vec<PredicateKey>,
    notes: Vec<Diagnostic>,
}

impl Search {
    /// Fuses one pair of calls in the clauses of `key`, and gives the predicate that it made.
    fn improve(&mut self, key: &PredicateKey, span: Span) -> Option<PredicateKey> {
        let rules = self
            .derivation
            .rules(key)
            .filter(|rules| self.budget > 0 && pairs::is_small(rules))?
            .to_vec();
        let pairs = rules.iter().flat_map(|rule| self.walkers.pairs(&self.derivation, rule));
        for pair in pairs.collect::<Vec<_>>() {
            let name = self.name_for(&pair.first, &pair.second);
            for style in Style::ALL {
                let mut attempt =
                    Attempt::new(self.derivation.clone(), &self.walkers, &mut self.budget);
                if let Some(new) = attempt.fuse(key, &pair, name.clone(), style) {
                    self.derivation = attempt.derivation;
                    let [first, second] = [&pair.first, &pair.second].map(PredicateKey::of);
                    let message = format!("fused {} and {} in {key} into {new}", first?, second?);
                    self.notes.push(Diagnostic::note("fuse", message).at(span, ""));
                    self.delaying.extend(style.delayed.then(|| new.clone()));
                    return Some(new);
                }
            }
            self.taken.remove(&name);
        }
        None
    }

    fn name_for(&mut self, first: &Term, second: &Term) -> Atom {
        let [first, second] = [first, second].map(|call| call.name().cloned().unwrap_or_default());
        first_order::unused_name(format!("{first}_{second}"), &mut self.taken)
    }
}

//! Automatic tupling: a strategy for the rules, which the paper leaves open.
//!
//! It looks for a call that walks or builds a structure and a later call that walks the same
//! one. It defines a predicate for the pair, unfolds both calls, drops repeated calls that are
//! provably functional, and folds. If every recursive call folds, the pair now takes one pass.
//! If not, or if the cost model shows no gain, the attempt is dropped.
//!
//! ```text
//! new(X, Y, Z, W) :- app(X, Y, T), app(T, Z, W).             joined
//! new(T, D, X, G) :- depth(T, D), G = deepest(T, X).         delayed, where joining fails
//! ```
//!
//! No step reorders calls, so answers and effects keep their order. Every step goes through
//! [`Derivation::apply`], which checks it as it would a step of a script.

mod accumulate;
mod attempt;
mod cost;
mod finish;
mod first_order;
mod guard;
mod pairs;
mod share;

use super::derive::{Derivation, Strength, script};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::terms::unused_name;
use crate::ir::horn::{PredicateKey, Program};
use attempt::{Attempt, Style};
use hornpipe_runtime::syntax::{Atom, Term};
use pairs::{Pair, Walkers};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// How many steps, failed attempts included, the strategy takes unless told otherwise.
pub const DEFAULT_BUDGET: usize = 2000;

/// The result of fusion.
pub struct Fused {
    /// The new program, which may have goals as arguments.
    pub program: Program,
    /// The script that derives it.
    pub script: String,
    /// What was done, and what was not.
    pub notes: Vec<Diagnostic>,
    finished: Program,
}

impl Fused {
    /// The new program with data in place of the goals that fusion puts off, and with no dead code.
    pub fn first_order(self) -> Program {
        self.finished
    }
}

/// Whether the result may test that an input is ground.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Guards {
    Allowed,
    /// A pure program stays pure, as narrowing needs.
    Refused,
}

/// Fuses what it can of `program` in at most `budget` steps.
pub fn transform(program: &Program, budget: usize) -> Fused {
    transform_with(program, budget, Guards::Refused)
}

pub(crate) fn transform_with(program: &Program, budget: usize, guards: Guards) -> Fused {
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
    let strength = match derivation.finish() {
        Ok(report) => report.strength,
        Err(refusal) => {
            let notes =
                vec![Diagnostic::warning("fuse", format!("nothing is fused: {}", refusal.reason))];
            return Fused {
                program: program.clone(),
                script: String::new(),
                notes,
                finished: program.clone(),
            };
        }
    };
    let mut finished = finish::tidied(&derivation, program, &delaying);
    if guards == Guards::Allowed && left > 0 {
        notes.extend(finish::add_guards(&mut finished));
    }
    let summary = match strength {
        _ if derivation.steps().is_empty() => notes.is_empty().then_some("found nothing to fuse"),
        Strength::Strong => Some("the fusion is strongly correct"),
        Strength::Weak => Some("the fusion is weakly correct: a goal that did not end may end now"),
    };
    if left == 0 {
        notes.push(
            Diagnostic::note("fuse", format!("stopped after {budget} steps"))
                .help("raise --fuse-budget"),
        );
    }
    notes.extend(summary.map(|summary| Diagnostic::note("fuse", summary)));
    Fused {
        program: derivation.program(),
        script: script::write(derivation.steps()),
        notes,
        finished,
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
        let mut refusals = Vec::new();
        for pair in pairs.collect::<Vec<_>>() {
            let [first, second] = [&pair.first, &pair.second].map(PredicateKey::of);
            let (calls, name) = ([first?, second?], self.name_for(&pair.first, &pair.second));
            let [first, second] = &calls;
            match self.fuse(key, &pair, &calls, &name) {
                Ok(new) => {
                    let message = format!("fused {first} and {second} in {key} into {new}");
                    self.notes.push(Diagnostic::note("fuse", message).at(span, ""));
                    return Some(new);
                }
                Err(reason) => {
                    refusals.push(format!("did not fuse {first} and {second} in {key}: {reason}"))
                }
            }
            self.taken.remove(&name);
        }
        refusals.dedup();
        let is_worth_saying =
            self.budget > 0 && self.derivation.initial_keys().any(|own| own == key);
        let refusals = refusals.into_iter().filter(|_| is_worth_saying);
        self.notes.extend(refusals.map(|message| Diagnostic::note("fuse", message).at(span, "")));
        None
    }

    /// The predicate of the first style that folds and gains, or else why there is none.
    fn fuse(
        &mut self,
        owner: &PredicateKey,
        pair: &Pair,
        calls: &[PredicateKey; 2],
        name: &Atom,
    ) -> Result<PredicateKey, String> {
        let before: usize = calls.iter().map(|key| cost::round(&self.derivation, key)).sum();
        let mut cheapest = None;
        for style in Style::ALL {
            let mut attempt =
                Attempt::new(self.derivation.clone(), &self.walkers, &mut self.budget);
            let Some(new) = attempt.fuse(owner, pair, name.clone(), style) else { continue };
            let after = cost::round(&attempt.derivation, &new);
            if attempt.has_saved_walk || after < before {
                self.derivation = attempt.derivation;
                self.delaying.extend(style.delayed.then(|| new.clone()));
                return Ok(new);
            }
            cheapest = Some(cheapest.map_or(after, |least: usize| least.min(after)));
        }
        Err(match cheapest {
            Some(after) => format!(
                "a round of one pass would cost {after} units, and of the two it costs {before}"
            ),
            None => "they do not walk in step".into(),
        })
    }

    fn name_for(&mut self, first: &Term, second: &Term) -> Atom {
        let [first, second] = [first, second].map(|call| call.name().cloned().unwrap_or_default());
        unused_name(format!("{first}_{second}"), &mut self.taken)
    }
}

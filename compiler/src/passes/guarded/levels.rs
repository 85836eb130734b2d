//! The rule of commitment (section 2.1), as a tree for each predicate.
//!
//! To commit to a layer discards every clause that differs up to and including that layer. So the
//! clauses that agree so far share a [`Level`], and their next layers are its choices. Variables
//! are numbered as they appear, the head's first, which makes "equal but for names" plain equality.

use crate::ir::diagnostic::Span;
use crate::ir::guarded::{Call, Clause, Equation, Layer, Program};
use crate::ir::horn::{PredicateKey, Variables};
use crate::ir::logic::Renamer;
use hornpipe_runtime::syntax::Term;
use rustc_hash::FxHashMap;

/// A program and a goal, ready to run.
#[derive(Debug)]
pub struct Levels {
    /// Those at which calls start come first, in the order of the predicates.
    pub(crate) levels: Vec<Level>,
    pub(crate) entries: FxHashMap<PredicateKey, usize>,
    /// The level of the goal, if there is one.
    pub(crate) goal: Option<usize>,
    pub(crate) header: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Level {
    pub key: PredicateKey,
    /// How many variables have values here: the arguments, then those of earlier layers.
    pub known: u32,
    pub choices: Vec<Choice>,
}

#[derive(Debug)]
pub(crate) struct Choice {
    /// A choice waits until all of lower tiers have failed. Each `otherwise` starts a tier.
    pub tier: usize,
    pub layer: Layer,
    pub then: Then,
    /// The variables up to here.
    pub variables: Variables,
    /// The head of its first clause.
    pub span: Span,
    pub comments: Vec<String>,
}

#[derive(Debug)]
pub(crate) enum Then {
    Level(usize),
    Body(Vec<Call>),
}

/// What a body atom calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Callee {
    Level(usize),
    Assignment,
    Undefined,
}

impl Levels {
    /// The trees of `program`, and of a goal that [`read_goal`](crate::front::guarded::read_goal) gave.
    pub fn new(program: &Program, goal: Option<&Clause>) -> Levels {
        let level = |key: &PredicateKey| Level {
            key: key.clone(),
            known: key.arity as u32,
            choices: Vec::new(),
        };
        let mut levels = Levels {
            levels: program.predicates.keys().map(level).collect(),
            entries: program.predicates.keys().cloned().zip(0..).collect(),
            goal: goal.map(|_| program.predicates.len()),
            header: program.header.clone(),
        };
        levels
            .levels
            .extend(goal.map(|goal| level(&PredicateKey::new("", goal.head.args().len()))));
        let predicates = program.predicates.values().map(Vec::as_slice);
        for (entry, clauses) in predicates.chain(goal.map(std::slice::from_ref)).enumerate() {
            let (mut shared, mut tier) = (FxHashMap::default(), 0);
            for clause in clauses {
                tier += usize::from(clause.is_otherwise);
                levels.add(entry, tier, clause, &mut shared);
            }
        }
        levels
    }

    /// The names of the variables for which an answer gives values.
    pub fn shown(&self) -> Variables {
        let names =
            self.goal.map(|goal| &self.levels[goal]).map(|Level { known, choices, .. }| {
                choices[0].variables.names[..*known as usize].to_vec()
            });
        Variables { names: names.unwrap_or_default() }
    }

    pub(crate) fn callee(&self, call: &Call) -> Callee {
        match PredicateKey::of(&call.term).and_then(|key| self.entries.get(&key)) {
            Some(level) => Callee::Level(*level),
            None if call.is_assignment() => Callee::Assignment,
            None => Callee::Undefined,
        }
    }

    fn add(
        &mut self,
        mut level: usize,
        tier: usize,
        clause: &Clause,
        shared: &mut FxHashMap<(usize, usize, Term), usize>,
    ) {
        let mut renamer = Renamer::default();
        renamer.term(&clause.head);
        for (index, layer) in clause.layers.iter().enumerate() {
            let layer = renumber(layer, &mut renamer);
            let then = if index + 1 == clause.layers.len() {
                Then::Body(
                    clause.body.iter().map(|call| call.map(|term| renamer.term(term))).collect(),
                )
            } else {
                let next =
                    *shared.entry((level, tier, spelling(&layer))).or_insert(self.levels.len());
                if next < self.levels.len() {
                    level = next;
                    continue;
                }
                let (key, known) =
                    (self.levels[level].key.clone(), renamer.originals().len() as u32);
                self.levels.push(Level { key, known, choices: Vec::new() });
                Then::Level(next)
            };
            let names = renamer.originals().iter().map(|var| clause.variables.name(*var).cloned());
            let variables = Variables { names: names.collect() };
            let comments = if index == 0 { clause.comments.clone() } else { Vec::new() };
            let choice = Choice { tier, layer, then, variables, span: clause.span, comments };
            self.levels[level].choices.push(choice);
            level = self.levels.len() - 1;
        }
    }
}

/// A guard is a set, so its atoms are first put in the order of the variables on their left.
fn renumber(layer: &Layer, renamer: &mut Renamer) -> Layer {
    let sorted = |guard: &[Equation], renamer: &mut Renamer| {
        let mut guard = guard.to_vec();
        guard.sort_by_cached_key(|own| {
            let known = own.left.as_var().filter(|var| renamer.has_met(*var));
            known.map_or(u32::MAX, |var| renamer.var(var).0)
        });
        guard.iter().map(|own| own.map(|term| renamer.term(term))).collect()
    };
    let inputs = sorted(&layer.inputs, renamer);
    let conditions = layer.conditions.iter().map(|call| call.map(|t| renamer.term(t))).collect();
    Layer { inputs, conditions, outputs: sorted(&layer.outputs, renamer) }
}

fn spelling(layer: &Layer) -> Term {
    let ((a, b), (c, d)) = (Equation::sides(&layer.inputs), Equation::sides(&layer.outputs));
    let conditions = layer.conditions.iter().map(|call| call.term.clone());
    Term::compound("", [a, b, c, d].into_iter().chain(conditions))
}

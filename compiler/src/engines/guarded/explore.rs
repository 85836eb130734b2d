//! Every way in which a goal can end: a search of all states, each visited once.
//!
//! Bindings only grow, so a guard that is decided stays so. A goal none of whose choices is waiting
//! therefore has the same choices whenever it runs, and no other order need be tried for it.

use crate::ir::guarded::condition::decide;
use crate::ir::guarded::{Equation, Layer};
use crate::ir::logic::{Evaluator, unify, var_limit};
use crate::passes::guarded::levels::{Callee, Choice, Levels, Then};
use crate::passes::guarded::minimal::sorted_canonical;
use hornpipe_runtime::syntax::{Term, Var};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// How a run ends. The terms of one outcome share their variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// The values of the goal's shown variables.
    Success(Vec<Term>),
    /// Those values, and the goals that wait.
    Deadlock(Vec<Term>, Vec<Term>),
    /// A unification failed, or a goal had no clause left.
    Failure,
    /// `:=` raised the error with this message.
    Error(String),
}

/// What [`explore`] found.
#[derive(Debug)]
pub struct Exploration {
    /// Each outcome once, those of shorter runs first.
    pub outcomes: IndexSet<Outcome, FxBuildHasher>,
    /// Whether every state was visited within the budget.
    pub is_complete: bool,
}

/// A goal is the term `level(Number, Values...)`, or one of these.
const ASSIGNMENT: &str = ":=";
const UNDEFINED: &str = "undefined";

/// What one goal can do next.
#[derive(Default)]
struct Moves {
    /// For each: two terms to unify, and the goals that replace it.
    ready: Vec<(Term, Term, Vec<Term>)>,
    is_waiting: bool,
}

struct Explorer<'a> {
    levels: &'a Levels,
    /// Each is a tuple of the answer and the goals.
    states: IndexSet<Term, FxBuildHasher>,
    outcomes: IndexSet<Outcome, FxBuildHasher>,
    evaluator: Evaluator,
    symbols_left: Option<u64>,
}

/// The outcomes of the goal of `levels`. Each symbol of each state that is built costs a step.
pub fn explore(levels: &Levels, steps: u64) -> Exploration {
    let (states, outcomes, evaluator) = Default::default();
    let mut explorer = Explorer { levels, states, outcomes, evaluator, symbols_left: Some(steps) };
    if let Some(goal) = levels.goal {
        let shown = || (0..levels.levels[goal].known).map(Term::var);
        explorer.add(&Term::compound("", shown()), vec![at_level(goal, shown())]);
    }
    let mut next = 0;
    while let Some(state) = explorer.states.get_index(next).cloned()
        && explorer.symbols_left.is_some()
    {
        explorer.expand(&state, next);
        next += 1;
    }
    Exploration { outcomes: explorer.outcomes, is_complete: explorer.symbols_left.is_some() }
}

fn at_level(level: usize, values: impl IntoIterator<Item = Term>) -> Term {
    Term::compound("level", [Term::Int(level as i64)].into_iter().chain(values))
}

/// Gives the pattern's variables the parts of `value` at their places, as far as it has any.
fn fill(pattern: &Term, value: &Term, values: &mut [Option<Term>]) {
    let mut pending = vec![(pattern, value)];
    while let Some((pattern, value)) = pending.pop() {
        if let Some(var) = pattern.as_var() {
            values[var.index()].get_or_insert_with(|| value.clone());
        } else if pattern.same_root(value) {
            pending.extend(pattern.args().iter().zip(value.args()).rev());
        }
    }
}

impl Explorer<'_> {
    /// Adds a state, and gives its number.
    fn add(&mut self, answer: &Term, goals: Vec<Term>) -> usize {
        for term in goals.iter().chain([answer]) {
            let size = |left: u64| term.subterms().take((left as usize).saturating_add(1)).count();
            self.symbols_left =
                self.symbols_left.and_then(|left| left.checked_sub(size(left) as u64));
        }
        match self.symbols_left {
            Some(_) => self.states.insert_full(sorted_canonical(answer, goals)).0,
            None => usize::MAX,
        }
    }

    fn expand(&mut self, state: &Term, number: usize) {
        let [answer, goals @ ..] = state.args() else { return };
        let limit = var_limit(state);
        let moves: Vec<Moves> = goals.iter().map(|goal| self.moves(goal, limit)).collect();
        if moves.iter().any(|own| own.ready.is_empty() && !own.is_waiting) {
            return;
        } else if goals.is_empty() {
            self.outcomes.insert(Outcome::Success(answer.args().to_vec()));
        } else if moves.iter().all(|own| own.ready.is_empty()) {
            let calls = sorted_canonical(answer, goals.iter().map(|goal| self.as_call(goal)));
            let calls = calls.args()[1..].to_vec();
            self.outcomes.insert(Outcome::Deadlock(answer.args().to_vec(), calls));
        }
        let settled = (0..goals.len()).filter(|n| !moves[*n].is_waiting);
        let alone = settled.min_by_key(|n| moves[*n].ready.len());
        // A goal that only leads back to earlier states must not keep the others from running.
        if alone.is_some_and(|n| self.take(state, n, &moves[n]) > number) {
            return;
        }
        for (n, own) in moves.iter().enumerate().filter(|(n, _)| Some(*n) != alone) {
            self.take(state, n, own);
        }
    }

    /// Makes each move of the goal at `position`, and gives the lowest number of a next state.
    fn take(&mut self, state: &Term, position: usize, moves: &Moves) -> usize {
        let [answer, goals @ ..] = state.args() else { return usize::MAX };
        let take = |(left, right, new): &(Term, Term, Vec<Term>)| {
            let Some(unifier) = unify(left, right) else {
                self.outcomes.insert(Outcome::Failure);
                return usize::MAX;
            };
            let rest = goals[..position].iter().chain(new).chain(&goals[position + 1..]);
            self.add(&unifier.apply(answer), rest.map(|goal| unifier.apply(goal)).collect())
        };
        moves.ready.iter().map(take).min().unwrap_or(usize::MAX)
    }

    fn as_call(&self, goal: &Term) -> Term {
        let Some(("level", [Term::Int(level), values @ ..])) = goal.functor() else {
            return goal.clone();
        };
        let key = &self.levels.levels[*level as usize].key;
        Term::compound(key.name.clone(), values[..key.arity].to_vec())
    }

    /// The moves of `goal`. If it has none and does not wait, how it ends is among the outcomes.
    fn moves(&mut self, goal: &Term, limit: u32) -> Moves {
        let mut moves = Moves::default();
        match goal.functor() {
            Some((ASSIGNMENT, [_, formula])) if !formula.is_ground() => moves.is_waiting = true,
            Some((ASSIGNMENT, [result, formula])) => match self.evaluator.value(formula) {
                Ok(value) => moves.ready.push((result.clone(), value, Vec::new())),
                Err(error) => {
                    self.outcomes.insert(Outcome::Error(error.to_string()));
                    return moves;
                }
            },
            Some((_, [Term::Int(level), known @ ..])) => {
                let choices = &self.levels.levels[*level as usize].choices;
                for tier in choices.chunk_by(|a, b| a.tier == b.tier) {
                    if moves.ready.is_empty() && !moves.is_waiting {
                        tier.iter()
                            .for_each(|choice| self.attempt(choice, known, limit, &mut moves));
                    }
                }
            }
            _ => {}
        }
        if moves.ready.is_empty() && !moves.is_waiting {
            self.outcomes.insert(Outcome::Failure);
        }
        moves
    }

    fn attempt(&mut self, choice: &Choice, known: &[Term], limit: u32, moves: &mut Moves) {
        let Layer { inputs, conditions, outputs } = &choice.layer;
        let mut values: Vec<Option<Term>> = known.iter().cloned().map(Some).collect();
        values.resize(choice.variables.count(), None);
        let instance = |term: &Term, values: &[Option<Term>]| {
            term.map_vars(&mut |var: Var| {
                values[var.index()].clone().unwrap_or(Term::var(limit + var.0))
            })
        };
        let (subject, pattern) = Equation::sides(inputs);
        let subject = instance(&subject, &values);
        if unify(&subject, &instance(&pattern, &values)).is_none() {
            return;
        }
        fill(&pattern, &subject, &mut values);
        let instance = |term: &Term| instance(term, &values);
        let mut is_ready = instance(&pattern) == subject;
        for condition in conditions {
            match decide(&instance(&condition.term), &mut self.evaluator) {
                Some(false) => return,
                verdict => is_ready &= verdict.is_some(),
            }
        }
        if !is_ready {
            moves.is_waiting = true;
            return;
        }
        let goals = match &choice.then {
            Then::Level(next) => {
                vec![at_level(*next, (0..values.len() as u32).map(|n| instance(&Term::var(n))))]
            }
            Then::Body(calls) => {
                Vec::from_iter(calls.iter().map(|call| match self.levels.callee(call) {
                    Callee::Level(level) => at_level(level, call.term.args().iter().map(instance)),
                    Callee::Assignment => instance(&call.term),
                    Callee::Undefined => Term::atom(UNDEFINED),
                }))
            }
        };
        let (left, right) = Equation::sides(outputs);
        moves.ready.push((instance(&left), instance(&right), goals));
    }
}

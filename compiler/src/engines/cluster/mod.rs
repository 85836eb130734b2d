//! The engine for cluster programs (Definition 8).
//!
//! It selects the leftmost atom, and tries sequents with several atoms before those with one. A
//! goal that is a variant of one seen before is dropped, so a law such as commutativity does not
//! loop and no answer comes twice. The search is depth first, but a long one gives a share of its
//! turns to the oldest goals, so an infinite branch hides no answer.

mod sequents;
mod step;

pub use crate::ir::equational::cluster::WITNESS;

use crate::analysis::laws::Role;
use crate::ir::equational::cluster::{ClusterGoal, ClusterProgram};
use hornpipe_runtime::syntax::Term;
use rustc_hash::FxHashSet;
use sequents::Sequents;
use std::collections::VecDeque;
use step::{Computation, Move, State};

/// How many turns are strictly depth first.
const UNFAIR_TURNS: u64 = 1000;
/// After those, one turn in this many is breadth first.
const FAIR_SHARE: u64 = 4;
/// A turn without a choice takes this many steps, and one more for each symbol of its goal.
const TURN_STEPS: usize = 256;
/// About what a symbol of a remembered goal takes.
const SYMBOL_BYTES: usize = 64;

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The steps are used up.
    StepLimit,
    /// The remembered goals take too much room.
    MemoryLimit,
}

/// The limits of a search.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The most steps.
    pub steps: u64,
    /// The most bytes, as estimated from the size of the remembered goals.
    pub memory: usize,
}

/// A goal of a computation, for a trace.
pub struct Event {
    /// The goal's number: 0 for the query, else that of the step that made it.
    pub number: u64,
    /// The number of the goal that it came from, and that of the sequent that was applied.
    pub origin: Option<(u64, usize)>,
    /// Its atoms.
    pub cluster: Vec<Term>,
}

struct Node {
    state: State,
    number: u64,
    size: usize,
}

/// The distinct answers of a goal: instances of its output term.
pub struct Engine<'a> {
    sequents: std::rc::Rc<Sequents>,
    budget: Budget,
    observer: Option<&'a mut dyn FnMut(Event)>,
    query: Option<State>,
    seen: FxHashSet<State>,
    /// The goals of the depth-first search, the next one last.
    stack: VecDeque<Node>,
    /// The goals of the breadth-first search.
    queue: VecDeque<Node>,
    turns: u64,
    /// The size of the remembered goals.
    symbols: usize,
    /// Whether a computation was given up at a `\=` between values that were not yet known.
    pub is_incomplete: bool,
    /// How many sequents were applied.
    pub steps: u64,
    /// How many goals had several successors.
    pub choice_points: u64,
}

impl<'a> Engine<'a> {
    /// A search for the answers of `goal`. `roles` is empty, or has an entry for each sequent.
    pub fn new(
        program: &ClusterProgram,
        roles: &[Role],
        goal: &ClusterGoal,
        budget: Budget,
    ) -> Engine<'a> {
        let atoms = goal.atoms.iter().rev().cloned().collect();
        Engine {
            sequents: Sequents::new(program, roles).into(),
            budget,
            observer: None,
            query: Some(State { output: goal.output.clone(), atoms, waiting: 0 }),
            seen: FxHashSet::default(),
            stack: VecDeque::new(),
            queue: VecDeque::new(),
            turns: 0,
            symbols: 0,
            is_incomplete: false,
            steps: 0,
            choice_points: 0,
        }
    }

    /// Has `observer` told of the query and of each step.
    pub fn observe(&mut self, observer: &'a mut dyn FnMut(Event)) {
        self.observer = Some(observer);
    }

    /// Counts a move from goal `from`, and gives the number of the new goal.
    fn record(&mut self, from: u64, made: &Move, after: &Computation) -> Result<u64, Stop> {
        let Move::Apply(sequent, _) = made else { return Ok(from) };
        if self.steps == self.budget.steps {
            return Err(Stop::StepLimit);
        }
        self.steps += 1;
        if let Some(observer) = &mut self.observer {
            let origin = Some((from, *sequent));
            observer(Event { number: self.steps, origin, cluster: after.freeze().cluster() });
        }
        Ok(self.steps)
    }

    /// How many more symbols fit the memory limit.
    fn room(&self) -> usize {
        (self.budget.memory / SYMBOL_BYTES).saturating_sub(self.symbols)
    }

    /// The node for a goal, unless it was seen before.
    fn remember(&mut self, computation: &Computation, number: u64) -> Result<Option<Node>, Stop> {
        let room = self.room();
        let fitting = |size: usize| if size < room { Ok(size) } else { Err(Stop::MemoryLimit) };
        // Ground terms are shared between goals, so they take time here but no room.
        let weight = fitting(computation.weight(computation.state.terms(), room))?;
        let state = computation.freeze();
        let size = fitting(state.terms().flat_map(Term::subterms).take(room).count())?;
        let is_new = self.seen.insert(state.clone());
        self.symbols += if is_new { weight } else { 0 };
        Ok(is_new.then_some(Node { state, number, size }))
    }

    fn start(&mut self, query: State) -> Result<(), Stop> {
        let sequents = self.sequents.clone();
        let (mut computation, mut number) = (Computation::new(&sequents, query), 0);
        if let Some(observer) = &mut self.observer {
            observer(Event { number, origin: None, cluster: computation.freeze().cluster() });
        }
        while let Some(law) = computation.shortcut() {
            computation.make(&law);
            number = self.record(number, &law, &computation)?;
        }
        let node = self.remember(&computation, number)?;
        self.stack.extend(node);
        Ok(())
    }

    /// Follows a goal up to its next choice, and gives the new goals there.
    fn turn(&mut self, Node { state, mut number, size }: Node) -> Result<Vec<Node>, Stop> {
        let sequents = self.sequents.clone();
        let mut computation = Computation::new(&sequents, state);
        for _ in 0..TURN_STEPS + size {
            let Some(selected) = computation.state.atoms.last() else { break };
            if computation.weight([selected].into_iter(), self.room()) >= self.room() {
                return Err(Stop::MemoryLimit);
            }
            let moves = computation.moves();
            self.is_incomplete |= computation.is_undecided;
            if let [only] = &moves[..] {
                computation.make(only);
                number = self.record(number, only, &computation)?;
                continue;
            }
            self.choice_points += u64::from(!moves.is_empty());
            let mut nodes = Vec::new();
            for next in &moves {
                nodes.extend(computation.trying(next, |after| {
                    let number = self.record(number, next, after)?;
                    self.remember(after, number)
                })?);
            }
            return Ok(nodes);
        }
        Ok(self.remember(&computation, number)?.into_iter().collect())
    }

    fn advance(&mut self) -> Result<Option<Term>, Stop> {
        if let Some(query) = self.query.take() {
            self.start(query)?;
        }
        loop {
            self.turns += 1;
            let is_fair = self.turns > UNFAIR_TURNS && self.turns.is_multiple_of(FAIR_SHARE);
            if is_fair {
                self.queue.extend(self.stack.pop_front());
            }
            let deepest = if is_fair { None } else { self.stack.pop_back() };
            let Some(node) = deepest.or_else(|| self.queue.pop_front()) else { return Ok(None) };
            if node.state.atoms.is_empty() {
                return Ok(Some(node.state.output));
            }
            let nodes = self.turn(node)?;
            match is_fair {
                true => self.queue.extend(nodes),
                false => self.stack.extend(nodes.into_iter().rev()),
            }
        }
    }
}

impl Iterator for Engine<'_> {
    type Item = Result<Term, Stop>;

    fn next(&mut self) -> Option<Result<Term, Stop>> {
        let outcome = self.advance();
        if outcome.is_err() {
            self.stack.clear();
            self.queue.clear();
        }
        outcome.transpose()
    }
}

//! Propagators, and running them to a fixed point.

use super::linear::Term;
use crate::heap::atoms::known;
use crate::heap::{Cell, Word};
use crate::machine::{Answer, Machine, Raised};
use std::collections::VecDeque;

/// Why propagation has stopped.
pub enum Stop {
    Fail,
    Raised(Raised),
}

impl From<Raised> for Stop {
    fn from(raised: Raised) -> Stop {
        Stop::Raised(raised)
    }
}

pub type Outcome<T = ()> = Result<T, Stop>;

/// Fails unless the condition holds.
#[inline(always)]
pub fn require(condition: bool) -> Outcome {
    if condition { Ok(()) } else { Err(Stop::Fail) }
}

macro_rules! kinds {
    ($($kind:ident => $run:ident,)*) => {
        /// What a propagator enforces. The function that runs it says what its arguments are.
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Kind { $($kind,)* }

        const KINDS: &[Kind] = &[$(Kind::$kind,)*];

        impl Solver<'_> {
            #[inline(always)]
            fn run(&mut self, propagator: Propagator) -> Outcome {
                match propagator.kind() { $(Kind::$kind => self.$run(propagator),)* }
            }
        }
    };
}

kinds! {
    Linear => linear,
    Apart => apart,
    Distance => distance,
    Function => function,
    ReifiedLinear => reified_linear,
    ReifiedMember => reified_member,
    Connective => connective,
    Order => order,
    Differs => differs,
    Element => element,
    Count => count,
    Lexical => lexical,
    Circuit => circuit,
    Tuple => tuple,
    Distinct => distinct,
    Cumulative => cumulative,
}

/// This kind and the later ones are costly, and run only when no other is waiting.
const FIRST_COSTLY: Kind = Kind::Tuple;

/// The least change of a variable that wakes a propagator.
#[derive(Clone, Copy)]
pub enum Event {
    Value,
    Bounds,
    Domain,
}

/// `t(Kind, IsAlive, Round, Arguments...)`. It is in the queue if the round is the present one.
#[derive(Clone, Copy)]
pub struct Propagator(pub Word);

impl Propagator {
    #[inline(always)]
    fn field(self, index: usize) -> Cell {
        self.0.cell().plus(1 + index)
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        KINDS[self.field(0).get().int_value() as usize]
    }

    #[inline(always)]
    pub fn is_alive(self) -> bool {
        self.field(1).get() == known!("true")
    }

    /// Whether it is alive, or has ended only because its goal has been shown.
    pub fn is_pending(self) -> bool {
        self.field(1).get() != known!("false")
    }

    #[inline(always)]
    pub fn cell(self, argument: usize) -> Cell {
        self.field(3 + argument)
    }

    /// Its first arguments, resolved.
    #[inline(always)]
    pub fn args<const N: usize>(self) -> [Word; N] {
        self.cell(0).read().map(Word::resolved)
    }

    #[inline(always)]
    pub fn arity(self) -> usize {
        self.0.functor().arity() - 3
    }
}

/// One round of propagation.
pub struct Solver<'m> {
    pub m: &'m mut Machine,
    /// The module of the attribute.
    pub(super) module: Word,
    round: Word,
    /// The round that this one goes on from, after a pause.
    pub(super) first_round: i64,
    queues: [VecDeque<Propagator>; 2],
    /// Space for a new domain, and for the open terms of a sum.
    pub(super) bounds: Vec<Word>,
    pub(super) terms: Vec<Term>,
}

/// How many propagators run before the machine gets to collect garbage and check its limits.
const RUNS_BETWEEN_PAUSES: u64 = 4096;

/// Makes a change and propagates it.
#[inline]
pub fn solve(m: &mut Machine, change: impl FnOnce(&mut Solver) -> Outcome) -> Answer {
    m.session.attributes.round += 1;
    let (module, first_round) = (m.attribute_names().clpfd, m.session.attributes.round);
    let (round, (queues, bounds, terms)) = (Word::int(first_round), Default::default());
    let mut solver = Solver { m, module, round, first_round, queues, bounds, terms };
    match change(&mut solver).and_then(|()| solver.propagate()) {
        Ok(()) => Ok(true),
        Err(Stop::Fail) => Ok(false),
        Err(Stop::Raised(raised)) => Err(raised),
    }
}

impl Solver<'_> {
    /// Makes a propagator that watches some terms, and queues it.
    pub fn post(&mut self, kind: Kind, args: &[Word], event: Event, watched: &[Word]) -> Outcome {
        self.m.reserve(args.len() + 2 * watched.len())?;
        let (word, first) = self.m.open_compound(known!("t").with_arity(3 + args.len()));
        first.write([Word::int(kind as i64), known!("true"), Word::int(0)]);
        args.iter().enumerate().for_each(|(index, &arg)| first.plus(3 + index).set(arg));
        watched.iter().try_for_each(|&term| self.watch(term, event, word))?;
        self.schedule(Propagator(word));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn schedule(&mut self, propagator: Propagator) {
        if propagator.is_alive() && propagator.field(2).get() != self.round {
            propagator.field(2).set(self.round);
            self.queues[usize::from(propagator.kind() >= FIRST_COSTLY)].push_back(propagator);
        }
    }

    /// Ends a propagator whose constraint is sure to hold.
    #[inline(always)]
    pub(super) fn retire(&mut self, propagator: Propagator) {
        self.m.assign(propagator.field(1), known!("false"));
    }

    pub(super) fn mark_shown(&mut self, propagator: Propagator) {
        self.m.assign(propagator.field(1), Word::NIL);
    }

    fn propagate(&mut self) -> Outcome {
        let mut runs = 0;
        while let Some(next) = self.queues[0].pop_front().or_else(|| self.queues[1].pop_front()) {
            next.field(2).set(Word::int(0));
            if next.is_alive() {
                self.run(next)?;
            }
            runs += 1;
            self.m.statistics.steps += 1;
            if runs == RUNS_BETWEEN_PAUSES || self.m.top > self.m.collect_at && runs > 16 {
                return self.pause();
            }
        }
        Ok(())
    }

    /// Leaves the queue to the hook of a variable that is bound at once, and so runs next.
    #[cold]
    fn pause(&mut self) -> Outcome {
        let waiting = self.queues.iter().flatten().map(|propagator| propagator.0);
        let state: Vec<Word> = [Word::int(self.first_round)].into_iter().chain(waiting).collect();
        let (state, module) = (self.m.list(&state)?, self.m.atom("$fd_resume"));
        let carrier = self.m.var();
        let carrier = self.m.set_attribute(carrier, module, Some(state))?;
        self.m.bind_any(carrier, Word::NIL);
        self.m.poll_soon();
        Ok(())
    }

    /// Takes up the queue that `pause` has left.
    pub fn resume(&mut self, state: Word) {
        let mut items = state.elements();
        self.first_round = items.next().map_or(0, Word::int_value);
        items.for_each(|word| self.schedule(Propagator(word)));
    }
}

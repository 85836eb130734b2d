//! Reading and narrowing the domain of an integer or a variable.

use super::domain::{Domain, Interval, intervals};
use super::int::{Int, ONE};
use super::solver::{Event, Outcome, Propagator, Solver, Stop, require};
use crate::heap::atoms::known;
use crate::heap::{Cell, Word};

/// A variable's attribute: `t(Domain, Moves, OnValue, OnBounds, OnDomain)`.
#[derive(Clone, Copy)]
pub struct State(pub Word);

/// How often the bounds of an infinite domain may wake propagators in one round, and how many
/// bits they may grow to. Without that, `X #> abs(X)` would not end.
const MOST_MOVES: i64 = 8;
const MOST_BITS: u64 = 1 << 14;

impl State {
    #[inline(always)]
    fn field(self, index: usize) -> Cell {
        self.0.cell().plus(1 + index)
    }

    #[inline(always)]
    pub fn domain(self) -> Word {
        self.field(0).get()
    }

    /// The words of the least and the greatest value.
    #[inline(always)]
    pub fn ends(self) -> [Word; 2] {
        let (domain, count) = (self.domain().cell(), self.domain().functor().arity());
        [domain.plus(1).get(), domain.plus(count).get()]
    }

    #[inline(always)]
    fn watchers(self, event: Event) -> Cell {
        self.field(2 + event as usize)
    }

    /// The propagators that watch it and are alive.
    pub fn propagators(self) -> impl Iterator<Item = Propagator> {
        self.watching().filter(|own| own.is_alive())
    }

    /// All that have ever watched it.
    pub fn watching(self) -> impl Iterator<Item = Propagator> {
        let lists =
            [Event::Value, Event::Bounds, Event::Domain].map(|own| self.watchers(own).get());
        lists.into_iter().flat_map(Word::elements).map(Propagator)
    }
}

/// Whether a domain on the heap has a value.
#[inline]
fn has(domain: Word, value: &Int) -> bool {
    let found = intervals(domain).find(|[_, high]| Int::of(*high) >= *value);
    found.is_some_and(|[low, _]| Int::of(low) <= *value)
}

impl Solver<'_> {
    /// The state of a resolved term, if it is a constrained variable.
    #[inline(always)]
    pub fn state(&self, term: Word) -> Option<State> {
        self.m.attribute(term, self.module).map(State)
    }

    /// The value of a resolved term that is not a variable.
    #[inline(always)]
    pub fn integer(&mut self, term: Word) -> Outcome<Int> {
        Int::of_term(term).ok_or_else(|| self.m.expected("integer", term).into())
    }

    /// The value of a term, unless it is a variable.
    #[inline(always)]
    pub fn value(&mut self, term: Word) -> Outcome<Option<Int>> {
        let term = term.resolved();
        if term.is_var() { Ok(None) } else { self.integer(term).map(Some) }
    }

    /// An unbound variable, resolved anew, with its state. A plain one gets a state.
    #[inline(always)]
    pub fn constrained(&mut self, variable: Word) -> Outcome<(Word, State)> {
        match self.state(variable) {
            Some(state) => Ok((variable, state)),
            None => self.constrain(variable),
        }
    }

    fn constrain(&mut self, variable: Word) -> Outcome<(Word, State)> {
        let all = self.m.structure(known!("t" / 2), [known!("-"), known!("+")]);
        let state =
            self.m.structure(known!("t" / 5), [all, Word::int(0), Word::NIL, Word::NIL, Word::NIL]);
        Ok((self.m.set_attribute(variable, self.module, Some(state))?, State(state)))
    }

    pub(super) fn watch(&mut self, term: Word, event: Event, propagator: Word) -> Outcome {
        if self.value(term)?.is_none() {
            let cell = self.constrained(term.resolved())?.1.watchers(event);
            let longer = self.m.cons(propagator, cell.get());
            self.m.assign(cell, longer);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn bounds(&mut self, term: Word) -> Outcome<Interval> {
        let term = term.resolved();
        if term.is_nonvar() {
            return self.integer(term).map(|value| (value.clone(), value));
        }
        let ends = self.state(term).map(State::ends);
        Ok(ends.map_or((Int::Inf, Int::Sup), |[low, high]| (Int::of(low), Int::of(high))))
    }

    pub fn domain(&mut self, term: Word) -> Outcome<Domain> {
        match self.state(term.resolved()) {
            Some(state) => Ok(Domain::load(state.domain())),
            None => Ok(Domain(vec![self.bounds(term)?])),
        }
    }

    pub(super) fn has_holes(&self, term: Word) -> bool {
        self.state(term.resolved()).is_some_and(|state| state.domain().functor().arity() > 2)
    }

    #[inline]
    pub(super) fn may_be(&mut self, term: Word, value: &Int) -> Outcome<bool> {
        let term = term.resolved();
        if term.is_nonvar() {
            return Ok(self.integer(term)? == *value);
        }
        Ok(self.state(term).is_none_or(|state| has(state.domain(), value)))
    }

    /// Gives a term a finite value.
    pub fn fix(&mut self, term: Word, value: &Int) -> Outcome {
        require(self.may_be(term, value)?)?;
        let term = term.resolved();
        if term.is_var() {
            let value = value.to_word(self.m)?;
            self.bind(term, value);
        }
        Ok(())
    }

    /// Binds a variable to a value of its domain. Only other modules' hooks are left to run.
    fn bind(&mut self, variable: Word, value: Word) {
        let Some(state) = self.state(variable) else { return self.m.bind_any(variable, value) };
        if self.m.attributes(variable).list_cell()[1] == Word::NIL {
            self.m.bind(variable, value);
        } else {
            self.m.bind_any(variable, value);
        }
        self.wake(state, &[Event::Value, Event::Bounds, Event::Domain]);
    }

    /// Keeps a term within two bounds.
    #[inline]
    pub fn narrow(&mut self, term: Word, low: &Int, high: &Int) -> Outcome {
        let (least, greatest) = self.bounds(term)?;
        if *low <= least && greatest <= *high { Ok(()) } else { self.cut_ends(term, low, high) }
    }

    fn cut_ends(&mut self, term: Word, low: &Int, high: &Int) -> Outcome {
        let term = term.resolved();
        require(term.is_var() && low <= high && *low != Int::Sup && *high != Int::Inf)?;
        let (variable, state) = self.constrained(term)?;
        self.bounds.clear();
        for [start, end] in intervals(state.domain()) {
            let (first, last) = (Int::of(start), Int::of(end));
            if last >= *low && first <= *high {
                let start = if first < *low { low.to_word(self.m)? } else { start };
                let end = if last > *high { high.to_word(self.m)? } else { end };
                self.bounds.extend([start, end]);
            }
        }
        self.install(variable, state)
    }

    /// Keeps a term from having a finite value.
    #[inline]
    pub fn remove(&mut self, term: Word, value: &Int) -> Outcome {
        if self.may_be(term, value)? { self.remove_all(term, value, value) } else { Ok(()) }
    }

    /// Keeps a term out of a finite interval that is not empty.
    pub(super) fn remove_all(&mut self, term: Word, low: &Int, high: &Int) -> Outcome {
        if let Some(value) = self.value(term)? {
            return require(value < *low || value > *high);
        }
        let (variable, state) = self.constrained(term.resolved())?;
        let mut is_changed = false;
        self.bounds.clear();
        self.bounds.reserve(state.domain().functor().arity() + 2);
        for [start, end] in intervals(state.domain()) {
            let (first, last) = (Int::of(start), Int::of(end));
            if last < *low || first > *high {
                self.bounds.extend([start, end]);
                continue;
            }
            is_changed = true;
            if first < *low {
                self.bounds.extend([start, (low - &ONE).to_word(self.m)?]);
            }
            if last > *high {
                self.bounds.extend([(high + &ONE).to_word(self.m)?, end]);
            }
        }
        if is_changed { self.install(variable, state) } else { Ok(()) }
    }

    /// Keeps a term within a domain.
    pub fn restrict(&mut self, term: Word, domain: &Domain) -> Outcome {
        let term = term.resolved();
        if term.is_var() {
            self.constrained(term)?;
        }
        let old = self.domain(term)?;
        let new = old.intersection(domain);
        if new == old {
            return Ok(());
        }
        require(!new.is_empty())?;
        let (variable, state) = self.constrained(term.resolved())?;
        self.bounds.clear();
        for (low, high) in &new.0 {
            self.bounds.extend([low.to_word(self.m)?, high.to_word(self.m)?]);
        }
        self.install(variable, state)
    }

    /// Makes `self.bounds` a variable's domain, which is smaller than it was.
    fn install(&mut self, variable: Word, state: State) -> Outcome {
        let [low, .., high] = self.bounds[..] else { return Err(Stop::Fail) };
        if self.m.identical(low, high) {
            self.bind(variable, low);
            return Ok(());
        }
        let has_moved = [low, high] != state.ends();
        let is_infinite = low.is_atom() || high.is_atom();
        self.m.reserve(self.bounds.len())?;
        let domain = self.m.apply(known!("t"), &self.bounds);
        // If the old domain is newer than the last choice point, the one before it is on the trail.
        if state.domain().cell() < self.m.boundary {
            self.m.assign(state.field(0), domain);
        } else {
            state.field(0).set(domain);
        }
        if !is_infinite || self.may_move(state) {
            self.wake(
                state,
                if has_moved { &[Event::Bounds, Event::Domain] } else { &[Event::Domain] },
            );
        }
        Ok(())
    }

    /// Counts a change of an infinite domain, and says whether it is still worth propagating.
    #[cold]
    fn may_move(&mut self, state: State) -> bool {
        let start = self.first_round * (MOST_MOVES + 1);
        let moves = (state.field(1).get().int_value() - start).clamp(0, MOST_MOVES);
        state.field(1).set(Word::int(start + (moves + 1).min(MOST_MOVES)));
        moves < MOST_MOVES && state.ends().iter().all(|&end| Int::of(end).bits() <= MOST_BITS)
    }

    #[inline(always)]
    fn wake(&mut self, state: State, events: &[Event]) {
        for &event in events {
            let mut rest = state.watchers(event).get();
            while rest.is_cons() {
                let [propagator, tail] = rest.list_cell();
                self.schedule(Propagator(propagator));
                rest = tail;
            }
        }
    }

    /// Unifies two integers or variables. The hook joins their states.
    pub(super) fn equate(&mut self, a: Word, b: Word) -> Outcome {
        match (self.value(a)?, self.value(b)?) {
            (Some(value), _) => self.fix(b, &value),
            (_, Some(value)) => self.fix(a, &value),
            _ => {
                self.constrained(a.resolved())?;
                require(self.m.unify(a, b))
            }
        }
    }

    /// The hook: the variable that had this state has been bound to a resolved term.
    pub fn unified(&mut self, state: Word, other: Word) -> Outcome {
        const EVENTS: [Event; 3] = [Event::Value, Event::Bounds, Event::Domain];
        let state = State(state);
        if let Some(value) = self.value(other)? {
            require(has(state.domain(), &value))?;
            self.wake(state, &EVENTS);
            return Ok(());
        }
        let (other, theirs) = self.constrained(other)?;
        for event in EVENTS {
            let list = state.watchers(event).get();
            for propagator in list.elements().filter(|&own| Propagator(own).is_alive()) {
                self.watch(other, event, propagator)?;
            }
        }
        self.wake(theirs, &EVENTS);
        self.restrict(other, &Domain::load(state.domain()))
    }
}

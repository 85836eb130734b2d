//! Which goal runs next, the goals that wait, and collecting garbage between two reductions.
//!
//! Only goals of the highest priority run. They take turns from a queue, and a turn runs depth
//! first for a fixed number of steps. A goal that sends messages without reading any goes to the
//! back of the queue every so often, so that its readers catch up.

use super::terms::{HOOK, parts, resolve};
use super::{Ending, POSTPONE, Run, Step};
use crate::heap::{CELL_BYTES, Cell, Collector, Tag, Word};
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, VecDeque};

/// The steps of one turn.
const TURN: u64 = 1 << 16;
/// How many messages a producer sends before it gives way.
const LEAD: u8 = 64;
/// The priority of the first goal: KL1's largest integer.
const TOP_PRIORITY: i64 = (1 << 59) - 1;
/// How much may be allocated between collections while little is live.
const MIN_GROWTH_CELLS: usize = (1 << 20) / CELL_BYTES;
/// What the record of a suspension holds once its goal is woken.
const WOKEN: Word = Word::NIL;

/// The place of the call that started a goal, and how many messages it has sent unprompted.
#[derive(Clone, Copy)]
pub struct Site {
    pub(super) place: u32,
    lead: u8,
}

impl Site {
    /// The site of the goals that a user asks.
    pub(super) const GOAL: Site = Site { place: u32::MAX, lead: 0 };

    #[inline(always)]
    pub fn at(self, place: u32) -> Site {
        Site { place, ..self }
    }

    /// After reading a message.
    #[inline(always)]
    pub fn fed(self) -> Site {
        Site { lead: 0, ..self }
    }

    /// After sending a message.
    #[inline(always)]
    pub fn ahead(self) -> Site {
        Site { lead: self.lead.saturating_add(1), ..self }
    }

    #[inline(always)]
    pub(super) fn of(goal: Word) -> Site {
        let bits = goal.fields::<1>()[0].int_value();
        Site { place: (bits >> 8) as u32, lead: bits as u8 }
    }
}

/// The goals of one priority that can run.
#[derive(Default)]
struct Ready {
    /// Those of this turn, the next one last.
    stack: Vec<Word>,
    queue: VecDeque<Word>,
}

pub(super) struct Scheduler {
    ready: Ready,
    pub priority: i64,
    others: BTreeMap<i64, Ready>,
    /// An empty `Ready`, to save allocating one.
    spare: Ready,
    /// The records `(Goal, Priority, Tier, Variable...)`, oldest first. Some are woken.
    pub suspended: Vec<Word>,
    /// The step and the top of the heap at which to look up from the work.
    pause_at: u64,
    collect_at: Cell,
    turn_ends_at: u64,
}

impl Scheduler {
    pub fn new(top: Cell) -> Scheduler {
        let (ready, others, spare, suspended) = Default::default();
        let (priority, pause_at, collect_at, turn_ends_at) = (TOP_PRIORITY, 0, top, TURN);
        Scheduler { ready, priority, others, spare, suspended, pause_at, collect_at, turn_ends_at }
    }

    pub fn pause(&mut self) {
        self.pause_at = 0;
    }

    fn enqueue(&mut self, priority: i64, goal: Word) {
        if priority > self.priority {
            self.pause();
        }
        let ready = match priority == self.priority {
            true => &mut self.ready,
            false => self.others.entry(priority).or_insert_with(|| std::mem::take(&mut self.spare)),
        };
        ready.queue.push_back(goal);
    }

    /// Goes to the highest priority that has a goal, if that is not the current one.
    fn switch(&mut self) {
        let is_idle = self.ready.stack.is_empty() && self.ready.queue.is_empty();
        if let Some(best) = self.others.last_entry()
            && (is_idle || *best.key() > self.priority)
        {
            let (priority, ready) = best.remove_entry();
            let left = std::mem::replace(&mut self.ready, ready);
            if is_idle {
                self.spare = left;
            } else {
                self.others.insert(self.priority, left);
            }
            self.priority = priority;
        }
    }
}

/// The goal of a suspension, unless it has been woken.
pub(super) fn sleeper(suspension: Word) -> Option<Word> {
    Some(suspension.fields::<1>()[0]).filter(|goal| *goal != WOKEN)
}

/// `held` without the hooks at its start whose goals another variable has woken.
fn skip_stale(mut held: Word) -> Word {
    while held.is_pointer() && sleeper(held.fields::<1>()[0]).is_none() {
        held = held.fields::<2>()[1];
    }
    held
}

impl Run<'_> {
    #[inline(always)]
    fn record(&mut self, site: Site, procedure: usize, args: &[Word]) -> Word {
        let cell = self.machine.allocate(args.len() + 2);
        let bits = i64::from(site.place) << 8 | i64::from(site.lead % LEAD);
        cell.write([Word::atom(procedure).with_arity(args.len() + 1), Word::int(bits)]);
        args.iter().enumerate().for_each(|(index, arg)| cell.plus(2 + index).set(*arg));
        Word::pointer(Tag::Struct, cell)
    }

    /// The site and the arguments of a goal.
    #[inline(always)]
    pub fn open<const N: usize>(&self, goal: Word) -> (Site, [Word; N]) {
        (Site::of(goal), goal.target(Tag::Struct).plus(2).read())
    }

    /// As `open`, for any arity.
    pub fn open_any(&self, goal: Word) -> (Site, impl Iterator<Item = Word> + use<>) {
        (Site::of(goal), parts(goal).skip(1))
    }

    /// Starts a goal. Of those that a reduction starts, the last runs first.
    #[inline(always)]
    pub fn start(&mut self, site: Site, procedure: usize, args: &[Word]) {
        let goal = self.record(site, procedure, args);
        match site.lead < LEAD {
            true => self.scheduler.ready.stack.push(goal),
            false => self.scheduler.ready.queue.push_back(goal),
        }
    }

    /// Starts a goal with a priority, or with one that is lower by `amount`.
    pub fn start_at(
        &mut self,
        site: Site,
        (is_lower, amount): (bool, Word),
        procedure: usize,
        args: &[Word],
    ) -> Step {
        let goal = self.record(site, procedure, args);
        self.postpone(site, [amount, Word::int(is_lower.into()), goal])
    }

    pub(super) fn reduce_postponed(&mut self, goal: Word) -> Step {
        let (site, args) = self.open(goal);
        self.postpone(site, args)
    }

    fn postpone(&mut self, site: Site, args @ [amount, is_lower, goal]: [Word; 3]) -> Step {
        self.waits.clear();
        let Some(amount) = self.read(amount).small() else {
            return self.suspend(site, POSTPONE, 0, &args);
        };
        let is_lower = is_lower == Word::int(1);
        let priority = if is_lower { self.scheduler.priority - amount.max(0) } else { amount };
        self.scheduler.enqueue(priority.max(0), goal);
        Ok(())
    }

    /// Whether a goal may be reduced at once, in place of being started. If so, that is a step.
    #[inline(always)]
    pub fn goes_on(&mut self, site: Site) -> bool {
        let goes_on = site.lead < LEAD && !self.must_pause();
        if goes_on {
            self.steps += 1;
            self.waits.clear();
        }
        goes_on
    }

    #[inline(always)]
    fn must_pause(&self) -> bool {
        self.steps >= self.scheduler.pause_at || self.machine.top > self.scheduler.collect_at
    }

    #[inline(always)]
    pub(super) fn next_goal(&mut self) -> Option<Word> {
        let goal = match self.must_pause() {
            true => None,
            false => self.scheduler.ready.stack.pop(),
        };
        let goal = goal.or_else(|| self.look_up())?;
        self.steps += 1;
        self.waits.clear();
        Some(goal)
    }

    /// Sees to memory, turns, priorities and limits, and gives the next goal.
    fn look_up(&mut self) -> Option<Word> {
        if self.machine.top > self.scheduler.collect_at {
            self.collect();
        }
        let scheduler = &mut self.scheduler;
        if self.steps >= scheduler.turn_ends_at {
            let Ready { stack, queue } = &mut scheduler.ready;
            queue.extend(stack.drain(..).rev());
        }
        scheduler.switch();
        let goal = scheduler.ready.stack.pop().or_else(|| {
            scheduler.turn_ends_at = self.steps + TURN;
            scheduler.ready.queue.pop_front()
        })?;
        let limit = self.machine.settings.step_limit.unwrap_or(u64::MAX);
        scheduler.pause_at = scheduler.turn_ends_at.min(limit);
        if self.steps >= limit {
            self.end(Ending::OutOfSteps);
        }
        self.ending.is_none().then_some(goal)
    }

    /// Suspends a goal on the variables that the guards of a tier wait for. With none, it fails.
    pub fn suspend(&mut self, site: Site, procedure: usize, tier: usize, args: &[Word]) -> Step {
        let goal = self.record(site, procedure, args);
        if self.waits.is_empty() {
            return Err(self.reject(goal));
        }
        self.suspensions += 1;
        self.waits.dedup();
        let functor = Word::NIL.with_arity(3 + self.waits.len());
        let (suspension, first) = self.machine.open_compound(functor);
        first.write([goal, Word::int(self.scheduler.priority), Word::int(tier as i64)]);
        for (index, variable) in self.waits.drain(..).enumerate() {
            first.plus(3 + index).set(variable);
            let cell = variable.cell();
            cell.set(self.machine.structure(HOOK, [suspension, skip_stale(cell.get())]));
        }
        self.scheduler.suspended.push(suspension);
        Ok(())
    }

    /// Wakes the goals of a chain of hooks.
    pub(super) fn wake(&mut self, mut held: Word) {
        while held.is_pointer() {
            let [suspension, rest] = held.fields();
            if let Some(goal) = sleeper(suspension) {
                suspension.arguments().0.set(WOKEN);
                self.scheduler.enqueue(suspension.fields::<2>()[1].int_value(), goal);
            }
            held = rest;
        }
    }

    /// Unhooks woken goals, or the idle input of a merge would keep one for each message.
    fn prune(&mut self) {
        let mut pruned = FxHashSet::default();
        self.scheduler.suspended.retain(|&suspension| {
            let is_stale = sleeper(suspension).is_none();
            let variables = parts(suspension).skip(3).filter(|own| is_stale && own.is_var());
            for variable in variables.filter(|own| pruned.insert(*own)) {
                let mut cell = variable.cell();
                while cell.get().is_pointer() {
                    cell.set(skip_stale(cell.get()));
                    if cell.get().is_pointer() {
                        cell = cell.get().arguments().0.plus(1);
                    }
                }
            }
            !is_stale
        });
    }

    fn update_roots(&mut self, mut change: impl FnMut(&mut Collector, Word) -> Word) {
        let Scheduler { ready, others, suspended, .. } = &mut self.scheduler;
        let ready = others.values_mut().chain([ready]);
        let goals = ready.flat_map(|own| own.stack.iter_mut().chain(&mut own.queue));
        let shown = self.shown.iter_mut().map(|(_, value)| value);
        for root in goals.chain(suspended).chain(&mut self.constants).chain(shown) {
            *root = change(&mut self.machine.collector, *root);
        }
    }

    #[cold]
    fn collect(&mut self) {
        self.prune();
        self.ground.clear();
        let base = self.machine.heap_base;
        self.machine.collector.begin(base, self.machine.top);
        self.update_roots(|collector, root| {
            collector.mark(resolve(root));
            resolve(root)
        });
        self.machine.top = self.machine.collector.compact();
        self.update_roots(|collector, root| collector.moved(root));
        let (live, settings) = (self.machine.top.above(base), self.machine.settings);
        let limit = settings.memory_limit / CELL_BYTES;
        let growth = match settings.collect_often {
            true => live / 8,
            false => (2 * live).max(MIN_GROWTH_CELLS).min(limit.saturating_sub(live) / 2),
        };
        let growth = self.machine.affordable(growth);
        self.scheduler.collect_at = self.machine.top.plus(growth);
        // With less than an eighth free, the run would do little but collect.
        if live > limit - limit / 8 || !self.machine.grow(live / 8) {
            self.out_of_memory();
        }
    }
}

//! Which goal runs next, and the goals that wait.
//!
//! Goals take turns from a queue. A turn runs depth first, and ends after a fixed number of steps.
//! A producer that has woken its consumer may go a few steps further, and then waits until that
//! has caught up. A goal whose output nobody waits for ends its turn at once. So does a source,
//! which reads no stream, while the queue has goals: one of them may be a reader that is behind.

use super::code::Site;
use super::value::{Ticket, Value, Variable};
use fastrand::Rng;
use std::collections::VecDeque;
use std::rc::Rc;

/// The steps of one turn.
const TURN: u32 = 4096;
/// The steps by which woken goals are held back, so that each waking brings a batch of messages.
const LEAD: u32 = 64;

pub(super) struct Goal<'a> {
    /// The body atom that started it.
    pub site: &'a Site,
    /// The level that it has reached, if it calls a predicate.
    pub level: usize,
    pub values: Vec<Value>,
    /// Whether neither it nor an ancestor has taken a structure apart.
    pub is_source: bool,
}

#[derive(Default)]
pub(super) struct Scheduler<'a> {
    /// The goals of this turn, the next one last.
    stack: Vec<Goal<'a>>,
    queue: VecDeque<Goal<'a>>,
    turn: u32,
    /// With this, the next goal is any of the queue.
    pub random: Option<Rng>,
    /// The suspended goals, each with the serial number of its suspension.
    slots: Vec<Option<(u64, Goal<'a>)>>,
    free: Vec<usize>,
    pub suspensions: u64,
    /// What the current step has started, in order.
    pub started: Vec<Goal<'a>>,
    woken: Vec<Goal<'a>>,
    /// For how many steps those have been held back.
    lead: u32,
}

impl<'a> Scheduler<'a> {
    #[inline]
    pub fn next(&mut self) -> Option<Goal<'a>> {
        self.turn += 1;
        if self.turn >= TURN {
            self.queue.extend(self.stack.drain(..).rev());
        }
        self.stack.pop().or_else(|| {
            self.turn = 0;
            match &mut self.random {
                Some(rng) => {
                    self.queue.swap_remove_back(rng.u64(..self.queue.len().max(1) as u64) as usize)
                }
                None => self.queue.pop_front(),
            }
        })
    }

    /// Schedules the goals of the current step, which may have `produced` a structure.
    #[inline]
    pub fn end_step(&mut self, produced: bool) {
        if self.random.is_some() || (produced && self.woken.is_empty()) {
            self.queue.extend(self.started.drain(..).chain(self.woken.drain(..)));
            return;
        }
        if produced && !self.queue.is_empty() && self.started.iter().all(|goal| goal.is_source) {
            self.queue.extend(self.started.drain(..));
        }
        self.lead += u32::from(!self.woken.is_empty());
        let releases = self.started.is_empty() || self.lead >= LEAD;
        while let Some(goal) = self.started.pop() {
            self.stack.push(goal);
        }
        if releases {
            self.lead = 0;
            self.stack.extend(self.woken.drain(..).rev());
        }
    }

    /// Suspends `goal` until one of `variables` is bound, and empties that list.
    pub fn suspend(&mut self, goal: Goal<'a>, variables: &mut Vec<Rc<Variable>>) {
        self.suspensions += 1;
        let slot = self.free.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() - 1
        });
        let ticket = Ticket { slot, serial: self.suspensions };
        self.slots[slot] = Some((ticket.serial, goal));
        for variable in variables.drain(..) {
            let mut waiting = variable.waiting.borrow_mut();
            // The idle input of a merge would otherwise keep a ticket for each message of the other.
            if waiting.len() == waiting.capacity() {
                waiting
                    .retain(|old| matches!(self.slots[old.slot], Some((n, _)) if n == old.serial));
                let room = waiting.len().max(1);
                waiting.reserve_exact(room);
            }
            if waiting.last() != Some(&ticket) {
                waiting.push(ticket);
            }
        }
    }

    /// Wakes the goals that wait for `variable`.
    #[inline]
    pub fn wake(&mut self, variable: &Variable) {
        for Ticket { slot, serial } in variable.waiting.take() {
            if let Some((_, goal)) = self.slots[slot].take_if(|(own, _)| *own == serial) {
                self.free.push(slot);
                self.woken.push(goal);
            }
        }
    }

    /// The suspended goals, the longest waiting first.
    pub fn take_suspended(&mut self) -> Vec<Goal<'a>> {
        let mut goals: Vec<(u64, Goal)> = self.slots.drain(..).flatten().collect();
        goals.sort_by_key(|(serial, _)| *serial);
        goals.into_iter().map(|(_, goal)| goal).collect()
    }

    /// Every goal.
    pub fn goals(&self) -> impl Iterator<Item = &Goal<'a>> {
        let suspended = self.slots.iter().flatten().map(|(_, goal)| goal);
        self.stack.iter().chain(&self.queue).chain(&self.woken).chain(suspended)
    }
}

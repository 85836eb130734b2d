//! The loop that drives a query: fuel, limits, interrupts and the unwinding of exceptions.

use super::{Ball, Choice, Flow, Machine, Numbering, control};
use crate::heap::Word;
use crate::machine::Code;
use crate::machine::Error;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// How many steps run between two returns to the loop. Without the optimiser that is also how
/// deep the steps nest on the stack, as it is in WebAssembly.
const FUEL: isize = if cfg!(any(debug_assertions, target_family = "wasm")) { 16 } else { 256 };

/// Few enough that what they store outside the heap is noticed in time.
const SANDBOX_FUEL: isize = 16;

/// The loop's own state.
#[derive(Default)]
pub struct Driver {
    /// Whether the query has an answer, once it has one or has failed.
    verdict: Option<bool>,
    /// The fuel that was handed out and has not been taken back.
    granted: isize,
    /// The step count at which the query is stopped.
    pub(super) last_step: Option<u64>,
    /// A ball that arose where none can be raised.
    postponed: Option<Ball>,
    /// How many queries are open inside the outermost.
    pub(super) nesting: usize,
    /// Whether a step is under way whose words the collector does not know.
    pub(super) is_pinned: bool,
    /// Set while the machine runs, so it stays set if a closure or a sink panics.
    pub(super) is_running: bool,
    pub(crate) interrupt: Arc<AtomicBool>,
}

/// A query in progress. Its choice point saves the words that the answers are read from.
#[derive(Clone, Copy)]
pub struct OpenQuery {
    choice: Choice,
}

impl OpenQuery {
    /// The present value of a word that the query was opened with.
    pub fn value(self, index: usize) -> Word {
        self.choice.saved(index).get().resolved()
    }
}

fn report_answer(machine: &mut Machine) -> Flow {
    machine.driver.verdict = Some(true);
    machine.jump(Machine::fail, 0)
}

fn report_failure(machine: &mut Machine) -> Flow {
    machine.driver.verdict = Some(false);
    machine.jump(report_failure, 0)
}

impl Machine {
    /// Spends a unit of fuel, and says whether none was left. If so, the step must `pause`.
    #[inline(always)]
    pub fn tick(&mut self) -> bool {
        self.fuel -= 1;
        self.fuel < 0
    }

    /// Returns to the loop, which then runs `code` on the first `live` argument registers.
    #[inline(always)]
    pub(crate) fn jump(&mut self, code: Code, live: usize) -> Flow {
        self.next = (code, live);
        Ok(())
    }

    /// Returns to the loop for more fuel. It then runs `code`, which reads no registers.
    #[cold]
    #[inline(never)]
    pub fn pause(&mut self, code: Code) -> Flow {
        self.jump(code, 0)
    }

    /// Makes the next step return to the loop.
    #[cold]
    pub(crate) fn poll_soon(&mut self) {
        self.driver.granted -= self.fuel.max(0);
        self.fuel = self.fuel.min(0);
    }

    /// Adds the fuel that was spent to the count of steps.
    pub(crate) fn count_steps(&mut self) {
        self.poll_soon();
        self.statistics.steps += std::mem::take(&mut self.driver.granted) as u64;
    }

    /// Starts a query that runs `code` on the first `live` argument registers.
    pub(crate) fn open_query(&mut self, code: Code, live: usize, watched: &[Word]) -> OpenQuery {
        let neck = self.neck();
        let choice = self.open_choice(neck, report_failure, watched.len());
        for (index, &word) in watched.iter().enumerate() {
            choice.saved(index).set(word);
        }
        // A ball stops at the end of the continuation.
        self.continuation = Word::NIL;
        self.push_frame(report_answer, []);
        self.next = (code, live);
        let limit = self.settings.step_limit;
        self.driver.last_step = limit.map(|limit| self.statistics.steps.saturating_add(limit));
        OpenQuery { choice }
    }

    /// Lets nested queries take this many more steps.
    pub(crate) fn limit_steps(&mut self, steps: u64) {
        self.driver.last_step = Some(self.statistics.steps.saturating_add(steps));
    }

    /// Starts a query that calls a goal.
    pub(crate) fn open_goal(&mut self, goal: Word, watched: &[Word]) -> OpenQuery {
        self.args[0] = goal;
        self.open_query(control::call::<1>, 1, watched)
    }

    /// Whether the query is known to have no further answer.
    pub(crate) fn is_exhausted(&self, query: OpenQuery) -> bool {
        self.choice == query.choice
    }

    /// Keeps the pending ball until the present step has ended.
    pub(super) fn postpone_ball(&mut self) {
        self.driver.postponed = self.driver.postponed.take().or(self.ball.take());
        self.poll_soon();
    }

    /// Removes the query's choice points, and undoes its bindings.
    pub(super) fn leave_query(&mut self, query: OpenQuery) {
        self.prune_to(query.choice);
        self.abandon_tables();
        self.restore();
        self.cut_to(query.choice.previous());
    }

    /// Ends the query, and frees all that is on the heap and not in a global variable.
    pub(crate) fn close_query(&mut self, query: OpenQuery) {
        (self.driver.nesting, self.driver.is_pinned, self.driver.is_running) = (0, false, false);
        self.leave_query(query);
        self.driver.postponed = None;
        self.session.alarms.clear();
        self.top = self.boundary;
        self.session.bags.clear();
        self.session.open_calls.clear();
        self.streams.end_captures(0);
    }

    /// Runs the query to its next answer, and says whether there is one.
    pub(crate) fn next_answer(&mut self, query: OpenQuery) -> Result<bool, Error> {
        let outcome = if std::mem::replace(&mut self.driver.is_running, true) {
            (self.driver.nesting, self.driver.is_pinned) = (0, false);
            self.abandon(query, &Ball::Interrupt);
            Err(Error::System("the query was ended by a panic".to_owned()))
        } else {
            self.run_query(query).map_err(|ball| self.uncaught(&ball))
        };
        self.driver.is_running = false;
        outcome
    }

    /// Runs the query to its next answer, or to a ball that nothing in it catches.
    pub(super) fn run_query(&mut self, query: OpenQuery) -> Result<bool, Ball> {
        self.adopt_thread_stack();
        let verdict = loop {
            let flow = if self.fuel <= 0 { self.poll() } else { Ok(()) };
            if flow.and_then(|()| (self.next.0)(self)).is_err()
                && let Err(ball) = self.unwind(query)
            {
                break Err(ball);
            }
            if let Some(verdict) = self.driver.verdict.take() {
                let Some(ball) = self.driver.postponed.take() else { break Ok(verdict) };
                self.abandon(query, &ball);
                break Err(ball);
            }
        };
        self.count_steps();
        verdict
    }

    /// Leaves the query without any further answer.
    fn abandon(&mut self, query: OpenQuery, ball: &Ball) {
        self.clean_up_after_ball(query.choice, ball);
        self.cut_to(query.choice);
        self.abandon_tables();
        self.restore();
        self.next = (report_failure, 0);
    }

    /// Does what must not happen in the middle of a step, and hands out more fuel.
    fn poll(&mut self) -> Flow {
        self.count_steps();
        if let Some(ball) = self.driver.postponed.take() {
            return Err(self.raise(ball));
        }
        let mut fuel = if self.settings.collect_often { 2 } else { FUEL };
        if self.is_sandboxed() {
            self.check_sandbox()?;
            fuel = SANDBOX_FUEL;
        }
        if !self.session.alarms.is_empty() {
            fuel = fuel.min(self.check_alarms()?.try_into().unwrap_or(FUEL));
        }
        if let Some(last_step) = self.driver.last_step {
            if self.statistics.steps >= last_step {
                return Err(self.raise(Ball::StepLimit));
            }
            fuel = fuel.min((last_step - self.statistics.steps).try_into().unwrap_or(FUEL));
        }
        (self.fuel, self.driver.granted) = (fuel, fuel);
        let flag = &self.driver.interrupt;
        if flag.load(Ordering::Relaxed) && flag.swap(false, Ordering::Relaxed) {
            return Err(self.raise(Ball::Interrupt));
        }
        self.collect_if_due()
    }

    /// Passes the pending ball to the innermost `catch/3` that takes it.
    fn unwind(&mut self, query: OpenQuery) -> Result<(), Ball> {
        let ball = self.ball.take().unwrap_or(Ball::Interrupt);
        let can_be_caught = matches!(ball, Ball::Thrown(_) | Ball::Error { .. });
        let caught = can_be_caught && control::catch_ball(self, &ball);
        if !caught {
            self.abandon(query, &ball);
        }
        // The ball may have said that memory ran out, and unwinding has freed it.
        if self.cells_in_use() < self.generations.whole_at / 4 {
            self.schedule_collection();
        }
        if caught { Ok(()) } else { Err(ball) }
    }

    /// The error that reports a ball which nothing caught.
    pub(crate) fn uncaught(&mut self, ball: &Ball) -> Error {
        match (self.ball_term(ball), ball) {
            (Some(term), _) => {
                let term = self.try_export(term, &mut Numbering::default());
                term.map_or_else(Error::out_of_memory, Error::Uncaught)
            }
            (None, Ball::Halt(status)) => Error::Halted(*status),
            (None, Ball::StepLimit) => Error::StepLimit,
            (None, Ball::MemoryLimit) => Error::out_of_memory(),
            (None, Ball::Denied(what)) => Error::System(format!("it uses {what}")),
            (None, _) => Error::Interrupted,
        }
    }

    /// The error that reports the pending ball, when no query is running.
    pub(crate) fn take_error(&mut self) -> Error {
        let ball = self.ball.take().unwrap_or(Ball::Interrupt);
        self.uncaught(&ball)
    }
}

//! The cleanups of `setup_call_cleanup/3`, which run however their goal's choice points go.
//!
//! A goal with a cleanup runs above a choice point that saves the catcher, the cleanup and the
//! next older such choice point. The machine knows the newest, so a cut tests one address.

use super::nested::Collection;
use super::{Ball, Choice, Flow, Machine, Raised};
use crate::heap::Word;
use crate::heap::atoms::known;

/// `'$watch'(Catcher, Cleanup, Mark)` pushes the choice point, and binds `Mark` to it.
pub fn watch(machine: &mut Machine) -> Flow {
    let [catcher, cleanup, mark] = machine.registers(0);
    machine.push_choice(after_failure, [catcher, cleanup, machine.cleanup.to_word()]);
    machine.cleanup = machine.choice;
    if machine.unify(mark, machine.barrier()) { machine.succeed() } else { machine.fail() }
}

/// The alternative of that choice point.
fn after_failure(machine: &mut Machine) -> Flow {
    if machine.tick() {
        return machine.pause(after_failure);
    }
    machine.restore();
    let goal = machine.take_cleanup(known!("fail"));
    let goal = machine.structure(known!("," / 2), [goal, known!("fail")]);
    machine.call_goal(goal)
}

impl Machine {
    /// Removes the choice point `mark` if the goal above it has left none, and says whether so.
    pub(crate) fn unwatch(&mut self, mark: Word) -> bool {
        let is_done = mark == self.barrier() && self.choice == self.cleanup;
        if is_done {
            self.pop_cleanup();
        }
        is_done
    }

    /// Removes the newest choice point with a cleanup, and gives its catcher and cleanup.
    fn pop_cleanup(&mut self) -> [Word; 2] {
        let [catcher, cleanup, older] = self.cleanup.saved(0).read();
        self.cut_to(self.cleanup.previous());
        self.cleanup = Choice::from_word(older);
        [catcher, cleanup]
    }

    /// The same, but gives the goal to run for `reason`.
    fn take_cleanup(&mut self, reason: Word) -> Word {
        let [catcher, cleanup] = self.pop_cleanup();
        self.compound("$clean_up", &[reason, catcher, cleanup])
    }

    fn run_cleanup(&mut self, reason: Word) -> Result<bool, Raised> {
        let goal = self.take_cleanup(reason);
        self.succeeds_nested(goal, Collection::Suspended)
    }

    /// Runs the cleanups that a cut back to `choice` removes. A cut cannot raise an exception,
    /// so the next step raises theirs.
    #[cold]
    #[inline(never)]
    pub(super) fn clean_up_after_cut(&mut self, choice: Choice) {
        let mut first_ball = None;
        while choice.is_older_than(self.cleanup) {
            if self.run_cleanup(known!("!")).is_err() {
                first_ball = first_ball.or(self.ball.take());
            }
        }
        if first_ball.is_some() {
            self.ball = first_ball;
            self.postpone_ball();
        }
    }

    /// Runs the cleanups that a ball passes on its way to `choice`. It outranks their own balls.
    pub(super) fn clean_up_after_ball(&mut self, choice: Choice, ball: &Ball) {
        while choice.is_older_than(self.cleanup) {
            self.choice = self.cleanup;
            self.abandon_tables();
            self.restore();
            match self.ball_term(ball) {
                Some(term) => {
                    let reason = self.compound("exception", &[term]);
                    let _ = self.run_cleanup(reason);
                }
                None if matches!(ball, Ball::Interrupt) => _ = self.run_cleanup(known!("!")),
                None => _ = self.pop_cleanup(),
            }
        }
    }
}

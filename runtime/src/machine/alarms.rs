//! Balls that are thrown after a time or a number of steps.

use super::{Ball, Machine, Raised, Stored};
use crate::platform::elapsed_time;
use std::time::Duration;

/// When an alarm goes off.
#[derive(Clone, Copy)]
pub enum Due {
    /// At this count of steps.
    Step(u64),
    /// When [`elapsed_time`] has reached this.
    Time(Duration),
}

/// A ball that waits.
pub struct Alarm {
    pub number: i64,
    pub due: Due,
    pub ball: Stored,
}

impl Machine {
    /// Throws the ball of an alarm that is due, or says how many steps may run before one is.
    pub(super) fn check_alarms(&mut self) -> Result<u64, Raised> {
        let steps = self.statistics.steps;
        let left = |alarm: &Alarm| match alarm.due {
            Due::Step(step) => step.saturating_sub(steps),
            Due::Time(time) => {
                if elapsed_time() >= time {
                    0
                } else {
                    u64::MAX
                }
            }
        };
        let alarms = &mut self.session.alarms;
        match alarms.iter().map(left).enumerate().min_by_key(|(_, left)| *left) {
            Some((index, 0)) => {
                let ball = Ball::Thrown(alarms.remove(index).ball);
                Err(self.raise(ball))
            }
            nearest => Ok(nearest.map_or(u64::MAX, |(_, left)| left)),
        }
    }
}

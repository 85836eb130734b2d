//! A query in the middle of a step: a cleanup, `portray/1`, or a directive of a consulted file.

use super::solve::OpenQuery;
use super::{Machine, Raised};
use crate::heap::Word;
use crate::platform::MAX_DEPTH;
use crate::syntax::deep;

/// How many queries may be open inside one another.
const MAX_NESTING: usize = if MAX_DEPTH / 25 < 1000 { MAX_DEPTH / 25 } else { 1000 };

/// Whether a nested query may collect garbage.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Collection {
    /// The interrupted step holds no word outside the machine's continuation.
    Allowed,
    /// The step holds words in Rust variables, so cells must not move.
    Suspended,
}

impl Machine {
    /// Whether `goal` has an answer. Its bindings are undone.
    pub(crate) fn succeeds_nested(
        &mut self,
        goal: Word,
        collection: Collection,
    ) -> Result<bool, Raised> {
        Ok(self.solve_nested(goal, &[], collection, |_, _| Ok(()))?.is_some())
    }

    /// What `read` makes of the first answer of `goal`. Its bindings are then undone.
    pub(crate) fn solve_nested<T>(
        &mut self,
        goal: Word,
        watched: &[Word],
        collection: Collection,
        read: impl FnOnce(&mut Machine, OpenQuery) -> Result<T, Raised>,
    ) -> Result<Option<T>, Raised> {
        if self.driver.nesting >= MAX_NESTING {
            return Err(self.worded_error("resource_error", &["nested_queries"], &[]));
        }
        let step = (self.args.to_vec(), self.functions.operands, self.next, self.boundary);
        let (bags, captures) = (self.session.bags.len(), self.streams.captures());
        let (was_pinned, last_step) = (self.driver.is_pinned, self.driver.last_step);
        let stack_limit = self.functions.stack_limit;
        self.driver.is_pinned |= collection == Collection::Suspended;
        self.driver.nesting += 1;

        let query = self.open_goal(goal, watched);
        self.driver.last_step = last_step;
        let outcome = match deep(|| self.run_query(query)) {
            Ok(true) => read(self, query).map(Some),
            Ok(false) => Ok(None),
            Err(ball) => Err(self.raise(ball)),
        };
        let ball = self.ball.take();
        self.leave_query(query);
        self.ball = ball;

        self.driver.nesting -= 1;
        self.driver.is_pinned = was_pinned;
        self.functions.stack_limit = stack_limit;
        self.session.bags.truncate(bags);
        self.streams.end_captures(captures);
        if collection == Collection::Suspended {
            self.args.copy_from_slice(&step.0);
            (self.functions.operands, self.next) = (step.1, step.2);
            self.boundary = self.boundary.max(step.3);
        }
        outcome
    }
}

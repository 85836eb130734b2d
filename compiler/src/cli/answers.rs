//! Answer lines, for the engines that work on compile-time terms.

use super::exit::{Exit, Outcome};
use super::session::Session;
use crate::ir::horn::Variables;
use hornpipe_runtime::Answer;
use hornpipe_runtime::syntax::{Operators, Term};

/// Prints the answers of one goal, each as soon as it is found.
pub struct AnswerPrinter<'a> {
    session: &'a Session,
    operators: &'a Operators,
    variables: &'a Variables,
    limit: Option<u64>,
    count: u64,
    /// The lines that are not written yet.
    held: String,
}

impl<'a> AnswerPrinter<'a> {
    /// A printer for a goal with these variables, of which `limit` answers are wanted.
    pub fn new(
        session: &'a Session,
        operators: &'a Operators,
        variables: &'a Variables,
        limit: Option<u64>,
    ) -> AnswerPrinter<'a> {
        AnswerPrinter { session, operators, variables, limit, count: 0, held: String::new() }
    }

    /// Whether the limit leaves room for another answer.
    pub fn wants_more(&self) -> bool {
        self.limit.is_none_or(|limit| self.count < limit)
    }

    /// Prints the answer that has these values, one for each of the goal's variables.
    pub fn print(&mut self, values: &[Term]) -> Outcome {
        self.hold(values).and_then(|()| self.flush())
    }

    /// As `print`, but the line may wait for others, or for `flush`.
    pub fn hold(&mut self, values: &[Term]) -> Outcome {
        const BLOCK_BYTES: usize = 1 << 16;
        self.count += 1;
        self.held.extend([&line(self.variables, values, self.operators), "\n"]);
        if self.held.len() < BLOCK_BYTES { Ok(()) } else { self.flush() }
    }

    /// Writes the lines that wait.
    pub fn flush(&mut self) -> Outcome {
        self.session.write(None, std::mem::take(&mut self.held))
    }

    /// Ends a search that has no more answers: if it had none at all, with `false`.
    pub fn finish(self) -> Outcome {
        if self.count > 0 || !self.wants_more() {
            return Ok(());
        }
        self.session.write(None, "false\n").and(Err(Exit::NO_ANSWER))
    }
}

/// `X = [], Y = [_A]`, or `true` if no variable is shown.
pub fn line(variables: &Variables, values: &[Term], operators: &Operators) -> String {
    variables.names.iter().cloned().zip(values.iter().cloned()).collect::<Answer>().line(operators)
}

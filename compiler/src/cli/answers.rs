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
}

impl<'a> AnswerPrinter<'a> {
    /// A printer for a goal with these variables, of which `limit` answers are wanted.
    pub fn new(
        session: &'a Session,
        operators: &'a Operators,
        variables: &'a Variables,
        limit: Option<u64>,
    ) -> AnswerPrinter<'a> {
        AnswerPrinter { session, operators, variables, limit, count: 0 }
    }

    /// Whether the limit leaves room for another answer.
    pub fn wants_more(&self) -> bool {
        self.limit.is_none_or(|limit| self.count < limit)
    }

    /// Prints the answer that has these values, one for each of the goal's variables.
    pub fn print(&mut self, values: &[Term]) -> Outcome {
        self.count += 1;
        self.session.write(None, line(self.variables, values, self.operators) + "\n")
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

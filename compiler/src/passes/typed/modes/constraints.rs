//! Constraints that come to a test or an assignment. One that only defines a result waits for its
//! operands.
//!
//! ```text
//! F #= N * G, factorial(M, G)   ==>   factorial(M, G), F is N * G
//! ```

use super::goals::{Lowering, Place, Rest};
use super::refusal::{Lowered, Refusal};
use super::state::State;
use crate::analysis::constraints::as_arithmetic;
use crate::ir::horn::Goal;
use crate::ir::typed::Body;
use hornpipe_runtime::syntax::{Term, Var};

pub fn is_constraint(call: &Term) -> bool {
    matches!(
        call.functor(),
        Some(("#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" | "in" | "dif", [_, _]))
    )
}

impl Lowering<'_, '_> {
    pub fn constraint(
        &mut self,
        call: &Term,
        place: Place,
        rest: &Rest,
        state: State,
    ) -> Lowered<Body> {
        let (span, place) = (place.span.unwrap_or_default(), Place { in_library: true, ..place });
        if let Some(arithmetic) = as_arithmetic(call, &|var| !self.locals.is_unbound(var)) {
            let check = |var| Term::compound("must_be", [Term::atom("integer"), Term::Var(var)]);
            let goals = arithmetic.integers.into_iter().map(check).chain(arithmetic.goals);
            let goal = Goal::and(goals.map(|goal| Goal::call(goal, span)), span);
            return self.run(&Rest::after(goal, place, rest), state);
        }
        let (mut later, mut end) = (Vec::new(), rest);
        while let Rest::Goal(next) = end {
            later.push((&next.0, next.1));
            end = &next.2;
        }
        let others =
            Term::compound("all", later.iter().flat_map(|own| own.0.vars()).map(Term::Var));
        let others = state.bindings.apply(&others);
        // With a result that nothing else mentions, it can neither fail nor narrow its operands.
        let can_wait = |result: Var| {
            self.locals.is_unbound(result)
                && others.vars().all(|var| var != result)
                && as_arithmetic(call, &|var| var != result).is_some_and(|own| own.goals.len() == 1)
        };
        let does_more = later.iter().any(|own| own.0.calls().any(|(goal, _)| !is_constraint(goal)));
        if !does_more || !call.args().iter().filter_map(Term::as_var).any(can_wait) {
            let help = "order the goals so that all but one of its variables are known, or use `--to rust`";
            let reason = "only a test or an assignment needs no solver";
            return Err(Refusal::new("this constraint has unknowns", reason, help));
        }
        let last = Rest::after(Goal::call(call.clone(), span), place, end);
        let rest = later
            .into_iter()
            .rfold(last, |rest, (goal, place)| Rest::after(goal.clone(), place, &rest));
        self.run(&rest, state)
    }
}

//! Calls, and the attempt to make them as functions first.

use super::clause::{Attempts, ClauseLowering, Path};
use crate::ir::steps::{Attempt, Block, Instruction, Label, Part};
use crate::passes::native::function::Call;
use crate::passes::native::unit::Goal;
use hornpipe_runtime::syntax::Term;

/// The goals after a call, and whether their calls try the function tier.
pub type Rest<'a> = (&'a [Goal], Attempts);

impl<'a> ClauseLowering<'a, '_, '_> {
    /// Ends the step with a call.
    pub fn call(&mut self, callee: usize, args: &[Term], rest: Rest<'a>, path: Path) -> Block {
        let has_function = self.program.entry_function(callee).is_some();
        let is_inside = has_function && self.is_recursive_call(callee);
        let part = if is_inside { Part::Reentry } else { Part::Entry };
        self.jump(Label { predicate: callee, part }, args, rest, path)
    }

    fn is_recursive_call(&self, callee: usize) -> bool {
        let unit = self.program.unit;
        callee < unit.procedures.len() && unit.same_group(callee, self.predicate.flat.owner)
    }

    fn jump(&mut self, label: Label, args: &[Term], rest: Rest<'a>, mut path: Path) -> Block {
        path.close_neck();
        let args = self.build_all(args, &mut path);
        self.push_frame(rest.0, rest.1, &mut path);
        path.push(Instruction::Jump(label, args));
        path.block
    }

    /// Ends the step with a call that the machine looks up.
    pub fn late_call(
        &mut self,
        goal: &Term,
        predefined: bool,
        rest: Rest<'a>,
        mut path: Path,
    ) -> Block {
        path.close_neck();
        let args = self.build_all(goal.args(), &mut path);
        self.push_frame(rest.0, rest.1, &mut path);
        let name = goal.name().cloned().unwrap_or_default();
        path.push(Instruction::Late { name, args, predefined });
        path.block
    }

    /// The function whose results are the call's new variables, if it is likely to be the right one.
    fn function_for(
        &mut self,
        callee: usize,
        args: &[Term],
        rest: &[Goal],
        path: &Path,
    ) -> Option<Call> {
        if path.attempts == Attempts::GivenUp
            || callee >= self.program.unit.procedures.len()
            || self.is_recursive_call(callee)
        {
            return None;
        }
        // An argument of this clause in the place of a result is probably unbound as well. A
        // function that took it for an input would give up only after all its work.
        let functions = &mut *self.program.functions;
        let natural = functions.natural(callee);
        let outputs = natural.map(|natural| functions[natural].mode.outputs()).unwrap_or_default();
        let is_passed_on = |arg: &Term| {
            let mut own = self.flat.rule.head.iter().flat_map(Term::vars);
            own.any(|var| arg.as_var() == Some(var) && !path.resolved.contains(&var))
        };
        if self.program.unit.may_recurse[callee]
            && outputs.iter().any(|&at| is_passed_on(&args[at]))
        {
            return None;
        }
        let wants_first = matches!(rest, [Goal::CutTo(_), ..]);
        functions.attempt(callee, args, &|var| !path.seen.contains(&var), wants_first)
    }

    /// Makes a call as a function, and says whether it could. If that gives up, the step ends
    /// with the ordinary call.
    pub fn attempt(
        &mut self,
        callee: usize,
        args: &[Term],
        rest: &'a [Goal],
        path: &mut Path,
    ) -> bool {
        let Some(Call { function, inputs, results }) = self.function_for(callee, args, rest, path)
        else {
            return false;
        };
        let (group, part) = if self.program.entry_function(callee) == Some(function) {
            (Some(self.program.unit.graph.component_of(callee)), Part::Reentry)
        } else if self.program.functions.is_cheap(function) {
            (None, Part::Entry)
        } else {
            self.program.output.groups += 1;
            (Some(self.program.output.groups - 1), Part::Entry)
        };
        let mut prepare = path.fork();
        let attempt = Attempt { function, group, inputs: self.build_all(&inputs, &mut prepare) };
        let label = Label { predicate: callee, part };
        let otherwise = self.jump(label, args, (rest, Attempts::GivenUp), path.fork());
        path.seen.extend(&results);
        let (prepare, failure) = (prepare.block, path.failure());
        path.push(Instruction::Function { prepare, attempt, results, failure, otherwise });
        true
    }
}

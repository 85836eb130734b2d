//! Calls in the general tier, and the attempt to make them as functions first.

use super::clause::{ClausePrinter, Point};
use super::transfer;
use crate::back::rust::code::{Code, array, call, tuple};
use crate::passes::native::function::Call;
use crate::passes::native::unit::Goal;
use hornpipe_runtime::syntax::Term;

impl<'a> ClausePrinter<'a, '_> {
    /// Ends the step with a call. `attempts` is for the continuation.
    pub fn call(
        &mut self,
        callee: usize,
        args: &[Term],
        rest: &'a [Goal],
        attempts: bool,
        point: Point,
        code: &mut Code,
    ) {
        let is_inside = self.is_recursive_call(callee);
        self.enter(callee, is_inside, args, (rest, attempts), point, code);
    }

    fn is_recursive_call(&self, callee: usize) -> bool {
        let unit = self.context.unit;
        callee < unit.procedures.len() && unit.same_group(callee, self.predicate.flat.owner)
    }

    fn enter(
        &mut self,
        callee: usize,
        again: bool,
        args: &[Term],
        (rest, attempts): (&'a [Goal], bool),
        mut point: Point,
        code: &mut Code,
    ) {
        self.close_neck(&mut point, code);
        let args = self.build_all(args, &mut point, code);
        self.push_frame(rest, attempts, &point, code);
        let suffix =
            if again && self.context.entry_function(callee).is_some() { "_again" } else { "" };
        transfer(&format!("{}{suffix}", self.context.names[callee]), &args, code);
    }

    /// Ends the step with a call that the machine looks up.
    pub fn late_call(
        &mut self,
        goal: &Term,
        predefined: bool,
        rest: &'a [Goal],
        attempts: bool,
        mut point: Point,
        code: &mut Code,
    ) {
        self.close_neck(&mut point, code);
        let args = self.build_all(goal.args(), &mut point, code);
        self.push_frame(rest, attempts, &point, code);
        let method = if predefined { "call_predefined" } else { "call" };
        code.line(format!(
            "return m.{method}({}, {});",
            self.context.symbols.functor_of(goal),
            array(args)
        ));
    }

    /// The function whose results are the call's new variables, if it is likely to be the right one.
    fn function_for(
        &mut self,
        callee: usize,
        args: &[Term],
        rest: &[Goal],
        point: &Point,
    ) -> Option<Call> {
        if !point.attempts
            || callee >= self.context.unit.procedures.len()
            || self.is_recursive_call(callee)
        {
            return None;
        }
        // An argument of this clause in the place of a result is probably unbound as well. A
        // function that took it for an input would give up only after all its work.
        let functions = &mut self.context.functions;
        let outputs = functions
            .natural(callee)
            .map(|natural| functions[natural].mode.outputs())
            .unwrap_or_default();
        let is_passed_on = |arg: &Term| {
            self.flat
                .rule
                .head
                .iter()
                .flat_map(Term::vars)
                .any(|var| arg.as_var() == Some(var) && !point.resolved.contains(&var))
        };
        if self.context.unit.may_recurse[callee]
            && outputs.iter().any(|&at| is_passed_on(&args[at]))
        {
            return None;
        }
        functions.attempt(
            callee,
            args,
            &|var| !point.seen.contains(&var),
            matches!(rest, [Goal::CutTo(_), ..]),
        )
    }

    /// Makes a call as a function, and says whether it could. If that gives up, the step ends
    /// with the ordinary call.
    pub fn attempt(
        &mut self,
        callee: usize,
        args: &[Term],
        rest: &'a [Goal],
        point: &mut Point,
        code: &mut Code,
    ) -> bool {
        let Some(Call { function, inputs, results }) = self.function_for(callee, args, rest, point)
        else {
            return false;
        };
        let is_entry = self.context.entry_function(callee) == Some(function);
        let group = if is_entry {
            self.context.unit.graph.component_of(callee)
        } else {
            self.context.new_group()
        };
        let mut building = Code::default();
        let inputs = self.build_all(&inputs, &mut point.clone(), &mut building);
        let mut arms = Code::of("Ok(results) => break 'function results,");
        arms.line(format!("Err(Stop::Fail) => {},", point.fail()));
        arms.line(format!("Err(Stop::GiveUp) => m.gave_up({group})?,"));
        let run = call(&self.context.function_name(function), inputs);
        building.block(format!("match m.attempt({group}, |m| {run})"), arms);
        let mut body = Code::default();
        body.block(format!("if m.should_try({group})"), building);
        self.enter(callee, is_entry, args, (rest, false), point.clone(), &mut body);
        point.seen.extend(&results);
        code.chain(
            vec![(format!("let {} = 'function:", tuple(&self.locals.all(&results))), body)],
            ";",
        );
        true
    }
}

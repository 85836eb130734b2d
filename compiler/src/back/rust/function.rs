//! Printing the function tier: the frame of each function or loop.

use super::Context;
use super::code::{Code, array, call, signature, tuple};
use super::names::Locals;
use super::statements::{Frame, Loop, StatementPrinter};
use crate::ir::horn::Program;
use crate::passes::native::function::ir::{FunctionId, Mode};
use crate::passes::native::function::loops::Plan;
use hornpipe_runtime::syntax::Term;

pub(super) fn outcome(results: usize) -> String {
    format!("Outcome<{}>", tuple(&vec!["Word".to_owned(); results]))
}

fn numbered(stem: &str, count: usize) -> Vec<String> {
    (0..count).map(|index| format!("{stem}_{index}")).collect()
}

/// A mode as in PlDoc: `app(+, +, -)`.
fn describe(name: &str, mode: &Mode) -> String {
    fn pattern(term: &Term) -> String {
        match term.functor() {
            Some((name, args)) => {
                format!("{name}({})", super::code::commas(args.iter().map(pattern)))
            }
            None => if term.is_ground() { "+" } else { "-" }.to_owned(),
        }
    }
    let answers = if mode.first { "The first answer" } else { "The only answer" };
    format!("{answers} of {name}({}).", super::code::commas(mode.pattern.iter().map(pattern)))
}

impl Context<'_> {
    /// The functions that the general tier tries, and those that they call.
    pub(super) fn function_tier(&mut self, program: &Program) -> Code {
        let plan = Plan::new(&self.functions, self.function_names.keys().copied());
        let mut used: Vec<FunctionId> = (0..plan.used.len()).filter(|&id| plan.used[id]).collect();
        used.sort_by_key(|&id| self.functions[id].mode.procedure);
        used.iter().for_each(|&id| drop(self.function_name(id)));
        let (mut tier, mut items) = (self.unboxed(program, &plan), Vec::new());
        for id in used {
            let (members, mode) = (plan.loop_members(id), &self.functions[id].mode);
            let (mut code, name) = (Code::default(), self.names[mode.procedure].clone());
            code.comment("//", &describe(&self.unit.procedures[mode.procedure].key.name, mode));
            code.append(if members.len() <= 1 {
                self.function(&plan, id, members)
            } else {
                self.loop_entry(id, members)
            });
            if members.len() > 1 && members.last() == Some(&id) {
                code.gap();
                code.comment("//", "Functions that end by calling each other, as one loop.");
                code.append(self.function(&plan, id, members));
            }
            items.push((name, code));
        }
        tier.gap();
        tier.append(super::parts::in_parts("functions", items));
        tier
    }

    /// How many arguments and results the loop of these functions has room for.
    fn loop_size(&self, members: &[FunctionId]) -> (usize, usize) {
        let most = |size: &dyn Fn(FunctionId) -> usize| {
            members.iter().map(|&id| size(id)).max().unwrap_or(0)
        };
        (
            most(&|id| self.functions[id].parameters.len()),
            most(&|id| self.functions[id].mode.results()),
        )
    }

    fn loop_name(&self, members: &[FunctionId]) -> String {
        format!("{}_loop", self.function_names[&members[0]])
    }

    /// A function that enters a shared loop in its own state.
    fn loop_entry(&mut self, id: FunctionId, members: &[FunctionId]) -> Code {
        let function = &self.functions[id];
        let parameters = Locals::new(&function.names).all(&function.parameters);
        let (arguments, results) = self.loop_size(members);
        let mut args = parameters.clone();
        args.resize(arguments, "Word::NIL".to_owned());
        args.push(members.iter().position(|&member| member == id).unwrap_or(0).to_string());
        let results = numbered("result", results);
        let mut body = Code::of(format!(
            "let {} = {}?;",
            tuple(&results),
            call(&self.loop_name(members), args)
        ));
        body.line(format!("Ok({})", tuple(&results[..function.mode.results()])));
        let mut code = Code::default();
        code.block(
            signature(&self.function_names[&id], &parameters, &outcome(function.mode.results())),
            body,
        );
        code
    }

    /// A function; with several `members`, the loop that they share.
    fn function(&mut self, plan: &Plan, id: FunctionId, members: &[FunctionId]) -> Code {
        let (own, is_shared) = ([id], members.len() > 1);
        let parts = if members.is_empty() { &own } else { members };
        let (arguments, results) = self.loop_size(parts);
        let holes = if plan.has_holes(&self.functions, members) { results } else { 0 };
        let grows_stack = parts.iter().any(|&part| plan.grows_stack(&self.functions, part));
        let shape = Loop {
            members,
            arguments,
            results: numbered("result", holes),
            holes: numbered("hole", holes),
        };
        let wastes = plan.wastes[id];
        let frame = Frame { plan, shape: &shape, collects: wastes && grows_stack };
        let mut bodies: Vec<(Vec<String>, Code)> =
            parts.iter().map(|&part| StatementPrinter::print(self, &frame, part)).collect();
        let (name, parameters) = if is_shared {
            (self.loop_name(members), numbered("arg", arguments))
        } else {
            (self.function_names[&id].clone(), bodies[0].0.clone())
        };

        let mut body = Code::default();
        if grows_stack {
            let again = call(
                &name,
                parameters.iter().map(String::as_str).chain(is_shared.then_some("state")),
            );
            body.when("m.stack_is_low()", format!("return m.on_spare_stack(move |m| {again})"));
        }
        let poll = "m.check_interrupt()?;";
        if self.is_interruptible && grows_stack && members.is_empty() {
            body.line(poll);
        }
        if wastes && (grows_stack || !members.is_empty()) {
            body.line("let mut region = m.region();");
        }
        for (result, hole) in shape.results.iter().zip(&shape.holes) {
            body.line(format!("let mut {result} = m.hole();"));
            body.line(format!("let mut {hole} = {result};"));
        }
        if members.is_empty() {
            body.append(bodies.remove(0).1);
        } else {
            body.line(format!("let mut args: [Word; {arguments}] = {};", array(&parameters)));
            let mut round = if self.is_interruptible { Code::of(poll) } else { Code::default() };
            round.append(iteration(&shape, plan, id, bodies));
            body.block("'next: loop", round);
        }
        let mut header = signature(&name, &parameters, &outcome(results));
        if is_shared {
            header = header.replacen(") ->", ", mut state: usize) ->", 1);
        }
        let mut code = Code::default();
        code.block(header, body);
        code
    }
}

/// One round of a loop: a collection if one is due, then the body for the state.
fn iteration(shape: &Loop, plan: &Plan, id: FunctionId, bodies: Vec<(Vec<String>, Code)>) -> Code {
    let mut code = Code::default();
    if plan.wastes[id] {
        let args: Vec<String> =
            (0..shape.arguments).map(|index| format!("args[{index}]")).collect();
        let method = if shape.holes.is_empty() { "collect_young" } else { "collect_whole" };
        code.block("if m.is_due(region)", shape.collection(method, &args, true));
    } else if plan.allocates[id] {
        code.line("m.check_room()?;");
    }
    let (count, mut arms) = (bodies.len(), Vec::new());
    for (state, (parameters, body)) in bodies.into_iter().enumerate() {
        let rest = (parameters.len() < shape.arguments).then(|| "..".to_owned());
        let mut arm =
            Code::of(format!("let {} = args;", array(parameters.into_iter().chain(rest))));
        arm.append(body);
        let opening = match state {
            0 => "if state == 0".to_owned(),
            _ if state + 1 == count => "else".to_owned(),
            _ => format!("else if state == {state}"),
        };
        arms.push((opening, arm));
    }
    if count == 1 {
        code.append(arms.remove(0).1)
    } else {
        code.chain(arms, "")
    }
    code
}

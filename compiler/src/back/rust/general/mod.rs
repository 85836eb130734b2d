//! Printing the general tier: each predicate as steps of the machine.
//!
//! For `app/3` these are `app_3`, its entry; `app_3_clause1`, one for each clause;
//! `app_3_retry2`, for each clause that a choice point can lead to; and `app_3_clause2_then1`,
//! for the rest of a body after a call.

mod calls;
mod clause;
mod goals;
mod index;
mod terms;

use super::Context;
use super::code::{Code, array, call, signature, tuple};
use crate::passes::native::flatten::Flat;
use crate::passes::native::function::ir::FunctionId;
use index::{Decision, Index, Target, parameter};
use std::collections::BTreeSet;

/// How many arguments are passed as Rust arguments. With the machine, they fill the registers
/// of the C calling convention, so a last call can be a jump. The rest go through the machine.
const DIRECT_ARGUMENTS: usize = 5;

/// One predicate that is being printed.
struct Predicate<'a> {
    flat: &'a Flat,
    name: String,
    index: Index,
    parameters: Vec<String>,
}

/// Ends a step by calling the step `name`.
fn transfer(name: &str, args: &[String], code: &mut Code) {
    let (direct, rest) = args.split_at(args.len().min(DIRECT_ARGUMENTS));
    if !rest.is_empty() {
        code.line(format!("m.set_registers({DIRECT_ARGUMENTS}, {});", array(rest)));
    }
    code.line(format!("return {};", call(name, direct)));
}

/// A closure that calls the step `name` on the argument registers.
pub fn from_registers(name: &str, arity: usize) -> String {
    let direct: Vec<String> = (0..arity.min(DIRECT_ARGUMENTS)).map(parameter).collect();
    if direct.is_empty() {
        name.to_owned()
    } else {
        format!("|m| {{ let {} = m.registers(0); {} }}", array(&direct), call(name, &direct))
    }
}

impl Predicate<'_> {
    fn direct(&self) -> &[String] {
        &self.parameters[..self.parameters.len().min(DIRECT_ARGUMENTS)]
    }

    /// A step that takes the predicate's arguments.
    fn step(&self, name: &str, body: Code, code: &mut Code) {
        let mut whole = Code::default();
        if let rest @ [_, ..] = &self.parameters[self.direct().len()..] {
            whole.line(format!("let {} = m.registers({DIRECT_ARGUMENTS});", array(rest)));
        }
        whole.append(body);
        code.block(signature(name, self.direct(), "Flow"), whole);
    }

    fn target_name(&self, target: Target) -> String {
        match target {
            Target::Clause(clause) => format!("{}_clause{}", self.name, clause + 1),
            Target::Switch(first) => format!("{}_from{}", self.name, first + 1),
        }
    }

    fn retry_name(&self, target: Target) -> String {
        match target {
            Target::Clause(clause) => format!("{}_retry{}", self.name, clause + 1),
            Target::Switch(first) => format!("{}_retry_from{}", self.name, first + 1),
        }
    }

    /// An `if` chain over a decision.
    fn decide(decision: &Decision, taken: impl Fn(Target) -> String, none: &str) -> String {
        let mut text = String::new();
        for (conditions, target) in decision {
            if conditions.is_empty() {
                return if text.is_empty() {
                    taken(*target)
                } else {
                    format!("{text}{{ {} }}", taken(*target))
                };
            }
            text += &format!("if {} {{ {} }} else ", conditions.join(" && "), taken(*target));
        }
        if text.is_empty() { none.to_owned() } else { format!("{text}{{ {none} }}") }
    }

    /// Ends a step by trying the clauses that a decision leads to.
    fn dispatch(&self, decision: &Decision, code: &mut Code) {
        for (conditions, target) in decision {
            let next = call(&self.target_name(*target), self.direct());
            if conditions.is_empty() {
                return code.line(next);
            }
            code.when(conditions.join(" && "), format!("return {next}"));
        }
        code.line("m.fail()");
    }

    /// The step that picks the first clause.
    fn selection(&self, name: &str, code: &mut Code) {
        let (mut body, arity) = (Code::default(), self.flat.arity);
        body.when(
            "m.tick()",
            format!(
                "return m.suspend({}, {arity}, {})",
                from_registers(name, arity),
                array(self.direct())
            ),
        );
        for &column in &self.index.columns {
            body.line(format!("let {0} = {0}.resolved();", parameter(column)));
            if column >= DIRECT_ARGUMENTS {
                body.line(format!("m.set_registers({column}, [{}]);", parameter(column)));
            }
        }
        self.dispatch(&self.index.after(None), &mut body);
        self.step(name, body, code);
    }

    fn switch(&self, first: usize, code: &mut Code) {
        let (cases, default) = self.index.cases(first);
        let go = |clause: usize| call(&self.target_name(Target::Clause(clause)), self.direct());
        let mut arms = Code::default();
        for (key, clause) in cases {
            let pattern =
                if key.ends_with(')') { format!("key if key == {key}") } else { key.to_owned() };
            arms.line(format!("{pattern} => {},", go(clause)));
        }
        arms.line(format!("_ => {},", default.map_or("m.fail()".to_owned(), go)));
        let mut body = Code::default();
        body.block(format!("match {}.key()", parameter(self.index.columns[0])), arms);
        self.step(&self.target_name(Target::Switch(first)), body, code);
    }

    fn retry(&self, target: Target, code: &mut Code) {
        let (name, mut body) = (self.retry_name(target), Code::default());
        body.when("m.tick()", format!("return m.pause({name})"));
        body.line(format!("let {} = m.backtrack();", array(&self.parameters)));
        transfer(&self.target_name(target), &self.parameters, &mut body);
        code.block(signature(&name, &[], "Flow"), body);
    }
}

impl Context<'_> {
    /// The steps of every predicate, each followed by the constructs lifted out of it.
    pub(super) fn general_tier(&mut self, flats: &[Flat]) -> Code {
        let mut order: Vec<usize> = (0..flats.len()).collect();
        order.sort_by_key(|&id| flats[id].owner);
        let mut code = Code::default();
        for id in order {
            let (flat, name) = (&flats[id], self.names[id].clone());
            let (index, parameters) =
                (Index::new(flat, &mut self.symbols), (0..flat.arity).map(parameter).collect());
            self.predicate(id, &Predicate { flat, name, index, parameters }, &mut code);
        }
        code
    }

    fn predicate(&mut self, id: usize, predicate: &Predicate, code: &mut Code) {
        code.gap();
        if let Some(procedure) = self.unit.procedures.get(id) {
            code.comment("//", &procedure.key.to_string());
        }
        let mut selection = predicate.name.clone();
        if let Some(function) = self.entry_function(id) {
            selection += "_clauses";
            self.attempts(id, function, predicate, code);
        }
        predicate.selection(&selection, code);
        let clauses = 0..predicate.flat.rules.len();
        for number in clauses.clone() {
            code.gap();
            code.append(clause::print(self, predicate, number));
        }
        let targets = |clause: Option<usize>| {
            predicate.index.after(clause).into_iter().map(|(_, target)| target)
        };
        let retries: BTreeSet<Target> = clauses.flat_map(|clause| targets(Some(clause))).collect();
        for target in targets(None).chain(retries.iter().copied()).collect::<BTreeSet<Target>>() {
            if let Target::Switch(first) = target {
                code.gap();
                predicate.switch(first, code);
            }
            if retries.contains(&target) {
                code.gap();
                predicate.retry(target, code);
            }
        }
    }

    /// The function that a recursive predicate's entry tries before its clauses.
    fn entry_function(&mut self, id: usize) -> Option<FunctionId> {
        (id < self.unit.procedures.len() && self.unit.graph.is_recursive(id))
            .then(|| self.functions.natural(id))?
    }

    /// The two entries of such a predicate: from outside its recursion, and from inside.
    fn attempts(
        &mut self,
        id: usize,
        function: FunctionId,
        predicate: &Predicate,
        code: &mut Code,
    ) {
        let (name, group) = (&predicate.name, self.unit.graph.component_of(id));
        let outputs = self.functions[function].mode.outputs();
        let is_output = |position: &usize| outputs.contains(position);
        let inputs =
            (0..predicate.flat.arity).filter(|position| !is_output(position)).map(parameter);
        let results: Vec<String> =
            outputs.iter().map(|position| format!("result_{position}")).collect();
        let mut outside = Code::of(format!("m.should_try({group});"));
        outside.line(call(&format!("{name}_again"), predicate.direct()));
        predicate.step(name, outside, code);

        let (mut body, mut conditions, mut success) =
            (Code::default(), vec![format!("m.should_try_again({group})")], Code::default());
        for (index, (&output, result)) in outputs.iter().zip(&results).enumerate() {
            body.line(format!("let {0} = {0}.resolved();", parameter(output)));
            conditions.push(format!("{}.is_var()", parameter(output)));
            conditions.extend(
                outputs[..index]
                    .iter()
                    .map(|&other| format!("{} != {}", parameter(output), parameter(other))),
            );
            let method = if index == 0 { "bind_result" } else { "unify" };
            success
                .when(format!("!m.{method}({}, {result})", parameter(output)), "return m.fail()");
        }
        success.line("return m.proceed();");
        let mut arms = Code::default();
        arms.block(format!("Ok({}) =>", tuple(&results)), success);
        arms.line("Err(Stop::Fail) => return m.fail(),");
        arms.line(format!("Err(Stop::GiveUp) => m.gave_up({group})?,"));
        let mut attempt = Code::default();
        attempt.block(
            format!(
                "match m.attempt({group}, |m| {})",
                call(&self.function_name(function), inputs)
            ),
            arms,
        );
        body.block(format!("if {}", conditions.join(" && ")), attempt);
        body.line(call(&format!("{name}_clauses"), predicate.direct()));
        code.gap();
        predicate.step(&format!("{name}_again"), body, code);
        code.gap();
    }
}

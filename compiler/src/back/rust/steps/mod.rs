//! Printing the general tier: each step as a Rust function.
//!
//! For `app/3` these are `app_3`, its entry; `app_3_clause1`, one for each clause;
//! `app_3_retry2`, for each clause that a choice point can lead to; and `app_3_clause2_then1`,
//! for the rest of a body after a call.

mod control;
mod data;

use super::Context;
use super::code::{Code, array, call, signature};
use super::names::Locals;
use crate::ir::steps::{Block, Label, Operand, Part, Step, Target};

/// How many arguments are passed as Rust arguments. With the machine, they fill the registers
/// of the C calling convention, so a last call can be a jump. The rest go through the machine.
const DIRECT_ARGUMENTS: usize = 5;

fn parameters(arity: usize) -> Vec<String> {
    (0..arity).map(|position| format!("arg_{position}")).collect()
}

/// A closure that calls the step `name` on the argument registers.
pub fn from_registers(name: &str, arity: usize) -> String {
    match &parameters(arity.min(DIRECT_ARGUMENTS))[..] {
        [] => name.to_owned(),
        direct => {
            format!("|m| {{ let {} = m.registers(0); {} }}", array(direct), call(name, direct))
        }
    }
}

struct StepPrinter<'a, 'u> {
    context: &'a mut Context<'u>,
    step: &'a Step,
    parameters: Vec<String>,
    locals: Locals<'a>,
}

impl Context<'_> {
    pub(super) fn general_tier(&mut self, steps: &[Step]) -> Code {
        let mut items = Vec::new();
        for step in steps {
            let (parameters, locals) = (parameters(step.arity), Locals::new(&step.locals));
            let mut code = Code::default();
            code.comment("//", &step.comment);
            StepPrinter { context: self, step, parameters, locals }.print(&mut code);
            items.push((self.names[step.label.predicate].clone(), code));
        }
        super::parts::in_parts("steps", items)
    }
}

impl StepPrinter<'_, '_> {
    fn print(&mut self, code: &mut Code) {
        let is_retry = matches!(self.step.label.part, Part::Retry(_));
        let mut body = Code::default();
        if let (rest @ [_, ..], false) = (&self.parameters[self.direct().len()..], is_retry) {
            body.line(format!("let {} = m.registers({DIRECT_ARGUMENTS});", array(rest)));
        }
        body.append(self.block(&self.step.body));
        let parameters = if is_retry { &[] } else { self.direct() };
        if self.step.is_in_line && self.context.is_small {
            code.line("#[inline(always)]");
        }
        code.block(signature(&self.name(self.step.label), parameters, "Flow"), body);
    }

    fn block(&mut self, block: &Block) -> Code {
        let mut code = Code::default();
        block.iter().for_each(|instruction| self.instruction(instruction, &mut code));
        code
    }

    fn direct(&self) -> &[String] {
        &self.parameters[..self.parameters.len().min(DIRECT_ARGUMENTS)]
    }

    fn name(&self, Label { predicate, part }: Label) -> String {
        let suffix = match part {
            Part::Entry => String::new(),
            Part::Reentry => "_again".to_owned(),
            Part::Selection => "_clauses".to_owned(),
            Part::Try(Target::Clause(clause)) => format!("_clause{}", clause + 1),
            Part::Try(Target::Switch(first)) => format!("_from{}", first + 1),
            Part::Retry(Target::Clause(clause)) => format!("_retry{}", clause + 1),
            Part::Retry(Target::Switch(first)) => format!("_retry_from{}", first + 1),
            Part::Continuation(clause, call) => format!("_clause{}_then{}", clause + 1, call + 1),
        };
        format!("{}{suffix}", self.context.names[predicate])
    }

    /// The name of another step of the same predicate.
    fn sibling(&self, part: Part) -> String {
        self.name(Label { part, ..self.step.label })
    }

    fn operand(&mut self, operand: &Operand) -> String {
        match operand {
            Operand::Argument(position) => self.parameters[*position].clone(),
            Operand::Local(var) => self.locals.of(*var),
            Operand::Immediate(term) => self.context.symbols.immediate(term),
        }
    }

    fn operands(&mut self, operands: &[Operand]) -> Vec<String> {
        operands.iter().map(|operand| self.operand(operand)).collect()
    }
}

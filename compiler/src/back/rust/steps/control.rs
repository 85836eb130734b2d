//! The instructions of a step, as Rust statements.

use super::{DIRECT_ARGUMENTS, StepPrinter, from_registers};
use crate::back::rust_text::code::{Code, array, call, tuple};
use crate::ir::logic::Symbol;
use crate::ir::steps::{Attempt, Block, Decision, Failure, Instruction, Key, Part, Target};
use hornpipe_runtime::syntax::{Term, Var};

fn fail(failure: Failure) -> String {
    match failure {
        Failure::Backtrack => "return m.fail()".to_owned(),
        Failure::NextClause => "break 'head".to_owned(),
        Failure::NextBranch(number) => format!("break 'test{number}"),
    }
}

/// Whether to make an attempt. `method` asks its record, if it has one.
fn should_try(method: &str, attempt: &Attempt) -> String {
    attempt
        .group
        .map_or("m.should_try_at_once()".to_owned(), |group| format!("m.{method}({group})"))
}

/// Ends a step by calling the step `name`.
fn transfer(name: &str, args: &[String], code: &mut Code) {
    let (direct, rest) = args.split_at(args.len().min(DIRECT_ARGUMENTS));
    if !rest.is_empty() {
        code.line(format!("m.set_registers({DIRECT_ARGUMENTS}, {});", array(rest)));
    }
    code.line(format!("return {};", call(name, direct)));
}

impl StepPrinter<'_, '_> {
    pub(super) fn instruction(&mut self, instruction: &Instruction, code: &mut Code) {
        match instruction {
            Instruction::Tick => code.when("m.tick()", self.pause()),
            Instruction::ResolveArgument(position) => {
                let name = &self.parameters[*position];
                code.line(format!("let {name} = {name}.resolved();"));
                if *position >= DIRECT_ARGUMENTS {
                    code.line(format!("m.set_registers({position}, [{name}]);"));
                }
            }
            Instruction::Let(var, value) => self.assignment(*var, value, code),
            Instruction::Require(test, failure) => {
                let fails = self.refutation(test, code);
                code.when(fails, fail(*failure));
            }
            Instruction::Bind(variable, value) => {
                let method = if self.context.unit.wakes { "bind_any" } else { "bind" };
                code.line(format!(
                    "m.{method}({}, {});",
                    self.operand(variable),
                    self.operand(value)
                ))
            }
            Instruction::Destructure { subject, shape, fields, read, write, results, failure } => {
                let subject = self.locals.of(*subject);
                let (test, access) = self.context.symbols.matching(&subject, shape);
                let name =
                    |field: &Option<Var>| field.map_or("_".to_owned(), |var| self.locals.of(var));
                let fields: Vec<String> = fields.iter().map(name).collect();
                let mut reading = Code::of(format!("let {} = {access};", array(fields)));
                reading.append(self.block(read));
                let arms = vec![
                    (format!("if {test}"), reading),
                    (format!("else if {subject}.is_var()"), self.block(write)),
                ];
                self.yielding(results, arms, Code::of(format!("{};", fail(*failure))), code);
            }
            Instruction::BoundOrMade { result, subject, make } => {
                let subject = self.operand(subject);
                let arms = vec![(format!("if {subject}.is_var()"), self.block(make))];
                self.yielding(&[*result], arms, Code::of(subject), code);
            }
            Instruction::NameAndArity(results, term) => {
                let (results, term) = (array(self.locals.all(results)), self.locals.of(*term));
                code.line(format!("let {results} = {term}.name_and_arity();"));
            }
            Instruction::Argument { result, position, term, otherwise } => {
                let (position, term) = (self.operand(position), self.operand(term));
                let result = self.locals.of(*result);
                let opening = format!("let Some({result}) = {term}.argument({position}) else");
                code.chain(vec![(opening, self.block(otherwise))], ";");
            }
            Instruction::Branch(number, body) => {
                code.block(format!("'test{number}:"), self.block(body))
            }
            Instruction::Head(body, decision) => self.head(body, decision, code),
            Instruction::LeaveNeck => {
                code.line(format!("m.leave_neck(neck, next, {});", array(&self.parameters)))
            }
            Instruction::Commit => code.line("m.commit();"),
            Instruction::Cut(barrier) => code.line(format!("m.cut({});", self.locals.of(*barrier))),
            Instruction::SoftCut(own) => {
                code.line(format!("m.soft_cut({}.resolved());", self.locals.of(*own)))
            }
            Instruction::PushFrame(label, saved) => {
                let saved = array(self.locals.all(saved));
                code.line(format!("m.push_frame({}, {saved});", self.name(*label)));
            }
            Instruction::PopFrame(saved) => {
                code.line(format!("let {} = m.pop_frame();", array(self.locals.all(saved))))
            }
            Instruction::Function { prepare, attempt, results, failure, otherwise } => {
                let (mut trying, mut body) = (self.block(prepare), Code::default());
                let success = Code::of("Ok(results) => break 'function results,");
                self.attempt(attempt, success, *failure, &mut trying);
                body.block(format!("if {}", should_try("should_try", attempt)), trying);
                body.append(self.block(otherwise));
                let opening = format!("let {} = 'function:", tuple(&self.locals.all(results)));
                code.chain(vec![(opening, body)], ";");
            }
            Instruction::Arrive(group) => code.line(format!("m.should_try({group});")),
            Instruction::WholeFunction(attempt, outputs) => {
                self.whole_function(attempt, outputs, code)
            }
            Instruction::Jump(label, args) => {
                transfer(&self.name(*label), &self.operands(args), code)
            }
            Instruction::Forward(part) => code.line(call(&self.sibling(*part), self.direct())),
            Instruction::Resume(target) => {
                code.line(format!("let {} = m.backtrack();", array(&self.parameters)));
                transfer(&self.sibling(Part::Try(*target)), &self.parameters, code);
            }
            Instruction::Late { name, args, predefined } => {
                let method = if *predefined { "call_predefined" } else { "call" };
                let functor = self.context.symbols.functor(name, args.len());
                code.line(format!("return m.{method}({functor}, {});", array(self.operands(args))));
            }
            Instruction::Dispatch(decision) => self.dispatch(decision, code),
            Instruction::Switch { argument, cases, default } => {
                let mut arms = Code::default();
                for (key, clause) in cases {
                    let pattern = match key {
                        Key::Symbol(Symbol::Constant(Term::Int(_))) => {
                            format!("key if key == {}", self.key(key))
                        }
                        _ => self.key(key),
                    };
                    arms.line(format!(
                        "{pattern} => {},",
                        self.try_target(Target::Clause(*clause))
                    ));
                }
                let default = default.map(|clause| self.try_target(Target::Clause(clause)));
                arms.line(format!("_ => {},", default.as_deref().unwrap_or("m.fail()")));
                code.block(format!("match {}.key()", self.parameters[*argument]), arms);
            }
            Instruction::IfWoken(block) => code.block("if m.must_wake()", self.block(block)),
            Instruction::Proceed if self.context.unit.wakes => code.line("return m.succeed();"),
            Instruction::Proceed => code.line("return m.proceed();"),
            Instruction::Fail(failure) => code.line(format!("{};", fail(*failure))),
        }
    }

    /// Returns to the machine's loop, which runs this step again.
    fn pause(&self) -> String {
        let (name, arity) = (self.name(self.step.label), self.step.arity);
        match self.step.label.part {
            Part::Retry(_) | Part::Continuation(..) => format!("return m.pause({name})"),
            _ => format!(
                "return m.suspend({}, {arity}, {})",
                from_registers(&name, arity),
                array(self.direct())
            ),
        }
    }

    /// An `if` chain whose `arms` set `results`, and whose `last` arm yields them or leaves.
    fn yielding(
        &mut self,
        results: &[Var],
        mut arms: Vec<(String, Code)>,
        last: Code,
        code: &mut Code,
    ) {
        if !results.is_empty() {
            let results = tuple(&self.locals.all(results));
            arms[0].0.insert_str(0, &format!("let {results} = "));
            arms.iter_mut().for_each(|(_, body)| body.line(&results));
        }
        arms.push(("else".to_owned(), last));
        code.chain(arms, if results.is_empty() { "" } else { ";" });
    }

    fn try_target(&self, target: Target) -> String {
        call(&self.sibling(Part::Try(target)), self.direct())
    }

    fn dispatch(&mut self, decision: &Decision, code: &mut Code) {
        for (conditions, target) in decision {
            let next = self.try_target(*target);
            if conditions.is_empty() {
                return code.line(next);
            }
            code.when(self.conditions(conditions), format!("return {next}"));
        }
        code.line("m.fail()");
    }

    fn head(&mut self, body: &Block, decision: &Decision, code: &mut Code) {
        let mut next = "None".to_owned();
        for (conditions, target) in decision.iter().rev() {
            let retry = format!("Some({})", self.sibling(Part::Retry(*target)));
            next = match conditions[..] {
                [] => retry,
                _ => format!("if {} {{ {retry} }} else {{ {next} }}", self.conditions(conditions)),
            };
        }
        code.line(format!("let next: Option<Code> = {next};"));
        code.line("let neck = m.neck_for(next);");
        code.block("'head:", self.block(body));
        code.line("m.undo(neck);");
        self.dispatch(decision, code);
    }

    /// A `match` on the outcome of a function. If that gives up, control goes on after it.
    fn attempt(&mut self, attempt: &Attempt, mut arms: Code, failure: Failure, code: &mut Code) {
        let Attempt { function, group, inputs } = attempt;
        arms.line(format!("Err(Stop::Fail) => {},", fail(failure)));
        let run = call(&self.context.function_name(*function), self.operands(inputs));
        let (run, given_up) = match group {
            Some(group) => {
                (format!("m.attempt({group}, |m| {run})"), format!("m.gave_up({group})?"))
            }
            None => (run, "{}".to_owned()),
        };
        arms.line(format!("Err(Stop::GiveUp) => {given_up},"));
        code.block(format!("match {run}"), arms);
    }

    fn whole_function(&mut self, attempt: &Attempt, outputs: &[usize], code: &mut Code) {
        let results: Vec<String> = outputs.iter().map(|at| format!("result_{at}")).collect();
        let mut conditions = vec![should_try("should_try_again", attempt)];
        let mut success = Code::default();
        for (index, (&output, result)) in outputs.iter().zip(&results).enumerate() {
            let name = &self.parameters[output];
            code.line(format!("let {name} = {name}.resolved();"));
            conditions.push(format!("{name}.is_var()"));
            conditions.extend(self.context.unit.wakes.then(|| format!("!m.is_attributed({name})")));
            let earlier = outputs[..index].iter().map(|&other| &self.parameters[other]);
            conditions.extend(earlier.map(|other| format!("{name} != {other}")));
            let method = if index == 0 { "bind_result" } else { "unify" };
            success.when(format!("!m.{method}({name}, {result})"), "return m.fail()");
        }
        success.line("return m.proceed();");
        let (mut arms, mut body) = (Code::default(), Code::default());
        arms.block(format!("Ok({}) =>", tuple(&results)), success);
        self.attempt(attempt, arms, Failure::Backtrack, &mut body);
        code.block(format!("if {}", conditions.join(" && ")), body);
    }
}

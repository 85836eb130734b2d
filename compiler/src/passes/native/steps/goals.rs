//! The goals of a body: control and built-ins.

use super::clause::{Attempts, ClauseLowering, Neck, Path};
use crate::ir::formula::Formula;
use crate::ir::steps::{Block, Failure, Instruction, Leaves, Operand, Test, Value};
use crate::passes::native::function::primitives::{TYPE_TESTS, order_comparison};
use crate::passes::native::unit::{Choice, Goal};
use hornpipe_runtime::catalog;
use hornpipe_runtime::native::Comparison;
use hornpipe_runtime::syntax::{Term, Var};

fn may_bind(instruction: &Instruction) -> bool {
    match instruction {
        Instruction::Require(Test::Builtin(name, args), _) => {
            !catalog::builtin(name, args.len()).is_some_and(|builtin| builtin.is_test())
        }
        Instruction::Require(Test::Unify(..) | Test::UnifyValue(..), _)
        | Instruction::Bind(..)
        | Instruction::Destructure { .. }
        | Instruction::BoundOrMade { .. } => true,
        _ => false,
    }
}

impl<'a> ClauseLowering<'a, '_, '_> {
    /// Lowers goals up to the first call, which ends the step.
    pub fn goals(&mut self, goals: &'a [Goal], mut path: Path) -> Block {
        let mut checked = 0;
        for (index, goal) in goals.iter().enumerate() {
            if self.program.unit.wakes && path.block[checked..].iter().any(may_bind) {
                // A step that only runs after hooks stops at once, which keeps the code linear.
                if path.attempts == Attempts::GivenUp {
                    return self.interruption(&goals[index..], path);
                }
                let block = self.interruption(&goals[index..], path.fork());
                path.push(Instruction::IfWoken(block));
            }
            checked = path.block.len();
            let rest = (&goals[index + 1..], Attempts::Allowed);
            match goal {
                Goal::Call(callee, args) if self.attempt(*callee, args, rest.0, &mut path) => {}
                Goal::Call(callee, args) => return self.call(*callee, args, rest, path),
                Goal::Late { call, predefined } => {
                    return self.late_call(call, *predefined, rest, path);
                }
                Goal::Builtin(call) if call.name().is_some_and(|name| name == "arg") => {
                    self.argument(call, rest.0, &mut path)
                }
                Goal::Builtin(call) => {
                    if !goal.is_pure_builtin() {
                        path.close_neck();
                    }
                    self.builtin(call, path.failure(), &mut path);
                }
                Goal::CutTo(barrier) => self.cut(*barrier, &mut path),
                Goal::SoftCut(own) => {
                    path.close_neck();
                    path.push(Instruction::SoftCut(*own));
                }
                Goal::Choice(choice) if !rest.0.is_empty() => {
                    if !self.guard(choice, path.failure(), &mut path) {
                        return path.block;
                    }
                }
                Goal::Choice(choice) => return self.conditional(choice, path),
                Goal::Cut => unreachable!("flattening gives each cut its barrier"),
            }
        }
        path.close_neck();
        path.push(Instruction::Proceed);
        path.block
    }

    /// Ends the step, so that the hooks of attributed variables run before `rest`.
    fn interruption(&mut self, rest: &'a [Goal], mut path: Path) -> Block {
        path.close_neck();
        self.push_frame(rest, Attempts::GivenUp, &mut path);
        path.push(Instruction::Proceed);
        path.block
    }

    fn cut(&mut self, barrier: Var, path: &mut Path) {
        match path.neck {
            Neck::Clear if barrier == self.flat.barrier => {}
            Neck::Open if barrier == self.flat.barrier => path.push(Instruction::Commit),
            _ => path.push(Instruction::Cut(barrier)),
        }
        path.neck = Neck::Clear;
    }

    /// An if-then-else whose conditions only test.
    fn conditional(&mut self, choice: &'a Choice, mut path: Path) -> Block {
        for branch in &choice.branches {
            let Some(condition) = &branch.condition else { return self.goals(&branch.body, path) };
            self.branches += 1;
            let (number, mut inner) = (self.branches, path.fork());
            let may_hold = self.guards(condition, Failure::NextBranch(number), &mut inner);
            let block = if may_hold { self.goals(&branch.body, inner) } else { inner.block };
            path.push(Instruction::Branch(number, block));
        }
        path.push(Instruction::Fail(path.failure()));
        path.block
    }

    /// Goals that only test. It says whether they may succeed.
    fn guards(&mut self, goals: &[Goal], failure: Failure, path: &mut Path) -> bool {
        goals.iter().all(|goal| match goal {
            Goal::Builtin(call) => {
                self.builtin(call, failure, path);
                true
            }
            Goal::Choice(choice) => self.guard(choice, failure, path),
            _ => unreachable!("a guard calls nothing"),
        })
    }

    /// A choice that only tests: a block that is left as soon as a branch has succeeded.
    fn guard(&mut self, choice: &Choice, failure: Failure, path: &mut Path) -> bool {
        self.branches += 1;
        let (whole, mut outer, mut is_left) = (self.branches, path.fork(), false);
        for branch in &choice.branches {
            let Some(condition) = &branch.condition else { break };
            self.branches += 1;
            let (number, mut inner) = (self.branches, outer.fork());
            if self.guards(condition, Failure::NextBranch(number), &mut inner)
                && self.guards(&branch.body, failure, &mut inner)
            {
                inner.push(Instruction::Fail(Failure::NextBranch(whole)));
                is_left = true;
            }
            outer.push(Instruction::Branch(number, inner.block));
        }
        let reaches_end = match choice.branches.last().filter(|last| last.condition.is_none()) {
            Some(last) => self.guards(&last.body, failure, &mut outer),
            None => {
                outer.push(Instruction::Fail(failure));
                false
            }
        };
        match is_left {
            true => path.push(Instruction::Branch(whole, outer.block)),
            false => path.block.extend(outer.block),
        }
        is_left || reaches_end
    }

    /// Evaluating resolves the variables, and after it they are known to be bound.
    fn leaves(&mut self, formulas: &[Formula], path: &mut Path) -> Leaves {
        let mut leaves = Leaves::new();
        for term in formulas.iter().flat_map(Formula::operands) {
            if leaves.iter().all(|(known, _)| known != term) {
                leaves.push((term.clone(), self.build_resolved(term, path)));
                path.resolved.extend(term.as_var());
            }
        }
        leaves
    }

    /// Unifies a value that is neither a variable nor a reference with a term.
    fn unify_resolved(&mut self, value: Operand, term: &Term, path: &mut Path) {
        path.resolved.extend(term.as_var().filter(|var| !path.seen.contains(var)));
        if let Operand::Local(var) = value {
            path.resolved.insert(var);
        }
        self.unify(value, term, path);
    }

    fn both(&mut self, left: &Term, right: &Term, path: &mut Path) -> (Operand, Operand) {
        (self.build_resolved(left, path), self.build_resolved(right, path))
    }

    /// A deterministic built-in. If it is a test, it fails by `failure`.
    fn builtin(&mut self, call: &Term, failure: Failure, path: &mut Path) {
        let name = call.name().cloned().unwrap_or_default();
        let test = match (name.as_str(), call.args()) {
            ("=", [left, right]) => {
                let builds_right =
                    path.is_new(left) || left.as_var().is_none() && !path.is_new(right);
                let (built, matched) = if builds_right { (right, left) } else { (left, right) };
                let value = self.build(built, path);
                return self.unify(value, matched, path);
            }
            ("is", [result, expression]) if let Some(formula) = Formula::of(expression) => {
                let leaves = self.leaves(std::slice::from_ref(&formula), path);
                let number = self.define("Number", Value::Number(formula, leaves), path);
                return self.unify_resolved(number, result, path);
            }
            (name, [left, right])
                if let (Some(comparison), Some(left), Some(right)) =
                    (Comparison::from_name(name), Formula::of(left), Formula::of(right)) =>
            {
                let sides = [left, right];
                let leaves = self.leaves(&sides, path);
                Test::Compare(comparison, sides, leaves)
            }
            (test, [term]) if TYPE_TESTS.contains(&test) => {
                let operand = self.build_resolved(term, path);
                path.resolved.extend(term.as_var().filter(|_| test != "var"));
                Test::Type(name, operand)
            }
            (name @ ("==" | "\\==" | "\\="), [left, right]) => {
                let (left, right) = self.both(left, right, path);
                match name {
                    "==" => Test::Identical(left, right),
                    "\\==" => Test::NotIdentical(left, right),
                    _ => Test::NotUnifiable(left, right),
                }
            }
            (name, [left, right]) if let Some(comparison) = order_comparison(name) => {
                let (left, right) = self.both(left, right, path);
                Test::Order(comparison, left, right)
            }
            ("compare", [order, left, right])
                if path.is_new(order) && order != left && order != right =>
            {
                let (left, right) = self.both(left, right, path);
                let found = self.define("Order", Value::Order(left, right), path);
                return self.unify_resolved(found, order, path);
            }
            ("functor", [term, name, arity]) => return self.functor(term, [name, arity], path),
            (_, args) => Test::Builtin(name, self.build_all(args, path)),
        };
        path.push(Instruction::Require(test, failure));
    }

    fn functor(&mut self, term: &Term, parts: [&Term; 2], path: &mut Path) {
        let result = self.temporary("Term");
        let skeleton = |lowering: &mut Self, path: &mut Path| {
            let [name, arity] = parts.map(|part| lowering.build(part, path));
            path.push(Instruction::Let(result, Value::Skeleton(name, arity)));
        };
        if path.is_new(term) {
            skeleton(self, path);
            return self.unify_resolved(Operand::Local(result), term, path);
        }
        let (subject, mut make) = (self.build_resolved(term, path), path.fork());
        skeleton(self, &mut make);
        make.push(Instruction::Bind(subject.clone(), Operand::Local(result)));
        path.push(Instruction::BoundOrMade { result, subject, make: make.block });
        let found = [self.temporary("Name"), self.temporary("Arity")];
        path.push(Instruction::NameAndArity(found, result));
        for (found, part) in found.into_iter().zip(parts) {
            self.unify_resolved(Operand::Local(found), part, path);
        }
    }

    /// `arg/3`. Anything but a position within a compound is left to the built-in.
    fn argument(&mut self, call: &Term, rest: &'a [Goal], path: &mut Path) {
        let (position, term) = self.both(&call.args()[0], &call.args()[1], path);
        let otherwise = self.late_call(call, true, (rest, Attempts::GivenUp), path.fork());
        let result = self.temporary("Part");
        path.push(Instruction::Argument { result, position, term, otherwise });
        self.unify(Operand::Local(result), &call.args()[2], path);
    }
}

//! The values and tests of a step, as Rust expressions.

use super::StepPrinter;
use crate::back::rust::arithmetic::{Arithmetic, operator};
use crate::back::rust_text::code::{Code, array};
use crate::ir::steps::{Condition, Key, Leaves, Operand, Test, Value};
use hornpipe_runtime::syntax::Var;

impl StepPrinter<'_, '_> {
    fn pair(&mut self, left: &Operand, right: &Operand) -> String {
        format!("{}, {}", self.operand(left), self.operand(right))
    }

    fn arithmetic(&mut self, leaves: &Leaves) -> Arithmetic {
        let operands = leaves.iter().map(|(term, operand)| (term.clone(), self.operand(operand)));
        Arithmetic::in_step(operands.collect(), self.context.floats)
    }

    pub(super) fn assignment(&mut self, var: Var, value: &Value, code: &mut Code) {
        let local = self.locals.of(var);
        let value = match value {
            Value::Copy(operand) => self.operand(operand),
            Value::Resolved(operand) => format!("{}.resolved()", self.operand(operand)),
            Value::NewVariable => "m.var()".to_owned(),
            Value::VariableAt(cell) => format!("m.var_at({cell})"),
            Value::Shared(term) => self.context.symbols.shared(term),
            Value::Compound(shape, args) => {
                let args = self.operands(args);
                self.context.symbols.construction(shape, &args)
            }
            Value::Barrier => "m.barrier()".to_owned(),
            Value::Number(formula, leaves) => {
                return code.append(self.arithmetic(leaves).value(&local, formula));
            }
            Value::Order(left, right) => {
                format!("Word::of_order(m.order({}))", self.pair(left, right))
            }
            Value::Skeleton(name, arity) => format!("m.fresh_term({})?", self.pair(name, arity)),
        };
        code.line(format!("let {local} = {value};"));
    }

    /// The condition under which a test fails.
    pub(super) fn refutation(&mut self, test: &Test, code: &mut Code) -> String {
        match test {
            Test::UnifyValue(left, right @ Operand::Immediate(_)) => {
                let method =
                    if self.context.unit.wakes { "unify_atomic" } else { "unify_constant" };
                format!("!m.{method}({})", self.pair(left, right))
            }
            Test::Unify(left, right) | Test::UnifyValue(left, right) => {
                let method = match test {
                    _ if self.context.unit.wakes || !self.context.is_small => "unify",
                    Test::Unify(..) => "unify_terms",
                    _ => "unify_value",
                };
                format!("!m.{method}({})", self.pair(left, right))
            }
            Test::Compare(comparison, sides, leaves) => {
                let local = self.locals.temporary("holds");
                code.append(self.arithmetic(leaves).holds(&local, *comparison, sides));
                format!("!{local}")
            }
            Test::Type(name, operand) => format!("!{}.is_{name}()", self.operand(operand)),
            Test::Identical(left, right) => format!("!m.identical({})", self.pair(left, right)),
            Test::NotIdentical(left, right) => format!("m.identical({})", self.pair(left, right)),
            Test::NotUnifiable(left, right) => format!("m.unifiable({})", self.pair(left, right)),
            Test::Order(comparison, left, right) => {
                format!(
                    "!(m.order({}) {} Ordering::Equal)",
                    self.pair(left, right),
                    operator(*comparison)
                )
            }
            Test::Builtin(name, args) => {
                let builtin = self.context.symbols.builtin(name, args.len());
                format!("!m.builtin({builtin}, {})?", array(self.operands(args)))
            }
        }
    }

    pub(super) fn key(&mut self, key: &Key) -> String {
        match key {
            Key::Symbol(symbol) => self.context.symbols.key(symbol),
            Key::Boxed => "Word::BOXED".to_owned(),
            Key::Unbound => "Word::UNBOUND".to_owned(),
            Key::Type(_) => unreachable!("no switch is on a type"),
        }
    }

    pub(super) fn conditions(&mut self, conditions: &[Condition]) -> String {
        let condition = |(position, key): &Condition| match key {
            Key::Unbound => format!("{}.is_var()", self.parameters[*position]),
            Key::Type(test) => {
                format!("({0}.is_{test}() || {0}.is_var())", self.parameters[*position])
            }
            _ => format!("{1}.may_be({0})", self.key(key), self.parameters[*position]),
        };
        conditions.iter().map(condition).collect::<Vec<String>>().join(" && ")
    }
}

//! Evaluating expressions: terms on the heap, and formulas compiled ahead of time.

use super::{Binary, Comparison, Fault, Number, Unary, iso};
use crate::heap::{Cell, Tag, Word};
use crate::machine::{Machine, Raised};
use crate::syntax::deep;
use std::cmp::Ordering;

/// One step of a formula in postfix order. Evaluating a formula builds no term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// The value of the term at this index among the operands.
    Arg(u32),
    /// An integer.
    Int(i64),
    /// A float.
    Float(f64),
    /// An operator on the last value.
    Unary(Unary),
    /// An operator on the last two values.
    Binary(Binary),
}

/// A number that needs no allocation. Any other case is evaluated again in full.
#[derive(Clone, Copy)]
enum Quick {
    Int(i64),
    Float(f64),
}

impl Quick {
    #[inline(always)]
    fn of(term: Word) -> Option<Quick> {
        let term = term.resolved();
        if term.is(Tag::Int) {
            Some(Quick::Int(term.int_value()))
        } else {
            term.as_float().map(Quick::Float)
        }
    }

    #[inline(always)]
    fn finite(value: f64) -> Option<Quick> {
        value.is_finite().then_some(Quick::Float(value))
    }

    #[inline(always)]
    fn to_float(self) -> f64 {
        match self {
            Quick::Int(value) => value as f64,
            Quick::Float(value) => value,
        }
    }

    #[inline(always)]
    fn unary(self, operator: Unary) -> Option<Quick> {
        match self {
            Quick::Int(value) => match operator.on_int(value) {
                None if operator.gives_float() => Quick::finite(operator.on_float(value as f64)?),
                result => result.map(Quick::Int),
            },
            Quick::Float(value) => match operator.rounding(value) {
                Some(whole) => (whole.abs() < 1e18).then_some(Quick::Int(whole as i64)),
                None => Quick::finite(operator.on_float(value)?),
            },
        }
    }

    #[inline(always)]
    fn binary(self, operator: Binary, other: Quick) -> Option<Quick> {
        if let (Quick::Int(a), Quick::Int(b)) = (self, other) {
            match operator.on_ints(a, b) {
                None if operator == Binary::Divide && b != -1 => {}
                result => return result.map(Quick::Int),
            }
        }
        Quick::finite(operator.on_floats(self.to_float(), other.to_float())?)
    }

    #[inline(always)]
    fn number(self) -> Number {
        match self {
            Quick::Int(value) => Number::Int(value),
            Quick::Float(value) => Number::Float(value),
        }
    }

    /// The last two values of a formula, the last one second.
    #[inline(always)]
    fn run(formula: &[Step], operands: Cell) -> Option<(Quick, Quick)> {
        const DEPTH: usize = 8;
        let mut stack = [Quick::Int(0); DEPTH];
        let (mut depth, mut last) = (0, Quick::Int(0));
        for step in formula {
            let value = match *step {
                Step::Arg(index) => Quick::of(operands.plus(index as usize).get())?,
                Step::Int(value) => Quick::Int(value),
                Step::Float(value) => Quick::Float(value),
                Step::Unary(operator) => {
                    last = last.unary(operator)?;
                    continue;
                }
                Step::Binary(operator) => {
                    depth -= 1;
                    last = stack[depth % DEPTH].binary(operator, last)?;
                    continue;
                }
            };
            *stack.get_mut(depth)? = last;
            (depth, last) = (depth + 1, value);
        }
        Some((stack[1], last))
    }
}

impl Machine {
    /// The value of a formula, as a term.
    pub(crate) fn formula_value(
        &mut self,
        formula: &[Step],
        operands: Cell,
    ) -> Result<Word, Raised> {
        match Quick::run(formula, operands).filter(|_| !self.is_iso) {
            Some((_, Quick::Int(value))) => self.integer(value),
            Some((_, Quick::Float(value))) => self.number(&Number::Float(value)),
            None => {
                let values = self.run_formula(formula, operands, "is")?;
                self.number(&values[0])
            }
        }
    }

    /// Compares the two values that a formula leaves.
    pub(crate) fn formula_holds(
        &mut self,
        comparison: Comparison,
        formula: &[Step],
        operands: Cell,
    ) -> Result<bool, Raised> {
        let order: Option<Ordering> = match Quick::run(formula, operands).filter(|_| !self.is_iso) {
            Some((Quick::Int(a), Quick::Int(b))) => Some(a.cmp(&b)),
            Some((Quick::Float(a), Quick::Float(b))) => a.partial_cmp(&b),
            Some((a, b)) => a.number().compare(&b.number()),
            None => {
                let values = self.run_formula(formula, operands, comparison.name())?;
                values[0].compare(&values[1])
            }
        };
        Ok(comparison.holds(order))
    }

    #[inline(never)]
    fn run_formula(
        &mut self,
        formula: &[Step],
        operands: Cell,
        caller: &str,
    ) -> Result<Vec<Number>, Raised> {
        let mut values: Vec<Number> = Vec::new();
        for step in formula {
            let mut pop = || values.pop().unwrap_or(Number::Int(0));
            let value = match *step {
                Step::Arg(index) => self.evaluate(operands.plus(index as usize).get()),
                Step::Int(value) => Ok(Number::Int(value)),
                Step::Float(value) => Ok(Number::Float(value)),
                Step::Unary(operator) => self.apply_unary(operator, pop()),
                Step::Binary(operator) => {
                    let second = pop();
                    self.apply_binary(operator, pop(), second)
                }
            };
            values.push(value.inspect_err(|_| self.blame(caller, 2))?);
        }
        Ok(values)
    }

    /// The value of a term.
    pub(crate) fn evaluate(&mut self, term: Word) -> Result<Number, Raised> {
        if self.is_sandboxed() && self.outgrows_heap(term) {
            return Err(self.out_of_memory());
        }
        self.evaluate_at(term, 0)
    }

    fn evaluate_at(&mut self, term: Word, depth: usize) -> Result<Number, Raised> {
        const GUARD_EVERY: usize = 32;
        let term = term.resolved();
        if let Some(number) = Number::of(term) {
            return Ok(number);
        }
        if depth % GUARD_EVERY < GUARD_EVERY - 1 {
            self.evaluate_functor(term, depth + 1)
        } else if self.is_endless_at(depth + 1, term) {
            Err(self.type_error("expression", term))
        } else if depth / 2 > crate::platform::MAX_DEPTH {
            Err(self.out_of_memory())
        } else {
            deep(|| self.evaluate_functor(term, depth + 1))
        }
    }

    fn evaluate_functor(&mut self, term: Word, depth: usize) -> Result<Number, Raised> {
        if let Some(text) = term.as_string() {
            let mut chars = text.chars();
            return match (chars.next(), chars.next()) {
                (Some(only), None) => Ok(Number::Int(only as i64)),
                _ => Err(self.type_error("character", term)),
            };
        }
        if !term.is_callable() {
            return Err(self.instantiation_error());
        }
        let (functor, (first, _)) = (term.goal_functor(), term.arguments());
        let name = self.atoms.owned(functor.name());
        match functor.arity() {
            0 if name.as_str() == "random_float" && self.is_sandboxed() => {
                self.require_system("random numbers")?
            }
            0 if let Some(value) = self.constant_named(&name) => return Ok(value),
            1 if let Some(operator) = Unary::from_name(&name) => {
                let operand = self.evaluate_at(first.get(), depth)?;
                return self.apply_unary(operator, operand);
            }
            1 if name == "random" => {
                let bound = self.evaluate_at(first.get(), depth)?;
                return self.random_below(bound);
            }
            2 if let Some(operator) = Binary::from_name(&name) => {
                let a = self.evaluate_at(first.get(), depth)?;
                let b = self.evaluate_at(first.plus(1).get(), depth)?;
                return self.apply_binary(operator, a, b);
            }
            2 if name == "getbit" => {
                let value = self.evaluate_at(first.get(), depth)?;
                let place = self.evaluate_at(first.plus(1).get(), depth)?;
                let shifted = self.apply_binary(Binary::ShiftRight, value, place)?;
                return self.apply_binary(Binary::And, shifted, Number::Int(1));
            }
            2 if term.is_cons() && first.plus(1).get().resolved() == Word::NIL => {
                return match self.as_char(first.get().resolved()) {
                    Some(character) => Ok(Number::Int(character as i64)),
                    None => self.evaluate_at(first.get(), depth),
                };
            }
            _ => {}
        }
        let functor =
            if self.is_iso && term.is_cons() { self.atom(".").with_arity(2) } else { functor };
        let indicator = self.indicator(functor);
        Err(self.type_error("evaluable", indicator))
    }

    fn constant_named(&mut self, name: &str) -> Option<Number> {
        Some(match name {
            "pi" => Number::Float(std::f64::consts::PI),
            "e" => Number::Float(std::f64::consts::E),
            "inf" | "infinite" => Number::Float(f64::INFINITY),
            "nan" => Number::Float(f64::NAN),
            "epsilon" => Number::Float(f64::EPSILON),
            "max_integer" => Number::Int(i64::MAX),
            "min_integer" => Number::Int(i64::MIN),
            "max_tagged_integer" => Number::Int(Word::MAX_INT),
            "min_tagged_integer" => Number::Int(!Word::MAX_INT),
            "random_float" => Number::Float(self.session.random().f64().max(f64::MIN_POSITIVE)),
            "cputime" => Number::Float(crate::platform::processor_time().as_secs_f64()),
            "realtime" => Number::Int(crate::platform::wall_time().as_secs() as i64),
            _ => return None,
        })
    }

    fn random_below(&mut self, bound: Number) -> Result<Number, Raised> {
        self.require_system("random numbers")?;
        let bound = bound.into_integer().map_err(|fault| self.fault(fault, "random", 1))?;
        if bound <= 0.into() {
            return Err(self.fault(super::UNDEFINED, "random", 1));
        }
        // With 64 bits to spare, the remainder is as good as uniform.
        let count = super::number::bits(&bound) / 32 + 3;
        let digits = (0..count).flat_map(|_| self.session.random().u32(..).to_le_bytes());
        let drawn = dashu_int::UBig::from_le_bytes(&digits.collect::<Vec<u8>>());
        Ok((dashu_int::IBig::from(drawn) % bound).into())
    }

    pub(crate) fn apply_unary(
        &mut self,
        operator: Unary,
        operand: Number,
    ) -> Result<Number, Raised> {
        let special = self.is_iso.then(|| iso::unary(operator, &operand)).flatten();
        special
            .unwrap_or_else(|| operator.apply(operand))
            .map_err(|fault| self.fault(fault, operator.name(), 1))
    }

    pub(crate) fn apply_binary(
        &mut self,
        operator: Binary,
        a: Number,
        b: Number,
    ) -> Result<Number, Raised> {
        if self.is_iso
            && let Some(outcome) = iso::binary(operator, &a, &b)
        {
            return outcome.map_err(|fault| self.fault(fault, operator.name(), 2));
        }
        if let (Number::Int(a), Number::Int(b)) = (&a, &b)
            && let Some(result) = operator.on_ints(*a, *b)
        {
            return Ok(Number::Int(result));
        }
        // An operation needs room for its operands and its result several times over.
        let max_bits =
            if self.is_sandboxed() { 1 << 20 } else { self.settings.memory_limit as u64 };
        operator.apply(a, b, max_bits).map_err(|fault| self.fault(fault, operator.name(), 2))
    }

    #[cold]
    fn fault(&mut self, fault: Fault, name: &str, arity: usize) -> Raised {
        let raised = match fault {
            Fault::Evaluation(kind) => self.worded_error("evaluation_error", &[kind], &[]),
            Fault::TooLarge => self.out_of_memory(),
            Fault::Type(expected, culprit) => match self.number(&culprit) {
                Ok(culprit) => self.type_error(expected, culprit),
                Err(raised) => raised,
            },
        };
        self.blame(name, arity);
        raised
    }
}

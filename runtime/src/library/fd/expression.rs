//! From arithmetic expressions to sums. What is not linear gets a variable and a propagator.

use super::functions::Function;
use super::int::{Int, ONE, ZERO};
use super::linear::{Constraint, Relation};
use super::logic::Connective;
use super::solver::{Event, Kind, Outcome, Solver, Stop};
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::arith::{Binary, Comparison, Unary};
use crate::syntax::deep;
use rustc_hash::FxHashMap;

struct Sum {
    terms: Vec<(Int, Word)>,
    constant: Int,
}

/// Under reification, the truth values that say whether the partial functions are defined.
/// Anywhere else an undefined one just fails.
type Conditions<'a> = Option<&'a mut Vec<Word>>;

impl Sum {
    fn new() -> Sum {
        Sum { terms: Vec::new(), constant: ZERO }
    }

    fn add_scaled(&mut self, other: Sum, factor: &Int) {
        self.constant = &self.constant + &(&other.constant * factor);
        self.terms.extend(other.terms.into_iter().map(|(own, variable)| (&own * factor, variable)));
    }
}

impl Solver<'_> {
    /// The name of a resolved term, or nothing.
    pub(super) fn name(&self, term: Word) -> &str {
        if term.is_compound() { self.m.atoms.text(term.key().name()) } else { "" }
    }

    /// Adds `factor` times an expression to a sum. A long chain of `+` and `-` takes no stack.
    fn add(
        &mut self,
        sum: &mut Sum,
        factor: &Int,
        term: Word,
        depth: usize,
        mut conditions: Conditions,
    ) -> Outcome {
        let (mut term, mut depth, start) = (term.resolved(), depth, sum.terms.len());
        while let Some([left, right]) =
            term.match_functor(known!("+" / 2)).or(term.match_functor(known!("-" / 2)))
        {
            let own = if term.functor() == known!("+" / 2) { factor.clone() } else { -factor };
            depth += 1;
            self.check_depth(depth, term)?;
            let before = sum.terms.len();
            self.add_part(sum, &own, right, depth, conditions.as_deref_mut())?;
            sum.terms[before..].reverse();
            term = left;
        }
        let before = sum.terms.len();
        self.add_operand(sum, factor, term, depth, conditions)?;
        // The chain was read from the right.
        sum.terms[before..].reverse();
        sum.terms[start..].reverse();
        Ok(())
    }

    pub(super) fn check_depth(&mut self, depth: usize, term: Word) -> Outcome {
        if self.m.is_out_of_stack() {
            return Err(self.m.out_of_memory().into());
        }
        if self.m.is_endless_at(depth, term) {
            Err(self.m.type_error("acyclic_term", term).into())
        } else {
            Ok(())
        }
    }

    #[inline]
    fn add_part(
        &mut self,
        sum: &mut Sum,
        factor: &Int,
        term: Word,
        depth: usize,
        conditions: Conditions,
    ) -> Outcome {
        if !term.is_compound() {
            return self.add_operand(sum, factor, term, depth, conditions);
        }
        self.check_depth(depth + 1, term)?;
        deep(|| self.add(sum, factor, term, depth + 1, conditions))
    }

    fn sum_of(&mut self, term: Word, depth: usize, conditions: Conditions) -> Outcome<Sum> {
        let mut sum = Sum::new();
        self.add_part(&mut sum, &ONE, term.resolved(), depth, conditions)?;
        self.merge(&mut sum)?;
        Ok(sum)
    }

    fn add_operand(
        &mut self,
        sum: &mut Sum,
        factor: &Int,
        term: Word,
        depth: usize,
        mut conditions: Conditions,
    ) -> Outcome {
        if term.is_var() {
            self.m.reserve(2 * sum.terms.len())?;
            sum.terms.push((factor.clone(), term));
            return Ok(());
        }
        if let Some(value) = Int::of_term(term) {
            sum.constant = &sum.constant + &(factor * &value);
            return Ok(());
        }
        let (first, arity) = term.arguments();
        let operand = |index: usize| first.plus(index).get().resolved();
        let function = match (self.name(term), arity) {
            ("-", 1) => return self.add_part(sum, &-factor, operand(0), depth, conditions),
            ("?" | "#", 1) => {
                self.value(operand(0))?;
                return self.add_operand(sum, factor, operand(0), depth, conditions);
            }
            (name, arity) => Function::named(name, arity),
        };
        let function = function.ok_or_else(|| self.m.domain_error("clpfd_expression", term))?;
        let left = self.sum_of(operand(0), depth, conditions.as_deref_mut())?;
        let right = match arity {
            1 => Sum::new(),
            _ => self.sum_of(operand(1), depth, conditions.as_deref_mut())?,
        };
        match (function, left.terms.is_empty(), right.terms.is_empty()) {
            (Function::Binary(Binary::Multiply), true, _) => {
                sum.add_scaled(right, &(factor * &left.constant))
            }
            (Function::Binary(Binary::Multiply), _, true) => {
                sum.add_scaled(left, &(factor * &right.constant))
            }
            (_, true, true) => {
                match (self.evaluate(function, &left.constant, &right.constant)?, conditions) {
                    (Some(value), _) => sum.constant = &sum.constant + &(factor * &value),
                    (None, Some(conditions)) => conditions.push(Word::int(0)),
                    (None, None) => return Err(Stop::Fail),
                }
            }
            _ => {
                let mut operands = [self.variable_for(left)?, self.variable_for(right)?];
                if let Some(conditions) = conditions {
                    self.make_total(function, &mut operands, conditions)?;
                }
                sum.terms.push((factor.clone(), self.post_function(function, operands)?));
            }
        }
        Ok(())
    }

    /// Gives each variable one term.
    fn merge(&mut self, sum: &mut Sum) -> Outcome {
        const FEW: usize = 16;
        if sum.terms.len() < 2 && sum.terms.iter().all(|(factor, _)| *factor != ZERO) {
            return Ok(());
        }
        let mut places: FxHashMap<Word, usize> = FxHashMap::default();
        let (all, mut kept) = (sum.terms.len(), 0);
        for index in 0..all {
            let (factor, variable) = (sum.terms[index].0.clone(), sum.terms[index].1.resolved());
            let place = match all {
                ..FEW => sum.terms[..kept].iter().position(|own| own.1 == variable).unwrap_or(kept),
                _ => *places.entry(variable).or_insert(kept),
            };
            let factor = if place < kept { &sum.terms[place].0 + &factor } else { factor };
            sum.terms[place] = (factor, variable);
            kept = kept.max(place + 1);
        }
        sum.terms.truncate(kept);
        let mut cancelled = sum.terms.extract_if(.., |(factor, _)| *factor == ZERO);
        cancelled.try_for_each(|(_, variable)| self.declare(variable))
    }

    /// An integer or variable that equals a sum.
    fn variable_for(&mut self, Sum { mut terms, constant }: Sum) -> Outcome<Word> {
        match &terms[..] {
            [] => Ok(constant.to_word(self.m)?),
            [(Int::Small(1), variable)] if constant == ZERO => Ok(*variable),
            _ => {
                let result = self.m.var();
                terms.push((Int::Small(-1), result));
                let constraint =
                    Constraint { terms, relation: Relation::Equal, constant: -&constant };
                self.post_linear(constraint, None).map(|()| result)
            }
        }
    }

    /// The truth value of `factor * term` in a relation to a constant.
    fn test(
        &mut self,
        factor: i64,
        term: Word,
        relation: Relation,
        constant: i64,
    ) -> Outcome<Word> {
        let (truth, terms) = (self.truth_value()?, vec![(Int::Small(factor), term)]);
        self.post_linear(
            Constraint { terms, relation, constant: Int::Small(constant) },
            Some(truth),
        )?;
        Ok(truth)
    }

    /// Notes when a function is defined, and replaces an operand so that it always is.
    fn make_total(
        &mut self,
        function: Function,
        [x, y]: &mut [Word; 2],
        conditions: &mut Vec<Word>,
    ) -> Outcome {
        use Binary::{Div, IntPower, Max, Mod, Multiply, Quotient, Rem};
        match function {
            Function::Binary(Quotient | Div | Mod | Rem) if self.may_be(*y, &ZERO)? => {
                let is_defined = self.test(1, *y, Relation::Unequal, 0)?;
                let terms = vec![(ONE, *y), (Int::Small(-1), is_defined)];
                *y = self.variable_for(Sum { terms, constant: ONE })?;
                conditions.push(is_defined);
            }
            Function::Binary(IntPower) if self.bounds(*y)?.0.is_negative() => {
                let size = self.post_function(Function::Unary(Unary::Abs), [*x, Word::int(0)])?;
                let cases = [
                    self.test(-1, *y, Relation::AtMost, 0)?,
                    self.test(1, size, Relation::Equal, 1)?,
                ];
                let is_defined = self.truth_value()?;
                self.post_connective(Connective::OR, cases, is_defined)?;
                *y = self.post_function(Function::Binary(Multiply), [*y, is_defined])?;
                conditions.push(is_defined);
            }
            Function::Unary(operator @ (Unary::Msb | Unary::Lsb | Unary::PopCount)) => {
                let least = i64::from(operator != Unary::PopCount);
                conditions.push(self.test(-1, *x, Relation::AtMost, -least)?);
                *x = self.post_function(Function::Binary(Max), [*x, Word::int(least)])?;
            }
            _ => {}
        }
        Ok(())
    }

    /// A comparison of two expressions as a linear constraint.
    pub(super) fn compared(
        &mut self,
        comparison: Comparison,
        sides: [Word; 2],
        mut conditions: Conditions,
    ) -> Outcome<Constraint> {
        let (sign, relation, gap) = match comparison {
            Comparison::Equal => (1, Relation::Equal, 0),
            Comparison::Unequal => (1, Relation::Unequal, 0),
            Comparison::AtMost => (1, Relation::AtMost, 0),
            Comparison::Less => (1, Relation::AtMost, 1),
            Comparison::AtLeast => (-1, Relation::AtMost, 0),
            Comparison::Greater => (-1, Relation::AtMost, 1),
        };
        let mut sum = Sum { terms: Vec::new(), constant: Int::Small(gap) };
        self.add(&mut sum, &Int::Small(sign), sides[0], 0, conditions.as_deref_mut())?;
        self.add(&mut sum, &Int::Small(-sign), sides[1], 0, conditions)?;
        self.merge(&mut sum)?;
        Ok(Constraint { terms: sum.terms, relation, constant: -&sum.constant })
    }

    /// Posts a comparison of two resolved expressions.
    pub fn compare(&mut self, comparison: Comparison, sides: [Word; 2]) -> Outcome {
        if comparison == Comparison::Unequal
            && Int::of_term(sides[1]).is_some_and(|distance| distance > ZERO)
            && self.name(sides[0]) == "abs"
            && sides[0].arguments().1 == 1
            && let Some([x, y]) =
                sides[0].fields::<1>()[0].resolved().match_functor(known!("-" / 2))
            && [x, y].iter().all(|own| own.is_var() || own.is_integer())
        {
            return self.post(Kind::Distance, &[x, y, sides[1]], Event::Value, &[x, y]);
        }
        match self.compared(comparison, sides, None)? {
            Constraint { terms, relation: Relation::Equal, constant: Int::Small(0) } if matches!(&terms[..], [(a, _), (b, _)] if *a == -b) => {
                self.equate(terms[1].1, terms[0].1)
            }
            constraint => self.post_linear(constraint, None),
        }
    }
}

//! Linear constraints: `a1*X1 + ... + an*Xn` compared with a constant.

use super::int::{Int, ONE, ZERO};
use super::solver::{Event, Kind, Outcome, Propagator, Solver, require};
use crate::heap::Word;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    AtMost,
}

impl Relation {
    pub fn of(word: Word) -> Relation {
        [Relation::Equal, Relation::Unequal, Relation::AtMost][word.int_value() as usize]
    }

    /// Whether it holds between 0 and a constant.
    fn holds(self, constant: &Int) -> bool {
        match self {
            Relation::Equal => *constant == ZERO,
            Relation::Unequal => *constant != ZERO,
            Relation::AtMost => !constant.is_negative(),
        }
    }
}

/// That a sum of variables with factors stands in a relation to a constant.
pub struct Constraint {
    pub terms: Vec<(Int, Word)>,
    pub relation: Relation,
    pub constant: Int,
}

impl Constraint {
    pub fn negated(mut self) -> Constraint {
        match self.relation {
            Relation::Equal => self.relation = Relation::Unequal,
            Relation::Unequal => self.relation = Relation::Equal,
            Relation::AtMost => {
                self.terms.iter_mut().for_each(|(factor, _)| *factor = -&*factor);
                self.constant = &-&self.constant - &ONE;
            }
        }
        self
    }
}

/// A term whose variable is unbound, with the least and the greatest that it can be.
pub struct Term {
    factor: Int,
    variable: Word,
    least: Int,
    greatest: Int,
}

/// A sum of bounds, with the infinite ones counted apart so that any one can be taken out again.
struct Total {
    finite: Int,
    infinite: usize,
}

impl Total {
    #[inline(always)]
    fn of<'a>(bounds: impl Iterator<Item = &'a Int>) -> Total {
        let mut total = Total { finite: ZERO, infinite: 0 };
        for bound in bounds {
            if bound.is_finite() {
                total.finite = &total.finite + bound
            } else {
                total.infinite += 1
            }
        }
        total
    }

    /// What is left of `constant` for one term when the others are at their bounds.
    #[inline(always)]
    fn room(&self, constant: &Int, own: &Int) -> Option<Int> {
        match (self.infinite, own.is_finite()) {
            (0, _) => Some(&(constant - &self.finite) + own),
            (1, false) => Some(constant - &self.finite),
            _ => None,
        }
    }

    fn value(&self) -> Option<&Int> {
        (self.infinite == 0).then_some(&self.finite)
    }
}

impl Solver<'_> {
    /// Posts a constraint, or with `truth` makes that say whether it holds.
    pub(super) fn post_linear(&mut self, constraint: Constraint, truth: Option<Word>) -> Outcome {
        let Constraint { terms, relation, constant } = &constraint;
        match (&terms[..], truth) {
            ([], None) => return require(relation.holds(constant)),
            ([(factor, variable)], None) => {
                return self.unary(factor, *variable, *relation, constant);
            }
            _ => {}
        }
        let are_units = terms.iter().all(|(factor, _)| factor.abs() == ONE);
        if let ([(a, x), (b, y)], Relation::Unequal, None) = (&terms[..], relation, truth)
            && are_units
            && a != b
        {
            let offset = (constant * a).to_word(self.m)?;
            return self.post(Kind::Apart, &[*x, *y, offset], Event::Value, &[*x, *y]);
        }
        if *relation == Relation::Equal && truth.is_none() && !are_units {
            let divisor = terms.iter().fold(ZERO, |divisor, (factor, _)| divisor.gcd(factor));
            require(constant.exactly_by(&divisor).is_some())?;
        }
        let head =
            [truth.unwrap_or(Word::int(1)), Word::int(*relation as i64), constant.to_word(self.m)?];
        let mut args = Vec::from(head);
        for (factor, variable) in terms {
            args.extend([factor.to_word(self.m)?, *variable]);
        }
        let watched: Vec<Word> = terms.iter().map(|(_, variable)| *variable).chain(truth).collect();
        let event = match relation {
            Relation::AtMost => Event::Bounds,
            Relation::Unequal if truth.is_none() => Event::Value,
            _ if terms.len() <= 2 && truth.is_some() || terms.len() <= 3 && are_units => {
                Event::Domain
            }
            _ => Event::Bounds,
        };
        self.post(
            if truth.is_some() { Kind::ReifiedLinear } else { Kind::Linear },
            &args,
            event,
            &watched,
        )
    }

    fn unary(
        &mut self,
        factor: &Int,
        variable: Word,
        relation: Relation,
        constant: &Int,
    ) -> Outcome {
        match (relation, constant.exactly_by(factor)) {
            (Relation::Equal, Some(value)) => self.fix(variable, &value),
            (Relation::Equal, None) => require(false),
            (Relation::Unequal, Some(value)) => self.remove(variable, &value),
            (Relation::Unequal, None) => self.declare(variable),
            (Relation::AtMost, _) => self.at_most(factor, variable, constant),
        }
    }

    /// Says no more of a term than that it is an integer.
    pub fn declare(&mut self, term: Word) -> Outcome {
        if self.value(term)?.is_none() {
            self.constrained(term.resolved())?;
        }
        Ok(())
    }

    #[inline]
    fn at_most(&mut self, factor: &Int, variable: Word, limit: &Int) -> Outcome {
        match factor.is_negative() {
            true => self.narrow(variable, &limit.ceiling_by(factor), &Int::Sup),
            false => self.narrow(variable, &Int::Inf, &limit.floor_by(factor)),
        }
    }

    /// Finds a propagator's open terms, and gives its constant less the other terms.
    #[inline(always)]
    fn gather(&mut self, propagator: Propagator, terms: &mut Vec<Term>) -> Outcome<Int> {
        let mut constant = Int::of(propagator.cell(2).get());
        terms.clear();
        for index in (3..propagator.arity()).step_by(2) {
            let [factor, variable] = propagator.cell(index).read();
            let (mut factor, variable) = (Int::of(factor), variable.resolved());
            let (low, high) = self.bounds(variable)?;
            if variable.is_nonvar() {
                constant = &constant - &(&factor * &low);
                continue;
            }
            // Unification may have made two variables one.
            if let Some(same) = terms.pop_if(|last| last.variable == variable) {
                factor = &factor + &same.factor;
            }
            let (low, high) = (&factor * &low, &factor * &high);
            let (least, greatest) = if factor.is_negative() { (high, low) } else { (low, high) };
            if factor != ZERO {
                terms.push(Term { factor, variable, least, greatest });
            }
        }
        Ok(constant)
    }

    /// What a linear propagator still asks.
    pub(super) fn constraint(&mut self, propagator: Propagator) -> Outcome<Constraint> {
        let mut terms = Vec::new();
        let constant = self.gather(propagator, &mut terms)?;
        let terms = terms.into_iter().map(|term| (term.factor, term.variable)).collect();
        Ok(Constraint { terms, relation: Relation::of(propagator.cell(1).get()), constant })
    }

    /// `1, Relation, Constant, Factor, Variable, ...`
    pub(super) fn linear(&mut self, propagator: Propagator) -> Outcome {
        let mut terms = std::mem::take(&mut self.terms);
        let constant = self.gather(propagator, &mut terms)?;
        if self.enforce(&terms, Relation::of(propagator.cell(1).get()), &constant)? {
            self.retire(propagator);
        }
        self.terms = terms;
        Ok(())
    }

    /// Narrows the variables, and says whether that leaves nothing to enforce.
    #[inline(always)]
    fn enforce(&mut self, terms: &[Term], relation: Relation, constant: &Int) -> Outcome<bool> {
        match (terms, relation) {
            ([], _) => return require(relation.holds(constant)).map(|()| true),
            ([one], _) => {
                return self.unary(&one.factor, one.variable, relation, constant).map(|()| true);
            }
            (_, Relation::Unequal) => return Ok(false),
            ([x, y], Relation::Equal) if *constant == ZERO && x.factor == -&y.factor => {
                return self.equate(x.variable, y.variable).map(|()| true);
            }
            ([x, y], Relation::Equal)
                if (self.has_holes(x.variable) || self.has_holes(y.variable))
                    && x.factor.abs() == ONE
                    && y.factor.abs() == ONE =>
            {
                return self
                    .carry_over(x, y, constant)
                    .and_then(|()| self.carry_over(y, x, constant))
                    .map(|()| false);
            }
            _ => {}
        }
        let least = Total::of(terms.iter().map(|term| &term.least));
        let greatest = Total::of(terms.iter().map(|term| &term.greatest));
        if relation == Relation::AtMost && greatest.value().is_some_and(|sum| sum <= constant) {
            return Ok(true);
        }
        for Term { factor, variable, least: low, greatest: high } in terms {
            if let Some(most) = least.room(constant, low).filter(|most| most < high) {
                self.at_most(factor, *variable, &most)?;
            }
            if relation == Relation::Equal
                && let Some(fewest) = greatest.room(constant, high).filter(|fewest| fewest > low)
            {
                self.at_most(&-factor, *variable, &-&fewest)?;
            }
        }
        Ok(false)
    }

    /// Gives `to` the domain of `from`, where both have factors of 1 or -1.
    fn carry_over(&mut self, from: &Term, to: &Term, constant: &Int) -> Outcome {
        let domain = self.domain(from.variable)?;
        let domain = if from.factor == to.factor { domain.negated() } else { domain };
        self.restrict(to.variable, &domain.shifted(&(constant * &to.factor)))
    }

    /// `Truth, Relation, Constant, Factor, Variable, ...`
    pub(super) fn reified_linear(&mut self, propagator: Propagator) -> Outcome {
        let [truth, relation] = propagator.args();
        if let Some(truth) = self.value(truth)? {
            self.retire(propagator);
            let constraint = self.constraint(propagator)?;
            return self
                .post_linear(if truth == ZERO { constraint.negated() } else { constraint }, None);
        }
        let mut terms = std::mem::take(&mut self.terms);
        let constant = self.gather(propagator, &mut terms)?;
        let (least, greatest) = (
            Total::of(terms.iter().map(|own| &own.least)),
            Total::of(terms.iter().map(|own| &own.greatest)),
        );
        let is_above = least.value().is_some_and(|sum| *sum > constant);
        let verdict = match (Relation::of(relation), &terms[..]) {
            (relation, []) => Some(relation.holds(&constant)),
            (Relation::AtMost, _) if is_above => Some(false),
            (Relation::AtMost, _) => greatest.value().filter(|sum| **sum <= constant).map(|_| true),
            (relation, [one]) => match constant.exactly_by(&one.factor) {
                Some(value) if self.may_be(one.variable, &value)? => None,
                _ => Some(relation == Relation::Unequal),
            },
            (relation, _) => (is_above || greatest.value().is_some_and(|sum| *sum < constant))
                .then_some(relation == Relation::Unequal),
        };
        self.terms = terms;
        let Some(verdict) = verdict else { return Ok(()) };
        self.retire(propagator);
        self.fix(truth, &Int::Small(verdict.into()))
    }

    /// `X, Y, Offset` for `X #\= Y + Offset`.
    pub(super) fn apart(&mut self, propagator: Propagator) -> Outcome {
        let [x, y, offset] = propagator.args();
        let offset = Int::of(offset);
        match (self.value(x)?, self.value(y)?) {
            (Some(x), _) => self.remove(y, &(&x - &offset))?,
            (_, Some(y)) => self.remove(x, &(&y + &offset))?,
            _ => return require(x != y || offset != ZERO),
        }
        self.retire(propagator);
        Ok(())
    }

    /// `X, Y, Distance` for `abs(X - Y) #\= Distance`, which is positive.
    pub(super) fn distance(&mut self, propagator: Propagator) -> Outcome {
        let [x, y, distance] = propagator.args();
        let (known, other) = if x.is_var() { (y, x) } else { (x, y) };
        let Some(value) = self.value(known)? else { return Ok(()) };
        self.retire(propagator);
        self.remove(other, &(&value + &Int::of(distance)))?;
        self.remove(other, &(&value - &Int::of(distance)))
    }
}

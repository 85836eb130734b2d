//! The functions that are not linear: `Z = f(X, Y)`, by reasoning on bounds.

use super::domain::{Domain, Interval};
use super::int::{Int, ONE, ZERO};
use super::solver::{Event, Kind, Outcome, Propagator, Solver, Stop};
use crate::heap::Word;
use crate::machine::arith::{Binary, Comparison, Unary};

/// One that is unary has 0 for its second operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Function {
    Unary(Unary),
    Binary(Binary),
}

const FUNCTIONS: [Function; 18] = {
    use {Binary::*, Function::Binary as Two, Function::Unary as One, Unary::*};
    [
        Two(Multiply),
        One(Abs),
        Two(Quotient),
        Two(Div),
        Two(Mod),
        Two(Rem),
        Two(Min),
        Two(Max),
        Two(IntPower),
        Two(ShiftLeft),
        Two(ShiftRight),
        Two(And),
        Two(Or),
        Two(Xor),
        One(Not),
        One(Msb),
        One(Lsb),
        One(PopCount),
    ]
};

/// The most bits that a power is worked out to, if it only serves as a bound.
const MOST_BITS: u64 = 1 << 16;

impl Function {
    pub fn named(name: &str, arity: usize) -> Option<Function> {
        let found = match arity {
            1 => Function::Unary(Unary::from_name(name)?),
            2 => Function::Binary(Binary::from_name(name)?),
            _ => return None,
        };
        FUNCTIONS.contains(&found).then_some(found)
    }

    pub fn of(word: Word) -> Function {
        FUNCTIONS[word.int_value() as usize]
    }
}

/// The least and the greatest of what an operation gives for the ends of two intervals.
fn corners(a: &Interval, b: &Interval, operation: impl Fn(&Int, &Int) -> Int) -> Interval {
    let mut values =
        [(&a.0, &b.0), (&a.0, &b.1), (&a.1, &b.0), (&a.1, &b.1)].map(|(a, b)| operation(a, b));
    values.sort_unstable();
    let [least, _, _, greatest] = values;
    (least, greatest)
}

/// The negative and the positive part of an interval, as far as it has them.
fn signed_parts((low, high): &Interval) -> impl Iterator<Item = Interval> + use<> {
    let negative = (low.clone(), high.clone().min(Int::Small(-1)));
    [negative, (low.clone().max(ONE), high.clone())].into_iter().filter(|(low, high)| low <= high)
}

fn has_zero((low, high): &Interval) -> bool {
    *low <= ZERO && ZERO <= *high
}

/// The bounds of the absolute values.
fn magnitudes(interval: &Interval) -> Interval {
    let (a, b) = (interval.0.abs(), interval.1.abs());
    (if has_zero(interval) { ZERO } else { a.clone().min(b.clone()) }, a.max(b))
}

/// The smallest interval around some others. It is empty if there are none.
fn hull(parts: impl Iterator<Item = Interval>) -> Interval {
    let parts = parts.filter(|(low, high)| low <= high);
    parts.fold((Int::Sup, Int::Inf), |(a, b), (low, high)| (a.min(low), b.max(high)))
}

/// A power of a base that is not negative, unless it is too large to be of use.
fn power(base: &Int, exponent: &Int) -> Option<Int> {
    match (base, exponent) {
        (_, Int::Small(0)) | (Int::Small(1), _) => Some(ONE),
        (Int::Small(0), _) => Some(ZERO),
        (Int::Small(_) | Int::Big(_), Int::Small(times @ 1..))
            if base.bits().saturating_mul(*times as u64) <= MOST_BITS =>
        {
            Some(base.big().pow(*times as usize).into())
        }
        _ => None,
    }
}

/// The root of a bound, rounded towards 0, and whether it is exact.
fn root(value: &Int, degree: u32) -> (Int, bool) {
    if !value.is_finite() {
        return (value.clone(), true);
    }
    let root = value.big().nth_root(degree as usize);
    let is_exact = root.pow(degree as usize) == value.big();
    (root.into(), is_exact)
}

/// The integers whose powers of an odd degree, or whose positive powers, lie in an interval.
fn roots((low, high): &Interval, degree: u32) -> Interval {
    let ((least, is_low_exact), (greatest, is_high_exact)) =
        (root(low, degree), root(high, degree));
    (
        if is_low_exact || low.is_negative() { least } else { &least + &ONE },
        if is_high_exact || !high.is_negative() { greatest } else { &greatest - &ONE },
    )
}

/// The greatest exponent at which a base of at least 2 stays within a finite limit, or -1.
fn logarithm(base: &Int, limit: &Int) -> Int {
    let powers = std::iter::successors(Some(ONE), |power| Some(power * base));
    Int::Small(powers.take_while(|power| power <= limit).count() as i64 - 1)
}

impl Solver<'_> {
    /// The value for finite operands, if there is one.
    pub(super) fn evaluate(
        &mut self,
        function: Function,
        x: &Int,
        y: &Int,
    ) -> Outcome<Option<Int>> {
        use Binary::{Div, IntPower, Mod, Quotient, Rem};
        let number = match function {
            Function::Binary(Quotient | Div | Mod | Rem) if *y == ZERO => return Ok(None),
            Function::Binary(IntPower) if y.is_negative() && x.abs() != ONE => return Ok(None),
            Function::Unary(Unary::Msb | Unary::Lsb) if *x < ONE => return Ok(None),
            Function::Unary(Unary::PopCount) if x.is_negative() => return Ok(None),
            Function::Unary(operator) => self.m.apply_unary(operator, x.to_number())?,
            Function::Binary(operator) => {
                self.m.apply_binary(operator, x.to_number(), y.to_number())?
            }
        };
        Ok(Int::of_number(number))
    }

    /// A new variable for the value of a function.
    pub(super) fn post_function(&mut self, function: Function, [x, y]: [Word; 2]) -> Outcome<Word> {
        let is_square =
            function == Function::Binary(Binary::Multiply) && x.resolved() == y.resolved();
        let (function, y) = if is_square {
            (Function::Binary(Binary::IntPower), Word::int(2))
        } else {
            (function, y)
        };
        let number = FUNCTIONS.iter().position(|own| *own == function).unwrap_or(0);
        let event =
            if function == Function::Unary(Unary::Abs) { Event::Domain } else { Event::Bounds };
        let z = self.m.var();
        self.post(Kind::Function, &[Word::int(number as i64), x, y, z], event, &[x, y, z])?;
        Ok(z)
    }

    fn keep(&mut self, term: Word, (low, high): Interval) -> Outcome {
        self.narrow(term, &low, &high)
    }

    /// `Function, X, Y, Z`
    pub(super) fn function(&mut self, propagator: Propagator) -> Outcome {
        use Binary::{Div, IntPower, Max, Min, Mod, Multiply, Quotient, Rem};
        let [function, x, y, z] = propagator.args();
        if let (Some(a), Some(b)) = (self.value(x)?, self.value(y)?) {
            self.retire(propagator);
            let value = self.evaluate(Function::of(function), &a, &b)?.ok_or(Stop::Fail)?;
            return self.fix(z, &value);
        }
        match Function::of(function) {
            Function::Binary(Multiply) if x == y => self.fixed_power(propagator, x, 2, z),
            Function::Binary(Multiply) => self.product(propagator, [x, y, z]),
            Function::Binary(operator @ (Quotient | Div)) => self.quotient(operator, [x, y, z]),
            Function::Binary(operator @ (Mod | Rem)) => self.remainder(operator, [x, y, z]),
            Function::Binary(operator @ (Min | Max)) => {
                self.extreme(propagator, operator, [x, y, z])
            }
            Function::Binary(IntPower) => match y.small() {
                Some(degree @ 1..=0xffff) => self.fixed_power(propagator, x, degree as u32, z),
                _ => self.open_power([x, y, z]),
            },
            Function::Unary(Unary::Abs) => {
                let sizes =
                    self.domain(x)?.mirrored().intersection(&Domain(vec![(ZERO, Int::Sup)]));
                self.restrict(z, &sizes)?;
                let values = self.domain(z)?.mirrored();
                self.restrict(x, &values)?;
                if x.resolved() == z.resolved() || z.resolved().is_nonvar() {
                    self.retire(propagator);
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn product(&mut self, propagator: Propagator, [x, y, z]: [Word; 3]) -> Outcome {
        for (known, other) in [(x, y), (y, x)] {
            if let Some(factor) = self.value(known)? {
                self.retire(propagator);
                let factor = factor.to_word(self.m)?;
                let product = self.m.compound("*", &[factor, other]);
                return self.compare(Comparison::Equal, [product, z]);
            }
        }
        let products = corners(&self.bounds(x)?, &self.bounds(y)?, |a, b| a * b);
        self.keep(z, products)?;
        let may_vanish = self.may_be(z, &ZERO)?;
        for (own, other) in [(x, y), (y, x)] {
            if !may_vanish {
                self.remove(own, &ZERO)?;
            } else if self.may_be(other, &ZERO)? {
                continue;
            }
            let products = self.bounds(z)?;
            let quotients = signed_parts(&self.bounds(other)?).map(|part| {
                (
                    corners(&products, &part, Int::ceiling_by).0,
                    corners(&products, &part, Int::floor_by).1,
                )
            });
            self.keep(own, hull(quotients))?;
        }
        Ok(())
    }

    fn quotient(&mut self, operator: Binary, [x, y, z]: [Word; 3]) -> Outcome {
        self.remove(y, &ZERO)?;
        let (dividends, divisors) = (self.bounds(x)?, self.bounds(y)?);
        let divide = |a: &Int, b: &Int| match operator {
            Binary::Quotient if a.is_negative() != b.is_negative() => a.ceiling_by(b),
            Binary::Div if !b.is_finite() && *a != ZERO && a.is_negative() != b.is_negative() => {
                Int::Small(-1)
            }
            _ => a.floor_by(b),
        };
        self.keep(z, hull(signed_parts(&divisors).map(|part| corners(&dividends, &part, divide))))?;
        // X is Y * Z and a remainder, which has the sign of Y, or for `//` of X.
        let quotients = self.bounds(z)?;
        let possible = signed_parts(&divisors).map(|part| {
            let ((low, high), rest) =
                (corners(&part, &quotients, |a, b| a * b), &magnitudes(&part).1 - &ONE);
            let (may_be_below, may_be_above) = match operator {
                Binary::Div => (part.0.is_negative(), !part.0.is_negative()),
                _ => (low <= ZERO, high >= ZERO),
            };
            (
                if may_be_below { &low - &rest } else { low },
                if may_be_above { &high + &rest } else { high },
            )
        });
        self.keep(x, hull(possible))
    }

    fn remainder(&mut self, operator: Binary, [x, y, z]: [Word; 3]) -> Outcome {
        self.remove(y, &ZERO)?;
        let ((low, high), divisors) = (self.bounds(x)?, self.bounds(y)?);
        let most = &magnitudes(&divisors).1 - &ONE;
        let are_positive = !low.is_negative() && divisors.0 > ZERO;
        let rests = match operator {
            Binary::Mod if !are_positive => {
                ((&divisors.0 + &ONE).min(ZERO), (&divisors.1 - &ONE).max(ZERO))
            }
            _ => ((-&most).max(low.clone().min(ZERO)), most.min(high.clone().max(ZERO))),
        };
        self.keep(z, rests)?;
        let (least, greatest) = self.bounds(z)?;
        if operator == Binary::Mod && least > ZERO {
            self.narrow(y, &(&least + &ONE), &Int::Sup)?;
        }
        let Some(modulus) = self.value(y)?.filter(|own| *own > ZERO) else { return Ok(()) };
        if operator == Binary::Rem && !are_positive {
            return Ok(());
        }
        // Each bound of X moves to the next integer whose remainder is within the bounds of Z.
        let base = |bound: &Int| &bound.floor_by(&modulus) * &modulus;
        if low.is_finite() {
            let start =
                if &low - &base(&low) > greatest { &base(&low) + &modulus } else { base(&low) };
            self.narrow(x, &(&start + &least), &Int::Sup)?;
        }
        if high.is_finite() {
            let start =
                if &high - &base(&high) < least { &base(&high) - &modulus } else { base(&high) };
            self.narrow(x, &Int::Inf, &(&start + &greatest))?;
        }
        if low.is_finite() && base(&low) == base(&high) {
            self.keep(z, (&low - &base(&low), &high - &base(&low)))?;
        }
        Ok(())
    }

    fn extreme(
        &mut self,
        propagator: Propagator,
        operator: Binary,
        [x, y, z]: [Word; 3],
    ) -> Outcome {
        // A minimum is a maximum in the mirror.
        let turn = |(low, high): Interval| {
            if operator == Binary::Min { (-&high, -&low) } else { (low, high) }
        };
        let (a, b) = (turn(self.bounds(x)?), turn(self.bounds(y)?));
        self.keep(z, turn(((&a.0).max(&b.0).clone(), (&a.1).max(&b.1).clone())))?;
        let (low, high) = turn(self.bounds(z)?);
        [x, y].into_iter().try_for_each(|own| self.keep(own, turn((Int::Inf, high.clone()))))?;
        for (own, own_bounds, other_bounds) in [(x, &a, &b), (y, &b, &a)] {
            if other_bounds.1 <= own_bounds.0 || other_bounds.1 < low {
                self.retire(propagator);
                return self.equate(own, z);
            }
        }
        Ok(())
    }

    fn fixed_power(&mut self, propagator: Propagator, x: Word, degree: u32, z: Word) -> Outcome {
        let (bases, is_even) = (self.bounds(x)?, degree.is_multiple_of(2));
        let (low, high) = if is_even { magnitudes(&bases) } else { bases };
        // A power that is too large to work out is still at least as far from 0 as its base.
        let raise = |base: &Int, outwards: Int| match power(&base.abs(), &Int::Small(degree.into()))
        {
            Some(size) if base.is_negative() => -&size,
            Some(size) => size,
            None if base.is_negative() == outwards.is_negative() => outwards,
            None => base.clone(),
        };
        self.keep(z, (raise(&low, Int::Inf), raise(&high, Int::Sup)))?;
        let bases = Domain::union([roots(&self.bounds(z)?, degree)]);
        self.restrict(x, &if is_even { bases.mirrored() } else { bases })?;
        if z.is_nonvar() {
            self.retire(propagator);
        }
        Ok(())
    }

    fn open_power(&mut self, [x, y, z]: [Word; 3]) -> Outcome {
        let bases = self.bounds(x)?;
        if !self.may_be(x, &ONE)? && !self.may_be(x, &Int::Small(-1))? {
            self.narrow(y, &ZERO, &Int::Sup)?;
        }
        let ((smallest, largest), (fewest, most)) = (magnitudes(&bases), self.bounds(y)?);
        let size = power(&largest.clone().max(ONE), &most.max(ZERO)).unwrap_or(Int::Sup);
        let least = match &bases.0 {
            low if *low > ZERO => power(low, &fewest.clone().max(ZERO)).unwrap_or(ONE),
            Int::Small(0) => ZERO,
            _ => -&size,
        };
        self.keep(z, (least, size))?;
        let (lower, upper) = magnitudes(&self.bounds(z)?);
        if fewest > ZERO {
            self.keep(x, (-&upper, upper.clone()))?;
        }
        if smallest > ONE && upper.is_finite() && upper.bits() <= MOST_BITS {
            self.narrow(y, &ZERO, &logarithm(&smallest, &upper))?;
        }
        if largest > ONE && largest.is_finite() && lower > ONE && lower.bits() <= MOST_BITS {
            self.narrow(y, &(&logarithm(&largest, &(&lower - &ONE)) + &ONE), &Int::Sup)?;
        }
        Ok(())
    }
}

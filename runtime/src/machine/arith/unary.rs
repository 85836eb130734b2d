//! The evaluable functors with one argument.

use super::number::{bits, whole_part};
use super::{Fault, Number, Outcome, UNDEFINED, Unary, checked};
use dashu_int::IBig;
use num_traits::Signed;

impl Unary {
    /// The result for an integer, if it is an integer that fits.
    #[inline(always)]
    pub fn on_int(self, value: i64) -> Option<i64> {
        use Unary::*;
        match self {
            Negate => value.checked_neg(),
            Abs => value.checked_abs(),
            Sign => Some(value.signum()),
            Not => Some(!value),
            Succ => value.checked_add(1),
            Msb => value.checked_ilog2().map(i64::from),
            Plus | Round | Truncate | Floor | Ceiling => Some(value),
            _ => None,
        }
    }

    /// The result for a float, if it is a float. It is right only when it is finite.
    #[inline(always)]
    pub fn on_float(self, value: f64) -> Option<f64> {
        use Unary::*;
        Some(match self {
            Negate => -value,
            Plus | Float => value,
            Abs => value.abs(),
            Sign if value == 0.0 => value,
            Sign => value.signum(),
            IntegerPart => value.trunc(),
            FractionalPart => value.fract(),
            Sqrt => value.sqrt(),
            Sin => value.sin(),
            Cos => value.cos(),
            Tan => value.tan(),
            Cot => 1.0 / value.tan(),
            Asin => value.asin(),
            Acos => value.acos(),
            Atan => value.atan(),
            Sinh => value.sinh(),
            Cosh => value.cosh(),
            Tanh => value.tanh(),
            Asinh => value.asinh(),
            Acosh => value.acosh(),
            Atanh => value.atanh(),
            Exp => value.exp(),
            Log => value.ln(),
            Log2 => value.log2(),
            Log10 => value.log10(),
            Not | Msb | Lsb | PopCount | Succ | Round | Truncate | Floor | Ceiling => return None,
        })
    }

    /// The whole number that a float is rounded to, if this operator rounds.
    #[inline(always)]
    pub(super) fn rounding(self, value: f64) -> Option<f64> {
        match self {
            Unary::Round => Some(value.round()),
            Unary::Truncate => Some(value.trunc()),
            Unary::Floor => Some(value.floor()),
            Unary::Ceiling => Some(value.ceil()),
            _ => None,
        }
    }

    /// Whether the result is a float whatever the operand.
    pub fn gives_float(self) -> bool {
        use Unary::*;
        let keeps_integers =
            matches!(self, Negate | Plus | Abs | Sign | IntegerPart | FractionalPart);
        !keeps_integers && self.on_float(0.5).is_some()
    }

    /// The result for any number.
    pub(super) fn apply(self, operand: Number) -> Outcome {
        if !operand.is_float() && !self.gives_float() {
            return self.on_integer(operand.into_integer()?);
        }
        let value = operand.to_float()?;
        if let Some(whole) = self.rounding(value) {
            return whole_part(whole).map(Number::from).ok_or(UNDEFINED);
        }
        if matches!(self, Unary::Log | Unary::Log2 | Unary::Log10 | Unary::Cot) && value == 0.0 {
            return Err(UNDEFINED);
        }
        checked(self.on_float(value).ok_or(Fault::Type("integer", operand))?, &[value])
    }

    fn on_integer(self, value: IBig) -> Outcome {
        use Unary::*;
        Ok(Number::from(match self {
            Negate => -value,
            Abs => value.abs(),
            Sign => value.signum(),
            Not => !value,
            Succ => value + 1,
            Msb | Lsb if !value.is_positive() => {
                return Err(Fault::Type("not_less_than_one", value.into()));
            }
            Msb => (bits(&value) - 1).into(),
            Lsb => value.trailing_zeros().unwrap_or(0).into(),
            PopCount if value.is_negative() => {
                return Err(Fault::Type("not_less_than_zero", value.into()));
            }
            PopCount => value.into_parts().1.count_ones().into(),
            FractionalPart => IBig::ZERO,
            _ => value,
        }))
    }
}

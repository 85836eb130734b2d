//! The evaluable functors with two arguments.

use super::number::bits;
use super::{Binary, Fault, Number, Outcome, UNDEFINED, ZERO_DIVISOR, checked};
use dashu_int::IBig;
use dashu_int::ops::DivRem;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use std::cmp::Ordering;

impl Binary {
    /// The result for two integers, if it is an integer that fits.
    #[inline(always)]
    pub fn on_ints(self, a: i64, b: i64) -> Option<i64> {
        use Binary::*;
        match self {
            Add => a.checked_add(b),
            Subtract => a.checked_sub(b),
            Multiply => a.checked_mul(b),
            Divide => (a.checked_rem(b)? == 0).then(|| a / b),
            Quotient => a.checked_div(b),
            Rem => a.checked_rem(b),
            Mod => a
                .checked_rem(b)
                .map(|rest| if rest != 0 && (rest ^ b) < 0 { rest + b } else { rest }),
            Div => a.checked_rem(b).map(|rest| a / b - i64::from(rest != 0 && (rest ^ b) < 0)),
            Min => Some(a.min(b)),
            Max => Some(a.max(b)),
            Power | IntPower => a.checked_pow(u32::try_from(b).ok()?),
            ShiftRight => (b >= 0).then(|| a >> b.min(63)),
            ShiftLeft => (0..63).contains(&b).then(|| a.checked_mul(1 << b))?,
            And => Some(a & b),
            Or => Some(a | b),
            Xor => Some(a ^ b),
            Gcd => i64::try_from(a.unsigned_abs().gcd(&b.unsigned_abs())).ok(),
            Lcm | Atan2 | CopySign | LogBase => None,
        }
    }

    /// The result when an operand is a float, if it is a float. It is right only when finite.
    #[inline(always)]
    pub fn on_floats(self, a: f64, b: f64) -> Option<f64> {
        use Binary::*;
        match self {
            Add => Some(a + b),
            Subtract => Some(a - b),
            Multiply => Some(a * b),
            Divide => Some(a / b),
            Power | IntPower => Some(a.powf(b)),
            Atan2 => Some(a.atan2(b)),
            CopySign => Some(a.copysign(b)),
            LogBase => Some(b.ln() / a.ln()),
            _ => None,
        }
    }

    /// The result for any numbers. An integer result may have up to `max_bits` bits.
    pub(super) fn apply(self, a: Number, b: Number, max_bits: u64) -> Outcome {
        use Binary::*;
        if let Min | Max = self {
            // Of an integer and a float that are equal, both give the float.
            let is_first = match a.compare(&b) {
                Some(Ordering::Equal) if a.is_float() != b.is_float() => a.is_float(),
                _ => a.standard_order(&b).is_lt() == (self == Min),
            };
            return Ok(if is_first { a } else { b });
        }
        let takes_floats = self.on_floats(1.0, 1.0).is_some();
        if matches!(self, Atan2 | CopySign | LogBase)
            || takes_floats && (a.is_float() || b.is_float())
        {
            return self.on_any_floats(a.to_float()?, b.to_float()?);
        }
        self.on_integers(a.into_integer()?, b.into_integer()?, max_bits)
    }

    fn on_any_floats(self, a: f64, b: f64) -> Outcome {
        match self {
            Binary::Divide if b == 0.0 && a != 0.0 && a.is_finite() => Err(ZERO_DIVISOR),
            Binary::Power | Binary::IntPower if a == 0.0 && b < 0.0 => Err(ZERO_DIVISOR),
            _ => checked(self.on_floats(a, b).ok_or(UNDEFINED)?, &[a, b]),
        }
    }

    fn on_integers(self, a: IBig, b: IBig, max_bits: u64) -> Outcome {
        use Binary::*;
        Ok(Number::from(match self {
            Divide | Quotient | Rem | Mod | Div if b.is_zero() => return Err(ZERO_DIVISOR),
            Multiply if bits(&a) + bits(&b) > max_bits => return Err(Fault::TooLarge),
            Add => a + b,
            Subtract => a - b,
            Multiply if a == b => a.sqr().into(),
            Multiply => a * b,
            Divide if !(&a % &b).is_zero() => return ratio(a, b),
            Divide | Quotient => a / b,
            Rem => a % b,
            Mod => match a % &b {
                rest if !rest.is_zero() && rest.sign() != b.sign() => rest + b,
                rest => rest,
            },
            Div => match DivRem::div_rem(a, &b) {
                (whole, rest) if !rest.is_zero() && rest.sign() != b.sign() => whole - 1,
                (whole, _) => whole,
            },
            Power | IntPower => return self.power(a, b, max_bits),
            ShiftLeft => shift(a, &b, max_bits)?,
            ShiftRight => shift(a, &-b, max_bits)?,
            And => a & b,
            Or => a | b,
            Xor => a ^ b,
            Gcd if a.is_zero() || b.is_zero() => (a + b).abs(),
            Lcm if a.is_zero() || b.is_zero() => IBig::ZERO,
            Gcd => a.gcd(&b),
            Lcm => (&a / a.gcd(&b) * b).abs(),
            Min | Max | Atan2 | CopySign | LogBase => return Err(UNDEFINED),
        }))
    }

    fn power(self, base: IBig, exponent: IBig, max_bits: u64) -> Outcome {
        if base.abs().is_one() {
            return Ok(Number::from(if exponent.is_even() { IBig::ONE } else { base }));
        }
        if exponent.is_negative() {
            let (base, exponent) = (Number::from(base), Number::from(exponent));
            return self.on_any_floats(base.to_float()?, exponent.to_float()?);
        }
        if base.is_zero() {
            return Ok(Number::Int(i64::from(exponent.is_zero())));
        }
        match exponent.to_u32() {
            Some(times) if bits(&base).saturating_mul(times.into()) <= max_bits => {
                Ok(base.pow(times as usize).into())
            }
            _ => Err(Fault::TooLarge),
        }
    }
}

/// `a / b` as a float, even when the operands are too large for floats.
fn ratio(a: IBig, b: IBig) -> Outcome {
    const FLOAT_BITS: u64 = 1000;
    let excess = bits(&a).max(bits(&b)).saturating_sub(FLOAT_BITS) as usize;
    let (a, b) = (Number::from(a >> excess).to_float()?, Number::from(b >> excess).to_float()?);
    checked(a / b, &[a, b])
}

/// `value * 2^places`, rounded down.
fn shift(value: IBig, places: &IBig, max_bits: u64) -> Result<IBig, Fault> {
    let count = places.abs().to_u64().unwrap_or(u64::MAX);
    if places.is_negative() || value.is_zero() {
        let count = count.min(bits(&value));
        Ok(value >> count as usize)
    } else if count.saturating_add(bits(&value)) <= max_bits {
        Ok(value << count as usize)
    } else {
        Err(Fault::TooLarge)
    }
}

//! Numbers outside the heap, and their order.

use super::Fault;
use crate::heap::{Blob, Tag, Word};
use crate::machine::{Machine, Raised};
use crate::syntax::{Term, big};
use dashu_int::{IBig, Sign, UBig};
use num_traits::Signed;
use std::cmp::Ordering;

/// The value of an expression.
#[derive(Clone, Debug)]
pub enum Number {
    Int(i64),
    /// Never a value that fits `Int`.
    Big(IBig),
    Float(f64),
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Number {
        i64::try_from(&value).map_or(Number::Big(value), Number::Int)
    }
}

impl From<Number> for Term {
    fn from(number: Number) -> Term {
        match number {
            Number::Int(value) => Term::Int(value),
            Number::Big(value) => Term::integer(big::from_fast(&value)),
            Number::Float(value) => Term::Float(value),
        }
    }
}

/// A finite float without its fraction.
pub(super) fn whole_part(value: f64) -> Option<IBig> {
    const DIGITS: i32 = f64::MANTISSA_DIGITS as i32;
    let excess = (value.to_bits() >> (DIGITS - 1) & 0x7ff) as i32 - (f64::MAX_EXP - 2) - DIGITS;
    let excess = value.is_finite().then_some(excess.max(0))?;
    Some(IBig::from((value / 2_f64.powi(excess)) as i64) << excess as usize)
}

/// How many bits the magnitude of an integer has.
pub fn bits(value: &IBig) -> u64 {
    let words = value.as_sign_words().1;
    let unused = words.last().map_or(0, |word| word.leading_zeros());
    8 * size_of_val(words) as u64 - u64::from(unused)
}

impl Number {
    /// The number that a resolved term is.
    #[inline]
    pub fn of(term: Word) -> Option<Number> {
        if term.is(Tag::Int) {
            return Some(Number::Int(term.int_value()));
        }
        match term.blob()? {
            (Blob::Big, bytes) if let Ok(bytes) = bytes.try_into() => {
                Some(Number::Int(i64::from_le_bytes(bytes)))
            }
            (Blob::Big, [magnitude @ .., sign]) => Some(Number::Big(IBig::from_parts(
                Sign::from(*sign != 0),
                UBig::from_le_bytes(magnitude),
            ))),
            _ => term.as_float().map(Number::Float),
        }
    }

    /// The nearest float.
    pub fn to_float(&self) -> Result<f64, Fault> {
        match self {
            Number::Int(value) => Ok(*value as f64),
            Number::Float(value) => Ok(*value),
            Number::Big(value) => (Some(value.to_f64().value()).filter(|float| float.is_finite()))
                .ok_or(Fault::Evaluation("float_overflow")),
        }
    }

    /// The value of an integer.
    pub fn into_integer(self) -> Result<IBig, Fault> {
        match self {
            Number::Int(value) => Ok(value.into()),
            Number::Big(value) => Ok(value),
            Number::Float(_) => Err(Fault::Type("integer", self)),
        }
    }

    pub(super) fn is_float(&self) -> bool {
        matches!(self, Number::Float(_))
    }

    /// The exact order by value; `None` if one of them is NaN.
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        use Number::{Big, Float, Int};
        match (self, other) {
            (Int(a), Int(b)) => Some(a.cmp(b)),
            (Big(a), Big(b)) => Some(a.cmp(b)),
            (Float(a), Float(b)) => a.partial_cmp(b),
            (Big(a), Int(_)) => {
                Some(if a.is_negative() { Ordering::Less } else { Ordering::Greater })
            }
            (Int(a), Float(b)) if a.unsigned_abs() < 1 << 53 => (*a as f64).partial_cmp(b),
            (Int(_) | Big(_), Float(b)) => match whole_part(*b) {
                Some(whole) => self.compare(&whole.into()),
                None => 0.0.partial_cmp(b),
            },
            (Float(_), _) | (Int(_), Big(_)) => other.compare(self).map(Ordering::reverse),
        }
    }

    /// The standard order: by value, with NaN first, and a float before an equal integer.
    pub fn standard_order(&self, other: &Number) -> Ordering {
        let is_nan = |number: &Number| matches!(number, Number::Float(value) if value.is_nan());
        let by_value = self.compare(other).unwrap_or_else(|| is_nan(other).cmp(&is_nan(self)));
        by_value.then_with(|| match (self, other) {
            (Number::Float(a), Number::Float(b)) => a.total_cmp(b),
            _ => other.is_float().cmp(&self.is_float()),
        })
    }
}

impl Machine {
    /// An integer as a term.
    #[inline]
    pub(crate) fn integer(&mut self, value: i64) -> Result<Word, Raised> {
        match Word::try_int(value) {
            Some(word) => Ok(word),
            None => self.boxed(Blob::Big, &value.to_le_bytes()),
        }
    }

    /// A number as a term. Each value has one representation, so equal numbers have equal bytes.
    #[inline]
    pub(crate) fn number(&mut self, number: &Number) -> Result<Word, Raised> {
        match number {
            Number::Int(value) => self.integer(*value),
            Number::Big(value) => {
                let (sign, words) = value.as_sign_words();
                let mut bytes = Vec::with_capacity(size_of_val(words) + 1);
                bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
                bytes.push(u8::from(sign == Sign::Negative));
                self.boxed(Blob::Big, &bytes)
            }
            Number::Float(value) => self.reserve(2).map(|()| self.float(*value)),
        }
    }
}

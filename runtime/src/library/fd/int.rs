//! Integers of any size, with the two infinities that bound a domain.

use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::arith::{Binary, Number};
use crate::machine::{Machine, Raised};
use dashu_int::IBig;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Int {
    Small(i64),
    Inf,
    Sup,
    /// Never a value that fits `Small`.
    Big(Rc<IBig>),
}

use Int::{Big, Inf, Small, Sup};

pub const ZERO: Int = Small(0);
pub const ONE: Int = Small(1);

impl From<IBig> for Int {
    fn from(value: IBig) -> Int {
        value.to_i64().map_or_else(|| Big(Rc::new(value)), Small)
    }
}

impl Int {
    /// The value of a resolved term that is an integer.
    #[inline(always)]
    pub fn of_term(term: Word) -> Option<Int> {
        match term.small() {
            Some(value) => Some(Small(value)),
            None if term.is_var() => None,
            None => Int::of_number(Number::of(term)?),
        }
    }

    pub fn of_number(number: Number) -> Option<Int> {
        match number {
            Number::Int(value) => Some(Small(value)),
            Number::Big(value) => Some(value.into()),
            Number::Float(_) => None,
        }
    }

    /// The value of a finite one.
    pub fn to_number(&self) -> Number {
        self.small().map_or_else(|| Number::Big(self.big()), Number::Int)
    }

    /// The inverse of [`Int::to_word`].
    #[inline(always)]
    pub fn of(word: Word) -> Int {
        #[inline(never)]
        fn of_large(word: Word) -> Int {
            Int::of_term(word).unwrap_or(if word == known!("-") { Inf } else { Sup })
        }
        match word.small() {
            Some(value) => Small(value),
            None => of_large(word),
        }
    }

    /// An integer, or the atom `-` or `+`.
    #[inline(always)]
    pub fn to_word(&self, m: &mut Machine) -> Result<Word, Raised> {
        match self {
            Small(value) => m.integer(*value),
            Inf => Ok(known!("-")),
            Sup => Ok(known!("+")),
            Big(_) => m.number(&self.to_number()),
        }
    }

    /// An integer, `inf` or `sup`.
    pub fn to_term(&self, m: &mut Machine) -> Result<Word, Raised> {
        match self {
            Inf => Ok(m.atom("inf")),
            Sup => Ok(m.atom("sup")),
            _ => self.to_word(m),
        }
    }

    #[inline(always)]
    pub fn small(&self) -> Option<i64> {
        if let Small(value) = self { Some(*value) } else { None }
    }

    #[inline(always)]
    pub fn is_finite(&self) -> bool {
        !matches!(self, Inf | Sup)
    }

    /// The value of a finite one.
    pub fn big(&self) -> IBig {
        if let Big(value) = self { (**value).clone() } else { self.small().unwrap_or(0).into() }
    }

    /// How many bits the magnitude of a finite one has.
    pub fn bits(&self) -> u64 {
        match self {
            Big(value) => crate::machine::arith::bits(value),
            Small(value) => (64 - value.unsigned_abs().leading_zeros()).into(),
            Inf | Sup => 0,
        }
    }

    #[inline(always)]
    pub fn is_negative(&self) -> bool {
        match self {
            Small(value) => *value < 0,
            Big(value) => value.is_negative(),
            infinite => *infinite == Inf,
        }
    }

    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The quotient rounded down. The divisor is not 0, and anything over an infinity is 0.
    #[inline]
    pub fn floor_by(&self, divisor: &Int) -> Int {
        match (self, divisor) {
            (_, Small(1)) => self.clone(),
            (_, Small(-1)) => -self,
            (Small(a), Small(b)) if let Some(quotient) = Binary::Div.on_ints(*a, *b) => {
                Small(quotient)
            }
            (_, Inf | Sup) => ZERO,
            (Inf | Sup, _) => self * divisor,
            _ => self.big().div_floor(&divisor.big()).into(),
        }
    }

    /// The same, rounded up.
    #[inline]
    pub fn ceiling_by(&self, divisor: &Int) -> Int {
        -&(-self).floor_by(divisor)
    }

    /// The quotient of finite ones, if it is whole.
    pub fn exactly_by(&self, divisor: &Int) -> Option<Int> {
        Some(self.floor_by(divisor)).filter(|quotient| quotient * divisor == *self)
    }

    pub fn gcd(&self, other: &Int) -> Int {
        let quick = self.small().zip(other.small()).and_then(|(a, b)| Binary::Gcd.on_ints(a, b));
        quick.map_or_else(|| self.big().gcd(&other.big()).into(), Small)
    }

    #[cold]
    fn compare_slowly(&self, other: &Int) -> Ordering {
        let rank = |value: &Int| i8::from(*value == Sup) - i8::from(*value == Inf);
        match rank(self).cmp(&rank(other)) {
            Ordering::Equal if self.is_finite() => self.big().cmp(&other.big()),
            order => order,
        }
    }

    #[cold]
    fn add_slowly(&self, other: &Int) -> Int {
        match (self, other) {
            (infinite @ (Inf | Sup), _) | (_, infinite @ (Inf | Sup)) => infinite.clone(),
            _ => (self.big() + other.big()).into(),
        }
    }

    #[cold]
    fn multiply_slowly(&self, other: &Int) -> Int {
        match (self, other) {
            (Small(0), _) | (_, Small(0)) => ZERO,
            _ if self.is_finite() && other.is_finite() => (self.big() * other.big()).into(),
            _ if self.is_negative() == other.is_negative() => Sup,
            _ => Inf,
        }
    }
}

impl Ord for Int {
    #[inline(always)]
    fn cmp(&self, other: &Int) -> Ordering {
        if let (Small(a), Small(b)) = (self, other) { a.cmp(b) } else { self.compare_slowly(other) }
    }
}

impl PartialOrd for Int {
    #[inline(always)]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for &Int {
    type Output = Int;

    #[inline(always)]
    fn add(self, other: &Int) -> Int {
        match (self, other) {
            (Small(a), Small(b)) if let Some(sum) = a.checked_add(*b) => Small(sum),
            _ => self.add_slowly(other),
        }
    }
}

impl Sub for &Int {
    type Output = Int;

    #[inline(always)]
    fn sub(self, other: &Int) -> Int {
        match (self, other) {
            (Small(a), Small(b)) if let Some(difference) = a.checked_sub(*b) => Small(difference),
            _ => self.add_slowly(&-other),
        }
    }
}

impl Mul for &Int {
    type Output = Int;

    #[inline(always)]
    fn mul(self, other: &Int) -> Int {
        match (self, other) {
            (Small(a), Small(b)) if let Some(product) = a.checked_mul(*b) => Small(product),
            _ => self.multiply_slowly(other),
        }
    }
}

impl Neg for &Int {
    type Output = Int;

    #[inline(always)]
    fn neg(self) -> Int {
        self * &Small(-1)
    }
}

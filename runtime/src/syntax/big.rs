//! Between the big integers of terms, whose type is public, and the faster ones that compute.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign, UBig};
use num_bigint::BigInt;

/// The integer of a term, to compute with or to print.
pub(crate) fn to_fast(value: &BigInt) -> IBig {
    let sign = Sign::from(value.sign() == num_bigint::Sign::Minus);
    let bytes: Vec<u8> = value.iter_u64_digits().flat_map(u64::to_le_bytes).collect();
    IBig::from_parts(sign, UBig::from_le_bytes(&bytes))
}

/// The inverse of [`to_fast`].
pub(crate) fn from_fast(value: &IBig) -> BigInt {
    let sign = match value.sign() {
        Sign::Negative => num_bigint::Sign::Minus,
        Sign::Positive => num_bigint::Sign::Plus,
    };
    BigInt::from_bytes_le(sign, &value.unsigned_abs().to_le_bytes())
}

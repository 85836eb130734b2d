//! Where ISO's arithmetic differs from SWI-Prolog's. Each function gives nothing where they agree.

use super::number::whole_part;
use super::{Binary, Fault, Number, Outcome, UNDEFINED, Unary, ZERO_DIVISOR};

pub(super) fn unary(operator: Unary, operand: &Number) -> Option<Outcome> {
    use Unary::*;
    match (operator, operand) {
        (Round, Number::Float(value)) => {
            let whole = value.floor() + if value - value.floor() >= 0.5 { 1.0 } else { 0.0 };
            Some(whole_part(whole).map(Number::from).ok_or(UNDEFINED))
        }
        (
            Round | Truncate | Floor | Ceiling | IntegerPart | FractionalPart,
            Number::Int(_) | Number::Big(_),
        ) => Some(Err(Fault::Type("float", operand.clone()))),
        _ => None,
    }
}

pub(super) fn binary(operator: Binary, a: &Number, b: &Number) -> Option<Outcome> {
    let is = |number: &Number, value| {
        number.compare(&Number::Int(value)).is_some_and(|order| order.is_eq())
    };
    let are_integers = !a.is_float() && !b.is_float();
    let is_negative = b.compare(&Number::Int(0)).is_some_and(|order| order.is_lt());
    let on_floats =
        || operator.apply(Number::Float(a.to_float()?), Number::Float(b.to_float()?), 0);
    Some(match operator {
        Binary::Divide if is(b, 0) => Err(ZERO_DIVISOR),
        Binary::Power | Binary::IntPower if is(a, 0) && is_negative => Err(UNDEFINED),
        Binary::Divide | Binary::Power if are_integers => on_floats(),
        Binary::IntPower if are_integers && is_negative && !is(a, 1) && !is(a, -1) => {
            Err(Fault::Type("float", a.clone()))
        }
        Binary::Atan2 if is(a, 0) && is(b, 0) => Err(UNDEFINED),
        _ => return None,
    })
}

//! Arithmetic on unbounded integers and floats, with SWI-Prolog's results.

mod binary;
mod evaluate;
mod iso;
mod number;
mod operators;
mod unary;

pub use evaluate::Step;
pub use number::{Number, bits};
pub use operators::{Binary, Comparison, Unary};

/// Why an operation has no result.
#[derive(Debug)]
pub enum Fault {
    /// An operand is not of this type.
    Type(&'static str, Number),
    /// The argument of `evaluation_error/1`.
    Evaluation(&'static str),
    /// The result would not fit in memory.
    TooLarge,
}

type Outcome = Result<Number, Fault>;

const UNDEFINED: Fault = Fault::Evaluation("undefined");
const ZERO_DIVISOR: Fault = Fault::Evaluation("zero_divisor");

/// The float `result` of an operation on `operands`. Infinities and NaN may pass through an
/// operation, but may not arise in it.
fn checked(result: f64, operands: &[f64]) -> Outcome {
    if result.is_nan() && !operands.iter().any(|operand| operand.is_nan()) {
        Err(UNDEFINED)
    } else if result.is_infinite() && operands.iter().all(|operand| operand.is_finite()) {
        Err(Fault::Evaluation("float_overflow"))
    } else {
        Ok(Number::Float(result))
    }
}

//! Evaluation, comparison and enumeration of numbers.

use super::Answer;
use crate::heap::{Tag, Word};
use crate::machine::arith::{Binary, Comparison, Number};
use crate::machine::{Flow, Machine, Raised};
use std::cmp::Ordering;

builtins! {
    Pure "is"/2 = is,
    Test "<"/2 = |m, args| compare(m, Comparison::Less, args),
    Test ">"/2 = |m, args| compare(m, Comparison::Greater, args),
    Test "=<"/2 = |m, args| compare(m, Comparison::AtMost, args),
    Test ">="/2 = |m, args| compare(m, Comparison::AtLeast, args),
    Test "=:="/2 = |m, args| compare(m, Comparison::Equal, args),
    Test "=\\="/2 = |m, args| compare(m, Comparison::Unequal, args),
    Pure "succ"/2 = succ,
    Pure "plus"/3 = plus,
    Control "between"/3 = between,
    Pure "$range"/5 = range,
}

fn unify_number(m: &mut Machine, term: Word, value: &Number) -> Answer {
    let value = m.number(value)?;
    Ok(m.unify(term, value))
}

fn is(m: &mut Machine, [result, expression]: [Word; 2]) -> Answer {
    let value = m.evaluate(expression)?;
    unify_number(m, result, &value)
}

fn compare(m: &mut Machine, comparison: Comparison, [a, b]: [Word; 2]) -> Answer {
    let (a, b) = (m.evaluate(a)?, m.evaluate(b)?);
    Ok(comparison.holds(a.compare(&b)))
}

fn integer(m: &mut Machine, term: Word) -> Result<Number, Raised> {
    Number::of(term).filter(|_| term.is_integer()).ok_or_else(|| m.expected("integer", term))
}

fn is_less(a: &Number, b: &Number) -> bool {
    Comparison::Less.holds(a.compare(b))
}

fn succ(m: &mut Machine, [before, after]: [Word; 2]) -> Answer {
    for term in [before, after].into_iter().filter(|term| term.is_nonvar()) {
        if is_less(&integer(m, term)?, &Number::Int(0)) {
            return Err(m.type_error("not_less_than_zero", term));
        }
    }
    Ok(after != Word::int(0) && plus(m, [before, Word::int(1), after])?)
}

fn plus(m: &mut Machine, [a, b, sum]: [Word; 3]) -> Answer {
    let (operator, first, second, result) = match (a.is_var(), b.is_var()) {
        (false, false) => (Binary::Add, a, b, sum),
        (false, true) => (Binary::Subtract, sum, a, b),
        (true, _) => (Binary::Subtract, sum, b, a),
    };
    let mut number = |term: Word| Number::of(term).ok_or_else(|| m.expected("integer", term));
    let (first, second) = (number(first)?, number(second)?);
    let value = m.apply_binary(operator, first, second)?;
    unify_number(m, result, &value)
}

fn between(m: &mut Machine) -> Flow {
    let [low, mut high, value] = [0, 1, 2].map(|index| m.args[index].resolved());
    if !(low.is(Tag::Int) && high.is(Tag::Int) && value.is_var()) {
        let in_range =
            check_range(m, low, &mut high, value).inspect_err(|_| m.blame("between", 3))?;
        if !in_range || value.is_nonvar() {
            return if in_range { m.succeed() } else { m.fail() };
        }
    }
    count_from(m, low, high, value)
}

/// The first and the last answer of `between(Low, High, Value)`. An atom is after every number.
fn range(m: &mut Machine, [low, high, value, first, last]: [Word; 5]) -> Answer {
    let in_range = match (low.small(), high.small()) {
        (Some(low), Some(high)) if value.is_var() => low <= high,
        _ => check_range(m, low, &mut { high }, value).inspect_err(|_| m.blame("between", 3))?,
    };
    let ends = if value.is_var() { [low, high] } else { [value; 2] };
    Ok(in_range && m.unify(first, ends[0]) && m.unify(last, ends[1]))
}

/// Checks the types, makes an infinite bound a float, and says whether `value` may be in range.
fn check_range(m: &mut Machine, low: Word, high: &mut Word, value: Word) -> Answer {
    let low = integer(m, low)?;
    let limit = if high.is_atom() && matches!(m.atoms.text(*high), "inf" | "infinite") {
        *high = m.float(f64::INFINITY);
        Number::Float(f64::INFINITY)
    } else {
        integer(m, *high)?
    };
    let value = if value.is_var() { low.clone() } else { integer(m, value)? };
    Ok(!is_less(&value, &low) && !is_less(&limit, &value))
}

#[inline(always)]
fn count_from(m: &mut Machine, low: Word, high: Word, value: Word) -> Flow {
    // An infinite bound is a float, which ISO would order before any integer.
    match if high.is_float() { Ordering::Less } else { m.order(low, high) } {
        Ordering::Greater => return m.fail(),
        Ordering::Less => m.push_choice(count_on, [low, high, value]),
        Ordering::Equal => {}
    }
    m.bind_any(value, low);
    m.succeed()
}

fn count_on(m: &mut Machine) -> Flow {
    if m.tick() {
        return m.pause(count_on);
    }
    let [last, high, value] = m.backtrack();
    let next = match last.small().and_then(|last| Word::try_int(last + 1)) {
        Some(next) => next,
        None => big_successor(m, last)?,
    };
    count_from(m, next, high, value)
}

#[cold]
fn big_successor(m: &mut Machine, value: Word) -> Result<Word, Raised> {
    let value = integer(m, value)?;
    let next = m.apply_binary(Binary::Add, value, Number::Int(1))?;
    m.number(&next)
}

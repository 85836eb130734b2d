//! Rust's own types as terms, and back.
//!
//! | Rust | Term |
//! |---|---|
//! | Integers, `BigInt`, floats | Numbers |
//! | `bool` | `true`, `false` |
//! | `&str`, `String`, `char` | An atom. A string converts back too |
//! | `Vec<T>`, `[T; N]`, `&[T]` | A list |
//! | `Option<T>` | `none`, `some(X)` |
//! | `(A, B)`, `(A, B, C)`, ... | `A-B`, `A-B-C`, ... `(A, B)` converts back too |

#[cfg(feature = "serde")]
mod deserialize;
#[cfg(feature = "serde")]
mod serialize;

#[cfg(feature = "serde")]
pub use {deserialize::from_term, serialize::to_term};

use crate::machine::Error;
use crate::syntax::{Operators, ReadOptions, Term, parse_term};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::str::FromStr;

/// A type that a term may stand for. Implement it to get `TryFrom` for vectors, options and tuples
/// of a type of your own.
pub trait FromTerm: Sized {
    /// The value that `term` stands for.
    ///
    /// # Errors
    /// [`Error::Type`], with the part of the term that does not fit.
    fn from_term(term: &Term) -> Result<Self, Error>;
}

fn mismatch(expected: &'static str, found: &Term) -> Error {
    Error::Type { expected, found: found.clone() }
}

/// Reads a term with the standard operators. The full stop may be left out.
impl FromStr for Term {
    type Err = Error;

    fn from_str(text: &str) -> Result<Term, Error> {
        let read = parse_term(text, &Operators::new(), ReadOptions::default());
        read.map(|read| read.term).map_err(|error| Error::Syntax(error.to_string()))
    }
}

impl FromTerm for Term {
    fn from_term(term: &Term) -> Result<Term, Error> {
        Ok(term.clone())
    }
}

/// Implements `FromTerm`, and `TryFrom` for a term and a reference to one.
macro_rules! from_term {
    ($(<$($parameter:ident),*>)? owned $type:ty, |$term:ident| $value:expr) => {
        from_term!(<$($($parameter),*)?> $type, |$term| $value);

        impl<$($($parameter: FromTerm),*)?> TryFrom<Term> for $type {
            type Error = Error;

            fn try_from(term: Term) -> Result<Self, Error> {
                Self::from_term(&term)
            }
        }
    };
    (<$($parameter:ident),*> $type:ty, |$term:ident| $value:expr) => {
        impl<$($parameter: FromTerm),*> FromTerm for $type {
            fn from_term($term: &Term) -> Result<Self, Error> {
                $value
            }
        }

        impl<$($parameter: FromTerm),*> TryFrom<&Term> for $type {
            type Error = Error;

            fn try_from(term: &Term) -> Result<Self, Error> {
                Self::from_term(term)
            }
        }
    };
}

macro_rules! integers {
    ($($type:ident)*) => {$(
        impl From<$type> for Term {
            #[allow(clippy::unnecessary_fallible_conversions, clippy::useless_conversion)]
            fn from(value: $type) -> Term {
                i64::try_from(value).map_or_else(|_| Term::integer(value.into()), Term::Int)
            }
        }

        from_term!(owned $type, |term| {
            let value = BigInt::from_term(term).ok().and_then(|value| value.try_into().ok());
            value.ok_or_else(|| mismatch(concat!("an integer that fits ", stringify!($type)), term))
        });
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! into_term {
    ($($type:ty, |$value:ident| $term:expr;)*) => {$(
        impl From<$type> for Term {
            fn from($value: $type) -> Term {
                $term
            }
        }
    )*};
}

into_term! {
    BigInt, |value| Term::integer(value);
    f64, |value| Term::Float(value);
    f32, |value| Term::Float(value.into());
    bool, |value| Term::atom(if value { "true" } else { "false" });
    char, |value| Term::atom(&*value.encode_utf8(&mut [0; 4]));
    &str, |value| Term::atom(value);
    String, |value| Term::atom(value);
    &String, |value| Term::atom(value);
}

fn text(term: &Term) -> Result<&str, Error> {
    match term {
        Term::Atom(name) => Ok(name),
        Term::Str(text) => Ok(text),
        _ => Err(mismatch("an atom or a string", term)),
    }
}

impl<'a> TryFrom<&'a Term> for &'a str {
    type Error = Error;

    fn try_from(term: &'a Term) -> Result<&'a str, Error> {
        text(term)
    }
}

from_term!(owned String, |term| text(term).map(str::to_owned));
from_term!(owned char, |term| text(term)?.parse().map_err(|_| mismatch("a character", term)));
from_term!(owned bool, |term| {
    term.as_atom().and_then(|name| name.parse().ok()).ok_or_else(|| mismatch("true or false", term))
});
from_term!(owned BigInt, |term| match term {
    Term::Int(value) => Ok((*value).into()),
    Term::Big(value) => Ok((**value).clone()),
    _ => Err(mismatch("an integer", term)),
});
from_term!(owned f64, |term| {
    let value = match term {
        Term::Float(value) => Some(*value),
        Term::Int(value) => value.to_f64(),
        Term::Big(value) => value.to_f64().filter(|value| value.is_finite()),
        _ => None,
    };
    value.ok_or_else(|| mismatch("a number that fits f64", term))
});
from_term!(owned f32, |term| {
    let value = f64::from_term(term).ok().filter(|&own| (own as f32).is_finite() || !own.is_finite());
    value.map(|value| value as f32).ok_or_else(|| mismatch("a number that fits f32", term))
});

fn elements(term: &Term) -> Result<Vec<&Term>, Error> {
    term.as_list().ok_or_else(|| mismatch("a list", term))
}

from_term!(<T> owned Vec<T>, |term| elements(term)?.into_iter().map(T::from_term).collect());

impl<T: Into<Term>> FromIterator<T> for Term {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Term {
        Term::list(items.into_iter().map(Into::into))
    }
}

impl<T: Into<Term>> From<Vec<T>> for Term {
    fn from(items: Vec<T>) -> Term {
        Term::from_iter(items)
    }
}

impl<T: Into<Term>, const N: usize> From<[T; N]> for Term {
    fn from(items: [T; N]) -> Term {
        Term::from_iter(items)
    }
}

impl<T: Clone + Into<Term>> From<&[T]> for Term {
    fn from(items: &[T]) -> Term {
        items.iter().cloned().collect()
    }
}

impl<T: Into<Term>> From<Option<T>> for Term {
    fn from(value: Option<T>) -> Term {
        value.map_or(Term::atom("none"), |value| Term::compound("some", [value.into()]))
    }
}

from_term!(<T> Option<T>, |term| match term.functor() {
    Some(("none", [])) => Ok(None),
    Some(("some", [value])) => T::from_term(value).map(Some),
    _ => Err(mismatch("none or some(Value)", term)),
});

/// The bound leaves out `Option<Term>`, which the standard library makes by `Some`.
impl<T: FromTerm + TryFrom<Term, Error = Error>> TryFrom<Term> for Option<T> {
    type Error = Error;

    fn try_from(term: Term) -> Result<Self, Error> {
        Self::from_term(&term)
    }
}

/// `A-B-C`.
fn tuple(parts: impl IntoIterator<Item = Term>) -> Term {
    parts
        .into_iter()
        .reduce(|left, right| Term::compound("-", [left, right]))
        .unwrap_or(Term::nil())
}

/// The `count` parts of `A-B-C` or `(A, B, C)`.
fn tuple_parts(term: &Term, count: usize) -> Result<Vec<&Term>, Error> {
    let (mut parts, mut rest) = (Vec::new(), term);
    let is_conjunction = matches!(term.functor(), Some((",", _)));
    while parts.len() + 1 < count {
        let (part, others) = match (is_conjunction, rest.functor()) {
            (true, Some((",", [first, others]))) => (first, others),
            (false, Some(("-", [others, last]))) => (last, others),
            _ => return Err(mismatch(if count == 2 { "a pair" } else { "a longer tuple" }, term)),
        };
        parts.push(part);
        rest = others;
    }
    parts.extend((count > 0).then_some(rest));
    if !is_conjunction {
        parts.reverse();
    }
    Ok(parts)
}

macro_rules! tuples {
    ($($count:literal: $($type:ident $index:tt)*,)*) => {$(
        impl<$($type: Into<Term>),*> From<($($type,)*)> for Term {
            fn from(parts: ($($type,)*)) -> Term {
                tuple([$(parts.$index.into()),*])
            }
        }

        from_term!(<$($type),*> owned ($($type,)*), |term| {
            let parts = tuple_parts(term, $count)?;
            Ok(($($type::from_term(parts[$index])?,)*))
        });
    )*};
}

tuples! {
    2: A 0 B 1,
    3: A 0 B 1 C 2,
    4: A 0 B 1 C 2 D 3,
    5: A 0 B 1 C 2 D 3 E 4,
    6: A 0 B 1 C 2 D 3 E 4 F 5,
    7: A 0 B 1 C 2 D 3 E 4 F 5 G 6,
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7,
}

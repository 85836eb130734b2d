//! Any serialisable value as a term.

use super::tuple;
use crate::machine::Error;
use crate::syntax::{Term, deep};
use serde::ser::{self, Serialize};

/// What stands in a structure for a field that `skip_serializing_if` left out.
pub(super) const SKIPPED: &str = "$skipped";

/// A value as a term. Beyond what `From` converts, a struct or a variant is a structure with its
/// name in snake case and its fields in order, a map is a list of `Key-Value`, and `()` is `null`.
///
/// # Errors
/// The value's `Serialize` fails.
pub fn to_term<T: Serialize + ?Sized>(value: &T) -> Result<Term, Error> {
    deep(|| value.serialize(Serializer))
}

/// `HttpServer` and `HTTPServer` as `http_server`.
pub(super) fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let starts_word = |before: char| {
            let goes_on = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
            before.is_lowercase() || before.is_numeric() || before.is_uppercase() && goes_on
        };
        if letter.is_uppercase() && index > 0 && starts_word(letters[index - 1]) {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}

impl ser::Error for Error {
    fn custom<T: std::fmt::Display>(message: T) -> Error {
        Error::Conversion(message.to_string())
    }
}

struct Serializer;

/// The parts of a list, tuple, map or structure so far.
#[derive(Default)]
struct Parts {
    name: &'static str,
    parts: Vec<Term>,
}

type Outcome<T = Term> = Result<T, Error>;

macro_rules! methods {
    ($output:ty: $($method:ident($($name:tt: $type:ty),*) => $value:expr;)*) => {$(
        fn $method(self, $($name: $type),*) -> Outcome<$output> {
            Ok($value)
        }
    )*};
}

macro_rules! by_from {
    ($($method:ident $type:ty),*) => {
        methods! { Term: $($method(value: $type) => value.into();)* }
    };
}

impl ser::Serializer for Serializer {
    type Ok = Term;
    type Error = Error;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Parts;
    type SerializeMap = Parts;
    type SerializeStruct = Parts;
    type SerializeStructVariant = Parts;

    by_from! {
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128,
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128,
        serialize_f32 f32, serialize_f64 f64, serialize_bool bool, serialize_char char,
        serialize_str &str, serialize_bytes &[u8]
    }

    methods! { Term:
        serialize_none() => None::<Term>.into();
        serialize_unit() => Term::atom("null");
        serialize_unit_struct(name: &'static str) => snake_case(name).into();
        serialize_unit_variant(_: &'static str, _: u32, name: &'static str) => snake_case(name).into();
    }

    methods! { Parts:
        serialize_seq(_: Option<usize>) => Parts::default();
        serialize_tuple(_: usize) => Parts::default();
        serialize_map(_: Option<usize>) => Parts::default();
        serialize_struct(name: &'static str, _: usize) => Parts::of(name);
        serialize_tuple_struct(name: &'static str, _: usize) => Parts::of(name);
        serialize_struct_variant(_: &'static str, _: u32, name: &'static str, _: usize) => Parts::of(name);
        serialize_tuple_variant(_: &'static str, _: u32, name: &'static str, _: usize) => Parts::of(name);
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        Ok(Some(to_term(value)?).into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Outcome {
        to_term(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> Outcome {
        Ok(Term::compound(snake_case(name), [to_term(value)?]))
    }
}

impl Parts {
    fn of(name: &'static str) -> Parts {
        Parts { name, parts: Vec::new() }
    }

    fn push<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        self.parts.push(to_term(value)?);
        Ok(())
    }

    fn structure(self) -> Term {
        Term::compound(snake_case(self.name), self.parts)
    }
}

macro_rules! parts {
    ($($kind:ident: $add:ident($($key:ty)?) => $end:expr;)*) => {$(
        impl ser::$kind for Parts {
            type Ok = Term;
            type Error = Error;

            fn $add<T: Serialize + ?Sized>(&mut self, $(_: $key,)? value: &T) -> Outcome<()> {
                self.push(value)
            }

            $(fn skip_field(&mut self, _: $key) -> Outcome<()> {
                self.push(SKIPPED)
            })?

            fn end(self) -> Outcome {
                let end: fn(Parts) -> Term = $end;
                Ok(end(self))
            }
        }
    )*};
}

parts! {
    SerializeSeq: serialize_element() => |own| Term::list(own.parts);
    SerializeTuple: serialize_element() => |own| tuple(own.parts);
    SerializeTupleStruct: serialize_field() => Parts::structure;
    SerializeTupleVariant: serialize_field() => Parts::structure;
    SerializeStruct: serialize_field(&'static str) => Parts::structure;
    SerializeStructVariant: serialize_field(&'static str) => Parts::structure;
}

impl ser::SerializeMap for Parts {
    type Ok = Term;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome<()> {
        self.push(key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        self.push(value)
    }

    fn end(self) -> Outcome {
        Ok(self.parts.chunks(2).map(|pair| tuple(pair.to_vec())).collect())
    }
}

//! Any deserialisable value from a term or an answer.

use super::serialize::{SKIPPED, snake_case};
use super::{FromTerm, elements, mismatch, text, tuple_parts};
use crate::engine::answers::Answer;
use crate::machine::Error;
use crate::platform::MAX_DEPTH;
use crate::syntax::{Term, deep};
use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};

/// The value that a term stands for: the inverse of [`to_term`](crate::to_term). An `Option` also
/// takes an unbound variable for `None`, and a bare value for `Some`.
///
/// # Errors
/// The term does not have the shape of the type.
pub fn from_term<'a, T: Deserialize<'a>>(term: &'a Term) -> Result<T, Error> {
    T::deserialize(Reader { term, depth: 0 })
}

impl Answer {
    /// Fills a struct whose fields are the goal's variables in snake case, or a map of those.
    ///
    /// # Errors
    /// A field has no variable, or a value does not have the shape of its field.
    pub fn deserialize<'a, T: Deserialize<'a>>(&'a self) -> Result<T, Error> {
        let shown = self.named().filter(|(name, _)| !name.starts_with('_'));
        let fields = shown.map(|(name, term)| (snake_case(name), Reader { term, depth: 0 }));
        T::deserialize(MapDeserializer::new(fields))
    }
}

impl de::Error for Error {
    fn custom<T: std::fmt::Display>(message: T) -> Error {
        Error::Conversion(message.to_string())
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    term: &'a Term,
    depth: usize,
}

impl<'a> IntoDeserializer<'a, Error> for Reader<'a> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

type Outcome<'a, V> = Result<<V as Visitor<'a>>::Value, Error>;

fn pair(term: &Term) -> Option<[&Term; 2]> {
    match term.functor()? {
        ("-" | "=", [key, value]) => Some([key, value]),
        _ => None,
    }
}

impl<'a> Reader<'a> {
    fn part(self, term: &'a Term) -> Reader<'a> {
        Reader { term, depth: self.depth + 1 }
    }

    /// Runs what reads the parts of this term.
    fn descend<T>(self, read: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        if self.depth == MAX_DEPTH { Err(Error::out_of_memory()) } else { deep(read) }
    }

    fn sequence<V: Visitor<'a>>(
        self,
        parts: impl IntoIterator<Item = &'a Term>,
        visitor: V,
    ) -> Outcome<'a, V> {
        let parts = SeqDeserializer::new(parts.into_iter().map(|part| self.part(part)));
        self.descend(|| parts.deserialize_any(visitor))
    }

    /// The arguments, as the fields with these names.
    fn fields<V: Visitor<'a>>(self, names: &[&'static str], visitor: V) -> Outcome<'a, V> {
        let is_given = |term: &Term| term.as_atom() != Some(SKIPPED);
        if self.term.args().iter().all(is_given) || names.len() != self.term.args().len() {
            return self.sequence(self.term.args(), visitor);
        }
        let given = names.iter().zip(self.term.args()).filter(|(_, term)| is_given(term));
        let fields = MapDeserializer::new(given.map(|(&name, term)| (name, self.part(term))));
        self.descend(|| fields.deserialize_any(visitor))
    }

    fn expect_name(self, name: &'static str) -> Result<(), Error> {
        let matches = self.term.name().is_some_and(|own| *own == snake_case(name));
        if matches { Ok(()) } else { Err(mismatch(name, self.term)) }
    }
}

macro_rules! by_from_term {
    ($($method:ident $visit:ident),*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Outcome<'a, V> {
            visitor.$visit(FromTerm::from_term(self.term)?)
        }
    )*};
}

macro_rules! same_as {
    ($($method:ident $other:ident),*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Outcome<'a, V> {
            self.$other(visitor)
        }
    )*};
}

impl<'a> Deserializer<'a> for Reader<'a> {
    type Error = Error;

    by_from_term! {
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32,
        deserialize_i64 visit_i64, deserialize_i128 visit_i128, deserialize_u8 visit_u8,
        deserialize_u16 visit_u16, deserialize_u32 visit_u32, deserialize_u64 visit_u64,
        deserialize_u128 visit_u128, deserialize_f32 visit_f32, deserialize_f64 visit_f64,
        deserialize_bool visit_bool, deserialize_char visit_char,
        deserialize_byte_buf visit_byte_buf
    }

    same_as! {
        deserialize_string deserialize_str, deserialize_identifier deserialize_str,
        deserialize_bytes deserialize_byte_buf
    }

    /// For a type that takes any shape, as JSON does. A list of pairs with text for keys is a map,
    /// and another structure is a map from its name to its argument or arguments.
    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Outcome<'a, V> {
        let is_entry = |term: &&Term| pair(term).is_some_and(|[key, _]| text(key).is_ok());
        match (self.term, self.term.functor()) {
            (Term::Int(value), _) => visitor.visit_i64(*value),
            (Term::Big(_), _) if u64::from_term(self.term).is_ok() => self.deserialize_u64(visitor),
            (Term::Big(_), _) => self.deserialize_i128(visitor),
            (Term::Float(value), _) => visitor.visit_f64(*value),
            (Term::Var(_), _) | (_, Some(("none", []) | ("some", [_]))) => {
                self.deserialize_option(visitor)
            }
            (_, Some(("true" | "false", []))) => self.deserialize_bool(visitor),
            (_, Some(("null", []))) => visitor.visit_unit(),
            _ if let Some(items) = self.term.as_list() => {
                match !items.is_empty() && items.iter().all(is_entry) {
                    true => self.deserialize_map(visitor),
                    false => self.sequence(items, visitor),
                }
            }
            (_, None | Some((_, []))) => self.deserialize_str(visitor),
            (_, Some((name, [only]))) => {
                let entry = MapDeserializer::new([(name, self.part(only))].into_iter());
                self.descend(|| entry.deserialize_any(visitor))
            }
            (_, Some((name, args))) => {
                let args: Vec<Reader> = args.iter().map(|arg| self.part(arg)).collect();
                self.descend(|| {
                    MapDeserializer::new([(name, args)].into_iter()).deserialize_any(visitor)
                })
            }
        }
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Outcome<'a, V> {
        visitor.visit_unit()
    }

    fn deserialize_str<V: Visitor<'a>>(self, visitor: V) -> Outcome<'a, V> {
        visitor.visit_borrowed_str(text(self.term)?)
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Outcome<'a, V> {
        match (self.term, self.term.functor()) {
            (Term::Var(_), _) | (_, Some(("none" | SKIPPED, []))) => visitor.visit_none(),
            (_, Some(("some", [value]))) => self.descend(|| visitor.visit_some(self.part(value))),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_unit<V: Visitor<'a>>(self, visitor: V) -> Outcome<'a, V> {
        self.deserialize_unit_struct("null", visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'a>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Outcome<'a, V> {
        self.expect_name(name).and_then(|()| de::VariantAccess::unit_variant(self))?;
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Outcome<'a, V> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Outcome<'a, V> {
        self.sequence(elements(self.term)?, visitor)
    }

    /// To `serde` an array is a tuple, so a list of the right length will do too.
    fn deserialize_tuple<V: Visitor<'a>>(self, count: usize, visitor: V) -> Outcome<'a, V> {
        match self.term.as_list().filter(|items| count != 1 && items.len() == count) {
            Some(items) => self.sequence(items, visitor),
            None => self.sequence(tuple_parts(self.term, count)?, visitor),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'a>>(
        self,
        name: &'static str,
        _: usize,
        visitor: V,
    ) -> Outcome<'a, V> {
        self.expect_name(name)?;
        self.sequence(self.term.args(), visitor)
    }

    fn deserialize_map<V: Visitor<'a>>(self, visitor: V) -> Outcome<'a, V> {
        let entry = |term| pair(term).ok_or_else(|| mismatch("a pair", term));
        let entries: Vec<_> =
            elements(self.term)?.into_iter().map(entry).collect::<Result<_, _>>()?;
        let entries = entries.into_iter().map(|[key, value]| (self.part(key), self.part(value)));
        self.descend(|| MapDeserializer::new(entries).deserialize_any(visitor))
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Outcome<'a, V> {
        if self.term.as_cons().is_some() {
            return self.deserialize_map(visitor);
        }
        self.expect_name(name)?;
        self.fields(fields, visitor)
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Outcome<'a, V> {
        let own = self.term.name().map_or_else(|| text(self.term), |own| Ok(own));
        let own = own.map_err(|_| mismatch(name, self.term))?;
        let variant = variants.iter().find(|variant| snake_case(variant) == own);
        visitor.visit_enum(Variant(variant.copied().unwrap_or(own), self))
    }
}

/// A variant's name in Rust, and its term.
struct Variant<'a>(&'a str, Reader<'a>);

impl<'a> de::EnumAccess<'a> for Variant<'a> {
    type Error = Error;
    type Variant = Reader<'a>;

    fn variant_seed<S: DeserializeSeed<'a>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Reader<'a>), Error> {
        Ok((seed.deserialize(IntoDeserializer::<Error>::into_deserializer(self.0))?, self.1))
    }
}

impl<'a> de::VariantAccess<'a> for Reader<'a> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        text(self.term).map(drop)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Result<S::Value, Error> {
        match self.term.args() {
            [only] => self.descend(|| seed.deserialize(self.part(only))),
            _ => Err(mismatch("a structure with one argument", self.term)),
        }
    }

    fn tuple_variant<V: Visitor<'a>>(self, _: usize, visitor: V) -> Outcome<'a, V> {
        self.sequence(self.term.args(), visitor)
    }

    fn struct_variant<V: Visitor<'a>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Outcome<'a, V> {
        self.fields(fields, visitor)
    }
}

//! Calls with Rust values in and out: what the typed methods of a generated `Program` are made of.

use super::Engine;
use crate::heap::atoms::known;
use crate::heap::{CELL_BYTES, Word};
use crate::machine::Error;
use crate::machine::{Bindings, Flow, Machine, Numbering, Raised};
use crate::syntax::{Term, deep};
use std::marker::PhantomData;

/// What a typed method returns.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A term on the heap, valid while the encoder or decoder that gave it is.
#[derive(Clone, Copy)]
pub struct Value<'h>(Word, PhantomData<&'h ()>);

/// Builds the arguments of a call.
pub struct Encoder<'h> {
    machine: &'h mut Machine,
    bindings: Bindings,
    /// Set once memory has run out; what is built after that is never used.
    raised: Option<Raised>,
}

#[allow(missing_docs)]
impl<'h> Encoder<'h> {
    #[inline]
    fn build(&mut self, build: impl FnOnce(&mut Machine) -> Result<Word, Raised>) -> Value<'h> {
        let word = build(self.machine).unwrap_or_else(|raised| {
            self.raised = Some(raised);
            Word::NIL
        });
        Value(word, PhantomData)
    }

    /// A new variable, for an output.
    #[inline]
    pub fn output(&mut self) -> Value<'h> {
        self.build(|machine| Ok(machine.var()))
    }

    #[inline]
    pub fn integer(&mut self, value: &i64) -> Value<'h> {
        self.build(|machine| machine.integer(*value))
    }

    #[inline]
    pub fn float(&mut self, value: &f64) -> Value<'h> {
        self.build(|machine| machine.reserve(2).map(|()| machine.float(*value)))
    }

    #[inline]
    pub fn boolean(&mut self, value: &bool) -> Value<'h> {
        Value(if *value { known!("true") } else { known!("false") }, PhantomData)
    }

    pub fn atom(&mut self, text: &(impl AsRef<str> + ?Sized)) -> Value<'h> {
        self.build(|machine| Ok(machine.atom(text.as_ref())))
    }

    pub fn string(&mut self, text: &(impl AsRef<str> + ?Sized)) -> Value<'h> {
        self.build(|machine| machine.string(text.as_ref()))
    }

    /// Any term. Variables with one number are one variable in all the arguments of the call.
    pub fn term(&mut self, term: &Term) -> Value<'h> {
        let mut bindings = std::mem::take(&mut self.bindings);
        let value = self.build(|machine| machine.import(term, &mut bindings));
        self.bindings = bindings;
        value
    }

    #[inline]
    pub fn list<T>(
        &mut self,
        items: &[T],
        encode: impl Fn(&mut Self, &T) -> Value<'h>,
    ) -> Value<'h> {
        items.iter().rfold(Value(Word::NIL, PhantomData), |tail, item| {
            let head = encode(self, item);
            self.build(|machine| machine.reserve(2).map(|()| machine.cons(head.0, tail.0)))
        })
    }

    /// A constructor of a declared type. Its arguments may nest to any depth.
    pub fn constructor<const N: usize>(
        &mut self,
        name: &str,
        args: impl FnOnce(&mut Self) -> [Value<'h>; N],
    ) -> Value<'h> {
        let args = deep(|| args(self)).map(|arg| arg.0);
        self.build(|machine| machine.reserve(N + 1).map(|()| machine.compound(name, &args)))
    }
}

/// Reads the outputs of an answer.
pub struct Decoder<'h> {
    machine: &'h Machine,
    numbering: Numbering,
    /// How many constructors are open.
    depth: usize,
    /// The size of what was read so far, with each shared part counted wherever it occurs.
    bytes: usize,
}

#[allow(missing_docs)]
impl<'h> Decoder<'h> {
    /// The error for a value that is not of the declared type.
    #[cold]
    pub fn mismatch(&mut self, expected: &'static str, value: Value<'h>) -> Error {
        self.term(value).map_or_else(|error| error, |found| Error::Type { expected, found })
    }

    /// Holds what is read to the memory limit.
    #[inline]
    fn charge(&mut self, bytes: usize) -> Result<()> {
        self.bytes += bytes;
        if self.bytes > self.machine.settings.memory_limit {
            Err(Error::out_of_memory())
        } else {
            Ok(())
        }
    }

    #[inline]
    pub fn integer(&mut self, value: Value<'h>) -> Result<i64, Error> {
        match crate::machine::arith::Number::of(value.0) {
            Some(crate::machine::arith::Number::Int(integer)) => Ok(integer),
            _ => Err(self.mismatch("an integer of 64 bits", value)),
        }
    }

    #[inline]
    pub fn float(&mut self, value: Value<'h>) -> Result<f64, Error> {
        value.0.as_float().ok_or_else(|| self.mismatch("a float", value))
    }

    #[inline]
    pub fn boolean(&mut self, value: Value<'h>) -> Result<bool, Error> {
        let is_true = value.0 == known!("true");
        if is_true || value.0 == known!("false") {
            Ok(is_true)
        } else {
            Err(self.mismatch("true or false", value))
        }
    }

    pub fn atom(&mut self, value: Value<'h>) -> Result<String, Error> {
        self.charge(self.machine.text_bytes(value.0))?;
        if value.0.is_atom() {
            Ok(self.machine.atoms.text(value.0).to_owned())
        } else {
            Err(self.mismatch("an atom", value))
        }
    }

    pub fn string(&mut self, value: Value<'h>) -> Result<String, Error> {
        self.charge(self.machine.text_bytes(value.0))?;
        value.0.as_string().map(str::to_owned).ok_or_else(|| self.mismatch("a string", value))
    }

    pub fn term(&mut self, value: Value<'h>) -> Result<Term, Error> {
        self.charge(CELL_BYTES * (self.machine.subterms(value.0).count() - 1))?;
        self.machine.try_export(value.0, &mut self.numbering).ok_or_else(Error::out_of_memory)
    }

    pub fn list<T>(
        &mut self,
        value: Value<'h>,
        decode: impl Fn(&mut Self, Value<'h>) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let (length, Word::NIL) = value.0.skip_list() else {
            return Err(self.mismatch("a list", value));
        };
        self.charge(CELL_BYTES * length)?;
        value.0.elements().map(|item| decode(self, Value(item, PhantomData))).collect()
    }

    /// Gives `decode` the name and arguments of a constructor of the declared type `expected`.
    pub fn constructor<T>(
        &mut self,
        expected: &'static str,
        value: Value<'h>,
        decode: impl FnOnce(&mut Self, &str, &[Value<'h>]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if !value.0.is_callable() || self.machine.is_endless_at(self.depth, value.0) {
            return Err(self.mismatch(expected, value));
        }
        if self.depth == crate::platform::MAX_DEPTH {
            return Err(Error::out_of_memory());
        }
        let name = self.machine.atoms.text(value.0.goal_functor().name());
        let args: Vec<Value> = value.0.args().map(|arg| Value(arg, PhantomData)).collect();
        self.charge(CELL_BYTES * args.len())?;
        self.depth += 1;
        let decoded = deep(|| decode(self, name, &args));
        self.depth -= 1;
        decoded
    }
}

/// How the outputs of an answer become a Rust value.
pub type Decode<T, const N: usize> =
    for<'h> fn(&mut Decoder<'h>, [Value<'h>; N]) -> Result<T, Error>;

/// The answers of a typed call, in Prolog's order. It ends after an error, and may be dropped early.
#[must_use = "the call runs only when an answer is asked for"]
pub struct Solutions<'a, T, const N: usize> {
    engine: &'a mut Engine,
    error: Option<Error>,
    decode: Decode<T, N>,
}

impl<T, const N: usize> Solutions<'_, T, N> {
    /// The first answer, for a `semidet` predicate.
    #[doc(hidden)]
    #[inline]
    pub fn first(mut self) -> Result<Option<T>> {
        self.next().transpose()
    }

    /// The first answer, for a `det` predicate.
    #[doc(hidden)]
    #[inline]
    pub fn only(self, predicate: &'static str) -> Result<T> {
        self.first()?.ok_or(Error::Failed { predicate })
    }
}

impl<T, const N: usize> Iterator for Solutions<'_, T, N> {
    type Item = Result<T, Error>;

    #[inline]
    fn next(&mut self) -> Option<Result<T, Error>> {
        if let Some(error) = self.error.take() {
            return Some(Err(error));
        }
        Some(self.engine.advance().transpose()?.and_then(|(machine, query)| {
            let values = std::array::from_fn(|index| Value(query.value(index), PhantomData));
            (self.decode)(
                &mut Decoder { machine, numbering: Numbering::default(), depth: 0, bytes: 0 },
                values,
            )
        }))
    }
}

/// Calls the predicate whose functor the frame holds.
fn call_framed(machine: &mut Machine) -> Flow {
    let [functor] = machine.pop_frame();
    machine.call_procedure(functor)
}

impl Engine {
    /// Calls the predicate with this functor.
    #[doc(hidden)]
    #[inline]
    pub fn call<T, const N: usize>(
        &mut self,
        functor: Word,
        encode: impl for<'h> FnOnce(&mut Encoder<'h>) -> [Value<'h>; N],
        decode: Decode<T, N>,
    ) -> Solutions<'_, T, N> {
        let opened = self.start().and_then(|()| {
            self.open(|machine| {
                let mut encoder = Encoder { machine, bindings: Bindings::default(), raised: None };
                let args = encode(&mut encoder).map(|value| value.0);
                encoder.raised.map_or(Ok(()), Err)?;
                machine.set_registers(0, args);
                let query = machine.open_query(call_framed, N, &args);
                machine.push_frame(call_framed, [functor]);
                Ok(query)
            })
        });
        // A directive that raised an error has left its own query open.
        let error = opened.err().map(|error| self.machine().err().unwrap_or(error));
        Solutions { engine: self, error, decode }
    }
}

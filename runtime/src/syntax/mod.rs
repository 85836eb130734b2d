//! Prolog's concrete syntax: the one reader, term writer and operator table.
//!
//! The syntax is ISO's. Where ISO is silent or would surprise, it is SWI-Prolog 9's.
//!
//! ```
//! use hornpipe_runtime::syntax::{Operators, ReadOptions, parse_term};
//! let read = parse_term("X is 1 + 0xff", &Operators::new(), ReadOptions::default()).unwrap();
//! assert_eq!(read.term.to_string(), "_0 is 1+255");
//! assert_eq!(read.variables[0].name.as_deref(), Some("X"));
//! ```

pub(crate) mod big;
mod chars;
mod error;
pub mod grammar;
#[doc(hidden)]
pub mod kl1;
mod lexer;
mod located;
mod number;
mod operators;
mod parser;
mod quoted;
mod reader;
mod term;
mod writer;

pub use chars::{is_alphanumeric, is_layout, is_symbol, starts_variable};
pub use error::{SyntaxError, SyntaxErrorKind};
pub use located::Located;
pub use num_bigint::BigInt;
pub use number::{format_float, parse_number};
pub use operators::{Fixity, Operator, OperatorError, Operators, Specifier};
pub use parser::MAX_NESTING;
pub(crate) use reader::parse_iso_number;
pub use reader::{DoubleQuotes, ReadOptions, ReadTerm, Reader, VariableInfo, parse_term};
pub(crate) use term::new_atom;
pub use term::{Atom, CONS, Compound, NIL, Subterms, Term, Var};
pub(crate) use writer::{Root, Writable, write_any};
pub use writer::{WriteOptions, letter_name, term_to_string, write_term};

/// Runs `work`, first moving to a new stack segment if this one is nearly used up.
///
/// Every function that recurses on the depth of a term calls itself through this guard.
#[inline]
pub fn deep<R>(work: impl FnOnce() -> R) -> R {
    crate::platform::with_stack(128 << 10, 4 << 20, work)
}

//! The one unifier, matcher and renamer for compile-time terms, and the tests built on them.
//!
//! ```
//! use hornpipe::logic::{Substitution, is_variant, subsumes};
//! use hornpipe_runtime::Term;
//! let f = |a, b| Term::compound("f", [a, b]);
//! let (x, y, one) = (Term::var(0), Term::var(1), Term::Int(1));
//! let mut unifier = Substitution::new();
//! assert!(unifier.unify(&f(x.clone(), x.clone()), &f(y.clone(), one.clone())));
//! assert_eq!(unifier.apply(&y), one);
//! assert!(subsumes(&f(x.clone(), y.clone()), &f(y.clone(), y.clone())));
//! assert!(is_variant(&f(x.clone(), y.clone()), &f(y, x)));
//! ```

mod evaluate;
mod matching;
mod rename;
mod symbol;
mod unify;

pub use evaluate::Evaluator;
pub(crate) use evaluate::is_evaluable;
pub use matching::{Matcher, is_variant, subsumes};
pub use rename::{Renamer, canonical, distinct_vars, shift, var_limit};
pub use symbol::Symbol;
pub(crate) use symbol::standard_order;
pub use unify::{Substitution, unify};

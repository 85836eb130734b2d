//! The Horn IR: a whole Prolog program, with its files and modules merged into one name space
//! and its grammar rules expanded. Every target starts from it.

mod convert;
mod extensions;
mod goal;
pub(crate) mod meta;
mod program;
mod survey;
pub(crate) mod terms;

pub use convert::MAX_CONTROL_NESTING;
pub use goal::{Goal, GoalKind};
pub use meta::{MetaArgument, Reference, extend_closure, meta_arguments};
pub(crate) use meta::{goal_positions, roles};
pub use program::{
    ArgumentMode, Clause, Determinism, Directive, FunctionDirective, Mode, ModeComment, Moment,
    Predicate, PredicateKey, Program, Query, TypeDeclaration, Variables,
};

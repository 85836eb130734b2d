//! The Horn IR: a whole Prolog program, with its files and modules merged into one name space
//! and its grammar rules expanded. Every target starts from it.

mod goal;
mod program;

pub use goal::{Goal, GoalKind};
pub use program::{
    ArgumentMode, Clause, Determinism, Directive, FunctionDirective, Mode, ModeComment, Moment,
    Predicate, PredicateKey, Program, Query, TypeDeclaration, Variables,
};

//! The predefined predicates: those written in Rust, and those written in Prolog.

mod builtins;
mod fd;
mod prolog;

use crate::catalog::{CONSTRUCTS, Provider, Role, is_system};
use crate::machine::{Builtin, Predefined};
use crate::syntax::Term;
pub use builtins::is_in_class;
pub use prolog::named_clauses;

/// The table that every machine is given.
pub static PREDEFINED: Predefined = Predefined {
    builtin,
    clauses,
    roles: meta_arguments,
    library: prolog::library,
    is_library_module,
    library_of,
};

/// The roles of the arguments of `name/arity`, if it is a predefined meta-predicate.
pub fn meta_arguments(name: &str, arity: usize) -> Option<&'static [Role]> {
    prolog::roles(name, arity)
}

/// The module of the library that exports a predefined predicate, or else `system`.
pub fn library_of(name: &str, arity: usize) -> Option<&'static str> {
    provider(name, arity).map(|_| prolog::exporter(name, arity).unwrap_or("system"))
}

/// Whether a module's name is a library's, or `system`.
pub fn is_library_module(module: &str) -> bool {
    module == "system" || prolog::is_library_module(module)
}

fn is_predefined(name: &str, arity: usize) -> bool {
    builtins::find(name, arity).is_some() || prolog::defines(name, arity)
}

/// Who provides `name/arity`, if it is predefined.
pub fn provider(name: &str, arity: usize) -> Option<Provider> {
    if is_system(name, arity) {
        Some(Provider::System)
    } else {
        is_predefined(name, arity).then_some(Provider::Library)
    }
}

/// The name and arity of every predefined predicate that is meant for users.
pub fn predicates() -> impl Iterator<Item = (&'static str, usize)> {
    let written_in_rust = builtins::all().map(|builtin| (builtin.name, builtin.arity));
    let all = CONSTRUCTS.into_iter().chain(written_in_rust).chain(prolog::predicates());
    all.filter(|(name, _)| !name.starts_with('$'))
}

/// The predefined predicate `name/arity`, if it is written in Rust.
pub fn builtin(name: &str, arity: usize) -> Option<&'static Builtin> {
    builtins::find(name, arity)
}

/// The clauses of the predefined predicate `name/arity`, if it is written in Prolog. Their calls
/// mean predefined predicates, whatever a program defines.
pub fn clauses(name: &str, arity: usize) -> Option<&'static [Term]> {
    prolog::clauses(name, arity)
}

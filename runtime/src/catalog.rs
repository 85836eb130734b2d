//! The predicates that a program can call without defining them.

use crate::builtins::{self, Builtin};
use crate::library;
use crate::syntax::Term;
use rustc_hash::FxHashSet;
use std::sync::LazyLock;

/// Where a predefined predicate comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provider {
    /// ISO or a control construct: a program may not redefine it.
    System,
    /// Any other predefined predicate: a program's own definition overrides it.
    Library,
}

const CONSTRUCTS: [(&str, usize); 7] =
    [("!", 0), (",", 2), (";", 2), ("->", 2), ("*->", 2), ("\\+", 1), (":", 2)];

/// ISO's predicates. A name stands for each arity at which it is predefined.
const ISO: &str = r"true fail false call catch throw halt once repeat findall bagof setof = \= == \==
    @< @> @=< @>= compare unify_with_occurs_check subsumes_term is < > =< >= =:= =\= var nonvar atom
    number integer float atomic compound callable ground acyclic_term functor arg =.. copy_term
    term_variables sort keysort asserta assertz retract retractall abolish clause current_predicate
    atom_length atom_concat sub_atom atom_chars atom_codes char_code number_chars number_codes op
    current_op set_prolog_flag current_prolog_flag open close current_input current_output set_input
    set_output stream_property at_end_of_stream flush_output nl get_char peek_char put_char get_code
    peek_code put_code get_byte peek_byte put_byte read read_term write writeq write_canonical
    write_term";

/// Whether `name/arity` is a control construct.
pub(crate) fn is_construct(name: &str, arity: usize) -> bool {
    CONSTRUCTS.contains(&(name, arity))
}

/// Whether `name/arity` is one of the predicates that no program may change.
pub(crate) fn is_system(name: &str, arity: usize) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| ISO.split_whitespace().collect());
    let is_extension = matches!((name, arity), ("findall" | "sort", 4));
    is_construct(name, arity) || NAMES.contains(name) && !is_extension && is_predefined(name, arity)
}

fn is_predefined(name: &str, arity: usize) -> bool {
    builtins::find(name, arity).is_some() || library::defines(name, arity)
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
    let all = CONSTRUCTS.into_iter().chain(written_in_rust).chain(library::predicates());
    all.filter(|(name, _)| !name.starts_with('$'))
}

/// The predefined predicate `name/arity`, if it is written in Rust.
pub fn builtin(name: &str, arity: usize) -> Option<&'static Builtin> {
    builtins::find(name, arity)
}

/// The clauses of the predefined predicate `name/arity`, if it is written in Prolog. Their calls
/// mean predefined predicates, whatever a program defines.
pub fn clauses(name: &str, arity: usize) -> Option<&'static [Term]> {
    library::clauses(name, arity)
}

//! What is known about the predefined predicates without running them.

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

/// The control constructs.
pub(crate) const CONSTRUCTS: [(&str, usize); 7] =
    [("!", 0), (",", 2), (";", 2), ("->", 2), ("*->", 2), ("\\+", 1), (":", 2)];

/// ISO's predicates, each with its arities.
const ISO: &str = r"true/0 fail/0 false/0 call/1,2,3,4,5,6,7,8,9,10,11 catch/3 throw/1 halt/0,1
    once/1 repeat/0 findall/3 bagof/3 setof/3 =/2 \=/2 ==/2 \==/2 @</2 @>/2 @=</2 @>=/2 compare/3
    unify_with_occurs_check/2 subsumes_term/2 is/2 </2 >/2 =</2 >=/2 =:=/2 =\=/2 var/1 nonvar/1
    atom/1 number/1 integer/1 float/1 atomic/1 compound/1 callable/1 ground/1 acyclic_term/1
    functor/3 arg/3 =../2 copy_term/2,3 term_variables/2 sort/2 keysort/2 asserta/1 assertz/1
    retract/1 retractall/1 abolish/1 clause/2 current_predicate/1,2 atom_length/2 atom_concat/3
    sub_atom/5 atom_chars/2 atom_codes/2 char_code/2 number_chars/2 number_codes/2 op/3
    current_op/3 set_prolog_flag/2 current_prolog_flag/2 open/3,4 close/1,2 current_input/1
    current_output/1 set_input/1 set_output/1 stream_property/2 at_end_of_stream/0,1
    flush_output/0,1 nl/0,1 get_char/1,2 peek_char/1,2 put_char/1,2 get_code/1,2 peek_code/1,2
    put_code/1,2 get_byte/1,2 peek_byte/1,2 put_byte/1,2 read/1,2 read_term/2,3 write/1,2
    writeq/1,2 write_canonical/1,2 write_term/2,3";

/// Whether `name/arity` is a control construct.
pub(crate) fn is_construct(name: &str, arity: usize) -> bool {
    CONSTRUCTS.contains(&(name, arity))
}

/// Whether `name/arity` is one of the predicates that no program may change.
pub(crate) fn is_system(name: &str, arity: usize) -> bool {
    static INDICATORS: LazyLock<FxHashSet<(&str, usize)>> = LazyLock::new(|| {
        let entries = ISO.split_whitespace().filter_map(|entry| entry.rsplit_once('/'));
        let indicators = entries.flat_map(|(name, arities)| {
            arities.split(',').filter_map(move |arity| Some((name, arity.parse().ok()?)))
        });
        indicators.chain(CONSTRUCTS).collect()
    });
    INDICATORS.contains(&(name, arity))
}

/// The names of the predicates that change an argument in place.
#[doc(hidden)]
pub const MUTATORS: &[&str] = &["setarg", "nb_setarg", "nb_linkarg"];

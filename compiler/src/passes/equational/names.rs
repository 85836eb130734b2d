//! The names of predicates. Function `f/n` is `f/n+1`, unless no program may define that.

use crate::front::unsupported::is_hook;
use crate::ir::diagnostic::{Diagnostic, brief};
use crate::ir::equational::system::System;
use crate::ir::horn::PredicateKey;
use hornpipe_runtime::catalog::{self, Provider};
use hornpipe_runtime::syntax::{Atom, CONS, is_alphanumeric};
use rustc_hash::{FxHashMap, FxHashSet};

/// What SWI-Prolog protects or expands inline, or calls as a hook, beyond ISO's predicates.
const FOREIGN: &str = "length/2 numbervars/3 phrase/2 phrase/3 predicate_property/2 dynamic/1 \
    discontiguous/1 multifile/1 initialization/1 string/1 rational/1 ./3 @/2 $/1 portray/1 \
    exception/3 resource/2 resource/3 message_hook/3 file_search_path/2 library_directory/1 \
    prolog_file_type/2 prolog_load_file/2 expand_query/4 expand_answer/2 with_mutex/2 \
    char_conversion/2 current_char_conversion/2 stream_property/2 set_stream_position/2";
const FOREIGN_PREFIXES: [&str; 3] = ["thread_", "mutex_", "message_queue_"];

fn is_reserved(key: &PredicateKey, is_for_prolog: bool) -> bool {
    let is_syntax = matches!(
        (key.name.as_str(), key.arity),
        ("call", _) | (":-" | "?-", 1) | (":-" | "-->" | "=>" | "|" | CONS, 2)
    );
    let is_foreign = || {
        let spelling = format!("{}/{}", key.name, key.arity);
        FOREIGN.split_whitespace().any(|own| own == spelling)
            || FOREIGN_PREFIXES.iter().any(|prefix| key.name.starts_with(prefix))
    };
    is_syntax
        || key.name.starts_with('$')
        || catalog::provider(&key.name, key.arity) == Some(Provider::System)
        || is_hook(key)
        || is_for_prolog && is_foreign()
}

pub(super) struct Names {
    functions: Vec<Atom>,
    /// The names in use, at any arity.
    taken: FxHashSet<Atom>,
    /// The last number that was put after each stem.
    numbers: FxHashMap<String, usize>,
}

impl Names {
    /// Names each function's predicate, with a note for each that is not named after it.
    pub fn new(system: &System, is_for_prolog: bool, notes: &mut Vec<Diagnostic>) -> Names {
        let own = system.functions.keys().map(|symbol| symbol.name.clone());
        let taken = own.chain(catalog::predicates().map(|(name, _)| name.into())).collect();
        let mut names = Names { functions: Vec::new(), taken, numbers: FxHashMap::default() };
        for (symbol, function) in &system.functions {
            let mut key = PredicateKey::new(symbol.name.clone(), symbol.arity + 1);
            let is_needed = key == PredicateKey::new("dif", 2) && system.is_conditional();
            if is_needed || is_reserved(&key, is_for_prolog) {
                let reason = format!("{} is reserved", brief(&key));
                key.name = names.fresh(&format!("{}_p", key.name));
                let message = format!("the predicate of {} is {}", brief(symbol), brief(&key));
                notes
                    .push(Diagnostic::note("renamed-predicate", message).at(function.span, reason));
            }
            names.functions.push(key.name);
        }
        names
    }

    pub fn function(&self, function: usize) -> &Atom {
        &self.functions[function]
    }

    /// A plain name that nothing has yet, as much like `wish` as may be.
    pub fn fresh(&mut self, wish: &str) -> Atom {
        let words = wish.split(|c| !is_alphanumeric(c) || c == '_').filter(|word| !word.is_empty());
        let mut stem = words.collect::<Vec<_>>().join("_");
        if !wish.starts_with(char::is_alphabetic) {
            stem = format!("op_{stem}");
        }
        let mut name = Atom::from(&stem);
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}").into();
        }
        name
    }
}

//! The predicates that are written in Rust. Compiled code and the interpreter call the same ones.

/// Lists built-ins as `Kind "name"/arity = function`, where the kind is a variant of [`Action`],
/// `Ambient` for an effect that a sandbox refuses, or `System` for one that a confined program is
/// denied too.
macro_rules! builtins {
    ($($kind:ident $name:literal / $arity:literal = $function:expr,)*) => {
        pub(super) static TABLE: &[super::Builtin] = &[$(super::Builtin {
            name: $name,
            arity: $arity,
            action: builtins!(@action $kind $name $arity, $function),
        },)*];
    };
    (@action Control $name:literal $arity:literal, $function:expr) => { super::Action::Control($function) };
    (@action System $name:literal $arity:literal, $function:expr) => {
        builtins!(@action Ambient $name $arity, |machine, args| {
            let function: fn(&mut Machine, [Word; $arity]) -> Answer = $function;
            machine.require_access($name.trim_start_matches('$'))?;
            function(machine, args)
        })
    };
    (@action Ambient $name:literal $arity:literal, $function:expr) => {
        builtins!(@action Effect $name $arity, |machine, args| {
            let function: fn(&mut Machine, [Word; $arity]) -> Answer = $function;
            machine.require_system("files, the environment or random numbers")?;
            function(machine, args)
        })
    };
    (@action $kind:ident $name:literal $arity:literal, $function:expr) => {
        super::Action::$kind(|machine, args| {
            let function: fn(&mut Machine, [Word; $arity]) -> Answer = $function;
            machine.run_builtin($name, builtins!(@binds $kind), args, function)
        })
    };
    (@binds Test) => { false };
    (@binds $kind:ident) => { true };
}

mod arithmetic;
mod atoms;
mod attributes;
mod characters;
mod comparison;
mod constraints;
mod control;
mod database;
mod files;
mod flags;
mod format;
mod format_number;
mod modules;
mod opening;
mod parts;
mod reading;
mod session;
mod sorting;
mod streams;
mod strings;
mod terms;
mod text;
mod writing;

pub use characters::is_in_class;

use crate::heap::Word;
use crate::heap::atoms::{known, same_text};
use crate::machine::{Action, Answer, Bindings, Builtin, Machine, Raised};
use crate::syntax::{Atom, Operators, Term};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

static TABLES: [&[Builtin]; 20] = [
    arithmetic::TABLE,
    atoms::TABLE,
    attributes::TABLE,
    characters::TABLE,
    comparison::TABLE,
    constraints::TABLE,
    control::TABLE,
    database::TABLE,
    files::TABLE,
    flags::TABLE,
    modules::TABLE,
    opening::TABLE,
    parts::TABLE,
    reading::TABLE,
    session::TABLE,
    sorting::TABLE,
    streams::TABLE,
    strings::TABLE,
    terms::TABLE,
    writing::TABLE,
];

/// Every built-in.
pub fn all() -> impl Iterator<Item = &'static Builtin> {
    TABLES.iter().copied().flatten()
}

/// The built-in with this name and arity.
pub fn find(name: &str, arity: usize) -> Option<&'static Builtin> {
    type ByName = FxHashMap<&'static str, Vec<&'static Builtin>>;
    static BY_NAME: LazyLock<ByName> = LazyLock::new(|| {
        let mut by_name = ByName::default();
        all().for_each(|builtin| by_name.entry(builtin.name).or_default().push(builtin));
        by_name
    });
    BY_NAME.get(name)?.iter().copied().find(|builtin| builtin.arity == arity)
}

/// The flag `max_arity` under the flag `iso`, which also bounds the arity of a predicate.
const ISO_MAX_ARITY: usize = crate::machine::MAX_PREDICATE_ARITY - 1;

/// A member of an option list: its name, its resolved argument, and the whole of it.
type Setting = (Atom, Word, Word);

impl Machine {
    /// Unifies `term` with the list of `items`.
    fn unify_list(&mut self, term: Word, items: &[Word]) -> Answer {
        let list = self.list(items)?;
        Ok(self.unify(term, list))
    }

    /// Unifies `word` with an owned term.
    fn unify_term(&mut self, word: Word, term: &Term) -> Answer {
        let value = self.import(term, &mut Bindings::default())?;
        Ok(self.unify(word, value))
    }

    /// Unifies `term` with a count.
    fn unify_count(&mut self, term: Word, count: usize) -> Answer {
        Ok(self.unify_atomic(term, Word::int(count as i64)))
    }

    /// The operators of the module that an option names, or else of `user`.
    fn operators_for(&self, options: &[Setting]) -> Operators {
        let named = options.iter().find(|(name, value, _)| name == "module" && value.is_atom());
        self.session
            .namespace
            .operators_of(named.map_or("user", |(_, module, _)| self.atoms.text(*module)))
    }

    /// The members of an option list.
    fn options(&mut self, list: Word, domain: &str) -> Result<Vec<Setting>, Raised> {
        let mut options = Vec::new();
        for option in self.expect_list(list)? {
            let args: Vec<Word> = option.args().collect();
            options.push(match args[..] {
                _ if option.is_var() => return Err(self.instantiation_error()),
                [value] => (self.atoms.owned(option.functor().name()), value, option),
                [name, value]
                    if option.key() == known!("=" / 2) && name.is_atom() && !self.is_iso =>
                {
                    (self.atoms.owned(name), value, option)
                }
                _ => return Err(self.domain_error(domain, option)),
            });
        }
        Ok(options)
    }
}

impl Builtin {
    /// The built-in with this name and arity, for a constant: a wrong name stops the build.
    pub const fn named(name: &str, arity: usize) -> &'static Builtin {
        let (mut table, mut index) = (0, 0);
        loop {
            assert!(table < TABLES.len(), "no such built-in in this version of the runtime");
            if index == TABLES[table].len() {
                (table, index) = (table + 1, 0);
                continue;
            }
            let builtin = &TABLES[table][index];
            if builtin.arity == arity && same_text(builtin.name, name) {
                return builtin;
            }
            index += 1;
        }
    }
}

//! The predicates that are written in Rust. Compiled code and the interpreter call the same ones.

/// Lists built-ins as `Kind "name"/arity = function`, where the kind is a variant of [`Action`].
macro_rules! builtins {
    ($($kind:ident $name:literal / $arity:literal = $function:expr,)*) => {
        pub(super) static TABLE: &[super::Builtin] = &[$(super::Builtin {
            name: $name,
            arity: $arity,
            action: builtins!(@action $kind $arity, $function),
        },)*];
    };
    (@action Control $arity:literal, $function:expr) => { super::Action::Control($function) };
    (@action $kind:ident $arity:literal, $function:expr) => {
        super::Action::$kind(|machine, args| {
            let function: fn(&mut Machine, [Word; $arity]) -> Answer = $function;
            function(machine, std::array::from_fn(|index| args[index]))
        })
    };
}

mod arithmetic;
mod atoms;
mod characters;
mod comparison;
mod control;
mod database;
mod flags;
mod format;
mod format_number;
mod reading;
mod session;
mod sorting;
mod streams;
mod strings;
mod terms;
mod text;
mod writing;

pub use session::{Session, processor_time, wall_time};

use crate::atoms::{known, same_text};
use crate::database::Definition;
use crate::machine::{Machine, Raised};
use crate::memory::{Code, Word};
use crate::syntax::Atom;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// Whether a deterministic built-in succeeded.
pub type Answer = Result<bool, Raised>;

/// The most arguments that a deterministic built-in has.
pub const MAX_BUILTIN_ARITY: usize = 6;

type Function = fn(&mut Machine, &[Word]) -> Answer;

/// What a built-in may do. All but `Control` get resolved arguments and leave no choice point.
#[derive(Clone, Copy)]
enum Action {
    /// It binds nothing and has no effect.
    Test(Function),
    /// It has no effect, and its outcome depends on its arguments alone.
    Pure(Function),
    Effect(Function),
    /// It reads the argument registers and passes control on by itself.
    Control(Code),
}

/// A predicate written in Rust.
pub struct Builtin {
    pub(crate) name: &'static str,
    pub(crate) arity: usize,
    action: Action,
}

static TABLES: [&[Builtin]; 14] = [
    arithmetic::TABLE,
    atoms::TABLE,
    characters::TABLE,
    comparison::TABLE,
    control::TABLE,
    database::TABLE,
    flags::TABLE,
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

    /// Whether it leaves no choice point and calls no goal.
    pub fn is_deterministic(&self) -> bool {
        !matches!(self.action, Action::Control(_))
    }

    /// Whether it binds nothing and has no effect.
    pub fn is_test(&self) -> bool {
        matches!(self.action, Action::Test(_))
    }

    /// Whether it is deterministic, has no effect, and depends on its arguments alone.
    pub fn is_pure(&self) -> bool {
        matches!(self.action, Action::Test(_) | Action::Pure(_))
    }

    pub(crate) fn definition(&'static self) -> Definition {
        match self.action {
            Action::Control(code) => Definition::Code(code),
            _ => Definition::Builtin(self),
        }
    }

    /// Runs a deterministic built-in on resolved arguments.
    #[inline]
    pub(crate) fn call(&self, machine: &mut Machine, args: &[Word]) -> Answer {
        let (Action::Test(function) | Action::Pure(function) | Action::Effect(function)) =
            self.action
        else {
            return Ok(false);
        };
        function(machine, args).inspect_err(|_| machine.blame(self.name, self.arity))
    }

    /// Runs a deterministic built-in on the words that `argument` gives.
    #[inline(never)]
    pub(crate) fn call_with(
        &self,
        machine: &mut Machine,
        mut argument: impl FnMut(&mut Machine, usize) -> Word,
    ) -> Answer {
        let mut args = [Word::NIL; MAX_BUILTIN_ARITY];
        for (index, arg) in args[..self.arity].iter_mut().enumerate() {
            *arg = argument(machine, index).resolved();
        }
        self.call(machine, &args[..self.arity])
    }
}

/// A member of an option list: its name, its resolved argument, and the whole of it.
type Setting = (Atom, Word, Word);

impl Machine {
    /// Unifies `term` with the list of `items`.
    fn unify_list(&mut self, term: Word, items: &[Word]) -> Answer {
        let list = self.list(items)?;
        Ok(self.unify(term, list))
    }

    /// Unifies `term` with a count.
    fn unify_count(&mut self, term: Word, count: usize) -> Answer {
        Ok(self.unify_constant(term, Word::int(count as i64)))
    }

    /// The members of an option list.
    fn options(&mut self, list: Word, domain: &str) -> Result<Vec<Setting>, Raised> {
        let mut options = Vec::new();
        for option in self.expect_list(list)? {
            let args: Vec<Word> = option.args().collect();
            options.push(match args[..] {
                _ if option.is_var() => return Err(self.instantiation_error()),
                [value] => (self.atoms.owned(option.functor().name()), value, option),
                [name, value] if option.key() == known!("=" / 2) && name.is_atom() => {
                    (self.atoms.owned(name), value, option)
                }
                _ => return Err(self.domain_error(domain, option)),
            });
        }
        Ok(options)
    }
}

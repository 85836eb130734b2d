//! Predicates written in Rust, and the table through which a machine finds the predefined ones.

use super::database::Definition;
use super::{Code, Machine, OccursCheck, Raised};
use crate::catalog::Role;
use crate::heap::{Cell, Word};
use crate::syntax::Term;

/// The predefined predicates. The library hands this down, so the machine need not know it.
pub struct Predefined {
    /// The predicate with this name and arity, if it is written in Rust.
    pub builtin: fn(&str, usize) -> Option<&'static Builtin>,
    /// Its clauses, if it is written in Prolog.
    pub clauses: fn(&str, usize) -> Option<&'static [Term]>,
    /// The roles of its arguments, if it is a meta-predicate.
    pub roles: fn(&str, usize) -> Option<&'static [Role]>,
    /// The library that `library(Name)` means.
    pub library: fn(&str) -> Option<&'static Library>,
    /// Whether a module's name is a library's, or `system`.
    pub is_library_module: fn(&str) -> bool,
    /// The module of the library that exports a predicate, or else `system`.
    pub library_of: fn(&str, usize) -> Option<&'static str>,
}

/// A library that needs no file.
#[derive(Default)]
pub struct Library {
    /// Its name as a module.
    pub module: String,
    pub exports: Vec<(&'static str, usize)>,
    /// The `op/3` terms that importing it runs.
    pub operators: Vec<&'static str>,
}

/// Whether a deterministic built-in succeeded.
pub type Answer = Result<bool, Raised>;

/// It takes the cell of its first argument, which the others follow.
type Function = fn(&mut Machine, Cell) -> Answer;

/// What a built-in may do. All but `Control` leave no choice point.
#[derive(Clone, Copy)]
pub(crate) enum Action {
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
    pub(crate) action: Action,
}

impl Builtin {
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

    /// Runs a deterministic built-in on the cells from `args` on.
    #[inline(always)]
    pub(crate) fn call(&self, machine: &mut Machine, args: Cell) -> Answer {
        match self.action {
            Action::Test(function) | Action::Pure(function) | Action::Effect(function) => {
                function(machine, args)
            }
            Action::Control(_) => Ok(false),
        }
    }
}

impl Machine {
    /// What every deterministic built-in does around its `function`, which gets resolved arguments.
    #[inline(always)]
    pub(crate) fn run_builtin<const N: usize>(
        &mut self,
        name: &str,
        may_bind: bool,
        args: Cell,
        function: impl FnOnce(&mut Machine, [Word; N]) -> Answer,
    ) -> Answer {
        let args = std::array::from_fn(|index| args.plus(index).get().resolved());
        let outcome = match function(self, args) {
            Ok(true) if may_bind && self.occurs_check != OccursCheck::Off => {
                self.are_sound(&{ args })
            }
            outcome => outcome,
        };
        outcome.inspect_err(|_| self.blame(name, N))
    }
}

//! State that outlives a query: modules, flags, global variables and Rust closures.

use super::alarms::Alarm;
use super::flags::Flags;
use super::namespace::Namespace;
use super::sandbox::Sandbox;
use super::{Answer, Bindings, Machine, Numbering, Stored};
use crate::heap::Word;
use crate::syntax::{Atom, Term};
use rustc_hash::FxHashMap;

/// A Rust closure as a predicate. It maps the arguments to those of an answer, to none, or to
/// a ball to throw.
pub type Foreign = Box<dyn FnMut(&[Term]) -> Result<Option<Vec<Term>>, Term> + Send>;

/// What the built-ins remember.
#[derive(Default)]
pub struct Session {
    pub namespace: Namespace,
    /// Set if the machine runs inside the compiler.
    pub sandbox: Option<Sandbox>,
    pub flags: Flags,
    pub attributes: super::attributes::Attributes,
    /// The answers so far of each `findall/3` in progress.
    pub bags: Vec<Stored>,
    pub foreign: Vec<Foreign>,
    pub alarms: Vec<Alarm>,
    /// Counts the changes that may keep an atom in use after its query.
    pub lasting_changes: u64,
    /// Each global variable's `t(Value)`, in the part of the heap that backtracking keeps.
    pub globals: FxHashMap<Word, Word>,
    pub random: Option<fastrand::Rng>,
    /// The environment variables that the program has set or unset.
    pub environment: FxHashMap<Atom, Option<Atom>>,
    /// The last readings of `runtime` and `walltime`, in milliseconds.
    pub last_readings: [i64; 2],
}

impl Session {
    /// The words that the collector must keep and update.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Word> {
        self.globals.values_mut()
    }

    pub fn random(&mut self) -> &mut fastrand::Rng {
        self.random.get_or_insert_with(fastrand::Rng::new)
    }
}

impl Machine {
    /// Calls a Rust closure on the argument registers.
    #[inline(never)]
    pub(crate) fn call_foreign(&mut self, index: usize, functor: Word) -> Answer {
        let mut numbering = Numbering::default();
        let registers = &self.args[..functor.arity()];
        let args: Option<Vec<Term>> =
            registers.iter().map(|&arg| self.try_export(arg, &mut numbering)).collect();
        let args = args.ok_or_else(|| self.out_of_memory())?;
        let outcome = self.session.foreign[index](&args);
        let mut bindings: Bindings = (0..).zip(numbering.words).collect();
        let values = match outcome {
            Ok(Some(values)) if values.len() == args.len() => values,
            Ok(Some(_)) => return Err(self.representation_error("foreign_arity")),
            Ok(None) => return Ok(false),
            Err(ball) => {
                return self.import(&ball, &mut bindings).and_then(|ball| Err(self.throw(ball)));
            }
        };
        for (index, value) in
            values.iter().enumerate().filter(|(index, value)| **value != args[*index])
        {
            let value = self.import(value, &mut bindings)?;
            if !self.unify(self.args[index], value) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

//! The loader as the compiler uses it, and the sandbox in which it runs a program's expansions.
//! This is no interface for people: it changes with the compiler.
#![allow(missing_docs)]

pub use crate::loader::{
    Declaration, Directive, Host, Loader, Options, Place, Problem, Rule, Scope, Severity, Units,
    is_hook, operator_definitions,
};
pub use crate::machine::namespace::{Key, Module, Namespace, Origin, USER, indicator, qualified};
pub use crate::platform::{Frugal, with_stack};

use crate::library::PREDEFINED;
use crate::loader::live;
use crate::machine::image::Image;
use crate::machine::settings::Settings;
use crate::machine::streams::{Output, USER_ERROR, USER_OUTPUT};
use crate::machine::{Error, Flow, Machine};
use crate::platform::processor_time;
use crate::syntax::{Atom, Term};
use std::time::Duration;

/// What one goal may take in the sandbox, and what all may store.
const STEPS: u64 = 10_000_000;
const MEMORY_BYTES: usize = 128 << 20;
const PROCESSOR_TIME: Duration = Duration::from_secs(5);

impl<'a, H: Host> Loader<'a, H> {
    pub fn new(host: &'a mut H, options: &'a Options) -> Self {
        Loader::with(host, options, &PREDEFINED)
    }
}

/// A machine without files, processes, environment, input or random numbers.
pub struct Sandbox {
    machine: Box<Machine>,
}

impl Sandbox {
    pub fn new() -> Result<Sandbox, Error> {
        let settings = Settings { memory_limit: MEMORY_BYTES, ..Settings::default() };
        let mut machine = Machine::new(&Image::EMPTY, &PREDEFINED, settings)
            .map_err(|error| Error::System(format!("there is no memory for it: {error}")))?;
        machine.session.sandbox = Some(Default::default());
        for id in [USER_OUTPUT, USER_ERROR] {
            machine.streams.writer(id).into_iter().for_each(|output| *output = Output::in_memory());
        }
        Ok(Sandbox { machine })
    }

    /// Takes in part of the program's text. The compiler reports what is wrong with that.
    fn take_in(&mut self, change: impl FnOnce(&mut Machine) -> Flow) {
        let machine = &mut *self.machine;
        let (top, atom_bytes) = (machine.top, machine.atoms.bytes());
        let _ = change(machine);
        machine.top = top;
        let made = machine.atoms.bytes() - atom_bytes;
        machine.session.sandbox.iter_mut().for_each(|sandbox| sandbox.free_atom_bytes += made);
    }

    /// Adds a clause whose body runs in `context`.
    pub fn add_clause(&mut self, context: &Atom, clause: &Term) {
        self.take_in(|machine| live::add_rule(machine, context, clause, |_, _, _, _| {}));
    }

    /// Makes a predicate exist.
    pub fn declare(&mut self, module: &Atom, key: &Key) {
        self.take_in(|machine| live::own_dynamic(machine, module, key).map(drop));
    }

    /// Drops the clauses of a predicate.
    pub fn clear(&mut self, module: &Atom, key: &Key) {
        self.take_in(|machine| {
            live::own_dynamic(machine, module, key).map(|id| machine.erase_all(id))
        });
    }

    /// Adopts what directives have said about modules and operators.
    pub fn adopt(&mut self, namespace: &Namespace) {
        self.take_in(|machine| {
            machine.namespace().operators = namespace.operators.clone();
            for (name, module) in &namespace.modules {
                let known = machine.namespace().module(name);
                *known = Module { own: std::mem::take(&mut known.own), ..module.clone() };
            }
            namespace.modules.keys().try_for_each(|name| machine.link_module(name))
        });
    }

    /// `template` after the first answer of `goal`.
    pub fn solve(&mut self, goal: &Term, template: &Term) -> Result<Option<Term>, Error> {
        let machine = &mut *self.machine;
        machine.limit_steps(STEPS);
        let deadline = processor_time() + PROCESSOR_TIME;
        machine.session.sandbox.iter_mut().for_each(|sandbox| sandbox.deadline = deadline);
        live::solve(machine, goal, template).map_err(|_| machine.take_error())
    }

    /// Goals that redo what has been changed and written since the last time.
    pub fn take_effects(&mut self) -> Vec<Term> {
        let sandbox = self.machine.session.sandbox.as_mut();
        let mut effects = sandbox.map(|own| std::mem::take(&mut own.journal)).unwrap_or_default();
        for (id, alias) in [(USER_OUTPUT, "user_output"), (USER_ERROR, "user_error")] {
            let text = self.machine.streams.writer(id).map(Output::take_text).unwrap_or_default();
            self.machine.charge(text.len());
            if !text.is_empty() {
                effects.push(Term::compound("write", [Term::atom(alias), Term::atom(text)]));
            }
        }
        effects
    }
}

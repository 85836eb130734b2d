//! What a user is told about a failure or a deadlock.

use super::code::Symbols;
use super::value::{Value, Variable};
use hornpipe_runtime::syntax::{Atom, Operators, Term, Var, WriteOptions, term_to_string};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How many compounds of each argument are shown.
const SHOWN: usize = 12;

/// Writes values, and gives each variable its name in the source with a suffix if that is taken.
pub(super) struct Namer<'a> {
    symbols: &'a Symbols,
    operators: &'a Operators,
    /// Holding a variable keeps its address its own.
    numbers: FxHashMap<*const Variable, (u32, Rc<Variable>)>,
    names: Vec<String>,
    uses: FxHashMap<u32, usize>,
}

impl<'a> Namer<'a> {
    /// A namer that calls the goal's own variables, `shown`, by their names first.
    pub fn new(symbols: &'a Symbols, operators: &'a Operators, shown: &[Value]) -> Namer<'a> {
        let (numbers, names, uses) = Default::default();
        let mut namer = Namer { symbols, operators, numbers, names, uses };
        for value in shown {
            if let (Value::Var(own), Value::Var(end)) = (value, value.resolved()) {
                namer.number(end, own.name);
            }
        }
        namer
    }

    fn number(&mut self, variable: &Rc<Variable>, name: u32) -> u32 {
        let new = || {
            let uses = self.uses.entry(name).or_default();
            *uses += 1;
            self.names.push(match (self.symbols.name(name).as_str(), *uses) {
                ("_", count) => format!("_{count}"),
                (name, 1) => name.into(),
                (name, count) => format!("{name}_{count}"),
            });
            (self.names.len() as u32 - 1, variable.clone())
        };
        self.numbers.entry(Rc::as_ptr(variable)).or_insert_with(new).0
    }

    pub fn variable(&mut self, variable: &Rc<Variable>) -> String {
        let number = self.number(variable, variable.name);
        self.names[number as usize].clone()
    }

    pub fn atom(&mut self, name: &Atom, arguments: &[Value]) -> String {
        let symbols = self.symbols;
        let mut variable = |own: &Rc<Variable>| Term::var(self.number(own, own.name));
        let arguments =
            arguments.iter().map(|own| symbols.export(own, &mut { SHOWN }, &mut variable));
        let atom = Term::compound(name.clone(), arguments);
        let name = |var: Var| self.names[var.index()].clone();
        let options =
            WriteOptions { quoted: true, variable_name: Some(&name), ..WriteOptions::PLAIN };
        term_to_string(&atom, self.operators, &options)
    }
}

//! The constants of a generated program: atoms, functors, built-ins and shared ground terms.

use super::code::{Code, array};
use super::names::{Namer, snake_case};
use crate::ir::horn::Query;
use crate::ir::logic::Symbol;
use hornpipe_runtime::native::is_known_atom;
use hornpipe_runtime::syntax::{
    Atom, CONS, NIL, Operators, Term, Var, WriteOptions, term_to_string,
};
use indexmap::{IndexMap, IndexSet};
use std::collections::BTreeMap;

/// A term as text that the runtime reads back, whatever operators and flags the program sets.
pub fn quoted(term: &Term) -> String {
    term_to_string(term, &Operators::new(), &WriteOptions { quoted: true, ..WriteOptions::PLAIN })
}

/// As [`quoted`], with the names that the query's answers show.
pub fn quoted_query(query: &Query) -> String {
    let name = |var: Var| {
        query
            .variables
            .name(var)
            .filter(|name| !name.starts_with('_'))
            .map_or(format!("_{}", var.0), Atom::to_string)
    };
    let options = WriteOptions { quoted: true, variable_name: Some(&name), ..WriteOptions::PLAIN };
    // A pass may have reordered the goal, and answers list variables in order of appearance.
    let order = (0..query.variables.count() as u32).map(Term::var);
    let listed = Term::compound("\\=", [Term::compound("variables", order), Term::nil()]);
    term_to_string(
        &Term::compound(",", [listed, query.goal.to_term()]),
        &Operators::new(),
        &options,
    )
}

/// The constants that the code printed so far needs.
#[derive(Default)]
pub struct Symbols {
    namer: Namer,
    atoms: BTreeMap<Atom, String>,
    functors: BTreeMap<(Atom, usize), String>,
    builtins: IndexMap<(Atom, usize), String>,
    terms: IndexSet<Term>,
}

impl Symbols {
    pub fn new() -> Symbols {
        Symbols { namer: Namer::avoiding("IMAGE"), ..Symbols::default() }
    }

    fn name(&mut self, text: &str, suffix: &str) -> String {
        self.namer.fresh(&format!("{}{suffix}", snake_case(text).to_uppercase()), "_V")
    }

    pub fn atom(&mut self, text: &Atom) -> String {
        if text == NIL {
            return "Word::NIL".to_owned();
        }
        if !self.atoms.contains_key(text) {
            let name = self.name(text, "");
            self.atoms.insert(text.clone(), name);
        }
        self.atoms[text].clone()
    }

    pub fn functor(&mut self, name: &Atom, arity: usize) -> String {
        let key = (name.clone(), arity);
        if name == CONS && arity == 2 {
            return "Word::CONS".to_owned();
        }
        if !self.functors.contains_key(&key) {
            self.atom(name);
            let constant = self.name(name, &format!("_{arity}"));
            self.functors.insert(key.clone(), constant);
        }
        self.functors[&key].clone()
    }

    /// The built-in that a goal calls.
    pub fn builtin(&mut self, name: &Atom, arity: usize) -> String {
        let key = (name.clone(), arity);
        if !self.builtins.contains_key(&key) {
            let constant =
                self.name(&format!("builtin_{}", snake_case(&key.0)), &format!("_{}", key.1));
            self.builtins.insert(key.clone(), constant);
        }
        self.builtins[&key].clone()
    }

    /// The word of an atom, a small integer or a functor.
    pub fn key(&mut self, symbol: &Symbol) -> String {
        match symbol {
            Symbol::Functor(name, 0) => self.atom(name),
            Symbol::Functor(name, arity) => self.functor(name, *arity),
            Symbol::Constant(number) => format!("Word::int({number})"),
        }
    }

    /// The word of an atom or a small integer.
    pub fn immediate(&mut self, term: &Term) -> String {
        Symbol::of(term).map(|symbol| self.key(&symbol)).unwrap_or_default()
    }

    /// The expression for a ground term that is built once.
    pub fn shared(&mut self, term: &Term) -> String {
        let method = if term.args().is_empty() { "constant" } else { "ground_term" };
        format!("m.{method}({})", self.terms.insert_full(term.clone()).0)
    }

    /// The expression that builds a compound from the expressions of its arguments.
    pub fn construction(&mut self, shape: &Symbol, args: &[String]) -> String {
        match args {
            [head, tail] if shape.is_cons() => format!("m.cons({head}, {tail})"),
            _ => format!("m.structure({}, {})", self.key(shape), array(args)),
        }
    }

    /// The test that a resolved term has the root `shape`, and the expression for its arguments.
    pub fn matching(&mut self, subject: &str, shape: &Symbol) -> (String, String) {
        match shape.is_cons() {
            true => (format!("{subject}.is_cons()"), format!("{subject}.list_cell()")),
            false => (
                format!("{subject}.has_functor({})", self.key(shape)),
                format!("{subject}.fields()"),
            ),
        }
    }

    /// The atoms that the image lists, in its order.
    pub fn own_atoms(&self) -> impl Iterator<Item = &Atom> {
        self.atoms.keys().filter(|text| !is_known_atom(text))
    }

    /// The shared ground terms, in the image's order.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter()
    }

    /// The definitions of the constants.
    pub fn definitions(&self) -> Code {
        let (mut code, mut index) = (Code::default(), 0..);
        for (text, name) in &self.atoms {
            let value = if is_known_atom(text) {
                format!("known({:?})", text.as_str())
            } else {
                format!("program_atom({})", index.next().unwrap_or(0))
            };
            code.line(format!("const {name}: Word = Word::{value};"));
        }
        for ((text, arity), name) in &self.functors {
            let atom = self.atoms.get(text).map_or("Word::NIL", String::as_str);
            code.line(format!("pub(super) const {name}: Word = {atom}.with_arity({arity});"));
        }
        for ((text, arity), name) in &self.builtins {
            code.line(format!(
                "const {name}: &Builtin = Builtin::named({:?}, {arity});",
                text.as_str()
            ));
        }
        code
    }
}

//! The constants of a generated program: atoms, functors, built-ins and shared ground terms.

use super::code::{Code, array};
use super::names::{Locals, Namer, snake_case};
use crate::ir::horn::Query;
use crate::passes::native::function::symbolic::is_immediate;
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
    /// Whether ground compounds must be built anew each time.
    mutates: bool,
    /// How many records of attempts in the function tier there are.
    pub groups: usize,
}

impl Symbols {
    pub fn new(mutates: bool) -> Symbols {
        Symbols { namer: Namer::avoiding("IMAGE"), mutates, ..Symbols::default() }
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

    /// The functor of an atom or compound.
    pub fn functor_of(&mut self, term: &Term) -> String {
        self.functor(&term.name().cloned().unwrap_or_default(), term.args().len())
    }

    /// The built-in that a goal calls.
    pub fn builtin(&mut self, call: &Term) -> String {
        let key = (call.name().cloned().unwrap_or_default(), call.args().len());
        if !self.builtins.contains_key(&key) {
            let constant =
                self.name(&format!("builtin_{}", snake_case(&key.0)), &format!("_{}", key.1));
            self.builtins.insert(key.clone(), constant);
        }
        self.builtins[&key].clone()
    }

    /// What `Word::key` gives for a term that is not a variable.
    pub fn key(&mut self, term: &Term) -> String {
        match term {
            Term::Atom(name) => self.atom(name),
            Term::Int(value) if is_immediate(term) => format!("Word::int({value})"),
            Term::Compound(_) => self.functor_of(term),
            _ => "Word::BOXED".to_owned(),
        }
    }

    /// The expression for a term that needs no building. A shared one is read into a local.
    pub fn constant(
        &mut self,
        term: &Term,
        locals: &mut Locals,
        code: &mut Code,
    ) -> Option<String> {
        if is_immediate(term) {
            return Some(self.key(term));
        }
        let is_shared = term.is_ground() && (term.args().is_empty() || !self.mutates);
        let local = is_shared.then(|| locals.temporary("constant"))?;
        code.line(format!("let {local} = m.constant({});", self.terms.insert_full(term.clone()).0));
        Some(local)
    }

    /// The expression that builds a compound from the expressions of its arguments.
    pub fn construction(&mut self, term: &Term, args: &[String]) -> String {
        match args {
            [head, tail] if term.as_cons().is_some() => format!("m.cons({head}, {tail})"),
            _ => format!("m.structure({}, {})", self.functor_of(term), array(args)),
        }
    }

    /// The test that a resolved term has the root of `shape`, and the expression for its arguments.
    pub fn matching(&mut self, subject: &str, shape: &Term) -> (String, String) {
        if shape.as_cons().is_some() {
            (format!("{subject}.is_cons()"), format!("{subject}.list_cell()"))
        } else {
            (
                format!("{subject}.has_functor({})", self.functor_of(shape)),
                format!("{subject}.fields()"),
            )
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

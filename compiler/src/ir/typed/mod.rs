//! The typed IR: first-order functions over ground values, in Prolog's order of evaluation.
//!
//! A function is a predicate in one mode. Its body is a decision tree, whose leaves are answers.
//!
//! ```text
//! pick([X|Xs], X, Xs).                          pick(list) = match list
//! pick([Y|Ys], X, [Y|Zs]) :- pick(Ys, X, Zs).     [y|ys] => both(yield (y, ys),
//!                                                   each (x, zs) of pick(ys): yield (x, [y|zs]))
//! ```
//!
//! Values are [`Term`]s whose variables are locals. Each local is set once on any path.

mod body;
mod shape;

pub use body::{Body, Kind, Primitive, Source, Style, Test};
pub use shape::{Answers, Shape};

use super::diagnostic::Span;
use super::horn::PredicateKey;
use super::types::Type;
use hornpipe_runtime::syntax::{Atom, Term, Var};

/// In a [`Mode`], a ground term.
pub const INPUT: &str = "\u{1}in";
/// In a [`Mode`], a variable whose binding nobody looks at.
pub const IGNORED: &str = "\u{1}ignored";

/// A way to call a predicate.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mode {
    pub key: PredicateKey,
    /// Whether it is the library's predicate of that name.
    pub predefined: bool,
    /// The arguments, with [`INPUT`] for each parameter and numbered variables for what is unbound.
    /// A goal that is passed stays as it was written.
    pub pattern: Vec<Term>,
}

pub fn is_input(term: &Term) -> bool {
    term.as_atom() == Some(INPUT)
}

impl Mode {
    /// One of `+` and `-` for each argument, if each is a parameter or a variable of its own.
    pub fn signs(&self) -> Option<String> {
        let mut next = 0..;
        let sign = |argument: &Term| match argument.as_var() {
            Some(var) => (Some(var.index()) == next.next()).then_some('-'),
            None => is_input(argument).then_some('+'),
        };
        self.pattern.iter().map(sign).collect()
    }

    /// The names of the predicates in the goals that it is given.
    pub fn closures(&self) -> impl Iterator<Item = &Atom> {
        let is_word = |name: &&Atom| name.starts_with(char::is_alphabetic) && *name != "is";
        let parts = self.pattern.iter().flat_map(Term::subterms);
        parts.filter_map(Term::name).filter(is_word)
    }
}

/// As in PlDoc: `app(+, +, -)`.
impl std::fmt::Display for Mode {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        fn marked(term: &Term) -> Term {
            match term.name() {
                Some(name) if name == INPUT => Term::atom("+"),
                Some(name) if name == IGNORED => Term::atom("_"),
                Some(name) => Term::compound(name.clone(), term.args().iter().map(marked)),
                None if term.as_var().is_some() => Term::atom("-"),
                None => term.clone(),
            }
        }
        let name = self.key.name.trim_start_matches('$');
        let args: Vec<String> = self.pattern.iter().map(|arg| marked(arg).to_string()).collect();
        match args[..] {
            [] => write!(out, "{name}"),
            _ => write!(out, "{name}({})", args.join(", ").replace("'_'", "_")),
        }
    }
}

/// A predicate in one mode.
#[derive(Clone, Debug)]
pub struct Function {
    pub mode: Mode,
    pub parameters: Vec<Var>,
    /// What an answer binds the pattern's variables to, with [`INPUT`] for each result.
    pub exit: Vec<Term>,
    /// A local for each result, which only gives its name and its type.
    pub results: Vec<Var>,
    /// The source name of each local.
    pub names: Vec<Option<Atom>>,
    /// The type of each local.
    pub types: Vec<Type>,
    /// The locals whose type nothing decides, so that a call must spell it out.
    pub defaulted: Vec<Var>,
    pub body: Body,
    pub shape: Shape,
    pub comments: Vec<String>,
    pub span: Span,
}

impl Function {
    pub fn type_of(&self, local: Var) -> &Type {
        &self.types[local.index()]
    }

    /// The source name of a local, or else one that suits its type.
    pub fn local_name(&self, local: Var) -> Option<Atom> {
        self.names[local.index()].clone().or_else(|| match self.type_of(local) {
            Type::List(_) => Some("list".into()),
            Type::Int => Some("n".into()),
            _ => None,
        })
    }

    /// The types of the parameters, then those of the results.
    pub fn signature(&self) -> impl Iterator<Item = &Type> {
        self.parameters.iter().chain(&self.results).map(|&local| self.type_of(local))
    }

    /// How many type variables the signature has.
    pub fn type_parameters(&self) -> usize {
        self.signature().flat_map(Type::variables).map(|number| number + 1).max().unwrap_or(0)
    }

    /// Adds a local that is named like `model`.
    pub fn add_local(&mut self, model: Var, ty: Type) -> Var {
        self.names.push(self.names[model.index()].clone());
        self.types.push(ty);
        Var(self.names.len() as u32 - 1)
    }

    /// What each type variable of `callee` stands for in a call with these arguments and results.
    pub fn instantiation(&self, callee: &Function, slots: &[Var], results: &[Var]) -> Vec<Type> {
        let mut found = vec![Type::Int; callee.type_parameters()];
        let actual = slots.iter().chain(results).map(|&local| self.type_of(local));
        callee.signature().zip(actual).for_each(|(formal, actual)| formal.bind(actual, &mut found));
        found
    }
}

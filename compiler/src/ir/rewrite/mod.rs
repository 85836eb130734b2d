//! Rewrite programs and linear completion (Bonacina and Hsiang, *On Rewrite Programs*).
//!
//! A rewrite program states its clauses as equivalences between conjunctions of atoms:
//!
//! ```text
//! parent(jb, lc).                       parent(jb, lc) -> true.                   a fact rule
//! anc(X, Y) :- parent(X, Y).            anc(X, Y), parent(X, Y) -> parent(X, Y).  an if-rule
//! nat(s(X)) :- nat(X).                  nat(s(X)) -> nat(X).                      an iff-rule
//! ```

pub mod heads;
pub mod primitive;

use super::diagnostic::Span;
use super::horn::{PredicateKey, Variables};
use hornpipe_runtime::syntax::Term;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// A rewrite program.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    /// The predicates, in source order.
    pub definitions: IndexMap<PredicateKey, Definition, FxBuildHasher>,
    /// The goal of `-g`, or else the file's query rule.
    pub question: Option<Question>,
    /// The lines of the opening comment.
    pub header: Vec<String>,
}

/// The rules of one predicate.
#[derive(Clone, Debug, Default)]
pub struct Definition {
    /// The rules, in source order.
    pub rules: Vec<Rule>,
    /// Why they have their form, if they were translated from clauses.
    pub reason: Option<Reason>,
}

/// Why a predicate's rules have their form. Clauses are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// It has only facts.
    Facts,
    /// It meets the criterion, by the arguments at these positions.
    Exclusive(Vec<usize>),
    /// The heads of these clauses unify.
    Overlap(usize, usize),
    /// The head of this clause is not greater than its call of this predicate.
    NotSmaller(usize, PredicateKey),
    /// A directive chose this form.
    Directive(Form),
}

/// How a rule relates its head `A` to its body `B`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `A, B -> B`: the body implies the head.
    If,
    /// `A -> B`: they are equivalent. With an empty body this is a fact rule.
    Iff,
}

/// A fact rule, an if-rule or an iff-rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The atom that the rule defines.
    pub head: Term,
    /// The other atoms; none for a fact rule.
    pub body: Vec<Literal>,
    /// Its form.
    pub form: Form,
    /// The names of its variables.
    pub variables: Variables,
    /// The head's place.
    pub span: Span,
    /// The lines of its comments.
    pub comments: Vec<String>,
}

/// An atom and its place in the source.
#[derive(Clone, Debug)]
pub struct Literal {
    /// The atom.
    pub term: Term,
    /// Where it was written.
    pub span: Span,
}

/// The query rule `atoms -> answer(variables)`.
#[derive(Clone, Debug)]
pub struct Question {
    /// The conjunction to prove.
    pub atoms: Vec<Literal>,
    /// Its variables. Those whose names start with `_` are no part of an answer.
    pub variables: Variables,
}

impl Question {
    /// The variables that an answer gives values for, and their names.
    pub fn shown(&self) -> (Vec<Term>, Variables) {
        let named = (0..).map(Term::var).zip(self.variables.names.iter().cloned());
        let (terms, names) =
            named.filter(|(_, name)| name.as_ref().is_some_and(|n| !n.starts_with('_'))).unzip();
        (terms, Variables { names })
    }
}

impl Rules {
    pub(crate) fn add(&mut self, rule: Rule) {
        if let Some(key) = PredicateKey::of(&rule.head) {
            self.definitions.entry(key).or_default().rules.push(rule);
        }
    }

    /// The index in `definitions` of the predicate that `atom` calls.
    pub(crate) fn callee(&self, atom: &Term) -> Option<usize> {
        self.definitions.get_index_of(&PredicateKey::of(atom)?)
    }

    /// Every atom of a body or of the question.
    pub(crate) fn literals(&self) -> impl Iterator<Item = &Literal> {
        let rules = self.definitions.values().flat_map(|definition| &definition.rules);
        rules.flat_map(|rule| &rule.body).chain(self.question.iter().flat_map(|q| &q.atoms))
    }

    /// A name for answer atoms with which no predicate's name starts.
    pub(crate) fn answer_name(&self) -> String {
        let mut name = String::from("answer");
        let calls = || self.literals().filter_map(|literal| literal.term.name());
        let names = || self.definitions.keys().map(|key| &key.name).chain(calls());
        while names().any(|other| other.starts_with(&name)) {
            name.push('_');
        }
        name
    }
}

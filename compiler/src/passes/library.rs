//! The clauses that calls can be resolved to, and which of their arguments are closures.
//!
//! A program's own definition overrides a library predicate for the program, but not for the
//! library. A goal that is passed to `call/N` always means the program's.

use crate::front::prolog::load_text;
use crate::ir::diagnostic::Span;
use crate::ir::horn::{
    self, Clause, Predicate, PredicateKey, Program, Variables, extend_closure, meta_arguments,
};
use crate::passes::closures::{GoalPositions, called_arguments};
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::Term;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::Rc;
use std::sync::LazyLock;

/// The library for targets that have neither cuts nor type tests.
pub static PURE: LazyLock<Program> = LazyLock::new(|| {
    const AS_IN_THE_RUNTIME: [(&str, &[usize]); 8] = [
        ("append", &[3]),
        ("select", &[4]),
        ("nextto", &[3]),
        ("pairs_keys_values", &[3]),
        ("pairs_keys", &[2]),
        ("pairs_values", &[2]),
        ("maplist", &[2, 3, 4, 5]),
        ("foldl", &[4, 5]),
    ];
    let mut program = load_text(include_str!("pure.pl")).program;
    for (name, arities) in AS_IN_THE_RUNTIME {
        for key in arities.iter().map(|&arity| PredicateKey::new(name, arity)) {
            let clauses = library_clauses(&key).expect("the runtime defines it").to_vec();
            program.predicates.insert(key, Predicate { clauses, ..Predicate::default() });
        }
    }
    program
});

/// A predicate with clauses: the program's, or with `predefined` the library's.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Name {
    pub key: PredicateKey,
    pub predefined: bool,
}

pub struct Definitions<'a> {
    program: &'a Program,
    compiled: FxHashMap<PredicateKey, Rc<[Clause]>>,
    library: FxHashMap<PredicateKey, Option<Rc<[Clause]>>>,
    /// Predicates that come before the runtime's.
    overrides: Option<&'a Program>,
    called: IndexMap<Name, GoalPositions, FxBuildHasher>,
}

impl<'a> Definitions<'a> {
    pub fn new(program: &'a Program, compiled: FxHashMap<PredicateKey, Rc<[Clause]>>) -> Self {
        Definitions {
            program,
            compiled,
            library: FxHashMap::default(),
            overrides: None,
            called: IndexMap::default(),
        }
    }

    /// With other definitions for some library predicates. The template of a format then counts
    /// as a goal, since it too must be known at compile time.
    pub fn with_overrides(self, overrides: &'a Program) -> Self {
        Definitions { overrides: Some(overrides), ..self }
    }

    /// The arguments that a predicate calls, or hands to one that does.
    pub fn called(&mut self, name: &Name) -> GoalPositions {
        if let Some(known) = self.called.get(name) {
            return known.clone();
        }
        let Some((_, clauses)) = self.find(name.key.clone(), name.predefined) else {
            return Vec::new();
        };
        let (own, _) = self.called.insert_full(name.clone(), Vec::new());
        loop {
            let found = called_arguments(&clauses, &mut |goal, lacking| {
                hornpipe_runtime::syntax::deep(|| {
                    self.goal_positions(goal, lacking, name.predefined)
                })
            });
            if found.len() <= self.called[own].len() {
                return found;
            }
            // What was found on the way may rest on the old answer.
            self.called.truncate(own + 1);
            self.called[own] = found;
        }
    }

    fn goal_positions(&mut self, goal: &Term, lacking: usize, in_library: bool) -> GoalPositions {
        let Some(call) = extend_closure(goal, lacking) else { return Vec::new() };
        let Some(key) = PredicateKey::of(&call) else { return Vec::new() };
        let predefined = self.is_predefined(&key, in_library);
        if predefined && key.name == "format" && self.overrides.is_some() {
            return (usize::from(key.arity == 3)..key.arity)
                .map(|position| (position, 0))
                .collect();
        }
        match meta_arguments(&call).and(horn::roles(&call)).filter(|_| predefined) {
            Some(roles) => horn::goal_positions(&roles),
            None => self.called(&Name { key, predefined }),
        }
    }

    /// The predicate that a call means, if it gets compiled code, and its clauses.
    pub fn find(&mut self, key: PredicateKey, predefined: bool) -> Option<(Name, Rc<[Clause]>)> {
        let predefined = self.is_predefined(&key, predefined);
        let clauses = if predefined {
            let own = || Some(self.overrides?.predicates.get(&key)?.clauses.as_slice().into());
            self.library
                .entry(key.clone())
                .or_insert_with(|| own().or_else(|| library_clauses(&key)))
                .clone()?
        } else {
            self.compiled.get(&key)?.clone()
        };
        Some((Name { key, predefined }, clauses))
    }

    pub fn is_predefined(&self, key: &PredicateKey, in_library: bool) -> bool {
        in_library || !self.program.predicates.contains_key(key)
    }
}

fn library_clauses(key: &PredicateKey) -> Option<Rc<[Clause]>> {
    let clauses = catalog::named_clauses(&key.name, key.arity)?.into_iter().map(|(term, names)| {
        let (head, body) = match term.functor() {
            Some((":-", [head, body])) => {
                (head, horn::Goal::from_term(body, Span::default()).ok()?)
            }
            _ => (&term, horn::Goal::truth(Span::default())),
        };
        let variables = Variables { names };
        Some(Clause {
            head: head.clone(),
            body,
            variables,
            span: Span::default(),
            comments: Vec::new(),
        })
    });
    clauses.collect()
}

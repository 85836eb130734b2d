//! The clauses that calls can be resolved to, and which of their arguments are closures.
//!
//! A program's own definition overrides a library predicate for the program, but not for the
//! library. A goal that is passed to `call/N` always means the program's.

use crate::ir::diagnostic::Span;
use crate::ir::horn::{self, Clause, PredicateKey, Program, Variables};
use crate::passes::closures::{GoalPositions, called_arguments};
use hornpipe_runtime::catalog;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How many calls a closure is followed through.
const MAX_DEPTH: usize = 16;

/// A predicate with clauses: the program's, or with `predefined` the library's.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Source {
    pub key: PredicateKey,
    pub predefined: bool,
}

pub(super) struct Definitions<'a> {
    program: &'a Program,
    compiled: FxHashMap<PredicateKey, Rc<[Clause]>>,
    library: FxHashMap<PredicateKey, Option<Rc<[Clause]>>>,
    closures: FxHashMap<Source, GoalPositions>,
}

impl<'a> Definitions<'a> {
    pub fn new(program: &'a Program, compiled: FxHashMap<PredicateKey, Rc<[Clause]>>) -> Self {
        Definitions {
            program,
            compiled,
            library: FxHashMap::default(),
            closures: FxHashMap::default(),
        }
    }

    /// The arguments that a predicate calls, and passes on unchanged when it recurses.
    pub fn closures(&mut self, source: &Source, depth: usize) -> GoalPositions {
        if let Some(known) = self.closures.get(source) {
            return known.clone();
        }
        let found = self.find(source.key.clone(), source.predefined).filter(|_| depth < MAX_DEPTH);
        let Some((_, clauses)) = found else { return Vec::new() };
        self.closures.insert(source.clone(), Vec::new());
        let mut positions = called_arguments(&clauses, &mut |goal, lacking| {
            let key = PredicateKey::of(goal).filter(|_| lacking == 0);
            match (key.and_then(|key| self.find(key, source.predefined)), goal.functor()) {
                (Some((callee, _)), _) => self.closures(&callee, depth + 1),
                (None, Some(("call", [_, extra @ ..]))) => vec![(0, extra.len())],
                _ => Vec::new(),
            }
        });
        positions
            .retain(|&(at, _)| clauses.iter().all(|clause| is_static(clause, at, &source.key)));
        self.closures.insert(source.clone(), positions.clone());
        positions
    }

    /// The predicate that a call means, if it gets compiled code, and its clauses.
    pub fn find(&mut self, key: PredicateKey, predefined: bool) -> Option<(Source, Rc<[Clause]>)> {
        let predefined = self.is_predefined(&key, predefined);
        let clauses = if predefined {
            self.library.entry(key.clone()).or_insert_with(|| library_clauses(&key)).clone()?
        } else {
            self.compiled.get(&key)?.clone()
        };
        Some((Source { key, predefined }, clauses))
    }

    pub fn is_predefined(&self, key: &PredicateKey, in_library: bool) -> bool {
        in_library || !self.program.predicates.contains_key(key)
    }
}

fn library_clauses(key: &PredicateKey) -> Option<Rc<[Clause]>> {
    let clauses = catalog::clauses(&key.name, key.arity)?.iter().map(|term| {
        let (head, body) = match term.functor() {
            Some((":-", [head, body])) => {
                (head, horn::Goal::from_term(body, Span::default()).ok()?)
            }
            _ => (term, horn::Goal::truth(Span::default())),
        };
        let count = term.vars().map(|var| var.index() + 1).max().unwrap_or(0);
        let variables = Variables { names: vec![None; count] };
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

/// Whether an argument is a variable of its own, which recursive calls pass on as it is.
fn is_static(clause: &Clause, at: usize, key: &PredicateKey) -> bool {
    let arg = &clause.head.args()[at];
    let is_own = arg
        .as_var()
        .is_some_and(|var| clause.head.vars().filter(|other| *other == var).count() == 1);
    let mut recursive =
        clause.body.calls().filter(|(call, _)| PredicateKey::of(call).as_ref() == Some(key));
    is_own && recursive.all(|(call, _)| call.args()[at] == *arg)
}

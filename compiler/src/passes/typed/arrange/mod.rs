//! From clauses that are tried in turn to a decision tree.
//!
//! ```text
//! both(match xs with []: yield 0,                 match xs with
//!      match xs with [_|t]: if n > 0: ...,   ==>    []:    yield 0
//!      match xs with [_|u]: if n =< 0: ...)         [_|t]: if n > 0 then ... else ...
//! ```
//!
//! The later clauses move into each leaf of the first, where what is known may rule them out.
//! If it does so wherever the first has an answer, the function has at most one. A recursive
//! function is first taken to have exactly one, and is arranged again until that is settled.

mod known;
mod merge;
mod simplify;

use super::{Behaviour, Module};
use crate::analysis::CallGraph;
use crate::ir::typed::{Answers, Body, Shape};
use hornpipe_runtime::syntax::Atom;
use known::{Fact, Known};

struct Arranger<'a> {
    behaviour: Behaviour<'a>,
    known: Known,
    names: Vec<Option<Atom>>,
    labels: usize,
    /// Whether the body at hand is arranged already, and only meets new facts.
    is_revisiting: bool,
}

impl Arranger<'_> {
    fn assuming<T>(
        &mut self,
        facts: impl IntoIterator<Item = Fact>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mark = self.known.0.len();
        self.known.0.extend(facts);
        let outcome = hornpipe_runtime::syntax::deep(|| work(self));
        self.known.0.truncate(mark);
        outcome
    }

    /// An arranged body, without what the facts at hand rule out.
    fn revisit(&mut self, body: &Body) -> Body {
        let was = std::mem::replace(&mut self.is_revisiting, true);
        let body = self.simplify(body);
        self.is_revisiting = was;
        body
    }

    /// Arranges a body whose cuts are its own, and drops those that have nothing left to cut.
    fn scope(&mut self, body: &Body) -> Body {
        let mut body = self.simplify(body);
        drop_idle_cuts(&mut body);
        body
    }
}

fn drop_idle_cuts(body: &mut Body) {
    let mut pending = vec![body];
    while let Some(body) = pending.pop() {
        while let Body::Cut(then) = body {
            *body = std::mem::take(&mut **then);
        }
        match body {
            Body::Each { .. } => {}
            Body::Both(all) => pending.extend(all.last_mut()),
            _ => pending.extend(body.branches_mut()),
        }
    }
}

/// Arranges every function, and gives it its shape.
pub fn all(module: &mut Module, graph: &CallGraph) {
    let clauses: Vec<Body> =
        module.functions.iter().map(|function| function.body.clone()).collect();
    module
        .functions
        .iter_mut()
        .for_each(|function| function.shape = Shape { answers: Answers::None, ..Shape::default() });
    graph.fixpoint(|id| {
        let behaviour = module.behaviour(id);
        let names = behaviour.function.names.clone();
        let mut arranger =
            Arranger { behaviour, known: Known::default(), names, labels: 0, is_revisiting: false };
        let body = arranger.scope(&clauses[id]);
        let (shape, names) = (behaviour.body(&body).or(behaviour.function.shape), arranger.names);
        let function = &mut module.functions[id];
        (function.body, function.names) = (body, names);
        std::mem::replace(&mut function.shape, shape) != shape
    });
}

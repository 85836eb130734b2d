//! Which functions compute on numbers alone, and so have a twin in the typed IR.
//!
//! ```text
//! ack(s(M), o, V) :- ack(M, s(o), V).        on words: walks and builds chains of s/1
//!                                            unboxed:  ack(m - 1, 1)
//! ```

use super::Functions;
use super::ir::{FunctionId, Operation, Statement, Test, statements};
use super::loops::Plan;
use crate::analysis::types::Type;
use crate::ir::horn::{PredicateKey, Program};
use crate::ir::typed::{Body, Source};
use crate::passes::typed::{self, Module, Typing, World};
use hornpipe_runtime::syntax::{Term, deep};

/// More twins than this cost more in rustc than they are likely to gain.
const MAX_TWINS: usize = 64;

/// Typed functions, and the functions of the tier that have one of them as their twin.
pub struct Twins {
    pub module: Module,
    pub entries: Vec<(FunctionId, usize)>,
}

/// Whether a statement has no terms but numbers, constants and successors.
fn is_scalar(statement: &Statement) -> bool {
    let is_chain = |term: &Term| term.subterms().all(|part| part.args().len() <= 1);
    statement.terms().iter().all(is_chain)
        && match statement {
            Statement::Match { shape, .. } => is_chain(shape),
            // A constraint starts with this test.
            Statement::Require { test: Test::Type(name, _), .. } => name == "integer",
            Statement::Require { test, .. } => matches!(test, Test::Same(..) | Test::Compare(..)),
            Statement::Let { operation, .. } => {
                matches!(
                    operation,
                    Operation::Build(_) | Operation::Evaluate(_) | Operation::Call(..)
                )
            }
            _ => true,
        }
}

/// The twins of the recursive functions in `plan`.
pub fn twins(program: &Program, functions: &Functions, plan: &Plan) -> Option<Twins> {
    let has_terms =
        plan.calls.reaching(|id| plan.used[id] && !statements(&functions[id].body).all(is_scalar));
    let is_compiled = |key: &PredicateKey| functions.unit.exported.contains_key(key);
    let wanted = (0..plan.used.len())
        .filter(|&id| plan.used[id] && !has_terms[id] && plan.calls.is_recursive(id));
    let wanted = wanted.filter_map(|id| {
        let mode = &functions[id].mode;
        let (key, outputs) = (&functions.unit.procedures[mode.procedure].key, mode.outputs());
        let are_plain =
            outputs.iter().zip(0..).all(|(&at, number)| mode.pattern[at] == Term::var(number));
        let is_own = functions.unit.exported.get(key) == Some(&mode.procedure);
        (is_own && are_plain).then(|| (id, (key.clone(), outputs)))
    });
    let (ids, modes): (Vec<FunctionId>, Vec<_>) = wanted.take(MAX_TWINS).unzip();
    let (moded, roots) = (!ids.is_empty()).then(|| typed::in_modes(program, &modes))?;
    let typing = Typing {
        host: &Program::default(),
        world: World::Closed,
        is_universal: false,
        has_pairs: false,
    };
    let (module, _) = moded.typed(typing).ok()?;
    let graph = typed::call_graph(&module.functions);
    let is_unfit = graph.reaching(|id| {
        let (mode, shape) = (&module.functions[id].mode, module.functions[id].shape);
        shape.is_many()
            || shape.effects
            || shape.handles
            || !mode.predefined && !is_compiled(&mode.key)
    });
    let (loops, is_number) = (graph.reaching(|id| graph.is_recursive(id)), |ty: &Type| {
        matches!(ty, Type::Int | Type::Float)
    });
    let is_heavy = graph.reaching(|id| {
        graph.is_recursive(id) && most_calls(&module.functions[id].body, &loops) > 1
    });
    // Converting a Peano number takes as long as one walk over it.
    let pays = |own: usize| is_heavy[own] || module.functions[own].signature().all(is_number);
    let entries = ids.into_iter().zip(roots).filter_map(|(id, root)| Some((id, root?)));
    let entries = entries.filter(|&(_, own)| !is_unfit[own] && pays(own)).collect();
    Some(Twins { module, entries })
}

/// The most calls of the `counted` functions on one way through a body.
fn most_calls(body: &Body, counted: &[bool]) -> usize {
    let own = match body.source() {
        Some((Source::Call { callee, .. }, _)) => usize::from(counted[*callee]),
        Some((source, _)) => {
            source.bodies().iter().map(|own| deep(|| most_calls(own, counted))).sum()
        }
        None => 0,
    };
    own + body
        .branches()
        .into_iter()
        .map(|own| deep(|| most_calls(own, counted)))
        .max()
        .unwrap_or(0)
}

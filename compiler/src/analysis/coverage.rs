//! Whether rows of patterns cover every value of their types (Maranget, 2007).

use super::types::{DataType, Type, Types, boxed};
use super::{CallGraph, Symbol};
use crate::ir::horn::Program;
use hornpipe_runtime::syntax::{Term, deep};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// A row of linear patterns, the next column last. `None` matches anything.
type Row<'a> = Vec<Option<&'a Term>>;

/// The types of a program, and which of them have no values but those of their constructors.
///
/// A type is *closed* if it is declared with its constructors, or if the program builds it
/// recursively, as it does lists. Any other, such as a set of atoms, has merely been sampled.
#[derive(Clone, Copy)]
pub(crate) struct Domains<'a> {
    pub types: &'a Types,
    pub closed: &'a [bool],
}

/// The graph in which each data type has an edge to those in its constructors' fields.
pub(crate) fn containment(types: &Types) -> CallGraph {
    let inside = |data: &DataType| {
        let mut pending: Vec<&Type> = data.constructors.iter().flat_map(|(_, own)| own).collect();
        let mut found = Vec::new();
        while let Some(ty) = pending.pop() {
            match ty {
                Type::List(element) => pending.push(element),
                Type::Data(index, args) => {
                    found.push(*index);
                    pending.extend(args);
                }
                Type::Var(_) | Type::Int | Type::Float => {}
            }
        }
        found
    };
    CallGraph::from_edges(types.data.iter().map(inside).collect())
}

/// For each data type, whether it is closed. See [`Domains`].
pub(crate) fn closed_types(program: &Program, types: &Types) -> Vec<bool> {
    let graph = containment(types);
    // A recursion that has no end, such as `s(X)` without a zero, must have other values.
    let mut is_finite: Vec<bool> = (0..types.data.len()).map(|n| !graph.is_recursive(n)).collect();
    graph.fixpoint(|n| {
        let ends = |field: &Type| match field {
            Type::Data(inner, _) => {
                is_finite[*inner] || graph.component_of(*inner) != graph.component_of(n)
            }
            _ => true,
        };
        let mut constructors = types.data[n].constructors.iter();
        let is_new = !is_finite[n] && constructors.any(|(_, fields)| fields.iter().all(ends));
        is_finite[n] |= is_new;
        is_new
    });
    let holds_numbers = |(symbol, _): &(Symbol, Vec<Type>)| matches!(symbol, Symbol::Functor(name, 1) if name == boxed::INT || name == boxed::FLOAT);
    let is_closed = |(n, data): (usize, &DataType)| match &data.name {
        Some(name) => program.types.iter().any(|declared| declared.head.name() == Some(name)),
        None => {
            graph.is_recursive(n) && is_finite[n] && !data.constructors.iter().any(holds_numbers)
        }
    };
    types.data.iter().enumerate().map(is_closed).collect()
}

impl Domains<'_> {
    /// How many constructors the type of `symbol` has, if it is closed.
    fn alternatives(&self, symbol: &Symbol) -> Option<usize> {
        let data = self.types.constructors.get(symbol);
        self.types.alternatives(symbol).filter(|_| data.is_none_or(|(data, _)| self.closed[*data]))
    }
}

/// Whether every well-typed ground tuple matches a row. The problem is hard in general, so
/// after an effort in step with the size of the rows the answer is no.
pub(super) fn covers<'a>(types: Domains, rows: impl Iterator<Item = Vec<&'a Term>>) -> bool {
    let rows: Vec<Row> = rows.map(|row| row.into_iter().rev().map(pattern).collect()).collect();
    let mut budget = 2_000 + 64 * rows.len();
    complete(types, rows, &mut budget)
}

fn pattern(term: &Term) -> Option<&Term> {
    term.as_var().is_none().then_some(term)
}

fn complete(types: Domains, rows: Vec<Row>, budget: &mut usize) -> bool {
    if rows.iter().any(|row| row.iter().all(Option::is_none)) {
        return true;
    }
    let Some(left) = budget.checked_sub(rows.len()).filter(|_| !rows.is_empty()) else {
        return false;
    };
    *budget = left;
    let mut cases: IndexMap<Symbol, Vec<Row>, FxBuildHasher> = IndexMap::default();
    let mut defaults = Vec::new();
    for mut row in rows {
        match row.pop().flatten().and_then(|term| Some((Symbol::of(term)?, term))) {
            Some((symbol, term)) => {
                row.extend(term.args().iter().rev().map(pattern));
                cases.entry(symbol).or_default().push(row);
            }
            None => defaults.push(row),
        }
    }
    let alternatives = cases.first().and_then(|(symbol, _)| types.alternatives(symbol));
    if alternatives != Some(cases.len()) {
        return deep(|| complete(types, defaults, budget));
    }
    cases.into_iter().all(|(symbol, mut rows)| {
        let fields = std::iter::repeat_n(None, symbol.arity());
        rows.extend(defaults.iter().map(|row| row.iter().copied().chain(fields.clone()).collect()));
        deep(|| complete(types, rows, budget))
    })
}

//! Whether rows of patterns cover every value of their types (Maranget, 2007).

use super::Symbol;
use super::types::Types;
use hornpipe_runtime::syntax::{Term, deep};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// A row of linear patterns, the next column last. `None` matches anything.
type Row<'a> = Vec<Option<&'a Term>>;

/// Whether every well-typed ground tuple matches a row. The problem is hard in general, so
/// after an effort in step with the size of the rows the answer is no.
pub(super) fn covers<'a>(types: &Types, rows: impl Iterator<Item = Vec<&'a Term>>) -> bool {
    let rows: Vec<Row> = rows.map(|row| row.into_iter().rev().map(pattern).collect()).collect();
    let mut budget = 2_000 + 64 * rows.len();
    complete(types, rows, &mut budget)
}

fn pattern(term: &Term) -> Option<&Term> {
    term.as_var().is_none().then_some(term)
}

fn complete(types: &Types, rows: Vec<Row>, budget: &mut usize) -> bool {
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

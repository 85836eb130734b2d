//! Sorts as the Horn IR's types. A sort that has no declaration becomes a type parameter.
//!
//! ```text
//! :- type list = nil ; cons(item, list).    =>    :- type list(A) = nil ; cons(A, list(A)).
//! ```

use crate::analysis::CallGraph;
use crate::ir::equational::system::{Symbol, symbol, with_args};
use crate::ir::horn::TypeDeclaration;
use hornpipe_runtime::syntax::{Term, deep, letter_name};
use indexmap::IndexSet;

/// The sorts of the fields, and the sorts inside those.
fn sorts(declared: &TypeDeclaration) -> impl Iterator<Item = Symbol> {
    declared.constructors.iter().flat_map(|own| own.subterms().skip(1)).filter_map(symbol)
}

pub(super) fn parameterised(types: &[TypeDeclaration]) -> Vec<TypeDeclaration> {
    let names: IndexSet<Symbol> = types.iter().filter_map(|own| symbol(&own.head)).collect();
    let used = |own| sorts(own).filter_map(|sort| names.get_index_of(&sort)).collect();
    let graph = CallGraph::from_edges(types.iter().map(used).collect());
    let open_sorts = |number: usize| -> IndexSet<Symbol> {
        let within = types.iter().zip(graph.reachable([number])).filter(|(_, is_in)| *is_in);
        within.flat_map(|(own, _)| sorts(own)).filter(|sort| !names.contains(sort)).collect()
    };
    let open: Vec<IndexSet<Symbol>> = (0..types.len()).map(open_sorts).collect();
    let convert = |(declared, own): (&TypeDeclaration, &IndexSet<Symbol>)| {
        let mut variables = declared.variables.clone();
        let first = variables.count();
        for _ in own {
            let mut letters = (0..).map(|number| Some(letter_name(number).into()));
            let name = letters.find(|name| !variables.names.contains(name)).flatten();
            variables.fresh(name);
        }
        let parameter =
            |sort: &Symbol| Term::var((first + own.get_index_of(sort).unwrap_or(0)) as u32);
        let extra =
            |sort: &Symbol| Some(open[names.get_index_of(sort)?].iter().map(parameter).collect());
        let sort = |term: &Term| extend(term, &extra, &parameter);
        let constructor = |own: &Term| with_args(own, own.args().iter().map(sort));
        let constructors = declared.constructors.iter().map(constructor).collect();
        TypeDeclaration { head: sort(&declared.head), constructors, variables, span: declared.span }
    };
    types.iter().zip(&open).map(convert).collect()
}

/// `sort` with the `extra` arguments for each declared type, and a `parameter` for any other.
fn extend(
    sort: &Term,
    extra: &impl Fn(&Symbol) -> Option<Vec<Term>>,
    parameter: &impl Fn(&Symbol) -> Term,
) -> Term {
    let Some(name) = symbol(sort) else { return sort.clone() };
    let Some(added) = extra(&name) else { return parameter(&name) };
    with_args(
        sort,
        sort.args().iter().map(|arg| deep(|| extend(arg, extra, parameter))).chain(added),
    )
}

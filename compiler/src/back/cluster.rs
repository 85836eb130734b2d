//! Cluster programs as text that reads back. Inferred variables are starred.

use crate::ir::equational::cluster::{ClusterProgram, ClusterSequent, FIXED, WITNESS};
use crate::ir::equational::system::{tuple, with_args};
use crate::ir::logic::{canonical, var_limit};
use crate::ir::print::comment;
use hornpipe_runtime::syntax::{
    Operators, Term, Var, WriteOptions, deep, is_symbol, letter_name, term_to_string,
};
use indexmap::IndexSet;
use pretty::{Arena, DocAllocator};
use rustc_hash::{FxHashMap, FxHashSet};

const WIDTH: usize = 80;

/// The text of an atom. A name that starts with `*` is that of an inferred variable.
fn atom_text(atom: &Term, name: &dyn Fn(Var) -> String) -> String {
    let operators = Operators::new();
    // In `a+*X` the two signs would read as one, and `*X` must never mean the term `*(X)`.
    let is_starred = |arg: &Term| arg.as_var().is_some_and(|var| name(var).starts_with('*'));
    let is_unsafe = |part: &Term| {
        part.name().is_some_and(|own| operators.is_operator(own))
            && (part.args().is_empty() || part.args().iter().any(is_starred))
    };
    let options = WriteOptions {
        quoted: true,
        spacing: true,
        priority: 999,
        operand: true,
        ignore_ops: atom.subterms().any(is_unsafe),
        variable_name: Some(name),
        ..WriteOptions::PLAIN
    };
    term_to_string(atom, &operators, &options)
}

/// The terms with a variable in place of each subterm that has the root `name`, and those subterms.
/// The new variables are numbered from the one that is also given.
fn abstracted(terms: &[Term], name: &str) -> (Vec<Term>, u32, IndexSet<Term>) {
    fn convert(term: &Term, name: &str, first: u32, found: &mut IndexSet<Term>) -> Term {
        if term.name().is_some_and(|own| own == name) && !term.args().is_empty() {
            return Term::var(first + found.insert_full(term.clone()).0 as u32);
        }
        with_args(term, term.args().iter().map(|arg| deep(|| convert(arg, name, first, found))))
    }
    let (first, mut found) = (var_limit(&tuple(terms)), IndexSet::new());
    (terms.iter().map(|term| convert(term, name, first, &mut found)).collect(), first, found)
}

/// The terms with a variable for each thing that a sequent only says exists.
pub fn without_witnesses(terms: &[Term]) -> Vec<Term> {
    abstracted(terms, WITNESS).0
}

/// Lets `write` spell `terms`, with the user's name for each fixed variable of the question.
fn with_names(
    terms: &[Term],
    write: impl Fn(&Term, &dyn Fn(Var) -> String) -> String,
) -> Vec<String> {
    let (terms, first, fixed) = abstracted(canonical(&tuple(terms)).args(), FIXED);
    let name = |var: Var| match var.0.checked_sub(first) {
        Some(index) => fixed[index as usize].args()[0].as_atom().unwrap_or("_").to_owned(),
        None => format!("*{}", letter_name(var.0.into())),
    };
    terms.iter().map(|term| write(term, &name)).collect()
}

/// The text of a goal, on one line.
pub fn goal_text(cluster: &[Term]) -> String {
    match cluster {
        [] => "true".into(),
        _ => with_names(&without_witnesses(cluster), atom_text).join(", "),
    }
}

/// The text of a value, as `writeq` writes it.
pub fn value_text(value: &Term, operators: &Operators) -> String {
    let write = |term: &Term, name: &dyn Fn(Var) -> String| {
        let options = WriteOptions { variable_name: Some(name), ..WriteOptions::WRITEQ };
        term_to_string(term, operators, &options)
    };
    with_names(std::slice::from_ref(value), write).concat()
}

/// A distinct name for each variable: the user's where there is one.
fn names(sequent: &ClusterSequent) -> FxHashMap<Var, String> {
    let mut counts: FxHashMap<Var, usize> = FxHashMap::default();
    for var in sequent.conclusion.iter().chain(&sequent.premise).flat_map(Term::vars) {
        *counts.entry(var).or_default() += 1;
    }
    let taken: FxHashSet<&str> = sequent.variables.names.iter().flatten().map(|n| &**n).collect();
    let name = |var: Var, count: usize| {
        let mut name = match sequent.variables.name(var) {
            Some(name) => return name.to_string(),
            None if count == 1 => return "_".into(),
            None => format!("V{}", var.0),
        };
        while taken.contains(name.as_str()) {
            name.push('_');
        }
        name
    };
    let star = |var| if sequent.inferred.contains(&var) { "*" } else { "" };
    let starred = |(var, count)| (var, format!("{}{}", star(var), name(var, count)));
    counts.into_iter().map(starred).collect()
}

fn sequent_text(sequent: &ClusterSequent) -> String {
    let (names, arena) = (names(sequent), Arena::<()>::new());
    let cluster = |atoms: &[Term]| {
        let texts =
            atoms.iter().map(|atom| arena.text(atom_text(atom, &|var| names[&var].clone())));
        match atoms {
            [] => arena.text("true"),
            _ => arena.intersperse(texts, arena.text(",").append(arena.line())).group(),
        }
    };
    let premise = arena.line().append(cluster(&sequent.premise)).nest(4).group();
    let text =
        cluster(&sequent.conclusion).append(" :-").append(premise).1.pretty(WIDTH).to_string();
    let gap = if text.ends_with(is_symbol) { " " } else { "" };
    format!("{}{text}{gap}.\n", comment(&sequent.comments))
}

/// The text of `program`.
pub fn emit(program: &ClusterProgram) -> String {
    let mut text = comment(&program.header);
    if !text.is_empty() {
        text.push('\n');
    }
    text.extend(program.sequents.iter().map(sequent_text));
    text
}

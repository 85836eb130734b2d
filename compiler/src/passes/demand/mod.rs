//! The demand transformation without a Curry system: needed narrowing as plain Horn clauses.
//!
//! A call of a total function whose result is a new variable becomes a *thunk*: a term that holds
//! the call and a cell for its value. Backtracking resets the cell, which gives sharing and
//! call-time choice. A pure predicate `p` that gains from this gets up to five definitions:
//!
//! | Name | Job |
//! |---|---|
//! | `p` | The entry. It picks a definition: the strict one, for terms that do not fit the types |
//! | `'p strict'` | The original clauses, which call strict definitions |
//! | `'p eager'` | The original clauses, which call entries |
//! | `'p lazy'` | The relation, on arguments that may hold thunks |
//! | `'p head'` | The function, evaluated as far as the root of its result |
//!
//! A logic variable is only ever bound to a term without thunks, so answers need no clean-up.

mod clause;
mod entry;
pub mod fair;
mod fit;
mod narrowing;
mod open;
mod regions;
mod strictness;

use super::functional::Options;
use crate::analysis::types::{self, Types};
use crate::analysis::{self, CallGraph, Flow, Needs, Results, Totality};
use crate::front::prolog::load_text;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{Clause, Predicate, PredicateKey, Program, Query, Reference};
use entry::{Entries, Way};
use fit::Checks;
use hornpipe_runtime::syntax::{Atom, Term};
use regions::Within;
use strictness::Strictness;

/// The predicate `FORCE/2` is called once for each thunk that is evaluated.
const FORCE: &str = "$force";

/// What will run the transformed program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /// Any Prolog system.
    Prolog,
    /// Hornpipe's interpreter, which counts thunks.
    Interpreter,
    /// Native code, which counts thunks and may be given its goal later.
    Native,
}

/// What the pass knows about each predicate of the source program.
#[derive(Clone)]
struct Facts {
    pure: Vec<bool>,
    results: Vec<Results>,
    /// The result position of each function whose calls may be delayed.
    delayed: Vec<Option<usize>>,
}

/// A program, its query and what is known of them.
#[derive(Clone)]
struct Analysed {
    program: Program,
    query: Option<Query>,
    facts: Facts,
    strictness: Strictness,
}

/// The program and the query with demand-driven evaluation. Every predicate keeps its name and
/// arity. Only a fault in the `:- type` declarations is an error.
pub fn transform(
    program: Program,
    query: Option<Query>,
    options: &Options,
    host: Host,
) -> Result<(Program, Option<Query>), Vec<Diagnostic>> {
    let (users, has_unknown_calls) =
        (program.predicates.len(), has_unknown_calls(&program, &query));
    let graph = CallGraph::new(&program);
    let (facts, types) = Facts::new(&program, &graph, options)?;
    let strictness = Strictness::new(&program, &graph, &facts);
    let source = Analysed { program, query, facts, strictness };
    // A query that brings terms of its own may make a function partial, and then it stays strict.
    let lifted = [Within::Everything, Within::Clauses].into_iter().find_map(|within| {
        let mut lifted = source.clone();
        regions::lift(&mut lifted, &graph, within);
        let is_typed = options.assume_total || lifted.program.predicates.len() == users;
        let types = if is_typed { types.clone() } else { lifted.types()? };
        Some((lifted, types))
    });
    let (Analysed { mut program, mut query, facts, strictness }, types) =
        lifted.unwrap_or((source, types));
    let checks = (!options.assume_total).then(|| Checks::new(&program, types));
    let entries: Vec<usize> = (0..facts.pure.len()).filter(|&n| strictness.delays[n]).collect();
    let (tables, mut wanted) = match host {
        Host::Native => open::tables(&program, users, &facts, &strictness, checks.as_ref()),
        _ => Default::default(),
    };
    let is_open = wanted.iter().any(|&(_, as_function)| as_function);
    if entries.is_empty() && !is_open {
        return Ok((program, query));
    }
    wanted.splice(0..0, entries.iter().map(|&index| (index, false)));
    let mut added = narrowing::definitions(&program, &facts, wanted, host);
    for &index in entries.iter().filter(|&&index| strictness.ways[index] == Way::Eager) {
        added.extend(renamed(program.predicates[index].clauses.clone(), "eager"));
    }
    let with_entry = entries.iter().filter(|&&n| n < users).map(|&n| key(&program, n).clone());
    let with_entry = with_entry.collect();
    regions::call_strictly(&mut program, query.as_mut(), &with_entry);
    let maker = Entries { checks: checks.as_ref(), has_unknown_calls };
    for index in entries {
        let way = strictness.ways[index];
        let entry = maker.entry(index, key(&program, index), &facts.results[index], way);
        let predicate = &mut program.predicates[index];
        let entry = vec![Clause { span: predicate.span, ..entry }];
        added.extend(renamed(std::mem::replace(&mut predicate.clauses, entry), "strict"));
        predicate.function = None;
    }
    added.extend(support(include_str!("support.pl")));
    if is_open {
        added.extend(support(open::SUPPORT).chain(tables));
    }
    if is_open || program.calls().any(|(call, _)| matches!(call.functor(), Some(("$fits", [_])))) {
        added.extend(support(fit::SUPPORT).chain(checks.iter().flat_map(Checks::tables)));
    }
    for clause in added {
        if let Some(key) = PredicateKey::of(&clause.head) {
            let empty = || Predicate { span: clause.span, ..Predicate::default() };
            program.predicates.entry(key).or_insert_with(empty).clauses.push(clause);
        }
    }
    Ok((program, query))
}

fn support(text: &str) -> impl Iterator<Item = Clause> {
    load_text(text).program.predicates.into_values().flat_map(|own| own.clauses)
}

/// The clauses as those of another definition of their predicate.
fn renamed(clauses: Vec<Clause>, suffix: &str) -> impl Iterator<Item = Clause> {
    let head = move |head: &Term| variant(head, suffix, head.args().to_vec());
    clauses.into_iter().map(move |clause| Clause { head: head(&clause.head), ..clause })
}

fn has_unknown_calls(program: &Program, query: &Option<Query>) -> bool {
    let mut calls = program.calls().chain(query.iter().flat_map(|query| query.goal.calls()));
    calls.any(|(call, _)| program.references(call).contains(&Reference::Unknown))
}

impl Analysed {
    /// The types, if every function whose calls may be delayed is total over them.
    fn types(&self) -> Option<Types> {
        let Facts { pure, results, delayed } = &self.facts;
        let graph = CallGraph::new(&self.program);
        let (typed, types) = types::infer(self.program.clone(), &graph, true).ok()?;
        let totality = Totality::new(&typed, &graph, results, &types, |n| pure[n]);
        (0..delayed.len()).all(|n| delayed[n].is_none() || totality.is_total(n)).then_some(types)
    }
}

impl Facts {
    fn new(
        program: &Program,
        graph: &CallGraph,
        options: &Options,
    ) -> Result<(Facts, Types), Vec<Diagnostic>> {
        let pure = analysis::purity(program, graph);
        let (typed, types) = types::infer(program.clone(), graph, true)?;
        let mut flow = Flow::new(&typed, graph);
        let needs = Needs::new(&typed, graph, &mut flow);
        let results =
            analysis::result_positions(&typed, graph, &mut flow, &needs, !options.no_infer);
        let totality = match options.assume_total {
            true => Totality::assumed(&results, |n| pure[n]),
            false => Totality::new(&typed, graph, &results, &types, |n| pure[n]),
        };
        let delayed = (0..pure.len()).map(|n| match results[n].positions[..] {
            [result] if totality.is_total(n) => Some(result),
            _ => None,
        });
        Ok((Facts { delayed: delayed.collect(), pure, results }, types))
    }
}

fn key(program: &Program, index: usize) -> &PredicateKey {
    program.predicates.get_index(index).expect("an index of this program").0
}

/// A call of another definition of the predicate that `call` calls.
fn variant(call: &Term, suffix: &str, args: Vec<Term>) -> Term {
    Term::compound(format!("{} {suffix}", call.name().map_or("", Atom::as_str)), args)
}

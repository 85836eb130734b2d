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

use super::functional::{Options, Transform};
use crate::analysis::facts::{Facts, Settings};
use crate::analysis::types::Types;
use crate::analysis::{Results, Totality};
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

/// Which predicates may be evaluated lazily. Lifting a region adds an entry to each table.
#[derive(Clone)]
struct Laziness {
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
    laziness: Laziness,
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
    let facts = Facts::new(&program, settings(options));
    let laziness = Laziness::new(&facts, options)?;
    let strictness = Strictness::new(&program, facts.graph(), &laziness);
    let (graph, typed, _) = facts.into_parts()?;
    let types = typed.types;
    let source = Analysed { program, query, laziness, strictness };
    // A query that brings terms of its own may make a function partial, and then it stays strict.
    let lifted = [Within::Everything, Within::Clauses].into_iter().find_map(|within| {
        let mut lifted = source.clone();
        regions::lift(&mut lifted, &graph, within);
        let is_typed = options.assume_total || lifted.program.predicates.len() == users;
        let types = if is_typed { types.clone() } else { lifted.types()? };
        Some((lifted, types))
    });
    let (Analysed { mut program, mut query, laziness, strictness }, types) =
        lifted.unwrap_or((source, types));
    let checks = (!options.assume_total).then(|| Checks::new(&program, types));
    let entries: Vec<usize> = (0..laziness.pure.len()).filter(|&n| strictness.delays[n]).collect();
    let (tables, mut wanted) = match host {
        Host::Native => open::tables(&program, users, &laziness, &strictness, checks.as_ref()),
        _ => Default::default(),
    };
    let is_open = wanted.iter().any(|&(_, as_function)| as_function);
    if entries.is_empty() && !is_open {
        return Ok((program, query));
    }
    wanted.splice(0..0, entries.iter().map(|&index| (index, false)));
    let mut added = narrowing::definitions(&program, &laziness, wanted, host);
    for &index in entries.iter().filter(|&&index| strictness.ways[index] == Way::Eager) {
        added.extend(renamed(program.predicates[index].clauses.clone(), "eager"));
    }
    let with_entry = entries.iter().filter(|&&n| n < users).map(|&n| key(&program, n).clone());
    let with_entry = with_entry.collect();
    regions::call_strictly(&mut program, query.as_mut(), &with_entry);
    let maker = Entries { checks: checks.as_ref(), has_unknown_calls };
    for index in entries {
        let way = strictness.ways[index];
        let entry = maker.entry(index, key(&program, index), &laziness.results[index], way);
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
        let Laziness { results, delayed, .. } = &self.laziness;
        let facts = Facts::new(&self.program, Settings::default());
        let totality = facts.totality(results).ok()?;
        let is_kept = (0..delayed.len()).all(|n| delayed[n].is_none() || totality.is_total(n));
        Some(facts.typed().ok().filter(|_| is_kept)?.types.clone())
    }
}

fn settings(options: &Options) -> Settings {
    Options { transform: Transform::Demand, no_lists: false, ..options.clone() }.settings()
}

/// How the transformed program evaluates a predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg(feature = "cli")]
pub(crate) enum Evaluation {
    /// Its calls are made when their results are needed.
    Delayed,
    /// Its calls are made at once, but some inside it are delayed.
    DelaysOthers,
    Strict,
    /// Strict, because it reaches a cut, an effect or a library predicate.
    Impure,
}

/// How [`transform`] treats each predicate.
#[cfg(feature = "cli")]
pub(crate) fn evaluation(
    program: &Program,
    options: &Options,
) -> Result<Vec<Evaluation>, Vec<Diagnostic>> {
    let facts = Facts::new(program, settings(options));
    let laziness = Laziness::new(&facts, options)?;
    let strictness = Strictness::new(program, facts.graph(), &laziness);
    let of = |n: usize| match laziness.delayed[n] {
        Some(_) => Evaluation::Delayed,
        None if strictness.delays[n] => Evaluation::DelaysOthers,
        None if laziness.pure[n] => Evaluation::Strict,
        None => Evaluation::Impure,
    };
    Ok((0..program.predicates.len()).map(of).collect())
}

impl Laziness {
    fn new(facts: &Facts, options: &Options) -> Result<Laziness, Vec<Diagnostic>> {
        let (pure, results) = (facts.purity().to_vec(), facts.modes()?.results.clone());
        let totality = match options.assume_total {
            true => Totality::assumed(&results, |n| pure[n]),
            false => facts.totality(&results)?,
        };
        let delayed = (0..pure.len()).map(|n| match results[n].positions[..] {
            [result] if totality.is_total(n) => Some(result),
            _ => None,
        });
        Ok(Laziness { delayed: delayed.collect(), pure, results })
    }
}

fn key(program: &Program, index: usize) -> &PredicateKey {
    program.predicates.get_index(index).expect("an index of this program").0
}

/// A call of another definition of the predicate that `call` calls.
fn variant(call: &Term, suffix: &str, args: Vec<Term>) -> Term {
    Term::compound(format!("{} {suffix}", call.name().map_or("", Atom::as_str)), args)
}

//! The demand transformation without a Curry system: needed narrowing as plain Horn clauses.
//!
//! A call of a total function whose result is a new variable becomes a *thunk*: a term that holds
//! the call and a cell for its value. Backtracking resets the cell, which gives sharing and
//! call-time choice. A pure predicate `p` that gains from this gets up to four definitions:
//!
//! | Name | Job |
//! |---|---|
//! | `p` | The entry. It picks the strict or the lazy definition |
//! | `'p strict'` | The original clauses |
//! | `'p lazy'` | The relation, on arguments that may hold thunks |
//! | `'p head'` | The function, evaluated as far as the root of its result |
//!
//! A logic variable is only ever bound to a term without thunks, so answers need no clean-up.

mod clause;
pub mod fair;
mod narrowing;
mod open;
mod regions;
mod strictness;

use super::functional::Options;
use crate::analysis::{self, CallGraph, Flow, Needs, Results, Totality, types};
use crate::front::prolog::load_text;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{Clause, Goal, Predicate, PredicateKey, Program, Query, Variables};
use hornpipe_runtime::syntax::{Atom, Term};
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
struct Facts {
    pure: Vec<bool>,
    results: Vec<Results>,
    /// The result position of each function whose calls may be delayed.
    delayed: Vec<Option<usize>>,
}

/// The program and the query with demand-driven evaluation. Every predicate keeps its name and
/// arity. Only a fault in the `:- type` declarations is an error.
pub fn transform(
    mut program: Program,
    mut query: Option<Query>,
    options: &Options,
    host: Host,
) -> Result<(Program, Option<Query>), Vec<Diagnostic>> {
    let graph = CallGraph::new(&program);
    let mut facts = Facts::new(&program, &graph, options)?;
    let mut strictness = Strictness::new(&program, &graph, &facts);
    let users = program.predicates.len();
    regions::lift(&mut program, query.as_mut(), &graph, &mut facts, &mut strictness);
    let entries: Vec<usize> = (0..facts.pure.len()).filter(|&n| strictness.delays[n]).collect();
    let (tables, mut wanted) = match host {
        Host::Native => open::tables(&program, users, &facts, &strictness),
        _ => Default::default(),
    };
    let is_open = wanted.iter().any(|&(_, as_function)| as_function);
    if entries.is_empty() && !is_open {
        return Ok((program, query));
    }
    wanted.splice(0..0, entries.iter().map(|&index| (index, false)));
    let mut lazy = narrowing::definitions(&program, &facts, wanted);
    let renamed: rustc_hash::FxHashSet<PredicateKey> =
        entries.iter().filter(|&&n| n < users).map(|&n| key(&program, n).clone()).collect();
    regions::call_strictly(&mut program, query.as_mut(), &renamed);
    for index in entries {
        let entry = entry(key(&program, index), &facts.results[index], strictness.gains[index]);
        let predicate = &mut program.predicates[index];
        let (span, entry) = (predicate.span, vec![Clause { span: predicate.span, ..entry }]);
        let mut clauses = std::mem::replace(&mut predicate.clauses, entry);
        predicate.function = None;
        clauses
            .iter_mut()
            .for_each(|c| c.head = variant(&c.head, "strict", c.head.args().to_vec()));
        if let Some(key) =
            clauses.first().and_then(|c| PredicateKey::of(&c.head)).filter(|_| index < users)
        {
            program.predicates.insert(key, Predicate { clauses, span, ..Predicate::default() });
        }
    }
    let mut support = include_str!("support.pl").to_owned();
    if host != Host::Prolog {
        support = support.replace("'$force'(", "'$count_thunk', '$force'(");
    }
    if is_open {
        support += open::SUPPORT;
        lazy.extend(tables);
    }
    let support = load_text(&support).program.predicates;
    for clause in lazy.into_iter().chain(support.into_values().flat_map(|own| own.clauses)) {
        if let Some(key) = PredicateKey::of(&clause.head) {
            program.predicates.entry(key).or_default().clauses.push(clause);
        }
    }
    Ok((program, query))
}

impl Facts {
    fn new(
        program: &Program,
        graph: &CallGraph,
        options: &Options,
    ) -> Result<Facts, Vec<Diagnostic>> {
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
        Ok(Facts { delayed: delayed.collect(), pure, results })
    }
}

fn key(program: &Program, index: usize) -> &PredicateKey {
    program.predicates.get_index(index).expect("an index of this program").0
}

/// A call of another definition of the predicate that `call` calls.
fn variant(call: &Term, suffix: &str, args: Vec<Term>) -> Term {
    Term::compound(format!("{} {suffix}", call.name().map_or("", Atom::as_str)), args)
}

/// The clause that callers by name meet. Unless demand `gains`, ground inputs take the strict way.
fn entry(key: &PredicateKey, results: &Results, gains: bool) -> Clause {
    let span = Default::default();
    let args: Vec<Term> = (0..key.arity as u32).map(Term::var).collect();
    let head = Term::compound(key.name.clone(), args.clone());
    let call = |suffix| Goal::call(variant(&head, suffix, args.clone()), span);
    let inputs = Term::list(results.inputs(key.arity).into_iter().map(|n| args[n].clone()));
    let are_ground = Goal::call(Term::compound("ground", [inputs]), span);
    let body = match gains {
        true => call("lazy"),
        false => Goal::if_then_else(are_ground, call("strict"), call("lazy"), span),
    };
    let variables = Variables { names: vec![None; key.arity] };
    Clause { head, body, variables, span, comments: Vec::new() }
}

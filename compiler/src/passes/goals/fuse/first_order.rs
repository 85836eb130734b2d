//! Defunctionalising the goals that fusion puts off.
//!
//! ```text
//! p(s(N), X, G) :- p(N, Y, G1), G = (call(G1), X is Y + 1).
//!
//! p(s(N), X, p_2(G1, X, Y)) :- p(N, Y, G1).
//! p_rest(p_2(G1, X, Y)) :- p_rest(G1), X is Y + 1.
//! ```

use crate::ir::horn::terms::unused_name;
use crate::ir::horn::{Clause, Goal, GoalKind, Predicate, PredicateKey, Program};
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::syntax::{Atom, Term, Var, deep};
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

/// For each predicate whose last argument is a goal, the predicate that will run that goal.
type Runners = IndexMap<PredicateKey, Atom>;

/// Turns the goal that each of `delaying` gives in its last argument into data.
pub fn defunctionalise(program: &mut Program, delaying: &[PredicateKey]) {
    let mut taken = program.names();
    let mut fresh = |wish: String| unused_name(wish, &mut taken);
    let runner = |key: &PredicateKey| (key.clone(), fresh(format!("{}_rest", key.name)));
    let runners: Runners = delaying.iter().map(runner).collect();
    for clause in program.predicates.values_mut().flat_map(|predicate| &mut predicate.clauses) {
        call_runners(clause, &runners);
    }
    for (key, runner) in &runners {
        let predicate = &mut program.predicates[key];
        let numbered = predicate.clauses.iter_mut().zip(1..);
        let clauses: Vec<Clause> = numbered
            .filter_map(|(clause, number)| {
                extract(clause, fresh(format!("{}_{number}", key.name)), runner)
            })
            .collect();
        let runs = Predicate {
            dynamic: clauses.is_empty(),
            clauses,
            span: predicate.span,
            ..Predicate::default()
        };
        program.predicates.insert(PredicateKey::new(runner.clone(), 1), runs);
    }
}

/// Replaces each call of a goal variable by a call of its runner.
fn call_runners(clause: &mut Clause, runners: &Runners) {
    let parts = clause.body.calls().flat_map(|(call, _)| call.subterms());
    let origin =
        |part: &Term| Some((part.args().last()?.as_var()?, runners.get(&PredicateKey::of(part)?)?));
    let origins: FxHashMap<Var, &Atom> = parts.filter_map(origin).collect();
    if !origins.is_empty() {
        clause.body.update_calls(&mut |call| *call = rewrite(call, &origins));
    }
}

fn rewrite(term: &Term, origins: &FxHashMap<Var, &Atom>) -> Term {
    let run = |goal: &Term| {
        Some(Term::compound(Atom::clone(origins.get(&goal.as_var()?)?), [goal.clone()]))
    };
    let rewritten = match term.functor() {
        Some(("call", [goal])) => run(goal),
        Some(("=", [left, goal])) => {
            run(goal).map(|call| Term::compound("=", [left.clone(), call]))
        }
        _ => None,
    };
    rewritten.unwrap_or_else(|| match term.functor().filter(|_| !term.is_ground()) {
        Some((name, args)) => {
            deep(|| Term::compound(name, args.iter().map(|arg| rewrite(arg, origins))))
        }
        None => term.clone(),
    })
}

/// Puts a term named `tag` in place of the goal that `clause` gives, and returns the clause of
/// `runner` for that term.
fn extract(clause: &mut Clause, tag: Atom, runner: &Atom) -> Option<Clause> {
    let (result, others) = clause.head.args().split_last()?;
    let (result, others) = (result.clone(), others.to_vec());
    let mut goals = clause.body.conjuncts().to_vec();
    let value_of = |goal: &Goal| match &goal.kind {
        GoalKind::Call(call) => match call.functor()? {
            ("=", [left, value]) if *left == result => Some(value.clone()),
            _ => None,
        },
        _ => None,
    };
    let position = goals.iter().position(|goal| value_of(goal).is_some());
    let delayed = match (result.as_var(), position) {
        (Some(_), position) => value_of(&goals.remove(position?))?,
        (None, _) => result,
    };
    let outside: FxHashSet<Var> =
        others.iter().flat_map(Term::vars).chain(goals.iter().flat_map(Goal::vars)).collect();
    let captured = distinct_vars(delayed.vars().filter(|var| outside.contains(var)));
    let closure = Term::compound(tag, captured.into_iter().map(Term::Var));
    let body = Goal::from_term(&delayed, clause.span).ok()?;
    clause.head =
        Term::compound(clause.head.name()?.clone(), others.into_iter().chain([closure.clone()]));
    clause.body = Goal::and(goals, clause.span);
    let head = Term::compound(runner.clone(), [closure]);
    let mut runs = Clause { head, body, comments: Vec::new(), ..clause.clone() };
    runs.renumber();
    clause.renumber();
    Some(runs)
}

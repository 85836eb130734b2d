//! Conjunctive partial deduction, after De Schreye, Glück, Jørgensen, Leuschel, Martens and
//! Sørensen (1999): the rules define, unfold and fold, under automatic control.
//!
//! ```text
//! solve([]).                                      for solve([app(X, Y, Z)]):
//! solve([G|Gs]) :-
//!     rule(G, B), solve(B), solve(Gs).            solve_1([], L, L).
//! rule(app([], L, L), []).                        solve_1([H|X], Y, [H|Z]) :-
//! rule(app([H|X], Y, [H|Z]), [app(X, Y, Z)]).         solve_1(X, Y, Z).
//! ```
//!
//! | Module | Job |
//! |---|---|
//! | `resultant` | A clause in the making. It lets a binding move left only past logical goals |
//! | `unfold` | Local control: which calls are unfolded |
//! | `define` | Global control: which conjunctions get a predicate |
//! | `embedding` | What makes both end: homeomorphic embedding and generalisation |
//! | `tidy` | Inlining, and the removal of dead clauses and redundant arguments |
//! | `entry` | The new predicates in the old program |
//!
//! No goal is reordered or repeated, so answers, effects and errors keep their order. A branch that
//! could only loop or fail, with no effect, may be dropped.

mod builtins;
mod control;
mod define;
mod embedding;
mod entry;
mod reach;
mod resultant;
mod source;
mod tidy;
mod unfold;

use crate::ir::diagnostic::{Diagnostic, brief};
use crate::ir::horn::{Clause, GoalKind, PredicateKey, Program, Query};
use define::Specialiser;
use entry::Version;
use hornpipe_runtime::syntax::Term;
use source::Rule;

const LEFT_ALONE: &str =
    "it is dynamic or too large, its clauses are read, or terms change in place";

/// Makes `program` answer the instances of `goals` by specialised predicates. With a `query`, it
/// keeps only what that reaches. Nothing changes if a diagnostic is an error.
pub fn transform(program: &mut Program, goals: &[Query], query: Option<&Query>) -> Vec<Diagnostic> {
    let calls: Result<Vec<&Term>, Diagnostic> =
        goals.iter().map(|goal| call(program, goal)).collect();
    let calls = match calls {
        Ok(calls) => calls,
        Err(error) => return vec![error],
    };
    let named: Vec<_> =
        calls.iter().copied().zip(goals.iter().map(|goal| &goal.variables)).collect();
    let (specialiser, roots) = Specialiser::of(program, &named);
    let mut notes = Vec::new();
    if specialiser.is_out_of_budget() {
        let message = "the budget of steps is used up, so some calls go to the original predicates";
        notes.push(Diagnostic::note("specialise", message));
    }
    let residual = tidy::tidy(specialiser, &roots.iter().flatten().copied().collect::<Vec<_>>());
    let mut versions = Vec::new();
    for ((call, goal), root) in calls.into_iter().zip(goals).zip(roots) {
        let key = PredicateKey::of(call).unwrap_or_else(|| PredicateKey::new("", 0));
        let message = match root.map(|root| residual.call(root, call)) {
            None => format!("{key} stays as it is: {LEFT_ALONE}"),
            Some(None) => format!("{key} stays as it is: nothing in this goal can be done ahead"),
            Some(Some(replacement)) => {
                let count = residual.reached([&replacement]).len();
                versions.push(Version {
                    pattern: call.clone(),
                    replacement,
                    variables: goal.variables.clone(),
                });
                format!(
                    "specialised {key} into {count} predicate{}",
                    if count == 1 { "" } else { "s" }
                )
            }
        };
        notes.push(Diagnostic::note("specialise", message).at(goal.goal.span, ""));
    }
    entry::install(program, &residual, versions, query);
    notes
}

/// Unfolds the determinate calls in the clauses of `keys`, and drops the branches that must fail.
/// It makes no new predicate.
pub fn simplify(program: &mut Program, keys: &[PredicateKey]) {
    let mut specialiser = Specialiser::local(program);
    for key in keys {
        if let Some(predicate) = program.predicates.get_mut(key)
            && let Some(clauses) = unfolded(&mut specialiser, key, &predicate.clauses)
        {
            predicate.clauses = clauses;
        }
    }
}

/// The same for some clauses of one predicate.
pub fn simplified(program: &Program, clauses: &[Clause]) -> Vec<Clause> {
    let mut specialiser = Specialiser::local(program);
    let key = clauses.first().and_then(|clause| PredicateKey::of(&clause.head));
    key.and_then(|key| unfolded(&mut specialiser, &key, clauses)).unwrap_or(clauses.to_vec())
}

/// What `clauses` come to, unless that is nothing or they must stay as they are.
fn unfolded(
    specialiser: &mut Specialiser,
    key: &PredicateKey,
    clauses: &[Clause],
) -> Option<Vec<Clause>> {
    let first = clauses.first().filter(|_| specialiser.unfolder.source.can_replace(key))?;
    let rules = specialiser.unfolded(&clauses.iter().map(Rule::of).collect::<Vec<_>>());
    let mut unfolded: Vec<Clause> =
        rules.into_iter().map(|rule| rule.into_clause(first.span)).collect();
    unfolded.first_mut()?.comments.clone_from(&first.comments);
    Some(unfolded)
}

fn call<'a>(program: &Program, goal: &'a Query) -> Result<&'a Term, Diagnostic> {
    let error = |message: String| Diagnostic::error("specialise", message).at(goal.goal.span, "");
    let GoalKind::Call(call) = &goal.goal.kind else {
        let help = "add a clause with this goal as its body, and specialise its head";
        return Err(error("only one call can be specialised".into()).help(help));
    };
    match PredicateKey::of(call) {
        Some(key) if !program.predicates.contains_key(&key) => {
            let help = crate::front::lint::suggest(&key, program.predicates.keys());
            Err(Diagnostic {
                help,
                ..error(format!("the program does not define {}", brief(&key)))
            })
        }
        _ => Ok(call),
    }
}

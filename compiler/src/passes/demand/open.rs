//! Lazy conjunctions in goals that an executable reads at run time.
//!
//! The runtime passes such a goal to `'$query'/2`, which looks its conjuncts up in three tables:
//!
//! ```text
//! '$pure'(app(A, B, C), 'app lazy'(A, B, C)).
//! '$delayed'(app(A, B, C), C, 'app head'(A, B), false).
//! '$signature'(len(A, B), 'len strict'(A, B), Typed, [A-list(T), B-any|Typed]).
//! ```

use super::fit::{Checks, Parameters, fact};
use super::narrowing::vars;
use super::{Laziness, Strictness, key, variant};
use crate::ir::horn::{Clause, Program};
use hornpipe_runtime::syntax::Term;

/// A larger predicate gets evaluated arguments, which saves a second copy of a big table.
const MAX_LAZY_CLAUSES: usize = 128;

pub(super) const SUPPORT: &str = include_str!("open.pl");

/// The tables for the first `users` predicates, and the lazy definitions that they name.
pub(super) fn tables(
    program: &Program,
    users: usize,
    laziness: &Laziness,
    strictness: &Strictness,
    checks: Option<&Checks>,
) -> (Vec<Clause>, Vec<(usize, bool)>) {
    let (mut rows, mut wanted) = (Vec::new(), Vec::new());
    for index in (0..users).filter(|&index| laziness.pure[index]) {
        let (key, predicate) = (key(program, index), &program.predicates[index]);
        let mut args = vars(0..key.arity);
        let goal = Term::compound(key.name.clone(), args.clone());
        let mut row = |name: &str, columns: Vec<Term>| {
            let head = Term::compound(name, [goal.clone()].into_iter().chain(columns));
            rows.push(fact(head));
        };
        let (rest, parameters) = (Term::var(key.arity as u32), Parameters::From(key.arity + 1));
        let typed = checks.map_or(Vec::new(), |checks| checks.arguments(index, &args, parameters));
        let has_entry = strictness.delays[index];
        let strict = if has_entry { variant(&goal, "strict", args.clone()) } else { goal.clone() };
        row("$signature", vec![strict, rest.clone(), Term::list_with_tail(typed, rest)]);
        if predicate.clauses.len() > MAX_LAZY_CLAUSES {
            row("$pure", vec![Term::compound("$evaluated", [goal.clone()])]);
            continue;
        }
        row("$pure", vec![variant(&goal, "lazy", args.clone())]);
        wanted.push((index, false));
        if let Some(result) = laziness.delayed[index].map(|position| args.remove(position)) {
            let generates = Term::atom(strictness.generates[index].to_string());
            row("$delayed", vec![result, variant(&goal, "head", args), generates]);
            wanted.push((index, true));
        }
    }
    (rows, wanted)
}

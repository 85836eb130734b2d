//! Tests in line for the usual cases of library predicates whose kind or class is known.
//!
//! ```text
//! code_type(C, digit)   ==>   (   integer(C), C >= 48, C =< 57 -> true
//!                             ;   integer(C), C >= 0, C =< 127 -> fail
//!                             ;   nonvar(C) -> '$char_type'(code, C, digit)
//!                             ;   code_type(C, digit)
//!                             )
//! ```

use super::function::primitives::TYPE_TESTS;
use super::unit::{Branch, Choice, Goal};
use crate::ir::horn::{self, Clause};
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::FxHashSet;

fn test(name: &str, term: &Term) -> Goal {
    Goal::Builtin(Term::compound(name, [term.clone()]))
}

fn compare(name: &str, term: &Term, limit: u8) -> Goal {
    Goal::Builtin(Term::compound(name, [term.clone(), Term::Int(limit.into())]))
}

fn succeeding(condition: Vec<Goal>) -> Branch {
    Branch { condition: Some(condition), body: Vec::new() }
}

/// The branch by which `must_be(kind, term)` succeeds, for the everyday kinds.
fn must_be(kind: &str, term: &Term) -> Option<Branch> {
    Some(succeeding(match kind {
        "nonneg" => vec![test("integer", term), compare(">=", term, 0)],
        "positive_integer" => vec![test("integer", term), compare(">=", term, 1)],
        "list" => vec![test("is_list", term)],
        _ => vec![test(TYPE_TESTS.into_iter().find(|name| *name == kind)?, term)],
    }))
}

/// The branches that decide `code_type(code, class)` for a bound code.
fn code_type(code: &Term, class: &str) -> Option<Vec<Branch>> {
    let within = |low: u8, high: u8| {
        vec![test("integer", code), compare(">=", code, low), compare("=<", code, high)]
    };
    catalog::is_in_class(class, ' ')?;
    let is_member = |own: &u8| catalog::is_in_class(class, char::from(*own)) == Some(true);
    let members: Vec<u8> = (0..=127).filter(is_member).collect();
    let runs = members.chunk_by(|a, b| a + 1 == *b).rev();
    let other =
        Branch { condition: Some(within(0, 127)), body: vec![Goal::Choice(Choice::default())] };
    let args = [Term::atom("code"), code.clone(), Term::atom(class)];
    let body = vec![Goal::Builtin(Term::compound("$char_type", args))];
    let wide = Branch { condition: Some(vec![test("nonvar", code)]), body };
    Some(
        runs.map(|run| succeeding(within(run[0], run[run.len() - 1])))
            .chain([other, wide])
            .collect(),
    )
}

/// A goal that does what a call of a predefined predicate does, and makes it only in rare cases.
pub fn shortcut(call: &Term) -> Option<Goal> {
    let mut branches = match call.functor()? {
        ("must_be", [Term::Atom(kind), term]) => vec![must_be(kind, term)?],
        ("code_type", [code @ Term::Var(_), Term::Atom(class)]) => code_type(code, class)?,
        _ => return None,
    };
    let general = Goal::Late { call: call.clone(), predefined: true };
    branches.push(Branch { condition: None, body: vec![general] });
    Some(Goal::Choice(Choice { branches, ..Choice::default() }))
}

/// The body with a generator for each `arg/3` whose position is a new variable, if it has one.
pub fn with_enumerations(clause: &Clause) -> Option<horn::Goal> {
    let is_arg = |call: &Term| matches!(call.functor(), Some(("arg", [Term::Var(_), _, _])));
    clause.body.calls().find(|(call, _)| is_arg(call))?;
    let (mut body, mut seen): (_, FxHashSet<Var>) =
        (clause.body.clone(), clause.head.vars().collect());
    body.update_calls(&mut |call| {
        if is_arg(call) && call.args()[0].vars().all(|position| !seen.contains(&position)) {
            *call = Term::compound("$any_arg", call.args().iter().cloned());
        }
        seen.extend(call.vars());
    });
    Some(body)
}

//! Flat GHC, embedded as in section 2.3.
//!
//! The guard's unifications are solved, and the head's arguments become the patterns of an input
//! guard. The body's unifications are the output guard.
//!
//! ```text
//! p(X, Y, Z) :- X = f(Y) | Z = b, q(Y).
//! p(X, Y1, Z) :- {X <= f(Y), Y1 <= Y} | {Z = b} <- q(Y).
//! ```

use super::read::{Outcome, call, condition, defined, equation, members};
use crate::front::prolog::{Sentence, variables_of};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::guarded::{Call, Clause, Equation, Layer};
use crate::ir::horn::PredicateKey;
use crate::ir::logic::Substitution;
use hornpipe_runtime::syntax::{Located, Term, Var};
use rustc_hash::FxHashMap;

/// The unifications and the other goals of a body.
pub(super) fn body(at: Located, sentence: &Sentence) -> Outcome<(Vec<Equation>, Vec<Call>)> {
    let (mut outputs, mut calls) = (Vec::new(), Vec::new());
    for member in members(at) {
        match member.term.functor() {
            Some(("=", [_, _])) => outputs.push(equation(member, sentence)),
            _ => calls.push(call(member, sentence)?),
        }
    }
    Ok((outputs, calls))
}

/// The predicate of a Flat GHC clause, and the clause unless its guard is contradictory.
pub(super) fn clause(
    sentence: &Sentence,
    warnings: &mut Vec<Diagnostic>,
) -> Outcome<(PredicateKey, Option<Clause>)> {
    let at = sentence.read.located();
    let (head, guard, goals) = match at.term.functor() {
        Some((":-", [_, rest])) if matches!(rest.functor(), Some(("|", [_, _]))) => {
            (at.arg(0), Some(at.arg(1).arg(0)), Some(at.arg(1).arg(1)))
        }
        Some((":-", [_, _])) => (at.arg(0), None, Some(at.arg(1))),
        _ => (at, None, None),
    };
    let (key, span) = (defined(head, sentence)?, sentence.span(head));
    let (outputs, calls) = goals.map_or(Ok(Default::default()), |goals| body(goals, sentence))?;
    let (mut unifier, mut conditions, mut is_otherwise) = (Substitution::new(), Vec::new(), false);
    for member in guard.into_iter().flat_map(members) {
        match member.term.functor() {
            Some(("=" | "==", [left, right])) if !unifier.unify(left, right) => {
                let warning =
                    Diagnostic::warning("never-succeeds", "this clause can never succeed");
                warnings.push(warning.at(sentence.span(member), "this cannot hold"));
                return Ok((key, None));
            }
            Some(("=" | "==", [_, _])) => {}
            Some(("otherwise", [])) => is_otherwise = true,
            _ => conditions.push(condition(member, sentence, "=")?),
        }
    }
    let mut variables = variables_of(&sentence.read);
    let patterns = unifier.apply(head.term);
    let mut uses: FxHashMap<Var, usize> = FxHashMap::default();
    patterns.vars().for_each(|var| *uses.entry(var).or_default() += 1);
    let mut inputs = Vec::new();
    let parameters = head.args().zip(patterns.args()).map(|(written, pattern)| {
        if pattern.as_var().is_some_and(|var| uses[&var] == 1) {
            return pattern.clone();
        }
        let name = written.term.as_var().and_then(|var| variables.name(var)).cloned();
        let left = Term::Var(variables.fresh(name));
        inputs.push(Equation {
            left: left.clone(),
            right: pattern.clone(),
            span: sentence.span(written),
        });
        left
    });
    let head = Term::compound(key.name.clone(), parameters);
    let solved = |calls: &[Call]| calls.iter().map(|c| c.map(|term| unifier.apply(term))).collect();
    let outputs = outputs.iter().map(|output| output.map(|term| unifier.apply(term))).collect();
    let layers = vec![Layer { inputs, conditions: solved(&conditions), outputs }];
    let (body, comments) = (solved(&calls), sentence.comments.clone());
    Ok((key, Some(Clause { head, layers, body, is_otherwise, variables, span, comments })))
}

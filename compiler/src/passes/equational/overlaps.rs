//! Which overlaps between rules are harmless, and so which functions have at most one value.

use crate::analysis::laws::{Role, call_graph};
use crate::ir::equational::system::{Rule, System};
use crate::ir::logic::{distinct_vars, shift, unify};
use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::FxHashSet;

/// The most pairs of rules of one function that are compared.
const MAX_COMPARISONS: usize = 1 << 20;

/// What a call that two rules match gets from them.
#[derive(PartialEq, Eq)]
enum Overlap {
    /// There is no such call.
    None,
    /// The same term.
    Trivial,
    Real,
}

/// The rules' only conditions are that values differ.
fn overlap(earlier: &Rule, later: &Rule) -> Overlap {
    let apart = |term: &Term| shift(term, later.variables.count() as u32);
    let Some(unifier) = unify(&apart(&earlier.left), &later.left) else { return Overlap::None };
    let same = |a: &Term, b: &Term| unifier.apply(a) == unifier.apply(b);
    let (first, second) = (earlier.conditions(), later.conditions());
    if first.iter().any(|own| same(&apart(&own.left), &apart(&own.right)))
        || second.iter().any(|own| same(&own.left, &own.right))
    {
        Overlap::None
    } else if first.is_empty() && second.is_empty() && same(&apart(&earlier.right), &later.right) {
        Overlap::Trivial
    } else {
        Overlap::Real
    }
}

/// Whether it never matters which rule is applied. Distinct closed left sides need no comparing.
fn agree(rules: &[&Rule]) -> bool {
    let mut seen = FxHashSet::default();
    let (closed, open): (Vec<&Rule>, Vec<&Rule>) =
        rules.iter().partition(|rule| rule.left.is_ground() && seen.insert(&rule.left));
    open.len() * rules.len() <= MAX_COMPARISONS
        && open.iter().enumerate().all(|(index, rule)| {
            open[..index].iter().chain(&closed).all(|other| overlap(other, rule) != Overlap::Real)
        })
}

/// For each function of an unravelled system, whether a call on values has at most one value.
pub(super) fn single_valued(system: &System, roles: &[Role]) -> Vec<bool> {
    let needed = |numbers: &[usize]| -> Vec<&Rule> {
        let is_needed = |own: &&usize| roles.get(**own).is_none_or(|role| *role == Role::Needed);
        numbers.iter().filter(is_needed).map(|own| &system.rules[*own]).collect()
    };
    let rules: Vec<Vec<&Rule>> = system.functions.values().map(|own| needed(&own.rules)).collect();
    let is_special = |rule: &&Rule| system.is_nested(rule) || rule.is_permutation();
    let chooses =
        |function: usize| rules[function].iter().any(is_special) || !agree(&rules[function]);
    call_graph(system, &rules).reaching(chooses).into_iter().map(|own| !own).collect()
}

/// Tests that a call is none to which an earlier rule gives the values of rule `number`. They
/// bind nothing, so a goal with variables loses only answers that it already has.
pub(super) fn exclusions(
    system: &System,
    roles: &[Role],
    number: usize,
    fresh: &mut dyn FnMut() -> Var,
) -> Vec<Term> {
    let rule = &system.rules[number];
    let siblings =
        system.function_of(&rule.left).map_or(&[][..], |own| &system.functions[own].rules);
    if siblings.len().pow(2) > MAX_COMPARISONS || system.is_nested(rule) {
        return Vec::new();
    }
    let mut tests = Vec::new();
    for &other in siblings.iter().filter(|other| **other != number) {
        let (winner, is_law) = (&system.rules[other], |own: usize| roles[own] != Role::Needed);
        let is_linear = distinct_vars(winner.left.vars()).len() == winner.left.vars().count();
        let gives_way = match overlap(winner, rule) {
            Overlap::None => false,
            Overlap::Trivial => other < number,
            Overlap::Real => is_law(number) && (other < number || !is_law(other)),
        };
        if gives_way && is_linear && !system.is_nested(winner) {
            let mut goals = Vec::new();
            is_instance(&rule.left, &winner.left, fresh, &mut goals);
            let all =
                goals.into_iter().rev().reduce(|rest, goal| Term::compound(",", [goal, rest]));
            tests.push(Term::compound("\\+", [all.unwrap_or(Term::atom("true"))]));
        }
    }
    tests
}

/// Adds the goals that hold if `term` is already an instance of a linear pattern that it fits.
fn is_instance(term: &Term, pattern: &Term, fresh: &mut dyn FnMut() -> Var, goals: &mut Vec<Term>) {
    match (term, pattern) {
        (_, Term::Var(_)) => {}
        (Term::Var(_), _) if pattern.is_ground() => {
            goals.push(Term::compound("==", [term.clone(), pattern.clone()]));
        }
        (Term::Var(_), Term::Compound(compound)) => {
            let parts = pattern.args().iter().map(|_| Term::Var(fresh()));
            let shape = Term::compound(compound.name().clone(), parts);
            goals.push(Term::compound("nonvar", [term.clone()]));
            goals.push(Term::compound("=", [term.clone(), shape.clone()]));
            is_instance(&shape, pattern, fresh, goals);
        }
        _ => {
            for (part, own) in term.args().iter().zip(pattern.args()) {
                deep(|| is_instance(part, own, fresh, goals));
            }
        }
    }
}

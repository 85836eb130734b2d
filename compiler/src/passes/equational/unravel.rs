//! Takes the calls out of conditions. Rules that start by evaluating the same terms do so once.
//!
//! ```text
//! max(X, Y) -> Y :- less(X, Y) = true.       max(X, Y) -> max_if(less(X, Y), X, Y).
//! max(X, Y) -> X :- less(X, Y) = false.      max_if(true, X, Y) -> Y.
//!                                            max_if(false, X, Y) -> X.
//! ```
//!
//! Variables stand for values, so the values of a term stay the same. The only conditions that
//! remain say that two values differ.

use super::names::Names;
use crate::ir::equational::condition::{Condition, Relation, provided};
use crate::ir::equational::system::{Rule, System, tuple};
use crate::ir::logic::{canonical, distinct_vars, unify};
use hornpipe_runtime::syntax::{Term, Var};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::collections::VecDeque;

/// A rule, cut before the first of its conditions that has a call.
struct Cut {
    /// Its right side is the tuple of the terms to evaluate.
    before: Rule,
    /// The variables for the values of those terms.
    values: Vec<Term>,
    after: Term,
}

/// The rule with its leading equations between values solved. `None` if it never applies.
fn solved(system: &System, mut rule: Rule) -> Option<Rule> {
    loop {
        let mut conditions = rule.conditions();
        let is_on_values =
            |own: &&Condition| system.is_value(&own.left) && system.is_value(&own.right);
        let mut leading = conditions.iter().take_while(is_on_values);
        let Some(at) = leading.position(|own| own.relation == Relation::Same) else {
            return Some(rule);
        };
        let Condition { left, right, .. } = conditions.remove(at);
        let unifier = unify(&left, &right)?;
        rule.right = unifier.apply(&provided(rule.result().clone(), conditions));
        rule.left = unifier.apply(&rule.left);
        rule.places.clear();
    }
}

fn cut(system: &System, rule: &Rule) -> Option<Cut> {
    let mut before = rule.conditions();
    let has_call = |own: &Condition| !system.is_value(&own.left) || !system.is_value(&own.right);
    let mut after = before.split_off(before.iter().position(has_call)?);
    let (mut variables, mut terms, mut values) = (rule.variables.clone(), Vec::new(), Vec::new());
    let Condition { left, right, .. } = &mut after[0];
    for side in [left, right].into_iter().filter(|side| !system.is_value(side)) {
        let value = Term::Var(variables.fresh(None));
        terms.push(std::mem::replace(side, value.clone()));
        values.push(value);
    }
    let right = provided(tuple(&terms), before);
    let before = Rule { right, variables, places: Vec::new(), ..rule.clone() };
    Some(Cut { before, values, after: provided(rule.result().clone(), after) })
}

/// The one rule that evaluates for the whole group, and the rules of the function that it calls.
fn join(group: &[Cut], names: &mut Names) -> (Rule, Vec<Rule>) {
    let first = &group[0].before;
    let name = names.fresh(&format!("{}_if", first.left.name().map_or("rule", |name| name)));
    let inputs: Vec<Vec<Var>> =
        group.iter().map(|own| distinct_vars(own.before.left.vars())).collect();
    let is_used = |at: &usize| {
        group.iter().zip(&inputs).any(|(own, vars)| own.after.vars().any(|var| var == vars[*at]))
    };
    let used: Vec<usize> = (0..inputs[0].len()).filter(is_used).collect();
    let call = |terms: &[Term], vars: &[Var]| {
        let passed = used.iter().map(|at| Term::Var(vars[*at]));
        Term::compound(name.clone(), terms.iter().cloned().chain(passed))
    };
    let branches = group.iter().zip(&inputs).map(|(Cut { before, values, after }, vars)| {
        Rule::new(call(values, vars), after.clone(), before.variables.clone(), before.span)
    });
    let right = provided(call(first.result().args(), &inputs[0]), first.conditions());
    (Rule { right, ..first.clone() }, branches.collect())
}

/// A system with the same values, and more functions after those of `system`.
pub(super) fn unravel(system: &System) -> System {
    let mut names = Names::new(system, false, &mut Vec::new());
    let mut result = System { rules: Vec::new(), ..system.clone() };
    result.functions.values_mut().for_each(|function| function.rules.clear());
    let mut pending = VecDeque::from([system.rules.clone()]);
    while let Some(rules) = pending.pop_front() {
        // A rule that stays keeps its place, and a group takes that of its first rule.
        let mut groups: IndexMap<Term, Vec<Cut>, FxBuildHasher> = IndexMap::default();
        let mut order = Vec::new();
        for rule in rules.into_iter().filter_map(|rule| solved(system, rule)) {
            let Some(cut) = cut(system, &rule) else {
                order.push(Some(rule));
                continue;
            };
            let key = canonical(&tuple(&[cut.before.left.clone(), cut.before.right.clone()]));
            order.extend((!groups.contains_key(&key)).then_some(None));
            groups.entry(key).or_default().push(cut);
        }
        let mut joined = groups.values().map(|group| {
            let (rule, branches) = join(group, &mut names);
            pending.push_back(branches);
            rule
        });
        for rule in order.into_iter().filter_map(|rule| rule.or_else(|| joined.next())) {
            let number = result.rules.len();
            result.declare(&rule.left, rule.span).rules.push(number);
            result.rules.push(rule);
        }
        for branch in pending.iter().filter_map(|branches| branches.first()) {
            result.declare(&branch.left, branch.span);
        }
    }
    result
}

//! The simplification ordering of section 3.1: a lexicographic path ordering on two sorts.
//!
//! Predicates rank above all function symbols, and a caller above its callees. Predicates that
//! call one another rank alike and compare their arguments, in an order of positions that is found
//! for each such group; ties go by who calls whom. Variables stand for terms and never for atoms,
//! so an atom is greater than any term, even a variable that it does not hold.

use crate::analysis::CallGraph;
use crate::ir::rewrite::{Rule, Rules};
use hornpipe_runtime::syntax::{Term, deep};
use std::cmp::Ordering;

/// Whether `left` is greater than `right`, and stays so under every substitution.
pub(crate) fn is_greater(left: &Term, right: &Term) -> bool {
    let (lefts, rights) = (left.args(), right.args());
    let above_all = |rights: &[Term]| rights.iter().all(|right| is_greater(left, right));
    let one_reaches = |lefts: &[Term]| lefts.iter().any(|a| a == right || is_greater(a, right));
    deep(|| match (left, right) {
        (Term::Var(_), _) => false,
        (_, Term::Var(var)) => left.vars().any(|own| own == *var),
        _ if left.same_root(right) => match lefts.iter().zip(rights).position(|(a, b)| a != b) {
            Some(n) if is_greater(&lefts[n], &rights[n]) => above_all(&rights[n + 1..]),
            Some(n) => one_reaches(&lefts[n + 1..]),
            None => false,
        },
        _ if precedence(left, right).is_gt() => above_all(rights),
        _ => one_reaches(lefts),
    })
}

/// Function symbols rank by arity, then by name. Integers rank by magnitude, below the others.
fn precedence(left: &Term, right: &Term) -> Ordering {
    let rank = |term: &Term| {
        let magnitude = if let Term::Int(value) = term { value.unsigned_abs() } else { u64::MAX };
        (term.args().len(), term.name().cloned(), magnitude)
    };
    rank(left).cmp(&rank(right))
}

/// How a predicate's heads compare with its bodies.
#[derive(Clone, Debug)]
pub(crate) enum Orientation {
    /// Every head is greater than its body, by the arguments at these positions.
    Decreasing(Vec<usize>),
    /// The head of this rule is not greater than this atom of its body.
    Failing { rule: usize, atom: usize },
}

/// A call from one candidate to another.
struct Call<'a> {
    caller: usize,
    callee: usize,
    head: &'a Term,
    atom: &'a Term,
    failure: Orientation,
}

impl Call<'_> {
    /// `None` if the argument at `position` may grow.
    fn shrinks(&self, position: usize) -> Option<bool> {
        let (before, after) = (self.head.args().get(position)?, self.atom.args().get(position)?);
        if before == after { Some(false) } else { is_greater(before, after).then_some(true) }
    }
}

fn graph<'a>(count: usize, calls: impl IntoIterator<Item = &'a Call<'a>>) -> CallGraph {
    let mut edges = vec![Vec::new(); count];
    calls.into_iter().for_each(|call| edges[call.caller].push(call.callee));
    CallGraph::from_edges(edges)
}

/// Orients as many as it can of the rules that `is_candidate` picks, given their predicate.
pub(crate) fn orient(
    rules: &Rules,
    is_candidate: impl Fn(usize, &Rule) -> bool,
) -> Vec<Orientation> {
    let count = rules.definitions.len();
    let mut calls = Vec::new();
    for (caller, definition) in rules.definitions.values().enumerate() {
        let numbered = definition.rules.iter().enumerate();
        for (rule, own) in numbered.filter(|(_, rule)| is_candidate(caller, rule)) {
            calls.extend(own.body.iter().enumerate().filter_map(|(atom, literal)| {
                let (callee, failure) =
                    (rules.callee(&literal.term)?, Orientation::Failing { rule, atom });
                Some(Call { caller, callee, head: &own.head, atom: &literal.term, failure })
            }));
        }
    }
    let whole = graph(count, &calls);
    let mut groups: Vec<Vec<&Call>> = vec![Vec::new(); whole.components().len()];
    for call in &calls {
        if whole.component_of(call.caller) == whole.component_of(call.callee) {
            groups[whole.component_of(call.caller)].push(call);
        }
    }
    let positions: Vec<Vec<usize>> = groups.iter_mut().map(discharge).collect();
    let mut result: Vec<Orientation> = (0..count)
        .map(|index| Orientation::Decreasing(positions[whole.component_of(index)].clone()))
        .collect();
    let ties = graph(count, groups.iter().flatten().copied());
    for call in groups.iter().flatten().rev() {
        if ties.component_of(call.caller) == ties.component_of(call.callee) {
            result[call.caller] = call.failure.clone();
        }
    }
    result
}

/// Picks positions at which no call grows and some shrink, and removes the calls that shrink.
fn discharge(calls: &mut Vec<&Call>) -> Vec<usize> {
    let mut positions = Vec::new();
    let arity = calls.iter().map(|call| call.head.args().len()).min().unwrap_or(0);
    while let Some(position) = (0..arity).find(|position| {
        let any = |any: bool, call: &&Call| Some(call.shrinks(*position)? || any);
        calls.iter().try_fold(false, any) == Some(true)
    }) {
        calls.retain(|call| call.shrinks(position) == Some(false));
        positions.push(position);
    }
    positions
}

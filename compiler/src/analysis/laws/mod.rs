//! Tells laws that follow from the other rules from rules that a value may depend on.
//!
//! The *definition* of a function is those of its rules that have constructor terms as arguments
//! and overlap no earlier one. Any other rule is a *law*. If the definitions that a law involves
//! cover every case and always end, and the law holds for them by induction, then it adds no
//! value. A computation may then apply it and never look back, or ignore it.

mod induction;
mod order;
pub mod rewriter;

use super::CallGraph;
use crate::front::equational::{Source, query::Question};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::equational::sorts::{self, Sorts};
use crate::ir::equational::system::{Rule, System, with_args};
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::syntax::Term;
use induction::Prover;
use order::Order;

/// Functions with more rules than this, or with larger ones, are not reasoned about.
const MAX_RULES: usize = 200;
const MAX_SIZE: usize = 200;
/// The most laws for which a proof is tried.
const MAX_LAWS: usize = 64;
/// The most rows that the test for missing cases may look at, for one function.
const COVERAGE_BUDGET: usize = 100_000;

/// What a rule contributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Some value may depend on it.
    Needed,
    /// It is proved, and rewriting still ends when it is applied wherever it matches.
    Simplifying,
    /// It is proved, but may undo other steps, as commutativity does.
    Redundant,
}

/// Whether the rows of patterns match all tuples of constructor terms.
fn covers(rows: &[Vec<Term>], sorts: &Sorts, fuel: &mut usize) -> bool {
    let Some(left) = fuel.checked_sub(rows.len()).filter(|_| !rows.is_empty()) else {
        return false;
    };
    *fuel = left;
    let is_test = |pattern: &Term| pattern.as_var().is_none();
    if rows.iter().any(|row| !row.iter().any(is_test)) {
        return true;
    }
    let column = rows[0].iter().position(is_test).unwrap_or(0);
    sorts.siblings(&rows[0][column]).is_some_and(|constructors| {
        constructors.iter().all(|constructor| {
            let any =
                with_args(&constructor.example, constructor.recursive.iter().map(|_| Term::var(0)));
            let specialise = |row: &Vec<Term>| {
                let pattern = if is_test(&row[column]) { &row[column] } else { &any };
                (pattern.same_root(&any))
                    .then(|| [&row[..column], pattern.args(), &row[column + 1..]].concat())
            };
            covers(&rows.iter().filter_map(specialise).collect::<Vec<_>>(), sorts, fuel)
        })
    })
}

/// The definition of each function, and the numbers of the laws.
fn split(system: &System) -> (Vec<Vec<&Rule>>, Vec<usize>) {
    let mut laws = Vec::new();
    let mut definitions = vec![Vec::<&Rule>::new(); system.functions.len()];
    for (function, definition) in system.functions.values().zip(&mut definitions) {
        for &number in &function.rules {
            let rule = &system.rules[number];
            let is_linear = distinct_vars(rule.left.vars()).len() == rule.left.vars().count();
            if function.rules.len() <= MAX_RULES
                && is_linear
                && is_small(rule)
                && !system.is_nested(rule)
                && !rule.is_permutation()
                && !definition.iter().any(|earlier| earlier.overlaps(rule))
            {
                definition.push(rule);
            } else {
                laws.push(number);
            }
        }
    }
    laws.sort_unstable();
    (definitions, laws)
}

fn is_small(rule: &Rule) -> bool {
    rule.subterms().nth(MAX_SIZE).is_none()
}

/// Which function calls which, by these rules of each.
pub(crate) fn call_graph(system: &System, rules: &[Vec<&Rule>]) -> CallGraph {
    let callees = |own: &Vec<&Rule>| own.iter().flat_map(|r| system.calls(&r.right)).collect();
    CallGraph::from_edges(rules.iter().map(callees).collect())
}

/// The role of each rule.
pub fn roles(system: &System, sorts: &Sorts) -> Vec<Role> {
    let mut roles = vec![Role::Needed; system.rules.len()];
    let (definitions, laws) = split(system);
    if laws.is_empty() || system.is_conditional() {
        return roles;
    }
    let graph = call_graph(system, &definitions);
    let mut order = Order::new(system, &graph);
    let mut is_sound = vec![false; definitions.len()];
    for (number, component) in graph.components().iter().enumerate() {
        let rules: Vec<&Rule> = component.iter().flat_map(|f| definitions[*f].clone()).collect();
        let ends = order.orient(number, &rules);
        for &function in component {
            let rows = definitions[function].iter().map(|rule| rule.left.args().to_vec());
            let mut fuel = COVERAGE_BUDGET;
            is_sound[function] = ends && covers(&rows.collect::<Vec<_>>(), sorts, &mut fuel);
        }
    }
    let mentioned = |law: usize| {
        let rule = &system.rules[law];
        system.calls(&rule.left).chain(system.calls(&rule.right))
    };
    let is_partial = graph.reaching(|function| !is_sound[function]);
    let is_candidate = |law: &usize| {
        is_small(&system.rules[*law]) && mentioned(*law).all(|function| !is_partial[function])
    };
    let candidates: Vec<usize> = laws.iter().copied().filter(is_candidate).take(MAX_LAWS).collect();
    // A law that failed may go through once a later one is a lemma.
    let mut lemmas = Vec::new();
    for _ in 0..2 {
        for &law in &candidates {
            let rule = &system.rules[law];
            let mut prover =
                Prover { system, sorts, definitions: &definitions, lemmas: &lemmas, fuel: 0 };
            if roles[law] == Role::Needed && prover.proves(rule) {
                let decreases = order.decreases(rule);
                roles[law] = if decreases { Role::Simplifying } else { Role::Redundant };
                lemmas.extend(decreases.then_some(rule));
            }
        }
        if lemmas.is_empty() {
            break;
        }
    }
    // A law that stays may add values to a function, or match a term that a proved law builds.
    loop {
        let mut is_touched = vec![false; definitions.len()];
        for law in laws.iter().filter(|law| roles[**law] == Role::Needed) {
            system.calls(&system.rules[*law].left).for_each(|function| is_touched[function] = true);
        }
        let is_touched = graph.reaching(|function| is_touched[function]);
        let is_spoilt =
            |law: &&usize| roles[**law] != Role::Needed && mentioned(**law).any(|f| is_touched[f]);
        let Some(&law) = candidates.iter().find(is_spoilt) else { return roles };
        roles[law] = Role::Needed;
    }
}

impl Question {
    /// The role of each sequent for this question; none if no law can be trusted.
    ///
    /// # Errors
    /// The question is ill-sorted.
    pub fn roles(&self, source: &Source) -> Result<Vec<Role>, Vec<Diagnostic>> {
        let (Some(system), Some(uses)) = (source.system(), &self.uses) else {
            return Ok(Vec::new());
        };
        Ok(roles(system, &sorts::check(system, uses)?))
    }
}

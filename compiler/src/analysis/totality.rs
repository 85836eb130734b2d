//! Totality: a function is total when it has a value for all well-typed inputs, or loops.
//!
//! Only such a call may stay unevaluated, for dropping it cannot hide a failure. A function is
//! total when the rules that cannot fail cover every constructor of its argument types, and those
//! types are closed.

use super::coverage::{Domains, closed_types, covers};
use super::exclusion::are_complementary;
use super::types::Types;
use super::{Call, CallGraph, Results};
use crate::ir::horn::{Clause, Goal, GoalKind, Program};
use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::FxHashMap;

/// Guards are only matched up in a function with at most this many guarded rules.
const MAX_GUARDED: usize = 32;

/// The variables of a clause that have occurred so far, with a way back for branches.
#[derive(Clone, Debug)]
pub struct Scope {
    seen: Vec<bool>,
    trail: Vec<Var>,
}

impl Scope {
    /// A scope in which none of the clause's variables has occurred.
    pub fn new(clause: &Clause) -> Scope {
        Scope { seen: vec![false; clause.variables.count()], trail: Vec::new() }
    }

    /// Whether the variable has occurred.
    pub fn has(&self, var: Var) -> bool {
        self.seen[var.index()]
    }

    /// Records an occurrence, and says whether it is the first.
    pub fn add(&mut self, var: Var) -> bool {
        let first = !std::mem::replace(&mut self.seen[var.index()], true);
        self.trail.extend(first.then_some(var));
        first
    }

    /// Records occurrences.
    pub fn extend(&mut self, vars: impl Iterator<Item = Var>) {
        vars.for_each(|var| _ = self.add(var));
    }

    /// Records the variables of `term`, and says whether it is a variable that is new.
    pub fn define(&mut self, term: &Term) -> bool {
        let first = term.as_var().is_some_and(|var| self.add(var));
        self.extend(term.vars());
        first
    }

    /// A point that [`Scope::rewind`] can return to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets the occurrences since `mark`.
    pub fn rewind(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|var| self.seen[var.index()] = false);
    }
}

/// Which functions are total.
#[derive(Clone, Debug)]
pub struct Totality {
    total: Vec<bool>,
}

impl Totality {
    /// Analyses the functions for which `eligible` holds; all others count as partial.
    pub fn new(
        program: &Program,
        graph: &CallGraph,
        results: &[Results],
        types: &Types,
        eligible: impl Fn(usize) -> bool,
    ) -> Totality {
        let mut totality = Totality::assumed(results, eligible);
        let types = Domains { types, closed: &closed_types(program, types) };
        graph.fixpoint(|n| {
            let fails = totality.total[n] && !totality.covered(program, results, types, n);
            totality.total[n] &= !fails;
            fails
        });
        totality
    }

    /// Takes every function for which `eligible` holds to be total, as the paper does.
    pub fn assumed(results: &[Results], eligible: impl Fn(usize) -> bool) -> Totality {
        let total = (0..results.len()).map(|n| !results[n].positions.is_empty() && eligible(n));
        Totality { total: total.collect() }
    }

    /// Whether the predicate is a total function.
    pub fn is_total(&self, predicate: usize) -> bool {
        self.total[predicate]
    }

    /// Whether `goal` only defines new variables, and so cannot fail. Its variables are added to
    /// `scope` if so.
    pub fn cannot_fail(
        &self,
        program: &Program,
        results: &[Results],
        goal: &Goal,
        scope: &mut Scope,
    ) -> bool {
        let branch = |before: Option<&Goal>, branch: &Goal, scope: &mut Scope| {
            let mark = scope.mark();
            scope.extend(before.into_iter().flat_map(Goal::vars));
            let total = deep(|| self.cannot_fail(program, results, branch, scope));
            scope.rewind(mark);
            total
        };
        let total = match &goal.kind {
            GoalKind::Call(call) => return self.only_defines(program, results, call, scope),
            GoalKind::And(goals) => {
                return goals.iter().all(|goal| self.cannot_fail(program, results, goal, scope));
            }
            GoalKind::Or(branches) => branches.iter().any(|goal| branch(None, goal, scope)),
            GoalKind::If(parts) => {
                branch(Some(&parts[0]), &parts[1], scope) && branch(None, &parts[2], scope)
            }
            GoalKind::Cut | GoalKind::SoftIf(_) | GoalKind::Not(_) => false,
        };
        scope.extend(goal.vars());
        total
    }

    fn only_defines(
        &self,
        program: &Program,
        results: &[Results],
        call: &Term,
        scope: &mut Scope,
    ) -> bool {
        let is_new = |term: &Term| term.as_var().is_some_and(|var| !scope.has(var));
        let (target, source) = match Call::of(program, call) {
            Call::User(callee, args) if self.total[callee] => {
                let positions = &results[callee].positions;
                let inputs = (0..args.len()).filter(|n| !positions.contains(n));
                scope.extend(inputs.flat_map(|n| args[n].vars()));
                return positions.iter().all(|&n| scope.define(&args[n]));
            }
            Call::Unify(source, target) if !is_new(source) => (target, source),
            Call::Unify(target, source) | Call::Is(target, source) => (target, source),
            Call::FindAll(_, goal, list) => (list, goal),
            _ => return false,
        };
        scope.extend(source.vars());
        scope.define(target)
    }

    fn covered(&self, program: &Program, results: &[Results], types: Domains, n: usize) -> bool {
        let clauses = &program.predicates[n].clauses;
        let Some(first) = clauses.first() else { return false };
        let inputs = results[n].inputs(first.head.args().len());
        let (mut sure, mut guarded) = (Vec::new(), Vec::new());
        for clause in clauses {
            let passes = |goals: &[Goal]| {
                let mut scope = Scope::new(clause);
                let mut vars = inputs.iter().flat_map(|&n| clause.head.args()[n].vars());
                vars.all(|var| scope.add(var))
                    && goals.iter().all(|goal| self.cannot_fail(program, results, goal, &mut scope))
            };
            match clause.body.conjuncts() {
                goals if passes(goals) => sure.push(clause),
                [_, rest @ ..] if guarded.len() < MAX_GUARDED && passes(rest) => {
                    guarded.push(clause);
                }
                _ => {}
            }
        }
        for (number, clause) in guarded.iter().enumerate() {
            if guarded[..number].iter().any(|other| complete_each_other(clause, other, &inputs)) {
                sure.push(clause);
            }
        }
        covers(types, sure.iter().map(|c| inputs.iter().map(|&n| &c.head.args()[n]).collect()))
    }
}

/// Whether two rules have the same input patterns, and first goals of which one always holds.
fn complete_each_other(first: &Clause, second: &Clause, inputs: &[usize]) -> bool {
    let mut renaming: FxHashMap<Var, Var> = FxHashMap::default();
    for &n in inputs {
        for (a, b) in first.head.args()[n].subterms().zip(second.head.args()[n].subterms()) {
            match (a.as_var(), b.as_var()) {
                (Some(a), Some(b)) => drop(renaming.insert(b, a)),
                (None, None) if a.same_root(b) => {}
                _ => return false,
            }
        }
    }
    let (a, b) = (&first.body.conjuncts()[0], &second.body.conjuncts()[0]);
    let rename = |term: &Term| term.map_vars(&mut |var| Term::Var(renaming[&var]));
    b.vars().all(|var| renaming.contains_key(&var)) && are_complementary(a, b, rename)
}

//! Result argument positions (Hanus, section 6), extended by data flow and exclusive guards.

use super::{Call, CallGraph, DefinitionalTree, Flow, Needs, overlap};
use crate::ir::horn::{Clause, Goal, GoalKind, Mode, Predicate, Program};
use hornpipe_runtime::syntax::Var;
use rustc_hash::FxHashSet;

/// A predicate's result positions, which are empty for a relation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Results {
    /// The positions, ascending.
    pub positions: Vec<usize>,
    /// How they were chosen.
    pub origin: Origin,
}

/// Why a predicate has its result positions, or has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// A `function` directive.
    Directive,
    /// A PlDoc mode line.
    ModeComment,
    /// The arguments outside a minimal inductively sequential set.
    Sequential,
    /// Guards tell the clauses apart, and the other arguments determine the results.
    Guards,
    /// The paper's rule for a predicate with one clause.
    SingleRule,
    /// Two clauses apply to the same arguments.
    Overlap(usize, usize),
    /// Nothing was inferred.
    #[default]
    Undeclared,
}

impl Results {
    /// The positions that are not results, ascending.
    pub fn inputs(&self, arity: usize) -> Vec<usize> {
        (0..arity).filter(|n| !self.positions.contains(n)).collect()
    }
}

/// The results that the user named: by a directive, or else by a predicate's only mode line.
pub fn declared_results(predicate: &Predicate) -> Option<Results> {
    if let Some(directive) = &predicate.function {
        return Some(Results { positions: directive.results.clone(), origin: Origin::Directive });
    }
    let [comment] = &predicate.modes[..] else { return None };
    let mode = |n: usize| comment.arguments[n].mode;
    let all = 0..comment.arguments.len();
    let positions: Vec<usize> = all.clone().filter(|&n| mode(n) == Mode::Output).collect();
    let decided = !positions.is_empty() || all.clone().all(|n| mode(n) == Mode::Input);
    decided.then_some(Results { positions, origin: Origin::ModeComment })
}

/// The result positions of every predicate; without `infer`, those of the directives alone.
/// An argument that the predicate needs ground is never a result.
pub fn result_positions<'a>(
    program: &'a Program,
    graph: &CallGraph,
    flow: &mut Flow<'a>,
    needs: &Needs,
    infer: bool,
) -> Vec<Results> {
    let mut all = Vec::with_capacity(program.predicates.len());
    for (index, (key, predicate)) in program.predicates.iter().enumerate() {
        let needed = &needs.inputs[index];
        let declared = declared_results(predicate);
        let mut results = match declared.filter(|d| infer || d.origin == Origin::Directive) {
            Some(declared) => declared,
            None if !infer || predicate.dynamic || predicate.clauses.is_empty() => {
                Results::default()
            }
            None if predicate.clauses.len() == 1 => {
                Results { positions: Vec::new(), origin: Origin::SingleRule }
            }
            None => Inference { flow, index, arity: key.arity, needed }.run(&predicate.clauses),
        };
        let is_declared = matches!(results.origin, Origin::Directive | Origin::ModeComment);
        if infer
            && !is_declared
            && results.positions.is_empty()
            && predicate.clauses.iter().any(branches_yield_last)
        {
            let free: Vec<usize> = (0..key.arity).filter(|n| !needed.contains(n)).collect();
            let positions =
                Inference { flow, index, arity: key.arity, needed }.determined(&free, |_| true);
            if positions.last() == Some(&(key.arity - 1)) {
                results.positions = positions;
                if results.origin != Origin::SingleRule {
                    results.origin = Origin::Guards;
                }
            }
        }
        results.positions.retain(|n| !needed.contains(n));
        all.push(results);
    }
    graph.fixpoint(|index| {
        if all[index].origin != Origin::SingleRule {
            return false;
        }
        let clause = &program.predicates[index].clauses[0];
        let (needed, arity) = (&needs.inputs[index], clause.head.args().len());
        let mut positions = single_rule(program, clause, &all, needed);
        if positions.len() > 1 {
            // An argument that the body only takes apart is an input.
            let ground = Inference { flow, index, arity, needed }.determined(&positions, |_| true);
            positions = if ground.last() == positions.last() { ground } else { positions };
        }
        let grew = positions.len() > all[index].positions.len();
        if grew {
            all[index].positions = positions;
        }
        grew
    });
    all
}

/// Whether a branch of an if-then-else gives the last argument its value.
fn branches_yield_last(clause: &Clause) -> bool {
    let Some(last) = clause.head.args().last().filter(|last| last.as_var().is_some()) else {
        return false;
    };
    let conditionals =
        clause.body.conjuncts().iter().filter(|goal| matches!(goal.kind, GoalKind::If(_)));
    let mut calls = conditionals.flat_map(|goal| &goal.children()[1..]).flat_map(Goal::calls);
    calls
        .any(|(call, _)| matches!(Call::builtin(call), Call::Unify(a, b) if a == last || b == last))
}

/// The last argument is a result if it is not a variable, or if the body yields it. The
/// arguments just before it are results too if they are other variables that the body yields,
/// and so are those that `is` yields, or one call together with it.
fn single_rule(
    program: &Program,
    clause: &Clause,
    all: &[Results],
    needed: &[usize],
) -> Vec<usize> {
    let args = clause.head.args();
    let Some(last) = args.len().checked_sub(1).filter(|n| !needed.contains(n)) else {
        return Vec::new();
    };
    let mut yielded: FxHashSet<Var> = FxHashSet::default();
    let mut consumed: FxHashSet<Var> = FxHashSet::default();
    let mut companions = Vec::new();
    for (call, _) in clause.body.calls() {
        let outputs: Vec<_> = match Call::of(program, call) {
            Call::User(callee, args) => all[callee].positions.iter().map(|&n| &args[n]).collect(),
            Call::Is(result, _) | Call::FindAll(_, _, result) => vec![result],
            Call::Unify(left, _) if left.as_var().is_some() => vec![left],
            Call::Unify(_, right) => vec![right],
            _ => Vec::new(),
        };
        yielded.extend(outputs.iter().filter_map(|term| term.as_var()));
        if outputs.contains(&&args[last]) || matches!(Call::builtin(call), Call::Is(..)) {
            companions.extend(outputs);
        }
        if let Call::Unify(_, right) = Call::builtin(call) {
            yielded.extend(right.as_var().filter(|_| right == &args[last]));
        }
        consumed.extend(call.vars().filter(|var| !yielded.contains(var)));
    }
    if args[last].as_var().is_some_and(|var| !yielded.contains(&var)) {
        return Vec::new();
    }
    let is_output = |&n: &usize| {
        let only_yielded = |var| yielded.contains(&var) && !consumed.contains(&var);
        args[n].as_var().is_some_and(only_yielded) && !needed.contains(&n)
    };
    let extra = (1..last).rev().take_while(is_output).count();
    let earlier = (0..last - extra).filter(|n| is_output(n) && companions.contains(&&args[*n]));
    earlier.chain(last - extra..=last).collect()
}

/// The inference for a predicate of several clauses.
struct Inference<'i, 'a> {
    flow: &'i mut Flow<'a>,
    index: usize,
    arity: usize,
    needed: &'i [usize],
}

impl Inference<'_, '_> {
    fn run(&mut self, clauses: &[Clause]) -> Results {
        let all: Vec<usize> = (0..self.arity).collect();
        let has_rules = clauses.iter().any(|clause| !clause.body.is_true());
        let tree = DefinitionalTree::minimal(clauses, &all);
        let deciding = tree.as_ref().map(DefinitionalTree::arguments);
        // Guards may tell the clauses apart where the tree needs the last argument to do so.
        if has_rules && deciding.as_ref().is_none_or(|d| d.last() == all.last()) {
            let positions = self.by_guards(clauses);
            if !positions.is_empty() && (deciding.is_none() || positions.last() == all.last()) {
                return Results { positions, origin: Origin::Guards };
            }
        }
        let Some(deciding) = deciding else {
            let inputs = &all[..self.arity.saturating_sub(1)];
            let pair = overlap(clauses, &all).or_else(|| overlap(clauses, inputs));
            let origin = pair.map_or(Origin::Guards, |(a, b)| Origin::Overlap(a, b));
            return Results { positions: Vec::new(), origin };
        };
        let is_free = |n: &usize| !deciding.contains(n) && !self.needed.contains(n);
        let free: Vec<usize> = all.into_iter().filter(is_free).collect();
        let mut positions = Vec::new();
        if has_rules && free.len() > 1 {
            positions = self.determined(&free, |_| true);
        }
        if positions.is_empty() {
            positions.extend(free.last());
        }
        Results { positions, origin: Origin::Sequential }
    }

    fn by_guards(&mut self, clauses: &[Clause]) -> Vec<usize> {
        let free: Vec<usize> = (0..self.arity).filter(|n| !self.needed.contains(n)).collect();
        self.determined(&free, |inputs| overlap(clauses, inputs).is_none())
    }

    /// As many of `free` as the other arguments make ground, trying the last first.
    fn determined(&mut self, free: &[usize], accept: impl Fn(&[usize]) -> bool) -> Vec<usize> {
        let mut pattern = vec![true; self.arity];
        for &candidate in free.iter().rev() {
            pattern[candidate] = false;
            let inputs: Vec<usize> = (0..self.arity).filter(|&n| pattern[n]).collect();
            pattern[candidate] = !accept(&inputs)
                || self.flow.success(self.index, pattern.clone()).ground.contains(&false);
        }
        (0..self.arity).filter(|&n| !pattern[n]).collect()
    }
}

//! Builds a function for each predicate, and for each twin that is called.

pub mod arithmetic;
mod condition;
mod rule;

use super::{Plan, Role};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::functional::{Callee, Expr, Function, Kind, Rule};
use rustc_hash::FxHashMap;

/// The functions of a plan. A clause that has no rule is added to `refusals`.
pub(super) fn functions(plan: &Plan, refusals: &mut Vec<(usize, Diagnostic)>) -> Vec<Function> {
    Lowering::new(plan).functions(refusals)
}

/// What the rules of a module share.
struct Lowering<'a> {
    plan: &'a Plan,
    /// Whether a predicate differs from its twin.
    has_twin: Vec<bool>,
    /// The twins that are called, and whether a call relies on Prolog's order all the way down.
    twins: FxHashMap<usize, bool>,
    pending: Vec<Callee>,
    /// Why arithmetic cannot take the value of a boxed term, if it cannot.
    unboxing_fault: Option<&'static str>,
}

impl<'a> Lowering<'a> {
    fn new(plan: &'a Plan) -> Lowering<'a> {
        let has_twin = plan.graph.reaching(|n| !plan.results[n].positions.is_empty());
        let all = (0..plan.roles.len())
            .filter(|&n| !matches!(plan.roles[n], Role::HigherOrder | Role::Replaced));
        let pending = all.rev().map(|predicate| Callee { predicate, twin: false }).collect();
        let unboxing_fault = arithmetic::unboxing_fault(&plan.types);
        Lowering { plan, has_twin, twins: FxHashMap::default(), pending, unboxing_fault }
    }

    fn functions(mut self, refusals: &mut Vec<(usize, Diagnostic)>) -> Vec<Function> {
        let mut functions = Vec::new();
        while let Some(callee) = self.pending.pop() {
            let index = callee.predicate;
            let unsunk = self.plan.unsunk.get(&index).filter(|_| callee.twin);
            let clauses = unsunk.unwrap_or(&self.plan.program.predicates[index].clauses);
            let mut rules = Vec::with_capacity(clauses.len());
            for (number, clause) in clauses.iter().enumerate() {
                match rule::lower(&mut self, callee, number, clause) {
                    Ok(rule) => rules.push(rule),
                    Err(error) => refusals.push((index, error)),
                }
            }
            if clauses.is_empty() {
                rules.push(self.without_clauses(callee));
            }
            functions.push(Function { callee, rules });
        }
        // Of a twin that was made twice, the later one is strict.
        functions.reverse();
        functions.sort_by_key(|f| (self.plan.roles[f.callee.predicate] == Role::Main, f.callee));
        functions.dedup_by_key(|function| function.callee);
        functions
    }

    fn without_clauses(&self, callee: Callee) -> Rule {
        let key = self.plan.key(callee.predicate);
        let body = match self.plan.roles[callee.predicate] {
            Role::Undefined => Expr::leaf(Kind::Error(format!("unknown procedure {key}"))),
            _ => Expr::primitive("failed", []),
        };
        let patterns =
            vec![Expr::leaf(Kind::Anonymous); key.arity - self.plan.results_of(callee).len()];
        Rule { patterns, body, locals: Vec::new(), comments: Vec::new() }
    }

    /// The function to call for `predicate`, which is its twin if `strict` and it has one.
    fn callee(&mut self, predicate: usize, strict: bool) -> Callee {
        let callee = Callee { predicate, twin: strict && self.has_twin[predicate] };
        if callee.twin && self.twins.insert(predicate, true) != Some(true) {
            self.pending.push(callee);
        }
        callee
    }

    /// The twin of a generator, for a call that only tests. It may still call functions.
    fn test(&mut self, predicate: usize) -> Callee {
        let callee = Callee { predicate, twin: true };
        self.twins.entry(predicate).or_insert_with(|| {
            self.pending.push(callee);
            false
        });
        callee
    }
}

impl Plan {
    /// The arguments of the predicate that are the function's result.
    pub fn results_of(&self, callee: Callee) -> &[usize] {
        if callee.twin { &[] } else { &self.results[callee.predicate].positions }
    }
}

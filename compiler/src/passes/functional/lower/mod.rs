//! Builds a function for each predicate, and for each twin that is called.

pub mod arithmetic;
mod condition;
mod rule;

use super::{Plan, Role};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::functional::{Callee, Expr, Function, Kind, Rule};
use crate::ir::parallel;
use rustc_hash::FxHashMap;

/// The functions of a plan. A clause that has no rule is added to `refusals`.
pub(super) fn functions(plan: &Plan, refusals: &mut Vec<(usize, Diagnostic)>) -> Vec<Function> {
    let has_twin = plan.graph.reaching(|n| !plan.results[n].positions.is_empty());
    let unboxing_fault = arithmetic::unboxing_fault(&plan.types);
    let lowering =
        |pending, twins| Lowering { plan, has_twin: &has_twin, twins, pending, unboxing_fault };
    let all = (0..plan.roles.len())
        .filter(|&n| !matches!(plan.roles[n], Role::HigherOrder | Role::Replaced));
    let mut all: Vec<Callee> = all.map(|predicate| Callee { predicate, twin: false }).collect();
    let chunks = parallel::map_chunks(&mut all, |chunk| {
        let (mut own, mut refused) = (lowering(Vec::new(), FxHashMap::default()), Vec::new());
        let functions: Vec<Function> =
            chunk.iter().map(|&callee| own.function(callee, &mut refused)).collect();
        (functions, refused, own.twins)
    });
    let (mut functions, mut twins) = (Vec::with_capacity(all.len()), FxHashMap::default());
    for (own, refused, called) in chunks {
        functions.extend(own);
        refusals.extend(refused);
        called
            .into_iter()
            .for_each(|(twin, is_strict)| *twins.entry(twin).or_default() |= is_strict);
    }
    let pending = twins.keys().map(|&predicate| Callee { predicate, twin: true }).collect();
    let mut rest = lowering(pending, twins);
    while let Some(twin) = rest.pending.pop() {
        functions.push(rest.function(twin, refusals));
    }
    // Of a twin that was made twice, the later one is strict.
    functions.reverse();
    functions.sort_by_key(|own| (plan.roles[own.callee.predicate] == Role::Main, own.callee));
    functions.dedup_by_key(|function| function.callee);
    functions
}

/// What the rules of a module share.
struct Lowering<'a> {
    plan: &'a Plan,
    /// Whether a predicate differs from its twin.
    has_twin: &'a [bool],
    /// The twins that are called, and whether a call relies on Prolog's order all the way down.
    twins: FxHashMap<usize, bool>,
    pending: Vec<Callee>,
    /// Why arithmetic cannot take the value of a boxed term, if it cannot.
    unboxing_fault: Option<&'static str>,
}

impl Lowering<'_> {
    fn function(&mut self, callee: Callee, refusals: &mut Vec<(usize, Diagnostic)>) -> Function {
        let index = callee.predicate;
        let unsunk = self.plan.unsunk.get(&index).filter(|_| callee.twin);
        let clauses = unsunk.unwrap_or(&self.plan.program.predicates[index].clauses);
        let mut rules = Vec::with_capacity(clauses.len());
        for (number, clause) in clauses.iter().enumerate() {
            match rule::lower(self, callee, number, clause) {
                Ok(rule) => rules.push(rule),
                Err(error) => refusals.push((index, error)),
            }
        }
        if clauses.is_empty() {
            rules.push(self.without_clauses(callee));
        }
        Function { callee, rules }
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

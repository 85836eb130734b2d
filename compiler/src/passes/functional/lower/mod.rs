//! Builds a function for each predicate, and for each twin that is called.

mod arithmetic;
mod condition;
mod rule;

use super::{Module, Options, Plan, Role};
use crate::analysis::Origin;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::functional::{Callee, Expr, Function, Kind, Rule};
use crate::ir::horn::{Program, Query};
use rustc_hash::FxHashSet;

/// Transforms `program`, and `query` as the function `main`. There is no module if one of the
/// diagnostics is an error.
pub fn translate(
    program: Program,
    query: Option<&Query>,
    options: &Options,
) -> (Option<Module>, Vec<Diagnostic>) {
    let mut plan = match Plan::new(program, query, options) {
        Ok(plan) => plan,
        Err(errors) => return (None, errors),
    };
    let mut refusals = std::mem::take(&mut plan.refusals);
    let mut functions = Lowering::new(&plan).functions(&mut refusals);
    refusals.sort_by_key(|(index, error)| (*index, error.labels.first().map(|label| label.span)));
    refusals.dedup();
    let refused: FxHashSet<usize> = refusals.iter().map(|(index, _)| *index).collect();
    let lost = plan.graph.reaching(|index| refused.contains(&index));
    let loses_goal = (0..lost.len()).any(|n| lost[n] && plan.roles[n] == Role::Main);
    if !refusals.is_empty() && (loses_goal || !options.skip_untranslatable) {
        return (None, refusals.into_iter().map(|(_, error)| error).collect());
    }
    functions.retain(|function| !lost[function.callee.predicate]);
    let is_users = |n: usize| matches!(plan.roles[n], Role::User | Role::HigherOrder);
    let skipped: Vec<usize> = (0..lost.len()).filter(|&n| lost[n] && is_users(n)).collect();
    let mut diagnostics: Vec<_> = skipped.iter().map(|&n| left_out(&plan, n, &refusals)).collect();
    diagnostics.extend(warnings(&plan, &lost));
    let skipped = skipped.into_iter().map(|n| plan.key(n).clone()).collect();
    (Some(Module { plan, functions, skipped }), diagnostics)
}

fn left_out(plan: &Plan, index: usize, refusals: &[(usize, Diagnostic)]) -> Diagnostic {
    let own = refusals.binary_search_by_key(&index, |(refused, _)| *refused).ok();
    let own = own.map(|found| &refusals[found].1);
    let reason = own.map_or("it calls what cannot be translated", |error| &error.message);
    let warning =
        Diagnostic::warning("skipped", format!("{} is left out: {reason}", plan.key(index)));
    match own {
        Some(error) => Diagnostic { labels: error.labels.clone(), ..warning },
        None => warning.at(plan.program.predicates[index].span, ""),
    }
}

fn warnings(plan: &Plan, lost: &[bool]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (index, (key, predicate)) in plan.program.predicates.iter().enumerate() {
        let results = &plan.results[index];
        if let Some(directive) = &predicate.function
            && results.origin == Origin::Directive
            && directive.results != results.positions
        {
            let message = format!("{key} tests an argument that is declared as its result");
            let warning = Diagnostic::warning("tested-result", message);
            warnings.push(warning.at(directive.span, "that argument stays an input"));
        }
        let calls = predicate.clauses.iter().flat_map(|clause| clause.body.calls());
        let is_find_all = |name: &str| name.trim_start_matches(char::is_control) == "findall";
        for (_, span) in
            calls.filter(|(c, _)| !lost[index] && c.name().is_some_and(|n| is_find_all(n)))
        {
            let message = "in Curry, the order of this list is the system's and not Prolog's";
            warnings.push(Diagnostic::warning("answer-order", message).at(span, ""));
        }
    }
    for directive in &plan.program.directives {
        let goal = &directive.query.goal;
        if !directive.is_setting() {
            let warning = Diagnostic::warning("directive", "a Curry module runs no directives");
            warnings
                .push(warning.at(goal.span, "this is left out").help("give the goal with `-g`"));
        }
    }
    warnings
}

/// What the rules of a module share.
struct Lowering<'a> {
    plan: &'a Plan,
    /// Whether a predicate differs from its twin.
    has_twin: Vec<bool>,
    twins: FxHashSet<usize>,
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
        Lowering { plan, has_twin, twins: FxHashSet::default(), pending, unboxing_fault }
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
        functions.sort_by_key(|f| (self.plan.roles[f.callee.predicate] == Role::Main, f.callee));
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
        if callee.twin && self.twins.insert(predicate) {
            self.pending.push(callee);
        }
        callee
    }
}

impl Plan {
    /// The arguments of the predicate that are the function's result.
    pub fn results_of(&self, callee: Callee) -> &[usize] {
        if callee.twin { &[] } else { &self.results[callee.predicate].positions }
    }
}

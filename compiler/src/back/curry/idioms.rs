//! Rewrites rules as a Curry programmer would have written them.
//!
//! ```text
//! case x of A -> 1; _ -> case y of B -> 2     case (x, y) of (A, _) -> 1; (_, B) -> 2
//! notEmpty (set1 positive n)                  n > 0
//! pRel A B = True; pRel C D = True; ...       pRel x y | y =:= p x = True
//! ```

use super::forcing::DEFINES;
use super::syntax::{apply, not, occurrences, update, wildcard, word};
use crate::ir::functional::{Callee, Expr, Function, Kind, Rule};
use crate::ir::parallel;
use crate::passes::functional::Plan;
use rustc_hash::FxHashMap;

/// Fewer facts than this may as well be written twice.
const MIN_TABLE: usize = 3;

pub(super) fn apply_all(functions: &mut [Function], plan: &Plan) {
    let tests: FxHashMap<Callee, Rule> = functions.iter().filter_map(comparison).collect();
    parallel::map_chunks(functions, |chunk| {
        for function in chunk {
            share_table(function, plan);
            for rule in function.rules.iter_mut().filter(|rule| !rule.locals.is_empty()) {
                update(&mut rule.body, &mut |expr| {
                    inline_test(expr, &tests);
                    flatten_case(expr);
                });
            }
        }
    });
}

/// Whether it can be copied without a cost, and without making a choice twice.
pub(super) fn is_trivial(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Var(_) | Kind::Number(_) | Kind::Constructor(_))
        && expr.args.is_empty()
}

/// A relation whose one rule only compares numbers, as a rule that gives that Boolean.
fn comparison(function: &Function) -> Option<(Callee, Rule)> {
    let [Rule { patterns, body, .. }] = &function.rules[..] else { return None };
    let (Kind::Let(free), [guard, result]) = (&body.kind, &body.args[..]) else { return None };
    let is_linear = |own: &Expr| match own.kind {
        Kind::Var(var) => patterns.iter().map(|other| occurrences(other, var)).sum::<usize>() == 1,
        _ => own.kind == Kind::Anonymous,
    };
    let mut is_plain = free.is_empty() && result.is("True") && patterns.iter().all(is_linear);
    guard.visit(&mut |part| {
        is_plain &= matches!(part.kind, Kind::Var(_) | Kind::Number(_) | Kind::Primitive(_))
            && !["=:=", DEFINES, "?", "failed", "===", "/=="].iter().any(|name| part.is(name))
    });
    let (locals, comments) = Default::default();
    is_plain.then(|| {
        (
            function.callee,
            Rule { patterns: patterns.clone(), body: guard.clone(), locals, comments },
        )
    })
}

fn inline_test(expr: &mut Expr, tests: &FxHashMap<Callee, Rule>) {
    let (Kind::Primitive(name @ ("notEmpty" | "isEmpty")), [set]) = (&expr.kind, &expr.args[..])
    else {
        return;
    };
    let Kind::ValuesOf(callee) = set.kind else { return };
    let Some(rule) = tests.get(&callee).filter(|_| set.args.iter().all(is_trivial)) else { return };
    let mut test = rule.body.clone();
    update(&mut test, &mut |part| {
        let position = rule.patterns.iter().position(|pattern| pattern == part);
        position.into_iter().for_each(|position| *part = set.args[position].clone());
    });
    *expr = if *name == "isEmpty" { not(test) } else { test };
}

/// The variables that a `case` looks at.
fn columns(case: &Expr) -> Option<&[Expr]> {
    let first = case.args.first().filter(|_| case.kind == Kind::Case)?;
    let all = if first.kind == Kind::Tuple { &first.args[..] } else { &case.args[..1] };
    let is_column =
        |(at, own): (usize, &Expr)| matches!(own.kind, Kind::Var(_)) && !all[..at].contains(own);
    all.iter().enumerate().all(is_column).then_some(all)
}

/// Merges a `case` in the last alternative into the one around it.
fn flatten_case(outer: &mut Expr) {
    let Some([pattern, guard, inner]) = outer.args.last().map(|last| &last.args[..]) else {
        return;
    };
    let (Some(first), Some(second)) = (columns(outer), columns(inner)) else { return };
    let others = second.iter().filter(|column| !first.contains(column));
    let all: Vec<Expr> = first.iter().chain(others).cloned().collect();
    if pattern.kind != Kind::Anonymous || !guard.args.is_empty() || all.len() > 4 {
        return;
    }
    let widened = |own: &[Expr], mut alternative: Expr| {
        let pattern = alternative.args[0].take();
        let parts = if own.len() == 1 { std::slice::from_ref(&pattern) } else { &pattern.args[..] };
        let part = |column| {
            own.iter().position(|other| other == column).map_or(wildcard(), |at| parts[at].clone())
        };
        if pattern.kind != Kind::Anonymous {
            alternative.args[0] = Expr::tuple(all.iter().map(part).collect());
        }
        alternative
    };
    let earlier = outer.args[1..outer.args.len() - 1].iter().map(|own| widened(first, own.clone()));
    let later = inner.args[1..].iter().map(|own| widened(second, own.clone()));
    *outer =
        Expr::new(Kind::Case, [Expr::tuple(all.clone())].into_iter().chain(earlier).chain(later));
}

/// Lets the twin of a set of ground facts call their function, so that they stand once.
fn share_table(function: &mut Function, plan: &Plan) {
    let Callee { predicate, twin } = function.callee;
    let (clauses, results) =
        (&plan.program.predicates[predicate].clauses, &plan.results[predicate].positions);
    let is_monomorphic =
        plan.types.signatures[predicate].iter().all(|ty| ty.variables().next().is_none());
    let are_facts = || clauses.iter().all(|own| own.body.is_true() && own.head.is_ground());
    if !twin || results.is_empty() || clauses.len() < MIN_TABLE || !is_monomorphic || !are_facts() {
        return;
    }
    let (arity, variable) = (plan.key(predicate).arity, |n| Expr::leaf(Kind::Var(n)));
    let inputs = (0..arity).filter(|n| !results.contains(n)).map(variable);
    let call = Expr::new(Kind::Call(Callee { predicate, twin: false }), inputs);
    let guard = apply("=:=", [Expr::tuple(results.iter().copied().map(variable).collect()), call]);
    let body = Expr::new(Kind::Let(Vec::new()), [apply("&&", [guard]), word("True")]);
    let patterns = (0..arity).map(variable).collect();
    function.rules = vec![Rule { patterns, body, locals: vec![None; arity], comments: Vec::new() }];
}

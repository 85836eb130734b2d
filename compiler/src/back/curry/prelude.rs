//! The Prelude's list functions, in place of library functions that have the same rules.
//!
//! ```text
//! maplist_double [] = []
//! maplist_double (x:xs) = double x : maplist_double xs       map double xs
//! ```

use super::idioms::is_trivial;
use super::syntax::{apply, cons, is_cons, is_nil, lambda, not, occurrences, substitute, update};
use crate::ir::functional::{Callee, Expr, Function, Kind, Rule};
use hornpipe_runtime::syntax::{Atom, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// Gives each function that `is_library` accepts one rule that calls the Prelude, if it can have
/// one, and puts that in place of its calls. Returns those that are no longer called.
pub(super) fn replace_library(
    functions: &mut [&mut Function],
    is_library: impl Fn(Callee) -> bool,
) -> FxHashSet<Callee> {
    let library = functions.iter().filter(|own| is_library(own.callee));
    let mut rules: FxHashMap<Callee, Rule> =
        library.filter_map(|own| Some((own.callee, as_one_rule(own)?))).collect();
    let mut unused: FxHashSet<Callee> = rules.keys().copied().collect();
    if rules.is_empty() {
        return unused;
    }
    for rule in functions
        .iter_mut()
        .filter(|own| !rules.contains_key(&own.callee))
        .flat_map(|own| &mut own.rules)
    {
        update(&mut rule.body, &mut |expr| {
            let (Kind::Call(callee) | Kind::ValuesOf(callee)) = expr.kind else { return };
            if rules.get(&callee).is_some_and(|own| !inline(expr, own, &mut rule.locals)) {
                unused.remove(&callee);
            }
        });
    }
    for callee in rules.values().flat_map(|rule| callees(&rule.body)) {
        unused.remove(&callee);
    }
    for function in functions {
        rules.remove(&function.callee).into_iter().for_each(|rule| function.rules = vec![rule]);
    }
    unused
}

fn callees(expr: &Expr) -> Vec<Callee> {
    let mut found = Vec::new();
    expr.visit(&mut |part| {
        if let Kind::Call(callee) | Kind::ValuesOf(callee) = part.kind {
            found.push(callee);
        }
    });
    found
}

/// Replaces a call by the body of `rule`, unless that would move work into a lambda.
fn inline(call: &mut Expr, rule: &Rule, locals: &mut Vec<Option<Atom>>) -> bool {
    let fits = |(pattern, arg): (&Expr, &Expr)| {
        rule.body.args.contains(pattern) && occurrences_of(rule, pattern) == 1 || is_trivial(arg)
    };
    let is_whole = matches!(call.kind, Kind::Call(_)) && call.args.len() == rule.patterns.len();
    if !is_whole || !rule.patterns.iter().zip(&call.args).all(fits) {
        return false;
    }
    let (mut body, first) = (rule.body.clone(), locals.len());
    update(&mut body, &mut |part| {
        let Kind::Var(own) = part.kind else { return };
        *part = match rule.patterns.iter().position(|pattern| pattern == part) {
            Some(position) => call.args[position].clone(),
            None => Expr::leaf(Kind::Var(first + own)),
        };
    });
    locals.extend(rule.locals.iter().cloned());
    *call = body;
    true
}

fn occurrences_of(rule: &Rule, variable: &Expr) -> usize {
    if let Kind::Var(own) = variable.kind { occurrences(&rule.body, own) } else { 0 }
}

/// The rule with the Prelude's function that the two rules of `function` amount to.
fn as_one_rule(function: &Function) -> Option<Rule> {
    let [base, step] = &function.rules[..] else { return None };
    let at = base.patterns.iter().position(is_nil).filter(|&at| is_cons(&step.patterns[at]))?;
    let (item, rest) = (&step.patterns[at].args[0], &step.patterns[at].args[1]);
    let Kind::Var(list) = rest.kind else { return None };
    let mut patterns = step.patterns.clone();
    patterns[at] = rest.clone();
    let are_binders = |all: &[&Expr]| {
        let is_new =
            |(n, own): (usize, &&Expr)| matches!(own.kind, Kind::Var(_)) && !all[..n].contains(own);
        all.iter().enumerate().all(|own| own.1.kind == Kind::Anonymous || is_new(own))
    };
    let others: Vec<&Expr> =
        base.patterns.iter().enumerate().filter(|own| own.0 != at).map(|own| own.1).collect();
    if !are_binders(&patterns.iter().chain([item]).collect::<Vec<_>>()) || !are_binders(&others) {
        return None;
    }
    let again = Expr::new(Kind::Call(function.callee), patterns.clone());
    let is_own =
        |part: &Expr| occurrences(part, list) == 0 && !callees(part).contains(&function.callee);
    let on_item = |body: Expr| is_own(&body).then(|| lambda(item.clone(), body));
    // The parameter that the first rule gives back.
    let given =
        base.patterns.iter().position(|own| *own == base.body && matches!(own.kind, Kind::Var(_)));
    let (kept, number) =
        (cons(item.clone(), again.clone()), |n| Expr::leaf(Kind::Number(Term::Int(n))));
    let mut locals = step.locals.clone();
    let body = match (&step.body.kind, &step.body.args[..], given) {
        (_, _, Some(other)) if step.body == kept => {
            apply("++", [rest.clone(), patterns[other].clone()])
        }
        (Kind::Call(_), args, Some(sum)) if step.body.kind == again.kind => {
            let is_same =
                args.iter().zip(&patterns).enumerate().all(|(n, (a, b))| n == sum || a == b);
            let (Kind::Var(start), true) = (&patterns[sum].kind, is_same) else { return None };
            let (so_far, mut each) = (Expr::leaf(Kind::Var(locals.len())), args[sum].clone());
            locals.push(locals[*start].clone());
            substitute(&mut each, *start, &so_far);
            apply("foldl", [curried(so_far, on_item(each)?), patterns[sum].clone(), rest.clone()])
        }
        _ if base.body == number(0) && step.body == apply("+", [again.clone(), number(1)]) => {
            apply("length", [rest.clone()])
        }
        _ if !is_nil(&base.body) => return None,
        (_, [each, later], _) if is_cons(&step.body) && *later == again => {
            apply("map", [on_item(each.clone())?, rest.clone()])
        }
        (Kind::If, [test, a, b], _) if [a, b] == [&kept, &again] => {
            apply("filter", [on_item(test.clone())?, rest.clone()])
        }
        (Kind::If, [test, a, b], _) if [a, b] == [&again, &kept] => {
            apply("filter", [on_item(not(test.clone()))?, rest.clone()])
        }
        _ => return None,
    };
    Some(Rule { patterns, body, locals, comments: base.comments.clone() })
}

/// `\first -> body`, with the parameters of a lambda in `body` added to it.
fn curried(first: Expr, mut body: Expr) -> Expr {
    if body.is("\\") {
        body.args.insert(0, first);
        return body;
    }
    lambda(first, body)
}

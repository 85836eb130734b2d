//! Forces a call that may fail by evaluating it, and not by unifying with its value.
//!
//! ```text
//! f x | y =:= dec x = g y where y free       f x = g $! dec x
//! ```
//!
//! `=:=` would normalise and copy the value. Its root is enough, because a function forces its
//! own calls before it gives one.

use super::syntax::{apply, is_cons, occurrences, update};
use crate::ir::functional::{Expr, Kind, Rule};
use rustc_hash::FxHashSet;

/// A guard that defines the variables on its left, which are not free.
pub(super) const DEFINES: &str = ":=";

/// Turns each `=:=` that only defines variables into [`DEFINES`], which needs no class.
pub(super) fn mark(rule: &mut Rule) {
    if rule.locals.is_empty() {
        return;
    }
    update(&mut rule.body, &mut |expr| {
        let (Kind::Let(free), [guard, _, bindings @ ..]) = (&mut expr.kind, &mut expr.args[..])
        else {
            return;
        };
        if free.is_empty() {
            return;
        }
        let defined = definitions(free, &guard.args, bindings);
        for (guard, own) in guard.args.iter_mut().zip(defined).filter(|own| !own.1.is_empty()) {
            guard.kind = Kind::Primitive(DEFINES);
            free.retain(|var| !own.contains(var));
        }
    });
}

/// Writes the marked guards with `$!` and `seq`.
pub(super) fn by_evaluation(rule: &mut Rule) {
    if !rule.locals.is_empty() {
        update(&mut rule.body, &mut block);
    }
}

fn variables(expr: &Expr) -> Vec<usize> {
    let mut found = Vec::new();
    expr.visit(&mut |part| {
        found.extend(if let Kind::Var(own) = part.kind { Some(own) } else { None })
    });
    found
}

/// For each guard of a block, the variables that it does nothing but define.
fn definitions(free: &[usize], guards: &[Expr], bindings: &[Expr]) -> Vec<Vec<usize>> {
    let (mut seen, mut unseen) = (FxHashSet::default(), bindings.iter().collect::<Vec<_>>());
    let mut see = |expr: &Expr| {
        seen.extend(variables(expr));
        // A binding uses only the ones before it.
        unseen.reverse();
        unseen.retain(|binding| {
            let is_used = variables(&binding.args[0]).iter().any(|own| seen.contains(own));
            seen.extend(if is_used { variables(binding) } else { Vec::new() });
            !is_used
        });
        unseen.reverse();
        seen.clone()
    };
    let defined = |guard: &Expr| {
        let (true, [pattern, value]) = (guard.is("=:="), &guard.args[..]) else {
            see(guard);
            return Vec::new();
        };
        let (before, own) = (see(value), variables(pattern));
        see(pattern);
        let parts = if pattern.kind == Kind::Tuple { &pattern.args[..] } else { &guard.args[..1] };
        let are_new = parts.iter().all(|part| match part.kind {
            Kind::Var(var) => {
                free.contains(&var) && !before.contains(&var) && occurrences(pattern, var) == 1
            }
            _ => part.kind == Kind::Anonymous,
        });
        let is_call = matches!(value.kind, Kind::Call(_) | Kind::If | Kind::Case);
        if are_new && is_call { own } else { Vec::new() }
    };
    guards.iter().map(defined).collect()
}

fn block(expr: &mut Expr) {
    let Kind::Let(free) = &expr.kind else { return };
    if !expr.args[0].args.iter().any(|guard| guard.is(DEFINES)) {
        return;
    }
    let (free, mut kept) = (free.clone(), Vec::new());
    for mut guard in std::mem::take(&mut expr.args[0].args).into_iter().rev() {
        let Some(local) = guard.is(DEFINES).then(|| variables(&guard.args[0])[0]) else {
            kept.push(guard);
            continue;
        };
        let uses: usize = kept.iter().chain(&expr.args).map(|own| occurrences(own, local)).sum();
        let is_single = uses == 1 && guard.args[0].kind == Kind::Var(local);
        let next = kept.last_mut().unwrap_or(&mut expr.args[1]);
        if is_single && passed_strictly(next, local, &mut guard.args[1]) {
            continue;
        }
        *next = apply("seq", [Expr::leaf(Kind::Var(local)), next.take()]);
        expr.args.insert(2, Expr::new(Kind::Binding, std::mem::take(&mut guard.args)));
    }
    kept.reverse();
    *expr = match kept.is_empty() && free.is_empty() && expr.args.len() == 2 {
        true => expr.args[1].take(),
        false => {
            expr.args[0].args = kept;
            Expr::new(Kind::Let(free), std::mem::take(&mut expr.args))
        }
    };
}

/// Turns `f a x b` into `(f a $! value) b`, if the local is such an argument.
fn passed_strictly(call: &mut Expr, local: usize, value: &mut Expr) -> bool {
    let position = call.args.iter().position(|arg| arg.kind == Kind::Var(local));
    let (Kind::Call(_) | Kind::Constructor(_), Some(position)) = (&call.kind, position) else {
        return false;
    };
    let is_section = is_cons(call);
    let later = call.args.split_off(position + 1);
    call.args.pop();
    let function =
        if is_section { apply(":", std::mem::take(&mut call.args)) } else { call.take() };
    let strict = apply("$!", [function, value.take()]);
    *call = if later.is_empty() { strict } else { apply("$", [strict].into_iter().chain(later)) };
    true
}

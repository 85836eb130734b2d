//! Inlining (Hanus, section 5), and the clean-up that follows it.
//!
//! ```text
//! plus (S x) y = S z where z = plus x y     plus (S x) y = S (plus x y)
//! last (_:xs) | y =:= last xs = y           last (_:xs) = last xs
//! ```

use crate::ir::functional::{Expr, Kind, Rule};
use hornpipe_runtime::syntax::deep;

/// A value nested deeper than this keeps its name.
const MAX_HEIGHT: usize = 24;
/// How many nodes are searched for the place at which a forced value is first needed.
const SEARCH_BUDGET: usize = 64;

/// What to do to a rule.
#[derive(Clone, Copy)]
pub(super) struct Inlining {
    /// Whether to inline the bindings that are used once.
    pub bindings: bool,
    /// Whether to move a forced call to its only use, when that is evaluated next anyway.
    pub forced: bool,
    /// Whether every caller evaluates the root of the rule's result.
    pub result_is_forced: bool,
    /// Whether every caller evaluates all of it.
    pub result_is_normalised: bool,
}

struct Inliner {
    how: Inlining,
    uses: Vec<u32>,
    values: Vec<Option<(Expr, usize)>>,
}

pub(super) fn simplify(rule: &mut Rule, how: Inlining) {
    if rule.locals.is_empty() && !matches!(rule.body.kind, Kind::Let(_)) {
        return;
    }
    let count = rule.locals.len();
    let mut inliner = Inliner { how, uses: vec![0; count], values: vec![None; count] };
    inliner.count(&mut rule.body);
    inliner.substitute(&mut rule.body);
    inliner.uses.fill(0);
    inliner.count(&mut rule.body);
    inliner.tidy(&mut rule.body, how.result_is_forced);
}

impl Inliner {
    /// Counts the uses of variables, and drops the bindings that have none.
    fn count(&mut self, expr: &mut Expr) {
        if let Kind::Var(var) = expr.kind {
            self.uses[var] += 1;
        }
        let bindings = if let Kind::Let(_) = expr.kind { expr.args.split_off(2) } else { vec![] };
        for position in 0..expr.args.len() {
            if !expr.is_pattern_at(position) {
                deep(|| self.count(&mut expr.args[position]));
            }
        }
        let first = expr.args.len();
        for mut binding in bindings.into_iter().rev() {
            let mut used = false;
            binding.args[0].visit(&mut |part| used |= self.uses_of(part) > 0);
            if used {
                deep(|| self.count(&mut binding));
                expr.args.push(binding);
            }
        }
        expr.args[first..].reverse();
    }

    fn uses_of(&self, expr: &Expr) -> u32 {
        if let Kind::Var(var) = expr.kind { self.uses[var] } else { 0 }
    }

    /// Replaces variables by their values, and returns the height of the result.
    fn substitute(&mut self, expr: &mut Expr) -> usize {
        if let Kind::Var(var) = expr.kind {
            let Some((value, height)) = self.values[var].take() else { return 0 };
            if self.uses[var] > 1 {
                self.values[var] = Some((value.clone(), height));
            }
            *expr = value;
            return height;
        }
        let bindings = if let Kind::Let(_) = expr.kind { expr.args.split_off(2) } else { vec![] };
        let kept: Vec<Expr> = bindings.into_iter().filter_map(|b| self.define(b)).collect();
        let heights = expr.args.iter_mut().map(|arg| deep(|| self.substitute(arg)));
        let height = heights.max().unwrap_or(0) + 1;
        expr.args.extend(kept);
        height
    }

    /// Notes the binding for inlining, or gives it back.
    fn define(&mut self, mut binding: Expr) -> Option<Expr> {
        let height = deep(|| self.substitute(&mut binding.args[1]));
        let Kind::Var(var) = binding.args[0].kind else { return Some(binding) };
        let is_alias = matches!(binding.args[1].kind, Kind::Var(_));
        if is_alias || self.how.bindings && self.uses[var] == 1 && height <= MAX_HEIGHT {
            self.values[var] = Some((binding.args[1].take(), height));
            return None;
        }
        Some(binding)
    }

    /// Tidies each `Let`. `forced` says whether the value of `expr` is sure to be needed.
    fn tidy(&mut self, expr: &mut Expr, forced: bool) {
        if let Kind::Let(free) = &expr.kind {
            let free = free.clone();
            if self.how.forced {
                self.unforce(expr, &free, forced);
            }
            for &var in free.iter().filter(|&&var| self.uses[var] == 1) {
                self.values[var] = Some((Expr::leaf(Kind::Anonymous), 0));
            }
            expr.kind = Kind::Let(free.into_iter().filter(|&var| self.uses[var] > 1).collect());
        }
        if let Kind::Var(var) = expr.kind
            && let Some((Expr { kind: Kind::Anonymous, .. }, _)) = self.values[var]
        {
            expr.kind = Kind::Anonymous;
        }
        for position in 0..expr.args.len() {
            let is_tail = match expr.kind {
                Kind::Let(_) => position == 1,
                Kind::If | Kind::Case => position > 0,
                Kind::Alternative => position == 2,
                _ => expr.is("?"),
            };
            deep(|| self.tidy(&mut expr.args[position], forced && is_tail));
        }
        // `let (a, b) = call in (a, b)` is the call, if it does not mention `a` or `b` itself.
        if let (Kind::Let(_), [_, result, binding]) = (&expr.kind, &mut expr.args[..])
            && self.how.bindings
            && result.kind == Kind::Tuple
            && binding.args[0] == *result
            && result.args.iter().all(|part| self.uses_of(part) == 1)
        {
            *result = binding.args[1].take();
            expr.args.pop();
        }
        if let (Kind::Let(free), [guard, result]) = (&expr.kind, &mut expr.args[..])
            && free.is_empty()
            && guard.args.is_empty()
        {
            *expr = result.take();
        }
    }

    /// Moves each guard `x =:= call` into the next guard, or into a forced result, when that is
    /// the only use of `x` and evaluates it first.
    fn unforce(&mut self, block: &mut Expr, free: &[usize], forced: bool) {
        let mut kept: Vec<Expr> = Vec::new();
        for mut guard in std::mem::take(&mut block.args[0].args).into_iter().rev() {
            let in_full = self.how.result_is_normalised || !kept.is_empty();
            let next = match kept.last_mut() {
                Some(next) => Some(next),
                None => forced.then_some(&mut block.args[1]),
            };
            let mut vars = Vec::new();
            let slot = next.filter(|_| guard.is("=:=")).and_then(|next| {
                let pattern = &guard.args[0];
                let parts =
                    if pattern.kind == Kind::Tuple { &pattern.args } else { &guard.args[..1] };
                vars.extend(parts.iter().map_while(|part| match part.kind {
                    Kind::Var(var) if self.uses[var] == 2 => {
                        free.binary_search(&var).ok().and(Some(var))
                    }
                    _ => None,
                }));
                let mut budget = SEARCH_BUDGET;
                (vars.len() == parts.len())
                    .then(|| first_needed(next, pattern, in_full, &mut budget))?
            });
            match slot {
                Some(slot) => {
                    *slot = guard.args[1].take();
                    vars.into_iter().for_each(|var| self.uses[var] = 0);
                }
                None => kept.push(guard),
            }
        }
        kept.reverse();
        block.args[0].args = kept;
    }
}

/// The occurrence of `wanted` that evaluating `expr`, to its root or `in_full`, reaches before it
/// makes any call.
fn first_needed<'a>(
    expr: &'a mut Expr,
    wanted: &Expr,
    in_full: bool,
    budget: &mut usize,
) -> Option<&'a mut Expr> {
    *budget = budget.checked_sub(1)?;
    if expr == wanted {
        return Some(expr);
    }
    let is_strict = match expr.kind {
        Kind::Var(_) | Kind::Number(_) => true,
        Kind::Constructor(_) | Kind::Tuple => in_full,
        Kind::Primitive(name) => matches!(name, "+" | "-" | "*" | "<" | "<=" | ">" | ">=" | "=:="),
        _ => false,
    };
    if !is_strict {
        *budget = 0;
    }
    expr.args.iter_mut().find_map(|arg| first_needed(arg, wanted, in_full, budget))
}

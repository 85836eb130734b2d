//! Control constructs, in goals that are terms.

use crate::ir::diagnostic::Span;
use crate::ir::horn::{Goal, GoalKind};
use hornpipe_runtime::syntax::{Term, deep};

pub(super) use crate::ir::horn::terms::{and, conjuncts};

/// A control construct other than a conjunction.
pub(super) enum Control {
    /// The arrow, the condition and the two branches.
    If(&'static str, [Term; 3]),
    Or([Term; 2]),
    Not(Term),
}

fn guarded(goal: &Term, otherwise: Term) -> Option<Control> {
    let (name, [condition, then]) = goal.functor()? else { return None };
    let arrow = ["->", "*->"].into_iter().find(|arrow| *arrow == name)?;
    Some(Control::If(arrow, [condition.clone(), then.clone(), otherwise]))
}

pub(super) fn failure() -> Term {
    Term::atom("fail")
}

impl Control {
    pub fn of(goal: &Term) -> Option<Control> {
        match goal.functor()? {
            (";", [left, right]) => guarded(left, right.clone())
                .or_else(|| Some(Control::Or([left.clone(), right.clone()]))),
            ("\\+", [inner]) => Some(Control::Not(inner.clone())),
            _ => guarded(goal, failure()),
        }
    }

    /// The term. It spells out every else branch, so that it can stand before a `;`.
    pub fn to_term(&self) -> Term {
        match self {
            Control::If(arrow, [condition, then, otherwise]) => {
                let guard = Term::compound(*arrow, [condition.clone(), then.clone()]);
                Term::compound(";", [guard, otherwise.clone()])
            }
            Control::Or(branches) => Term::compound(";", branches.clone()),
            Control::Not(inner) => Term::compound("\\+", [inner.clone()]),
        }
    }

    /// The goals after which the clause goes on.
    pub fn branches_mut(&mut self) -> &mut [Term] {
        match self {
            Control::If(_, parts) => &mut parts[1..],
            Control::Or(branches) => branches,
            Control::Not(_) => &mut [],
        }
    }
}

/// The calls and cuts in `goal`.
pub(super) fn leaves(goal: &Term) -> Vec<&Term> {
    let (mut found, mut pending) = (Vec::new(), vec![goal]);
    while let Some(goal) = pending.pop() {
        match goal.functor() {
            Some(("," | ";" | "->" | "*->", inner @ [_, _]) | ("\\+", inner @ [_])) => {
                pending.extend(inner.iter().rev());
            }
            _ => found.push(goal),
        }
    }
    found
}

pub(super) fn is_cut(goal: &Term) -> bool {
    goal.as_atom() == Some("!")
}

/// Whether `goal` holds a cut that acts on the clause around it.
pub(super) fn cuts(goal: &Term) -> bool {
    let inner = |part: &Term| deep(|| cuts(part));
    match Control::of(goal) {
        Some(mut control) => control.branches_mut().iter().any(inner),
        None if matches!(goal.functor(), Some((",", [_, _]))) => goal.args().iter().any(inner),
        None => is_cut(goal),
    }
}

/// The goal that can stand in a body for `call(term)`: all of it is known, and it has no cut.
pub(super) fn inlined(term: &Term) -> Option<Term> {
    let goal = Goal::from_term(term, Span::default()).ok()?;
    let is_known = |part: &Goal| match &part.kind {
        GoalKind::Call(call) => !matches!(call.functor(), Some(("call", [Term::Var(_)]))),
        kind => !matches!(kind, GoalKind::Cut),
    };
    goal.subgoals().all(is_known).then(|| goal.to_term())
}

//! A clause in the making, which is run from left to right with its arguments unknown.
//!
//! A variable is *fresh* until it occurs in the head or in a goal that is left for run time: it is
//! then surely unbound. Binding any other is visible. Such a binding moves left past logical goals,
//! into the head if it can, and else stays as an equation at the *barrier*.

use super::control::conjuncts;
use super::embedding::Shape;
use super::source::Purity;
use crate::ir::logic::{Substitution, distinct_vars};
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// The rank of a variable that occurs before the barrier.
const FIXED: u8 = 2;

pub(super) type Vars = FxHashSet<Var>;

/// The calls whose unfolding brought a goal in, the nearest first.
pub(super) struct Ancestor {
    pub shape: Shape,
    pub parent: Ancestors,
}

pub(super) type Ancestors = Option<Rc<Ancestor>>;

#[derive(Clone)]
pub(super) struct Item {
    pub goal: Term,
    pub ancestors: Ancestors,
    /// Whether unfolding has been tried on it.
    pub is_stuck: bool,
}

#[derive(Clone)]
pub(super) struct Resultant {
    /// The list of the values of the variables that the caller may have bound.
    pub head: Term,
    /// The same for those that are fresh in the caller.
    pub outputs: Term,
    /// The goals that are left for run time.
    pub done: Vec<Item>,
    /// The goals that are still to be looked at, the next one last.
    pub pending: Vec<Item>,
    /// How many goals of `done` no binding may pass. With none, bindings go into the head.
    pub barrier: Option<usize>,
    /// Whether a goal of `done` may have an effect or raise an error.
    pub is_loud: bool,
    /// Into how many resultants its clause has been split.
    pub width: usize,
    /// Whether it is the only clause of its predicate.
    pub is_alone: bool,
}

/// A unifier, and the equations that only cyclic terms satisfy.
pub(super) struct Solution {
    pub bindings: Substitution,
    pub cyclic: Vec<Term>,
}

pub(super) fn equation(left: Term, right: Term) -> Term {
    Term::compound("=", [left, right])
}

pub(super) fn list(vars: &[Var]) -> Term {
    Term::list(vars.iter().copied().map(Term::Var))
}

/// Whether `terms` are distinct variables.
pub(super) fn are_open<'a>(terms: impl IntoIterator<Item = &'a Term>) -> bool {
    let mut seen = Vars::default();
    terms.into_iter().all(|term| term.as_var().is_some_and(|var| seen.insert(var)))
}

/// Unifies as Prolog does. Of two variables, the one of lower `rank` is bound.
pub(super) fn solve(left: &Term, right: &Term, rank: impl Fn(Var) -> u8) -> Option<Solution> {
    let (mut bindings, mut cyclic) = (Substitution::new(), Vec::new());
    let mut pending = vec![(left.clone(), right.clone())];
    while let Some((left, right)) = pending.pop() {
        let (left, right) = (bindings.resolve(&left).clone(), bindings.resolve(&right).clone());
        match (&left, &right) {
            (Term::Var(a), Term::Var(b)) if a == b => {}
            (&Term::Var(a), &Term::Var(b)) => {
                // An equation that stays keeps its sides. Else the older name survives.
                let is_left = (rank(a), b) < (rank(b), a) || rank(a).min(rank(b)) == FIXED;
                let (bound, kept) = if is_left { (a, b) } else { (b, a) };
                bindings.bind(bound, Term::Var(kept));
            }
            (Term::Var(var), value) | (value, Term::Var(var)) => match bindings.occurs(*var, value)
            {
                true => cyclic.push(equation(left.clone(), right.clone())),
                false => bindings.bind(*var, value.clone()),
            },
            _ if left.is_ground() && right.is_ground() => (left == right).then_some(())?,
            _ => {
                left.same_root(&right).then_some(())?;
                pending.extend(left.args().iter().cloned().zip(right.args().to_vec()).rev());
            }
        }
    }
    let cyclic = cyclic.iter().map(|goal| bindings.apply(goal)).collect();
    Some(Solution { bindings, cyclic })
}

impl Resultant {
    pub fn new(exposed: &[Var], fresh: &[Var]) -> Resultant {
        let (done, pending, barrier, is_loud, is_alone) = Default::default();
        Resultant {
            head: list(exposed),
            outputs: list(fresh),
            done,
            pending,
            barrier,
            is_loud,
            width: 1,
            is_alone,
        }
    }

    /// The resultant for `goal` alone, as a part of this one.
    pub fn part(&self, goal: &Term) -> Resultant {
        let seen = self.seen();
        let (exposed, fresh): (Vec<Var>, Vec<Var>) =
            distinct_vars(goal.vars()).into_iter().partition(|var| seen.contains(var));
        Resultant::new(&exposed, &fresh)
    }

    /// Goes on with `leaf`, which `start`, a part of this resultant, came to.
    pub fn adopt(&mut self, start: &Resultant, leaf: &Resultant) {
        self.pending.extend(leaf.done.iter().rev().cloned());
        let [before, after] =
            [start, leaf].map(|part| Term::cons(part.head.clone(), part.outputs.clone()));
        self.equate(&before, &after);
    }

    /// Makes `goal` the next to be looked at.
    pub fn push(&mut self, goal: &Term, ancestors: &Ancestors) {
        let item = |goal| Item { goal, ancestors: ancestors.clone(), is_stuck: false };
        self.pending.extend(conjuncts(goal).into_iter().rev().map(item));
    }

    /// Leaves a goal for run time.
    pub fn keep(&mut self, item: Item, purity: Purity) {
        self.done.push(item);
        self.is_loud |= purity == Purity::Loud;
        if purity != Purity::Logical {
            self.barrier = Some(self.done.len());
        }
    }

    fn vars_up_to(&self, count: usize) -> Vars {
        self.head
            .vars()
            .chain(self.done[..count].iter().flat_map(|item| item.goal.vars()))
            .collect()
    }

    /// The variables that are not fresh.
    pub fn seen(&self) -> Vars {
        self.vars_up_to(self.done.len())
    }

    pub fn binds_head(&self) -> bool {
        !are_open(self.head.list_parts().0)
    }

    /// Whether nothing is left for run time so far, so that the next goal is the first.
    pub fn is_at_start(&self) -> bool {
        self.done.is_empty() && self.barrier.is_none()
    }

    /// Whether every call gets this far.
    pub fn is_unconditional(&self) -> bool {
        self.is_at_start() && !self.binds_head()
    }

    /// Unifies the terms at this point of the clause, and says whether that can succeed.
    pub fn equate(&mut self, left: &Term, right: &Term) -> bool {
        let fixed = self.barrier.map(|barrier| self.vars_up_to(barrier)).unwrap_or_default();
        let seen = self.seen();
        let rank = |var| if fixed.contains(&var) { FIXED } else { seen.contains(&var).into() };
        let Some(Solution { bindings, cyclic }) = solve(left, right, rank) else { return false };
        let barrier = self.barrier.unwrap_or(0);
        let is_visible = bindings.domain().iter().any(|var| seen.contains(var));
        let affected = if is_visible { &mut self.done[barrier..] } else { &mut [] };
        for item in affected.iter_mut().chain(&mut self.pending) {
            if item.goal.vars().any(|var| bindings.resolve(&Term::Var(var)).as_var() != Some(var)) {
                item.goal = bindings.apply(&item.goal);
            }
        }
        let value = |var| bindings.apply(&Term::Var(var));
        let mut free_value = |var| if fixed.contains(&var) { Term::Var(var) } else { value(var) };
        self.head = self.head.map_vars(&mut free_value);
        self.outputs = self.outputs.map_vars(&mut free_value);
        let item = |goal| Item { goal, ancestors: None, is_stuck: false };
        let stated = bindings.domain().iter().filter(|var| fixed.contains(var));
        let stated: Vec<Item> =
            stated.map(|&var| item(equation(Term::Var(var), value(var)))).collect();
        self.barrier = self.barrier.map(|barrier| barrier + stated.len());
        self.done.splice(barrier..barrier, stated);
        cyclic.into_iter().for_each(|goal| self.keep(item(goal), Purity::Silent));
        true
    }
}

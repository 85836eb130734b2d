//! Clause bodies: control constructs as a tree, with calls at the leaves.

use crate::ir::diagnostic::Span;
use hornpipe_runtime::syntax::{Term, Var, deep};
use smallvec::SmallVec;

/// A goal and its place in the source.
#[derive(Clone, Debug)]
pub struct Goal {
    /// What the goal does.
    pub kind: GoalKind,
    /// Where it was written.
    pub span: Span,
}

/// The forms of a goal.
#[derive(Clone, Debug)]
pub enum GoalKind {
    /// A call of a user or predefined predicate, `=/2` and `is/2` among them. The term is an
    /// atom or a compound: a variable goal `G` is `call(G)`.
    Call(Term),
    /// `!`.
    Cut,
    /// A conjunction, never directly inside another. Without members it is `true`.
    And(Vec<Goal>),
    /// A disjunction. Without members it is `fail`.
    Or(Vec<Goal>),
    /// `(Condition -> Then ; Else)`. A missing else branch is `fail`.
    If(Box<[Goal; 3]>),
    /// `(Condition *-> Then ; Else)`.
    SoftIf(Box<[Goal; 3]>),
    /// `\+ Goal`.
    Not(Box<Goal>),
}

impl Goal {
    /// The call of an atom or compound that is not a control construct.
    pub fn call(term: Term, span: Span) -> Goal {
        Goal { kind: GoalKind::Call(term), span }
    }

    /// `true`.
    pub fn truth(span: Span) -> Goal {
        Goal { kind: GoalKind::And(Vec::new()), span }
    }

    /// `fail`.
    pub fn failure(span: Span) -> Goal {
        Goal { kind: GoalKind::Or(Vec::new()), span }
    }

    /// The flattened conjunction of `goals`; a single goal stands for itself.
    pub fn and(goals: impl IntoIterator<Item = Goal>, span: Span) -> Goal {
        let mut members = Vec::new();
        for goal in goals {
            match goal.kind {
                GoalKind::And(inner) => members.extend(inner),
                _ => members.push(goal),
            }
        }
        match <[Goal; 1]>::try_from(members) {
            Ok([only]) => only,
            Err(members) => Goal { kind: GoalKind::And(members), span },
        }
    }

    /// `(condition -> then ; otherwise)`.
    pub fn if_then_else(condition: Goal, then: Goal, otherwise: Goal, span: Span) -> Goal {
        Goal { kind: GoalKind::If(Box::new([condition, then, otherwise])), span }
    }

    /// Whether this is `true`.
    pub fn is_true(&self) -> bool {
        self.conjuncts().is_empty()
    }

    /// Whether this is `fail`.
    pub fn is_fail(&self) -> bool {
        matches!(&self.kind, GoalKind::Or(branches) if branches.is_empty())
    }

    /// The members of a conjunction; any other goal alone.
    pub fn conjuncts(&self) -> &[Goal] {
        match &self.kind {
            GoalKind::And(members) => members,
            _ => std::slice::from_ref(self),
        }
    }

    /// The goals directly inside a control construct.
    pub fn children(&self) -> &[Goal] {
        match &self.kind {
            GoalKind::Call(_) | GoalKind::Cut => &[],
            GoalKind::And(goals) | GoalKind::Or(goals) => goals,
            GoalKind::If(parts) | GoalKind::SoftIf(parts) => &parts[..],
            GoalKind::Not(goal) => std::slice::from_ref(goal),
        }
    }

    /// The goals directly inside a control construct, for changing them.
    pub fn children_mut(&mut self) -> &mut [Goal] {
        match &mut self.kind {
            GoalKind::Call(_) | GoalKind::Cut => &mut [],
            GoalKind::And(goals) | GoalKind::Or(goals) => goals,
            GoalKind::If(parts) | GoalKind::SoftIf(parts) => &mut parts[..],
            GoalKind::Not(goal) => std::slice::from_mut(goal),
        }
    }

    /// This goal and all goals inside it, in source order.
    pub fn subgoals(&self) -> impl Iterator<Item = &Goal> {
        let mut siblings = std::slice::from_ref(self);
        let mut pending = SmallVec::<[&[Goal]; 4]>::new();
        std::iter::from_fn(move || {
            let (goal, rest) = siblings.split_first().or_else(|| pending.pop()?.split_first())?;
            siblings = goal.children();
            if siblings.is_empty() {
                siblings = rest;
            } else if !rest.is_empty() {
                pending.push(rest);
            }
            Some(goal)
        })
    }

    /// Every call with its place, in source order. Goal arguments of calls are not entered.
    pub fn calls(&self) -> impl Iterator<Item = (&Term, Span)> {
        self.subgoals().filter_map(|goal| match &goal.kind {
            GoalKind::Call(term) => Some((term, goal.span)),
            _ => None,
        })
    }

    /// Every occurrence of a variable, in source order.
    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.calls().flat_map(|(term, _)| term.vars())
    }

    /// Lets `change` rewrite the term of every call, in source order.
    pub fn update_calls(&mut self, change: &mut impl FnMut(&mut Term)) {
        if let GoalKind::Call(term) = &mut self.kind {
            change(term);
        }
        for child in self.children_mut() {
            deep(|| child.update_calls(change));
        }
    }
}

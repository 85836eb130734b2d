//! Preparing rules for the general tier: control constructs become predicates of their own.
//!
//! ```text
//! p(X) :- (q(X), ! ; r(X)), s(X).   ==>   p(X) :- p'(X, Barrier), s(X).
//!                                         p'(X, B) :- q(X), cut_to(B).
//!                                         p'(X, _) :- r(X).
//! ```
//! An if-then-else whose conditions only test stays, and becomes a Rust `if`, if it ends a body or
//! does nothing but test.

use super::function::Functions;
use super::generators;
use super::unit::{Branch, Choice, Goal, ProcedureId, Rule, Unit};
use crate::ir::horn::Variables;
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::syntax::{Atom, Term, Var};

/// A predicate of the general tier. The first ones are the unit's procedures, in their order.
pub struct Flat {
    /// The procedure that it is, or that it was lifted out of.
    pub owner: ProcedureId,
    /// What it is to that procedure, unless it is the procedure: a word for its name.
    pub role: Option<Atom>,
    pub arity: usize,
    /// Whether it is `*->` and its else branch.
    pub is_soft: bool,
    pub rules: Vec<FlatRule>,
}

impl Flat {
    /// The predicates that it calls, with repeats.
    pub fn callees(&self) -> impl Iterator<Item = usize> + '_ {
        self.rules.iter().flat_map(|flat| flat.rule.callees())
    }
}

/// A rule without [`Goal::Cut`], in which a choice is a guard, or a last goal whose conditions are.
#[derive(Clone)]
pub struct FlatRule {
    pub rule: Rule,
    /// The variable that holds the newest choice point at the rule's call.
    pub barrier: Var,
}

/// Flattens every procedure, and copies generators into their callers.
pub fn flatten<'u>(unit: &'u Unit, functions: &mut Functions<'u>) -> Vec<Flat> {
    let flat = |(owner, procedure): (usize, &super::unit::Procedure)| Flat {
        owner,
        role: None,
        arity: procedure.key.arity,
        is_soft: false,
        rules: Vec::new(),
    };
    let mut flattener =
        Flattener { flats: unit.procedures.iter().enumerate().map(flat).collect(), owner: 0 };
    for (id, procedure) in unit.procedures.iter().enumerate() {
        flattener.owner = id;
        for rule in &procedure.rules {
            let mut variables = rule.variables.clone();
            let barrier = variables.fresh(Some("Barrier".into()));
            let body = flattener.goals(&rule.body, barrier, &variables);
            flattener.flats[id]
                .rules
                .push(FlatRule { rule: Rule { body, variables, ..rule.clone() }, barrier });
        }
    }
    generators::fuse(unit, &mut flattener.flats, functions);
    flattener.flats
}

struct Flattener {
    flats: Vec<Flat>,
    owner: ProcedureId,
}

fn only_tests(choice: &Choice) -> bool {
    let tests = |branch: &Branch| {
        branch.condition.as_ref().is_some_and(|goals| goals.iter().all(Goal::is_guard))
    };
    let rest_are_tests = |(last, firsts): (&Branch, &[Branch])| {
        firsts.iter().all(tests) && (last.condition.is_none() || tests(last))
    };
    !choice.soft && choice.branches.split_last().is_none_or(rest_are_tests)
}

impl Flattener {
    /// Flattens goals that end a rule, whose cuts go to `barrier`.
    fn goals(&mut self, goals: &[Goal], barrier: Var, variables: &Variables) -> Vec<Goal> {
        let flat = goals.iter().enumerate().map(|(index, goal)| match goal {
            Goal::Cut => Goal::CutTo(barrier),
            _ if goal.is_guard() => goal.clone(),
            Goal::Choice(choice) if index + 1 == goals.len() && only_tests(choice) => {
                let branches = choice.branches.iter().map(|branch| Branch {
                    condition: branch.condition.clone(),
                    body: self.goals(&branch.body, barrier, variables),
                });
                Goal::Choice(Choice { branches: branches.collect(), ..Choice::default() })
            }
            Goal::Choice(choice) => self.lift(goal, choice, barrier, variables),
            _ => goal.clone(),
        });
        flat.collect()
    }

    /// Makes a predicate of a choice, and returns its call.
    fn lift(&mut self, goal: &Goal, choice: &Choice, outer: Var, variables: &Variables) -> Goal {
        let cuts = goal.subgoals().any(|goal| matches!(goal, Goal::Cut)).then_some(outer);
        let head: Vec<Term> = distinct_vars(choice.shared.iter().copied().chain(cuts))
            .into_iter()
            .map(Term::Var)
            .collect();
        let mut variables = variables.clone();
        let (barrier, own) =
            (variables.fresh(Some("Barrier".into())), variables.fresh(Some("Own".into())));
        let whole = |branch: &Branch| match &branch.condition {
            None => branch.body.clone(),
            Some(condition) if choice.soft => {
                let mark = Goal::Builtin(Term::compound("$barrier", [Term::Var(own)]));
                [&[mark], &condition[..], &[Goal::SoftCut(own)], &branch.body].concat()
            }
            Some(condition) => [&condition[..], &[Goal::CutTo(barrier)], &branch.body].concat(),
        };
        let bodies: Vec<Vec<Goal>> = if only_tests(choice) {
            vec![vec![goal.clone()]]
        } else {
            choice.branches.iter().map(whole).collect()
        };
        let rules = bodies.into_iter().map(|body| {
            let body = self.goals(&body, outer, &variables);
            FlatRule {
                rule: Rule {
                    head: head.clone(),
                    body,
                    variables: variables.clone(),
                    text: String::new(),
                },
                barrier,
            }
        });
        let rules = rules.collect();
        let role = Some("branch".into());
        self.flats.push(Flat {
            owner: self.owner,
            role,
            arity: head.len(),
            is_soft: choice.soft,
            rules,
        });
        Goal::Call(self.flats.len() - 1, head)
    }
}

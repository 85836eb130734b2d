//! The replacement laws of section 5 that hold both ways and keep a proof's depth, as a
//! normaliser: the Boolean laws, laws 2.1 and 2.2 on equalities, and Clark's equality theory.
//!
//! Two lists of clauses with one normal form are linked by strong laws. So a script states the
//! clauses that it wants, and need not spell out each equality that it introduces or moves.

use super::formula::{GOAL_EQ, Rule, and, conjuncts, disjuncts, equation, is, or, substitute};
use crate::ir::logic::{Substitution, canonical};
use crate::passes::goals::typing::Signatures;
use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// A clause is not multiplied out into more disjuncts than this.
const MAX_DISJUNCTS: usize = 256;

type Vars = FxHashSet<Var>;

fn with<'a>(vars: &Vars, terms: impl IntoIterator<Item = &'a Term>) -> Vars {
    vars.iter().copied().chain(terms.into_iter().flat_map(Term::vars)).collect()
}

/// A variable on one side of an equation that can take the other side's value everywhere.
fn solvable(sides: &[Term], can_bind: impl Fn(Var) -> bool) -> Option<(Var, Term)> {
    let binding = |(side, value): (&Term, &Term)| {
        let var = side.as_var().filter(|var| can_bind(*var) && value.vars().all(|v| v != *var))?;
        Some((var, value.clone()))
    };
    let bindings = [(&sides[0], &sides[1]), (&sides[1], &sides[0])].into_iter().filter_map(binding);
    bindings.max_by_key(|(var, _)| *var)
}

impl Signatures {
    /// The clauses that `rule` comes to, with its leading equations solved into the head and a
    /// leading disjunction split. Prolog runs them to the same answers in the same order.
    pub(crate) fn simplify(&self, rule: &Rule) -> Vec<Rule> {
        let body = self.simplify_goal(&rule.body, &rule.head.vars().collect());
        let goals = conjuncts(&body);
        let Some((first, rest)) = goals.split_first() else { return vec![rule.with_body(body)] };
        let before_rest = |first: Term| and([first].into_iter().chain(rest.to_vec()));
        if is(first, "fail", 0) || is(first, ";", 2) {
            let branch = |branch| deep(|| self.simplify(&rule.with_body(before_rest(branch))));
            return disjuncts(first).into_iter().flat_map(branch).collect();
        }
        match is(first, "=", 2).then(|| solvable(first.args(), |_| true)).flatten() {
            Some((var, value)) => {
                let body = substitute(&and(rest.to_vec()), var, &value);
                let head = substitute(&rule.head, var, &value);
                deep(|| self.simplify(&Rule { head, ..rule.with_body(body) }))
            }
            None => vec![rule.with_body(body)],
        }
    }

    /// `goal` without the equalities on its local variables: those that are not in `outside`.
    fn simplify_goal(&self, goal: &Term, outside: &Vars) -> Term {
        let mut done: Vec<Term> = Vec::new();
        let mut pending = VecDeque::from(conjuncts(goal));
        while let Some(goal) = pending.pop_front() {
            let mut first: Vec<Term> = Vec::new();
            match goal.functor() {
                Some(("fail", [])) => return and(done.into_iter().chain([goal])),
                Some(("=", [left, right])) if left == right => {}
                Some(("=", [left, right]))
                    if left.as_var().is_none() && right.as_var().is_none() =>
                {
                    let pairs = left.args().iter().cloned().zip(right.args().to_vec());
                    first.extend((!left.same_root(right)).then(|| Term::atom("fail")));
                    first.extend(pairs.map(|(left, right)| equation(left, right)));
                }
                Some((name @ ("=" | GOAL_EQ), sides @ [left, _])) => {
                    // Term equalities that stand together may be solved in any order.
                    let together =
                        done.iter().rev().take_while(|other| name == "=" && is(other, "=", 2));
                    let start = done.len() - together.count();
                    let seen = with(outside, &done[..start]);
                    let is_local =
                        |var| !seen.contains(&var) && (name == "=" || left.as_var() == Some(var));
                    if let Some((var, value)) = solvable(sides, is_local) {
                        let affected = done.drain(start..).chain(pending.drain(..));
                        first.extend(
                            affected.flat_map(|goal| conjuncts(&substitute(&goal, var, &value))),
                        );
                    } else {
                        done.push(
                            self.simplify_inside(&goal, &with(&seen, done.iter().chain(&pending))),
                        );
                    }
                }
                _ => {
                    let simpler =
                        self.simplify_inside(&goal, &with(outside, done.iter().chain(&pending)));
                    if is(&goal, ";", 2) && !is(&simpler, ";", 2) {
                        first = conjuncts(&simpler);
                    } else {
                        done.push(simpler);
                    }
                }
            }
            first.into_iter().rev().for_each(|goal| pending.push_front(goal));
        }
        and(done)
    }

    fn simplify_inside(&self, goal: &Term, outside: &Vars) -> Term {
        if is(goal, ";", 2) {
            return or(disjuncts(goal)
                .iter()
                .map(|branch| deep(|| self.simplify_goal(branch, outside))));
        }
        self.map_goals(goal, |index, inner| {
            let others = goal.args().iter().enumerate().filter(|(other, _)| *other != index);
            self.simplify_goal(inner, &with(outside, others.map(|(_, arg)| arg)))
        })
    }

    /// `goal` as a disjunction of conjunctions, also inside its goal arguments.
    fn multiply_out(&self, goal: &Term) -> Vec<Term> {
        let mut products = vec![Vec::new()];
        for member in conjuncts(goal) {
            let mut factors: Vec<Term> = Vec::new();
            if is(&member, ";", 2) {
                factors.extend(
                    disjuncts(&member).iter().flat_map(|branch| deep(|| self.multiply_out(branch))),
                );
            }
            if factors.is_empty() || factors.len() * products.len() > MAX_DISJUNCTS {
                factors = vec![self.map_goals(&member, |_, inner| or(self.multiply_out(inner)))];
            }
            let extend = |product: &Vec<Term>| {
                factors
                    .iter()
                    .map(|factor| [&product[..], std::slice::from_ref(factor)].concat())
                    .collect::<Vec<_>>()
            };
            products = products.iter().flat_map(extend).collect();
        }
        let mut seen = FxHashSet::default();
        products.into_iter().map(and).filter(|product| seen.insert(product.clone())).collect()
    }

    /// `goal` with each run of term equalities in solved form.
    fn solve_equations(&self, goal: &Term) -> Term {
        let goals = conjuncts(goal);
        and(goals.chunk_by(|a, b| is(a, "=", 2) && is(b, "=", 2)).map(|run| {
            if !is(&run[0], "=", 2) {
                return self.map_goals(&run[0], |_, inner| self.solve_equations(inner));
            }
            let mut unifier = Substitution::new();
            if !run.iter().all(|goal| unifier.unify(&goal.args()[0], &goal.args()[1])) {
                return and(run.to_vec());
            }
            let mut bound = unifier.domain().to_vec();
            bound.sort_unstable();
            and(bound
                .into_iter()
                .map(|var| equation(Term::Var(var), unifier.apply(&Term::Var(var)))))
        }))
    }

    /// The normal forms of `rules`, each with a term that is equal for variants.
    pub(crate) fn normal_form(&self, rules: &[Rule]) -> Vec<(Term, Rule)> {
        let spelled = rules
            .iter()
            .flat_map(|rule| self.simplify(&rule.with_body(self.spell_out(&rule.body))));
        let multiplied = spelled.flat_map(|rule| {
            let bodies = self.multiply_out(&rule.body);
            bodies
                .into_iter()
                .flat_map(|body| self.simplify(&rule.with_body(body)))
                .collect::<Vec<_>>()
        });
        let key = |rule: &Rule| {
            let clause = canonical(&Term::compound(":-", [rule.head.clone(), rule.body.clone()]));
            let [head, body] = [clause.args()[0].clone(), self.solve_equations(&clause.args()[1])];
            canonical(&Term::compound(":-", [head, body]))
        };
        multiplied.map(|rule| (key(&rule), rule)).collect()
    }

    /// Whether two-way laws link the lists of clauses; if not, a case that only one of them has.
    pub(crate) fn compare(&self, old: &[Rule], new: &[Rule]) -> Result<(), String> {
        let (old, new) = (self.normal_form(old), self.normal_form(new));
        let only_in = |these: &[(Term, Rule)], those: &[(Term, Rule)]| {
            let extra = these.iter().find(|(key, _)| those.iter().all(|(other, _)| other != key));
            extra.map(|(_, rule)| rule.to_line())
        };
        match (only_in(&old, &new), only_in(&new, &old)) {
            (None, None) => Ok(()),
            (Some(old), Some(new)) => {
                Err(format!("the program has `{old}` but the step has `{new}`"))
            }
            (Some(old), None) => Err(format!("the step loses `{old}`")),
            (None, Some(new)) => Err(format!("the step adds `{new}`")),
        }
    }
}

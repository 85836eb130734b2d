//! The final program with its goal arguments as data, which Prolog runs much faster.
//!
//! ```text
//! p(s(N), C) :- p(N, eq_c(N, 0, C)).        p(s(N), C) :- p(N, p_1(N, C)).
//!                                           resume(p_1(N, C)) :- !, N = 0, resume(C).
//!                                           p_1(N, C) :- resume(p_1(N, C)).
//! ```
//!
//! The last clause lets `call/1` run a goal that a derived predicate gives back.

use super::Derivation;
use super::formula::{GOAL_EQ, Rule};
use crate::ir::diagnostic::Span;
use crate::ir::horn::terms::unused_name;
use crate::ir::horn::{Clause, Goal, Predicate, PredicateKey, Program};
use crate::ir::logic::distinct_vars;
use crate::passes::goals::runner::Runner;
use crate::passes::goals::typing::{Signatures, is_connective};
use crate::passes::specialise;
use hornpipe_runtime::syntax::{Atom, Term, deep, is_alphanumeric};
use rustc_hash::FxHashSet;

struct Converter<'a> {
    signatures: &'a Signatures,
    taken: FxHashSet<Atom>,
    runner: Runner,
    /// The clause that makes each new term a goal.
    callable: Vec<Clause>,
}

impl Derivation {
    /// As [`Derivation::program`], with data for the goals that the derived clauses build.
    pub fn flat_program(&self) -> Program {
        let mut program = self.program();
        let mut taken = program.names();
        let runner = Runner::new(&mut taken);
        let mut converter =
            Converter { signatures: &self.signatures, taken, runner, callable: Vec::new() };
        let mut derived = Vec::new();
        for (key, predicate) in &mut program.predicates {
            if self.changed.contains_key(key) || self.definitions.contains_key(key) {
                let rules = self.rules(key).unwrap_or_default();
                for (clause, rule) in predicate.clauses.iter_mut().zip(rules) {
                    let body =
                        converter.goal(&self.signatures.spell_out(&rule.body), rule, clause.span);
                    let comments = std::mem::take(&mut clause.comments);
                    *clause = Clause {
                        comments,
                        ..rule.with_body(body).to_clause(&self.signatures, clause.span)
                    };
                }
                derived.push(key.clone());
            }
        }
        let Converter { runner, callable, .. } = converter;
        if callable.is_empty() {
            return self.program();
        }
        derived.push(runner.key());
        runner.add_to(&mut program);
        specialise::simplify(&mut program, &derived);
        for clause in callable {
            let (key, span) = (PredicateKey::of(&clause.head), clause.span);
            let predicate = Predicate { clauses: vec![clause], span, ..Predicate::default() };
            program.predicates.extend(key.map(|key| (key, predicate)));
        }
        program
    }
}

impl Converter<'_> {
    /// A goal of `rule` that is run where it stands.
    fn goal(&mut self, goal: &Term, rule: &Rule, span: Span) -> Term {
        let signatures = self.signatures;
        match goal.functor() {
            None => self.runner.call(goal.clone()),
            Some(_) if is_connective(goal) => {
                signatures.map_goals(goal, |_, inner| self.goal(inner, rule, span))
            }
            Some((GOAL_EQ, sides)) => {
                Term::compound("=", sides.iter().map(|side| self.closure(side, rule, span)))
            }
            Some(_) => signatures.map_goals(goal, |_, inner| self.closure(inner, rule, span)),
        }
    }

    /// The term that stands for a goal argument.
    fn closure(&mut self, goal: &Term, rule: &Rule, span: Span) -> Term {
        if goal.as_var().is_some() || goal.as_atom() == Some("true") {
            return goal.clone();
        }
        let stem = rule
            .head
            .name()
            .filter(|name| name.contains(is_alphanumeric))
            .map_or("goal", Atom::as_str);
        let (number, position) = (self.callable.len(), self.runner.end());
        let tag = unused_name(format!("{stem}_{}", number + 1), &mut self.taken);
        let closure = Term::compound(tag, distinct_vars(goal.vars()).into_iter().map(Term::Var));
        let (body, variables) =
            (Goal::call(self.runner.call(closure.clone()), span), rule.variables.clone());
        self.callable.push(Clause {
            head: closure.clone(),
            body,
            variables,
            span,
            comments: Vec::new(),
        });
        let body = deep(|| self.goal(goal, rule, span));
        let runs =
            Rule { head: closure.clone(), ..rule.with_body(body) }.to_clause(self.signatures, span);
        self.runner.insert(position, runs.head, runs.body, runs.variables);
        closure
    }
}

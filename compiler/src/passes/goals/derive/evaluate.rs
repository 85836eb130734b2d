//! The deduction rules of Figure 1 with a budget, for testing what a script assumes.

use super::Derivation;
use super::analysis::accepted;
use super::formula::{GOAL_EQ, Rule};
use crate::ir::horn::PredicateKey;
use crate::ir::logic::{Substitution, shift};
use fastrand::Rng;
use hornpipe_runtime::syntax::{Term, deep};

/// How the evaluation of a goal ends.
#[derive(Debug)]
pub enum Verdict {
    /// All derivations are finite. These are the goal's instances, and the depth of the proof.
    Ends(Vec<Term>, usize),
    /// The budget ran out.
    Runs,
    /// A goal got stuck, or a primitive could not be evaluated.
    Unknown,
}

/// Which clauses define the predicates.
#[derive(Clone, Copy)]
pub enum Version {
    Initial,
    Current,
}

pub struct Evaluator<'a> {
    derivation: &'a Derivation,
    version: Version,
    goal: Term,
    bindings: Substitution,
    next_var: u32,
    steps: usize,
    depth: usize,
    answers: Vec<Term>,
    /// When set, the search is for one random proof of bounded depth in which tests are skipped.
    sampling: Option<(&'a mut Rng, usize)>,
}

/// Why the search stopped early.
enum Stop {
    Budget,
    Unknown,
}

impl<'a> Evaluator<'a> {
    fn new(derivation: &'a Derivation, version: Version, goal: &Term, steps: usize) -> Self {
        let (bindings, answers, goal) = (Substitution::new(), Vec::new(), goal.clone());
        let next_var = crate::ir::logic::var_limit(&goal);
        Evaluator {
            derivation,
            version,
            goal,
            bindings,
            next_var,
            steps,
            depth: 0,
            answers,
            sampling: None,
        }
    }

    /// Evaluates `goal` with at most `steps` calls.
    pub fn run(derivation: &Derivation, version: Version, goal: &Term, steps: usize) -> Verdict {
        let mut evaluator = Evaluator::new(derivation, version, goal, steps);
        match evaluator.solve(Term::list([goal.clone()]), 0) {
            Ok(()) => Verdict::Ends(evaluator.answers, evaluator.depth),
            Err(Stop::Budget) => Verdict::Runs,
            Err(Stop::Unknown) => Verdict::Unknown,
        }
    }

    /// An instance of `goal` with the shape of an answer, found by a random search.
    pub fn sample(derivation: &Derivation, goal: &Term, rng: &mut Rng) -> Option<Term> {
        let mut evaluator = Evaluator::new(derivation, Version::Initial, goal, 300);
        let depth = rng.usize(2..40);
        evaluator.sampling = Some((rng, depth));
        let _ = evaluator.solve(Term::list([goal.clone()]), 0);
        evaluator.answers.pop()
    }

    /// Solves a list of goals, and leaves it to the caller to undo the bindings.
    fn solve(&mut self, mut goals: Term, depth: usize) -> Result<(), Stop> {
        self.depth = self.depth.max(depth);
        while let Some((goal, rest)) = goals.as_cons() {
            let (goal, mut rest) = (self.bindings.resolve(goal).clone(), rest.clone());
            let holds = match goal.functor().ok_or(Stop::Unknown)? {
                ("true", []) => true,
                ("fail", []) => false,
                (",", [left, right]) => {
                    rest = Term::list_with_tail([left.clone(), right.clone()], rest);
                    true
                }
                (";", [left, right]) => {
                    self.branch(Term::cons(left.clone(), rest.clone()), depth)?;
                    rest = Term::cons(right.clone(), rest);
                    true
                }
                _ if self.derivation.signatures.is_declared(&goal) => {
                    return self.call(&goal, &rest, depth);
                }
                (name, [left, right]) => self.primitive(name, left, right).ok_or(Stop::Unknown)?,
                _ => return Err(Stop::Unknown),
            };
            if !holds {
                return Ok(());
            }
            goals = rest;
        }
        self.answers.push(self.bindings.apply(&self.goal));
        if self.sampling.is_some() { Err(Stop::Budget) } else { Ok(()) }
    }

    fn branch(&mut self, goals: Term, depth: usize) -> Result<(), Stop> {
        let mark = self.bindings.mark();
        deep(|| self.solve(goals, depth))?;
        self.bindings.undo(mark);
        Ok(())
    }

    fn call(&mut self, goal: &Term, rest: &Term, depth: usize) -> Result<(), Stop> {
        self.steps = self.steps.checked_sub(1).ok_or(Stop::Budget)?;
        self.depth = self.depth.max(depth + 1);
        let rules = PredicateKey::of(goal).and_then(|key| match self.version {
            Version::Initial => self.derivation.original(&key),
            Version::Current => self.derivation.rules(&key),
        });
        let mut rules: Vec<&Rule> = rules.ok_or(Stop::Unknown)?.iter().collect();
        if let Some((rng, limit)) = &mut self.sampling {
            rng.shuffle(&mut rules);
            if depth > *limit {
                rules.sort_by_key(|rule| rule.body.subterms().count());
            }
        }
        for rule in rules {
            let (offset, mark) = (self.next_var, self.bindings.mark());
            self.next_var += rule.variables.count() as u32;
            if self.bindings.unify(goal, &shift(&rule.head, offset)) {
                let body = self.derivation.signatures.spell_out(&shift(&rule.body, offset));
                self.branch(Term::cons(body, rest.clone()), depth + 1)?;
                self.bindings.undo(mark);
            }
        }
        Ok(())
    }

    fn primitive(&mut self, name: &str, left: &Term, right: &Term) -> Option<bool> {
        match name {
            "=" => Some(self.bindings.unify(left, right)),
            GOAL_EQ => {
                let var = self.bindings.resolve(left).as_var()?;
                (!self.bindings.occurs(var, right)).then(|| self.bindings.unify(left, right))
            }
            _ if self.sampling.is_some() => Some(true),
            "\\=" => {
                let (left, right) = (self.bindings.apply(left), self.bindings.apply(right));
                (left.is_ground() && right.is_ground()).then(|| left != right)
            }
            "is" => Some(self.bindings.unify(left, &Term::Int(self.value(right)?))),
            _ => Some(accepted(name)?.contains(&self.value(left)?.cmp(&self.value(right)?))),
        }
    }

    fn value(&self, expression: &Term) -> Option<i64> {
        let expression = self.bindings.resolve(expression);
        let args = expression.args().iter().map(|arg| deep(|| self.value(arg)));
        match (expression, &args.collect::<Option<Vec<i64>>>()?[..]) {
            (Term::Int(value), _) => Some(*value),
            (_, &[a]) if expression.name()? == "-" => a.checked_neg(),
            (_, &[a, b]) => match expression.name()?.as_str() {
                "+" => a.checked_add(b),
                "-" => a.checked_sub(b),
                "*" => a.checked_mul(b),
                "//" => a.checked_div(b),
                "mod" if b > 0 => Some(a.rem_euclid(b)),
                "max" => Some(a.max(b)),
                "min" => Some(a.min(b)),
                _ => None,
            },
            _ => None,
        }
    }
}

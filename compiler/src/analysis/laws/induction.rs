//! Proves equations between total functions by structural induction, after Boyer and Moore:
//! simplify, use the hypothesis, generalise the calls that both sides share, and induct again.

use crate::ir::equational::sorts::{Constructor, Sorts};
use crate::ir::equational::system::{Rule, System, with_args};
use crate::ir::logic::{Matcher, Substitution, shift, var_limit};
use hornpipe_runtime::syntax::{Term, Var, deep};

/// How many inductions may nest.
const MAX_DEPTH: usize = 5;
/// How many subterms the proof of one equation may visit.
const BUDGET: usize = 200_000;
/// The most symbols on a side of a goal.
const MAX_SIZE: usize = 300;

type Equation = [Term; 2];

pub(super) struct Prover<'a> {
    pub system: &'a System,
    pub sorts: &'a Sorts,
    /// For each function, rules that define it.
    pub definitions: &'a [Vec<&'a Rule>],
    /// Laws that are proved, and that keep rewriting finite.
    pub lemmas: &'a [&'a Rule],
    pub fuel: usize,
}

fn is_small(term: &Term) -> bool {
    term.subterms().nth(MAX_SIZE).is_none()
}

/// `term` with each outermost subterm for which `change` has a result replaced by that.
fn replace(term: &Term, change: &impl Fn(&Term) -> Option<Term>) -> Term {
    change(term).unwrap_or_else(|| with_args(term, term.args().iter().map(|a| replace(a, change))))
}

fn fresh([left, right]: &Equation) -> u32 {
    var_limit(left).max(var_limit(right))
}

impl Prover<'_> {
    /// Whether the two sides are shown equal for all values of their variables.
    pub fn proves(&mut self, rule: &Rule) -> bool {
        self.fuel = BUDGET;
        let goal = [rule.left.clone(), rule.right.clone()];
        (1..=MAX_DEPTH).any(|depth| self.prove(&goal, depth))
    }

    /// The normal form; `None` when the budget runs out.
    fn normalise(&mut self, term: &Term) -> Option<Term> {
        self.fuel = self.fuel.checked_sub(1)?;
        let args = term.args().iter().map(|arg| deep(|| self.normalise(arg)));
        let term = with_args(term, args.collect::<Option<Vec<_>>>()?);
        let Some(function) = self.system.function_of(&term) else { return Some(term) };
        let mut matcher = Matcher::new();
        let mut rules = self.definitions[function].iter().chain(self.lemmas);
        match rules.find(|rule| matcher.matches(&rule.left, &term)) {
            Some(rule) => deep(|| self.normalise(&matcher.apply(&rule.right))),
            None => Some(term),
        }
    }

    fn simplify(&mut self, [left, right]: &Equation) -> Option<Equation> {
        Some([self.normalise(left)?, self.normalise(right)?]).filter(|e| e.iter().all(is_small))
    }

    fn prove(&mut self, goal: &Equation, depth: usize) -> bool {
        let Some(goal) = self.simplify(goal) else { return false };
        let [left, right] = &goal;
        let is_data =
            |term: &Term| term.as_var().is_none() && self.system.function_of(term).is_none();
        if left == right {
            return true;
        }
        if is_data(left) && is_data(right) {
            let mut pairs = left.args().iter().zip(right.args());
            return left.same_root(right)
                && pairs.all(|(a, b)| self.prove(&[a.clone(), b.clone()], depth));
        }
        let Some(depth) = depth.checked_sub(1) else { return false };
        let general = self.generalise(&goal);
        self.induct(&general, depth) || general != goal && self.induct(&goal, depth)
    }

    /// The goal with a new variable for each call that occurs on both sides.
    fn generalise(&self, goal: &Equation) -> Equation {
        let mut goal = goal.clone();
        loop {
            let is_shared = |part: &&Term| {
                self.system.function_of(part).is_some() && goal[1].subterms().any(|o| o == *part)
            };
            let Some(shared) = goal[0].subterms().find(is_shared).cloned() else { return goal };
            let var = Term::var(fresh(&goal));
            goal = goal.map(|side| replace(&side, &|part| (*part == shared).then(|| var.clone())));
        }
    }

    /// Tries each variable that keeps a call from being rewritten.
    fn induct(&mut self, goal: &Equation, depth: usize) -> bool {
        let sorts = self.sorts;
        let mut candidates: Vec<(Var, &[Constructor])> = Vec::new();
        for call in goal.iter().flat_map(Term::subterms) {
            let rules = self.system.function_of(call).map_or(&[][..], |own| &self.definitions[own]);
            for rule in rules {
                let mut pending = vec![(&rule.left, call)];
                while let Some((pattern, term)) = pending.pop() {
                    if let (Some(var), Some(cases)) = (term.as_var(), sorts.siblings(pattern)) {
                        let is_new = candidates.iter().all(|(known, _)| *known != var);
                        candidates.extend(is_new.then_some((var, cases)));
                    } else if pattern.same_root(term) {
                        pending.extend(pattern.args().iter().zip(term.args()).rev());
                    }
                }
            }
        }
        candidates
            .into_iter()
            .any(|(var, cases)| cases.iter().all(|case| self.case(goal, var, case, depth)))
    }

    fn case(&mut self, goal: &Equation, var: Var, case: &Constructor, depth: usize) -> bool {
        let first = fresh(goal);
        let fields: Vec<Term> = (first..).take(case.recursive.len()).map(Term::var).collect();
        let instance = |goal: &Equation, var: Var, value: Term| {
            let mut binding = Substitution::new();
            binding.bind(var, value);
            goal.each_ref().map(|side| binding.apply(side))
        };
        let conclusion = instance(goal, var, with_args(&case.example, fields.iter().cloned()));
        let Some(conclusion) = self.simplify(&conclusion) else { return false };
        // The other variables of a hypothesis are universal, so they are renamed apart.
        let offset = first + fields.len() as u32;
        let apart = goal.each_ref().map(|side| shift(side, offset));
        let smaller = fields.iter().zip(&case.recursive).filter(|(_, recursive)| **recursive);
        let mut uses = [conclusion.clone(), conclusion.clone()];
        for (field, _) in smaller {
            let hypothesis = instance(&apart, Var(var.0 + offset), field.clone());
            // Each side of the hypothesis rewrites the same side of the conclusion.
            for (side, goal) in uses.iter_mut().enumerate() {
                let (from, to) = (&hypothesis[side], &hypothesis[1 - side]);
                let rewrite = |part: &Term| {
                    let mut matcher = Matcher::new();
                    let is_anchored = from.as_var().is_none() || from == field;
                    (is_anchored && matcher.matches(field, field) && matcher.matches(from, part))
                        .then(|| matcher.apply(to))
                };
                goal[side] = replace(&goal[side], &rewrite);
            }
        }
        let mut attempts = uses.to_vec();
        attempts.retain(|attempt| *attempt != conclusion);
        attempts.push(conclusion);
        attempts.iter().any(|attempt| self.prove(attempt, depth))
    }
}

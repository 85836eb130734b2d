//! The properties of predicates that some laws need: functionality, and being logical.

use super::Derivation;
use super::formula::{Rule, and, conjuncts, dominates, equation, goal_at, is, replace_at};
use crate::ir::horn::PredicateKey;
use crate::ir::logic::unify;
use crate::passes::goals::primitives::is_arithmetic;
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::FxHashSet;
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// A predicate, and for each argument whether it is an input: `depth(+, -)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Moded {
    /// The predicate.
    pub key: PredicateKey,
    /// Whether each argument is an input.
    pub inputs: Vec<bool>,
}

/// The proof of functionality follows calls no deeper than this.
const MAX_PROOF_DEPTH: usize = 12;

impl Moded {
    /// The input arguments of `call`, or its output arguments.
    pub(crate) fn args(&self, call: &Term, are_inputs: bool) -> Vec<Term> {
        let chosen =
            call.args().iter().zip(&self.inputs).filter(|(_, input)| **input == are_inputs);
        chosen.map(|(arg, _)| arg.clone()).collect()
    }

    /// The term `name(+, -)`.
    pub(super) fn to_term(&self) -> Term {
        let marks = self.inputs.iter().map(|input| Term::atom(if *input { "+" } else { "-" }));
        Term::compound(self.key.name.clone(), marks)
    }
}

/// The outcomes of comparing its two sides on which a test succeeds.
pub(super) fn accepted(test: &str) -> Option<&'static [Ordering]> {
    Some(match test {
        "<" => &[Less],
        "=<" => &[Less, Equal],
        "=:=" => &[Equal],
        "=\\=" => &[Less, Greater],
        ">=" => &[Equal, Greater],
        ">" => &[Greater],
        _ => return None,
    })
}

fn exclude_each_other(first: &Term, second: &Term) -> bool {
    let (Some((p, [a, b])), Some((q, [c, d]))) = (first.functor(), second.functor()) else {
        return false;
    };
    let (Some(these), Some(those)) = (accepted(p), accepted(q)) else { return false };
    ((a, b) == (c, d) && these.iter().all(|order| !those.contains(order)))
        || ((a, b) == (d, c) && these.iter().all(|order| !those.contains(&order.reverse())))
}

impl Derivation {
    /// The first goal that `goal` can reach and that is neither of a predicate in the paper's
    /// language, nor an equality or arithmetic, nor passed by `allow`.
    pub(crate) fn foreign_goal(&self, goal: &Term, allow: impl Fn(&Term) -> bool) -> Option<Term> {
        self.primitive_goal(goal, |goal| is_arithmetic(goal) || allow(goal))
    }

    /// Whether `goal` can reach nothing but equalities, and so raises no error.
    pub(crate) fn is_pure(&self, goal: &Term) -> bool {
        self.primitive_goal(goal, |_| false).is_none()
    }

    fn primitive_goal(&self, goal: &Term, allow: impl Fn(&Term) -> bool) -> Option<Term> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![goal.clone()];
        while let Some(body) = pending.pop() {
            let body = self.signatures.spell_out(&body);
            for path in self.signatures.paths(&body) {
                let goal = goal_at(&body, &path);
                let is_own = matches!(
                    goal.functor(),
                    Some(
                        ("," | ";" | "=" | super::formula::GOAL_EQ, [_, _]) | ("true" | "fail", [])
                    )
                );
                match PredicateKey::of(goal).and_then(|key| Some((self.original(&key)?, key))) {
                    Some((rules, key)) => {
                        if seen.insert(key) {
                            pending.extend(rules.iter().map(|rule| rule.body.clone()));
                        }
                    }
                    None if is_own || allow(goal) => {}
                    None => return Some(goal.clone()),
                }
            }
        }
        None
    }

    /// Whether binding a variable before `goal` is run, and not after, gives the same answers.
    pub(crate) fn is_logical(&self, goal: &Term) -> bool {
        self.foreign_goal(goal, |_| false).is_none()
    }

    /// Whether a call that has succeeded would, with the same inputs, succeed once more in just
    /// the same way. The proof is by induction on the first call's derivation.
    pub(crate) fn is_functional(&self, moded: &Moded) -> bool {
        self.prove(moded, &mut Vec::new())
    }

    fn prove(&self, moded: &Moded, assumed: &mut Vec<Moded>) -> bool {
        if assumed.contains(moded) {
            return true;
        }
        let Some(rules) = self.original(&moded.key).filter(|_| assumed.len() < MAX_PROOF_DEPTH)
        else {
            return false;
        };
        let rules: Vec<Rule> =
            rules.iter().flat_map(|rule| self.signatures.simplify(rule)).collect();
        assumed.push(moded.clone());
        let apart = |(index, rule): (usize, &Rule)| {
            rules[..index].iter().all(|other| exclusive(moded, rule, other))
        };
        let holds = rules.iter().enumerate().all(apart)
            && rules.iter().all(|rule| self.determines(moded, rule, assumed));
        assumed.pop();
        holds
    }

    /// Whether the inputs of `rule` settle each of its goals in turn, and then its outputs.
    fn determines(&self, moded: &Moded, rule: &Rule, assumed: &mut Vec<Moded>) -> bool {
        let mut known: FxHashSet<Var> = Term::list(moded.args(&rule.head, true)).vars().collect();
        for goal in conjuncts(&rule.body) {
            let inputs: Vec<bool> =
                goal.args().iter().map(|arg| arg.vars().all(|var| known.contains(&var))).collect();
            let is_settled = match (PredicateKey::of(&goal), &inputs[..]) {
                (_, [left, right]) if is(&goal, "=", 2) => *left || *right,
                (_, [_, right]) if is(&goal, "is", 2) => *right && is_repeatable(&goal),
                (_, [true, true]) if is_arithmetic(&goal) => is_repeatable(&goal),
                (Some(key), _) => self.prove(&Moded { key, inputs }, assumed),
                (None, _) => false,
            };
            if !is_settled {
                return false;
            }
            known.extend(goal.vars());
        }
        rule.head.vars().all(|var| known.contains(&var))
    }

    /// The functionality law of section 6, as often as it applies: a call with the inputs of an
    /// earlier one becomes equalities between their outputs.
    pub(super) fn share(&self, rule: &Rule, moded: &Moded) -> Rule {
        let mut body = rule.body.clone();
        loop {
            let mut calls = self.signatures.paths(&body);
            calls
                .retain(|path| PredicateKey::of(goal_at(&body, path)).as_ref() == Some(&moded.key));
            let args = |path: &[usize], are_inputs| moded.args(goal_at(&body, path), are_inputs);
            let mut pairs =
                calls.iter().flat_map(|first| calls.iter().map(move |later| (first, later)));
            let Some((first, later)) = pairs.find(|(first, later)| {
                dominates(&body, first, later) && args(first, true) == args(later, true)
            }) else {
                return rule.with_body(body);
            };
            let outputs = args(first, false).into_iter().zip(args(later, false));
            body = replace_at(&body, later, and(outputs.map(|(old, new)| equation(old, new))));
        }
    }
}

/// Whether arithmetic gives the same result each time.
fn is_repeatable(goal: &Term) -> bool {
    let varies = |name: &str| matches!(name, "random" | "random_float" | "cputime" | "realtime");
    !goal.subterms().filter_map(Term::name).any(|name| varies(name))
}

/// Whether no inputs let both clauses succeed: their patterns clash, or their tests do.
fn exclusive(moded: &Moded, first: &Rule, second: &Rule) -> bool {
    let (head, body) = first.clone().adopt(second);
    let inputs = |head| Term::list(moded.args(head, true));
    let Some(unifier) = unify(&inputs(&first.head), &inputs(&head)) else { return true };
    let (these, those) = (conjuncts(&unifier.apply(&first.body)), conjuncts(&unifier.apply(&body)));
    these.iter().any(|this| those.iter().any(|that| exclude_each_other(this, that)))
}

//! Input guards: one-way unification (Definition 1) and conditions. Nothing here binds.

use super::code::{Choice, Symbols, Template};
use super::value::{Value, Variable};
use crate::ir::guarded::condition::{Condition, decide};
use crate::ir::logic::{Evaluator, unify};
use hornpipe_runtime::syntax::{Term, deep};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// What evaluating guards needs.
pub(super) struct Tester<'a> {
    pub symbols: &'a Symbols,
    pub evaluator: Evaluator,
    /// The variables that the guards so far wait for.
    pub waits: Vec<Rc<Variable>>,
    stamp: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    True,
    False,
    Waits,
}

impl<'a> Tester<'a> {
    pub fn new(symbols: &'a Symbols) -> Tester<'a> {
        Tester { symbols, evaluator: Evaluator::default(), waits: Vec::new(), stamp: 0 }
    }

    /// A number for a walk that no other has had.
    pub fn stamp(&mut self) -> u64 {
        self.stamp += 1;
        self.stamp
    }

    /// The values as compile-time terms that share their variables.
    pub fn export(&self, values: &[Value]) -> Vec<Term> {
        let mut numbers = FxHashMap::default();
        let mut variable = |own: &Rc<Variable>| {
            let next = numbers.len() as u32;
            Term::var(*numbers.entry(Rc::as_ptr(own)).or_insert(next))
        };
        values
            .iter()
            .map(|own| self.symbols.export(own, &mut { usize::MAX }, &mut variable))
            .collect()
    }

    /// The first unbound variable of `value`.
    pub fn unbound(&mut self, value: &Value) -> Option<Rc<Variable>> {
        value.find_variable(self.stamp(), &|_| true).cloned()
    }

    /// Tries the input guard of `choice`, whose new variables in `values` must be unset.
    #[inline]
    pub fn attempt(&mut self, choice: &Choice, values: &mut [Value], known: usize) -> Verdict {
        let start = self.waits.len();
        let mut holds = choice.inputs.iter().all(|(subject, pattern)| match subject {
            Template::Var(position, _) if *position < known => {
                let (old, new) = values.split_at_mut(known);
                self.matches(&old[*position], pattern, new, known)
            }
            _ => self.matches(&subject.build(values), pattern, values, 0),
        });
        let matched = self.waits.len();
        if holds && (matched > start + 1 || (matched > start && choice.compares)) {
            holds = self.can_match(choice, &values[..known], start);
        }
        holds =
            holds && choice.conditions.iter().all(|(kind, test)| self.test(*kind, test, values));
        if matched > start && self.waits.len() > matched {
            // Until the patterns match, a condition may wait for variables that only it has seen.
            let is_shared = |own: &Rc<Variable>| Rc::strong_count(own) > 1;
            values[known..].fill(Value::Unset);
            let extra = self.waits.split_off(matched);
            self.waits.extend(extra.into_iter().filter(is_shared));
        }
        match (holds, self.waits.len() > start) {
            (false, _) => {
                self.waits.truncate(start);
                Verdict::False
            }
            (true, true) => Verdict::Waits,
            (true, false) => Verdict::True,
        }
    }

    /// `false` if the match can never succeed. The pattern's variables are in `values`, which
    /// starts at the position `first`.
    fn matches(
        &mut self,
        value: &Value,
        pattern: &Template,
        values: &mut [Value],
        first: usize,
    ) -> bool {
        match (value.resolved(), pattern) {
            (value, Template::Var(position, _)) => match &mut values[position - first] {
                own @ Value::Unset => *own = value.clone(),
                earlier => return self.compare(value, earlier),
            },
            (Value::Var(variable), _) => self.waits.push(variable.clone()),
            (value @ Value::Struct(_), Template::Constant(constant)) => {
                return self.compare(value, constant);
            }
            (value, Template::Constant(constant)) => return value.is(constant),
            (Value::Struct(cell), Template::Struct(shape)) if cell.functor == shape.functor => {
                let mut parts = cell.args.iter().zip(&shape.arguments);
                let mut all = || parts.all(|(part, own)| self.matches(part, own, values, first));
                return if shape.is_deep { deep(all) } else { all() };
            }
            _ => return false,
        }
        true
    }

    /// `false` if the two differ at some place. They are identical if nothing is added to the waits.
    fn compare(&mut self, left: &Value, right: &Value) -> bool {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            match (left.resolved(), right.resolved()) {
                (left, right) if left.is(right) => {}
                (Value::Var(a), Value::Var(b)) => self.waits.extend([a.clone(), b.clone()]),
                (Value::Var(own), _) | (_, Value::Var(own)) => self.waits.push(own.clone()),
                (Value::Struct(a), Value::Struct(b)) if a.functor == b.functor => {
                    pending.extend(a.args.iter().zip(&b.args).rev());
                }
                _ => return false,
            }
        }
        true
    }

    /// Whether a guard that waits is unifiable. It may not be if it asks two things of a variable.
    #[cold]
    fn can_match(&mut self, choice: &Choice, known: &[Value], start: usize) -> bool {
        let mut seen = FxHashSet::default();
        if !choice.compares && self.waits[start..].iter().all(|own| seen.insert(Rc::as_ptr(own))) {
            return true;
        }
        let mut values = known.to_vec();
        values.resize(choice.variables, Value::Unset);
        let sides = choice.inputs.iter().flat_map(|(subject, pattern)| [subject, pattern]);
        let terms = self.export(&sides.map(|side| side.build(&mut values)).collect::<Vec<_>>());
        let side = |first: usize| Term::compound("", terms.iter().skip(first).step_by(2).cloned());
        unify(&side(0), &side(1)).is_some()
    }

    /// `false` if the condition can never hold.
    #[inline]
    fn test(&mut self, kind: Condition, test: &Template, values: &mut [Value]) -> bool {
        if let (Condition::Compare(comparison), Template::Struct(shape)) = (kind, test)
            && let Some(left) = shape.arguments[0].small_value(values)
            && let Some(right) = shape.arguments[1].small_value(values)
        {
            return comparison.holds(Some(left.cmp(&right)));
        }
        let atom = test.build(values);
        let Value::Struct(cell) = &atom else { return false };
        let (start, mut budget) = (self.waits.len(), usize::MAX);
        match kind {
            Condition::Compare(_) => {
                if let Some(variable) = self.unbound(&atom) {
                    self.waits.push(variable);
                    return true;
                }
            }
            Condition::Bound => match cell.args[0].resolved() {
                Value::Var(variable) => {
                    self.waits.push(variable.clone());
                    return true;
                }
                Value::Struct(_) => {
                    return matches!(self.symbols.name(cell.functor).as_str(), "wait" | "compound");
                }
                _ => {}
            },
            Condition::Differ => {
                let may_be_equal = self.compare(&cell.args[0], &cell.args[1]);
                if may_be_equal && self.waits.len() == start {
                    return false;
                }
                let verdict = may_be_equal.then(|| self.export(std::slice::from_ref(&atom)));
                if verdict.is_none_or(|terms| decide(&terms[0], &mut self.evaluator).is_some()) {
                    self.waits.truncate(start);
                }
                return true;
            }
        }
        let term = self.symbols.export(&atom, &mut budget, &mut |_| Term::var(0));
        decide(&term, &mut self.evaluator) == Some(true)
    }
}

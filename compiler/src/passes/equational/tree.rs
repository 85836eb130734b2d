//! The rules of a function as one decision tree, which applies the first rule that fits.
//!
//! The rules are tried in order at compile time, against what the tests so far have shown. So no
//! path makes a test twice, or evaluates a term twice, be it in a condition or a right side.
//!
//! ```text
//! ins(X, nil) -> one(X).                          ins(X, L, Z) :-
//! ins(X, c(Y, R)) -> c(X, c(Y, R))                    (   L = nil -> Z = one(X)
//!     :- le(X, Y) = true.                             ;   L = c(Y, R) -> le(X, Y, B),
//! ins(X, c(Y, R)) -> c(Y, ins(X, R))                      (   B = true -> Z = c(X, L)
//!     :- le(X, Y) = false.                                ;   B = false -> Z = c(Y, U), ins(X, R, U)
//! ```

use crate::ir::diagnostic::Span;
use crate::ir::equational::condition::{Condition, Relation};
use crate::ir::equational::system::{Rule, System, with_args};
use crate::ir::horn::{Goal, Variables};
use hornpipe_runtime::syntax::{Atom, Term, Var, deep};
use rustc_hash::FxHashMap;

/// A ground pattern with more symbols than this is compared whole.
const LARGE: usize = 64;

/// What is known on one path of the tree. A *value* is a term over the clause's variables that
/// needs no more evaluation.
#[derive(Clone, Default)]
pub(super) struct Knowledge {
    /// The root of a variable's value, applied to variables.
    shapes: FxHashMap<Var, Term>,
    /// Roots that a variable's value does not have.
    excluded: Vec<(Var, Term)>,
    /// Whether two values are identical.
    compared: Vec<(Term, Term, bool)>,
    /// The variable that holds a term that was taken apart.
    parts: FxHashMap<Term, Var>,
    /// The variable that holds the value of a call on values.
    calls: FxHashMap<Term, Var>,
}

enum Test {
    /// Whether the variable's value has the root of this pattern.
    Root(Var, Term),
    Same(Term, Term),
}

/// Whether a rule applies, as far as is known.
enum Verdict {
    Yes,
    No,
    Ask(Test),
}

/// The value of each variable of a rule.
pub(super) type Bindings = FxHashMap<Var, Term>;

impl Knowledge {
    fn matches(&self, pattern: &Term, value: &Term, bindings: &mut Bindings) -> Verdict {
        if let Some(var) = pattern.as_var() {
            return match bindings.get(&var) {
                Some(earlier) => self.same(earlier, value),
                None => {
                    bindings.insert(var, value.clone());
                    Verdict::Yes
                }
            };
        }
        let shape = match value.as_var() {
            None => value,
            Some(var) if self.shapes.contains_key(&var) => &self.shapes[&var],
            Some(var) if self.excluded.iter().any(|(v, r)| *v == var && r.same_root(pattern)) => {
                return Verdict::No;
            }
            Some(_) if pattern.is_ground() && pattern.subterms().nth(LARGE).is_some() => {
                return self.recalled(value, pattern);
            }
            Some(var) => return Verdict::Ask(Test::Root(var, pattern.clone())),
        };
        match shape.same_root(pattern) {
            true => self.all_match(pattern.args(), shape.args(), bindings),
            false => Verdict::No,
        }
    }

    /// A pattern that cannot match saves the tests of those before it.
    fn all_match(&self, patterns: &[Term], values: &[Term], bindings: &mut Bindings) -> Verdict {
        let mut verdict = Verdict::Yes;
        for (pattern, value) in patterns.iter().zip(values) {
            match (deep(|| self.matches(pattern, value, bindings)), &verdict) {
                (Verdict::No, _) => return Verdict::No,
                (own, Verdict::Yes) => verdict = own,
                _ => {}
            }
        }
        verdict
    }

    fn same(&self, a: &Term, b: &Term) -> Verdict {
        match (a.is_ground(), b.is_ground()) {
            _ if a == b => Verdict::Yes,
            (true, _) => self.matches(a, b, &mut Bindings::default()),
            (_, true) => self.matches(b, a, &mut Bindings::default()),
            _ => self.recalled(a, b),
        }
    }

    fn recalled(&self, a: &Term, b: &Term) -> Verdict {
        match self.compared.iter().find(|(x, y, _)| (x, y) == (a, b) || (y, x) == (a, b)) {
            Some((_, _, true)) => Verdict::Yes,
            Some((_, _, false)) => Verdict::No,
            None => Verdict::Ask(Test::Same(a.clone(), b.clone())),
        }
    }
}

/// The builder of one clause's body.
pub(super) struct Tree<'a> {
    pub system: &'a System,
    /// The predicate of each function.
    pub predicates: &'a [Atom],
    pub variables: Variables,
    /// How many more tests the clause may have.
    pub budget: usize,
    pub span: Span,
}

/// The call that a tree decides.
pub(super) struct Subject {
    pub args: Vec<Term>,
    pub result: Term,
    /// What to do if no rule applies.
    pub otherwise: Goal,
}

impl Tree<'_> {
    /// The value of `term`, after the goals that this adds.
    pub fn value(
        &mut self,
        term: &Term,
        bindings: &Bindings,
        known: &mut Knowledge,
        goals: &mut Vec<Term>,
    ) -> Term {
        if let Some(var) = term.as_var() {
            return bindings.get(&var).unwrap_or(term).clone();
        }
        let args = term.args().iter().map(|arg| deep(|| self.value(arg, bindings, known, goals)));
        let value = with_args(term, args.collect::<Vec<_>>());
        let Some(function) = self.system.function_of(term) else {
            // Only a flat term can have been taken apart, and a constant needs no variable.
            let is_flat =
                !value.is_ground() && value.args().iter().all(|arg| arg.args().is_empty());
            let whole = is_flat.then(|| known.parts.get(&value)).flatten();
            return whole.map_or(value, |var| Term::Var(*var));
        };
        Term::Var(*known.calls.entry(value).or_insert_with_key(|call| {
            let result = self.variables.fresh(None);
            let args = call.args().iter().cloned().chain([Term::Var(result)]);
            goals.push(Term::compound(self.predicates[function].clone(), args));
            result
        }))
    }

    /// The goals that bind `result` to the value of `term`. The last call stays last.
    pub fn reduce(
        &mut self,
        term: &Term,
        result: &Term,
        bindings: &Bindings,
        known: &mut Knowledge,
    ) -> Vec<Term> {
        let mut goals = Vec::new();
        let value = self.value(term, bindings, known, &mut goals);
        match goals.last_mut().map(|last| (last.args().split_last(), last.clone())) {
            Some((Some((own, inputs)), last)) if *own == value => {
                let call = with_args(&last, inputs.iter().chain([result]).cloned());
                goals.pop();
                goals.push(call);
            }
            _ => {
                let binding = Term::compound("=", [result.clone(), value]);
                goals.insert(goals.len().saturating_sub(1), binding);
            }
        }
        goals
    }

    fn applies(
        &mut self,
        rule: &Rule,
        args: &[Term],
        bindings: &mut Bindings,
        known: &mut Knowledge,
        goals: &mut Vec<Term>,
    ) -> Verdict {
        let mut verdict = known.all_match(rule.left.args(), args, bindings);
        for Condition { relation, left, right } in rule.conditions() {
            let Verdict::Yes = verdict else { break };
            let left = self.value(&left, bindings, known, goals);
            verdict = if relation == Relation::Same && self.system.is_value(&right) {
                known.matches(&right, &left, bindings)
            } else {
                let right = self.value(&right, bindings, known, goals);
                match (relation, known.same(&left, &right)) {
                    (Relation::Differ, Verdict::Yes) => Verdict::No,
                    (Relation::Differ, Verdict::No) => Verdict::Yes,
                    (_, verdict) => verdict,
                }
            };
        }
        verdict
    }

    /// The tree for `rules`; `None` if it outgrows the budget.
    pub fn decide(
        &mut self,
        rules: &[&Rule],
        subject: &Subject,
        mut known: Knowledge,
    ) -> Option<Goal> {
        let (mut goals, mut last, span) = (Vec::new(), None, self.span);
        for (index, rule) in rules.iter().enumerate() {
            let mut bindings = Bindings::default();
            last = match self.applies(rule, &subject.args, &mut bindings, &mut known, &mut goals) {
                Verdict::No => continue,
                Verdict::Ask(test) => Some(self.branch(test, &rules[index..], subject, known)?),
                Verdict::Yes => {
                    goals.extend(self.reduce(
                        rule.result(),
                        &subject.result,
                        &bindings,
                        &mut known,
                    ));
                    Some(Goal::truth(span))
                }
            };
            break;
        }
        let last = last.unwrap_or_else(|| subject.otherwise.clone());
        Some(Goal::and(goals.into_iter().map(|goal| Goal::call(goal, span)).chain([last]), span))
    }

    fn branch(
        &mut self,
        test: Test,
        rules: &[&Rule],
        subject: &Subject,
        mut no: Knowledge,
    ) -> Option<Goal> {
        self.budget = self.budget.checked_sub(1)?;
        let mut yes = no.clone();
        let test = match test {
            Test::Root(var, pattern) => {
                let parts = pattern.args().iter().map(|_| Term::Var(self.variables.fresh(None)));
                let shape = with_args(&pattern, parts);
                yes.shapes.insert(var, shape.clone());
                yes.parts.insert(shape.clone(), var);
                no.excluded.push((var, pattern));
                Term::compound("=", [Term::Var(var), shape])
            }
            Test::Same(a, b) => {
                yes.compared.push((a.clone(), b.clone(), true));
                no.compared.push((a.clone(), b.clone(), false));
                Term::compound("==", [a, b])
            }
        };
        let then = deep(|| self.decide(rules, subject, yes))?;
        let otherwise = deep(|| self.decide(rules, subject, no))?;
        Some(Goal::if_then_else(Goal::call(test, self.span), then, otherwise, self.span))
    }
}

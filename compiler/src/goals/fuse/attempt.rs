//! One attempt to fuse a pair of calls: define, unfold, replace and fold.

use super::pairs::{Pair, Walkers, calls, is_small};
use crate::goals::derive::formula::{and, conjuncts, dominates, equation, goal_at, replace_at};
use crate::goals::derive::{Derivation, Law, Moded, Rule, Selection, Step, Target};
use crate::horn::{PredicateKey, Variables};
use crate::logic::{Matcher, distinct_vars};
use hornpipe_runtime::syntax::{Atom, Term, Var};

/// The shape of the definition.
#[derive(Clone, Copy)]
pub struct Style {
    /// Whether the second call is the right side of a goal equality, and so keeps its turn.
    delayed: bool,
    /// Whether the calls share only the walked variables, and the head shows every variable.
    general: bool,
}

impl Style {
    /// The cheapest at run time first.
    pub const ALL: [Style; 4] = [
        Style { delayed: false, general: false },
        Style { delayed: false, general: true },
        Style { delayed: true, general: false },
        Style { delayed: true, general: true },
    ];
}

/// `head :- first, second`, or `head :- first, G = second` where `G` is `delayed`.
struct Definition {
    key: PredicateKey,
    head: Term,
    first: Term,
    second: Term,
    delayed: Option<Var>,
    variables: Variables,
}

impl Definition {
    fn new(pair: &Pair, name: Atom, style: Style) -> Definition {
        let mut variables = pair.rule.variables.clone();
        let mut generalise = |call: &Term| {
            let args = call.args().iter().map(|arg| match arg.as_var() {
                Some(var) if !style.general || pair.walked.contains(&var) => arg.clone(),
                var => Term::Var(
                    variables.fresh(var.and_then(|var| pair.rule.variables.name(var).cloned())),
                ),
            });
            Term::compound(call.name().cloned().unwrap_or_default(), args.collect::<Vec<_>>())
        };
        let (first, second) = (generalise(&pair.first), generalise(&pair.second));
        let count = |term: &Term, var: Var| term.vars().filter(|other| *other == var).count();
        let is_intermediate = |var: Var| {
            let in_clause = count(&pair.rule.head, var) + count(&pair.rule.body, var);
            pair.walked.contains(&var) && in_clause == count(&first, var) + count(&second, var)
        };
        let mut parameters = distinct_vars(first.vars().chain(second.vars()));
        parameters.retain(|var| style.general || !is_intermediate(*var));
        let delayed = style.delayed.then(|| variables.fresh(Some("G".into())));
        parameters.extend(delayed);
        let key = PredicateKey::new(name.clone(), parameters.len());
        let head = Term::compound(name, parameters.into_iter().map(Term::Var));
        Definition { key, head, first, second, delayed, variables }
    }

    fn clause(&self) -> Term {
        let second = self
            .delayed
            .map_or(self.second.clone(), |var| equation(Term::Var(var), self.second.clone()));
        Term::compound(":-", [self.head.clone(), and([self.first.clone(), second])])
    }
}

pub struct Attempt<'a> {
    pub derivation: Derivation,
    walkers: &'a Walkers,
    budget: &'a mut usize,
}

fn clause_of(key: &PredicateKey, index: usize) -> Target {
    Target { key: key.clone(), clauses: Some(vec![index]) }
}

impl<'a> Attempt<'a> {
    pub fn new(derivation: Derivation, walkers: &'a Walkers, budget: &'a mut usize) -> Attempt<'a> {
        Attempt { derivation, walkers, budget }
    }

    /// Takes the step if the budget and the checker allow it.
    fn step(&mut self, step: Step, names: &Variables) -> Option<()> {
        *self.budget = self.budget.checked_sub(1)?;
        let mut next = self.derivation.clone();
        next.apply(step, names).ok()?;
        self.derivation = next;
        Some(())
    }

    fn rules(&self, key: &PredicateKey) -> Option<Vec<Rule>> {
        self.derivation.rules(key).filter(|rules| is_small(rules)).map(<[Rule]>::to_vec)
    }

    /// Fuses `pair` in the clauses of `owner`, and gives the new predicate.
    pub fn fuse(
        &mut self,
        owner: &PredicateKey,
        pair: &Pair,
        name: Atom,
        style: Style,
    ) -> Option<PredicateKey> {
        let definition = Definition::new(pair, name, style);
        let key = &definition.key;
        let whole = || Target { key: key.clone(), clauses: None };
        let none = Variables::default();
        self.step(Step::Define(definition.clause()), &definition.variables)?;
        self.step(Step::Unfold(whole(), Selection::Leftmost), &none)?;
        self.unfold_second(&definition)?;
        for moded in self.repeated_functions(key)? {
            self.step(Step::Apply(whole(), Law::Functional(moded)), &none);
        }
        let has_equality_to_move = |rule: &Rule| self.derivation.hoist(rule).body != rule.body;
        if !style.delayed && self.rules(key)?.iter().any(has_equality_to_move) {
            self.step(Step::Apply(whole(), Law::Hoist), &none)?;
        }
        let is_recursive = self.fold_all(key, &definition)?;
        (is_recursive && self.is_one_pass(&definition)? && self.fold_all(owner, &definition)?)
            .then(|| key.clone())
    }

    /// Unfolds the second call wherever the first has laid bare the structure that it walks.
    fn unfold_second(&mut self, definition: &Definition) -> Option<()> {
        let callee = PredicateKey::of(&definition.second)?;
        for (index, rule) in self.rules(&definition.key)?.iter().enumerate().rev() {
            let (_, second) = calls(&self.derivation, rule).pop()?;
            if self.walkers.walked(&second).iter().any(|arg| arg.as_var().is_none()) {
                let step = Step::Unfold(
                    clause_of(&definition.key, index),
                    Selection::Last(callee.clone()),
                );
                self.step(step, &Variables::default())?;
            }
        }
        Some(())
    }

    /// The predicates that are called twice with inputs which provably settle their outputs.
    fn repeated_functions(&self, key: &PredicateKey) -> Option<Vec<Moded>> {
        let mut found: Vec<Moded> = Vec::new();
        for rule in self.rules(key)? {
            let calls = calls(&self.derivation, &rule);
            for (early, first) in &calls {
                let repeats = calls.iter().filter(|(late, call)| {
                    call.same_root(first) && dominates(&rule.body, early, late)
                });
                for (_, second) in repeats {
                    let inputs =
                        first.args().iter().zip(second.args()).map(|(a, b)| a == b).collect();
                    let moded = Moded { key: PredicateKey::of(first)?, inputs };
                    if !found.contains(&moded) && self.derivation.is_functional(&moded) {
                        found.push(moded);
                    }
                }
            }
        }
        Some(found)
    }

    /// Folds every instance of the definition in the clauses of `key`; says if there was one.
    fn fold_all(&mut self, key: &PredicateKey, definition: &Definition) -> Option<bool> {
        let mut has_folded = false;
        for index in 0..self.rules(key)?.len() {
            while self.folds(&self.rules(key)?[index], definition).into_iter().any(|new| {
                self.step(Step::Fold(clause_of(key, index), vec![new.to_term()]), &new.variables)
                    .is_some()
            }) {
                has_folded = true;
            }
        }
        Some(has_folded)
    }

    /// What `rule` would become by each fold that matches. The checker has the last word.
    fn folds(&self, rule: &Rule, definition: &Definition) -> Vec<Rule> {
        let calls = calls(&self.derivation, rule);
        let mut found = Vec::new();
        for (early, first) in &calls {
            for (late, second) in
                calls.iter().filter(|(late, _)| dominates(&rule.body, early, late))
            {
                let mut matcher = Matcher::new();
                if !(matcher.matches(&definition.first, first)
                    && matcher.matches(&definition.second, second))
                {
                    continue;
                }
                let mut new = rule.clone();
                let mut stand_in = Term::atom("true");
                if let Some(delayed) = definition.delayed {
                    stand_in = Term::Var(new.variables.fresh(Some("G".into())));
                    matcher.matches(&Term::Var(delayed), &stand_in);
                }
                // Other branches may hold the very same call, which the goal variable serves too.
                let is_same = |path| {
                    definition.delayed.is_some()
                        && goal_at(&rule.body, path) == second
                        && dominates(&rule.body, early, path)
                };
                for (path, _) in calls.iter().filter(|(path, _)| path == late || is_same(path)) {
                    new.body = replace_at(&new.body, path, stand_in.clone());
                }
                new.body =
                    and(conjuncts(&replace_at(&new.body, early, matcher.apply(&definition.head))));
                found.push(new);
            }
        }
        found
    }

    /// Whether no clause is left with a recursive call of the pair that did not fold.
    fn is_one_pass(&self, definition: &Definition) -> Option<bool> {
        let is_clean = |rule: &Rule| {
            let calls = calls(&self.derivation, rule);
            let count = |like: &Term| calls.iter().filter(|(_, call)| call.same_root(like)).count();
            let is_walk = |call: &Term| {
                call.same_root(&definition.first) || call.same_root(&definition.second)
            };
            // Where the first call has ended, the second may go on alone, as `append` does.
            match calls.iter().filter(|(_, call)| is_walk(call)).count() {
                0 => true,
                1 => count(&definition.head) == 0 && count(&definition.second) == 1,
                _ => false,
            }
        };
        Some(self.rules(&definition.key)?.iter().all(is_clean))
    }
}

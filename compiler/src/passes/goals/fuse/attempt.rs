//! One attempt to fuse a pair of calls: define, unfold, replace and fold.

use super::pairs::{Pair, Walkers, calls, is_small};
use crate::ir::horn::{PredicateKey, Variables};
use crate::ir::logic::{Matcher, distinct_vars};
use crate::passes::goals::derive::formula::{
    Path, and, conjuncts, dominates, equation, is, replace_at,
};
use crate::passes::goals::derive::{Derivation, Law, Moded, Rule, Selection, Step, Target};
use hornpipe_runtime::syntax::{Atom, Term, Var};

/// The shape of the definition.
#[derive(Clone, Copy)]
pub struct Style {
    /// Whether the second call is the right side of a goal equality, and so keeps its turn.
    pub delayed: bool,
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
    fn new(pair: &Pair, walkers: &Walkers, name: Atom, style: Style) -> Definition {
        let mut variables = pair.rule.variables.clone();
        let mut generalise = |call: &Term| {
            let args = call.args().iter().map(|arg| match arg.as_var() {
                Some(var) if !style.general || pair.walked.contains(&var) => arg.clone(),
                None if walkers.walked(call).contains(&arg)
                    && arg.vars().any(|var| pair.walked.contains(&var)) =>
                {
                    arg.clone()
                }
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

    /// `rule` with the definition in place of `first`, and with `seconds` left to it. Where those
    /// differ, it gets a new variable, and each of them an equality.
    fn fold(&self, rule: &Rule, first: (&Path, &Term), seconds: &[&(Path, Term)]) -> Option<Rule> {
        let mut new = rule.clone();
        let (_, model) = seconds.first()?;
        let common = model.args().iter().enumerate().map(|(index, arg)| {
            let is_shared = seconds.iter().all(|(_, call)| call.args()[index] == *arg);
            if is_shared { arg.clone() } else { Term::Var(new.variables.fresh(None)) }
        });
        let common = Term::compound(model.name()?.clone(), common.collect::<Vec<_>>());
        let mut matcher = Matcher::new();
        (matcher.matches(&self.first, first.1) && matcher.matches(&self.second, &common))
            .then_some(())?;
        let stand_in = self.delayed.map(|delayed| {
            let goal = Term::Var(new.variables.fresh(Some("G".into())));
            matcher.matches(&Term::Var(delayed), &goal);
            goal
        });
        for (path, call) in seconds {
            let differing = common.args().iter().zip(call.args()).filter(|(a, b)| a != b);
            let equalities = differing.map(|(a, b)| equation(a.clone(), b.clone()));
            new.body = replace_at(&new.body, path, and(equalities.chain(stand_in.clone())));
        }
        new.body = and(conjuncts(&replace_at(&new.body, first.0, matcher.apply(&self.head))));
        Some(new)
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
    /// Whether it has dropped a repeated call that walks a structure.
    pub has_saved_walk: bool,
    walkers: &'a Walkers,
    budget: &'a mut usize,
}

fn clause_of(key: &PredicateKey, index: usize) -> Target {
    Target { key: key.clone(), clauses: Some(vec![index]) }
}

impl<'a> Attempt<'a> {
    pub fn new(derivation: Derivation, walkers: &'a Walkers, budget: &'a mut usize) -> Attempt<'a> {
        Attempt { derivation, has_saved_walk: false, walkers, budget }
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
        let definition = Definition::new(pair, self.walkers, name, style);
        let key = &definition.key;
        let whole = || Target { key: key.clone(), clauses: None };
        let none = Variables::default();
        self.step(Step::Define(definition.clause()), &definition.variables)?;
        self.step(Step::Unfold(whole(), Selection::Leftmost), &none)?;
        self.share_repeated_calls(key)?;
        self.unfold_second(&definition)?;
        self.share_repeated_calls(key)?;
        let has_equality_to_move = |rule: &Rule| self.derivation.hoist(rule).body != rule.body;
        let rules = self.rules(key)?;
        // An equality that passed arithmetic could turn its error into a failure.
        let keeps_errors = |rule: &Rule| {
            let goals = conjuncts(&rule.body);
            let passed = goals.iter().rposition(|goal| is(goal, "=", 2)).unwrap_or(0);
            goals[..passed].iter().all(|goal| self.derivation.is_pure(goal))
        };
        if !style.delayed
            && rules.iter().any(has_equality_to_move)
            && rules.iter().all(keeps_errors)
        {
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
            let Some((_, second)) = calls(&self.derivation, rule).pop() else { continue };
            let has_shared = !second.same_root(&definition.second);
            if !has_shared && self.walkers.walked(&second).iter().any(|arg| arg.as_var().is_none())
            {
                let step = Step::Unfold(
                    clause_of(&definition.key, index),
                    Selection::Last(callee.clone()),
                );
                self.step(step, &Variables::default())?;
            }
        }
        Some(())
    }

    fn share_repeated_calls(&mut self, key: &PredicateKey) -> Option<()> {
        for moded in self.repeated_functions(key)? {
            let whole = Target { key: key.clone(), clauses: None };
            let walks = self.walkers.has(&moded.key);
            let step = self.step(Step::Apply(whole, Law::Functional(moded)), &Variables::default());
            self.has_saved_walk |= walks && step.is_some();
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
            let later = || calls.iter().filter(|(late, _)| dominates(&rule.body, early, late));
            for second in later() {
                // Other branches may walk on from the same place, and one goal can serve them all.
                let walk = |call: &Term| self.walkers.walked(call).first().copied().cloned();
                let is_twin = |(_, call): &&(Path, Term)| {
                    call.same_root(&second.1) && walk(call) == walk(&second.1)
                };
                let twins: Vec<_> = later().filter(is_twin).collect();
                if definition.delayed.is_some() && twins.len() > 1 && twins[0] == second {
                    found.extend(definition.fold(rule, (early, first), &twins));
                }
                found.extend(definition.fold(rule, (early, first), &[second]));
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

//! The rules R1 to R3 with their side conditions, and admissibility (Definition 6).

use super::formula::{Rule, and, conjuncts, disjuncts, goal_at, or, replace_at};
use super::{Definition, Derivation, Refusal, Selection, Step, Target};
use crate::ir::horn::{PredicateKey, Variables};
use crate::ir::logic::distinct_vars;
use crate::passes::goals::primitives::unwrapped;
use crate::passes::goals::typing::Symbols;
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::Term;
use rustc_hash::FxHashSet;
use std::rc::Rc;

pub(super) type Checked<T = ()> = Result<T, String>;

pub(super) fn inadmissible(key: &PredicateKey) -> String {
    format!(
        "the sequence is not admissible: it folds with {key}, so the first change to that \
         definition must be its parallel leftmost unfolding, `unfold({key})`"
    )
}

pub(super) fn head_and_body(clause: &Term) -> (&Term, Term) {
    match clause.functor() {
        Some((":-", [head, body])) => (head, body.clone()),
        _ => (clause, Term::atom("true")),
    }
}

impl Derivation {
    /// Takes a step whose terms have these variables. After a refusal, drop the derivation.
    pub fn apply(&mut self, step: Step, names: &Variables) -> Result<(), Refusal> {
        let outcome = match &step {
            Step::Define(clause) => self.define(clause, names),
            Step::Unfold(target, selection) => self.unfold(target, selection),
            Step::Fold(target, clauses) => self.fold(target, clauses, names),
            Step::Replace(target, clauses) => self.replace(target, clauses, names),
            Step::Apply(target, law) => self.use_law(target, law),
            Step::Declare(name, strength, old, new) => {
                self.declare(name, *strength, [old, new], names)
            }
            Step::Redirect(clause) => self.redirect(clause, names),
            Step::Keep(keys) => self.keep(keys),
        };
        outcome.map_err(|reason| Refusal { step: self.steps.len(), reason })?;
        self.steps.push((step, names.clone()));
        Ok(())
    }

    fn stated(&self, clause: &Term, names: &Variables) -> Rule {
        let (head, body) = head_and_body(clause);
        Rule::new(head, &body, names.clone(), &self.signatures, Symbols::Nowhere)
    }

    fn called_in(&self, body: &Term) -> Vec<PredicateKey> {
        let body = self.signatures.spell_out(body);
        self.signatures
            .paths(&body)
            .iter()
            .filter_map(|path| PredicateKey::of(goal_at(&body, path)))
            .collect()
    }

    pub(super) fn check_initial_only(&self, body: &Term, rule: &str) -> Checked {
        match self.called_in(body).iter().find(|key| self.definitions.contains_key(*key)) {
            Some(key) => {
                Err(format!("{rule} allows only predicates of the initial program, not {key}"))
            }
            None => Ok(()),
        }
    }

    fn define(&mut self, clause: &Term, names: &Variables) -> Checked {
        let (head, body) = head_and_body(clause);
        let key = PredicateKey::of(head).ok_or("the head of a definition must be an atom")?;
        let is_predefined =
            catalog::provider(&key.name, key.arity).is_some() || unwrapped(head).is_some();
        if is_predefined || self.signatures.is_declared(head) {
            return Err(format!("R1 needs a new predicate, but {key} exists"));
        }
        let parameters = distinct_vars(head.args().iter().filter_map(Term::as_var));
        if parameters.len() != key.arity
            || parameters.iter().any(|var| body.vars().all(|v| v != *var))
        {
            return Err("R1 needs the head's arguments to be distinct variables of the body".into());
        }
        let signatures = Rc::make_mut(&mut self.signatures);
        let types = signatures.clause_types(head, &body, Symbols::InEqualities);
        signatures.declare(
            key.clone(),
            parameters.iter().map(|var| types.goal_vars.contains(var)).collect(),
        );
        let rule = Rule::new(head, &body, names.clone(), signatures, Symbols::InEqualities);
        let body = rule.body.clone();
        self.definitions.insert(key, Definition { rule, is_admissible: false, first_fold: None });
        self.check_initial_only(&body, "R1")
    }

    fn selected(&self, Target { key, clauses }: &Target) -> Checked<Vec<(usize, Rule)>> {
        let rules =
            self.rules(key).ok_or_else(|| match self.program.predicates.contains_key(key) {
                true => format!("{key} is dynamic or uses a cut, which the rules do not cover"),
                false => format!("{key} is not defined"),
            })?;
        if let Some(index) = clauses.iter().flatten().find(|index| **index >= rules.len()) {
            return Err(format!("{key} has no clause {}", index + 1));
        }
        let is_selected =
            |index: &usize| clauses.as_ref().is_none_or(|chosen| chosen.contains(index));
        Ok(rules.iter().cloned().enumerate().filter(|(index, _)| is_selected(index)).collect())
    }

    /// Puts each list of clauses in the place of the clause with its index.
    fn splice(&mut self, key: &PredicateKey, replacements: Vec<(usize, Vec<Rule>)>) {
        let mut rules = self.rules(key).unwrap_or_default().to_vec();
        for (index, new) in replacements.into_iter().rev() {
            rules.splice(index..=index, new);
        }
        self.changed.insert(key.clone(), rules);
    }

    /// Rewrites and simplifies each clause of `target`. At least one must change.
    pub(super) fn update(
        &mut self,
        target: &Target,
        change: impl Fn(&Self, &Rule) -> Option<Rule>,
        idle: &str,
    ) -> Checked {
        let changed = self.selected(target)?.into_iter().filter_map(|(index, rule)| {
            let new = change(self, &rule)?;
            Some((index, self.signatures.simplify(&new)))
        });
        let changed: Vec<_> = changed.collect();
        if changed.is_empty() {
            return Err(idle.into());
        }
        self.splice(&target.key, changed);
        Ok(())
    }

    /// The disjunction of the bodies that `call` unfolds to, in the variables of `rule`.
    fn unfolded(&self, rule: &mut Rule, call: &Term) -> Option<Term> {
        let clauses = self.original(&PredicateKey::of(call)?)?;
        Some(or(clauses.iter().map(|clause| rule.instantiate(clause, call))))
    }

    fn unfold(&mut self, target: &Target, selection: &Selection) -> Checked {
        let is_first_change = !self.changed.contains_key(&target.key);
        let (Selection::All(key) | Selection::Last(key)) = selection else {
            let idle = "the parallel leftmost unfolding needs each disjunct to start with a call that can be unfolded";
            self.update(target, Self::unfold_leftmost, idle)?;
            if let Some(definition) = self.definitions.get_mut(&target.key) {
                definition.is_admissible |= is_first_change;
            }
            return Ok(());
        };
        let unfold_calls = |this: &Self, rule: &Rule| {
            let mut calls = this.signatures.paths(&rule.body);
            calls.retain(|path| PredicateKey::of(goal_at(&rule.body, path)).as_ref() == Some(key));
            let first = calls.len().checked_sub(1)?;
            let mut new = rule.clone();
            for path in calls[if matches!(selection, Selection::Last(_)) { first } else { 0 }..]
                .iter()
                .rev()
            {
                let call = goal_at(&new.body, path).clone();
                let body = this.unfolded(&mut new, &call)?;
                new.body = replace_at(&new.body, path, body);
            }
            Some(new)
        };
        self.update(
            target,
            unfold_calls,
            &format!("there is no call of {key} that can be unfolded"),
        )
    }

    fn unfold_leftmost(&self, rule: &Rule) -> Option<Rule> {
        let mut new = rule.clone();
        let mut branches = Vec::new();
        for branch in disjuncts(&rule.body) {
            let mut goals = conjuncts(&branch);
            let first = goals.first_mut()?;
            *first = self.unfolded(&mut new, first)?;
            branches.push(and(goals));
        }
        (!branches.is_empty()).then(|| new.with_body(or(branches)))
    }

    /// `rule` with each call of a definition unfolded, the innermost first.
    fn without_definitions(&self, rule: &Rule) -> Rule {
        let mut new = rule.clone();
        for path in self.signatures.paths(&rule.body).iter().rev() {
            let call = goal_at(&new.body, path).clone();
            if PredicateKey::of(&call).is_some_and(|key| self.definitions.contains_key(&key))
                && let Some(body) = self.unfolded(&mut new, &call)
            {
                new.body = replace_at(&new.body, path, body);
            }
        }
        new
    }

    /// The selected clauses and the stated ones, which then take their place.
    pub(super) fn restate(
        &mut self,
        target: &Target,
        clauses: &[Term],
        names: &Variables,
    ) -> Checked<[Vec<Rule>; 2]> {
        let (indices, old): (Vec<usize>, Vec<Rule>) = self.selected(target)?.into_iter().unzip();
        if clauses
            .iter()
            .any(|clause| PredicateKey::of(head_and_body(clause).0).as_ref() != Some(&target.key))
        {
            return Err(format!("each stated clause must be one for {}", target.key));
        }
        let new: Vec<Rule> = clauses.iter().map(|clause| self.stated(clause, names)).collect();
        let mut first = Some(new.clone());
        self.splice(
            &target.key,
            indices.into_iter().map(|index| (index, first.take().unwrap_or_default())).collect(),
        );
        Ok([old, new])
    }

    /// A fold is right when unfolding undoes it. That test covers the conditions of R3 on local
    /// variables, since unfolding makes them anew.
    fn fold(&mut self, target: &Target, clauses: &[Term], names: &Variables) -> Checked {
        let [old, new] = self.restate(target, clauses, names)?;
        let unfolded = |rules: &[Rule]| {
            rules.iter().map(|rule| self.without_definitions(rule)).collect::<Vec<_>>()
        };
        let difference = self.signatures.compare(&unfolded(&old), &unfolded(&new));
        difference.map_err(|difference| {
            format!("this is not a fold: with the definitions unfolded, {difference}")
        })?;
        let mut used: Vec<PredicateKey> =
            new.iter().flat_map(|rule| self.called_in(&rule.body)).collect();
        used.retain(|key| self.definitions.contains_key(key));
        if used.is_empty() {
            return Err("R3 folds only with a definition, and the stated clauses call none".into());
        }
        used.iter().try_for_each(|key| self.record_fold(key))
    }

    fn record_fold(&mut self, key: &PredicateKey) -> Checked {
        let definition = &mut self.definitions[key];
        definition.first_fold.get_or_insert(self.steps.len());
        if self.changed.contains_key(key) && !definition.is_admissible {
            return Err(inadmissible(key));
        }
        Ok(())
    }

    /// The step from `ts_c(T, N, C) :- treesum(T, N), C` to `treesum(T, N) :- ts_c(T, N, true)`.
    /// It deepens proofs, so it is sound only if nothing that it calls leads back to it.
    fn redirect(&mut self, clause: &Term, names: &Variables) -> Checked {
        let rule = self.stated(clause, names);
        let key = PredicateKey::of(&rule.head).filter(|key| self.initial.contains_key(key));
        let key = key.ok_or("only a predicate of the initial program can be redirected")?;
        if distinct_vars(rule.head.args().iter().filter_map(Term::as_var)).len() != key.arity {
            return Err("the head's arguments must be distinct variables".into());
        }
        let difference = self
            .signatures
            .compare(&[rule.with_body(rule.head.clone())], &[self.without_definitions(&rule)]);
        difference.map_err(|_| format!("the body does not unfold to {key} itself"))?;
        self.changed.insert(key.clone(), vec![rule]);
        self.redirected.push((key.clone(), self.steps.len()));
        self.check_entry(&key)
    }

    pub(super) fn check_entry(&self, entry: &PredicateKey) -> Checked {
        let mut seen = FxHashSet::default();
        let mut pending = vec![entry.clone()];
        while let Some(key) = pending.pop() {
            for callee in self
                .rules(&key)
                .unwrap_or_default()
                .iter()
                .flat_map(|rule| self.called_in(&rule.body))
            {
                if callee == *entry {
                    return Err(format!("{entry} cannot be an entry while {key} still calls it"));
                }
                pending.extend(seen.insert(callee.clone()).then_some(callee));
            }
        }
        Ok(())
    }

    fn keep(&mut self, keys: &[PredicateKey]) -> Checked {
        let is_unknown = |key: &&PredicateKey| {
            !self.program.predicates.contains_key(*key) && self.rules(key).is_none()
        };
        if let Some(key) = keys.iter().find(is_unknown) {
            return Err(format!("{key} is not defined"));
        }
        self.kept = Some(keys.to_vec());
        Ok(())
    }
}

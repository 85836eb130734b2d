//! Goal rules.

use crate::ir::logic::{Renamer, Substitution, shift};
use crate::ir::rewrite::Form;
use crate::ir::rewrite::heads::fingerprint;
use crate::ir::rewrite::primitive::show;
use crate::passes::rewrite::linked::{Call, Callee, Clause};
use crate::passes::rewrite::order::is_greater;
use hornpipe_runtime::syntax::{Operators, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// The equation `Shared, Own <-> Shared, head`. Whatever else it says, its atoms imply its head.
#[derive(Clone, Debug)]
pub(super) struct Goal {
    /// The answer atom.
    pub head: Term,
    /// The query rule that it descends from.
    pub query: usize,
    pub atoms: Vec<Subgoal>,
    /// Whether the equation also holds from right to left, for some values of `locals`. Only then
    /// may it rewrite another goal.
    pub is_exact: bool,
    /// The variables that iff-rules brought in, which are existential.
    pub locals: Vec<Var>,
    /// A number above those of all its variables.
    pub limit: u32,
    /// Its node in the trace.
    pub traced: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Subgoal {
    pub call: Call,
    /// Whether it stands on both sides.
    pub is_shared: bool,
}

impl Goal {
    /// The query rule with this number.
    pub fn query(query: usize, rule: &Clause) -> Goal {
        let atoms = rule.body.iter().map(|call| Subgoal { call: call.clone(), is_shared: false });
        Goal {
            head: rule.head.clone(),
            query,
            atoms: atoms.collect(),
            is_exact: true,
            locals: (rule.head_variables..rule.variables).map(Var).collect(),
            limit: rule.variables,
            traced: None,
        }
    }

    pub fn terms(&self) -> Vec<&Term> {
        self.atoms.iter().map(|atom| &atom.call.term).collect()
    }

    /// The atoms that replace one that has unified with the head of `rule`, shifted by `limit`.
    pub fn body_of(&mut self, rule: &Clause, is_shared: bool, is_exclusive: bool) -> Vec<Subgoal> {
        let offset = self.limit;
        self.limit += rule.variables;
        let is_shared = is_shared || rule.form == Form::If;
        if !is_shared && !rule.body.is_empty() {
            self.is_exact &= is_exclusive;
            self.locals.extend((offset + rule.head_variables..self.limit).map(Var));
        }
        self.is_exact &= rule.body.is_empty() || !is_shared || self.locals.is_empty();
        rule.body.iter().map(|call| Subgoal { call: call.shifted(offset), is_shared }).collect()
    }

    /// The Overlap of the atom at `position` with `rule`, and the unifier, not yet applied.
    pub fn overlap(
        &self,
        position: usize,
        rule: &Clause,
        is_exclusive: bool,
    ) -> Option<(Goal, Substitution)> {
        let Subgoal { call, is_shared } = &self.atoms[position];
        let mut unifier = Substitution::new();
        unifier.unify(&call.term, &shift(&rule.head, self.limit)).then(|| {
            let mut goal = self.clone();
            let body = goal.body_of(rule, *is_shared, is_exclusive);
            goal.atoms.splice(position..=position, body);
            (goal, unifier)
        })
    }

    /// Applies `unifier` to the head, merges equal atoms and numbers the variables from 0. The
    /// atoms must have no bound variable left.
    pub fn settle(&mut self, unifier: &Substitution) {
        self.merge_equal_atoms();
        let mut renamer = Renamer::default();
        self.head = renamer.term(&unifier.apply(&self.head));
        let universal = renamer.originals().len() as u32;
        let mut seen = FxHashSet::default();
        let mut is_free = |local: &Var| {
            let now = unifier.resolve(&Term::Var(*local)).as_var();
            now.is_some_and(|now| seen.insert(now) && !renamer.has_met(now))
        };
        let has_shared = self.atoms.iter().any(|atom| atom.is_shared);
        self.is_exact &= self.locals.iter().all(|local| !has_shared && is_free(local));
        for atom in &mut self.atoms {
            atom.call.term = renamer.term(&atom.call.term);
        }
        self.limit = renamer.originals().len() as u32;
        let has_locals = self.is_exact && !has_shared;
        self.locals = (universal..self.limit).filter(|_| has_locals).map(Var).collect();
    }

    fn merge_equal_atoms(&mut self) {
        if self.atoms.len() < 2 {
            return;
        }
        let mut positions: FxHashMap<u64, usize> = FxHashMap::default();
        for atom in std::mem::take(&mut self.atoms) {
            let position = positions.entry(fingerprint(&atom.call.term)).or_insert(usize::MAX);
            match self.atoms.get_mut(*position).filter(|first| first.call.term == atom.call.term) {
                Some(first) => first.is_shared |= atom.is_shared,
                None => {
                    *position = self.atoms.len();
                    self.atoms.push(atom);
                }
            }
        }
    }

    /// The atoms that are not shared.
    pub fn own(&self) -> impl Iterator<Item = &Call> {
        self.atoms.iter().filter(|atom| !atom.is_shared).map(|atom| &atom.call)
    }

    /// Orient: whether the side without the head is the greater. Answer atoms rank lowest.
    pub fn is_forward(&self) -> bool {
        self.own().any(|call| {
            call.callee != Callee::Answer(self.query) || is_greater(&call.term, &self.head)
        })
    }

    /// The rule, with the greater side on the left.
    pub fn text(&self, unifier: &Substitution, operators: &Operators) -> String {
        let shared = self.atoms.iter().filter(|atom| atom.is_shared).map(|atom| &atom.call.term);
        let mut sides = [self.terms(), [&self.head].into_iter().chain(shared).collect()];
        if !self.is_forward() {
            sides.reverse();
        }
        let mut renamer = Renamer::default();
        let texts = sides.map(|side| {
            let atoms = side.iter().map(|atom| show(&unifier.apply(atom), &mut renamer, operators));
            if side.is_empty() { "true".into() } else { atoms.collect::<Vec<_>>().join(", ") }
        });
        texts.join(" -> ")
    }
}

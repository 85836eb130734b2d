//! Unification with the occurs check.

use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::{FxHashMap, FxHashSet};

/// Bindings of variables. A value may hold bound variables, but never leads back to its own.
#[derive(Clone, Debug, Default)]
pub struct Substitution {
    values: FxHashMap<Var, Term>,
    trail: Vec<Var>,
}

/// The most general unifier of two terms that share one numbering of variables.
pub fn unify(left: &Term, right: &Term) -> Option<Substitution> {
    let mut unifier = Substitution::new();
    unifier.unify(left, right).then_some(unifier)
}

impl Substitution {
    /// The substitution that binds nothing.
    pub fn new() -> Substitution {
        Substitution::default()
    }

    /// The bound variables, oldest first.
    pub fn domain(&self) -> &[Var] {
        &self.trail
    }

    /// The present state, to go back to with [`Substitution::undo`].
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Drops the bindings made since `mark`.
    pub fn undo(&mut self, mark: usize) {
        for var in self.trail.drain(mark..) {
            self.values.remove(&var);
        }
    }

    /// Binds an unbound variable to a term in which it does not occur.
    pub fn bind(&mut self, var: Var, value: Term) {
        self.values.insert(var, value);
        self.trail.push(var);
    }

    /// `term`, or the end of its chain of bindings if it is a bound variable.
    pub fn resolve<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        while let Some(value) = term.as_var().and_then(|var| self.values.get(&var)) {
            term = value;
        }
        term
    }

    /// `term` with no bound variable left in it.
    pub fn apply(&self, term: &Term) -> Term {
        if self.values.is_empty() {
            return term.clone();
        }
        term.map_vars(&mut |var| match self.values.get(&var) {
            Some(value) => deep(|| self.apply(value)),
            None => Term::Var(var),
        })
    }

    /// Whether the unbound variable `var` occurs in `term` once the bindings are applied.
    pub fn occurs(&self, var: Var, term: &Term) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            for other in term.vars() {
                if other == var {
                    return true;
                }
                pending.extend(self.values.get(&other).filter(|_| seen.insert(other)));
            }
        }
        false
    }

    /// Extends the bindings so that the terms become equal, or changes nothing and says `false`.
    /// Of two unbound variables, the one with the higher number is bound to the other.
    pub fn unify(&mut self, left: &Term, right: &Term) -> bool {
        let mark = self.mark();
        let mut pending = vec![(left.clone(), right.clone())];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.resolve(&left).clone(), self.resolve(&right).clone());
            match (&left, &right) {
                (Term::Var(a), Term::Var(b)) if a == b => {}
                (Term::Var(a), Term::Var(b)) => self.bind(*a.max(b), Term::Var(*a.min(b))),
                (Term::Var(var), value) | (value, Term::Var(var)) if !self.occurs(*var, value) => {
                    self.bind(*var, value.clone());
                }
                _ if left.same_root(&right) => {
                    pending.extend(left.args().iter().cloned().zip(right.args().to_vec()).rev());
                }
                _ => {
                    self.undo(mark);
                    return false;
                }
            }
        }
        true
    }
}

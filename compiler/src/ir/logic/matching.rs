//! One-way matching, and the subsumption and variant tests.

use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::FxHashMap;

/// Values for the variables of patterns. The variables of the matched terms count as constants,
/// so a pattern need not be renamed apart from them.
#[derive(Clone, Debug, Default)]
pub struct Matcher {
    values: FxHashMap<Var, Term>,
    trail: Vec<Var>,
}

impl Matcher {
    /// The matcher that has given no variable a value.
    pub fn new() -> Matcher {
        Matcher::default()
    }

    /// The value of a pattern variable.
    pub fn get(&self, var: Var) -> Option<&Term> {
        self.values.get(&var)
    }

    /// The present state, to go back to with [`Matcher::undo`].
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Drops the values given since `mark`.
    pub fn undo(&mut self, mark: usize) {
        for var in self.trail.drain(mark..) {
            self.values.remove(&var);
        }
    }

    /// Gives values that turn `pattern` into `term`, or changes nothing and says `false`.
    pub fn matches(&mut self, pattern: &Term, term: &Term) -> bool {
        let mark = self.mark();
        let mut pending = vec![(pattern, term)];
        while let Some((pattern, term)) = pending.pop() {
            let agrees = match pattern.as_var().map(|var| (var, self.values.get(&var))) {
                Some((_, Some(value))) => value == term,
                Some((var, None)) => {
                    self.values.insert(var, term.clone());
                    self.trail.push(var);
                    true
                }
                None => {
                    pending.extend(pattern.args().iter().zip(term.args()).rev());
                    pattern.same_root(term)
                }
            };
            if !agrees {
                self.undo(mark);
                return false;
            }
        }
        true
    }

    /// `pattern` with each variable replaced by its value. One without a value stays as it is.
    pub fn apply(&self, pattern: &Term) -> Term {
        pattern.map_vars(&mut |var| self.get(var).cloned().unwrap_or(Term::Var(var)))
    }
}

/// Whether `specific` is an instance of `general`. Each has its own numbering of variables.
pub fn subsumes(general: &Term, specific: &Term) -> bool {
    Matcher::new().matches(general, specific)
}

/// Whether the terms are equal up to a renaming of variables.
pub fn is_variant(left: &Term, right: &Term) -> bool {
    subsumes(left, right) && subsumes(right, left)
}

//! Renaming variables: apart, or into a canonical order.

use crate::ir::horn::{Clause, Variables};
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// Gives each variable that it meets the next free number, and the same one ever after.
#[derive(Clone, Debug, Default)]
pub struct Renamer {
    first: u32,
    numbers: FxHashMap<Var, Var>,
    originals: Vec<Var>,
}

impl Renamer {
    /// A renamer whose first new variable has the number `first`.
    pub fn starting_at(first: u32) -> Renamer {
        Renamer { first, ..Renamer::default() }
    }

    /// The new name of `var`.
    pub fn var(&mut self, var: Var) -> Var {
        *self.numbers.entry(var).or_insert_with(|| {
            self.originals.push(var);
            Var(self.first + self.originals.len() as u32 - 1)
        })
    }

    /// `term` with its variables renamed.
    pub fn term(&mut self, term: &Term) -> Term {
        term.map_vars(&mut |var| Term::Var(self.var(var)))
    }

    /// Whether `var` has a new name yet.
    pub fn has_met(&self, var: Var) -> bool {
        self.numbers.contains_key(&var)
    }

    /// The variables met so far, in the order of their new numbers.
    pub fn originals(&self) -> &[Var] {
        &self.originals
    }
}

/// `term` with its variables numbered from 0 as they first appear. Variants give equal terms.
pub fn canonical(term: &Term) -> Term {
    Renamer::default().term(term)
}

/// `term` with `offset` added to the number of each variable.
pub fn shift(term: &Term, offset: u32) -> Term {
    term.map_vars(&mut |var| Term::var(var.0 + offset))
}

/// The lowest number above those of all variables in `term`.
pub fn var_limit(term: &Term) -> u32 {
    term.vars().map(|var| var.0 + 1).max().unwrap_or(0)
}

/// Each of `vars` once, in order of first appearance.
pub fn distinct_vars(vars: impl IntoIterator<Item = Var>) -> Vec<Var> {
    let mut seen = FxHashSet::default();
    vars.into_iter().filter(|var| seen.insert(*var)).collect()
}

impl Clause {
    /// Numbers the variables from 0 as they first appear, and forgets those that do not.
    pub fn renumber(&mut self) {
        let mut renamer = Renamer::default();
        self.head = renamer.term(&self.head);
        self.body.update_calls(&mut |call| *call = renamer.term(call));
        let names = renamer.originals().iter().map(|var| self.variables.name(*var).cloned());
        self.variables = Variables { names: names.collect() };
    }
}

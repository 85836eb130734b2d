//! The unfolding semantics (Definition 17) and the fixpoint semantics (Definition 19).

use crate::analysis::CallGraph;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::guarded::{Call, Program};
use crate::ir::horn::PredicateKey;
use crate::passes::guarded::minimal::{Entry, Minimal, Normalised};
use crate::passes::guarded::unfold::{Exhausted, Unfolder, unfoldable};

/// How a model is built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Semantics {
    /// The unit clauses of ever further unfoldings
    #[default]
    Unfolding,
    /// The powers of the mapping that unfolds the program with the unit clauses so far
    Fixpoint,
}

/// A guarded interpretation that grows towards a program's model.
pub struct Model {
    whole: Normalised,
    /// The predicates that depend on nothing outside the theory.
    inside: Normalised,
    is_recursive: bool,
    /// Under the unfolding semantics, the last unfolding of those.
    unfolded: Option<Normalised>,
    units: Normalised,
    budget: usize,
    largest: usize,
}

fn units_of(program: &Normalised) -> Normalised {
    let units = |clauses: &Minimal| {
        let mut units = Minimal::default();
        let own = clauses.normal().filter(|clause| clause.body.is_empty());
        own.for_each(|clause| _ = units.insert(Entry::Normal(clause.clone())));
        units
    };
    Normalised {
        predicates: program.predicates.iter().map(|(k, own)| (k.clone(), units(own))).collect(),
    }
}

impl Model {
    /// The interpretation before the first round. A round may build `budget` clauses.
    pub fn new(program: &Program, semantics: Semantics, budget: usize) -> Model {
        let whole = Normalised::new(program);
        let index = |call: &Call| whole.predicates.get_index_of(&PredicateKey::of(&call.term)?);
        let callees =
            |own: &Minimal| own.normal().flat_map(|c| &c.body).filter_map(index).collect();
        let graph = CallGraph::from_edges(whole.predicates.values().map(callees).collect());
        let outside = whole.outside();
        let depends = graph.reaching(|n| {
            whole.predicates[n].entries().any(|own| unfoldable(own, &outside).is_none())
        });
        let is_recursive = (0..depends.len()).any(|n| !depends[n] && graph.is_recursive(n));
        let pure = whole.predicates.iter().zip(depends).filter(|(_, depends)| !depends);
        let inside = Normalised {
            predicates: pure.map(|((key, own), _)| (key.clone(), own.clone())).collect(),
        };
        let unfolded = (semantics == Semantics::Unfolding).then(|| inside.clone());
        let units = unfolded.as_ref().map_or_else(Normalised::default, units_of);
        Model {
            largest: inside.largest_atom(),
            whole,
            inside,
            is_recursive,
            unfolded,
            units,
            budget,
        }
    }

    /// Whether no predicate calls itself, so that the rounds must end.
    pub fn is_surely_finite(&self) -> bool {
        !self.is_recursive
    }

    /// The mapping of Definition 18, applied to the unit clauses so far.
    fn consequences(&self) -> Result<Normalised, Exhausted> {
        Unfolder::new(&self.units, true, self.budget, self.largest)
            .each(&self.inside, |unfolder, entry| {
                entry.as_normal().map_or(Ok(()), |clause| unfolder.unfold(clause))
            })
    }

    /// Whether no further round would add anything. It says no if the budget cannot tell.
    pub fn is_fixpoint(&self) -> bool {
        self.consequences().is_ok_and(|next| self.units.covers(&next))
    }

    /// Takes one round, or changes nothing.
    pub fn next_round(&mut self) -> Result<(), Exhausted> {
        self.units = match &mut self.unfolded {
            Some(unfolded) => {
                *unfolded = unfolded.unfold_once(self.budget, self.largest)?;
                units_of(unfolded)
            }
            None => self.consequences()?,
        };
        Ok(())
    }

    /// The unit clauses, and the predicates outside the theory as they are, so that it all runs.
    pub fn program(&self) -> Program {
        let mut program = self.whole.clone();
        for key in self.inside.predicates.keys() {
            program.predicates[key] = self.units.predicates.get(key).cloned().unwrap_or_default();
        }
        program.to_program()
    }

    /// The warning that names the predicates which have no model, if there are any.
    pub fn left_alone(&self) -> Option<Diagnostic> {
        let all = self.whole.predicates.iter();
        let mut left = all.filter(|(key, _)| !self.inside.predicates.contains_key(*key));
        let (key, clauses) = left.next()?;
        let subject = match left.count() {
            0 => format!("{key} is"),
            more => format!("{key} and {more} more are"),
        };
        let message = format!("{subject} copied, not modelled");
        let warning = Diagnostic::warning("not-unfolded", message)
            .help("arithmetic, other tests and `otherwise` are outside the theory of unfolding");
        Some(warning.at(clauses.entries().next()?.span(), ""))
    }
}

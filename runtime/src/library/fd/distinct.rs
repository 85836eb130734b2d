//! `all_different/1`, and `all_distinct/1` by Régin's matching algorithm.

use super::domain::intervals;
use super::int::Int;
use super::solver::{Outcome, Propagator, Solver, require};
use crate::heap::Word;
use crate::syntax::deep;

const NONE: usize = usize::MAX;

/// Variables and their values, both by number, with a matching between them.
struct Graph {
    /// The values of each variable in turn, and where each variable's start.
    edges: Vec<usize>,
    starts: Vec<usize>,
    /// The variable that each value is matched to.
    owners: Vec<usize>,
    /// For each variable, the search that last passed it, and later its number in Tarjan's search.
    visits: Vec<usize>,
    /// The first variable of each one's strongly connected component.
    components: Vec<usize>,
    /// Whether a variable can give its value up, by a chain of changes that ends in a free value.
    is_loose: Vec<bool>,
    stack: Vec<usize>,
    visited: usize,
}

impl Graph {
    fn span(&self, variable: usize) -> std::ops::Range<usize> {
        self.starts[variable]..self.starts[variable + 1]
    }

    /// Finds a value for a variable, moving others as needed.
    fn augment(&mut self, variable: usize, search: usize) -> bool {
        if std::mem::replace(&mut self.visits[variable], search) == search {
            return false;
        }
        let free = self.span(variable).find(|&edge| self.owners[self.edges[edge]] == NONE);
        let found = free.or_else(|| {
            self.span(variable)
                .find(|&edge| deep(|| self.augment(self.owners[self.edges[edge]], search)))
        });
        found.map(|edge| self.owners[self.edges[edge]] = variable).is_some()
    }

    /// Tarjan's search, where a variable leads to the owners of its values. Gives the low link.
    fn connect(&mut self, variable: usize) -> usize {
        let (number, height) = (self.visited, self.stack.len());
        (self.visits[variable], self.visited) = (number, number + 1);
        self.stack.push(variable);
        let mut low = number;
        for edge in self.span(variable) {
            let owner = self.owners[self.edges[edge]];
            if owner != NONE && self.visits[owner] == NONE {
                low = low.min(deep(|| self.connect(owner)));
            } else if owner != NONE && self.components[owner] == NONE {
                low = low.min(self.visits[owner]);
            }
            self.is_loose[variable] |= owner == NONE || self.is_loose[owner];
        }
        if low == number {
            for member in self.stack.drain(height..) {
                (self.components[member], self.is_loose[member]) =
                    (variable, self.is_loose[variable]);
            }
        }
        low
    }
}

impl Solver<'_> {
    /// `Shown, Terms, Position`: the term at that position differs from the others.
    pub(super) fn differs(&mut self, propagator: Propagator) -> Outcome {
        let [_, terms, position] = propagator.args();
        let ((first, count), position) = (terms.arguments(), position.int_value() as usize);
        let own = first.plus(position).get().resolved();
        let mut others = (0..count).filter(|&at| at != position).map(|at| first.plus(at).get());
        match self.value(own)? {
            Some(value) => others.try_for_each(|other| self.remove(other, &value)),
            None => require(others.all(|other| other.resolved() != own)),
        }
    }

    /// `Shown, Terms`. Bound terms are left to `differs`.
    pub(super) fn distinct(&mut self, propagator: Propagator) -> Outcome {
        let [_, terms] = propagator.args();
        let open: Vec<Word> = terms.args().filter(|term| term.is_var()).collect();
        // A variable with more values than there are variables is in no Hall set.
        let (mut small, mut large) = (Vec::with_capacity(open.len()), Vec::new());
        let (mut values, mut starts) = (Vec::with_capacity(64), vec![0]);
        for &variable in &open {
            let (start, domain) = (values.len(), self.constrained(variable)?.1.domain());
            let is_small = intervals(domain).all(|[low, high]| {
                let range = low.small().zip(high.small()).map(|(low, high)| low..=high);
                values.extend(range.iter().cloned().flatten().take(open.len() + 1));
                range.is_some() && values.len() - start <= open.len()
            });
            if is_small {
                small.push(variable);
                starts.push(values.len());
            } else {
                large.push(variable);
                values.truncate(start);
            }
        }
        let mut names = values.clone();
        names.sort_unstable();
        names.dedup();
        let count = small.len();
        let mut graph = Graph {
            edges: values.iter().map(|value| names.partition_point(|own| own < value)).collect(),
            starts,
            owners: vec![NONE; names.len()],
            visits: vec![NONE; count],
            components: vec![NONE; count],
            is_loose: vec![false; count],
            stack: Vec::with_capacity(count),
            visited: 0,
        };
        require((0..count).all(|variable| graph.augment(variable, variable)))?;
        graph.visits.fill(NONE);
        for variable in 0..count {
            if graph.visits[variable] == NONE {
                graph.connect(variable);
            }
        }
        let taker = |value: usize| {
            Some(graph.owners[value]).filter(|&own| own != NONE && !graph.is_loose[own])
        };
        for (variable, &word) in small.iter().enumerate() {
            for &value in &graph.edges[graph.span(variable)] {
                if taker(value)
                    .is_some_and(|own| graph.components[own] != graph.components[variable])
                {
                    self.remove(word, &Int::Small(names[value]))?;
                }
            }
        }
        for value in (0..names.len()).filter(|&value| taker(value).is_some()) {
            large.iter().try_for_each(|&word| self.remove(word, &Int::Small(names[value])))?;
        }
        Ok(())
    }
}

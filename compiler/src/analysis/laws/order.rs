//! A lexicographic path order, which shows that rewriting ends.
//!
//! A function is above those that it calls, and all are above the constructors. Arguments are
//! compared from a leading one, which is chosen for each group of functions that call each other.

use crate::analysis::CallGraph;
use crate::ir::equational::system::{Rule, System};
use hornpipe_runtime::syntax::Term;
use std::cell::Cell;
use std::cmp::Ordering;

/// The most pairs of terms that one comparison looks at.
const BUDGET: usize = 20_000;

pub(super) struct Order<'a> {
    system: &'a System,
    graph: &'a CallGraph,
    /// For each component of the graph, the argument that is compared first.
    leaders: Vec<usize>,
    fuel: Cell<usize>,
}

impl<'a> Order<'a> {
    pub fn new(system: &'a System, graph: &'a CallGraph) -> Order<'a> {
        Order { system, graph, leaders: vec![0; graph.components().len()], fuel: Cell::new(0) }
    }

    /// Looks for a leading argument under which all the rules of a component decrease.
    pub fn orient(&mut self, component: usize, rules: &[&Rule]) -> bool {
        let arity = rules.iter().map(|rule| rule.left.args().len()).max().unwrap_or(0);
        (0..arity.max(1)).any(|leader| {
            self.leaders[component] = leader;
            rules.iter().all(|rule| self.decreases(rule))
        })
    }

    pub fn decreases(&self, rule: &Rule) -> bool {
        self.fuel.set(BUDGET);
        self.greater(&rule.left, &rule.right)
    }

    /// Components are numbered callees first.
    fn rank(&self, term: &Term) -> Option<usize> {
        self.system.function_of(term).map(|function| self.graph.component_of(function))
    }

    fn greater(&self, above: &Term, below: &Term) -> bool {
        let Some(fuel) = self.fuel.get().checked_sub(1) else { return false };
        self.fuel.set(fuel);
        if above.as_var().is_some() || below.as_var().is_some() {
            return above.subterms().skip(1).any(|part| part == below);
        }
        let rank = self.rank(above);
        let wins_at_root = match rank.cmp(&self.rank(below)) {
            Ordering::Greater => true,
            Ordering::Equal if rank.is_some() || above.same_root(below) => {
                let leader = rank.map_or(0, |component| self.leaders[component]);
                let order = |term: &Term| -> Vec<Term> {
                    term.args().get(leader).into_iter().chain(term.args()).cloned().collect()
                };
                let mut pairs = order(above).into_iter().zip(order(below));
                pairs.find(|(a, b)| a != b).is_some_and(|(a, b)| self.greater(&a, &b))
            }
            _ => false,
        };
        wins_at_root && below.args().iter().all(|arg| self.greater(above, arg))
            || above.args().iter().any(|arg| arg == below || self.greater(arg, below))
    }
}

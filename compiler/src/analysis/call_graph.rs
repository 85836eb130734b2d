//! Who calls whom, and the strongly connected components of that graph (Tarjan, 1972).

use super::types::boxed::FIND_ALL;
use crate::ir::horn::goal_positions;
use crate::ir::horn::{Goal, PredicateKey, Program};
use crate::ir::parallel;
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::Term;

/// The calls between a program's own predicates, each named by its index in
/// [`Program::predicates`]. A goal that is written out as an argument of `call/N`, `findall/3`
/// and their kin counts as a call; one that is only known at run time does not.
#[derive(Clone, Debug, Default)]
pub struct CallGraph {
    callees: Vec<Vec<usize>>,
    components: Vec<Vec<usize>>,
    component_of: Vec<usize>,
}

impl CallGraph {
    /// The graph of `program`.
    pub fn new(program: &Program) -> CallGraph {
        let callees = parallel::map(program.predicates.len(), |index| {
            let mut callees = Vec::new();
            for clause in &program.predicates[index].clauses {
                add_callees(program, &clause.body, &mut callees);
            }
            callees.sort_unstable();
            callees.dedup();
            callees
        });
        CallGraph::from_edges(callees)
    }

    /// The graph in which node `n` has an edge to each of `callees[n]`.
    pub fn from_edges(callees: Vec<Vec<usize>>) -> CallGraph {
        let components = components(&callees);
        let mut component_of = vec![0; callees.len()];
        for (number, component) in components.iter().enumerate() {
            for &member in component {
                component_of[member] = number;
            }
        }
        CallGraph { callees, components, component_of }
    }

    /// The program's predicates that `goal` calls, in source order and with repeats.
    pub fn called_by(program: &Program, goal: &Goal) -> Vec<usize> {
        let mut callees = Vec::new();
        add_callees(program, goal, &mut callees);
        callees
    }

    /// The predicates that `caller` calls directly.
    pub fn callees(&self, caller: usize) -> &[usize] {
        &self.callees[caller]
    }

    /// The groups of mutually recursive predicates, callees before their callers. The members of
    /// a group are in source order.
    pub fn components(&self) -> &[Vec<usize>] {
        &self.components
    }

    /// The predicate's index in [`CallGraph::components`].
    pub fn component_of(&self, predicate: usize) -> usize {
        self.component_of[predicate]
    }

    /// Whether the predicate can call itself, directly or not.
    pub fn is_recursive(&self, predicate: usize) -> bool {
        let own = self.component_of[predicate];
        self.callees[predicate].iter().any(|&callee| self.component_of[callee] == own)
    }

    /// For each predicate, whether it is one of `roots` or is called from them.
    pub fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut reached = vec![false; self.callees.len()];
        let mut pending: Vec<usize> = roots.into_iter().collect();
        while let Some(predicate) = pending.pop() {
            if !std::mem::replace(&mut reached[predicate], true) {
                pending.extend(&self.callees[predicate]);
            }
        }
        reached
    }

    /// For each predicate, whether it has the property or calls, directly or not, one that has.
    pub fn reaching(&self, has_property: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut reaches = vec![false; self.callees.len()];
        for component in &self.components {
            let found = component.iter().any(|&member| {
                has_property(member) || self.callees[member].iter().any(|&callee| reaches[callee])
            });
            component.iter().for_each(|&member| reaches[member] = found);
        }
        reaches
    }

    /// Calls `update` on each predicate, callees first. When it reports a change, the callers in
    /// the same component are updated again, until nothing changes.
    pub fn fixpoint(&self, mut update: impl FnMut(usize) -> bool) {
        let mut callers = vec![Vec::new(); self.callees.len()];
        for (caller, callees) in self.callees.iter().enumerate() {
            let own = self.component_of[caller];
            for &callee in callees.iter().filter(|&&callee| self.component_of[callee] == own) {
                callers[callee].push(caller);
            }
        }
        let mut queued = vec![true; self.callees.len()];
        let mut queue = std::collections::VecDeque::new();
        for component in &self.components {
            queue.extend(component);
            while let Some(member) = queue.pop_front() {
                queued[member] = false;
                if update(member) {
                    let waiting = callers[member].iter();
                    queue.extend(waiting.filter(|&&c| !std::mem::replace(&mut queued[c], true)));
                }
            }
        }
    }
}

/// The arguments of a predefined predicate that are goals, each with the number of arguments
/// that the call adds to it.
pub fn goal_arguments(name: &str, arity: usize) -> Vec<(usize, usize)> {
    match (name, arity) {
        ("," | ";" | "->" | "*->", 2) => vec![(0, 0), (1, 0)],
        ("\\+", 1) => vec![(0, 0)],
        (FIND_ALL, 3) => vec![(1, 0)],
        ("call", 1..) => vec![(0, arity - 1)],
        _ => goal_positions(catalog::meta_arguments(name, arity).unwrap_or_default()),
    }
}

fn add_callees(program: &Program, body: &Goal, callees: &mut Vec<usize>) {
    let mut pending: Vec<(&Term, usize)> = Vec::new();
    for (call, _) in body.calls() {
        let mut next = Some((call, 0));
        while let Some((goal, extra)) = next.take().or_else(|| pending.pop()) {
            let Some(name) = goal.name() else { continue };
            let key = PredicateKey::new(name.clone(), goal.args().len() + extra);
            if let Some(callee) = program.predicates.get_index_of(&key) {
                callees.push(callee);
                continue;
            }
            for (position, extra) in goal_arguments(name, key.arity) {
                pending.extend(goal.args().get(position).map(|inner| (inner, extra)));
            }
        }
    }
}

/// Tarjan's algorithm with its own stack, so that a long chain of calls cannot overflow ours.
fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low = vec![UNSEEN; edges.len()];
    let (mut open, mut found) = (Vec::new(), Vec::new());
    let mut path = Vec::new();
    for root in 0..edges.len() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, height, edge)) = path.last_mut() else { break };
            match edges[*node].get(*edge) {
                Some(&target) if low[target] == UNSEEN => entering = Some(target),
                Some(&target) => {
                    low[*node] = low[*node].min(low[target]);
                    *edge += 1;
                }
                None => {
                    if low[*node] == *height {
                        let mut component = open.split_off(*height - 1);
                        component.iter().for_each(|&member| low[member] = DONE);
                        component.sort_unstable();
                        found.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::CallGraph;

    #[test]
    fn components_come_callees_first() {
        let graph = CallGraph::from_edges(vec![vec![1], vec![2, 4], vec![1, 3], vec![3], vec![]]);
        assert_eq!(graph.components(), [vec![3], vec![4], vec![1, 2], vec![0]]);
        let recursive: Vec<bool> = (0..5).map(|node| graph.is_recursive(node)).collect();
        assert_eq!(recursive, [false, true, true, true, false]);
        assert_eq!(graph.reaching(|node| node == 4), [true, true, true, false, true]);
        assert_eq!(graph.reachable([2]), [false, true, true, true, true]);
    }

    #[test]
    fn a_long_cycle_is_one_component() {
        let size = 500_000;
        let graph = CallGraph::from_edges((0..size).map(|node| vec![(node + 1) % size]).collect());
        assert_eq!(graph.components().len(), 1);
    }
}

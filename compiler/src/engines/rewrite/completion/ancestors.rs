//! The goals that have been overlapped, and Simplify by them.

use super::goal::{Goal, Subgoal};
use crate::engines::rewrite::index::{Index, Match};
use crate::ir::logic::Renamer;
use crate::passes::rewrite::linked::{Call, Callee};
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::FxHashMap;

/// An ancestor that can rewrite goals, by its index.
pub(super) type Ancestor = Option<usize>;

#[derive(Default)]
pub(super) struct Ancestors {
    /// Every goal, with its head first, and its node in the trace. It outlives backtracking.
    goals: Index<Option<usize>>,
    /// The exact goals by their atoms alone, each with a number for the key and the depths at
    /// which it occurs.
    rewriters: Index<(usize, Vec<usize>)>,
    /// The exact goals as a forest.
    nodes: Vec<Node>,
    cells: usize,
}

struct Node {
    /// With its variables numbered as its atoms meet them.
    goal: Goal,
    key: usize,
    parent: usize,
    /// A further ancestor, chosen so that any is reached in a logarithmic number of moves.
    jump: usize,
    depth: usize,
}

impl Ancestors {
    /// About how much memory they take.
    pub fn bytes(&self) -> usize {
        self.goals.bytes() + self.rewriters.bytes() + self.cells * super::CELL_BYTES
    }

    /// If a goal already overlapped subsumes `goal`, head and all, then its node in the trace.
    ///
    /// Different atoms must match different ones. Otherwise `p(X), p(Y)` would delete its own
    /// child `p(Y)`, and lose every answer.
    pub fn subsumer(&self, goal: &Goal) -> Option<Option<usize>> {
        self.goals.find(Some(&goal.head), &goal.terms(), |traced, _| Some(*traced))
    }

    /// Remembers `goal`, and gives the nearest rewriting ancestor of its children.
    pub fn add(&mut self, goal: &Goal, parent: Ancestor) -> Ancestor {
        *self.goals.entry([&goal.head].into_iter().chain(goal.terms())) = goal.traced;
        if !goal.is_exact || !goal.own().any(|call| matches!(call.callee, Callee::Defined(_))) {
            return parent;
        }
        let mut goal = goal.clone();
        let mut renamer = Renamer::default();
        goal.atoms.iter_mut().for_each(|atom| atom.call.term = renamer.term(&atom.call.term));
        goal.head = renamer.term(&goal.head);
        goal.locals.iter_mut().for_each(|local| *local = renamer.var(*local));
        self.cells += super::cells(&goal);
        let number = self.nodes.len();
        let (jump, depth) = parent.map_or((number, 0), |parent| {
            let Node { jump, depth, .. } = self.nodes[parent];
            let (middle, far) = (&self.nodes[jump], &self.nodes[self.nodes[jump].jump]);
            let doubles = depth - middle.depth == middle.depth - far.depth;
            (if doubles { middle.jump } else { parent }, depth + 1)
        });
        let (key, depths) = self.rewriters.entry(goal.terms());
        if depths.is_empty() {
            *key = number;
        }
        if let Err(position) = depths.binary_search(&depth) {
            depths.insert(position, depth);
        }
        self.nodes.push(Node { goal, key: *key, parent: parent.unwrap_or(number), jump, depth });
        Some(number)
    }

    /// The ancestor of `node` at `depth`, or `node` itself if it is no deeper.
    fn at_depth(&self, node: usize, depth: usize) -> &Node {
        let mut node = &self.nodes[node];
        while node.depth > depth {
            let far = &self.nodes[node.jump];
            node = if far.depth >= depth { far } else { &self.nodes[node.parent] };
        }
        node
    }

    /// `goal` with an ancestor's own atoms replaced by that ancestor's head, and the ancestor.
    pub fn rewrite(&self, goal: &Goal, nearest: Ancestor) -> Option<(Goal, &Goal)> {
        let nearest = nearest?;
        self.rewriters.find(None, &goal.terms(), |(key, depths), found| {
            let depths = depths.iter().take_while(|depth| **depth <= self.nodes[nearest].depth);
            let ancestors = depths.map(|depth| self.at_depth(nearest, *depth));
            let mut ancestors = ancestors.filter(|node| node.key == *key).map(|node| &node.goal);
            ancestors.find_map(|ancestor| Some((rewritten(goal, ancestor, found)?, ancestor)))
        })
    }
}

fn rewritten(goal: &Goal, ancestor: &Goal, found: &Match) -> Option<Goal> {
    let matched = ancestor.atoms.iter().zip(&found.positions);
    let mut replaced: Vec<usize> =
        matched.filter(|(atom, _)| !atom.is_shared).map(|(_, position)| *position).collect();
    replaced.sort_unstable();
    if !keeps_locals_apart(goal, ancestor, found) {
        return None;
    }
    let mut result = goal.clone();
    // A variable of the ancestor's head alone can have any value.
    let known = found.values.len() as u32;
    result.limit += ancestor.limit - known;
    let value = &mut |var: Var| match found.values.get(var.index()) {
        Some(value) => Term::clone(value),
        None => Term::var(goal.limit + var.0 - known),
    };
    let (term, callee) = (ancestor.head.map_vars(value), Callee::Answer(ancestor.query));
    let first = &goal.atoms[replaced[0]];
    let is_shared = replaced.iter().any(|position| goal.atoms[*position].is_shared);
    result.is_exact &= replaced.iter().all(|position| goal.atoms[*position].is_shared == is_shared);
    result.atoms[replaced[0]] =
        Subgoal { call: Call { term, callee, span: first.call.span }, is_shared };
    let mut positions = 0..;
    let is_gone = |position: usize| replaced[1..].binary_search(&position).is_ok();
    result.atoms.retain(|_| !positions.next().is_some_and(is_gone));
    Some(result)
}

/// The ancestor's head says only that its locals have some values. So they must have matched
/// distinct variables on which nothing else in the goal depends.
fn keeps_locals_apart(goal: &Goal, ancestor: &Goal, found: &Match) -> bool {
    if ancestor.locals.is_empty() {
        return true;
    }
    let mut uses: FxHashMap<Var, usize> = FxHashMap::default();
    let others = goal.terms().into_iter().enumerate().filter(|(n, _)| !found.positions.contains(n));
    let terms =
        others.map(|(_, term)| term).chain([&goal.head]).chain(found.values.iter().copied());
    terms.flat_map(Term::vars).for_each(|var| *uses.entry(var).or_default() += 1);
    let is_alone = |value: &Term| value.as_var().is_some_and(|var| uses[&var] == 1);
    ancestor.locals.iter().all(|local| is_alone(found.values[local.index()]))
}

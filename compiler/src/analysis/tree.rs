//! Definitional trees and inductively sequential argument sets (Hanus, Definition 1).
//!
//! At any node, every position at which all remaining clauses have a functor is as good as any
//! other: splitting there never loses a tree. So a greedy construction decides whether a tree
//! exists, and one attempt for each argument finds a minimal set.

use super::Symbol;
use crate::ir::horn::Clause;
use hornpipe_runtime::syntax::Term;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

/// A position in a clause head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    /// An argument of the head.
    Argument(usize),
    /// An argument of the functor that the branch node with this number found.
    Field(usize, usize),
}

/// A node of a [`DefinitionalTree`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// The clauses that are left: one, unless no position tells them apart.
    Clauses(Vec<usize>),
    /// A case distinction.
    Branch {
        /// The position that is inspected.
        path: Path,
        /// The head argument that the position lies in.
        argument: usize,
        /// Each functor found there, with the number of its node.
        cases: Vec<(Symbol, usize)>,
    },
}

/// The case distinctions that select a predicate's clauses. Node 0 is the root.
#[derive(Clone, Debug)]
pub struct DefinitionalTree {
    /// The nodes, parents before their children.
    pub nodes: Vec<Node>,
}

/// The clauses that reach a node, with their subterms at the positions not yet inspected.
struct Matrix<'a> {
    columns: SmallVec<[(Path, usize); 3]>,
    rows: SmallVec<[Row<'a>; 1]>,
}

type Row<'a> = (usize, SmallVec<[&'a Term; 3]>);

impl DefinitionalTree {
    /// Splits `clauses` as far as the arguments in `allowed` permit, leftmost first.
    pub fn split(clauses: &[Clause], allowed: &[usize]) -> DefinitionalTree {
        let columns = allowed.iter().map(|&n| (Path::Argument(n), n)).collect();
        let rows = clauses.iter().enumerate().map(|(number, clause)| {
            (number, allowed.iter().map(|&n| &clause.head.args()[n]).collect())
        });
        let mut nodes = Vec::new();
        let mut queue =
            std::collections::VecDeque::from([Matrix { columns, rows: rows.collect() }]);
        while let Some(matrix) = queue.pop_front() {
            let Some(column) = matrix.inductive_column() else {
                nodes.push(Node::Clauses(matrix.rows.iter().map(|row| row.0).collect()));
                continue;
            };
            let (path, argument) = matrix.columns[column];
            let mut cases = Vec::new();
            for (symbol, child) in matrix.split(column, nodes.len()) {
                queue.push_back(child);
                cases.push((symbol, nodes.len() + queue.len()));
            }
            nodes.push(Node::Branch { path, argument, cases });
        }
        DefinitionalTree { nodes }
    }

    /// A definitional tree that branches on a minimal set of the arguments in `allowed`, and
    /// leaves the last of them free if any minimal set does.
    pub fn minimal(clauses: &[Clause], allowed: &[usize]) -> Option<DefinitionalTree> {
        let mut tree = Some(Self::split(clauses, allowed)).filter(Self::is_sequential)?;
        let mut used = tree.arguments();
        // The last argument in use was only taken when no earlier one helped.
        for candidate in used.clone().into_iter().rev().skip(1) {
            let fewer: Vec<usize> = used.iter().copied().filter(|&n| n != candidate).collect();
            let smaller = Self::split(clauses, &fewer);
            if smaller.is_sequential() {
                (tree, used) = (smaller, fewer);
            }
        }
        Some(tree)
    }

    /// Whether every leaf holds a single clause.
    pub fn is_sequential(&self) -> bool {
        self.leaves().all(|clauses| clauses.len() <= 1)
    }

    /// The clauses of each leaf.
    pub fn leaves(&self) -> impl Iterator<Item = &[usize]> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Clauses(clauses) => Some(clauses.as_slice()),
            Node::Branch { .. } => None,
        })
    }

    /// The arguments in which the tree has a branch with more than one child, ascending.
    pub fn arguments(&self) -> Vec<usize> {
        let deciding = self.nodes.iter().filter_map(|node| match node {
            Node::Branch { argument, cases, .. } if cases.len() > 1 => Some(*argument),
            _ => None,
        });
        let mut arguments: Vec<usize> = deciding.collect();
        arguments.sort_unstable();
        arguments.dedup();
        arguments
    }
}

impl<'a> Matrix<'a> {
    fn inductive_column(&self) -> Option<usize> {
        let all_bound = |&n: &usize| self.rows.iter().all(|row| row.1[n].as_var().is_none());
        (0..self.columns.len()).find(all_bound).filter(|_| self.rows.len() > 1)
    }

    fn split(self, column: usize, node: usize) -> IndexMap<Symbol, Matrix<'a>, FxBuildHasher> {
        let mut children: IndexMap<Symbol, Matrix, _> = IndexMap::default();
        let argument = self.columns[column].1;
        for (clause, mut terms) in self.rows {
            let term = terms[column];
            let Some(symbol) = Symbol::of(term) else { continue };
            terms.remove(column);
            terms.insert_many(column, term.args());
            let child = children.entry(symbol).or_insert_with(|| {
                let mut columns = self.columns.clone();
                let fields = (0..term.args().len()).map(|n| (Path::Field(node, n), argument));
                columns.remove(column);
                columns.insert_many(column, fields);
                Matrix { columns, rows: SmallVec::new() }
            });
            child.rows.push((clause, terms));
        }
        children
    }
}

//! A definitional tree as lines of text.

use crate::analysis::{DefinitionalTree, Node, Path};
use crate::ir::horn::{Clause, PredicateKey};
use hornpipe_runtime::syntax::{Operators, Term, Var, WriteOptions, letter_name, term_to_string};
use rustc_hash::FxHashMap;

/// Below this depth a tree is not shown, for its literals grow with it.
const MAX_DEPTH: usize = 64;

/// A node of a definitional tree. Nodes are listed depth first.
pub struct TreeLine {
    /// The number of the parent's line.
    pub parent: Option<usize>,
    /// The distance from the root.
    pub depth: usize,
    /// The calls that reach the node.
    pub literal: String,
    /// At a branch, the variable of the literal that is inspected.
    pub branch: Option<String>,
    /// At a leaf, its clauses, counted from 1.
    pub clauses: Vec<usize>,
}

pub(super) fn lines(
    tree: &DefinitionalTree,
    key: &PredicateKey,
    clauses: &[Clause],
) -> Vec<TreeLine> {
    let operators = Operators::new();
    let name = |var: Var| letter_name(var.0.into());
    let options = WriteOptions { variable_name: Some(&name), ..WriteOptions::WRITEQ };
    let root = Term::compound(key.name.clone(), (0..key.arity as u32).map(Term::var));
    let mut first_field: FxHashMap<usize, usize> = FxHashMap::default();
    let mut lines = Vec::new();
    let mut pending = vec![(0, None, 0, root, key.arity)];
    while let Some((node, parent, depth, literal, next)) =
        pending.pop().filter(|_| !clauses.is_empty())
    {
        let text = term_to_string(&literal, &operators, &options);
        let mut line = TreeLine { parent, depth, literal: text, branch: None, clauses: Vec::new() };
        match &tree.nodes[node] {
            Node::Clauses(numbers) => line.clauses = super::from_one(numbers),
            Node::Branch { path, cases, .. } => {
                let inspected = Var(match *path {
                    Path::Argument(n) => n,
                    Path::Field(owner, n) => first_field[&owner] + n,
                } as u32);
                first_field.insert(node, next);
                line.branch = Some(name(inspected));
                for (symbol, child) in cases.iter().rev().filter(|_| depth < MAX_DEPTH) {
                    let end = next + symbol.arity();
                    let case = symbol.apply((next as u32..end as u32).map(Term::var));
                    let mut value =
                        |var| if var == inspected { case.clone() } else { Term::Var(var) };
                    pending.push((
                        *child,
                        Some(lines.len()),
                        depth + 1,
                        literal.map_vars(&mut value),
                        end,
                    ));
                }
            }
        }
        lines.push(line);
    }
    lines
}

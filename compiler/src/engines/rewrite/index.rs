//! A discrimination tree, which finds the stored conjunctions that subsume a goal.
//!
//! A key is a sequence of atoms, and its path spells their symbols in preorder with the variables
//! numbered as they appear. A ground subterm is one symbol, so a long list costs one edge.

use hornpipe_runtime::syntax::{Atom, Term, deep};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// Subsumption of sets is NP-complete, so a search gives up after this many choices of an atom,
/// and a few more for each atom of the goal. That only leaves a goal unsimplified.
const MAX_CHOICES: usize = 4000;

#[derive(Debug)]
pub(super) struct Index<V> {
    symbols: RefCell<Symbols>,
    edges: FxHashMap<(u32, u32), u32>,
    nodes: Vec<Node>,
    values: FxHashMap<u32, V>,
}

/// The children that variables lead to are also chained, so that a search can try each.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    first_variable: u32,
    next_variable: u32,
    /// The number of the variable that leads here, if one does.
    variable: u32,
    has_children: bool,
    has_ground_child: bool,
}

#[derive(Debug, PartialEq, Eq, Hash)]
enum Symbol {
    Variable(u32),
    Constant(Term),
    Functor(Atom, usize),
    /// A ground compound, as the symbols of its functor and arguments.
    Ground(Vec<u32>),
}

#[derive(Debug, Default)]
struct Symbols {
    numbers: FxHashMap<Symbol, u32>,
    /// The ground compounds already numbered, by address. Holding a term keeps its address its own.
    by_address: FxHashMap<usize, (Term, u32)>,
}

impl Symbol {
    fn root(term: &Term) -> Symbol {
        match term {
            Term::Compound(root) => Symbol::Functor(root.name().clone(), root.args().len()),
            _ => Symbol::Constant(term.clone()),
        }
    }
}

impl Symbols {
    fn number(&mut self, symbol: Symbol) -> u32 {
        let next = self.numbers.len() as u32;
        *self.numbers.entry(symbol).or_insert(next)
    }

    fn ground(&mut self, term: &Term) -> u32 {
        let address = term.args().as_ptr() as usize;
        if term.args().is_empty() {
            return self.number(Symbol::root(term));
        } else if let Some((_, number)) = self.by_address.get(&address) {
            return *number;
        }
        let mut parts = vec![self.number(Symbol::root(term))];
        deep(|| parts.extend(term.args().iter().map(|argument| self.ground(argument))));
        let number = self.number(Symbol::Ground(parts));
        self.by_address.insert(address, (term.clone(), number));
        number
    }
}

fn is_ground_compound(term: &Term) -> bool {
    term.is_ground() && !term.args().is_empty()
}

/// How a key matched.
#[derive(Debug, Default)]
pub(super) struct Match<'t> {
    /// The value of each of the key's variables, in order of first appearance.
    pub values: Vec<&'t Term>,
    /// For each atom of the key, the position of the goal's atom that it matched.
    pub positions: Vec<usize>,
}

impl<V> Default for Index<V> {
    fn default() -> Index<V> {
        let (symbols, edges, values) = Default::default();
        Index { symbols, edges, nodes: vec![Node::default()], values }
    }
}

impl<V: Default> Index<V> {
    /// The value of the key with these atoms, up to a renaming of its variables.
    pub fn entry<'t>(&mut self, atoms: impl IntoIterator<Item = &'t Term>) -> &mut V {
        let mut variables = FxHashMap::default();
        let mut node = 0;
        for atom in atoms {
            let symbols = self.symbols.get_mut();
            let mut path = vec![(symbols.number(Symbol::root(atom)), None, false)];
            let mut pending: Vec<&Term> = atom.args().iter().rev().collect();
            while let Some(term) = pending.pop() {
                path.push(if let Term::Var(var) = term {
                    let next = variables.len() as u32;
                    let variable = *variables.entry(*var).or_insert(next);
                    (symbols.number(Symbol::Variable(variable)), Some(variable), false)
                } else if is_ground_compound(term) {
                    (symbols.ground(term), None, true)
                } else {
                    pending.extend(term.args().iter().rev());
                    (symbols.number(Symbol::root(term)), None, false)
                });
            }
            for (symbol, variable, is_ground) in path {
                self.nodes[node as usize].has_ground_child |= is_ground;
                node = self.child(node, symbol, variable);
            }
        }
        self.values.entry(node).or_default()
    }

    fn child(&mut self, node: u32, symbol: u32, variable: Option<u32>) -> u32 {
        *self.edges.entry((node, symbol)).or_insert_with(|| {
            let number = self.nodes.len() as u32;
            let parent = &mut self.nodes[node as usize];
            parent.has_children = true;
            let mut child = Node::default();
            if let Some(variable) = variable {
                child.variable = variable;
                child.next_variable = std::mem::replace(&mut parent.first_variable, number);
            }
            self.nodes.push(child);
            number
        })
    }
}

impl<V> Index<V> {
    /// About how much memory the index takes.
    pub fn bytes(&self) -> usize {
        let symbols = self.symbols.borrow();
        let entries = symbols.numbers.len() + symbols.by_address.len();
        self.nodes.len() * 48 + self.values.len() * (2 * size_of::<V>() + 8) + entries * 160
    }

    /// The first result that `accept` gives for a key that subsumes the goal: the key's first atom
    /// matches `head`, if there is one, and its others match different members of `atoms`.
    pub fn find<'t, R>(
        &self,
        head: Option<&'t Term>,
        atoms: &[&'t Term],
        mut accept: impl FnMut(&V, &Match<'t>) -> Option<R>,
    ) -> Option<R> {
        if self.values.is_empty() {
            return None;
        }
        let mut search = Search {
            index: self,
            atoms,
            accept: &mut accept,
            found: Match::default(),
            pending: Vec::new(),
            is_used: vec![false; atoms.len()],
            choices: MAX_CHOICES + 8 * atoms.len(),
        };
        match head {
            Some(head) => search.enter(0, head),
            None => search.walk(0),
        }
    }

    /// Whether some key of one atom subsumes `atom`.
    pub fn subsumes(&self, atom: &Term) -> bool {
        self.find(Some(atom), &[], |_, _| Some(())).is_some()
    }
}

struct Search<'a, 't, V, R> {
    index: &'a Index<V>,
    atoms: &'a [&'t Term],
    accept: &'a mut dyn FnMut(&V, &Match<'t>) -> Option<R>,
    found: Match<'t>,
    /// The subterms of the current atom that are still to be matched, the next one last.
    pending: Vec<&'t Term>,
    is_used: Vec<bool>,
    choices: usize,
}

impl<'t, V, R> Search<'_, 't, V, R> {
    /// Follows the edge of the root of `term`, and goes on with its arguments.
    fn enter(&mut self, node: u32, term: &'t Term) -> Option<R> {
        let symbol = *self.index.symbols.borrow().numbers.get(&Symbol::root(term))?;
        let child = *self.index.edges.get(&(node, symbol))?;
        let height = self.pending.len();
        self.pending.extend(term.args().iter().rev());
        let result = deep(|| self.walk(child));
        self.pending.truncate(height);
        result
    }

    fn walk(&mut self, node: u32) -> Option<R> {
        let Some(term) = self.pending.pop() else { return self.between_atoms(node) };
        let result = (self.as_whole(node, term))
            .or_else(|| term.as_var().is_none().then(|| self.enter(node, term))?)
            .or_else(|| self.as_value(node, term));
        self.pending.push(term);
        result
    }

    fn as_whole(&mut self, node: u32, term: &Term) -> Option<R> {
        if !(self.index.nodes[node as usize].has_ground_child && is_ground_compound(term)) {
            return None;
        }
        let symbol = self.index.symbols.borrow_mut().ground(term);
        let child = *self.index.edges.get(&(node, symbol))?;
        deep(|| self.walk(child))
    }

    /// Tries `term` as the value of each variable that can come next.
    fn as_value(&mut self, node: u32, term: &'t Term) -> Option<R> {
        let mut child = self.index.nodes[node as usize].first_variable;
        while child != 0 {
            let Node { variable, next_variable, .. } = self.index.nodes[child as usize];
            let known = self.found.values.len();
            if variable as usize == known {
                self.found.values.push(term);
            }
            let agrees = variable as usize == known || self.found.values[variable as usize] == term;
            let result = if agrees { deep(|| self.walk(child)) } else { None };
            self.found.values.truncate(known);
            if result.is_some() {
                return result;
            }
            child = next_variable;
        }
        None
    }

    /// Offers the key that ends here, then tries each free atom, starting with the next in order.
    fn between_atoms(&mut self, node: u32) -> Option<R> {
        let here = self.index.values.get(&node).and_then(|value| (self.accept)(value, &self.found));
        if here.is_some() || !self.index.nodes[node as usize].has_children {
            return here;
        }
        let next = self.found.positions.last().map_or(0, |last| last + 1);
        for position in (next..self.atoms.len()).chain(0..next) {
            self.choices = self.choices.checked_sub(1)?;
            if !std::mem::replace(&mut self.is_used[position], true) {
                self.found.positions.push(position);
                let result = self.enter(node, self.atoms[position]);
                self.found.positions.pop();
                self.is_used[position] = false;
                if result.is_some() {
                    return result;
                }
            }
        }
        None
    }
}

//! Homeomorphic embedding, the sign that a sequence of calls may grow without end, and the most
//! specific generalisation, which then stops it.
//!
//! A term is embedded in another if striking out parts of that one gives it. Over finitely many
//! symbols, every infinite sequence has such a pair (Kruskal). Two refinements keep an interpreter's
//! object program from being generalised away, and keep that property: a ground term of the source
//! text is one symbol, and an argument that has gained a new symbol does not count as grown.

use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

/// A goal with more symbols than this is only called.
pub(super) const MAX_SIZE: usize = 20_000;
/// While calls are unfolded in place, each integer up to this one is a symbol of its own.
const SMALL: u64 = 32;

#[derive(Clone, Copy)]
struct Node {
    symbol: u64,
    /// A computed integer is embedded in a larger one.
    magnitude: u64,
    /// How many nodes the subterm has.
    size: u32,
    hash: u64,
}

/// A call as embedding sees it: its nodes, each after those of its arguments.
pub(super) struct Shape {
    nodes: Vec<Node>,
    /// Stands for the set of symbols in each argument.
    vocabulary: u64,
}

/// What counts as growth.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Growth {
    /// Only more of the same symbols.
    Repetition,
    Any,
}

/// How finely computed numbers are told apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numbers {
    /// Not at all.
    Alike,
    /// Small ones differ, so that a short loop is unrolled.
    BySize,
}

/// The hashes of the ground terms in the source text.
#[derive(Clone, Default)]
pub(super) struct Constants(FxHashSet<u64>);

fn root_symbol(term: &Term) -> u64 {
    match term {
        Term::Var(_) => 0,
        Term::Compound(compound) => {
            FxBuildHasher.hash_one((compound.name(), compound.args().len()))
        }
        constant => FxBuildHasher.hash_one(constant),
    }
}

fn mix(hash: u64, part: u64) -> u64 {
    FxBuildHasher.hash_one((hash, part))
}

impl Constants {
    /// Records the ground parts of `term`, and returns its hash.
    pub fn add(&mut self, term: &Term) -> u64 {
        let hash = term
            .args()
            .iter()
            .fold(root_symbol(term), |hash, arg| mix(hash, deep(|| self.add(arg))));
        self.0.extend(term.is_ground().then_some(hash));
        hash
    }

    pub fn shape(&self, call: &Term, numbers: Numbers) -> Shape {
        let (mut nodes, mut vocabulary) = (Vec::new(), 0);
        for arg in call.args() {
            let start = nodes.len();
            self.flatten(arg, numbers, &mut nodes);
            let mut symbols: Vec<u64> = nodes[start..].iter().map(|node| node.symbol).collect();
            symbols.sort_unstable();
            symbols.dedup();
            vocabulary = mix(vocabulary, FxBuildHasher.hash_one(symbols));
        }
        let size = nodes.len() as u32 + 1;
        nodes.push(Node { symbol: root_symbol(call), magnitude: 0, size, hash: 0 });
        Shape { nodes, vocabulary }
    }

    fn flatten(&self, term: &Term, numbers: Numbers, nodes: &mut Vec<Node>) -> u64 {
        let (start, mut symbol, mut magnitude) = (nodes.len(), root_symbol(term), 0);
        let part = |hash, arg| mix(hash, deep(|| self.flatten(arg, numbers, nodes)));
        let hash = term.args().iter().fold(symbol, part);
        match term {
            _ if term.is_ground() && self.0.contains(&hash) => {
                nodes.truncate(start);
                symbol = hash;
            }
            Term::Int(value) if numbers == Numbers::BySize => {
                (symbol, magnitude) =
                    (if value.unsigned_abs() <= SMALL { symbol } else { 1 }, value.unsigned_abs());
            }
            Term::Var(_) | Term::Compound(_) => {}
            _ => symbol = 1,
        }
        nodes.push(Node { symbol, magnitude, size: (nodes.len() - start) as u32 + 1, hash });
        hash
    }
}

impl Shape {
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// Whether this call is embedded in `other`, with the same predicate at the root.
    pub fn is_embedded_in(&self, other: &Shape, growth: Growth) -> bool {
        let mut search =
            Search { small: &self.nodes, large: &other.nodes, failed: FxHashSet::default() };
        (growth == Growth::Any || self.vocabulary == other.vocabulary)
            && self.size() <= other.size()
            && search.couples(self.size() - 1, other.size() - 1)
    }
}

/// The indices of the arguments of the node at `index`, the last first.
fn children(nodes: &[Node], index: usize) -> impl Iterator<Item = usize> {
    let first = index + 1 - nodes[index].size as usize;
    let before = move |start: usize| (start > first).then(|| start - 1);
    std::iter::successors(before(index), move |&child| {
        before(child + 1 - nodes[child].size as usize)
    })
}

struct Search<'a> {
    small: &'a [Node],
    large: &'a [Node],
    failed: FxHashSet<(usize, usize)>,
}

impl Search<'_> {
    fn couples(&mut self, a: usize, b: usize) -> bool {
        let (small, large) = (self.small, self.large);
        small[a].symbol == large[b].symbol
            && small[a].magnitude <= large[b].magnitude
            && children(small, a).zip(children(large, b)).all(|(a, b)| deep(|| self.embeds(a, b)))
    }

    fn embeds(&mut self, a: usize, b: usize) -> bool {
        let (small, large) = (self.small, self.large);
        if small[a].size > large[b].size || self.failed.contains(&(a, b)) {
            return false;
        }
        let holds = small[a].hash == large[b].hash
            || self.couples(a, b)
            || children(large, b).any(|inner| deep(|| self.embeds(a, inner)));
        self.failed.extend((!holds).then_some((a, b)));
        holds
    }
}

/// The most specific generalisation (Plotkin). `new_var` makes a variable for a pair of terms.
pub(super) fn generalise(
    left: &Term,
    right: &Term,
    new_var: &mut impl FnMut(&Term, &Term) -> Var,
) -> Term {
    fn visit<'a>(
        [left, right]: [&'a Term; 2],
        pairs: &mut FxHashMap<[&'a Term; 2], Var>,
        new_var: &mut impl FnMut(&Term, &Term) -> Var,
    ) -> Term {
        match left.name() {
            _ if left.is_ground() && left == right => left.clone(),
            Some(name) if left.same_root(right) => {
                let args = left.args().iter().zip(right.args());
                Term::compound(
                    name.clone(),
                    args.map(|(a, b)| deep(|| visit([a, b], pairs, new_var))),
                )
            }
            _ => Term::Var(*pairs.entry([left, right]).or_insert_with(|| new_var(left, right))),
        }
    }
    visit([left, right], &mut FxHashMap::default(), new_var)
}

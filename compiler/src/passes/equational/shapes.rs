//! Which calls can be rewritten to which left sides, by the primitive strategy.
//!
//! A *shape* is a pattern with a hole for each of its largest constructor terms: `f(g(_), _)`.
//! Since a variable only ever stands for a constructor term, every term of a computation is a part
//! of some right side, so the question can be settled on the program's text.

use crate::ir::equational::system::{System, with_args};
use hornpipe_runtime::syntax::{Term, deep};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// The number of a node: a part of a right side, or a shape.
pub(super) type Id = usize;

/// The shape of a constructor term.
pub(super) const HOLE: Id = 0;

/// How many pairs of a term and a shape may be looked at: so many, and more for each subterm.
/// Where all rules define one symbol, as in combinatory logic, nearly every pair needs a predicate.
const BUDGET: usize = 2_000_000;
const BUDGET_PER_SUBTERM: usize = 16;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Hole,
    /// A constructor term of a right side.
    Value(Term),
    /// A term that holds a call: its root as an atom or a constant, and its arguments.
    Apply(Term, Vec<Id>),
}

/// One way for a term to take a shape.
#[derive(Clone, Copy)]
pub(super) enum Way {
    /// Its root stays, and its arguments take the shapes of the shape's.
    Stay,
    /// It takes the shape of these left sides, and one of their rules leads on.
    Rewrite(Id),
}

pub(super) struct Shapes<'a> {
    system: &'a System,
    pub nodes: IndexSet<Node, FxBuildHasher>,
    /// The defined symbol at the root of each node.
    functions: Vec<Option<usize>>,
    /// For each function, the shapes of its left sides, each with its rules.
    pub lefts: Vec<IndexMap<Id, Vec<usize>, FxBuildHasher>>,
    /// For each function, the shape with a hole for each argument.
    pub plain: Vec<Id>,
    /// For each rule, what fills the holes of its left side.
    pub patterns: Vec<Vec<Term>>,
    /// For each rule, its right side.
    pub rights: Vec<Id>,
    /// Whether a term can take a shape, or the rules of a left side lead to one.
    settled: FxHashMap<(Id, Id), bool>,
    assumed_false: FxHashSet<(Id, Id)>,
    has_grown: bool,
    /// What is left of the budget. Once it is 0, no answer can be trusted.
    pub fuel: usize,
}

impl<'a> Shapes<'a> {
    pub fn new(system: &'a System) -> Shapes<'a> {
        let mut shapes = Shapes {
            system,
            nodes: [Node::Hole].into_iter().collect(),
            functions: vec![None],
            lefts: vec![IndexMap::default(); system.functions.len()],
            plain: Vec::new(),
            patterns: Vec::new(),
            rights: Vec::new(),
            settled: FxHashMap::default(),
            assumed_false: FxHashSet::default(),
            has_grown: false,
            fuel: BUDGET,
        };
        for (function, symbol) in system.functions.keys().enumerate() {
            let root = Node::Apply(Term::Atom(symbol.name.clone()), vec![HOLE; symbol.arity]);
            let plain = shapes.intern(root, Some(function));
            shapes.plain.push(plain);
            shapes.lefts[function].insert(plain, Vec::new());
        }
        for (number, rule) in system.rules.iter().enumerate() {
            let mut patterns = Vec::new();
            let left = shapes.add(&rule.left, &mut |pattern| {
                patterns.push(pattern.clone());
                Node::Hole
            });
            let (right, function) = (shapes.add_term(rule.result()), shapes.function(left));
            shapes.lefts[function].entry(left).or_default().push(number);
            shapes.patterns.push(patterns);
            shapes.rights.push(right);
        }
        shapes
    }

    fn intern(&mut self, node: Node, function: Option<usize>) -> Id {
        let (id, is_new) = self.nodes.insert_full(node);
        self.functions.extend(is_new.then_some(function));
        id
    }

    /// The node of a term that is to be evaluated.
    pub fn add_term(&mut self, term: &Term) -> Id {
        self.add(term, &mut |value| Node::Value(value.clone()))
    }

    fn add(&mut self, term: &Term, leaf: &mut dyn FnMut(&Term) -> Node) -> Id {
        // For each subterm in preorder: its size, and whether it holds a call.
        let subterms: Vec<&Term> = term.subterms().collect();
        self.fuel += if self.fuel > 0 { BUDGET_PER_SUBTERM * subterms.len() } else { 0 };
        let mut facts = vec![(1, false); subterms.len()];
        for (index, part) in subterms.iter().enumerate().rev() {
            let (mut size, mut has_call) = (1, self.system.function_of(part).is_some());
            for _ in part.args() {
                has_call |= facts[index + size].1;
                size += facts[index + size].0;
            }
            facts[index] = (size, has_call);
        }
        self.add_part(term, &facts, leaf)
    }

    fn add_part(
        &mut self,
        term: &Term,
        facts: &[(usize, bool)],
        leaf: &mut dyn FnMut(&Term) -> Node,
    ) -> Id {
        if !facts[0].1 {
            return self.intern(leaf(term), None);
        }
        let (mut rest, mut args) = (&facts[1..], Vec::new());
        for arg in term.args() {
            args.push(deep(|| self.add_part(arg, rest, leaf)));
            rest = &rest[rest[0].0..];
        }
        let name = term.name().cloned().unwrap_or_else(|| term.to_string().into());
        self.intern(Node::Apply(Term::Atom(name), args), self.system.function_of(term))
    }

    /// The function at the root of the shape of a left side.
    pub fn function(&self, left: Id) -> usize {
        self.functions[left].expect("a left side has a defined symbol at its root")
    }

    pub fn args(&self, id: Id) -> &[Id] {
        match &self.nodes[id] {
            Node::Apply(_, args) => args,
            _ => &[],
        }
    }

    /// The node as a term, with `hole` in each hole.
    pub fn term(&self, id: Id, hole: &mut dyn FnMut() -> Term) -> Term {
        match &self.nodes[id] {
            Node::Hole => hole(),
            Node::Value(term) => term.clone(),
            Node::Apply(root, args) => {
                with_args(root, args.iter().map(|arg| deep(|| self.term(*arg, hole))))
            }
        }
    }

    /// The ways in which `term`, which holds a call, can take `shape`.
    pub fn ways(&mut self, term: Id, shape: Id) -> Vec<Way> {
        self.settle(|shapes| shapes.find_ways(term, shape))
    }

    /// Whether `term` can take `shape`.
    pub fn reaches(&mut self, term: Id, shape: Id) -> bool {
        self.settle(|shapes| shapes.can_take(term, shape))
    }

    /// The least fixed point: asks again until no pair that was taken to be false is found true.
    fn settle<R>(&mut self, ask: impl Fn(&mut Self) -> R) -> R {
        loop {
            self.has_grown = false;
            let answer = ask(self);
            let assumed = std::mem::take(&mut self.assumed_false);
            if !self.has_grown {
                self.settled.extend(assumed.into_iter().map(|pair| (pair, false)));
                return answer;
            }
        }
    }

    fn memoised(&mut self, pair: (Id, Id), ask: impl FnOnce(&mut Self) -> bool) -> bool {
        if let Some(known) = self.settled.get(&pair) {
            return *known;
        }
        let holds = self.assumed_false.insert(pair) && deep(|| ask(self));
        if holds {
            self.settled.insert(pair, true);
            self.has_grown = true;
        }
        holds
    }

    fn can_take(&mut self, term: Id, shape: Id) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        match self.nodes[term] {
            _ if self.fuel == 0 => false,
            Node::Apply(..) => {
                self.memoised((term, shape), |own| !own.find_ways(term, shape).is_empty())
            }
            _ => shape == HOLE,
        }
    }

    /// Whether each argument of `term` can take the shape in its place in `shape`.
    fn arguments_fit(&mut self, term: Id, shape: Id) -> bool {
        (0..self.args(term).len()).all(|index| {
            let wanted = self.args(shape).get(index).copied().unwrap_or(HOLE);
            self.can_take(self.args(term)[index], wanted)
        })
    }

    fn leads_to(&mut self, left: Id, shape: Id) -> bool {
        let function = self.function(left);
        // The pair of a constant's call and its shape is taken, so rules go by another key.
        shape == HOLE && left == self.plain[function]
            || self.memoised((!left, shape), |own| {
                (0..own.lefts[function][&left].len())
                    .any(|index| own.can_take(own.rights[own.lefts[function][&left][index]], shape))
            })
    }

    fn find_ways(&mut self, term: Id, shape: Id) -> Vec<Way> {
        let may_stay = match (&self.nodes[term], &self.nodes[shape]) {
            (Node::Apply(a, these), Node::Apply(b, those)) => a == b && these.len() == those.len(),
            _ => self.functions[term].is_none(),
        };
        let mut ways = Vec::new();
        if let Some(function) = self.functions[term] {
            // Laws come first, as in the engine.
            for index in (1..self.lefts[function].len()).chain([0]) {
                let left = *self.lefts[function].get_index(index).expect("an index in range").0;
                if self.fuel == 0 {
                    return Vec::new();
                }
                let fits = self.arguments_fit(term, left) && self.leads_to(left, shape);
                ways.extend(fits.then_some(Way::Rewrite(left)));
            }
        }
        ways.extend((may_stay && self.arguments_fit(term, shape)).then_some(Way::Stay));
        ways
    }
}

//! Inference of the types `term` and `bool` (section 3, note 4).
//!
//! An argument is a goal if it flows to a place where it is called. Under the paper's rule that
//! predicate and function symbols are disjoint, it is also one if a predicate symbol heads it.

use super::primitives::{is_primitive, unwrapped};
use crate::ir::horn::{PredicateKey, Program};
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// For each of the program's predicates, which of its arguments are goals.
#[derive(Clone, Debug, Default)]
pub struct Signatures(FxHashMap<PredicateKey, Vec<bool>>);

/// Where a predicate symbol is taken as a sign of a goal.
#[derive(Clone, Copy, PartialEq)]
pub enum Symbols {
    /// Nowhere: ordinary Prolog may use one symbol for both a predicate and data.
    Nowhere,
    /// On either side of `=`.
    InEqualities,
    /// In every argument.
    Everywhere,
}

/// What inference finds in one clause.
#[derive(Default)]
pub struct ClauseTypes {
    /// The variables of type `bool`.
    pub goal_vars: FxHashSet<Var>,
    /// The arguments that are goals although their signatures do not yet say so.
    found: Vec<(PredicateKey, usize)>,
}

/// Whether all arguments of `goal` are goals, because it is a connective or `call/1`.
pub fn is_connective(goal: &Term) -> bool {
    matches!(goal.functor(), Some(("," | ";" | "->" | "*->", [_, _]) | ("\\+" | "call", [_])))
}

impl Signatures {
    /// The predicates of `program`, with terms for arguments until inference shows otherwise.
    /// A primitive such as `eq_c/3` is left out, because it serves both types.
    pub fn of(program: &Program) -> Signatures {
        let own =
            program.predicates.iter().filter(|(key, predicate)| !is_primitive(key, predicate));
        Signatures(own.map(|(key, _)| (key.clone(), vec![false; key.arity])).collect())
    }

    /// Adds a predicate, saying for each argument whether it is a goal.
    pub fn declare(&mut self, key: PredicateKey, arguments: Vec<bool>) {
        self.0.insert(key, arguments);
    }

    /// Whether `call` is of a declared predicate.
    pub fn is_declared(&self, call: &Term) -> bool {
        PredicateKey::of(call).is_some_and(|key| self.0.contains_key(&key))
    }

    /// Whether the argument at `index` of `call` is a goal. Says nothing about equalities.
    pub fn is_goal(&self, call: &Term, index: usize) -> bool {
        match PredicateKey::of(call).and_then(|key| self.0.get(&key)) {
            Some(arguments) => arguments[index],
            None => is_connective(call) || (index == 2 && unwrapped(call).is_some()),
        }
    }

    /// Whether `call` is `=/2` or the predefined `eq_c/3`.
    pub fn is_equality(&self, call: &Term) -> bool {
        matches!(call.functor(), Some(("=", [_, _])))
            || (unwrapped(call) == Some("=") && !self.is_declared(call))
    }

    /// Widens the signatures until `clauses`, each a head and a body, need no more.
    pub fn infer(&mut self, clauses: &[(Term, Term)], symbols: Symbols) {
        let mut order: Vec<&(Term, Term)> = clauses.iter().collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (head, body) in &order {
                for (key, index) in self.clause_types(head, body, symbols).found {
                    self.0.entry(key).and_modify(|arguments| arguments[index] = true);
                    changed = true;
                }
            }
            // Types flow both up and down the file.
            order.reverse();
        }
    }

    /// The types within one clause.
    pub fn clause_types(&self, head: &Term, body: &Term, symbols: Symbols) -> ClauseTypes {
        let mut types = ClauseTypes::default();
        loop {
            let known = types.goal_vars.len();
            let mut pending = vec![head, body];
            while let Some(goal) = pending.pop() {
                types.goal_vars.extend(goal.as_var());
                for (index, arg) in goal.args().iter().enumerate() {
                    if self.holds_goal(goal, index, &types, symbols) {
                        pending.push(arg);
                    } else if self.is_declared(goal)
                        && self.looks_like_goal(arg, &types, symbols == Symbols::Everywhere)
                    {
                        types.found.extend(PredicateKey::of(goal).map(|key| (key, index)));
                    }
                }
            }
            if types.goal_vars.len() == known {
                return types;
            }
        }
    }

    /// Whether the argument at `index` of `call` is a goal, in a clause with these types.
    pub fn holds_goal(
        &self,
        call: &Term,
        index: usize,
        types: &ClauseTypes,
        symbols: Symbols,
    ) -> bool {
        let is_goal = |side| self.looks_like_goal(side, types, symbols != Symbols::Nowhere);
        self.is_goal(call, index)
            || (self.is_equality(call) && call.args()[..2].iter().any(is_goal))
    }

    fn looks_like_goal(&self, term: &Term, types: &ClauseTypes, by_symbol: bool) -> bool {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            if term.as_var().is_some_and(|var| types.goal_vars.contains(&var))
                || (by_symbol && self.is_declared(term))
            {
                return true;
            }
            if by_symbol && is_connective(term) {
                pending.extend(term.args());
            }
        }
        false
    }

    /// `head` with a new variable for each goal argument that is not a distinct variable, and
    /// the two sides of the goal equality that each such argument abbreviates (section 7).
    pub fn separate_head(
        &self,
        head: &Term,
        mut fresh: impl FnMut() -> Term,
    ) -> (Term, Vec<[Term; 2]>) {
        let mut args = head.args().to_vec();
        let mut equalities = Vec::new();
        for index in (0..args.len()).filter(|index| self.is_goal(head, *index)) {
            let (arg, later) = (&head.args()[index], &head.args()[index + 1..]);
            if arg.as_var().is_none() || later.contains(arg) {
                args[index] = fresh();
                equalities.push([args[index].clone(), arg.clone()]);
            }
        }
        (head.name().map_or(head.clone(), |name| Term::compound(name.clone(), args)), equalities)
    }
}

//! Indexing: which clause to try next, given the arguments at the call.

use crate::ir::logic::Symbol;
use crate::ir::steps::{Condition, Decision, Key, Target};
use crate::passes::native::flatten::Flat;
use crate::passes::native::function::primitives::TYPE_TESTS;
use crate::passes::native::function::symbolic::is_immediate;
use crate::passes::native::unit::{Goal, Rule};
use hornpipe_runtime::syntax::Term;
use rustc_hash::FxHashSet;

/// Up to this many clauses, several arguments are tested for each. Beyond it, one is switched on.
const MAX_TESTED_CLAUSES: usize = 8;
const MAX_TESTED_COLUMNS: usize = 3;

/// The keys of a predicate's clauses in the arguments that tell them apart.
pub struct Index {
    /// The positions of those arguments. The entry resolves them.
    pub columns: Vec<usize>,
    /// For each clause and column, its key; `None` for a variable.
    keys: Vec<Vec<Option<Key>>>,
}

fn key(term: &Term) -> Option<Key> {
    let is_boxed = term.args().is_empty() && !is_immediate(term);
    Symbol::of(term).map(|symbol| if is_boxed { Key::Boxed } else { Key::Symbol(symbol) })
}

/// For each type test that a term's root decides, a bit for each kind of key that may pass it.
fn kinds(test: &str) -> Option<u8> {
    Some(match test {
        "atom" => ATOM,
        "integer" | "number" => INTEGER | BOXED,
        "float" | "string" => BOXED,
        "atomic" => ATOM | INTEGER | BOXED,
        "compound" => COMPOUND,
        "callable" => ATOM | COMPOUND,
        _ => return None,
    })
}

const ATOM: u8 = 1;
const INTEGER: u8 = 2;
const BOXED: u8 = 4;
const COMPOUND: u8 = 8;

/// Whether no bound term has both of two different keys.
fn are_exclusive(a: &Key, b: &Key) -> bool {
    let kinds = |key: &Key| match key {
        Key::Symbol(Symbol::Functor(_, 0)) => ATOM,
        Key::Symbol(Symbol::Functor(..)) => COMPOUND,
        Key::Symbol(Symbol::Constant(_)) => INTEGER,
        Key::Boxed => BOXED,
        Key::Type(test) => kinds(test).unwrap_or(u8::MAX),
        Key::Unbound => 0,
    };
    !matches!(a, Key::Type(_)) && !matches!(b, Key::Type(_)) || kinds(a) & kinds(b) == 0
}

/// The key that the type tests at the start of a rule's body demand of an argument. A switch has
/// no use for any but `var/1`.
fn tested_key(rule: &Rule, at: usize, switches: bool) -> Option<Key> {
    let tests = rule.body.iter().map_while(|goal| match goal {
        Goal::Builtin(call) if let Some((test, [term])) = call.functor() => {
            TYPE_TESTS.contains(&test).then_some((test, term))
        }
        _ => None,
    });
    tests.filter(|(_, term)| **term == rule.head[at]).find_map(|(test, _)| match test {
        "var" => Some(Key::Unbound),
        _ => kinds(test).filter(|_| !switches).map(|_| Key::Type(test.into())),
    })
}

impl Index {
    /// If the program `wakes` hooks, they run before a body's tests, so those rule nothing out.
    pub fn new(flat: &Flat, wakes: bool) -> Index {
        let is_long = flat.rules.len() > MAX_TESTED_CLAUSES;
        // A soft cut counts on a choice point for its else branch, whatever that tests.
        let uses_tests = !wakes && !flat.is_soft;
        let key = |rule: &Rule, at: usize| {
            key(&rule.head[at]).or_else(|| tested_key(rule, at, is_long).filter(|_| uses_tests))
        };
        let mut columns: Vec<(usize, Vec<Option<Key>>)> = (0..flat.arity)
            .map(|at| (at, flat.rules.iter().map(|flat| key(&flat.rule, at)).collect()))
            .collect();
        let variety = |keys: &[Option<Key>]| keys.iter().collect::<FxHashSet<_>>().len();
        columns.retain(|(_, keys)| variety(keys) > 1);
        // The first argument is usually bound, so it goes first unless it tells little.
        columns.sort_by_key(|(at, keys)| {
            std::cmp::Reverse(variety(keys) * if *at == 0 { 4 } else { 1 })
        });
        columns.truncate(if is_long { 1 } else { MAX_TESTED_COLUMNS });
        let keys = (0..flat.rules.len())
            .map(|rule| columns.iter().map(|(_, keys)| keys[rule].clone()).collect())
            .collect();
        Index { columns: columns.into_iter().map(|(at, _)| at).collect(), keys }
    }

    fn switches(&self) -> bool {
        self.keys.len() > MAX_TESTED_CLAUSES && !self.columns.is_empty()
    }

    /// What to try after a clause, or at the call.
    pub fn after(&self, clause: Option<usize>) -> Decision {
        let next = clause.map_or(0, |clause| clause + 1);
        let known = |column: usize| clause.and_then(|clause| self.keys[clause][column].as_ref());
        if self.switches() && next < self.keys.len() && self.keys[next][0].is_some() {
            let Some(key) = known(0) else { return vec![(Vec::new(), Target::Switch(next))] };
            let same = (next..self.keys.len())
                .find(|&later| self.keys[later][0].as_ref().is_none_or(|own| own == key));
            let if_unbound = (vec![(self.columns[0], Key::Unbound)], Target::Clause(next));
            let unbound = (same != Some(next)).then_some(if_unbound);
            let bound = same.map(|same| (Vec::new(), Target::Clause(same)));
            return unbound.into_iter().chain(bound).collect();
        }
        let mut decision: Decision = Vec::new();
        for later in next..self.keys.len() {
            let condition = |(column, &at): (usize, &usize)| {
                let key = self.keys[later][column].as_ref()?;
                match known(column) {
                    Some(own) if own == key => None,
                    Some(own) if are_exclusive(own, key) => Some((at, Key::Unbound)),
                    _ => Some((at, key.clone())),
                }
            };
            let conditions: Vec<Condition> =
                self.columns.iter().enumerate().filter_map(condition).collect();
            let is_implied =
                |earlier: &[Condition]| earlier.iter().all(|one| conditions.contains(one));
            if !decision.iter().any(|(earlier, _)| is_implied(earlier)) {
                decision.push((conditions, Target::Clause(later)));
            }
        }
        decision
    }

    /// The first clause from `first` on for each key, and the first for any other key.
    pub fn cases(&self, first: usize) -> (Vec<(Key, usize)>, Option<usize>) {
        let mut cases = vec![(Key::Unbound, first)];
        for clause in first..self.keys.len() {
            match &self.keys[clause][0] {
                None => return (cases, Some(clause)),
                Some(key) if cases.iter().all(|(own, _)| own != key) => {
                    cases.push((key.clone(), clause))
                }
                Some(_) => {}
            }
        }
        (cases, None)
    }
}

//! Whether two clauses can apply to the same ground inputs, by their heads and their guards.

use super::{Call, DefinitionalTree};
use crate::ir::horn::{Clause, Goal, GoalKind};
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// More clauses than this in one leaf of the tree are not compared in pairs.
const MAX_GROUP: usize = 64;
/// Only this many leading tests of a body count as its guard.
const MAX_TESTS: usize = 16;

/// Two clauses that may both apply when the arguments at `inputs` are ground, if there are any.
pub fn overlap(clauses: &[Clause], inputs: &[usize]) -> Option<(usize, usize)> {
    if clauses.len() < 2 {
        return None;
    }
    DefinitionalTree::split(clauses, inputs).leaves().find_map(|group| {
        let checked = &group[..group.len().min(MAX_GROUP)];
        let mut pairs = (1..checked.len()).flat_map(|b| (0..b).map(move |a| (group[a], group[b])));
        let found = pairs.find(|&(a, b)| !are_exclusive(&clauses[a], &clauses[b], inputs));
        found.or_else(|| group.get(MAX_GROUP).map(|&last| (group[0], last)))
    })
}

/// Whether no ground arguments at `inputs` pass the heads and guards of both clauses.
pub fn are_exclusive(first: &Clause, second: &Clause, inputs: &[usize]) -> bool {
    let Some(common) = Common::of(first, second, inputs) else { return true };
    let mut tests = guard(first, inputs, |term| common.first(term));
    tests.extend(guard(second, inputs, |term| common.second(term)));
    tests.iter().enumerate().any(|(n, a)| a.is_false() || tests[..n].iter().any(|b| a.denies(b)))
}

/// Whether one of the two tests succeeds for any values, once `rename` is applied to the second.
pub(super) fn are_complementary(a: &Goal, b: &Goal, rename: impl Fn(&Term) -> Term) -> bool {
    match (Test::of(a, &Term::clone), Test::of(b, &rename)) {
        (Some(Test::Order(accepts, left, right)), Some(other)) => other
            .accepted(&left, &right)
            .is_some_and(|others| (0..3).all(|n| accepts[n] || others[n])),
        _ => false,
    }
}

/// What the inputs of two heads say about each other's variables.
struct Common {
    first: FxHashMap<Var, Term>,
    second: FxHashMap<Var, Term>,
    offset: u32,
}

impl Common {
    /// None when the heads clash.
    fn of(first: &Clause, second: &Clause, inputs: &[usize]) -> Option<Common> {
        let offset = first.variables.count() as u32;
        let mut common = Common { first: Default::default(), second: Default::default(), offset };
        let pair = |&n: &usize| (&first.head.args()[n], &second.head.args()[n]);
        let mut pending: Vec<(&Term, &Term)> = inputs.iter().map(pair).collect();
        while let Some((a, b)) = pending.pop() {
            match (a.as_var(), b.as_var()) {
                (_, Some(var)) if !common.second.contains_key(&var) => {
                    common.second.insert(var, a.clone());
                }
                (Some(var), Some(seen)) => {
                    common.first.insert(var, common.second[&seen].clone());
                }
                (Some(var), None) if b.is_ground() => drop(common.first.insert(var, b.clone())),
                (None, None) if a.same_root(b) => pending.extend(a.args().iter().zip(b.args())),
                (None, None) => return None,
                _ => {}
            }
        }
        Some(common)
    }

    fn first(&self, term: &Term) -> Term {
        term.map_vars(&mut |var| self.first.get(&var).cloned().unwrap_or(Term::Var(var)))
    }

    fn second(&self, term: &Term) -> Term {
        term.map_vars(&mut |var| match self.second.get(&var) {
            Some(value) => self.first(value),
            None => Term::var(var.0 + self.offset),
        })
    }
}

/// A test on ground terms.
enum Test {
    /// An arithmetic comparison, with the orderings that it accepts.
    Order([bool; 3], Term, Term),
    /// That two terms are, or are not, the same.
    Same(bool, Term, Term),
    /// That a call succeeds, or fails.
    Holds(bool, Term),
}

fn guard(clause: &Clause, inputs: &[usize], rename: impl Fn(&Term) -> Term) -> Vec<Test> {
    let bound: FxHashSet<Var> = inputs.iter().flat_map(|&n| clause.head.args()[n].vars()).collect();
    let leading = clause.body.conjuncts().iter().take(MAX_TESTS);
    let tests = leading.take_while(|goal| goal.vars().all(|var| bound.contains(&var)));
    tests.map_while(|goal| Test::of(goal, &rename)).collect()
}

impl Test {
    fn of(goal: &Goal, rename: &impl Fn(&Term) -> Term) -> Option<Test> {
        let (holds, call) = match &goal.kind {
            GoalKind::Call(call) => (true, call),
            GoalKind::Not(inner) => match &inner.kind {
                GoalKind::Call(call) => (false, call),
                _ => return None,
            },
            _ => return None,
        };
        Some(match Call::builtin(call) {
            Call::Compare(how, a, b) if !how.standard_order => {
                Test::Order(how.accepts.map(|accepted| accepted == holds), rename(a), rename(b))
            }
            Call::Unify(a, b) => Test::Same(holds, rename(a), rename(b)),
            Call::Differ(a, b) => Test::Same(!holds, rename(a), rename(b)),
            Call::Identical(a, b, same) => Test::Same(same == holds, rename(a), rename(b)),
            _ => Test::Holds(holds, rename(call)),
        })
    }

    fn is_false(&self) -> bool {
        match self {
            Test::Order(accepts, Term::Int(a), Term::Int(b)) => !accepts[ordering(*a, *b)],
            Test::Order(accepts, a, b) => a == b && !accepts[1],
            Test::Same(true, a, b) => a.is_ground() && b.is_ground() && a != b,
            Test::Same(false, a, b) => a == b,
            Test::Holds(..) => false,
        }
    }

    /// The orderings of `left` and `right` that this test accepts, if it compares those two.
    fn accepted(&self, left: &Term, right: &Term) -> Option<[bool; 3]> {
        match self {
            Test::Order(accepts, a, b) if (a, b) == (left, right) => Some(*accepts),
            Test::Order([x, y, z], a, b) if (b, a) == (left, right) => Some([*z, *y, *x]),
            _ => None,
        }
    }

    fn denies(&self, other: &Test) -> bool {
        match (self, other) {
            (Test::Order(ours, a, Term::Int(m)), Test::Order(theirs, b, Term::Int(n)))
                if a == b =>
            {
                // In halves, so that there is a point between any two integers.
                let (m, n) = (2 * i128::from(*m), 2 * i128::from(*n));
                let mut points = [m - 1, m, m + 1, n - 1, n, n + 1].into_iter();
                !points.any(|point| ours[ordering(point, m)] && theirs[ordering(point, n)])
            }
            (Test::Order(ours, a, b), _) => {
                other.accepted(a, b).is_some_and(|theirs| !(0..3).any(|n| ours[n] && theirs[n]))
            }
            (Test::Same(ours, a, b), Test::Same(theirs, c, d)) if ours != theirs => {
                (a, b) == (c, d) || (a, b) == (d, c)
            }
            (Test::Same(true, a, b), Test::Same(true, c, d)) => {
                a == c && b.is_ground() && d.is_ground() && b != d
            }
            (Test::Holds(ours, a), Test::Holds(theirs, b)) => ours != theirs && a == b,
            _ => false,
        }
    }
}

fn ordering<T: Ord>(a: T, b: T) -> usize {
    (a.cmp(&b) as isize + 1) as usize
}

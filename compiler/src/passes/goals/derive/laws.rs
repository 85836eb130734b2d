//! The replacement laws that the normaliser leaves out, and those that a script declares.

use super::formula::{
    GOAL_EQ, Path, Rule, and, conjuncts, disjuncts, dominates, goal_at, is, or, replace_at,
};
use super::{Derivation, Strength};
use crate::ir::logic::{Matcher, distinct_vars};
use hornpipe_runtime::syntax::Term;

/// A law that a script declares: `left` may be replaced by `right`.
#[derive(Clone, Debug)]
pub struct UserLaw {
    /// Whether it also holds backwards.
    pub strength: Strength,
    /// The goal to replace, as its head, and the new goal, as its body.
    pub sides: Rule,
}

const TRUE_OR: &str = "(true ; g) -> true";
const AND_FALSE: &str = "(g, false) -> false";
const TWICE: &str = "(g, g) -> g";
const FACTOR: &str = "((g1 ; g2), (g1 ; g3)) -> (g1 ; g2, g3)";
const MOVE: &str = "(g, t1 = t2) -> (t1 = t2, g)";

/// `goals` with those in `range` replaced.
fn spliced(
    goals: &[Term],
    range: std::ops::Range<usize>,
    new: impl IntoIterator<Item = Term>,
) -> Vec<Term> {
    let mut goals = goals.to_vec();
    goals.splice(range, new);
    goals
}

impl Derivation {
    /// Every way to rewrite `rule` by one law of section 5 that the normaliser does not know.
    /// A weak law comes with its name.
    pub(super) fn rewrites(&self, rule: &Rule) -> Vec<(Rule, Option<&'static str>)> {
        let body = self.signatures.spell_out(&rule.body);
        let mut found = Vec::new();
        for path in self.signatures.paths(&body) {
            let goal = goal_at(&body, &path);
            let rewritten = disjunction_laws(goal).into_iter().chain(self.conjunction_laws(goal));
            found.extend(
                rewritten.map(|(new, law)| (rule.with_body(replace_at(&body, &path, new)), law)),
            );
        }
        found
    }

    fn conjunction_laws(&self, goal: &Term) -> Vec<(Term, Option<&'static str>)> {
        let goals = conjuncts(goal);
        let mut found = Vec::new();
        for end in 1..goals.len() {
            let (front, last) = (&goals[..end], &goals[end]);
            if is(last, "fail", 0) {
                found.push((goals[end..].to_vec(), AND_FALSE));
            }
            if goals[end..].starts_with(front) {
                found.push((goals[end..].to_vec(), TWICE));
            }
            if is(last, "=", 2) && front.iter().all(|goal| self.is_logical(goal)) {
                found.push((
                    spliced(&goals, 0..end + 1, [last].into_iter().chain(front).cloned()),
                    MOVE,
                ));
            }
        }
        if let [first, second, ..] = &goals[..] {
            let (left, right) = (disjuncts(first), disjuncts(second));
            let shared = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
            if shared > 0 {
                let rest = and([or(left[shared..].to_vec()), or(right[shared..].to_vec())]);
                found.push((
                    spliced(&goals, 0..2, [or([or(left[..shared].to_vec()), rest])]),
                    FACTOR,
                ));
            }
        }
        found.into_iter().map(|(goals, law)| (and(goals), Some(law))).collect()
    }

    /// Law 3, as often as it applies: the body's term equalities move to the left.
    pub(crate) fn hoist(&self, rule: &Rule) -> Rule {
        let mut goals: Vec<Term> = Vec::new();
        for goal in conjuncts(&rule.body) {
            let can_pass = |other: &&Term| is(&goal, "=", 2) && self.is_logical(other);
            let passed = goals.iter().rev().take_while(can_pass).count();
            goals.insert(goals.len() - passed, goal);
        }
        rule.with_body(and(goals))
    }

    /// Moves the term equalities that open the right side of a goal equality to the front of the
    /// clause. This is no law: it is right only where that goal is called on the way to every answer.
    pub(super) fn anticipate(rule: &Rule) -> Rule {
        let mut front = Vec::new();
        let mut goals = conjuncts(&rule.body);
        for goal in &mut goals {
            if let Some((GOAL_EQ, [variable, value])) = goal.functor() {
                let mut inner = conjuncts(value);
                front.extend(
                    inner.drain(..inner.iter().take_while(|goal| is(goal, "=", 2)).count()),
                );
                *goal = Term::compound(GOAL_EQ, [variable.clone(), and(inner)]);
            }
        }
        rule.with_body(and(front.into_iter().chain(goals)))
    }

    /// `rule` with the first instance of the law's left side replaced.
    ///
    /// Where both sides have two goals, the second may stand anywhere after the first, as in the
    /// generalised associativity of section 7.2. Otherwise the goals must stand together.
    pub(super) fn apply_law(&self, rule: &Rule, law: &UserLaw) -> Option<Rule> {
        let mut rule = rule.clone();
        let (left, right) = rule.adopt(&law.sides);
        let (old, new) = (conjuncts(&left), conjuncts(&right));
        let paths = self.signatures.paths(&rule.body);
        let attempt = |places: &[&Path], patterns: &[Term], results: &[Term]| {
            let mut matcher = Matcher::new();
            let mut rest = rule.body.clone();
            for (path, pattern) in places.iter().zip(patterns) {
                matcher.matches(pattern, goal_at(&rule.body, path)).then_some(())?;
                rest = replace_at(&rest, path, Term::atom("true"));
            }
            // A variable that the law drops must be local to the replaced goals.
            let (kept, dropped): (Vec<_>, Vec<_>) = distinct_vars(left.vars())
                .into_iter()
                .partition(|var| right.vars().any(|v| v == *var));
            let context = Term::list(
                [rule.head.clone(), rest]
                    .into_iter()
                    .chain(kept.iter().map(|var| matcher.apply(&Term::Var(*var)))),
            );
            let locals =
                distinct_vars(dropped.iter().filter_map(|var| matcher.get(*var)?.as_var()));
            (locals.len() == dropped.len() && context.vars().all(|var| !locals.contains(&var)))
                .then_some(())?;
            let replace =
                |body, (path, result): (&&Path, _)| replace_at(&body, path, matcher.apply(result));
            Some(rule.with_body(places.iter().zip(results).fold(rule.body.clone(), replace)))
        };
        if old.len() == 2 && new.len() == 2 {
            let mut pairs =
                paths.iter().flat_map(|first| paths.iter().map(move |later| [first, later]));
            return pairs.find_map(|pair| {
                dominates(&rule.body, pair[0], pair[1]).then(|| attempt(&pair, &old, &new))?
            });
        }
        let mut results = vec![Term::atom("true"); old.len()];
        *results.first_mut()? = right.clone();
        let is_member = |path: &&Path| !is(goal_at(&rule.body, path), ",", 2);
        let members: Vec<&Path> = paths.iter().filter(is_member).collect();
        members.windows(old.len()).find_map(|places| {
            let adjoin = |pair: &[&Path]| {
                let shared = pair[0].iter().zip(pair[1]).take_while(|(a, b)| a == b).count();
                let is_conjunct = |length| is(goal_at(&rule.body, &pair[1][..length]), ",", 2);
                dominates(&rule.body, pair[0], pair[1]) && (shared..pair[1].len()).all(is_conjunct)
            };
            places.windows(2).all(adjoin).then(|| attempt(places, &old, &results))?
        })
    }
}

fn disjunction_laws(goal: &Term) -> Vec<(Term, Option<&'static str>)> {
    let branches = disjuncts(goal);
    let mut found = Vec::new();
    for split in 1..branches.len() {
        found.push((or([&branches[split..], &branches[..split]].concat()), None));
        let swapped = [branches[split].clone(), branches[split - 1].clone()];
        found.push((or(spliced(&branches, split - 1..split + 1, swapped)), None));
    }
    if branches.len() > 1 && branches.iter().any(|branch| is(branch, "true", 0)) {
        found.push((Term::atom("true"), Some(TRUE_OR)));
    }
    found
}

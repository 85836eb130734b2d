//! Where strict code meets lazy code.
//!
//! A *region* is a run of pure goals in an impure clause or a query. One that gains from demand
//! becomes a predicate of its own, and so hands evaluated terms to the goals after it. Demand may
//! reorder answers, so there are no regions where a cut, condition or `findall/3` would notice.

use super::{Analysed, Laziness, Strictness, variant};
use crate::analysis::{Call, CallGraph, Results, goal_arguments};
use crate::ir::horn::{Clause, Goal, GoalKind, Predicate, PredicateKey, Program, Query, Variables};
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::{FxHashMap, FxHashSet};

struct Lifter<'a> {
    program: &'a mut Program,
    laziness: &'a mut Laziness,
    strictness: &'a mut Strictness,
}

/// Where to look for regions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Within {
    Clauses,
    /// Directives and the query too.
    Everything,
}

pub(super) fn lift(analysed: &mut Analysed, graph: &CallGraph, within: Within) {
    let Analysed { program, query, laziness, strictness } = analysed;
    let bodies = program.predicates.values().flat_map(|p| &p.clauses).map(|clause| &clause.body);
    let goals = program.directives.iter().map(|d| &d.query).chain(query.as_ref()).map(|q| &q.goal);
    let committed = graph.reachable(bodies.chain(goals).flat_map(|body| committed(program, body)));
    let mut lifter = Lifter { program, laziness, strictness };
    for (index, committed) in committed.into_iter().enumerate() {
        let predicate = &mut lifter.program.predicates[index];
        if !(committed || predicate.dynamic || lifter.laziness.pure[index]) {
            let mut clauses = std::mem::take(&mut predicate.clauses);
            for Clause { head, body, variables, .. } in &mut clauses {
                lifter.body(body, variables, head.vars().collect(), None);
            }
            lifter.program.predicates[index].clauses = clauses;
        }
    }
    if within == Within::Clauses {
        return;
    }
    let mut directives = std::mem::take(&mut lifter.program.directives);
    for Query { goal, variables } in directives.iter_mut().map(|d| &mut d.query).chain(query) {
        let is_shown = |var: &Var| variables.name(*var).is_some_and(|name| !name.starts_with('_'));
        let shown: Vec<Var> = goal.vars().filter(is_shown).collect();
        lifter.body(goal, variables, FxHashSet::default(), Some(&shown));
    }
    lifter.program.directives = directives;
}

/// How many of a body's goals come before its last cut.
fn before_cut(goals: &[Goal]) -> usize {
    let cuts = |goal: &Goal| goal.subgoals().any(|part| matches!(part.kind, GoalKind::Cut));
    goals.iter().rposition(cuts).map_or(0, |cut| cut + 1)
}

/// The predicates whose order of answers `body` depends on.
fn committed(program: &Program, body: &Goal) -> Vec<usize> {
    let guard = &body.conjuncts()[..before_cut(body.conjuncts())];
    let tests = body.subgoals().filter_map(|goal| match &goal.kind {
        GoalKind::If(_) | GoalKind::SoftIf(_) | GoalKind::Not(_) => goal.children().first(),
        GoalKind::Call(call) if !matches!(Call::of(program, call), Call::User(..)) => Some(goal),
        _ => None,
    });
    guard.iter().chain(tests).flat_map(|goal| CallGraph::called_by(program, goal)).collect()
}

impl Lifter<'_> {
    /// `seen` has the variables that occur before the body. A query has `shown` variables.
    fn body(
        &mut self,
        body: &mut Goal,
        variables: &Variables,
        mut seen: FxHashSet<Var>,
        shown: Option<&[Var]>,
    ) {
        let goals = body.conjuncts();
        let mut last_use: FxHashMap<Var, usize> = FxHashMap::default();
        for (n, goal) in goals.iter().enumerate() {
            last_use.extend(goal.vars().map(|var| (var, n)));
        }
        last_use.extend(shown.into_iter().flatten().map(|&var| (var, usize::MAX)));
        let start = before_cut(goals);
        let mut rewritten = goals[..start].to_vec();
        seen.extend(rewritten.iter().flat_map(Goal::vars));
        let pure: Vec<(&Goal, bool)> =
            goals[start..].iter().map(|goal| (goal, self.is_pure(goal))).collect();
        let mut end = start;
        for run in pure.chunk_by(|a, b| a.1 == b.1) {
            end += run.len();
            let goal = Goal::and(run.iter().map(|(goal, _)| (*goal).clone()), run[0].0.span);
            let lifted =
                run[0].1.then(|| self.region(&goal, variables, &seen, |var| last_use[&var] >= end));
            seen.extend(goal.vars());
            let is_whole_query = shown.is_some() && run.len() == goals.len();
            match lifted.flatten() {
                Some(call) if is_whole_query => rewritten.push(call),
                Some(call) => rewritten.extend([call.clone(), completion(&call, goal)]),
                None => rewritten.push(goal),
            }
        }
        *body = Goal::and(rewritten, body.span);
    }

    fn is_pure(&self, goal: &Goal) -> bool {
        match &goal.kind {
            GoalKind::And(goals) | GoalKind::Or(goals) => {
                goals.iter().all(|g| deep(|| self.is_pure(g)))
            }
            GoalKind::Call(call) => match Call::of(self.program, call) {
                Call::User(callee, _) => self.laziness.pure[callee],
                Call::Compare(how, ..) => !how.standard_order,
                kind => matches!(kind, Call::Unify(..) | Call::Is(..)),
            },
            _ => false,
        }
    }

    /// The call of a new predicate for `goal`, if demand helps there.
    fn region(
        &mut self,
        goal: &Goal,
        variables: &Variables,
        seen: &FxHashSet<Var>,
        is_used_later: impl Fn(Var) -> bool,
    ) -> Option<Goal> {
        let (span, mut variables) = (goal.span, variables.clone());
        let shared =
            distinct_vars(goal.vars().filter(|&var| seen.contains(&var) || is_used_later(var)));
        let mut body = vec![goal.clone()];
        let parameters = shared.iter().map(|&var| {
            let outer = if seen.contains(&var) { var } else { variables.fresh(None) };
            let copy = || Goal::call(Term::compound("=", [Term::Var(outer), Term::Var(var)]), span);
            body.extend((outer != var).then(copy));
            Term::Var(outer)
        });
        let name = format!("$region{}", self.program.predicates.len());
        let head = Term::compound(&name, parameters);
        let mut clause =
            Clause { head, body: Goal::and(body, span), variables, span, comments: vec![] };
        clause.renumber();
        let all: Vec<usize> = (0..shared.len()).collect();
        let way = self.strictness.way_of_region(self.program, self.laziness, &clause, &all)?;
        let predicate = Predicate { clauses: vec![clause], span, ..Predicate::default() };
        self.program.predicates.insert(PredicateKey::new(&name, shared.len()), predicate);
        self.laziness.pure.push(true);
        let positions = all.into_iter().filter(|&n| !seen.contains(&shared[n])).collect();
        self.laziness.results.push(Results { positions, ..Results::default() });
        self.laziness.delayed.push(None);
        self.strictness.delays.push(true);
        self.strictness.ways.push(way);
        Some(Goal::call(Term::compound(name, shared.into_iter().map(Term::Var)), span))
    }
}

/// A call that is never needed leaves its inputs unbound, where Prolog would have tried each
/// value. Impure code could tell, so then the region's own `goals` run to bind them.
fn completion(call: &Goal, goals: Goal) -> Goal {
    let (span, shared) = (call.span, Term::list(call.vars().map(Term::Var)));
    let is_ground = Goal::call(Term::compound("ground", [shared]), span);
    Goal::if_then_else(is_ground, Goal::truth(span), goals, span)
}

/// Makes every call of a predicate in `renamed` a call of its strict definition.
pub(super) fn call_strictly(
    program: &mut Program,
    query: Option<&mut Query>,
    renamed: &FxHashSet<PredicateKey>,
) {
    let defined: FxHashSet<PredicateKey> = program.predicates.keys().cloned().collect();
    let clauses =
        program.predicates.values_mut().filter(|p| !p.dynamic).flat_map(|p| &mut p.clauses);
    let queries = program.directives.iter_mut().map(|directive| &mut directive.query).chain(query);
    for body in clauses.map(|clause| &mut clause.body).chain(queries.map(|query| &mut query.goal)) {
        body.update_calls(&mut |call| *call = strict(call, 0, renamed, &defined));
    }
}

fn strict(
    goal: &Term,
    extra: usize,
    renamed: &FxHashSet<PredicateKey>,
    defined: &FxHashSet<PredicateKey>,
) -> Term {
    let Some(name) = goal.name() else { return goal.clone() };
    let (key, mut args) =
        (PredicateKey::new(name.clone(), goal.args().len() + extra), goal.args().to_vec());
    if renamed.contains(&key) {
        return variant(goal, "strict", args);
    }
    for (n, extra) in
        goal_arguments(name, key.arity).into_iter().filter(|_| !defined.contains(&key))
    {
        if let Some(inner) = args.get_mut(n) {
            *inner = deep(|| strict(inner, extra, renamed, defined));
        }
    }
    Term::compound(name.clone(), args)
}

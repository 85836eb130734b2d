//! Letting each directive see the clauses above it, and not those below.
//!
//! Every target has all clauses in place before the first directive runs. So where a directive can
//! tell the difference, the clauses below it become directives themselves:
//!
//! ```text
//! p(1).  :- show(p).  p(2).      :- dynamic p/1.  p(1).  :- show(p).  :- assertz(p(2)).
//! ```
//! A directive that can reach a predicate which comes only later waits for the end of loading, and
//! so do the directives after it.

use crate::ir::horn::meta::{Use, uses};
use crate::ir::horn::{Directive, Goal, Moment, PredicateKey, Program, Query, Variables};
use hornpipe_runtime::syntax::Term;
use rustc_hash::FxHashSet;

/// When the parts of a predicate came, each as the number of directives before it.
#[derive(Default)]
pub(super) struct History {
    /// Its first clause or declaration.
    pub since: usize,
    pub arrivals: Vec<usize>,
}

/// What a directive can reach through the clauses above it, by the predicates' indexes.
#[derive(Default)]
struct Reach {
    /// What must exist for it to work.
    needed: FxHashSet<usize>,
    /// What it makes if there is none.
    made: FxHashSet<usize>,
    is_open: bool,
}

impl Reach {
    fn of(program: &Program, histories: &[History], position: usize) -> Reach {
        let is_defined = |key: &PredicateKey| program.predicates.contains_key(key);
        let (mut reach, mut pending) =
            (Reach::default(), vec![&program.directives[position].query.goal]);
        while let Some(goal) = pending.pop() {
            for (_, own) in goal.calls().flat_map(|(call, _)| uses(call, &is_defined)) {
                match own {
                    Use::Add(key) => reach.made.extend(program.predicates.get_index_of(&key)),
                    Use::Call(key) | Use::Inspect(key) | Use::Remove(key) => {
                        let new = program
                            .predicates
                            .get_index_of(&key)
                            .filter(|index| reach.needed.insert(*index));
                        let Some(index) = new else { continue };
                        let above = histories[index]
                            .arrivals
                            .partition_point(|arrival| *arrival <= position);
                        let bodies = program.predicates[index].clauses[..above]
                            .iter()
                            .map(|clause| &clause.body);
                        pending.extend(bodies.filter(|body| !body.is_true()));
                    }
                    Use::UnknownGoal | Use::UnknownUpdate => reach.is_open = true,
                    Use::Module => {}
                }
            }
        }
        reach
    }
}

/// Whether a goal only calls `retractall/1`, on predicates that are sure to have no clause yet.
fn clears_nothing(goal: &Goal, is_empty: impl Fn(&PredicateKey) -> bool) -> bool {
    goal.conjuncts().iter().all(|part| match part.to_term().functor() {
        Some(("retractall", [head])) => PredicateKey::of(head).is_some_and(|key| is_empty(&key)),
        _ => false,
    })
}

/// Rearranges a program whose predicates have these histories.
pub(super) fn arrange(program: &mut Program, histories: &[History]) {
    let last_arrival =
        histories.iter().map(|own| own.arrivals.last().copied().unwrap_or(0).max(own.since)).max();
    // For each predicate, the first directive that can tell its clauses below from those above.
    let mut first_use: Vec<Option<usize>> = vec![None; histories.len()];
    let (mut made, mut deferred_from) = (FxHashSet::default(), program.directives.len());
    // The predicates that a directive makes, and whose first clause then replaces what it made.
    let mut redefined = Vec::new();
    for position in 0..last_arrival.unwrap_or(0) {
        let directive = &program.directives[position];
        if directive.moment != Moment::Load || directive.is_setting() {
            continue;
        }
        let reach = Reach::of(program, histories, position);
        let exists = |index: &usize| histories[*index].since <= position || made.contains(index);
        if !reach.needed.iter().all(|index| exists(index) || reach.made.contains(index)) {
            deferred_from = position;
            break;
        }
        let is_empty = |key: &PredicateKey| {
            program.predicates.get_index_of(key).is_some_and(|index| {
                first_use[index].is_none()
                    && histories[index].arrivals.first().is_none_or(|first| *first > position)
            })
        };
        if clears_nothing(&directive.query.goal, is_empty) {
            program.directives[position].query.goal = Goal::truth(directive.query.goal.span);
        } else {
            let all = (0..histories.len()).filter(|index| reach.is_open && exists(index));
            for index in reach.needed.iter().chain(&reach.made).copied().chain(all) {
                first_use[index].get_or_insert(position);
            }
        }
        for index in reach.made {
            let (predicate, history) = (&mut program.predicates[index], &histories[index]);
            let is_undeclared =
                !predicate.dynamic && history.arrivals.first() == Some(&history.since);
            redefined.extend((is_undeclared && history.since > position).then_some(index));
            predicate.dynamic |= history.since > position;
            made.insert(index);
        }
    }

    // Each directive with its place: a clause comes before the directive that has its number.
    let mut placed: Vec<((usize, bool), Directive)> = Vec::new();
    for index in redefined {
        let (key, span) = (&program.predicates.keys()[index], program.predicates[index].span);
        let head = Term::compound(key.name.clone(), (0..key.arity as u32).map(Term::var));
        let goal = Goal::call(Term::compound("retractall", [head]), span);
        let query = Query { goal, variables: Variables { names: vec![None; key.arity] } };
        let place = (histories[index].since.min(deferred_from), false);
        placed.push((place, Directive { query, moment: Moment::Load }));
    }
    for ((predicate, history), first_use) in
        program.predicates.values_mut().zip(histories).zip(first_use)
    {
        let Some(first_use) = first_use else { continue };
        let above = history.arrivals.partition_point(|arrival| *arrival <= first_use);
        for (clause, &arrival) in
            predicate.clauses.split_off(above).into_iter().zip(&history.arrivals[above..])
        {
            predicate.dynamic = true;
            let goal = Goal::call(Term::compound("assertz", [clause.to_term()]), clause.span);
            let directive = Directive {
                query: Query { goal, variables: clause.variables },
                moment: Moment::Load,
            };
            placed.push(((arrival.min(deferred_from), false), directive));
        }
    }
    // One empty goal of `initialization/1` says as much as many, and an empty directive nothing.
    let is_initialization = |directive: &Directive| directive.moment == Moment::Initialization;
    let mut initializes =
        program.directives.iter().any(|own| is_initialization(own) && !own.query.goal.is_true());
    for (position, directive) in std::mem::take(&mut program.directives).into_iter().enumerate() {
        let is_idle = directive.query.goal.is_true()
            && (directive.moment == Moment::Load
                || is_initialization(&directive) && std::mem::replace(&mut initializes, true));
        placed.extend((!is_idle).then_some(((position, true), directive)));
    }
    placed.sort_by_key(|(place, _)| *place);
    program.directives = placed.into_iter().map(|(_, directive)| directive).collect();
}

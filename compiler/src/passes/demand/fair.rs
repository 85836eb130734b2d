//! Fair search, by iterative deepening.
//!
//! Each predicate that the goal reaches gets a copy that counts its depth. A round reports only
//! the proofs that were too deep for the round before, and the search ends with the first round
//! in which nothing was too deep. Conditions and negations are searched depth first.

use super::{key, variant};
use crate::analysis::{Call, CallGraph};
use crate::front::prolog::load_text;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{Clause, Goal, GoalKind, Predicate, PredicateKey, Program, Query, Variables};
use hornpipe_runtime::syntax::{Term, deep};

/// Refuses a goal that depends on the order of the search, or that it would be wrong to repeat.
pub fn check(program: &Program, query: Option<&Query>) -> Result<(), Diagnostic> {
    let error = |message: String| Diagnostic::error("unfair", message);
    let query =
        query.ok_or_else(|| error("`--search fair` needs a goal".into()).help("add `-g GOAL`"))?;
    let reached = CallGraph::new(program).reachable(CallGraph::called_by(program, &query.goal));
    let predicates = program.predicates.values().zip(reached).filter(|(_, reached)| *reached);
    let bodies = predicates.flat_map(|(predicate, _)| &predicate.clauses).map(|c| &c.body);
    for goal in bodies.chain([&query.goal]).flat_map(Goal::subgoals) {
        let culprit = match &goal.kind {
            GoalKind::Cut | GoalKind::SoftIf(_) => Some("a cut".into()),
            GoalKind::Call(call) if matches!(Call::of(program, call), Call::Other) => {
                PredicateKey::of(call).map(|key| key.to_string())
            }
            _ => None,
        };
        if let Some(culprit) = culprit {
            let message = format!("`--search fair` is for pure goals, and this one uses {culprit}");
            let help = "fair search takes the program's own predicates, unification and arithmetic";
            return Err(error(message).at(goal.span, "").help(help));
        }
    }
    Ok(())
}

/// Makes `query` search fairly.
pub fn transform(program: &mut Program, query: &mut Query) {
    let reached = CallGraph::new(program).reachable(CallGraph::called_by(program, &query.goal));
    let mut copies = Vec::new();
    for (index, predicate) in program.predicates.values().enumerate().filter(|(n, _)| reached[*n]) {
        let clauses = predicate.clauses.iter().map(|clause| {
            let mut clause = clause.clone();
            let counters = limit(program, &mut clause.body, &mut clause.variables);
            Clause { head: counting(&clause.head, &counters), ..clause }
        });
        let (key, clauses) = (key(program, index), clauses.collect());
        let key = PredicateKey::new(format!("{} fair", key.name), key.arity + 2);
        copies
            .push((key, Predicate { clauses, dynamic: predicate.dynamic, ..Predicate::default() }));
    }
    let (span, [depth, round]) =
        (query.goal.span, limit(program, &mut query.goal, &mut query.variables));
    let start = Term::compound("$round", [Term::Int(0), Term::Int(1), depth, round.clone()]);
    let goals = [
        Goal::call(start, span),
        query.goal.clone(),
        Goal::call(Term::compound("$is_new", [round]), span),
    ];
    query.goal = Goal::and(goals, span);
    program.predicates.extend(copies);
    program.predicates.extend(load_text(include_str!("fair.pl")).program.predicates);
}

/// Makes `body` count one level, and returns the variables for its depth and its round.
fn limit(program: &Program, body: &mut Goal, variables: &mut Variables) -> [Term; 2] {
    let [depth, round, rest] = [(); 3].map(|()| Term::Var(variables.fresh(None)));
    count_calls(program, body, &[rest.clone(), round.clone()]);
    let deeper = Term::compound("$deeper", [depth.clone(), round.clone(), rest]);
    *body = Goal::and([Goal::call(deeper, body.span), body.clone()], body.span);
    [depth, round]
}

fn count_calls(program: &Program, goal: &mut Goal, counters: &[Term; 2]) {
    if let GoalKind::Call(call) = &mut goal.kind
        && let Call::User(..) = Call::of(program, call)
    {
        *call = counting(call, counters);
    }
    let tests = usize::from(matches!(goal.kind, GoalKind::If(_) | GoalKind::Not(_)));
    for child in &mut goal.children_mut()[tests..] {
        deep(|| count_calls(program, child, counters));
    }
}

fn counting(call: &Term, counters: &[Term; 2]) -> Term {
    variant(call, "fair", call.args().iter().chain(counters).cloned().collect())
}

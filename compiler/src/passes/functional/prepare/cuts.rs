//! Turns cuts into if-then-else.
//!
//! ```text
//! max(X, Y, X) :- X >= Y, !.     max(X, Y, M) :- ( X >= Y -> M = X ; M = Y ).
//! max(_, Y, Y).
//! ```
//!
//! The head and the goals before the cut become the condition. The unification of an output is
//! moved past the cut, which keeps the meaning as long as that output is unbound at the call.

use super::unify;
use crate::analysis::Call;
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{Clause, Goal, GoalKind, Variables};
use crate::passes::functional::refusal;
use hornpipe_runtime::syntax::{Term, Var};

/// Each clause after a cut adds a level of nesting, which Curry's tools do not take without end.
const MAX_CLAUSES: usize = 1_000;

pub(super) fn misplaced(span: Span) -> Diagnostic {
    let reason = "only a cut among the goals of a clause body, not inside one, has a translation";
    refusal("this cut depends on the order of answers", span, reason)
}

fn is_cut(goal: &Goal) -> bool {
    matches!(goal.kind, GoalKind::Cut)
}

/// The goals before the clause's first cut, if it has one.
pub(super) fn guard(clause: &Clause) -> Option<&[Goal]> {
    let goals = clause.body.conjuncts();
    Some(&goals[..goals.iter().position(is_cut)?])
}

/// Makes a clause of each branch of a body that is a disjunction with a cut inside.
pub(super) fn split_disjunctions(clauses: &mut Vec<Clause>) {
    let splits = |clause: &Clause| {
        matches!(clause.body.kind, GoalKind::Or(_)) && clause.body.subgoals().any(is_cut)
    };
    if clauses.iter().any(splits) {
        let split = |clause: Clause| match splits(&clause) {
            true => clause
                .body
                .children()
                .iter()
                .map(|b| Clause { body: b.clone(), ..clause.clone() })
                .collect(),
            false => vec![clause],
        };
        *clauses = std::mem::take(clauses).into_iter().flat_map(split).collect();
    }
}

/// Writes a last clause like `p(K, V) :- ( find(K, V) -> true ; V = none )` with a cut, so that
/// the output in its condition is treated as one before a cut.
pub(super) fn split_default(clauses: &mut Vec<Clause>) {
    let Some(clause) = clauses.last_mut() else { return };
    let (GoalKind::If(parts), Some(output @ Term::Var(_))) =
        (&clause.body.kind, clause.head.args().last())
    else {
        return;
    };
    let [condition, then, otherwise] = &**parts;
    let finds = |(call, _): (&Term, Span)| {
        matches!(Call::builtin(call), Call::Other) && call.args().last() == Some(output)
    };
    let sets = |(call, _)| matches!(Call::builtin(call), Call::Unify(left, _) if left == output);
    if condition.calls().any(finds)
        && otherwise.calls().any(sets)
        && !condition.subgoals().any(is_cut)
    {
        let default = Clause { body: otherwise.clone(), comments: Vec::new(), ..clause.clone() };
        let cut = Goal { kind: GoalKind::Cut, span: condition.span };
        clause.body = Goal::and([condition.clone(), cut, then.clone()], clause.span);
        clauses.push(default);
    }
}

/// Replaces the clauses from the first with a cut onwards by one without.
pub(super) fn eliminate(clauses: &mut Vec<Clause>, outputs: &[usize]) -> Result<(), Diagnostic> {
    let goals = clauses.iter().flat_map(|clause| clause.body.conjuncts());
    if let Some(cut) =
        goals.filter(|goal| !is_cut(goal)).flat_map(Goal::subgoals).find(|g| is_cut(g))
    {
        return Err(misplaced(cut.span));
    }
    let Some(first) = clauses.iter().position(|clause| guard(clause).is_some()) else {
        return Ok(());
    };
    let mut rest = clauses.split_off(first);
    if let [last] = &mut rest[..]
        && outputs.is_empty()
    {
        last.body = sequence(last.body.conjuncts());
        clauses.append(&mut rest);
        return Ok(());
    }
    if rest.len() > MAX_CLAUSES {
        let reason = format!("more than {MAX_CLAUSES} clauses follow a cut");
        return Err(refusal("this predicate is too long for its cuts", rest[0].span, reason));
    }
    clauses.push(merge(&rest, outputs));
    Ok(())
}

/// The goals of a last clause, where a cut only commits to the first answer of those before it.
fn sequence(goals: &[Goal]) -> Goal {
    let span = goals.first().map_or_else(Span::default, |goal| goal.span);
    let Some(cut) = goals.iter().position(is_cut) else { return Goal::and(goals.to_vec(), span) };
    let (before, after) = (Goal::and(goals[..cut].to_vec(), span), sequence(&goals[cut + 1..]));
    let is_test = |goal: &Goal| match &goal.kind {
        GoalKind::Call(call) => !matches!(Call::builtin(call), Call::Other),
        kind => matches!(kind, GoalKind::Not(_)),
    };
    match before.conjuncts().iter().all(is_test) {
        true => Goal::and([before, after], span),
        false => Goal::if_then_else(before, after, Goal::failure(span), span),
    }
}

fn merge(clauses: &[Clause], outputs: &[usize]) -> Clause {
    let first = &clauses[0];
    let name_at = |n: usize| {
        clauses.iter().find_map(|clause| clause.variables.name(clause.head.args()[n].as_var()?))
    };
    let arity = first.head.args().len();
    let mut variables = Variables { names: (0..arity).map(|n| name_at(n).cloned()).collect() };
    let mut body = Goal::failure(first.span);
    for clause in clauses.iter().rev() {
        let span = clause.span;
        let Parts { tests, goals, results } = Parts::of(clause, outputs, &mut variables);
        let (goals, cut) = (goals.conjuncts(), guard(clause).map(<[Goal]>::len));
        let before = Goal::and(tests.into_iter().chain(goals[..cut.unwrap_or(0)].to_vec()), span);
        let after = sequence(&goals[cut.map_or(0, |cut| cut + 1)..]);
        let after = Goal::and(std::iter::once(after).chain(results), span);
        body = match cut {
            Some(_) if before.is_true() => after,
            Some(_) => Goal::if_then_else(before, after, body, span),
            None if body.is_fail() => {
                let (cases, others): (Vec<Goal>, Vec<Goal>) =
                    before.conjuncts().iter().cloned().partition(|test| is_a_case(test, clauses));
                let rest = Goal::and(others.into_iter().chain([after]), span);
                match cases.is_empty() {
                    true => rest,
                    false => Goal::if_then_else(Goal::and(cases, span), rest, body, span),
                }
            }
            None => Goal { kind: GoalKind::Or(vec![Goal::and([before, after], span), body]), span },
        };
    }
    let head = Term::compound(
        first.head.name().cloned().unwrap_or_default(),
        (0..arity as u32).map(Term::var),
    );
    let comments = clauses.iter().flat_map(|clause| clause.comments.clone()).collect();
    Clause { head, body, variables, span: first.span, comments }
}

/// Whether `test`, of a last clause's head, only takes apart an argument that a cut tests, and that
/// must therefore be ground. Then it can be one more case of the same distinction.
fn is_a_case(test: &Goal, clauses: &[Clause]) -> bool {
    let GoalKind::Call(call) = &test.kind else { return false };
    let [Term::Var(argument), pattern] = call.args() else { return false };
    let tests = |other: &Clause| {
        guard(other).is_some() && other.head.args()[argument.index()].as_var().is_none()
    };
    let arity = clauses[0].head.args().len();
    pattern.vars().all(|var| var.index() >= arity) && clauses.iter().any(tests)
}

/// A clause whose head arguments are the variables 0, 1, and so on.
struct Parts {
    /// The unifications of the inputs.
    tests: Vec<Goal>,
    goals: Goal,
    /// The unifications of the outputs.
    results: Vec<Goal>,
}

impl Parts {
    fn of(clause: &Clause, outputs: &[usize], variables: &mut Variables) -> Parts {
        let args = clause.head.args();
        let mut renamed: Vec<Option<Var>> = vec![None; clause.variables.count()];
        let (moved, kept): (Vec<usize>, Vec<usize>) =
            (0..args.len()).partition(|n| outputs.contains(n) && !is_untouched(clause, *n));
        let mut tested = Vec::new();
        for n in kept {
            match args[n].as_var().filter(|var| renamed[var.index()].is_none()) {
                Some(var) => renamed[var.index()] = Some(Var(n as u32)),
                None => tested.push(n),
            }
        }
        let mut rename = |term: &Term| {
            term.map_vars(&mut |var| {
                let fresh = || variables.fresh(clause.variables.name(var).cloned());
                Term::Var(*renamed[var.index()].get_or_insert_with(fresh))
            })
        };
        let mut equation = |n: usize| unify(Term::var(n as u32), rename(&args[n]), clause.span);
        let tests = tested.into_iter().map(&mut equation).collect();
        let results = moved.into_iter().map(&mut equation).collect();
        let mut goals = clause.body.clone();
        goals.update_calls(&mut |call| *call = rename(call));
        Parts { tests, goals, results }
    }
}

/// Whether argument `n` is a variable that neither the rest of the head nor the guard mentions.
pub(super) fn is_untouched(clause: &Clause, n: usize) -> bool {
    let guard = guard(clause).unwrap_or_default().iter().flat_map(Goal::vars);
    let mentions = clause.head.vars().chain(guard);
    clause.head.args()[n].as_var().is_some_and(|var| mentions.filter(|&v| v == var).count() == 1)
}

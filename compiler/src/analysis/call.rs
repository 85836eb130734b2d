//! What a call means: the few built-ins that the analyses understand, and the rest.

use super::CallGraph;
use super::types::boxed::FIND_ALL;
use crate::ir::diagnostic::Span;
use crate::ir::horn::{GoalKind, Predicate, Program};
use hornpipe_runtime::syntax::Term;

/// A comparison, as the orderings of its operands for which it succeeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comparison {
    /// Whether it succeeds when the left operand is less than, equal to, greater than the right.
    pub accepts: [bool; 3],
    /// Whether it compares terms in the standard order, and not the values of expressions.
    pub standard_order: bool,
}

impl Comparison {
    fn named(name: &str) -> Option<Comparison> {
        let accepts = match name {
            "<" | "@<" => [true, false, false],
            "=<" | "@=<" => [true, true, false],
            ">" | "@>" => [false, false, true],
            ">=" | "@>=" => [false, true, true],
            "=:=" => [false, true, false],
            "=\\=" => [true, false, true],
            _ => return None,
        };
        Some(Comparison { accepts, standard_order: name.starts_with('@') })
    }
}

/// A call, by what it does.
#[derive(Clone, Copy, Debug)]
pub enum Call<'a> {
    /// One of the program's predicates, and the arguments.
    User(usize, &'a [Term]),
    /// `A = B`.
    Unify(&'a Term, &'a Term),
    /// `A \= B`.
    Differ(&'a Term, &'a Term),
    /// `A == B` when the flag is set, else `A \== B`.
    Identical(&'a Term, &'a Term, bool),
    /// `A is B`.
    Is(&'a Term, &'a Term),
    /// `A < B` and its kin.
    Compare(Comparison, &'a Term, &'a Term),
    /// `findall(Template, Goal, List)`, where the goal calls one of the program's predicates.
    FindAll(&'a Term, &'a Term, &'a Term),
    /// Any other predefined or undefined predicate.
    Other,
}

impl<'a> Call<'a> {
    /// Classifies `call`.
    pub fn of(program: &Program, call: &'a Term) -> Call<'a> {
        let index = |goal| program.callee(goal);
        match (Call::builtin(call), call.functor()) {
            (_, Some(("findall" | FIND_ALL, [template, goal, list]))) if index(goal).is_some() => {
                Call::FindAll(template, goal, list)
            }
            (Call::Other, _) => index(call).map_or(Call::Other, |n| Call::User(n, call.args())),
            (builtin, _) => builtin,
        }
    }

    /// Classifies a unification, test or evaluation; any other call is [`Call::Other`].
    pub fn builtin(call: &'a Term) -> Call<'a> {
        let Some((name, [left, right])) = call.functor() else { return Call::Other };
        match name {
            _ if name.len() > 3 => Call::Other,
            "=" => Call::Unify(left, right),
            "\\=" => Call::Differ(left, right),
            "==" | "\\==" => Call::Identical(left, right, name == "=="),
            "is" => Call::Is(left, right),
            _ => Comparison::named(name).map_or(Call::Other, |how| Call::Compare(how, left, right)),
        }
    }
}

/// The first place at which a predicate's own clauses depend on more than logic and arithmetic:
/// on the order of answers, on how far a term is bound, or on the world outside.
pub fn impure_goal(program: &Program, predicate: &Predicate) -> Option<Span> {
    if predicate.dynamic {
        return Some(predicate.span);
    }
    let is_comparison = |kind: &GoalKind| match kind {
        GoalKind::Call(call) => {
            matches!(Call::builtin(call), Call::Compare(how, ..) if !how.standard_order)
        }
        _ => false,
    };
    let mut goals = predicate.clauses.iter().flat_map(|clause| clause.body.subgoals());
    let impure = goals.find(|goal| match &goal.kind {
        GoalKind::And(_) | GoalKind::Or(_) => false,
        GoalKind::Cut | GoalKind::SoftIf(_) => true,
        GoalKind::If(_) | GoalKind::Not(_) => {
            !goal.children()[0].conjuncts().iter().all(|test| is_comparison(&test.kind))
        }
        GoalKind::Call(call) => match Call::of(program, call) {
            Call::User(..) | Call::Unify(..) | Call::Is(..) => false,
            _ => !is_comparison(&goal.kind),
        },
    });
    impure.map(|goal| goal.span)
}

/// For each predicate, whether neither it nor anything that it calls has an [`impure_goal`].
pub fn purity(program: &Program, graph: &CallGraph) -> Vec<bool> {
    let impure = graph.reaching(|n| impure_goal(program, &program.predicates[n]).is_some());
    impure.into_iter().map(|impure| !impure).collect()
}

//! Copying a higher-order predicate for a closure that is known at compile time.
//!
//! ```text
//! maplist(add(N), Xs, Ys)      maplist'(N, Xs, Ys)
//!                         ==>  maplist'(_, [], []).
//!                              maplist'(N, [X|Xs], [Y|Ys]) :- add(N, X, Y), maplist'(N, Xs, Ys).
//! ```
//!
//! A *skeleton* is such a call with numbered holes in place of its data: `maplist(add(0), 1, 2)`.
//! There is one copy for each skeleton, and its arguments are the holes. This is also how
//! `findall/3`, `forall/2` and `once/1` come to call their goals directly in native code.

pub mod lambdas;

use crate::ir::diagnostic::Span;
use crate::ir::horn::{Clause, Goal};
use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::FxHashMap;

/// The arguments of a predicate that are goals, each with the number of arguments that it lacks.
pub type GoalPositions = Vec<(usize, usize)>;

/// The goal positions of a goal that lacks this many arguments.
pub type Lookup<'a> = &'a mut dyn FnMut(&Term, usize) -> GoalPositions;

/// The arguments that the clauses call, or hand to a predicate that does.
pub fn called_arguments(clauses: &[Clause], lookup: Lookup) -> GoalPositions {
    let mut found = GoalPositions::new();
    for clause in clauses {
        let mut pending: Vec<(&Term, usize)> =
            clause.body.calls().map(|(call, _)| (call, 0)).collect();
        pending.reverse();
        while let Some((goal, lacking)) = pending.pop() {
            if goal.as_var().is_none() {
                let inner = lookup(goal, lacking).into_iter().rev();
                pending.extend(
                    inner.filter_map(|(at, lacking)| Some((goal.args().get(at)?, lacking))),
                );
            } else if let Some(at) = clause.head.args().iter().position(|arg| arg == goal)
                && found.iter().all(|(known, _)| *known != at)
            {
                found.push((at, lacking));
            }
        }
    }
    found
}

/// The skeleton in which each argument of a closure that is not itself a goal is a hole, so that
/// `add(1)` and `add(N)` share a copy. None if a goal inside it is unknown.
pub fn by_name(goal: &Term, lacking: usize, lookup: Lookup, holes: &mut Vec<Term>) -> Option<Term> {
    let (name, inner) = (goal.name()?.clone(), lookup(goal, lacking));
    let args = goal.args().iter().enumerate().map(|(position, argument)| {
        match inner.iter().find(|(at, _)| *at == position) {
            Some(&(_, lacking)) => deep(|| by_name(argument, lacking, lookup, holes)),
            None => Some(hole(argument, holes)),
        }
    });
    Some(Term::compound(name, args.collect::<Option<Vec<_>>>()?))
}

/// The skeleton in which only the variables of the closures at `positions` are holes, so that
/// the copy can compile their arithmetic and their patterns.
pub fn by_text(call: &Term, positions: &[usize], holes: &mut Vec<Term>) -> Term {
    let mut numbered: FxHashMap<Var, Term> = FxHashMap::default();
    let args = call.args().iter().enumerate().map(|(position, argument)| {
        if !positions.contains(&position) {
            return hole(argument, holes);
        }
        argument.map_vars(&mut |var| {
            numbered.entry(var).or_insert_with(|| hole(&Term::Var(var), holes)).clone()
        })
    });
    Term::compound(call.name().cloned().unwrap_or_default(), args.collect::<Vec<Term>>())
}

fn hole(filling: &Term, holes: &mut Vec<Term>) -> Term {
    holes.push(filling.clone());
    Term::var(holes.len() as u32 - 1)
}

/// The clause of the copy for `skeleton`. None if the clause inspects a goal that it is given.
pub fn instance(clause: &Clause, skeleton: &Term) -> Option<Clause> {
    let mut copy = clause.clone();
    let mut args = Vec::new();
    let mut goals: FxHashMap<Var, Term> = FxHashMap::default();
    for (pattern, given) in clause.head.args().iter().zip(skeleton.args()) {
        if given.as_var().is_some() {
            args.push(pattern.clone());
            continue;
        }
        let goal = given.map_vars(&mut |hole| {
            if hole.index() == args.len() {
                args.push(Term::Var(copy.variables.fresh(None)));
            }
            args[hole.index()].clone()
        });
        goals.insert(pattern.as_var()?, goal).is_none().then_some(())?;
    }
    let mut value = |var| goals.get(&var).cloned().unwrap_or(Term::Var(var));
    copy.head = Term::compound(clause.head.name()?.clone(), args).map_vars(&mut value);
    copy.body.update_calls(&mut |call| *call = call.map_vars(&mut value));
    Some(copy)
}

/// The goal that `call(closure, extra...)` runs, if no binding can change its control structure.
pub fn known_goal(closure: &Term, extra: &[Term], span: Span) -> Option<Goal> {
    if let Some((":", [module, inner])) = closure.functor() {
        // A library's predicate is known; any other is found when the program runs.
        let is_library = module.as_atom().is_some_and(hornpipe_runtime::catalog::is_library_module);
        let call = Term::compound(inner.name()?.clone(), inner.args().iter().chain(extra).cloned());
        let is_plain = !matches!(inner.functor(), Some((":", [_, _])));
        return (is_library && is_plain)
            .then(|| Goal::call(Term::compound(":", [module.clone(), call]), span));
    }
    let term = Term::compound(closure.name()?.clone(), closure.args().iter().chain(extra).cloned());
    let mut pending = vec![&term];
    while let Some(goal) = pending.pop() {
        match goal.functor()? {
            ("," | ";" | "->" | "*->", args @ [_, _]) | ("\\+", args @ [_]) => pending.extend(args),
            (":", [module, _]) if module.as_atom() == Some("system") => {}
            (":" | "|", [_, _]) => return None,
            _ => {}
        }
    }
    Goal::from_term(&term, span).ok()
}

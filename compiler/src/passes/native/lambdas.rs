//! Making predicates of lambda expressions, so that their bodies are compiled.
//!
//! ```text
//! maplist([X,Y]>>(Y is X * N), Xs, Ys)    ==>    maplist('$lambda1'(N), Xs, Ys)
//!     '$lambda1'(Outer, A, B) :- copy_term(Outer, N), [A,B] = [X,Y], Y is X * N.
//! ```
//! A lambda is copied before each call, so the values of its outer variables still are.

use super::link::inspects;
use crate::ir::horn::{
    Clause, Goal, MetaArgument, Predicate, PredicateKey, Program, meta_arguments,
};
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// The program with the lambdas lifted that it passes to predefined predicates.
pub fn lift(program: &Program) -> Cow<'_, Program> {
    let is_own = program.predicates.keys().any(|key| key.name == ">>" || key.name == "copy_term");
    if !super::link::mentions(program, &[">>"]) || is_own || inspects(program) {
        return Cow::Borrowed(program);
    }
    let (mut program, mut index) = (program.clone(), 0);
    while index < program.predicates.len() {
        if !program.predicates[index].dynamic {
            let mut clauses = std::mem::take(&mut program.predicates[index].clauses);
            clauses.iter_mut().for_each(|clause| lift_in(clause, &mut program));
            program.predicates[index].clauses = clauses;
        }
        index += 1;
    }
    Cow::Owned(program)
}

/// A lambda that gets as many arguments as it has parameters.
struct Lambda<'a> {
    /// The variables that are not copied: `Free/Parameters>>Body`.
    free: Term,
    parameters: &'a Term,
    body: Goal,
}

impl Lambda<'_> {
    fn of(term: &Term, arguments: usize) -> Option<Lambda<'_>> {
        let (">>", [head, body]) = term.functor()? else { return None };
        let (free, parameters) = match head.functor()? {
            ("/", [free, parameters]) => (free.clone(), parameters),
            _ => (Term::nil(), head),
        };
        let body = super::specialise::known_goal(body, &[])?;
        (parameters.as_list()?.len() == arguments).then_some(Lambda { free, parameters, body })
    }
}

/// `goal` with `replace` applied to its closures, each with the number of arguments that it gets.
fn map_closures(
    goal: &Term,
    defined: &FxHashSet<PredicateKey>,
    replace: &mut dyn FnMut(&Term, usize) -> Option<Term>,
) -> Term {
    let is_predefined = PredicateKey::of(goal).is_some_and(|key| !defined.contains(&key));
    let (Some(name), Some(roles)) = (goal.name(), meta_arguments(goal).filter(|_| is_predefined))
    else {
        return goal.clone();
    };
    let args = goal.args().iter().zip(roles).map(|(arg, role)| match role {
        MetaArgument::Goal(0) if name != ">>" => deep(|| map_closures(arg, defined, replace)),
        MetaArgument::Goal(count @ 1..) if name != ">>" => {
            replace(arg, count).unwrap_or(arg.clone())
        }
        _ => arg.clone(),
    });
    Term::compound(name.clone(), args.collect::<Vec<Term>>())
}

fn lift_in(clause: &mut Clause, program: &mut Program) {
    let has_lambda =
        |call: &Term| call.subterms().any(|part| part.name().is_some_and(|name| name == ">>"));
    if !clause.body.calls().any(|(call, _)| has_lambda(call)) {
        return;
    }
    let called =
        clause.body.calls().flat_map(|(call, _)| call.subterms()).filter_map(PredicateKey::of);
    let defined = called.filter(|key| program.predicates.contains_key(key)).collect();
    // A variable that occurs only inside lambdas is never bound.
    let mut outer: FxHashSet<Var> = clause.head.vars().collect();
    for (call, _) in clause.body.calls() {
        let mut hide = |closure: &Term, count| Some(Lambda::of(closure, count)?.free);
        outer.extend(map_closures(call, &defined, &mut hide).vars());
    }
    let source = Clause { body: Goal::truth(clause.span), comments: Vec::new(), ..clause.clone() };
    let mut define = |closure: &Term, count: usize| {
        let Lambda { free, parameters, body } = Lambda::of(closure, count)?;
        let (mut variables, span) = (source.variables.clone(), source.span);
        let captured = distinct_vars(closure.vars().filter(|var| outer.contains(var)));
        let mut fresh = |count: usize| -> Vec<Term> {
            (0..count).map(|_| Term::Var(variables.fresh(None))).collect()
        };
        let (values, arguments) = (fresh(captured.len()), fresh(count));
        let goal = |name: &str, a: Term, b: Term| Goal::call(Term::compound(name, [a, b]), span);
        let is_free = |var: Var| free.vars().any(|own| own == var);
        let copies =
            captured.iter().zip(&values).map(|(&var, value)| (value.clone(), Term::Var(var)));
        let shared = copies.clone().zip(&captured).filter(|(_, var)| is_free(**var));
        let (originals, copies): (Vec<Term>, Vec<Term>) = copies.unzip();
        let copy = (!captured.is_empty())
            .then(|| goal("copy_term", Term::list(originals), Term::list(copies)));
        let share = shared.map(|((value, var), _)| goal("=", value, var));
        let bind = arguments
            .iter()
            .zip(parameters.as_list()?)
            .map(|(a, b)| goal("=", a.clone(), b.clone()));
        let body = Goal::and(copy.into_iter().chain(share).chain(bind).chain([body]), span);
        let name = format!("$lambda{}", program.predicates.len());
        let key = PredicateKey::new(&name, values.len() + count);
        let head = Term::compound(&name, values.iter().chain(&arguments).cloned());
        let mut lifted = Clause { head, body, variables, ..source.clone() };
        lifted.renumber();
        program
            .predicates
            .insert(key, Predicate { clauses: vec![lifted], span, ..Predicate::default() });
        Some(Term::compound(name, captured.into_iter().map(Term::Var)))
    };
    clause.body.update_calls(&mut |call| *call = map_closures(call, &defined, &mut define));
}

//! Making predicates of lambda expressions, so that their bodies are compiled.
//!
//! ```text
//! maplist([X,Y]>>(Y is X * N), Xs, Ys)    ==>    maplist('$lambda1'(N), Xs, Ys)
//!     '$lambda1'(Outer, A, B) :- copy_term_nat(Outer, N), [A,B] = [X,Y], Y is X * N.
//! ```
//! A lambda is copied before each call, so the values of its outer variables still are.

use super::known_goal;
use crate::ir::diagnostic::Span;
use crate::ir::horn::{
    Clause, Goal, MetaArgument, Predicate, PredicateKey, Program, Variables, meta_arguments,
};
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// The program with the lambdas lifted that it passes to predefined predicates.
pub fn lift(program: &Program) -> Cow<'_, Program> {
    let is_own =
        program.predicates.keys().any(|key| key.name == ">>" || key.name == "copy_term_nat");
    if !program.mentions(&[">>"]) || is_own || program.reads_its_clauses() {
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
pub struct Lambda<'a> {
    /// The variables that are not copied: `Free/Parameters>>Body`.
    pub free: Term,
    pub parameters: Vec<&'a Term>,
    pub body: &'a Term,
}

/// How a lifted lambda gets the variables that it shares with its clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Capture {
    /// By copying them at each call, as Prolog does.
    Copy,
    /// As they are, after an `X == X` for each. That makes the analysis require them to be ground.
    Ground,
}

impl<'a> Lambda<'a> {
    /// The parts of `Parameters>>Body`.
    pub fn parse(term: &'a Term) -> Option<Lambda<'a>> {
        let (">>", [head, body]) = term.functor()? else { return None };
        let (free, parameters) = match head.functor()? {
            ("/", [free, parameters]) => (free.clone(), parameters),
            _ => (Term::nil(), head),
        };
        Some(Lambda { free, parameters: parameters.as_list()?, body })
    }

    pub fn of(term: &'a Term, arguments: usize) -> Option<Lambda<'a>> {
        Lambda::parse(term).filter(|lambda| lambda.parameters.len() == arguments)
    }

    /// The one clause of the predicate `name`, which takes `captured` and then the parameters.
    pub fn clause(
        &self,
        name: &str,
        (captured, capture): (&[Var], Capture),
        body: Goal,
        mut variables: Variables,
    ) -> Clause {
        let span = body.span;
        let goal = |name: &str, a: &Term, b: &Term| {
            Goal::call(Term::compound(name, [a.clone(), b.clone()]), span)
        };
        let own: Vec<Term> = captured.iter().copied().map(Term::Var).collect();
        let mut args: Vec<Term> =
            own.iter().chain(self.parameters.iter().copied()).cloned().collect();
        let mut goals = Vec::new();
        if capture == Capture::Ground {
            goals.extend(own.iter().rev().map(|var| goal("==", var, var)));
        } else {
            let fresh = args.iter().map(|_| Term::Var(variables.fresh(None))).collect();
            let inner = std::mem::replace(&mut args, fresh);
            if !own.is_empty() {
                let given = Term::list(args[..own.len()].to_vec());
                goals.push(goal("copy_term_nat", &given, &Term::list(own.clone())));
            }
            let is_shared =
                |at: usize| at >= own.len() || self.free.vars().any(|var| var == captured[at]);
            let shared = (0..args.len()).filter(|&at| is_shared(at));
            goals.extend(shared.map(|at| goal("=", &args[at], &inner[at])));
        }
        let (head, body) =
            (Term::compound(name, args), Goal::and(goals.into_iter().chain([body]), span));
        let mut clause = Clause { head, body, variables, span, comments: Vec::new() };
        clause.renumber();
        clause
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

/// A lambda and its body, if that can be compiled.
fn compiled(closure: &Term, count: usize, span: Span) -> Option<(Lambda<'_>, Goal)> {
    let lambda = Lambda::of(closure, count)?;
    known_goal(lambda.body, &[], span).map(|body| (lambda, body))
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
        let mut hide = |closure: &Term, count| Some(compiled(closure, count, clause.span)?.0.free);
        outer.extend(map_closures(call, &defined, &mut hide).vars());
    }
    let (variables, span) = (&clause.variables, clause.span);
    let mut define = |closure: &Term, count: usize| {
        let (lambda, body) = compiled(closure, count, span)?;
        let captured = distinct_vars(closure.vars().filter(|var| outer.contains(var)));
        let name = format!("$lambda{}", program.predicates.len());
        let clauses =
            vec![lambda.clause(&name, (&captured, Capture::Copy), body, variables.clone())];
        let key = PredicateKey::new(&name, captured.len() + count);
        program.predicates.insert(key, Predicate { clauses, span, ..Predicate::default() });
        Some(Term::compound(name, captured.into_iter().map(Term::Var)))
    };
    clause.body.update_calls(&mut |call| *call = map_closures(call, &defined, &mut define));
}

//! The operational semantics of section 4, as a pass.
//!
//! It differs from Prolog's in three ways. Terms unify with the occurs check. A goal equality
//! `G = Goal` needs `G` to be a variable that is not in `Goal`, and a goal variable must be bound
//! when it is reached; otherwise the goal is stuck. The pass checks the types, and routes both
//! constructs through predicates that report a stuck goal and halt with status 3, so that every
//! target gets the same behaviour.

use super::primitives::{define_used, unwrapped};
use super::typing::{ClauseTypes, Signatures, Symbols, is_connective};
use crate::front::prolog::load_text;
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::horn::{Clause, Goal, MetaArgument, PredicateKey, Program, Query, meta_arguments};
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Term, deep};
use rustc_hash::FxHashSet;

const UNIFY: &str = "unify_with_occurs_check";
const SUPPORT: &str = include_str!("semantics.pl");

/// Gives `program`, and the query that will run on it, the paper's semantics.
pub fn transform(program: &mut Program, query: Option<&mut Query>) -> Result<(), Vec<Diagnostic>> {
    let support = load_text(SUPPORT).program.predicates;
    if let Some((key, predicate)) =
        program.predicates.iter().find(|(key, _)| support.contains_key(*key))
    {
        let message = format!("the name {key} is reserved with --goal-arguments");
        return Err(vec![Diagnostic::error("goal-type", message).at(predicate.span, "")]);
    }
    super::runner::dissolve(program);
    define_used(program);
    let mut signatures = Signatures::of(program);
    let Program { predicates, directives, .. } = program;
    let queries = directives.iter_mut().map(|directive| &mut directive.query).chain(query);
    let mut queries: Vec<&mut Query> = queries.collect();
    let clauses = predicates.values().flat_map(|predicate| &predicate.clauses);
    let mut terms: Vec<(Term, Term)> =
        clauses.map(|c| (c.head.clone(), c.body.to_term())).collect();
    terms.extend(queries.iter().map(|query| (Term::atom("true"), query.goal.to_term())));
    signatures.infer(&terms, Symbols::Everywhere);

    let mut errors = Vec::new();
    for clause in predicates.values_mut().flat_map(|predicate| &mut predicate.clauses) {
        let fresh = || Term::Var(clause.variables.fresh(Some("G".into())));
        let (head, equalities) = signatures.separate_head(&clause.head, fresh);
        let equalities =
            equalities.into_iter().map(|sides| Goal::call(Term::compound("=", sides), clause.span));
        clause.body = Goal::and(equalities.chain([clause.body.clone()]), clause.body.span);
        clause.head = head;
        errors.extend(guard(&clause.head, clause.span, &mut clause.body, &signatures));
    }
    for predicate in predicates.values_mut() {
        for clause in &mut predicate.clauses {
            check_occurrences(&mut clause.body);
            if !predicate.dynamic {
                linearise_head(clause);
            }
        }
    }
    for Query { goal, .. } in &mut queries {
        errors.extend(guard(&Term::atom("true"), goal.span, goal, &signatures));
        check_occurrences(goal);
    }
    predicates.extend(support);
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// Unifies the later occurrences of a variable in the head by goals, since only those can make a
/// cyclic term.
fn linearise_head(clause: &mut Clause) {
    let (mut seen, mut goals) = (FxHashSet::default(), Vec::new());
    clause.head = clause.head.map_vars(&mut |var| {
        if seen.insert(var) {
            return Term::Var(var);
        }
        let copy = Term::Var(clause.variables.fresh(clause.variables.name(var).cloned()));
        goals.push(Goal::call(Term::compound(UNIFY, [Term::Var(var), copy.clone()]), clause.span));
        copy
    });
    clause.body = Goal::and(goals.into_iter().chain([clause.body.clone()]), clause.body.span);
}

fn check_occurrences(body: &mut Goal) {
    body.update_calls(&mut |call| *call = with_occurs_check(call));
}

/// `goal` with the occurs check in its equalities, and in those of goals that it passes to a
/// predefined predicate. Those in other goal arguments get it when `goal_call/1` runs them.
fn with_occurs_check(goal: &Term) -> Term {
    let Some((name, args)) = goal.functor() else { return goal.clone() };
    match (name, args, meta_arguments(goal)) {
        ("=" | "\\=", [left, right], _) if left.is_ground() || right.is_ground() => goal.clone(),
        ("=", [_, _], _) => Term::compound(UNIFY, args.to_vec()),
        ("\\=", [_, _], _) => Term::compound("\\+", [Term::compound(UNIFY, args.to_vec())]),
        (_, _, Some(roles)) => {
            let argument = |(arg, role): (&Term, MetaArgument)| match role {
                MetaArgument::Goal(0) | MetaArgument::Existential => {
                    deep(|| with_occurs_check(arg))
                }
                _ => arg.clone(),
            };
            Term::compound(name, args.iter().zip(roles).map(argument))
        }
        _ => goal.clone(),
    }
}

/// Rewrites a body, and gives the first type error of its clause.
fn guard(head: &Term, span: Span, body: &mut Goal, signatures: &Signatures) -> Option<Diagnostic> {
    let types = signatures.clause_types(head, &body.to_term(), Symbols::Everywhere);
    let checker = Checker { signatures, types };
    let error = [(head, span)]
        .into_iter()
        .chain(body.calls())
        .find_map(|(call, span)| Some((checker.fault(call)?, span)));
    body.update_calls(&mut |call| {
        *call = match call.functor() {
            Some(("call", [goal])) => Term::compound("goal_call", [checker.rewrite(goal)]),
            _ => checker.rewrite(call),
        };
    });
    let help = "each argument and variable is either a term or a goal, throughout the program";
    error.map(|(message, span)| Diagnostic::error("goal-type", message).at(span, "").help(help))
}

struct Checker<'a> {
    signatures: &'a Signatures,
    types: ClauseTypes,
}

impl Checker<'_> {
    fn holds_goal(&self, call: &Term, index: usize) -> bool {
        self.signatures.holds_goal(call, index, &self.types, Symbols::Everywhere)
    }

    fn fault(&self, goal: &Term) -> Option<String> {
        let is_goal_var = |var| self.types.goal_vars.contains(&var);
        let key = PredicateKey::of(goal)?;
        goal.args().iter().enumerate().find_map(|(index, arg)| {
            let place = format!("argument {} of {key}", index + 1);
            if !self.holds_goal(goal, index) {
                let is_data =
                    self.signatures.is_declared(goal) || self.signatures.is_equality(goal);
                let message = format!("{place} is a term, but has a goal variable inside it");
                return (is_data && arg.vars().any(is_goal_var)).then_some(message);
            }
            let is_predefined =
                arg.name().is_some_and(|name| catalog::provider(name, arg.args().len()).is_some());
            if arg.as_var().is_some()
                || is_predefined
                || is_connective(arg)
                || unwrapped(arg).is_some()
                || self.signatures.is_declared(arg)
            {
                return deep(|| self.fault(arg));
            }
            Some(format!("{place} is a goal, but `{}` is a term", brief(arg)))
        })
    }

    fn rewrite(&self, goal: &Term) -> Term {
        let Some((name, args)) = goal.functor() else { return goal.clone() };
        let name = match self.signatures.is_equality(goal) && self.holds_goal(goal, 0) {
            true => "goal_equal",
            false => name,
        };
        let arg = |(index, arg): (usize, &Term)| match self.holds_goal(goal, index) {
            true => deep(|| self.rewrite(arg)),
            false => arg.clone(),
        };
        Term::compound(name, args.iter().enumerate().map(arg))
    }
}

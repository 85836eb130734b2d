//! Gives a predicate of their own to lambdas and to `memberchk/2` with a pattern, and reduces the
//! all-solutions predicates to `findall/3`.

use super::Role;
use super::expand::{Expanded, Expander};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{Clause, FunctionDirective, Goal, Predicate};
use crate::ir::logic::distinct_vars;
use crate::passes::closures::lambdas::{Capture, Lambda};
use hornpipe_runtime::syntax::{Term, Var, deep};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

/// How the clause at hand uses its variables.
#[derive(Default)]
pub(super) struct Uses {
    counts: FxHashMap<Var, usize>,
    outside_lambdas: FxHashSet<Var>,
    in_head: FxHashSet<Var>,
    /// Those of the calls that run before the one at hand.
    pub earlier: IndexSet<Var>,
}

impl Uses {
    pub fn of(clause: &Clause) -> Uses {
        let mut uses = Uses { in_head: clause.head.vars().collect(), ..Uses::default() };
        for var in clause.head.vars().chain(clause.body.vars()) {
            *uses.counts.entry(var).or_default() += 1;
        }
        let mut pending: Vec<&Term> = clause.body.calls().map(|(call, _)| call).collect();
        pending.push(&clause.head);
        while let Some(term) = pending.pop() {
            uses.outside_lambdas.extend(term.as_var());
            pending.extend(term.args().iter().filter(|arg| Lambda::parse(arg).is_none()));
        }
        uses
    }
}

fn terms(vars: impl Iterator<Item = Var>) -> Vec<Term> {
    distinct_vars(vars).into_iter().map(Term::Var).collect()
}

fn and(left: Term, right: Term) -> Term {
    Term::compound(",", [left, right])
}

/// `goal`, after an `X == X` for each variable. That makes the analysis require it to be ground,
/// and leaves no trace in the output.
fn with_ground(vars: &[Term], goal: Term) -> Term {
    vars.iter().fold(goal, |goal, var| and(Term::compound("==", [var.clone(), var.clone()]), goal))
}

impl Expander<'_> {
    /// `goal`, which lacks `extra` arguments, with a named predicate for each lambda that it calls.
    pub fn lift_lambdas(
        &mut self,
        goal: &Term,
        extra: usize,
        span: Span,
    ) -> Result<Term, Diagnostic> {
        if let Some(lambda) = Lambda::of(goal, extra).filter(|lambda| lambda.free.is_ground()) {
            // A lambda copies its unbound variables at each call, so only values can be shared.
            let shared =
                distinct_vars(goal.vars().filter(|var| self.uses.outside_lambdas.contains(var)));
            let (body, variables) = (Goal::from_term(lambda.body, span)?, self.variables.clone());
            let clauses =
                vec![lambda.clause("lambda", (&shared, Capture::Ground), body, variables)];
            let predicate = Predicate { clauses, span, ..Predicate::default() };
            let name = self.prepared.add("$lambda", shared.len() + extra, predicate, Role::Support);
            return Ok(Term::compound(name, shared.into_iter().map(Term::Var)));
        }
        let (Some(name), mut args) = (goal.name(), goal.args().to_vec()) else {
            return Ok(goal.clone());
        };
        for (position, extra) in self.goal_arguments.of(&self.prepared.program, goal, extra) {
            if let Some(inner) = args.get_mut(position).filter(|_| extra > 0) {
                *inner = deep(|| self.lift_lambdas(inner, extra, span))?;
            }
        }
        Ok(Term::compound(name.clone(), args))
    }

    /// `memberchk(K-V, L)` as a call of two clauses with a cut, whose outputs are the variables that
    /// look unbound. None if there are none. A wrong guess is safe, as for any other cut.
    pub fn search(&mut self, pattern: &Term, list: &Term, span: Span) -> Option<Term> {
        let is_local = |var: &Var| self.uses.counts.get(var) == Some(&1);
        let is_output = |var: &Var| {
            let is_in = |term: &Term| term.vars().any(|other| other == *var);
            let is_key = self.uses.in_head.contains(var) && is_in(&pattern.args()[0]);
            !self.uses.earlier.contains(var) && !is_key && !is_in(list)
        };
        if pattern.args().is_empty() || !pattern.vars().any(|v| is_local(&v) || is_output(&v)) {
            return None;
        }
        let inputs = terms(pattern.vars().filter(|var| !is_local(var) && !is_output(var)));
        let outputs = terms(pattern.vars().filter(|var| !is_local(var) && is_output(var)));
        let arity = inputs.len() + 1 + outputs.len();
        let results = (inputs.len() + 1..arity).collect();
        let function = Some(FunctionDirective { results, span });
        let predicate = Predicate { function, span, ..Predicate::default() };
        let name = self.prepared.add("$first_match", arity, predicate, Role::Support);
        let call = |list: Term| {
            let args = inputs.iter().cloned().chain([list]).chain(outputs.iter().cloned());
            Term::compound(name.clone(), args)
        };
        let [other, rest] = [None, Some("Rest".into())].map(|n| Term::Var(self.variables.fresh(n)));
        let cut = Goal::from_term(&Term::atom("!"), span).ok()?;
        let found = self.new_clause(call(Term::cons(pattern.clone(), other.clone())), cut);
        let next = Goal::call(call(rest.clone()), span);
        let later = self.new_clause(call(Term::cons(other, rest)), next);
        self.prepared.program.predicates.last_mut()?.1.clauses = vec![found, later];
        Some(call(list.clone()))
    }

    /// `bagof/3`, or with `sorted` `setof/3`. Its free variables must be ground.
    pub fn bag(&mut self, args: [&Term; 3], sorted: bool, span: Span) -> Expanded {
        let [template, mut goal, list] = args;
        let mut bound: FxHashSet<Var> = template.vars().collect();
        while let Some(("^", [vars, inner])) = goal.functor() {
            bound.extend(vars.vars());
            goal = inner;
        }
        let free = terms(goal.vars().filter(|var| !bound.contains(var)));
        let last = if sorted { "$nonempty_set" } else { "$nonempty" };
        let goal = self.collect(template, goal, last, list);
        self.inner(&with_ground(&free, goal), span)
    }

    /// The goal that means `aggregate_all/3`, for the kinds of result that need no evaluation.
    pub fn aggregate(&mut self, kind: &Term, goal: &Term, result: &Term) -> Option<Term> {
        let (template, last) = match kind.functor()? {
            ("count", []) => (&Term::Int(1), "$total"),
            ("sum", [value @ Term::Var(_)]) => (value, "$total"),
            ("max", [value @ Term::Var(_)]) => (value, "$greatest"),
            ("min", [value @ Term::Var(_)]) => (value, "$least"),
            ("bag", [value]) => (value, "="),
            ("set", [value]) => (value, "$sort"),
            _ => return None,
        };
        Some(self.collect(template, goal, last, result))
    }

    /// `findall(Template, Goal, All), last(All, Result)`.
    fn collect(&mut self, template: &Term, goal: &Term, last: &str, result: &Term) -> Term {
        let all = Term::Var(self.variables.fresh(Some("Found".into())));
        let find = Term::compound("findall", [template.clone(), goal.clone(), all.clone()]);
        and(find, Term::compound(last, [all, result.clone()]))
    }

    pub fn new_clause(&self, head: Term, body: Goal) -> Clause {
        let (span, variables) = (body.span, self.variables.clone());
        let mut clause = Clause { head, body, variables, span, comments: Vec::new() };
        clause.renumber();
        clause
    }
}

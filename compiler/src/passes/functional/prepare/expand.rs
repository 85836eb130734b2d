//! Rewrites each call of a predefined predicate in terms of the core, or refuses it.

use super::higher_order::GoalArguments;
use super::lifting::Uses;
use super::{Prepared, Role};
use crate::analysis::Call;
use crate::analysis::types::boxed;
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{Clause, Goal, GoalKind, Predicate, PredicateKey, Program, Variables};
use crate::ir::{logic, parallel};
use crate::passes::closures;
use crate::passes::functional::refusal;
use crate::passes::library::PURE;
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Atom, Term, deep, grammar};
use rustc_hash::FxHashMap;

/// A goal argument larger than this is taken to grow without end.
const MAX_SKELETON: usize = 60;

pub(super) type Expanded = Result<Goal, Diagnostic>;

pub(super) struct Expander<'a> {
    pub prepared: &'a mut Prepared,
    pub goal_arguments: GoalArguments,
    copies: FxHashMap<Term, Atom>,
    /// The predicate and the variables of the clause at hand.
    current: usize,
    pub variables: Variables,
    pub uses: Uses,
}

pub(super) fn run(prepared: &mut Prepared) {
    let mut goal_arguments = GoalArguments::default();
    let program = &prepared.program;
    let mut is_settled = parallel::map(program.predicates.len(), |index| is_core(program, index));
    goal_arguments.learn(program, &mut is_settled);
    let (copies, variables, uses) = Default::default();
    let mut expander = Expander { prepared, goal_arguments, copies, current: 0, variables, uses };
    while expander.current < expander.prepared.roles.len() {
        if !is_settled.get(expander.current).is_some_and(|&is_settled| is_settled) {
            expander.predicate();
        }
        expander.current += 1;
    }
    let used: Vec<_> = expander.copies.keys().filter_map(PredicateKey::of).collect();
    for (index, (key, predicate)) in prepared.program.predicates.iter_mut().enumerate() {
        if prepared.roles[index] == Role::HigherOrder {
            predicate.clauses.clear();
            let message = format!("{key} calls a goal that is only known at run time");
            let error = || refusal(message, predicate.span, "no call names the goal to give it");
            prepared.refusals.extend((!used.contains(key)).then(|| (index, error())));
        }
    }
}

/// Whether the predicate has nothing to rewrite or refuse, unless what it calls takes goals.
fn is_core(program: &Program, index: usize) -> bool {
    let is_core_call = |call: &Term| match (Call::of(program, call), call.name()) {
        (Call::User(..), name) => name.is_some_and(|name| name != "memberchk"),
        (Call::Unify(..) | Call::Identical(..), _) => true,
        (Call::Is(..) | Call::Compare(..), _) => {
            call.subterms().all(|part| part.name().is_none_or(|name| name != "/"))
        }
        _ => false,
    };
    let is_core_goal = |goal: &Goal| match &goal.kind {
        GoalKind::Call(call) => is_core_call(call) && check_constants(call, goal.span).is_ok(),
        GoalKind::And(goals) => goals.len() != 1,
        kind => !matches!(kind, GoalKind::SoftIf(_)),
    };
    let is_core_clause = |clause: &Clause| {
        check_constants(&clause.head, clause.span).is_ok()
            && clause.body.subgoals().all(is_core_goal)
    };
    let predicate = &program.predicates[index];
    !predicate.dynamic && predicate.clauses.iter().all(is_core_clause)
}

impl Expander<'_> {
    fn predicate(&mut self) {
        let index = self.current;
        let Some((key, predicate)) = self.prepared.program.predicates.get_index_mut(index) else {
            return;
        };
        if predicate.dynamic {
            let reason = "Curry cannot add or remove rules at run time";
            let error = refusal(format!("{key} is dynamic"), predicate.span, reason);
            return self.prepared.refusals.push((index, error));
        }
        if self.goal_arguments.is_higher_order(key) {
            return self.prepared.roles[index] = Role::HigherOrder;
        }
        let mut clauses = std::mem::take(&mut predicate.clauses);
        for clause in &mut clauses {
            if let Err(error) = self.clause(clause) {
                self.prepared.refusals.push((index, error));
            }
        }
        self.prepared.program.predicates[index].clauses = clauses;
    }

    fn clause(&mut self, clause: &mut Clause) -> Result<(), Diagnostic> {
        check_constants(&clause.head, clause.span)?;
        self.uses = Uses::of(clause);
        self.variables = std::mem::take(&mut clause.variables);
        let outcome = self.goal(std::mem::replace(&mut clause.body, Goal::failure(clause.span)));
        clause.variables = std::mem::take(&mut self.variables);
        clause.body = outcome?;
        Ok(())
    }

    fn goal(&mut self, mut goal: Goal) -> Expanded {
        let span = goal.span;
        let branch_size = match goal.kind {
            GoalKind::Or(_) => 1,
            GoalKind::If(_) | GoalKind::SoftIf(_) => 2,
            _ => usize::MAX,
        };
        let (mark, mut met) = (self.uses.earlier.len(), Vec::new());
        for branch in goal.children_mut().chunks_mut(branch_size) {
            met.extend(self.uses.earlier.drain(mark..));
            for child in branch {
                *child = deep(|| self.goal(std::mem::replace(child, Goal::truth(span))))?;
            }
        }
        self.uses.earlier.extend(met);
        Ok(match goal.kind {
            GoalKind::Call(call) => {
                let lifted = self.lift_lambdas(&call, 0, span)?;
                let expanded = self.call(lifted, span);
                self.uses.earlier.extend(call.vars());
                return expanded;
            }
            GoalKind::And(goals) => Goal::and(goals, span),
            GoalKind::SoftIf(parts) => {
                let [condition, then, otherwise] = *parts;
                let both = Goal::and([condition.clone(), then], span);
                Goal::if_then_else(not(condition), otherwise, both, span)
            }
            kind => Goal { kind, span },
        })
    }

    /// The goal that `term` stands for as an argument, where a cut would be local to it.
    pub fn inner(&mut self, term: &Term, span: Span) -> Expanded {
        let goal = Goal::from_term(term, span)?;
        if goal.subgoals().any(|part| matches!(part.kind, GoalKind::Cut)) {
            return Err(super::cuts::misplaced(span));
        }
        deep(|| self.goal(goal))
    }

    fn call(&mut self, call: Term, span: Span) -> Expanded {
        check_constants(&call, span)?;
        let Some(key) = PredicateKey::of(&call) else { return Err(unknown_goal(span)) };
        let known = self.prepared.program.predicates.get_index_of(&key);
        if let Some(("memberchk", [pattern, list])) = call.functor()
            && known.is_none_or(|index| self.prepared.roles[index] == Role::Support)
            && let Some(search) = self.search(pattern, list, span)
        {
            return Ok(Goal::call(search, span));
        }
        if known.is_some() {
            return match self.goal_arguments.is_higher_order(&key) {
                true => self.specialised(&key, &call, span),
                false => Ok(Goal::call(call, span)),
            };
        }
        let binary = |name, a: &Term, b| Goal::call(Term::compound(name, [a.clone(), b]), span);
        let test = |goal, otherwise| Goal::if_then_else(goal, Goal::truth(span), otherwise, span);
        Ok(match (key.name.as_str(), call.args()) {
            ("true", []) => Goal::truth(span),
            ("fail" | "false", []) => Goal::failure(span),
            ("\\=", [a, b]) => not(binary("=", a, b.clone())),
            ("dif", [a, b]) => binary("\\==", a, b.clone()),
            ("unify_with_occurs_check", [a, b]) => binary("=", a, b.clone()),
            ("is", [result, expression]) => binary("is", result, fold(expression)),
            (name, [a, b]) if matches!(Call::builtin(&call), Call::Compare(how, ..) if !how.standard_order) => {
                binary(name, &fold(a), fold(b))
            }
            _ if !matches!(Call::builtin(&call), Call::Other) => Goal::call(call, span),
            ("not" | "\\+", [goal]) => not(self.inner(goal, span)?),
            ("once", [goal]) => test(self.inner(goal, span)?, Goal::failure(span)),
            ("ignore", [goal]) => test(self.inner(goal, span)?, Goal::truth(span)),
            ("forall", [each, check]) => {
                not(Goal::and([self.inner(each, span)?, not(self.inner(check, span)?)], span))
            }
            ("call", [closure, extra @ ..]) => {
                let name = closure.name().ok_or_else(|| unknown_goal(span))?.clone();
                let args = closure.args().iter().chain(extra).cloned();
                self.inner(&Term::compound(name, args), span)?
            }
            ("sort" | "keysort", args @ [_, _]) | ("compare", args @ [_, _, _]) => {
                self.call(Term::compound(format!("${}", key.name), args.to_vec()), span)?
            }
            ("phrase", [body, list]) => self.phrase(body, list, &Term::nil(), span)?,
            ("phrase", [body, list, rest]) => self.phrase(body, list, rest, span)?,
            ("findall", [template, goal, list]) => {
                let args = [template.clone(), self.single_call(goal, span)?, list.clone()];
                Goal::call(Term::compound("findall", args), span)
            }
            ("bagof" | "setof", [template, goal, list]) => {
                self.bag([template, goal, list], key.name == "setof", span)?
            }
            ("aggregate_all", [kind, goal, result]) => match self.aggregate(kind, goal, result) {
                Some(goal) => self.inner(&goal, span)?,
                None => self.predefined(&key, call, span)?,
            },
            _ => self.predefined(&key, call, span)?,
        })
    }

    fn phrase(&mut self, body: &Term, list: &Term, rest: &Term, span: Span) -> Expanded {
        let mut next = self.variables.count() as u32;
        let goal = grammar::translate_body(body, list, rest, &mut next).ok();
        let goal = goal.filter(|_| body.as_var().is_none()).ok_or_else(|| unknown_goal(span))?;
        self.variables.names.resize(next as usize, None);
        self.inner(&goal, span)
    }

    /// A call of one of the program's predicates that means `goal`.
    fn single_call(&mut self, goal: &Term, span: Span) -> Result<Term, Diagnostic> {
        let body = self.inner(goal, span)?;
        if let GoalKind::Call(call) = &body.kind
            && let Call::User(..) = Call::of(&self.prepared.program, call)
        {
            return Ok(call.clone());
        }
        let args: Vec<Term> =
            logic::distinct_vars(goal.vars()).into_iter().map(Term::Var).collect();
        let clause = self.new_clause(Term::compound("goal", args.clone()), body);
        let predicate = Predicate { clauses: vec![clause], span, ..Predicate::default() };
        let owner = self.prepared.program.predicates.get_index(self.current);
        let wish = format!("${}_solution", owner.map_or("", |(key, _)| &key.name));
        Ok(Term::compound(self.prepared.add(&wish, args.len(), predicate, Role::Support), args))
    }

    fn predefined(&mut self, key: &PredicateKey, call: Term, span: Span) -> Expanded {
        let (predicate, role) = match PURE.predicates.get(key) {
            Some(predicate) => (placed_at(predicate, span), Role::Support),
            None => match why_not(key) {
                Some(reason) => return Err(refusal(format!("Curry has no {key}"), span, reason)),
                None => (Predicate { span, ..Predicate::default() }, Role::Undefined),
            },
        };
        self.prepared.add(&key.name, key.arity, predicate, role);
        if role == Role::Support {
            self.goal_arguments.adopt(key);
        }
        self.call(call, span)
    }

    fn specialised(&mut self, key: &PredicateKey, call: &Term, span: Span) -> Expanded {
        let mut holes = Vec::new();
        let mut lookup =
            |goal: &Term, lacking| self.goal_arguments.of(&self.prepared.program, goal, lacking);
        let skeleton = closures::by_name(call, 0, &mut lookup, &mut holes);
        let skeleton = skeleton.filter(|term| term.subterms().count() <= MAX_SKELETON + key.arity);
        let skeleton = skeleton.ok_or_else(|| unknown_goal(span))?;
        if !self.copies.contains_key(&skeleton) {
            let generic = &self.prepared.program.predicates[key];
            let clauses =
                generic.clauses.iter().map(|clause| closures::instance(clause, &skeleton));
            let clauses = clauses.collect::<Option<_>>().ok_or_else(|| unknown_goal(span))?;
            let copy = Predicate { clauses, span: generic.span, ..Predicate::default() };
            let names: Vec<&str> =
                skeleton.subterms().filter_map(|t| t.name().map(Atom::as_str)).collect();
            let wish = format!("${}", names.join("_").replace('$', ""));
            let name = self.prepared.add(&wish, holes.len(), copy, Role::Support);
            self.copies.insert(skeleton.clone(), name);
        }
        Ok(Goal::call(Term::compound(self.copies[&skeleton].clone(), holes), span))
    }
}

fn not(goal: Goal) -> Goal {
    Goal { span: goal.span, kind: GoalKind::Not(Box::new(goal)) }
}

fn unknown_goal(span: Span) -> Diagnostic {
    let reason = "a goal argument must name its predicate";
    refusal("this calls a goal that is only known at run time", span, reason)
}

/// A library predicate, with all its parts placed at the call that brought it in.
pub(super) fn placed_at(predicate: &Predicate, span: Span) -> Predicate {
    let mut predicate = Predicate { span, ..predicate.clone() };
    for clause in &mut predicate.clauses {
        (clause.span, clause.comments) = (span, Vec::new());
        let mut pending = vec![&mut clause.body];
        while let Some(goal) = pending.pop() {
            goal.span = span;
            pending.extend(goal.children_mut());
        }
    }
    predicate
}

/// Why a predefined predicate has no translation; none if `key` is not predefined.
fn why_not(key: &PredicateKey) -> Option<&'static str> {
    let starts = |prefixes: &str| prefixes.split(' ').any(|prefix| key.name.starts_with(prefix));
    catalog::provider(&key.name, key.arity)?;
    Some(match key.name.as_str() {
        "var" | "nonvar" | "ground" | "atom" | "atomic" | "number" | "integer" | "float"
        | "compound" | "callable" | "is_list" => {
            "Curry cannot test how far a term is bound, or of which type it is"
        }
        _ if starts("assert retract abolish clause nb_ b_ record") => {
            "Curry cannot read or change rules at run time"
        }
        _ if starts("write print format nl tab read get put peek open close halt see tell") => {
            "a Curry function cannot do input or output"
        }
        _ => "it is outside the pure subset of Prolog that translates",
    })
}

fn check_constants(call: &Term, span: Span) -> Result<(), Diagnostic> {
    let reason = call.subterms().find_map(|term| match term {
        Term::Big(_) | Term::Int(i64::MIN) => Some("some Curry systems have 64-bit integers"),
        Term::Float(value) if !value.is_finite() => Some("it is not a finite number"),
        _ => term.name()?.starts_with(boxed::MARK).then_some("it starts with a control character"),
    });
    reason.map_or(Ok(()), |why| Err(refusal("Curry cannot express a constant here", span, why)))
}

/// Evaluates the operations on integer literals whose type depends on their values.
fn fold(expression: &Term) -> Term {
    let Some(name) = expression.name() else { return expression.clone() };
    let args: Vec<Term> = expression.args().iter().map(|arg| deep(|| fold(arg))).collect();
    let is_exact = |n: i64| n.unsigned_abs() < 1 << 53;
    match (name.as_str(), &args[..]) {
        ("/", &[Term::Int(a), Term::Int(b)]) if b != 0 && is_exact(a) && is_exact(b) => {
            if a % b == 0 { Term::Int(a / b) } else { Term::Float(a as f64 / b as f64) }
        }
        _ => Term::compound(name.clone(), args),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_library_loads_without_errors() {
        let loaded = crate::front::prolog::load_text(include_str!("../../pure.pl"));
        assert!(!loaded.has_errors(), "{:?}", loaded.diagnostics);
    }
}

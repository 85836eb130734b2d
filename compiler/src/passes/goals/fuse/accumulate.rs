//! An accumulator for a recursion whose results are joined by an associative operation, which walks
//! its left operand again at each level (section 7.2).
//!
//! ```text
//! sum(l(N), N).                                         sum_onto(l(N), A, S) :- plus(N, A, S).
//! sum(t(L, R), S) :-                                    sum_onto(t(L, R), A, S) :-
//!     sum(L, X), sum(R, Y), plus(X, Y, S).                  sum_onto(R, A, B), sum_onto(L, B, S).
//! ```
//!
//! The prover of the equational laws shows that the operation is associative and has a right unit.
//! Its proof is for well-sorted terms. The new clauses walk every operand, and so fail on any other,
//! which the original clauses then get.

use super::guard::{Guard, clause};
use crate::analysis::laws::{Role, roles};
use crate::ir::diagnostic::Span;
use crate::ir::equational::sorts;
use crate::ir::equational::system::{self, System, with_args};
use crate::ir::horn::terms::{general_call, unused_name};
use crate::ir::horn::{Clause, Goal, PredicateKey, Variables};
use crate::ir::logic::{Matcher, Substitution, distinct_vars};
use crate::passes::goals::derive::formula::conjuncts;
use crate::passes::goals::derive::{Derivation, Moded, Rule};
use hornpipe_runtime::syntax::{Atom, Term, Var, deep};
use rustc_hash::FxHashSet;

/// In an expression: the operation, and the result of a recursive call with these inputs.
const JOIN: &str = "$join";
const RESULT: &str = "$result";

fn join(left: Term, right: Term) -> Term {
    Term::compound(JOIN, [left, right])
}

fn is_result(term: &Term) -> bool {
    term.name().is_some_and(|name| name == RESULT)
}

/// The output of `rule` as an expression, if each goal gives a new variable that is used once.
/// `function` has the expression and the output of a goal.
fn expression(
    rule: &Rule,
    inputs: &[Term],
    output: &Term,
    function: impl Fn(&Term) -> Option<(Term, Term)>,
) -> Option<Term> {
    let given: FxHashSet<Var> = inputs.iter().flat_map(Term::vars).collect();
    let mut values = Substitution::new();
    for goal in conjuncts(&rule.body) {
        let (value, target) = function(&goal)?;
        let (value, target) = (values.apply(&value), values.resolve(&target).as_var()?);
        let uses = rule.head.vars().chain(rule.body.vars()).filter(|var| *var == target).count();
        (uses == 2 && !given.contains(&target) && value.vars().all(|var| given.contains(&var)))
            .then_some(())?;
        values.bind(target, value);
    }
    Some(values.apply(output)).filter(|value| value.vars().all(|var| given.contains(&var)))
}

/// A predicate of three arguments that is proved to be a monoid's operation.
struct Operation {
    key: PredicateKey,
    /// Its clauses, as equations.
    equations: Vec<[Term; 2]>,
    unit: Term,
}

impl Operation {
    fn proved(derivation: &Derivation, key: PredicateKey) -> Option<Operation> {
        let equation = |rule: &Rule| {
            let [left, right, output] = rule.head.args() else { return None };
            let function = |goal: &Term| {
                let [a, b, output] = goal.args() else { return None };
                goal.same_root(&rule.head).then(|| (join(a.clone(), b.clone()), output.clone()))
            };
            // It takes one constructor off its left operand, and never looks at the right one.
            let parts = left.args().iter().chain([right]);
            let is_flat = left.as_var().is_none()
                && distinct_vars(parts.filter_map(Term::as_var)).len() == left.args().len() + 1;
            let value =
                expression(rule, &rule.head.args()[..2], output, function).filter(|_| is_flat)?;
            Some([join(left.clone(), right.clone()), value])
        };
        let equations: Vec<[Term; 2]> =
            derivation.original(&key)?.iter().map(equation).collect::<Option<_>>()?;
        let unit =
            equations.iter().map(|[left, _]| left.args()[0].clone()).find(Term::is_ground)?;
        let [x, y, z] = [0, 1, 2].map(Term::var);
        let associativity =
            [join(join(x.clone(), y.clone()), z.clone()), join(x.clone(), join(y, z))];
        let mut system = System::default();
        for [left, right] in
            equations.iter().cloned().chain([associativity, [join(x.clone(), unit.clone()), x]])
        {
            let variables =
                Variables { names: vec![None; crate::ir::logic::var_limit(&left) as usize] };
            system.add(system::Rule::new(left, right, variables, Span::default())).ok()?;
        }
        let roles = roles(&system, &sorts::check(&system, &[]).ok()?);
        let are_proved = roles[equations.len()..].iter().all(|role| *role != Role::Needed);
        let moded = Moded { key: key.clone(), inputs: vec![true, true, false] };
        (are_proved && derivation.is_functional(&moded)).then_some(Operation {
            key,
            equations,
            unit,
        })
    }

    /// `term` with its operations nested to the right, and done where the left operand is known.
    fn normalise(&self, term: &Term) -> Term {
        let term = with_args(term, term.args().iter().map(|arg| deep(|| self.normalise(arg))));
        if let Some((JOIN, [left, last])) = term.functor()
            && let Some((JOIN, [first, second])) = left.functor()
        {
            return self.normalise(&join(first.clone(), join(second.clone(), last.clone())));
        }
        let mut matcher = Matcher::new();
        match self.equations.iter().find(|[left, _]| matcher.matches(left, &term)) {
            Some([_, right]) => self.normalise(&matcher.apply(right)),
            None => term,
        }
    }
}

/// The goals of one new clause.
struct Body<'a> {
    name: &'a Atom,
    operation: &'a Operation,
    variables: Variables,
    calls: Vec<Term>,
}

impl Body<'_> {
    /// The term that has the value of `expression` after the calls.
    fn value(&mut self, expression: &Term) -> Option<Term> {
        let Some((JOIN, [left, right])) = expression.functor() else {
            let args = expression.args().iter().map(|arg| deep(|| self.value(arg)));
            return Some(with_args(expression, args.collect::<Option<Vec<_>>>()?))
                .filter(|_| !is_result(expression));
        };
        let rest = deep(|| self.value(right))?;
        let (name, mut args) = match is_result(left) {
            true => (self.name.clone(), left.args().to_vec()),
            false => (self.operation.key.name.clone(), vec![self.value(left)?]),
        };
        let output = Term::Var(self.variables.fresh(Some("Acc".into())));
        args.extend([rest, output.clone()]);
        self.calls.push(Term::compound(name, args));
        Some(output)
    }
}

/// The accumulating version of `key`, and the operation that allows it.
pub fn attempt(
    derivation: &Derivation,
    key: &PredicateKey,
    span: Span,
    taken: &mut FxHashSet<Atom>,
) -> Option<(Guard, PredicateKey)> {
    let rules = derivation.original(key)?;
    let callees = rules
        .iter()
        .flat_map(|rule| conjuncts(&rule.body))
        .filter_map(|goal| PredicateKey::of(&goal));
    let operation =
        callees.into_iter().find(|callee| callee != key).filter(|callee| callee.arity == 3)?;
    let with_output = |output: usize| {
        let moded =
            Moded { key: key.clone(), inputs: (0..key.arity).map(|n| n != output).collect() };
        Some((expressions(rules, &moded, &operation)?, moded))
    };
    let (expressions, moded) = (0..key.arity).rev().find_map(with_output)?;
    let operation =
        Operation::proved(derivation, operation).filter(|_| derivation.is_functional(&moded))?;
    let name = unused_name(format!("{}_onto", key.name), taken);
    let accumulating = |(rule, expression): (&Rule, Term)| -> Option<Clause> {
        let mut body = Body {
            name: &name,
            operation: &operation,
            variables: rule.variables.clone(),
            calls: Vec::new(),
        };
        let before = Term::Var(body.variables.fresh(Some("Acc".into())));
        let after = body.value(&operation.normalise(&join(expression, before.clone())))?;
        let head = Term::compound(
            name.clone(),
            moded.args(&rule.head, true).into_iter().chain([before, after]),
        );
        Some(clause(
            head,
            body.calls.into_iter().map(|call| Goal::call(call, span)).collect(),
            body.variables,
            span,
        ))
    };
    let clauses = rules.iter().zip(expressions).map(accumulating).collect::<Option<_>>()?;
    let (head, mut variables) = general_call(key);
    let (inputs, value) =
        (moded.args(&head, true), Term::Var(variables.fresh(Some("Value".into()))));
    let tests =
        vec![Term::compound(name, inputs.iter().cloned().chain([operation.unit, value.clone()]))];
    let then = Term::compound("=", moded.args(&head, false).into_iter().chain([value]));
    Some((Guard { head, variables, inputs, tests, then, clauses }, operation.key))
}

/// The output of each rule, if the recursion is structural and some result is a left operand.
fn expressions(rules: &[Rule], moded: &Moded, operation: &PredicateKey) -> Option<Vec<Term>> {
    let of_rule = |rule: &Rule| {
        let function = |goal: &Term| match (PredicateKey::of(goal)?, goal.args()) {
            (callee, _) if callee == moded.key => Some((
                Term::compound(RESULT, moded.args(goal, true)),
                moded.args(goal, false).pop()?,
            )),
            (callee, [a, b, output]) if callee == *operation => {
                Some((join(a.clone(), b.clone()), output.clone()))
            }
            _ => None,
        };
        expression(
            rule,
            &moded.args(&rule.head, true),
            &moded.args(&rule.head, false).pop()?,
            function,
        )
    };
    let expressions: Vec<Term> = rules.iter().map(of_rule).collect::<Option<_>>()?;
    let descends = |position: usize| {
        rules.iter().zip(&expressions).all(|(rule, expression)| {
            let pattern = &moded.args(&rule.head, true)[position];
            let mut results = expression.subterms().filter(|part| is_result(part));
            results.all(|result| {
                pattern.subterms().skip(1).any(|part| *part == result.args()[position])
            })
        })
    };
    let walks_result = |part: &Term| matches!(part.functor(), Some((JOIN, [left, _])) if left.subterms().any(is_result));
    let gains = expressions.iter().flat_map(Term::subterms).any(walks_result);
    (gains && (0..moded.key.arity - 1).any(descends)).then_some(expressions)
}

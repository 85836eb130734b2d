//! Conditions and negations. The analysis has shown that the variables in scope are ground.
//!
//! | Condition | Translation |
//! |---|---|
//! | comparisons | `if` |
//! | patterns, then comparisons | `case` with a guard |
//! | anything else | a set function |

use super::rule::{Builder, Lowered};
use crate::analysis::types::Sort;
use crate::analysis::{Call, Symbol};
use crate::ir::diagnostic::Span;
use crate::ir::functional::{Expr, Kind};
use crate::ir::horn::{Goal, GoalKind};
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::syntax::{CONS, Term, Var, deep};
use rustc_hash::{FxHashMap, FxHashSet};

/// Curry has `set0` to `set7`.
const MAX_SET_ARGUMENTS: usize = 7;

/// A condition in the form of a `case` alternative. Without patterns it is its tests alone.
#[derive(Default)]
struct Match {
    scrutinees: Vec<Expr>,
    patterns: Vec<Expr>,
    tests: Vec<Expr>,
}

impl Builder<'_, '_> {
    pub fn conditional(&mut self, parts: &[Goal; 3], outputs: &[Term]) -> Lowered {
        let [condition, then, otherwise] = parts;
        let mark = self.scope.mark();
        let Match { scrutinees, patterns, tests } = self.condition(condition)?;
        let then = self.block(then.conjuncts(), outputs)?;
        self.scope.rewind(mark);
        let mut otherwise = self.block(otherwise.conjuncts(), outputs)?;
        let guard = Expr::primitive("&&", tests);
        if patterns.is_empty() {
            return Ok(Expr::new(Kind::If, [guard, then, otherwise]));
        }
        let first = Expr::new(Kind::Alternative, [Expr::tuple(patterns), guard, then]);
        let mut parts = vec![Expr::tuple(scrutinees), first];
        if otherwise.kind == Kind::Case && otherwise.args[0] == parts[0] {
            parts.extend(otherwise.args.drain(1..));
        } else if !otherwise.is("failed") {
            let default = [Expr::leaf(Kind::Anonymous), Expr::primitive("&&", []), otherwise];
            parts.push(Expr::new(Kind::Alternative, default));
        }
        Ok(Expr::new(Kind::Case, parts))
    }

    pub fn negation(&mut self, goal: &Goal) -> Lowered {
        if let GoalKind::Call(call) = &goal.kind
            && self.is_test(call)
        {
            return self.test(call, false, goal.span);
        }
        let mark = self.scope.mark();
        let Match { scrutinees, patterns, mut tests } = self.condition(goal)?;
        self.scope.rewind(mark);
        if let ([], [only]) = (&patterns[..], &mut tests[..])
            && only.is("notEmpty")
        {
            return Ok(Expr::primitive("isEmpty", [only.args[0].take()]));
        }
        let guard = Expr::primitive("&&", tests);
        if patterns.is_empty() {
            return Ok(Expr::primitive("not", [guard]));
        }
        let matches = [Expr::tuple(patterns), guard, Expr::primitive("False", [])];
        let default =
            [Expr::leaf(Kind::Anonymous), Expr::primitive("&&", []), Expr::primitive("True", [])];
        let alternatives = [matches, default].map(|parts| Expr::new(Kind::Alternative, parts));
        Ok(Expr::new(Kind::Case, std::iter::once(Expr::tuple(scrutinees)).chain(alternatives)))
    }

    /// Translates a condition, and brings the variables that it binds into scope.
    fn condition(&mut self, condition: &Goal) -> Lowered<Match> {
        let mark = self.scope.mark();
        if let Some(found) = self.as_match(condition)? {
            return Ok(found);
        }
        self.scope.rewind(mark);
        let mut inside: FxHashMap<Var, u32> = FxHashMap::default();
        condition.vars().for_each(|var| *inside.entry(var).or_default() += 1);
        let escapes =
            |var: &Var| !self.scope.has(*var) && inside[var] < self.occurrences[var.index()];
        let outputs = distinct_vars(condition.vars().filter(escapes));
        let terms: Vec<Term> = outputs.iter().copied().map(Term::Var).collect();
        let values = self.values(condition, &terms)?;
        if outputs.is_empty() {
            return Ok(Match {
                tests: vec![Expr::primitive("notEmpty", [values])],
                ..Match::default()
            });
        }
        let first =
            Expr::tuple(outputs.into_iter().map(|var| Expr::leaf(self.binder(var))).collect());
        let cons = Kind::Constructor(Symbol::Functor(CONS.into(), 2));
        let patterns = vec![Expr::new(cons, [first, Expr::leaf(Kind::Anonymous)])];
        Ok(Match {
            scrutinees: vec![Expr::primitive("valueList", [values])],
            patterns,
            tests: vec![],
        })
    }

    /// None if the condition needs a search.
    fn as_match(&mut self, condition: &Goal) -> Lowered<Option<Match>> {
        let outer: FxHashSet<Var> = condition.vars().filter(|&var| self.scope.has(var)).collect();
        let is_outer = |term: &Term| term.vars().all(|var| outer.contains(&var));
        let mut found = Match::default();
        for goal in condition.conjuncts() {
            match &goal.kind {
                GoalKind::Call(call) => match Call::builtin(call) {
                    Call::Unify(a, b) if self.is_constant_test(a, b) => {
                        found.tests.push(self.test(call, true, goal.span)?);
                    }
                    Call::Unify(a, b) if is_outer(a) => self.add_pattern(&mut found, a, b),
                    Call::Unify(a, b) if is_outer(b) => self.add_pattern(&mut found, b, a),
                    _ if self.is_test(call) => found.tests.push(self.test(call, true, goal.span)?),
                    _ if self.is_bound(call) => found.tests.push(self.search(goal)?),
                    _ => return Ok(None),
                },
                GoalKind::Not(inner) => found.tests.push(deep(|| self.negation(inner))?),
                GoalKind::Or(branches) if goal.calls().all(|(call, _)| self.is_bound(call)) => {
                    let mut choices = Vec::new();
                    for branch in branches {
                        let failure = deep(|| self.negation(branch))?;
                        choices.push(opposite(failure));
                    }
                    found.tests.push(Expr::primitive("||", choices));
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(found))
    }

    fn is_bound(&self, term: &Term) -> bool {
        term.vars().all(|var| self.scope.has(var))
    }

    fn is_test(&self, call: &Term) -> bool {
        self.is_bound(call) && !matches!(Call::builtin(call), Call::Other)
    }

    /// Whether `a = b` reads better as a comparison than as a pattern.
    fn is_constant_test(&self, a: &Term, b: &Term) -> bool {
        let is_plain = |term: &Term| term.is_number() || term.as_var().is_some();
        self.is_bound(a) && self.is_bound(b) && is_plain(a) && is_plain(b)
    }

    /// A variable that is bound already becomes a new one, and a test that the two are equal.
    fn add_pattern(&mut self, found: &mut Match, scrutinee: &Term, pattern: &Term) {
        found.scrutinees.push(self.term(scrutinee));
        let pattern = self.build(pattern, &mut |builder, var| {
            if !builder.scope.has(var) {
                return builder.binder(var);
            }
            let pair = [builder.current[var.index()], builder.local(var)];
            found
                .tests
                .push(Expr::primitive("===", pair.map(|local| Expr::leaf(Kind::Var(local)))));
            Kind::Var(pair[1])
        });
        found.patterns.push(pattern);
    }

    /// The Boolean for a built-in test, or for its opposite unless `holds`.
    pub fn test(&mut self, call: &Term, holds: bool, span: Span) -> Lowered {
        let (left, right, same) = match Call::builtin(call) {
            Call::Compare(how, left, right) => {
                return self.comparison(how, holds, [left, right], span);
            }
            Call::Is(left, expression) => {
                let operands = [self.term(left), self.evaluation(expression, span)?];
                return Ok(Expr::primitive(if holds { "===" } else { "/==" }, operands));
            }
            Call::Identical(left, right, same) => (left, right, same == holds),
            _ => (&call.args()[0], &call.args()[1], holds),
        };
        let is_int = |term: &Term| match term {
            Term::Var(var) => self.sorts[var.index()] == Sort::Int,
            _ => term.is_number(),
        };
        let names = if is_int(left) { ["/=", "=="] } else { ["/==", "==="] };
        Ok(Expr::primitive(names[usize::from(same)], [self.term(left), self.term(right)]))
    }

    fn search(&mut self, goal: &Goal) -> Lowered {
        Ok(Expr::primitive("notEmpty", [self.values(goal, &[])?]))
    }

    /// The set of the values of `outputs` for which `goal` holds.
    pub fn values(&mut self, goal: &Goal, outputs: &[Term]) -> Lowered {
        if let Some(values) = self.values_of_call(goal, outputs) {
            return Ok(values);
        }
        let vars = goal.vars().chain(outputs.iter().flat_map(Term::vars));
        let inputs = distinct_vars(vars.filter(|&var| self.scope.has(var)));
        let outer: Vec<usize> = inputs.iter().map(|var| self.current[var.index()]).collect();
        let inner: Vec<usize> = inputs.iter().map(|&var| self.declare(var)).collect();
        let body = deep(|| self.block(goal.conjuncts(), outputs))?;
        inputs.iter().zip(&outer).for_each(|(var, &local)| self.current[var.index()] = local);
        let tuple = |locals: Vec<usize>| {
            Expr::tuple(locals.into_iter().map(Kind::Var).map(Expr::leaf).collect())
        };
        Ok(Expr::new(Kind::Values, [tuple(outer), tuple(inner), body]))
    }

    /// The same for a single call of a relation whose arguments are all bound.
    fn values_of_call(&mut self, goal: &Goal, outputs: &[Term]) -> Option<Expr> {
        let plan = self.module.plan;
        let GoalKind::Call(call) = &goal.kind else { return None };
        let Call::User(predicate, args) = Call::of(&plan.program, call) else { return None };
        let callee = self.module.callee(predicate, self.strict);
        let fits = outputs.is_empty() && plan.results_of(callee).is_empty() && self.is_bound(call);
        (fits && args.len() <= MAX_SET_ARGUMENTS)
            .then(|| Expr::new(Kind::ValuesOf(callee), args.iter().map(|arg| self.term(arg))))
    }
}

/// The Boolean that holds when `test` does not.
fn opposite(mut test: Expr) -> Expr {
    const PAIRS: [[&str; 2]; 5] =
        [["<", ">="], [">", "<="], ["==", "/="], ["===", "/=="], ["isEmpty", "notEmpty"]];
    let other = |[a, b]: [&'static str; 2]| test.is(a).then_some(b).or(test.is(b).then_some(a));
    match PAIRS.into_iter().find_map(other) {
        Some(name) => Expr::primitive(name, std::mem::take(&mut test.args)),
        None if test.is("not") => test.args[0].take(),
        None => Expr::primitive("not", [test]),
    }
}

//! Constraints inside functions, where they must come to tests and assignments.
//!
//! One that only defines a result waits for its operands:
//!
//! ```text
//! F #= N * G, factorial(M, G)   ==>   _ #= N, factorial(M, G), F #= N * G
//! ```
//! With `F` unbound it cannot fail or narrow `G`. What stays behind gives up unless `N` is an integer.

use super::ir::Exit;
use super::symbolic::{Lowering, Path, Step};
use crate::analysis::constraints::as_arithmetic;
use crate::passes::native::unit::{Goal, ProcedureId, Rule, Unit};
use hornpipe_runtime::syntax::{Term, Var};

impl Unit {
    /// The call, if a goal is a constraint that may be arithmetic or a test.
    pub(super) fn constraint(&self, goal: &Goal) -> Option<Term> {
        match goal {
            Goal::Builtin(call) if call.name()?.starts_with('#') => Some(call.clone()),
            Goal::Call(callee, args) => {
                let procedure = &self.procedures[*callee];
                (procedure.predefined && matches!(procedure.key.name.as_str(), "dif" | "in"))
                    .then(|| Term::compound(procedure.key.name.clone(), args.iter().cloned()))
            }
            _ => None,
        }
    }

    /// Whether goals bind a variable to nothing but an integer, which a constraint would check.
    fn keeps_integer(
        &self,
        var: Var,
        goals: &[Goal],
        assumed: &mut Vec<(ProcedureId, usize)>,
    ) -> bool {
        let has_var = |term: &Term| term.vars().any(|own| own == var);
        goals.iter().flat_map(Goal::subgoals).all(|goal| match goal {
            Goal::Builtin(call) if call.name().is_some_and(|name| name.starts_with('#')) => true,
            Goal::Call(callee, args) => args.iter().enumerate().all(|(position, arg)| {
                !has_var(arg)
                    || arg.as_var().is_some() && self.gives_integer(*callee, position, assumed)
            }),
            _ => !goal.args().iter().any(has_var),
        })
    }

    fn gives_integer(
        &self,
        id: ProcedureId,
        position: usize,
        assumed: &mut Vec<(ProcedureId, usize)>,
    ) -> bool {
        const MOST_ASSUMED: usize = 64;
        if assumed.contains(&(id, position)) {
            return true;
        }
        assumed.push((id, position));
        assumed.len() <= MOST_ASSUMED
            && self.procedures[id].rules.iter().all(|rule| match rule.head[position] {
                Term::Int(_) => true,
                Term::Var(var) => {
                    occurrences(&rule.head, var) == 1
                        && self.keeps_integer(var, &rule.body, assumed)
                }
                _ => false,
            })
    }
}

fn occurrences(terms: &[Term], var: Var) -> usize {
    terms.iter().flat_map(Term::vars).filter(|own| *own == var).count()
}

impl Lowering<'_, '_> {
    /// Lowers a constraint. One that does more than test or assign is left to the general tier.
    pub(super) fn constraint(&mut self, call: &Term, otherwise: Exit, path: &mut Path) -> Step {
        let call = self.substitute(call, &path.state)?;
        let arithmetic = as_arithmetic(&call, &|var| !self.is_free(var)).ok_or(Exit::GiveUp)?;
        for var in arithmetic.integers {
            self.primitive(&Term::compound("integer", [Term::Var(var)]), Exit::GiveUp, path)?;
        }
        arithmetic.goals.iter().try_for_each(|goal| self.primitive(goal, otherwise, path))
    }

    /// A rule that is called on `args`, with the constraints that can wait at its end.
    pub(super) fn postponed(&self, rule: &Rule, args: &[Term]) -> Option<Rule> {
        let is_result = |var: Var| {
            let position = rule.head.iter().position(|own| own.as_var() == Some(var));
            position
                .and_then(|at| args[at].as_var())
                .is_some_and(|own| self.is_free(own) && occurrences(args, own) == 1)
                && occurrences(&rule.head, var) == 1
                && rule.body.iter().flat_map(Goal::vars).filter(|own| *own == var).count() == 1
        };
        let (mut variables, mut body, mut waiting) = (None, Vec::new(), Vec::new());
        for (index, goal) in rule.body.iter().enumerate() {
            let is_new = |var: &Var| {
                occurrences(&rule.head, *var) == 0
                    && !rule.body[..index].iter().flat_map(Goal::vars).any(|own| own == *var)
            };
            if let Goal::Builtin(call) = goal
                && let Some(("#=", sides)) = call.functor()
                && let Some(result) =
                    sides.iter().filter_map(Term::as_var).find(|&var| is_result(var))
                && let Some(arithmetic) =
                    as_arithmetic(call, &|var| var != result).filter(|own| own.goals.len() == 1)
                && let (new, old) = arithmetic.integers.into_iter().partition::<Vec<Var>, _>(is_new)
                && !new.is_empty()
                && new.iter().all(|&var| {
                    self.functions.unit.keeps_integer(var, &rule.body[index + 1..], &mut Vec::new())
                })
            {
                let variables = variables.get_or_insert_with(|| rule.variables.clone());
                let check =
                    |var| Term::compound("#=", [Term::Var(variables.fresh(None)), Term::Var(var)]);
                body.extend(old.into_iter().map(check).map(Goal::Builtin));
                waiting.push(goal.clone());
            } else {
                body.push(goal.clone());
            }
        }
        body.extend(waiting);
        Some(Rule { body, variables: variables?, ..rule.clone() })
    }
}

//! From the rules of a procedure to the body of a function.

use super::Functions;
use super::ir::{Exit, Function, Label, Mode, Operation, Statement};
use super::symbolic::{Lowering, Path, Step};
use crate::ir::logic::distinct_vars;
use crate::passes::native::unit::{Branch, Choice, Goal, ProcedureId, Rule, mark_shared};
use hornpipe_runtime::native::MAX_ROOTS;
use hornpipe_runtime::syntax::{Term, Var};

/// Checking that clauses exclude each other takes time quadratic in their number.
const MAX_RULES: usize = 160;

/// What happens when the goals of a body have all succeeded.
#[derive(Clone, Copy)]
pub struct Finish<'t> {
    /// The scope to leave; without one, the function returns.
    pub scope: Option<Label>,
    pub results: &'t [Term],
    /// Whether only the first answer is wanted.
    pub first: bool,
}

/// Lowers a procedure in one mode.
pub fn function(functions: &mut Functions, mode: Mode) -> Function {
    let rules = &functions.unit.procedures[mode.procedure].rules;
    let (names, is_value) = Default::default();
    let mut lowering =
        Lowering { functions, procedure: mode.procedure, names, is_value, labels: 0 };
    let results: Vec<Term> =
        (0..mode.results()).map(|_| Term::Var(lowering.variable(None, false))).collect();
    let mut parameters = Vec::new();
    let args: Vec<Term> = mode
        .pattern
        .iter()
        .map(|pattern| lowering.argument(pattern, &results, &mut parameters))
        .collect();
    let mut path = Path::default();
    let branches: Option<Vec<Branch>> =
        rules.iter().map(|rule| lowering.branch(rule, &args)).collect();
    match branches.filter(|_| rules.len() <= MAX_RULES) {
        Some(branches) => {
            let comments: Vec<&str> = rules.iter().map(|rule| rule.text.as_str()).collect();
            let finish = Finish { scope: None, results: &results, first: mode.first };
            lowering.branches(&branches, &comments, Exit::Fail, finish, &mut path);
        }
        None => path.block.push(Statement::Exit(Exit::GiveUp)),
    }
    Function { mode, parameters, names: lowering.names, body: path.block }
}

/// Goals with cuts among them as a branch: `A, !, B, !, C` is `A -> (B -> C)`.
fn with_condition(mut goals: Vec<Goal>) -> Branch {
    let Some(cut) = goals.iter().position(|goal| matches!(goal, Goal::Cut)) else {
        return Branch { condition: None, body: goals };
    };
    let rest = with_condition(goals.split_off(cut + 1));
    goals.pop();
    let body = if rest.condition.is_some() {
        vec![Goal::Choice(Choice { branches: vec![rest], ..Choice::default() })]
    } else {
        rest.body
    };
    Branch { condition: Some(goals), body }
}

/// Whether a choice binds nothing: it is `\+ Goal`.
pub fn is_negation(choice: &Choice) -> bool {
    let fails =
        |goals: &[Goal]| matches!(goals, [Goal::Choice(choice)] if choice.branches.is_empty());
    matches!(&choice.branches[..], [first, second] if first.condition.is_some() && fails(&first.body) && second.goals().next().is_none())
}

impl Lowering<'_, '_> {
    fn argument(&mut self, pattern: &Term, results: &[Term], parameters: &mut Vec<Var>) -> Term {
        match (pattern, pattern.name()) {
            (Term::Var(number), _) => results[number.index()].clone(),
            (_, Some(name)) => {
                let args: Vec<Term> = pattern
                    .args()
                    .iter()
                    .map(|arg| self.argument(arg, results, parameters))
                    .collect();
                Term::compound(name.clone(), args)
            }
            _ => {
                let parameter = self.variable(None, true);
                parameters.push(parameter);
                Term::Var(parameter)
            }
        }
    }

    /// A rule as a branch that starts by unifying its head. `None` if it cuts from inside a choice.
    fn branch(&mut self, rule: &Rule, args: &[Term]) -> Option<Branch> {
        let postponed = self.functions.unit.wakes.then(|| self.postponed(rule, args)).flatten();
        let rule = postponed.as_ref().unwrap_or(rule);
        let cuts_inside =
            |goal: &Goal| goal.subgoals().skip(1).any(|goal| matches!(goal, Goal::Cut));
        if rule.body.iter().any(cuts_inside) || rule.variables.count() > MAX_ROOTS / 2 {
            return None;
        }
        let offset = self.names.len() as u32;
        for name in &rule.variables.names {
            self.variable(name.clone().filter(|name| !name.starts_with('_')), false);
        }
        let head = args
            .iter()
            .zip(&rule.head)
            .map(|(arg, own)| Goal::unify(arg.clone(), crate::ir::logic::shift(own, offset)));
        let body = rule.body.iter().map(|goal| goal.map_vars(&mut |var| Term::var(var.0 + offset)));
        let mut branch = with_condition(head.chain(body).collect());
        let mut goals: Vec<&mut Goal> =
            branch.condition.iter_mut().flatten().chain(&mut branch.body).collect();
        mark_shared(&mut goals, &Default::default());
        Some(branch)
    }

    /// Lowers goals and what follows them, to the end of a block.
    pub fn body(&mut self, goals: &[Goal], otherwise: Exit, finish: Finish, path: &mut Path) {
        let ended = match goals.split_last() {
            Some((Goal::Choice(choice), firsts)) if !choice.soft => self
                .goals(firsts, otherwise, false, path)
                .map(|()| self.branches(&choice.branches, &[], otherwise, finish, path)),
            _ => self.goals(goals, otherwise, finish.first, path).and_then(|()| {
                let results = finish
                    .results
                    .iter()
                    .map(|result| self.value(result, &path.state))
                    .collect::<Step<_>>()?;
                path.block.push(match finish.scope {
                    Some(label) => Statement::Leave(label, results),
                    None => Statement::Return(results),
                });
                Ok(())
            }),
        };
        path.block.extend(ended.err().map(Statement::Exit));
    }

    /// Lowers goals after which control goes on. With `first`, the last may have more answers.
    pub fn goals(&mut self, goals: &[Goal], otherwise: Exit, first: bool, path: &mut Path) -> Step {
        goals.iter().enumerate().try_for_each(|(index, goal)| {
            let first = first && index + 1 == goals.len();
            match goal {
                _ if let Some(call) = self.functions.unit.constraint(goal) => {
                    self.constraint(&call, otherwise, path)
                }
                Goal::Builtin(call) => self.primitive(call, otherwise, path),
                Goal::Call(callee, args) => self.call(*callee, args, otherwise, first, path),
                Goal::Late { call, predefined: true }
                    if let Some(("length", [list, length])) = call.functor() =>
                {
                    self.length(list, length, otherwise, path)
                }
                Goal::Choice(choice) if choice.branches.is_empty() => Err(otherwise),
                Goal::Choice(choice) if !choice.soft => self.join(choice, otherwise, first, path),
                _ => Err(Exit::GiveUp),
            }
        })
    }

    /// Lowers a choice as a scope whose results are the variables that it binds.
    fn join(&mut self, choice: &Choice, otherwise: Exit, first: bool, path: &mut Path) -> Step {
        let shared = choice
            .shared
            .iter()
            .filter(|_| !is_negation(choice))
            .map(|&var| self.substitute(&Term::Var(var), &path.state));
        let shared = shared.collect::<Step<Vec<Term>>>()?;
        let free: Vec<Var> =
            distinct_vars(shared.iter().flat_map(Term::vars).filter(|&var| self.is_free(var)));
        let (label, mut inner) = (self.label(), path.fork());
        let results: Vec<Term> = free.iter().copied().map(Term::Var).collect();
        self.branches(
            &choice.branches,
            &[],
            otherwise,
            Finish { scope: Some(label), results: &results, first },
            &mut inner,
        );
        let results = self.give_values(&free, path);
        path.block.push(Statement::Scope { label, results, body: inner.block });
        Ok(())
    }

    /// Binds free variables to new values, and returns those.
    pub fn give_values(&mut self, free: &[Var], path: &mut Path) -> Vec<Var> {
        let values: Vec<Var> =
            free.iter().map(|var| self.variable(self.names[var.index()].clone(), true)).collect();
        path.state.bindings.extend(free.iter().copied().zip(values.iter().copied().map(Term::Var)));
        values
    }

    fn call(
        &mut self,
        callee: ProcedureId,
        args: &[Term],
        otherwise: Exit,
        first: bool,
        path: &mut Path,
    ) -> Step {
        let args = args
            .iter()
            .map(|arg| self.substitute(arg, &path.state))
            .collect::<Step<Vec<Term>>>()?;
        let is_value = &self.is_value;
        let call = self
            .functions
            .call(callee, &args, &|var| !is_value[var.index()], first)
            .ok_or(Exit::GiveUp)?;
        let inputs = call.inputs.iter().map(|input| match self.reuse(input, &path.state) {
            input if input.is_ground() => input,
            input => Term::Var(self.built(&input, path)),
        });
        let operation = Operation::Call(call.function, inputs.collect());
        let results = self.give_values(&call.results, path);
        path.block.push(Statement::Let { results, operation, otherwise });
        Ok(())
    }
}

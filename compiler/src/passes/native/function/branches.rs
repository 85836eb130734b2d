//! Choosing among clauses, or the branches of a choice, without a choice point.
//!
//! A function binds nothing, so a failed branch simply falls through to the next. A branch that
//! succeeds without a cut must be the only one that can: the guards of the later ones are
//! refuted at compile time if possible, and otherwise tested, giving up if one holds.

use super::ir::{Block, Exit, Operation, Statement, Test, statements};
use super::lower::{Finish, is_negation};
use super::symbolic::{Lowering, Path, State};
use crate::passes::native::unit::{Branch, Goal, ProcedureId, Unit};
use hornpipe_runtime::syntax::Term;

/// What a guard may hold.
#[derive(Clone, Copy, PartialEq)]
enum Guard {
    Builtins,
    /// Also one call that is sure to end, such as `less(X, Y)` on Peano numbers.
    OneCall,
}

/// Whether every call of a procedure on finite terms ends: it recurses only on itself, and then
/// on a proper part of one same argument.
fn terminates(unit: &Unit, id: ProcedureId, depth: usize) -> bool {
    let procedure = &unit.procedures[id];
    let descends = |at: usize| {
        procedure.rules.iter().all(|rule| {
            let is_part = |arg: &Term| rule.head[at].subterms().skip(1).any(|part| part == arg);
            let mut goals = rule.body.iter().flat_map(Goal::subgoals);
            goals.all(|goal| !matches!(goal, Goal::Call(callee, args) if *callee == id && !is_part(&args[at])))
        })
    };
    let others_end = || {
        procedure.callees().all(|callee| {
            callee == id || !unit.same_group(callee, id) && terminates(unit, callee, depth - 1)
        })
    };
    depth > 0
        && (!unit.graph.is_recursive(id) || (0..procedure.key.arity).any(descends))
        && others_end()
}

/// Whether a block can raise an error in Prolog, or run long, before it fails.
fn has_consequences(block: &Block) -> bool {
    statements(block).any(|statement| match statement {
        Statement::Require { test, .. } => matches!(test, Test::Compare(..)),
        Statement::Let { operation, .. } => !matches!(operation, Operation::Build(_)),
        Statement::Exit(exit) => *exit == Exit::GiveUp,
        _ => false,
    })
}

impl Lowering<'_, '_> {
    /// Lowers alternatives, to the end of a block.
    pub fn branches(
        &mut self,
        branches: &[Branch],
        comments: &[&str],
        otherwise: Exit,
        finish: Finish,
        path: &mut Path,
    ) {
        for (index, branch) in branches.iter().enumerate() {
            let (label, later) = (self.label(), &branches[index + 1..]);
            let next = if later.is_empty() { otherwise } else { Exit::Break(label) };
            let mut body =
                self.attempt_branch(branch, later, [next, otherwise], finish, &path.state);
            // What a branch resolves first, the later ones need not resolve again.
            while let Some(&Statement::Resolve(var)) = body.first() {
                path.state.resolved.insert(var);
                path.block.push(body.remove(0));
            }
            body.splice(0..0, comments.get(index).map(|text| Statement::Comment(text.to_string())));
            path.block.push(Statement::Scope { label, results: Vec::new(), body });
        }
        path.block.push(Statement::Exit(otherwise));
    }

    /// One branch. It falls through to `next`, until it is sure to be the only one left.
    fn attempt_branch(
        &mut self,
        branch: &Branch,
        later: &[Branch],
        [next, otherwise]: [Exit; 2],
        finish: Finish,
        before: &State,
    ) -> Block {
        let goals = branch.condition.as_ref().unwrap_or(&branch.body);
        let is_committed = branch.condition.is_some() || finish.first;
        let mut kind = Guard::Builtins;
        loop {
            let (guard, rest) = goals.split_at(self.guard_length(goals, kind));
            let mut path = Path { block: Vec::new(), state: before.clone() };
            if let Err(exit) = self.goals(guard, next, false, &mut path) {
                path.block.push(Statement::Exit(exit));
                return path.block;
            }
            // The later branches see what the guard found out, but not what it bound.
            let known = State { bindings: before.bindings.clone(), ..path.state.clone() };
            let checks = self.exclude(later, kind, &known);
            if is_committed {
                let next =
                    if checks.is_some_and(|checks| checks.is_empty()) { otherwise } else { next };
                match branch.condition.as_ref().map(|_| self.goals(rest, next, true, &mut path)) {
                    None => self.body(rest, next, finish, &mut path),
                    Some(Ok(())) => self.body(&branch.body, otherwise, finish, &mut path),
                    Some(Err(exit)) => path.block.push(Statement::Exit(exit)),
                }
            } else if let Some(checks) = checks {
                path.block.extend(checks);
                self.body(rest, otherwise, finish, &mut path);
            } else if kind == Guard::Builtins {
                kind = Guard::OneCall;
                continue;
            } else {
                path.block.push(Statement::Exit(Exit::GiveUp));
            }
            return path.block;
        }
    }

    /// The code that gives up if a later branch could succeed. `None` if one always could.
    fn exclude(&mut self, later: &[Branch], kind: Guard, known: &State) -> Option<Block> {
        let mut checks = Vec::new();
        for branch in later {
            let goals = branch.condition.as_ref().unwrap_or(&branch.body);
            let guard = &goals[..self.guard_length(goals, kind)];
            let (label, mut path) =
                (self.label(), Path { block: Vec::new(), state: known.clone() });
            let exit = self
                .goals(guard, Exit::Break(label), true, &mut path)
                .err()
                .unwrap_or(Exit::GiveUp);
            path.block.push(Statement::Exit(exit));
            if !statements(&path.block).any(|statement| statement.target() == Some(label)) {
                return None;
            }
            if has_consequences(&path.block) {
                checks.push(Statement::Scope { label, results: Vec::new(), body: path.block });
            }
        }
        Some(checks)
    }

    /// How many of the goals make up the guard.
    fn guard_length(&self, goals: &[Goal], kind: Guard) -> usize {
        const MAX_CALL_DEPTH: usize = 3;
        let unit = self.functions.unit;
        let is_simple = |goal: &Goal| {
            let is_negated_builtin = matches!(goal, Goal::Choice(choice) if is_negation(choice))
                && goal
                    .subgoals()
                    .all(|goal| goal.is_pure_builtin() || matches!(goal, Goal::Choice(_)));
            goal.is_pure_builtin() || is_negated_builtin || unit.constraint(goal).is_some()
        };
        let ends = |goal: &Goal| match goal {
            Goal::Call(callee, _) => {
                !unit.same_group(*callee, self.procedure)
                    && terminates(unit, *callee, MAX_CALL_DEPTH)
            }
            Goal::Choice(choice) => choice.branches.is_empty() || is_negation(choice),
            _ => goal.is_pure_builtin(),
        };
        let simple = goals.iter().take_while(|goal| is_simple(goal)).count();
        let takes_call = kind == Guard::OneCall
            && goals.get(simple).is_some_and(|goal| goal.subgoals().all(ends));
        simple + usize::from(takes_call)
    }
}

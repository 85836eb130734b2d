//! Decides which outputs may move past a cut, and keeps the calls right that bind one early.
//!
//! `max(3, 1, 1)` succeeds with the usual red cut, though `max(3, 1, M)` gives `M = 3`. So a call
//! whose output is not surely unbound goes to a copy in which that output is tested before the
//! cut. A predicate that hands its own argument on as such an output is treated in the same way.

use super::{Prepared, Role, cuts};
use crate::analysis::{Call, CallGraph, are_exclusive, declared_results};
use crate::ir::horn::{Clause, Goal, GoalKind, Predicate, Program};
use hornpipe_runtime::syntax::{Atom, Term, Var, deep};
use rustc_hash::FxHashMap;

/// Cuts are only checked for being green in a predicate of at most this many clauses.
const MAX_COMPARED: usize = 64;

pub(super) fn run(prepared: &mut Prepared) {
    let mut moved = Vec::new();
    let mut unbound = Vec::new();
    for predicate in prepared.program.predicates.values_mut() {
        cuts::split_disjunctions(&mut predicate.clauses);
        cuts::split_default(&mut predicate.clauses);
        let outputs = outputs(predicate);
        let is_harmless = outputs.is_empty() || is_green(&predicate.clauses, &outputs);
        unbound.push(if is_harmless { Vec::new() } else { outputs.clone() });
        moved.push(outputs);
    }
    if unbound.iter().any(|positions| !positions.is_empty()) {
        spread(&prepared.program, &mut unbound);
        redirect(prepared, &mut unbound, &mut moved);
    }
    for (index, predicate) in prepared.program.predicates.values_mut().enumerate() {
        if let Err(error) = cuts::eliminate(&mut predicate.clauses, &moved[index]) {
            prepared.refusals.push((index, error));
        }
    }
    prepared.unbound = unbound;
}

/// The arguments that look like outputs and that a clause binds before its cut. Any choice is
/// safe; a poor one only leads to a refusal.
fn outputs(predicate: &Predicate) -> Vec<usize> {
    let cutting = || predicate.clauses.iter().filter(|clause| cuts::guard(clause).is_some());
    let Some(arity) = cutting().next().map(|clause| clause.head.args().len()) else {
        return Vec::new();
    };
    let mut outputs =
        declared_results(predicate).map(|results| results.positions).unwrap_or_else(|| {
            let is_output = |&n: &usize| {
                predicate.clauses.iter().all(|clause| yields(clause, n))
                    && cutting().all(|clause| tests(clause, n) || !tests(clause, arity))
            };
            (1..arity).rev().take_while(is_output).collect()
        });
    outputs.retain(|&n| cutting().any(|clause| !cuts::is_untouched(clause, n)));
    outputs.sort_unstable();
    outputs
}

/// Whether the clause has anything to check before its cut, given the first `count` arguments.
fn tests(clause: &Clause, count: usize) -> bool {
    let inputs = &clause.head.args()[..count];
    cuts::guard(clause).is_some_and(|guard| !guard.is_empty())
        || (0..count).any(|n| inputs[n].as_var().is_none() || inputs[..n].contains(&inputs[n]))
}

/// Whether the earlier arguments or the body can give argument `n` its value.
fn yields(clause: &Clause, n: usize) -> bool {
    let args = clause.head.args();
    let is_given = |var: Var| args[..n].iter().flat_map(Term::vars).any(|other| other == var);
    let is_produced = |var: Var| {
        let mentions = |term: &Term| term.vars().any(|other| other == var);
        match clause.body.calls().find(|(call, _)| mentions(call)) {
            Some((call, _)) => match Call::builtin(call) {
                Call::Is(_, expression) => !mentions(expression),
                kind => matches!(kind, Call::Unify(..) | Call::Other),
            },
            None => clause.body.conjuncts().last().is_some_and(Goal::is_fail),
        }
    };
    args[n].vars().all(|var| is_given(var) || is_produced(var))
}

/// Whether each cut is harmless: it follows tests alone, which no later clause passes.
fn is_green(clauses: &[Clause], outputs: &[usize]) -> bool {
    let arity = clauses[0].head.args().len();
    let inputs: Vec<usize> = (0..arity).filter(|n| !outputs.contains(n)).collect();
    let is_green = |(n, clause): (usize, &Clause)| {
        let Some(guard) = cuts::guard(clause) else { return true };
        let is_input =
            |var| inputs.iter().flat_map(|&n| clause.head.args()[n].vars()).any(|v| v == var);
        guard.iter().flat_map(Goal::vars).all(is_input)
            && clauses[n + 1..].iter().all(|later| are_exclusive(clause, later, &inputs))
    };
    clauses.len() <= MAX_COMPARED && clauses.iter().enumerate().all(is_green)
}

/// Adds the arguments that a predicate hands on to a position that must be unbound.
fn spread(program: &Program, unbound: &mut [Vec<usize>]) {
    CallGraph::new(program).fixpoint(|index| {
        let mut found = unbound[index].clone();
        for clause in &program.predicates[index].clauses {
            Aliases::of(program, clause).goal(&mut clause.body.clone(), &mut |callee, states| {
                found.extend(unbound[callee].iter().filter_map(|&n| match states[n] {
                    State::Argument(own) => Some(own),
                    _ => None,
                }));
                None
            });
        }
        found.sort_unstable();
        found.dedup();
        std::mem::replace(&mut unbound[index], found) != unbound[index]
    });
}

/// Sends each call whose outputs may be bound to a copy that assumes nothing.
fn redirect(prepared: &mut Prepared, unbound: &mut Vec<Vec<usize>>, moved: &mut Vec<Vec<usize>>) {
    let original = prepared.program.clone();
    let mut copies: FxHashMap<usize, Atom> = FxHashMap::default();
    let mut index = 0;
    while index < prepared.roles.len() {
        let mut clauses = std::mem::take(&mut prepared.program.predicates[index].clauses);
        for clause in &mut clauses {
            Aliases::of(&original, clause).goal(&mut clause.body, &mut |callee, states| {
                let is_unbound = |&n: &usize| match states[n] {
                    State::Argument(own) => unbound[index].contains(&own),
                    state => state == State::Fresh,
                };
                if unbound[callee].iter().all(is_unbound) {
                    return None;
                }
                let (key, predicate) = original.predicates.get_index(callee)?;
                let copy = copies.entry(callee).or_insert_with(|| {
                    let mut copy = Predicate { function: None, modes: vec![], ..predicate.clone() };
                    copy.clauses.iter_mut().for_each(|clause| clause.comments.clear());
                    unbound.push(Vec::new());
                    moved.push(Vec::new());
                    let wish = format!("${}_bound", key.name);
                    prepared.add(&wish, key.arity, copy, Role::BoundOutputs(callee))
                });
                Some(copy.clone())
            });
        }
        prepared.program.predicates[index].clauses = clauses;
        index += 1;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// Unbound, and shared with nothing.
    Fresh,
    /// The same, provided that this argument of the head was.
    Argument(usize),
    Used,
}

/// Sees a call's callee and the states of its arguments, and may give it another name.
type Visit<'v> = dyn FnMut(usize, &[State]) -> Option<Atom> + 'v;

#[derive(Clone)]
struct Aliases<'a> {
    program: &'a Program,
    states: Vec<State>,
}

impl<'a> Aliases<'a> {
    fn of(program: &'a Program, clause: &Clause) -> Aliases<'a> {
        let mut aliases = Aliases { program, states: vec![State::Fresh; clause.variables.count()] };
        for (n, argument) in clause.head.args().iter().enumerate() {
            aliases.inherit(argument, State::Argument(n));
        }
        aliases
    }

    fn inherit(&mut self, term: &Term, state: State) {
        for var in term.vars() {
            let own = &mut self.states[var.index()];
            *own = if *own == State::Fresh { state } else { State::Used };
        }
    }

    fn goal(&mut self, goal: &mut Goal, visit: &mut Visit) {
        let branches = match &mut goal.kind {
            GoalKind::Call(call) => return self.call(call, visit),
            GoalKind::And(goals) => return goals.iter_mut().for_each(|g| self.goal(g, visit)),
            GoalKind::If(parts) => parts.chunks_mut(2),
            _ => goal.children_mut().chunks_mut(1),
        };
        for branch in branches {
            let mut own = self.clone();
            branch.iter_mut().for_each(|goal| deep(|| own.goal(goal, visit)));
        }
        goal.vars().for_each(|var| self.states[var.index()] = State::Used);
    }

    fn call(&mut self, call: &mut Term, visit: &mut Visit) {
        let state = |term: &Term| match term.as_var() {
            Some(var) if call.vars().filter(|&v| v == var).count() == 1 => self.states[var.index()],
            _ => State::Used,
        };
        match Call::of(self.program, &call.clone()) {
            Call::User(callee, args) => {
                let states: Vec<State> = args.iter().map(state).collect();
                if let Some(name) = visit(callee, &states) {
                    *call = Term::compound(name, args.to_vec());
                }
            }
            Call::Unify(left, right) if matches!(state(left), State::Argument(_)) => {
                self.inherit(right, state(left));
                return self.inherit(left, State::Used);
            }
            Call::FindAll(template, goal, list) => {
                let mut goal = goal.clone();
                self.call(&mut goal, visit);
                *call = Term::compound("findall", [template.clone(), goal, list.clone()]);
            }
            _ => {}
        }
        self.inherit(call, State::Used);
    }
}

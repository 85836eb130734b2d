//! The abstract run of one clause: which variables are ground at each goal.

use super::{Call, Flow};
use crate::ir::diagnostic::Span;
use crate::ir::horn::{Clause, Goal, GoalKind};
use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::FxHashMap;

/// What a clause is checked against. Conditions, negations and `==` always need ground terms.
#[derive(Clone, Copy)]
pub struct Requirements<'a> {
    /// For each predicate, the arguments that must be ground at a call.
    pub calls: &'a [Vec<usize>],
    /// Whether the operands of arithmetic must be ground too.
    pub arithmetic: bool,
}

/// A goal whose meaning depends on Prolog's strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Violation {
    /// A test may meet this variable unbound.
    Test(Span, Var),
    /// This variable may be unbound in an argument that the predicate needs ground.
    Argument(Span, Var, usize, usize),
    /// A condition commits to the first of several values for this variable.
    FirstAnswer(Span, Var),
    /// `findall/3` may collect this variable unbound.
    Template(Span, Var),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Unseen,
    Seen,
    Ground,
}

enum Undo {
    State(Var, State),
    Watch(Var),
}

/// How a goal ends: `None` if it always fails, else whether it has at most one answer.
type Outcome = Option<bool>;

pub(super) struct Walk<'w, 'a> {
    flow: &'w mut Flow<'a>,
    clause: &'a Clause,
    requirements: Option<Requirements<'w>>,
    states: Vec<State>,
    /// The equations that a variable is part of, while neither side is ground.
    watchers: FxHashMap<Var, Vec<(&'a Term, &'a Term)>>,
    trail: Vec<Undo>,
    occurrences: Vec<u32>,
    pub violation: Option<Violation>,
}

impl<'w, 'a> Walk<'w, 'a> {
    pub fn new(
        flow: &'w mut Flow<'a>,
        clause: &'a Clause,
        requirements: Option<Requirements<'w>>,
    ) -> Self {
        let mut states = vec![State::Unseen; clause.variables.count()];
        clause.head.vars().for_each(|var| states[var.index()] = State::Seen);
        let (watchers, trail, occurrences) = Default::default();
        Walk { flow, clause, requirements, states, watchers, trail, occurrences, violation: None }
    }

    /// Runs the body, with the head arguments at `ground` known to be ground.
    pub fn run(&mut self, ground: impl Iterator<Item = usize>) -> Outcome {
        for var in ground.flat_map(|n| self.clause.head.args()[n].vars()) {
            self.states[var.index()] = State::Ground;
        }
        self.goal(&self.clause.body)
    }

    pub fn is_ground(&self, term: &Term) -> bool {
        term.vars().all(|var| self.states[var.index()] == State::Ground)
    }

    fn goal(&mut self, goal: &'a Goal) -> Outcome {
        deep(|| match &goal.kind {
            GoalKind::Call(call) => Some(self.call(call, goal.span)),
            GoalKind::Cut => Some(true),
            GoalKind::And(goals) => {
                goals.iter().try_fold(true, |single, goal| Some(self.goal(goal)? && single))
            }
            GoalKind::Or(branches) => {
                let outcomes = self.join(branches.len(), |walk, n| walk.goal(&branches[n]));
                outcomes.first().map(|&single| single && outcomes.len() == 1)
            }
            GoalKind::If(parts) | GoalKind::SoftIf(parts) => {
                let soft = matches!(goal.kind, GoalKind::SoftIf(_));
                let outcomes = self.join(2, |walk, n| match n {
                    0 => Some((walk.condition(&parts[0])? || !soft) & walk.goal(&parts[1])?),
                    _ => walk.goal(&parts[2]),
                });
                (!outcomes.is_empty()).then(|| outcomes.iter().all(|&single| single))
            }
            GoalKind::Not(inner) => {
                let mark = self.trail.len();
                self.require_seen(inner.vars(), inner.span);
                self.goal(inner);
                self.undo(mark);
                Some(true)
            }
        })
    }

    fn condition(&mut self, condition: &'a Goal) -> Outcome {
        if self.requirements.is_none() {
            return self.goal(condition);
        }
        self.require_seen(condition.vars(), condition.span);
        let mut inside: FxHashMap<Var, u32> = FxHashMap::default();
        for var in condition.vars().filter(|var| self.states[var.index()] == State::Unseen) {
            *inside.entry(var).or_default() += 1;
        }
        let (mut single, mut open) = (true, Vec::new());
        for goal in condition.conjuncts() {
            open.extend(goal.vars());
            open.retain(|var| self.states[var.index()] != State::Ground);
            single &= self.goal(goal)? || open.is_empty();
            if single {
                continue;
            }
            // From here on, a variable may have several values.
            if self.occurrences.is_empty() {
                self.occurrences = vec![0; self.states.len()];
                self.clause.body.vars().for_each(|var| self.occurrences[var.index()] += 1);
            }
            let escapes =
                |var: &Var| inside.get(var).is_some_and(|&n| n < self.occurrences[var.index()]);
            if let Some(var) = open.drain(..).find(escapes) {
                self.violation.get_or_insert(Violation::FirstAnswer(condition.span, var));
            }
        }
        Some(single)
    }

    /// Runs alternatives from the same state, and keeps what all that may succeed agree on.
    fn join(
        &mut self,
        count: usize,
        mut branch: impl FnMut(&mut Self, usize) -> Outcome,
    ) -> Vec<bool> {
        let mut outcomes = Vec::new();
        let mut grounded: FxHashMap<Var, usize> = FxHashMap::default();
        for n in 0..count {
            let mark = self.trail.len();
            if let Some(single) = branch(self, n) {
                outcomes.push(single);
                for undo in &self.trail[mark..] {
                    if let Undo::State(var, before) = undo {
                        let now_ground = self.states[var.index()] == State::Ground;
                        *grounded.entry(*var).or_default() +=
                            usize::from(now_ground && *before == State::Seen);
                    }
                }
            }
            self.undo(mark);
        }
        for (var, branches) in grounded {
            self.see(var);
            if branches == outcomes.len() {
                self.ground(&Term::Var(var));
            }
        }
        outcomes
    }

    fn call(&mut self, call: &'a Term, span: Span) -> bool {
        let arithmetic = self.requirements.is_some_and(|required| required.arithmetic);
        let mut single = true;
        match Call::of(self.flow.program, call) {
            Call::User(predicate, args) => single = self.user_call(predicate, args, span),
            Call::Unify(left, right) => self.unify(left, right),
            Call::Differ(..) => {
                self.require_seen(call.vars(), span);
                return true;
            }
            Call::Identical(..) => self.require(call, |var| Violation::Test(span, var)),
            Call::Compare(how, ..) if how.standard_order => {
                self.require(call, |var| Violation::Test(span, var));
            }
            kind @ (Call::Is(..) | Call::Compare(..)) => {
                let operands = if let Call::Is(_, right) = kind { right } else { call };
                if arithmetic {
                    self.require(operands, |var| Violation::Test(span, var));
                }
                self.ground(call);
            }
            Call::FindAll(template, goal, list) => {
                self.find_all(template, goal, list, span);
                return true;
            }
            Call::Other => single = false,
        }
        call.vars().for_each(|var| self.see(var));
        single
    }

    fn user_call(&mut self, predicate: usize, args: &'a [Term], span: Span) -> bool {
        for &n in self.requirements.map_or(&[][..], |required| &required.calls[predicate]) {
            self.require(&args[n], |var| Violation::Argument(span, var, predicate, n));
        }
        let pattern = args.iter().map(|argument| self.is_ground(argument)).collect();
        let success = self.flow.success(predicate, pattern).clone();
        let results = self.flow.lazy[predicate];
        for (n, argument) in args.iter().enumerate() {
            if success.ground[n] && results.is_none_or(|results| results.contains(&n)) {
                self.ground(argument);
            }
        }
        success.single
    }

    fn find_all(&mut self, template: &'a Term, goal: &'a Term, list: &'a Term, span: Span) {
        let mark = self.trail.len();
        self.require_seen(template.vars().chain(goal.vars()), span);
        self.call(goal, span);
        self.require(template, |var| Violation::Template(span, var));
        let collects_ground = self.is_ground(template);
        self.undo(mark);
        list.vars().for_each(|var| self.see(var));
        if collects_ground {
            self.ground(list);
        }
    }

    fn unify(&mut self, left: &'a Term, right: &'a Term) {
        if self.is_ground(left) {
            self.ground(right);
        } else if self.is_ground(right) {
            self.ground(left);
        } else if left.as_var().is_none() && left.same_root(right) {
            for (a, b) in left.args().iter().zip(right.args()) {
                deep(|| self.unify(a, b));
            }
        } else {
            for var in left.vars().chain(right.vars()) {
                self.watchers.entry(var).or_default().push((left, right));
                self.trail.push(Undo::Watch(var));
            }
        }
    }

    fn see(&mut self, var: Var) {
        if self.states[var.index()] == State::Unseen {
            self.states[var.index()] = State::Seen;
            self.trail.push(Undo::State(var, State::Unseen));
        }
    }

    fn ground(&mut self, term: &Term) {
        let mut pending: Vec<&Term> = Vec::new();
        let mut next = Some(term);
        while let Some(term) = next.take().or_else(|| pending.pop()) {
            for var in term.vars() {
                self.see(var);
                if std::mem::replace(&mut self.states[var.index()], State::Ground) == State::Ground
                {
                    continue;
                }
                self.trail.push(Undo::State(var, State::Seen));
                for &(left, right) in self.watchers.get(&var).into_iter().flatten() {
                    match (self.is_ground(left), self.is_ground(right)) {
                        (true, false) => pending.push(right),
                        (false, true) => pending.push(left),
                        _ => {}
                    }
                }
            }
        }
    }

    fn undo(&mut self, mark: usize) {
        for undo in self.trail.drain(mark..).rev() {
            match undo {
                Undo::State(var, before) => self.states[var.index()] = before,
                Undo::Watch(var) => drop(self.watchers.get_mut(&var).and_then(Vec::pop)),
            }
        }
    }

    fn require(&mut self, term: &Term, violation: impl Fn(Var) -> Violation) {
        if self.requirements.is_some() && self.violation.is_none() {
            let unbound = term.vars().find(|var| self.states[var.index()] != State::Ground);
            self.violation = unbound.map(violation);
        }
    }

    /// Requires the variables that a test shares with earlier goals to be ground.
    fn require_seen(&mut self, mut vars: impl Iterator<Item = Var>, span: Span) {
        if self.requirements.is_some() && self.violation.is_none() {
            let unbound = vars.find(|var| self.states[var.index()] == State::Seen);
            self.violation = unbound.map(|var| Violation::Test(span, var));
        }
    }
}

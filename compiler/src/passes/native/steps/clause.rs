//! One clause: its head, its neck and the continuations of its body.

use super::{Lowering, Predicate};
use crate::ir::horn::Variables;
use crate::ir::logic::distinct_vars;
use crate::ir::steps::{Block, Failure, Instruction, Label, Operand, Part, Step, Target, Value};
use crate::passes::native::flatten::FlatRule;
use crate::passes::native::unit::Goal;
use hornpipe_runtime::syntax::{Atom, Term, Var};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Whether the clause's choice point has been dealt with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Neck {
    /// There is no choice point yet, and failure leads straight to the next clause.
    Open,
    /// There is no choice point since the call, and none is to come.
    Clear,
    /// There may be choice points since the call.
    Past,
}

/// Whether calls try the function tier in line. The steps that only run after a function has
/// given up do not, which keeps the code linear in the size of the body.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attempts {
    Allowed,
    GivenUp,
}

/// A block under construction, and what is known at its end.
pub struct Path {
    pub block: Block,
    /// The variables that have a local.
    pub seen: FxHashSet<Var>,
    /// The locals that are known to hold neither a variable nor a reference.
    pub resolved: FxHashSet<Var>,
    pub neck: Neck,
    pub attempts: Attempts,
}

impl Path {
    fn new(seen: &[Var], neck: Neck, attempts: Attempts) -> Path {
        let seen = seen.iter().copied().collect();
        Path { block: Vec::new(), seen, resolved: FxHashSet::default(), neck, attempts }
    }

    /// An empty block that starts with what is known here.
    pub fn fork(&self) -> Path {
        Path {
            block: Vec::new(),
            seen: self.seen.clone(),
            resolved: self.resolved.clone(),
            ..*self
        }
    }

    pub fn push(&mut self, instruction: Instruction) {
        self.block.push(instruction);
    }

    pub fn failure(&self) -> Failure {
        if self.neck == Neck::Open { Failure::NextClause } else { Failure::Backtrack }
    }

    pub fn is_new(&self, term: &Term) -> bool {
        term.as_var().is_some_and(|var| !self.seen.contains(&var))
    }

    /// Pushes the clause's choice point, if that is still to be done.
    pub fn close_neck(&mut self) {
        if self.neck == Neck::Open {
            self.push(Instruction::LeaveNeck);
            self.neck = Neck::Past;
        }
    }
}

/// The rest of a body after a call.
struct Continuation<'a> {
    goals: &'a [Goal],
    saved: Vec<Var>,
    attempts: Attempts,
}

pub(super) struct ClauseLowering<'a, 'l, 'u> {
    pub program: &'a mut Lowering<'l, 'u>,
    pub predicate: &'a Predicate<'a>,
    pub flat: &'a FlatRule,
    number: usize,
    locals: Variables,
    pub branches: usize,
    continuations: Vec<Continuation<'a>>,
}

/// Adds the steps of a clause.
pub(super) fn lower(program: &mut Lowering, predicate: &Predicate, number: usize) {
    let flat = &predicate.flat.rules[number];
    let (locals, continuations) = (flat.rule.variables.clone(), Vec::new());
    let mut clause =
        ClauseLowering { program, predicate, flat, number, locals, branches: 0, continuations };
    let start = predicate.step(Part::Try(Target::Clause(number)), clause.start());
    let mut steps = vec![Step { comment: flat.rule.text.clone(), ..start }];
    while let Some(Continuation { goals, saved, attempts }) =
        clause.continuations.get(steps.len() - 1)
    {
        let (goals, mut path) = (*goals, Path::new(saved, Neck::Past, *attempts));
        path.block = vec![Instruction::Tick, Instruction::PopFrame(saved.clone())];
        let part = Part::Continuation(number, steps.len() - 1);
        steps.push(Step { arity: 0, ..predicate.step(part, clause.goals(goals, path)) });
    }
    let locals: Rc<[Option<Atom>]> = clause.locals.names.into();
    program
        .output
        .steps
        .extend(steps.into_iter().map(|step| Step { locals: locals.clone(), ..step }));
}

impl<'a> ClauseLowering<'a, '_, '_> {
    fn start(&mut self) -> Block {
        let (index, FlatRule { rule, barrier }) = (&self.predicate.index, self.flat);
        let decision = index.after(Some(self.number));
        let neck = if decision.is_empty() { Neck::Clear } else { Neck::Open };
        let (mut block, mut path) = (Vec::new(), Path::new(&[], neck, Attempts::Allowed));
        if rule.body.iter().flat_map(Goal::vars).any(|var| var == *barrier) {
            block.push(Instruction::Let(*barrier, Value::Barrier));
            path.seen.insert(*barrier);
        }
        // The arguments that may tell clauses apart go first, so that a mismatch costs little.
        let mut positions: Vec<usize> = (0..rule.head.len()).collect();
        positions.sort_by_key(|at| !index.columns.contains(at));
        for at in positions {
            self.unify(Operand::Argument(at), &rule.head[at], &mut path);
        }
        let body = self.goals(&rule.body, path);
        match neck {
            Neck::Clear => block.extend(body),
            _ => block.push(Instruction::Head(body, decision)),
        }
        block
    }

    pub fn temporary(&mut self, wish: &str) -> Var {
        self.locals.fresh(Some(wish.into()))
    }

    /// Sets a new local.
    pub fn define(&mut self, wish: &str, value: Value, path: &mut Path) -> Operand {
        let local = self.temporary(wish);
        path.push(Instruction::Let(local, value));
        Operand::Local(local)
    }

    /// Makes `goals` the continuation.
    pub fn push_frame(&mut self, goals: &'a [Goal], attempts: Attempts, path: &mut Path) {
        if goals.is_empty() {
            return;
        }
        let needed = goals.iter().flat_map(Goal::vars).filter(|var| path.seen.contains(var));
        let saved = distinct_vars(needed);
        let is_same = |own: &Continuation| std::ptr::eq(own.goals, goals) && own.saved == saved;
        let number = self.continuations.iter().position(is_same).unwrap_or_else(|| {
            self.continuations.push(Continuation { goals, saved: saved.clone(), attempts });
            self.continuations.len() - 1
        });
        let part = Part::Continuation(self.number, number);
        path.push(Instruction::PushFrame(Label { predicate: self.predicate.id, part }, saved));
    }

    /// Whether a variable occurs just once in the clause.
    pub fn is_void(&self, var: Var) -> bool {
        let rule = &self.flat.rule;
        let all =
            rule.head.iter().flat_map(Term::vars).chain(rule.body.iter().flat_map(Goal::vars));
        all.filter(|other| *other == var).nth(1).is_none()
    }
}

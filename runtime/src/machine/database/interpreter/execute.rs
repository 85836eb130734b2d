//! The interpreter's loop. It stays in the loop while calls, returns and retries lead to
//! interpreted code.

use super::select::{environment_term, retry, retry_chain};
use super::{Check, Clause, Instruction, Pattern, Slot};
use crate::heap::{Cell, Tag, Word};
use crate::machine::Code;
use crate::machine::arith::Step;
use crate::machine::database::{Definition, Fingerprint, Link, ProcedureId};
use crate::machine::{Choice, Flow, Machine, Raised};

/// What the loop does next.
#[derive(Clone, Copy)]
pub enum State {
    /// Calls a procedure on the argument registers.
    Enter(ProcedureId),
    /// Runs its clauses, even if it is tabled.
    Select(ProcedureId),
    /// Backtracks into the clauses of a call.
    Retry,
    /// The same for a static predicate.
    RetryChain,
    /// Goes on with a body at the instruction with this address, in this environment.
    Body(Word, Cell),
    Proceed,
    Fail,
}

/// The address of the instruction `distance` places on.
#[inline(always)]
fn ahead(instruction: Word, distance: usize) -> Word {
    Word(instruction.0 + (distance * size_of::<Instruction>()) as u64)
}

#[inline(always)]
fn body_state([instruction, environment]: [Word; 2]) -> State {
    State::Body(instruction, environment.target(Tag::Struct).plus(1))
}

/// The continuation of a call that is not the last of its body.
fn resume(machine: &mut Machine) -> Flow {
    if machine.tick() {
        return machine.pause(resume);
    }
    let state = body_state(machine.pop_frame());
    run(machine, state)
}

/// The continuation of the hooks that have interrupted a guard which a cut follows.
fn resume_guard(machine: &mut Machine) -> Flow {
    if machine.tick() {
        return machine.pause(resume_guard);
    }
    let [at, environment, barrier] = machine.pop_frame();
    let Instruction::Require(check) = at.to_ref() else {
        machine.cut(barrier);
        return run(machine, body_state([ahead(at, 1), environment]));
    };
    if !machine.check(check, environment.arguments().0)? {
        return machine.fail();
    }
    machine.push_frame(resume_guard, [ahead(at, 1), environment, barrier]);
    machine.succeed()
}

/// The alternative of a disjunction or a condition.
fn other_branch(machine: &mut Machine) -> Flow {
    if machine.tick() {
        return machine.pause(other_branch);
    }
    let state = body_state(machine.backtrack());
    run(machine, state)
}

/// Makes the call that ran out of fuel.
fn reenter(machine: &mut Machine) -> Flow {
    let [id] = machine.pop_frame();
    machine.enter(ProcedureId(id.int_value() as u32))
}

/// Runs until control passes to compiled code or the fuel is gone.
pub fn run(machine: &mut Machine, mut state: State) -> Flow {
    let is = |word: Word, code: Code| word == Word::from_code(code);
    loop {
        let selected = 'selection: {
            let (link, print) = match state {
                State::Enter(id) => {
                    if machine.tick() {
                        machine.push_frame(reenter, [Word::int(id.0.into())]);
                        return machine.jump(reenter, machine.database[id].functor.arity());
                    }
                    let procedure = &machine.database[id];
                    let chain = procedure.switch.as_ref().map(|own| own.chain(&machine.args));
                    let Some(chain) = chain.filter(|chain| !chain.is_long) else {
                        match procedure.definition {
                            _ if procedure.table.is_some() => return machine.enter(id),
                            Definition::Clauses => {}
                            Definition::Imported(library) => {
                                state = State::Enter(library);
                                break 'selection None;
                            }
                            Definition::Code(code) => {
                                return machine.jump(code, procedure.functor.arity());
                            }
                            _ => return machine.enter(id),
                        }
                        state = State::Select(id);
                        break 'selection None;
                    };
                    let print = Fingerprint::of_call(&machine.args, chain.mask);
                    let first = chain.links.first().map(|link| Word::from_ref(link));
                    match first.and_then(|address| Link::find(address, print)) {
                        Some(link) => (link, print),
                        None => break 'selection Some(None),
                    }
                }
                State::RetryChain if machine.tick() => return machine.pause(retry_chain),
                State::RetryChain => machine.recall_chain(),
                State::Retry if machine.tick() => return machine.pause(retry),
                State::Select(_) | State::Retry => {
                    let (id, cursor) = match state {
                        State::Select(id) => (id, machine.first_cursor(id)),
                        _ => machine.recall(),
                    };
                    break 'selection Some(machine.select_to_run(id, cursor)?);
                }
                _ => break 'selection None,
            };
            Some(machine.follow_chain(link, print)?)
        };
        state = match selected {
            Some(None) => State::Fail,
            Some(Some((clause, environment))) if machine.must_wake() => {
                machine.interrupt_clause(clause, environment)
            }
            Some(Some((clause, _))) if !clause.goes_on => State::Proceed,
            Some(Some((clause, environment))) => {
                let skipped = clause.guard as usize + usize::from(clause.commits);
                State::Body(ahead(clause.code_range().start, skipped), environment)
            }
            None => state,
        };
        loop {
            state = match state {
                State::Body(instruction, environment) => {
                    machine.run_body(instruction, environment)?
                }
                State::Proceed => {
                    let code = machine.continuation.functor().frame_code();
                    if !is(Word::from_code(code), resume) || machine.tick() {
                        return machine.jump(code, 0);
                    }
                    body_state(machine.pop_frame())
                }
                State::Fail => match machine.choice.alternative_cell().get() {
                    next if is(next, retry_chain) => State::RetryChain,
                    next if is(next, retry) => State::Retry,
                    next if is(next, other_branch) && !machine.tick() => {
                        body_state(machine.backtrack())
                    }
                    _ => return machine.jump(Machine::fail, 0),
                },
                State::Enter(_) | State::Select(_) | State::Retry | State::RetryChain => break,
            };
        }
    }
}

impl Machine {
    /// Runs the hooks that the head or guard of a clause has woken, and then the rest of it.
    #[cold]
    #[inline(never)]
    fn interrupt_clause(&mut self, clause: &Clause, environment: Cell) -> State {
        let (done, barrier) = self.interrupted_guard;
        let at = ahead(clause.code_range().start, done);
        if clause.commits {
            self.push_frame(resume_guard, [at, environment_term(environment), barrier]);
        } else if !clause.body.is_empty() {
            return self.interrupt_body(at, environment);
        }
        self.push_hooks();
        State::Proceed
    }

    /// Runs the hooks that were woken, and then the body from an instruction on.
    #[cold]
    #[inline(never)]
    fn interrupt_body(&mut self, at: Word, environment: Cell) -> State {
        if !matches!(at.to_ref(), Instruction::Proceed) {
            self.push_frame(resume, [at, environment_term(environment)]);
        }
        self.push_hooks();
        State::Proceed
    }

    /// Runs instructions up to the next call, success or failure.
    #[inline(always)]
    fn run_body(&mut self, mut at: Word, environment: Cell) -> Result<State, Raised> {
        let slot = |slot: &u32| environment.plus(*slot as usize);
        loop {
            let mut distance = 1;
            match at.to_ref() {
                Instruction::Call { procedure, args, last } => {
                    let (mut patterns, mut index) = (args.iter(), 0);
                    while patterns.len() > 0 {
                        self.args[index] = self.build(&mut patterns, environment);
                        index += 1;
                    }
                    if !last {
                        self.push_frame(resume, [ahead(at, 1), environment_term(environment)]);
                    }
                    return Ok(State::Enter(*procedure));
                }
                Instruction::Argument([position, term], result) => {
                    let term = slot(term).get().resolved();
                    if let Some(part) = term.argument(slot(position).get().resolved()) {
                        if !self.unify_quickly(slot(result).get(), part)
                            || !self.are_sound(&[part])?
                        {
                            return Ok(State::Fail);
                        }
                        distance = 2;
                        if self.must_wake() {
                            return Ok(self.interrupt_body(ahead(at, 2), environment));
                        }
                    }
                }
                Instruction::Require(check) if self.check(check, environment)? => {
                    if self.must_wake() {
                        return Ok(self.interrupt_body(ahead(at, 1), environment));
                    }
                }
                Instruction::NeckCut => {}
                Instruction::Require(_) | Instruction::Fail => return Ok(State::Fail),
                Instruction::Branch(check, _) if self.check(check, environment)? => {}
                Instruction::Branch(_, jump) | Instruction::Jump(jump) => distance = *jump,
                Instruction::Mark(own) => slot(own).set(self.barrier()),
                Instruction::Cut(barrier) => self.cut(slot(barrier).get()),
                Instruction::Commit(own) => {
                    self.prune_to(Choice::from_word(slot(own).get()).previous())
                }
                Instruction::SoftCut(own) => self.soft_cut(slot(own).get()),
                Instruction::Try(other) => {
                    self.push_choice(
                        other_branch,
                        [ahead(at, *other), environment_term(environment)],
                    );
                }
                Instruction::Proceed => return Ok(State::Proceed),
            }
            at = ahead(at, distance);
        }
    }

    #[inline(always)]
    pub(super) fn check(&mut self, check: &Check, environment: Cell) -> Result<bool, Raised> {
        let slot = |slot: &Slot| environment.plus(*slot as usize).get();
        match check {
            Check::Tags(tags, term) => {
                return Ok(tags >> slot(term).resolved().tag() as u8 & 1 == 1);
            }
            Check::Compare(comparison, formula) => {
                if let [a, b] = &formula[..]
                    && let (Some(a), Some(b)) = (small(a, environment), small(b, environment))
                {
                    return Ok(comparison.holds(Some(a.cmp(&b))));
                }
            }
            Check::Is(patterns, formula) => {
                if let ([Pattern::Again(result)], [a, b, Step::Binary(operator)]) =
                    (&patterns[..], &formula[..])
                    && let (Some(a), Some(b)) = (small(a, environment), small(b, environment))
                    && let Some(value) = operator.on_ints(a, b).and_then(Word::try_int)
                    && !self.is_iso
                {
                    return Ok(self.unify_atomic(slot(result), value));
                }
            }
            Check::Unify(_) | Check::Builtin(..) => {}
        }
        self.check_in_full(check, environment)
    }

    #[inline(never)]
    fn check_in_full(&mut self, check: &Check, environment: Cell) -> Result<bool, Raised> {
        let (value, mut patterns) = match check {
            Check::Tags(..) => return self.check(check, environment),
            Check::Compare(comparison, formula) => {
                return self.formula_holds(*comparison, formula, environment);
            }
            Check::Builtin(builtin, patterns) => {
                let mut patterns = patterns.iter();
                for index in 0..builtin.arity {
                    self.functions.operands[index] = self.build(&mut patterns, environment);
                }
                return builtin.call(self, Cell::of(&self.functions.operands));
            }
            Check::Is(patterns, formula) => {
                (self.formula_value(formula, environment)?, patterns.iter())
            }
            Check::Unify(patterns) => {
                let mut patterns = patterns.iter();
                (self.build(&mut patterns, environment), patterns)
            }
        };
        Ok(self.match_cells(Cell::of(&[value]), 1, &mut patterns, environment)
            && self.are_sound(&[value])?)
    }
}

/// The value of a step that is a small integer, or a variable bound to one.
#[inline(always)]
fn small(step: &Step, environment: Cell) -> Option<i64> {
    match *step {
        Step::Arg(slot) => environment.plus(slot as usize).get().resolved().small(),
        Step::Int(value) => Some(value),
        _ => None,
    }
}

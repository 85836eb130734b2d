//! The interpreter's loop. It stays in the loop while calls, returns and retries lead to
//! interpreted code.

use super::select::{environment_term, is_retry, retry};
use super::{Check, Instruction};
use crate::database::{Definition, ProcedureId};
use crate::machine::{Choice, Flow, Machine, Raised};
use crate::memory::{Cell, Tag, Word};

/// What the loop does next.
#[derive(Clone, Copy)]
pub enum State {
    /// Calls a procedure on the argument registers.
    Enter(ProcedureId),
    /// Backtracks into the clauses of a call.
    Retry,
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
    loop {
        let (id, cursor) = match state {
            State::Body(instruction, environment) => {
                state = machine.run_body(instruction, environment)?;
                continue;
            }
            State::Proceed => {
                let code = machine.continuation.functor().frame_code();
                if Word::from_code(code) != Word::from_code(resume) || machine.tick() {
                    return machine.jump(code, 0);
                }
                state = body_state(machine.pop_frame());
                continue;
            }
            State::Fail if !is_retry(machine.choice) => return machine.jump(Machine::fail, 0),
            State::Fail | State::Retry if machine.tick() => return machine.pause(retry),
            State::Fail | State::Retry => machine.recall(),
            State::Enter(id) => {
                let procedure = &machine.database[id];
                let (definition, arity) = (procedure.definition, procedure.functor.arity());
                if machine.tick() {
                    machine.push_frame(reenter, [Word::int(id.0.into())]);
                    return machine.jump(reenter, arity);
                }
                match definition {
                    Definition::Clauses => (id, machine.first_cursor(id)),
                    Definition::Imported(library) => {
                        state = State::Enter(library);
                        continue;
                    }
                    Definition::Code(code) => return machine.jump(code, arity),
                    _ => return machine.enter(id),
                }
            }
        };
        state = match machine.select_to_run(id, cursor)? {
            None => State::Fail,
            Some((clause, _)) if clause.body.is_empty() => State::Proceed,
            Some((clause, environment)) => {
                machine.run_body(clause.code_range().start, environment)?
            }
        };
    }
}

impl Machine {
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
                Instruction::Require(check) if self.check(check, environment)? => {}
                Instruction::Require(_) | Instruction::Fail => return Ok(State::Fail),
                Instruction::Branch(check, _) if self.check(check, environment)? => {}
                Instruction::Branch(_, jump) | Instruction::Jump(jump) => distance = *jump,
                Instruction::Mark(own) => slot(own).set(self.barrier()),
                Instruction::Cut(barrier) => self.cut(slot(barrier).get()),
                Instruction::Commit(own) => {
                    self.cut_to(Choice::from_word(slot(own).get()).previous())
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

    pub(super) fn check(&mut self, check: &Check, environment: Cell) -> Result<bool, Raised> {
        let (value, mut patterns) = match check {
            Check::Compare(comparison, formula) => {
                return self.formula_holds(*comparison, formula, environment);
            }
            Check::Builtin(builtin, patterns) => {
                let mut patterns = patterns.iter();
                return builtin
                    .call_with(self, |machine, _| machine.build(&mut patterns, environment));
            }
            Check::Is(patterns, formula) => {
                (self.formula_value(formula, environment)?, patterns.iter())
            }
            Check::Unify(patterns) => {
                let mut patterns = patterns.iter();
                (self.build(&mut patterns, environment), patterns)
            }
        };
        Ok(self.match_cells(Cell::of(&[value]), 1, &mut patterns, environment))
    }
}

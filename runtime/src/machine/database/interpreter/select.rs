//! Trying the clauses of a predicate in turn: to run one, or for `clause/2` and `retract/1`.

use super::execute;
use super::{Clause, Instruction};
use crate::heap::atoms::known;
use crate::heap::{Cell, Tag, Word};
use crate::machine::database::{Cursor, Fingerprint, Link, ProcedureId};
use crate::machine::{Choice, Flow, Machine, Neck, Raised, unbind};

/// What to do with a clause whose head matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Run,
    /// Unify its body with the register after the arguments.
    Read,
    /// As `Read`, then erase it.
    Retract,
}

/// The words that a choice point saves before the argument registers.
const HEADER: usize = 5;
/// The first of them. It is no term, so no other choice point starts with it.
const MARK: Word = known!("call" / 0);

/// The words that a choice point in a chain saves before the argument registers.
const CHAIN_HEADER: usize = 3;

/// The generation that a choice point sees, if it is among the clauses of this procedure.
pub fn generation_seen(choice: Choice, id: ProcedureId) -> Option<u64> {
    let [mark, procedure, generation] =
        (choice.count() >= HEADER).then(|| choice.saved(0).read())?;
    (mark == MARK && procedure == Word::int(id.0.into())).then(|| generation.int_value() as u64)
}

/// A clause whose head and guard have succeeded, and its environment.
pub(super) type Selected<'a> = Option<(&'a Clause, Cell)>;

impl Machine {
    /// The cursor of a new call on the argument registers.
    #[inline(always)]
    pub(super) fn first_cursor(&mut self, id: ProcedureId) -> Cursor {
        self.tidy_if_due(id);
        let generation = self.database.generation;
        let procedure = &mut self.database[id];
        procedure.note_call();
        procedure.clauses.start(&self.args[..procedure.functor.arity()], generation)
    }

    /// Finds the first clause from `cursor` on that `attempt` accepts. `attempt` also says
    /// whether that clause cuts the others away; if not, a choice point remembers them.
    #[inline(always)]
    fn select<'a>(
        &mut self,
        id: ProcedureId,
        mut cursor: Cursor,
        purpose: Purpose,
        mut attempt: impl FnMut(&mut Machine, &Clause, Cell) -> Result<bool, Raised>,
    ) -> Result<Selected<'a>, Raised> {
        let arity = self.database[id].functor.arity();
        let print = self.database[id].clauses.fingerprint(&self.args);
        loop {
            let clauses = &mut self.database[id].clauses;
            let [Some(clause), next] = clauses.candidates(cursor, &self.args[..arity], print)
            else {
                return Ok(None);
            };
            let clause: &Clause = clause.to_ref();
            self.make_room(clause)?;
            let neck = next.map(|_| self.neck());
            let environment = self.environment(clause);
            let matches = attempt(self, clause, environment)?;
            let (Some(next), Some(neck)) = (next, neck) else {
                return Ok(matches.then_some((clause, environment)));
            };
            cursor.rank = next.to_ref::<Clause>().rank;
            if !matches {
                self.undo(neck);
                continue;
            }
            if clause.commits && purpose == Purpose::Run && !self.must_wake() {
                self.commit();
            } else {
                self.remember(neck, id, cursor, purpose);
            }
            return Ok(Some((clause, environment)));
        }
    }

    /// The first slot of a new environment. The slots of the head are not filled.
    #[inline(always)]
    fn environment(&mut self, clause: &Clause) -> Cell {
        let size = clause.body_slots.end as usize;
        let header = self.allocate(size + 1);
        header.set(known!("t").with_arity(size));
        for slot in clause.body_slots.clone() {
            unbind(header.plus(1 + slot as usize));
        }
        if let Some(slot) = clause.barrier {
            header.plus(slot.get() as usize).set(self.barrier());
        }
        header.plus(1)
    }

    #[inline(always)]
    fn remember(&mut self, neck: Neck, id: ProcedureId, cursor: Cursor, purpose: Purpose) {
        let registers = self.database[id].functor.arity() + usize::from(purpose != Purpose::Run);
        let alternative = match purpose {
            Purpose::Run => retry,
            Purpose::Read => inspect_again::<false>,
            Purpose::Retract => inspect_again::<true>,
        };
        let choice = self.open_choice(neck, alternative, HEADER + registers);
        let Cursor { rank, generation, index } = cursor;
        let [id, generation, index] = [id.0.into(), generation as i64, index as i64].map(Word::int);
        choice.saved(0).write([MARK, id, generation, Word::int(rank), index]);
        for (index, &arg) in self.args[..registers].iter().enumerate() {
            choice.saved(HEADER + index).set(arg);
        }
    }

    /// Backtracks into a choice point that `remember` pushed, and removes it.
    #[inline(always)]
    pub(super) fn recall(&mut self) -> (ProcedureId, Cursor) {
        let choice = self.choice;
        self.restore();
        self.cut_to(choice.previous());
        for (index, register) in self.args[..choice.count() - HEADER].iter_mut().enumerate() {
            *register = choice.saved(HEADER + index).get();
        }
        let [id, generation, rank, index] = choice.saved(1).read().map(Word::int_value);
        (
            ProcedureId(id as u32),
            Cursor { rank, generation: generation as u64, index: index as usize },
        )
    }

    #[inline(always)]
    fn match_head(&mut self, clause: &Clause, environment: Cell) -> bool {
        self.match_cells(Cell::of(&self.args), clause.arity(), &mut clause.head.iter(), environment)
    }

    /// The next clause to run.
    #[inline(always)]
    pub(super) fn select_to_run<'a>(
        &mut self,
        id: ProcedureId,
        cursor: Cursor,
    ) -> Result<Selected<'a>, Raised> {
        self.select(id, cursor, Purpose::Run, Machine::applies)
    }

    /// Whether the head matches and the guard holds, as far as it runs before there are hooks to
    /// wake. Then the rest of the clause becomes the continuation, once it is selected.
    #[inline(always)]
    fn applies(&mut self, clause: &Clause, environment: Cell) -> Result<bool, Raised> {
        if !self.match_head(clause, environment) || !self.arguments_are_sound(clause.arity())? {
            return Ok(false);
        }
        let mut done = 0;
        while !self.must_wake() {
            if done == clause.guard as usize {
                return Ok(true);
            }
            if let Instruction::Require(check) = &clause.body[done]
                && !self.check(check, environment)?
            {
                return Ok(false);
            }
            done += 1;
        }
        self.interrupted_guard = (done, self.barrier());
        Ok(true)
    }

    /// The next clause to run of a static predicate, from a candidate on.
    #[inline(always)]
    pub(super) fn follow_chain<'a>(
        &mut self,
        mut link: &'a Link,
        print: Fingerprint,
    ) -> Result<Selected<'a>, Raised> {
        loop {
            let clause: &Clause = link.clause.to_ref();
            self.make_room(clause)?;
            let next = link.after().and_then(|address| Link::find(address, print));
            let neck = self.neck_if(next.is_some());
            let environment = self.environment(clause);
            let applies = self.applies(clause, environment)?;
            let Some(next) = next else { return Ok(applies.then_some((clause, environment))) };
            if !applies {
                self.undo(neck);
                link = next;
                continue;
            }
            if clause.commits && !self.must_wake() {
                self.commit();
            } else {
                let choice = self.open_choice(neck, retry_chain, CHAIN_HEADER + clause.arity());
                choice.saved(0).write([Word::from_ref(next), Word(print.bits), Word(print.mask)]);
                copy(Cell::of(&self.args), choice.saved(CHAIN_HEADER), clause.arity());
            }
            return Ok(Some((clause, environment)));
        }
    }

    /// Backtracks into a choice point that `follow_chain` pushed, and removes it.
    #[inline(always)]
    pub(super) fn recall_chain<'a>(&mut self) -> (&'a Link, Fingerprint) {
        let choice = self.choice;
        self.restore();
        self.cut_to(choice.previous());
        copy(
            choice.saved(CHAIN_HEADER),
            Cell::of_mut(&mut self.args),
            choice.count() - CHAIN_HEADER,
        );
        let [link, Word(bits), Word(mask)] = choice.saved(0).read();
        (link.to_ref(), Fingerprint { bits, mask })
    }

    /// Small clauses live on the heap's slack, like compiled code.
    #[inline(always)]
    fn make_room(&mut self, clause: &Clause) -> Flow {
        const SMALL_CELLS: u32 = 512;
        if clause.cells > SMALL_CELLS { self.reserve(clause.cells as usize) } else { Ok(()) }
    }

    /// Records the `retract/1` that has just matched the argument registers.
    #[cold]
    fn record_retraction(&mut self, id: ProcedureId) -> Flow {
        let (functor, home) = (self.database[id].functor, self.database[id].home);
        let args = self.args[..functor.arity()].to_vec();
        let mut clause = self.apply(home.map_or(functor.name(), |(_, name)| name), &args);
        let body = self.args[args.len()].resolved();
        if body != known!("true") {
            clause = self.structure(known!(":-" / 2), [clause, body]);
        }
        let clause = self.in_module(home.map(|(module, _)| module), clause);
        self.record("retract", &[clause])
    }

    fn inspect_from(&mut self, id: ProcedureId, cursor: Cursor, purpose: Purpose) -> Flow {
        let arity = self.database[id].functor.arity();
        let selected = self.select(id, cursor, purpose, |machine, clause, environment| {
            let wanted = machine.args[arity];

            let Some(source) = &clause.source else {
                return Ok(machine.match_head(clause, environment)
                    && machine.unify_atomic(wanted, known!("true"))
                    && machine.arguments_are_sound(arity)?);
            };
            let [head, body] = machine.load(source)?.fields();
            let mut args = head.args().enumerate();
            Ok(args.all(|(index, arg)| machine.unify_quickly(arg, machine.args[index]))
                && machine.unify_quickly(wanted, body)
                && machine.arguments_are_sound(arity + 1)?)
        })?;
        let Some((clause, _)) = selected else { return self.fail() };
        self.database.last_clause = (id, clause.rank);
        if purpose == Purpose::Retract && self.erase(id, clause.rank) && self.is_sandboxed() {
            self.record_retraction(id)?;
        }
        self.succeed()
    }
}

/// An environment as a term, for a frame or choice point to keep it alive.
#[inline(always)]
pub(super) fn environment_term(environment: Cell) -> Word {
    Word::pointer(Tag::Struct, environment.minus(1))
}

/// Calls a procedure's clauses on the argument registers.
pub fn enter(machine: &mut Machine, id: ProcedureId) -> Flow {
    execute::run(machine, execute::State::Enter(id))
}

/// The same for a tabled procedure, past its table.
pub fn enter_clauses(machine: &mut Machine, id: ProcedureId) -> Flow {
    execute::run(machine, execute::State::Select(id))
}

/// The alternative of a call.
pub(super) fn retry(machine: &mut Machine) -> Flow {
    execute::run(machine, execute::State::Retry)
}

/// The alternative of a call of a static predicate.
pub(super) fn retry_chain(machine: &mut Machine) -> Flow {
    execute::run(machine, execute::State::RetryChain)
}

/// Copies a few words. `black_box` keeps the loop from becoming a call of `memcpy`.
#[inline(always)]
fn copy(from: Cell, to: Cell, count: usize) {
    for index in 0..count {
        to.plus(index).set(std::hint::black_box(from.plus(index)).get());
    }
}

/// `clause/2` or `retract/1`: the registers hold the head's arguments, then the body.
pub fn inspect(machine: &mut Machine, id: ProcedureId, purpose: Purpose) -> Flow {
    let cursor = machine.first_cursor(id);
    machine.inspect_from(id, cursor, purpose)
}

fn inspect_again<const RETRACT: bool>(machine: &mut Machine) -> Flow {
    if machine.tick() {
        return machine.pause(inspect_again::<RETRACT>);
    }
    let (id, cursor) = machine.recall();
    machine.inspect_from(id, cursor, if RETRACT { Purpose::Retract } else { Purpose::Read })
}

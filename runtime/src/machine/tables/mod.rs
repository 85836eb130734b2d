//! Tabling: SLG resolution for stratified programs, with variant tables and local scheduling.
//!
//! The first call of a variant runs the clauses, and each answer goes into the table and fails.
//! A call of a table that is still being filled becomes a consumer: a copy of its continuation,
//! which is run once for each answer. Tables that depend on one another complete together, and
//! only then does the first caller get an answer.

mod answers;
mod completion;
mod consumer;
mod index;
mod terms;

pub use completion::negate;

use super::database::{Definition, ProcedureId, interpreter};
use super::{Choice, Flow, Machine, Raised, Stored};
use crate::heap::atoms::{UsedAtoms, known};
use crate::heap::{CELL_BYTES, Word};
use consumer::Consumer;
use index::{Index, hash};
use std::collections::VecDeque;
use terms::{Flaw, Scratch, Terms};

/// How the answers of a tabled predicate are combined.
#[derive(Clone)]
struct Modes {
    /// The arguments that are not part of an answer's identity.
    positions: Vec<usize>,
    /// The mode of each of them.
    list: Stored,
    /// The mode, if there is just one and it needs no goal.
    simple: Option<answers::SimpleMode>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    /// It is new, or an exception has emptied it.
    Empty,
    /// It is at this depth of the completion stack.
    Filling(u32),
    Complete,
}

/// The answers of one variant. A row has a term for each variable of the call, then for each mode.
struct Table {
    /// Where its procedure and arguments start in `Space::calls`.
    call: usize,
    width: u32,
    count: u32,
    status: Status,
    rows: Vec<Word>,
}

impl Table {
    #[inline(always)]
    fn row(&self, number: usize) -> &[Word] {
        &self.rows[number * self.width as usize..][..self.width as usize]
    }
}

/// The tables that were made since they were last abolished.
#[derive(Default)]
struct Space {
    epoch: i64,
    terms: Terms,
    calls: Vec<Word>,
    tables: Vec<Table>,
    index: Index,
    /// What the calls, tables and rows take.
    bytes: usize,
}

/// A table that is being filled.
struct Filling {
    table: usize,
    /// Its predicate's place in `Tables::modes`.
    modes: usize,
    rows: Index,
    /// The consumers that have had all its answers so far.
    idle: Vec<usize>,
    /// How many consumers, and how much work, there were when it started.
    first_consumer: usize,
    first_work: usize,
}

/// A table whose first call has not yet failed or returned.
#[derive(Clone, Copy)]
struct Generator {
    depth: usize,
    choice: Choice,
    /// How many `findall/3` were in progress at the call.
    bags: usize,
}

/// A machine's tables.
#[derive(Default)]
pub struct Tables {
    modes: Vec<Modes>,
    space: Space,
    /// Abolished tables that a choice point still reads.
    retired: Vec<Space>,
    /// Whether to abolish the tables once none is being filled.
    are_stale: bool,
    /// The completion stack.
    stack: Vec<Filling>,
    /// The depths of the tables that depend on no older one.
    leaders: Vec<usize>,
    generators: Vec<Generator>,
    consumers: Vec<Consumer>,
    consumer_bytes: usize,
    /// The consumers that have answers to catch up on.
    work: VecDeque<usize>,
    scratch: Scratch,
}

impl Tables {
    /// The same tabled predicates, with no answers.
    pub fn declarations(&self) -> Tables {
        Tables { modes: self.modes.clone(), ..Tables::default() }
    }

    fn bytes(&self) -> usize {
        let spaces = self.retired.iter().chain([&self.space]);
        spaces.map(|space| space.bytes + space.terms.bytes()).sum::<usize>()
            + self.consumer_bytes
            + self.stack.len() * size_of::<Filling>()
    }

    /// Adds the atoms that complete tables refer to.
    pub fn find_atoms(&self, used: &mut UsedAtoms) {
        self.modes.iter().for_each(|modes| used.add_all(modes.list.cells()));
        for space in self.retired.iter().chain([&self.space]) {
            used.add_all(space.terms.cells());
            used.add_all(&space.calls);
            space.tables.iter().for_each(|table| used.add_all(&table.rows));
        }
    }

    /// Whether there is none to complete, and so no copy of a continuation.
    pub fn are_complete(&self) -> bool {
        self.stack.is_empty()
    }

    /// Raises `resource_error` unless the tables and the stacks fit the memory limit.
    fn check_memory(&self, m: &mut Machine) -> Flow {
        // The numbers in an index have 32 bits.
        const MOST_BYTES: u64 = 32 << 30;
        let (bytes, limit) = (self.bytes(), m.settings.memory_limit);
        if bytes > limit - limit / 8 || bytes as u64 > MOST_BYTES {
            return Err(m.out_of_memory());
        }
        if bytes + m.cells_in_use() * CELL_BYTES > limit {
            m.collect_soon();
        }
        Ok(())
    }

    fn abolish(&mut self, m: &Machine) {
        let fresh = Space { epoch: self.space.epoch + 1, ..Space::default() };
        self.retired.push(std::mem::replace(&mut self.space, fresh));
        let read: Vec<i64> = m.choice.and_older().filter_map(answers::epoch_read).collect();
        self.retired.retain(|space| read.contains(&space.epoch));
        self.are_stale = false;
    }

    /// The table for the call on the argument registers, and the terms that its rows stand for.
    fn find(
        &mut self,
        m: &mut Machine,
        id: ProcedureId,
        modes: usize,
    ) -> Result<(usize, Word), Raised> {
        if self.are_stale && self.are_complete() {
            self.abolish(m);
        }
        let Tables { space, scratch, modes: all, .. } = self;
        let moded = &all[modes].positions;
        scratch.clear();
        scratch.words.push(Word::int(id.0.into()));
        for position in (0..m.database[id].functor.arity()).filter(|own| !moded.contains(own)) {
            space.terms.enter(m, m.args[position], scratch).map_err(|flaw| m.untabled(flaw))?;
        }
        scratch.variables.extend(moded.iter().map(|&position| m.args[position]));
        m.reserve(scratch.variables.len())?;
        let template = m.apply(known!("t"), &scratch.variables);
        let (call, new) = (&scratch.words, space.tables.len());
        let is_same = |table: usize| {
            call.iter().zip(&space.calls[space.tables[table].call..]).all(|(a, b)| a == b)
        };
        if let Some(table) = space.index.find_or_add(hash(call), new, is_same) {
            return Ok((table, template));
        }
        let (width, status) = (scratch.variables.len() as u32, Status::Empty);
        space.tables.push(Table {
            call: space.calls.len(),
            width,
            count: 0,
            status,
            rows: Vec::new(),
        });
        space.calls.extend_from_slice(call);
        space.bytes += size_of::<Table>() + Index::ENTRY_BYTES + call.len() * CELL_BYTES;
        m.session.lasting_changes += 1;
        Ok((new, template))
    }
}

impl Machine {
    /// Runs `work`, which calls no goal, on the tables.
    #[inline(always)]
    fn with_tables<T>(&mut self, work: impl FnOnce(&mut Tables, &mut Machine) -> T) -> T {
        let mut tables = self.tables.take().unwrap_or_default();
        let outcome = work(&mut tables, self);
        self.statistics.steps += std::mem::take(&mut tables.scratch.work);
        self.tables = Some(tables);
        outcome
    }

    /// How many cells the tables take.
    pub(crate) fn table_cells(&self) -> usize {
        self.tables.as_ref().map_or(0, |tables| tables.bytes() / CELL_BYTES)
    }

    #[cold]
    fn untabled(&mut self, flaw: Flaw) -> Raised {
        match flaw {
            Flaw::Attributed(term) => self.type_error("free_of_attvar", term),
            Flaw::Cyclic(term) => self.type_error("acyclic_term", term),
        }
    }

    /// Tables a procedure. `modes` has `index` or a mode for each argument, or is empty.
    pub(crate) fn declare_table(&mut self, id: ProcedureId, modes: &[Word]) -> Flow {
        let index = self.atom("index");
        let positions: Vec<usize> = (0..modes.len()).filter(|&at| modes[at] != index).collect();
        let moded: Vec<Word> = positions.iter().map(|&at| modes[at]).collect();
        let simple = match moded[..] {
            [mode] if mode.is_atom() => answers::SimpleMode::from_name(self.atoms.text(mode)),
            _ => None,
        };
        let list = self.list(&moded).map(|list| Stored::new(self, list))?;
        let number = self.with_tables(|tables, _| {
            tables.modes.push(Modes { positions, list, simple });
            tables.modes.len() - 1
        });
        self.session.lasting_changes += 1;
        if self.database[id].table.replace(number as u32).is_some() {
            self.abolish_tables();
        }
        // Calls must come by the table. A choice point may still point into the switch.
        std::mem::forget(self.database[id].switch.take());
        Ok(())
    }

    /// `abolish_all_tables/0`. While one is being filled, that waits for the next outermost call.
    pub(crate) fn abolish_tables(&mut self) {
        self.with_tables(|tables, m| match tables.are_complete() {
            true => tables.abolish(m),
            false => tables.are_stale = true,
        });
    }

    /// Calls a tabled procedure on the argument registers.
    pub(crate) fn call_tabled(&mut self, id: ProcedureId, modes: usize) -> Flow {
        enum Next {
            Return(i64, usize, Word),
            Fail,
            Run,
        }
        let next = self.with_tables(|tables, m| {
            let (table, template) = tables.find(m, id, modes)?;
            match tables.space.tables[table].status {
                Status::Complete => Ok(Next::Return(tables.space.epoch, table, template)),
                Status::Filling(depth) => {
                    tables.suspend(m, depth as usize, template).map(|()| Next::Fail)
                }
                Status::Empty => tables.start(m, table, modes, template).map(|()| Next::Run),
            }
        })?;
        match (next, self.database[id].definition) {
            (Next::Return(epoch, table, template), _) => {
                answers::give(self, epoch, table, 0, template)
            }
            (Next::Run, Definition::Code(code)) => code(self),
            (Next::Run, Definition::Clauses) => interpreter::enter_clauses(self, id),
            _ => self.fail(),
        }
    }
}

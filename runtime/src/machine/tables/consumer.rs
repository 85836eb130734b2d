//! Consumers: copies of the continuations that wait for a table's answers.
//!
//! A copy reaches up to the frame that adds an answer to the caller's own table. The choice points
//! that it refers to are gone when it runs, so each gets a stand-in: a cut then prunes only what
//! was tried for the present answer, and a `catch/3` is active again.

use super::Tables;
use super::answers::{ANSWER_MARK, REPLACED};
use super::completion::NEGATION_MARK;
use crate::heap::atoms::known;
use crate::heap::{CELL_BYTES, Cell, Word};
use crate::machine::control::CATCH_MARK;
use crate::machine::{Choice, Flow, Machine, Raised, Stored};

pub(super) struct Consumer {
    /// The depth of the table that it waits on.
    depth: usize,
    next_row: usize,
    /// `t(Template, Continuation, Catches)`, with a `t(Barrier, Catcher, Recovery)` for each catch.
    copy: Stored,
    /// The barriers in the copy, oldest first, each with its place.
    barriers: Box<[(Word, usize)]>,
}

/// A frame's parent.
fn parent_cell(frame: Word) -> Cell {
    frame.cell().plus(1)
}

impl Consumer {
    pub(super) fn bytes(&self) -> usize {
        size_of::<Consumer>() + (self.copy.size() + 2 * self.barriers.len()) * CELL_BYTES
    }

    /// The copy on the heap, in front of the machine's continuation, where balls are caught.
    fn load(&self, m: &mut Machine) -> Result<Word, Raised> {
        let (base, whole) = (m.top, m.load(&self.copy)?);
        let [_, mut frame, catches] = whole.fields();
        while parent_cell(frame).get() != Word::NIL {
            frame = parent_cell(frame).get();
        }
        parent_cell(frame).set(m.continuation);
        for same in self.barriers.chunk_by(|a, b| a.0 == b.0) {
            let mut catches = catches.elements().map(Word::fields);
            match catches.find(|[own, _, _]| *own == same[0].0) {
                Some([_, catcher, recovery]) => m.push_catch(catcher, recovery),
                None => m.push_choice(Machine::discard_choice, []),
            }
            // Tagged as an integer, a stand-in is not taken for a later barrier's catch.
            same.iter().for_each(|&(_, place)| base.plus(place).set(m.choice.cell().to_raw()));
        }
        for &(_, place) in &self.barriers {
            base.plus(place).set(Choice::at(Cell::from_raw(base.plus(place).get())).to_word());
        }
        Ok(whole)
    }
}

impl Tables {
    /// Makes the machine's continuation a consumer of the table at `depth`.
    pub(super) fn suspend(&mut self, m: &mut Machine, depth: usize, template: Word) -> Flow {
        let (mut last, mut catches) = (m.continuation, Word::NIL);
        while last != Word::NIL && last.frame_mark() != Some(ANSWER_MARK) {
            if last.frame_mark() == Some(NEGATION_MARK) {
                let [_, goal] = last.fields();
                let what = m.atom("well_founded_negation");
                return Err(m.worded_error("permission_error", &["use"], &[what, goal]));
            }
            if last.frame_mark() == Some(CATCH_MARK) {
                let [_, own] = last.fields();
                let [catcher, recovery] = Choice::from_word(own).saved(0).read();
                let catch = m.structure(known!("t" / 3), [own, catcher, recovery]);
                catches = m.cons(catch, catches);
            }
            last = parent_cell(last).get();
        }
        // Neither `findall/3` nor a cleanup can wait for answers that are still to come.
        let is_plain = self.generators.last().is_some_and(|own| {
            own.bags == m.session.bags.len() && m.cleanup.is_older_than(own.choice)
        });
        if last == Word::NIL || !is_plain {
            let call = self.space.tables[self.stack[depth].table].call;
            let id =
                crate::machine::database::ProcedureId(self.space.calls[call].int_value() as u32);
            let indicator = m.indicator(m.database[id].functor);
            return Err(m.permission_error("aggregate", "incomplete_table", indicator));
        }
        let whole = m.structure(known!("t" / 3), [template, m.continuation, catches]);
        let parent = parent_cell(last).get();
        parent_cell(last).set(Word::NIL);
        let copy = Stored::new(m, whole).compact();
        parent_cell(last).set(parent);
        let mut barriers: Box<[(Word, usize)]> = copy.barriers().collect();
        barriers.sort_unstable_by_key(|(own, _)| std::cmp::Reverse(Choice::from_word(*own).cell()));
        let consumer = Consumer { depth, next_row: 0, copy, barriers };
        self.consumer_bytes += consumer.bytes();
        self.consumers.push(consumer);
        self.leaders.truncate(self.leaders.partition_point(|&leader| leader <= depth));
        let filling = &mut self.stack[depth];
        match self.space.tables[filling.table].count {
            0 => filling.idle.push(self.consumers.len() - 1),
            _ => self.work.push_back(self.consumers.len() - 1),
        }
        self.check_memory(m)
    }
}

/// Runs a consumer on each answer that it has not had.
pub(super) fn resume(m: &mut Machine, number: usize) -> Flow {
    // Without barriers, one copy on the heap serves all the answers.
    let loaded = m.with_tables(|tables, m| match &tables.consumers[number] {
        consumer if consumer.barriers.is_empty() => consumer.load(m),
        _ => Ok(Word::NIL),
    })?;
    m.push_choice(feed, [Word::int(number as i64), loaded]);
    feed(m)
}

fn feed(m: &mut Machine) -> Flow {
    if m.tick() {
        return m.pause(feed);
    }
    m.restore();
    m.commit();
    let [number, loaded] = m.choice.saved(0).read();
    let number = number.int_value() as usize;
    let holds = m.with_tables(|Tables { consumers, stack, space, scratch, .. }, m| {
        let consumer = &mut consumers[number];
        let filling = &mut stack[consumer.depth];
        let table = &space.tables[filling.table];
        let is_current = |row: &usize| table.row(*row).first() != Some(&REPLACED);
        let Some(row) = (consumer.next_row..table.count as usize).find(is_current) else {
            filling.idle.push(number);
            m.cut_to(m.choice.previous());
            return Ok(false);
        };
        consumer.next_row = row + 1;
        let whole = if loaded == Word::NIL { consumer.load(m)? } else { loaded };
        let [template, continuation] = whole.fields();
        m.continuation = continuation;
        space.unify_row(m, table.row(row), template, scratch)
    })?;
    if holds { m.succeed() } else { m.fail() }
}

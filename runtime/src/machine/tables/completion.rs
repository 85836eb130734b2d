//! The completion stack: starting a table, finding its fixed point, and giving up on it.
//!
//! The tables that depend on one another are found as in Gabow's path-based algorithm for
//! strongly connected components.

use super::answers::{self, ANSWER_MARK, REPLACED};
use super::index::Index;
use super::{Filling, Generator, Status, Tables, consumer};
use crate::heap::atoms::known;
use crate::heap::{CELL_BYTES, Word};
use crate::machine::{Flow, Machine, control};

/// The last word of the frame under the goal of `tnot/1`.
pub(super) const NEGATION_MARK: Word = Word::mark(8);

impl Tables {
    /// Prepares to run a table's clauses on the argument registers.
    pub(super) fn start(
        &mut self,
        m: &mut Machine,
        table: usize,
        modes: usize,
        template: Word,
    ) -> Flow {
        self.check_memory(m)?;
        let (depth, positions) = (self.stack.len(), &self.modes[modes].positions);
        // The caller's values for the moded arguments are only compared with the final answers.
        let mut own = template;
        if !positions.is_empty() {
            positions.iter().for_each(|&position| m.args[position] = m.var());
            let keys = template.args().take(template.args().len() - positions.len());
            let terms: Vec<Word> = keys.chain(positions.iter().map(|&at| m.args[at])).collect();
            own = m.apply(known!("t"), &terms);
        }
        m.push_choice(complete, [template]);
        m.push_frame(answers::add_answer::<false>, [own, Word::int(depth as i64), ANSWER_MARK]);
        self.space.tables[table].status = Status::Filling(depth as u32);
        let (first_consumer, first_work) = (self.consumers.len(), self.work.len());
        let (rows, idle) = Default::default();
        self.stack.push(Filling { table, modes, rows, idle, first_consumer, first_work });
        self.leaders.push(depth);
        self.generators.push(Generator { depth, choice: m.choice, bags: m.session.bags.len() });
        Ok(())
    }

    /// Takes the tables from `depth` on off the stack, as complete or as empty.
    fn finish(&mut self, depth: usize, status: Status) {
        let first = self.stack[depth].first_consumer;
        self.consumer_bytes -= self.consumers.drain(first..).map(|own| own.bytes()).sum::<usize>();
        self.leaders.truncate(self.leaders.partition_point(|&leader| leader < depth));
        for filling in self.stack.drain(depth..) {
            let table = &mut self.space.tables[filling.table];
            let (cells, count) = (table.rows.len(), table.count as usize);
            if status == Status::Empty {
                (table.rows, table.count) = (Vec::new(), 0);
            } else if !self.modes[filling.modes].positions.is_empty() {
                let rows = table.rows.chunks(table.width as usize);
                table.rows = rows.filter(|row| row[0] != REPLACED).flatten().copied().collect();
                table.count = (table.rows.len() / table.width as usize) as u32;
            }
            table.rows.shrink_to_fit();
            table.status = status;
            self.space.bytes -=
                (cells - table.rows.len()) * CELL_BYTES + count * Index::ENTRY_BYTES;
        }
    }
}

/// The alternative of a table's first call, for when its clauses or a consumer have run out.
fn complete(m: &mut Machine) -> Flow {
    enum Next {
        Feed(usize),
        Return(i64, usize),
        Fail,
    }
    if m.tick() {
        return m.pause(complete);
    }
    m.restore();
    m.commit();
    let template = m.choice.saved(0).get();
    let next = m.with_tables(|tables, m| {
        let depth = tables.generators[tables.generators.len() - 1].depth;
        let Filling { table, first_work, .. } = tables.stack[depth];
        let is_leader = tables.leaders.last() == Some(&depth);
        if is_leader && let Some(consumer) = tables.work.remove(first_work) {
            return Ok(Next::Feed(consumer));
        }
        tables.generators.pop();
        m.cut_to(m.choice.previous());
        if is_leader {
            tables.finish(depth, Status::Complete);
            return Ok(Next::Return(tables.space.epoch, table));
        }
        tables.suspend(m, depth, template).map(|()| Next::Fail)
    })?;
    match next {
        Next::Feed(consumer) => consumer::resume(m, consumer),
        Next::Return(epoch, table) => answers::give(m, epoch, table, 0, template),
        Next::Fail => m.fail(),
    }
}

impl Machine {
    /// Empties the tables whose first calls a ball has unwound, and those begun since.
    pub(crate) fn abandon_tables(&mut self) {
        let Some(tables) = &mut self.tables else { return };
        let kept = tables.generators.partition_point(|own| !self.choice.is_older_than(own.choice));
        let Some(&Generator { depth, .. }) = tables.generators.get(kept) else { return };
        tables.generators.truncate(kept);
        tables.finish(depth, Status::Empty);
        let count = tables.consumers.len();
        tables.work.retain(|&consumer| consumer < count);
        for filling in &mut tables.stack {
            filling.idle.retain(|&consumer| consumer < count);
        }
    }
}

/// `'$negated'(Goal)` calls a goal that must not depend on a table that is being filled.
pub fn negate(m: &mut Machine) -> Flow {
    m.push_frame(leave_negation, [m.args[0], Word::NIL, NEGATION_MARK]);
    control::call::<1>(m)
}

fn leave_negation(m: &mut Machine) -> Flow {
    if m.tick() {
        return m.pause(leave_negation);
    }
    m.pop_frame::<3>();
    m.proceed()
}

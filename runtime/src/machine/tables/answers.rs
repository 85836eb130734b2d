//! Adding answers to a table, combining them by their modes, and giving them back.

use super::index::{Index, hash};
use super::terms::Scratch;
use super::{Space, Tables};
use crate::heap::atoms::known;
use crate::heap::{CELL_BYTES, Word};
use crate::machine::{Answer, Choice, Flow, Machine, Raised};

/// The first word of a row that a better answer has replaced.
pub(super) const REPLACED: Word = Word::mark(5);
/// The last word of the frame that ends a table's clauses.
pub(super) const ANSWER_MARK: Word = Word::mark(6);
/// The first word of a choice point among a table's answers.
const READING_MARK: Word = Word::mark(7);

/// A mode that only chooses between two values.
#[derive(Clone, Copy)]
pub(super) enum SimpleMode {
    Min,
    Max,
    First,
    Last,
}

impl SimpleMode {
    pub(super) fn from_name(name: &str) -> Option<SimpleMode> {
        Some(match name {
            "min" => SimpleMode::Min,
            "max" => SimpleMode::Max,
            "first" => SimpleMode::First,
            "last" => SimpleMode::Last,
            _ => return None,
        })
    }
}

/// What has become of an answer.
enum Added {
    Done,
    /// The table can have no other answer, and no other table waits on its clauses.
    Last(Choice),
    /// This goal gives the answer to keep in place of an old one, as this template.
    Join(Word, Word),
}

impl Space {
    /// Unifies a template with a row.
    #[inline(always)]
    pub(super) fn unify_row(
        &self,
        m: &mut Machine,
        row: &[Word],
        template: Word,
        scratch: &mut Scratch,
    ) -> Answer {
        scratch.variables.clear();
        let (first, _) = template.arguments();
        for (index, &term) in row.iter().enumerate() {
            let value = self.terms.load(m, term, scratch)?;
            if !m.unify_quickly(first.plus(index).get(), value) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Tables {
    /// Adds an answer to the table at `depth`. One that `is_joined` replaces the old one.
    #[inline(always)]
    fn add(
        &mut self,
        m: &mut Machine,
        depth: usize,
        template: Word,
        is_joined: bool,
    ) -> Result<Added, Raised> {
        let Tables { space, scratch, stack, modes, work, .. } = self;
        let filling = &mut stack[depth];
        scratch.clear();
        for term in template.args() {
            space.terms.enter(m, term, scratch).map_err(|flaw| m.untabled(flaw))?;
        }
        let (table, modes) = (&space.tables[filling.table], &modes[filling.modes]);
        let key = &scratch.words[..scratch.words.len() - modes.positions.len()];
        let (key_hash, key_width, new) = (hash(key), key.len(), table.count as usize);
        let is_same = |row: usize| key.iter().zip(table.row(row)).all(|(a, b)| a == b);
        if let Some(old) = filling.rows.find_or_add(key_hash, new, is_same) {
            let is_unchanged = modes.positions.is_empty() || table.row(old) == scratch.words;
            let is_better = match modes.simple {
                _ if is_joined || modes.positions.is_empty() => !is_unchanged,
                Some(SimpleMode::First) => false,
                Some(SimpleMode::Last) => !is_unchanged,
                Some(mode) => {
                    let value = template.arguments().0.plus(key_width).get().resolved();
                    scratch.variables.clear();
                    let kept = space.terms.load(m, table.row(old)[key_width], scratch)?;
                    let order = m.order(value, kept);
                    !is_unchanged
                        && if matches!(mode, SimpleMode::Min) {
                            order.is_lt()
                        } else {
                            order.is_gt()
                        }
                }
                None => {
                    let arity = Word::int(table.width.into());
                    let (kept, joined) = (m.general_term(known!("t"), arity)?, m.var());
                    space.unify_row(m, table.row(old), kept, scratch)?;
                    let list = m.load(&modes.list)?;
                    let goal = m.compound("$join_answers", &[list, kept, template, joined]);
                    return Ok(Added::Join(goal, joined));
                }
            };
            if !is_better {
                return Ok(Added::Done);
            }
            filling.rows.renumber(key_hash, old, new);
            space.tables[filling.table].rows[old * scratch.words.len()] = REPLACED;
        }
        let table = &mut space.tables[filling.table];
        if table.count == 0 {
            table.rows.reserve_exact(scratch.words.len());
        }
        table.rows.extend_from_slice(&scratch.words);
        table.count += 1;
        space.bytes += scratch.words.len() * CELL_BYTES + Index::ENTRY_BYTES;
        m.session.lasting_changes += 1;
        if !filling.idle.is_empty() {
            work.extend(filling.idle.drain(..));
        }
        let is_ground = table.width == 0;
        self.check_memory(m)?;
        let is_alone = self.leaders.last() == Some(&depth) && self.stack.len() == depth + 1;
        Ok(match self.generators.last() {
            Some(own) if is_ground && is_alone => Added::Last(own.choice),
            _ => Added::Done,
        })
    }
}

/// The continuation of a table's clauses.
pub(super) fn add_answer<const IS_JOINED: bool>(m: &mut Machine) -> Flow {
    if m.tick() {
        return m.pause(add_answer::<IS_JOINED>);
    }
    let [template, depth, _] = m.pop_frame();
    let template = template.resolved();
    match m
        .with_tables(|tables, m| tables.add(m, depth.int_value() as usize, template, IS_JOINED))?
    {
        Added::Done => {}
        Added::Last(generator) => m.prune_to(generator),
        Added::Join(goal, joined) => {
            m.push_frame(add_answer::<true>, [joined, depth, ANSWER_MARK]);
            return m.call_goal(goal);
        }
    }
    m.fail()
}

/// Succeeds with each answer of a complete table, from a row on.
#[inline(always)]
pub(super) fn give(m: &mut Machine, epoch: i64, table: usize, row: usize, template: Word) -> Flow {
    let holds = m.with_tables(|Tables { space, retired, scratch, .. }, m| {
        let space = retired.iter().find(|own| own.epoch == epoch).unwrap_or(space);
        let answers = &space.tables[table];
        if row + 1 < answers.count as usize {
            let [epoch, table, next] = [epoch, table as i64, row as i64 + 1].map(Word::int);
            m.push_choice(give_next, [READING_MARK, epoch, table, next, template]);
        }
        Ok(answers.count > 0 && space.unify_row(m, answers.row(row), template, scratch)?)
    })?;
    if holds { m.succeed() } else { m.fail() }
}

fn give_next(m: &mut Machine) -> Flow {
    if m.tick() {
        return m.pause(give_next);
    }
    let [_, epoch, table, row, template] = m.backtrack();
    give(m, epoch.int_value(), table.int_value() as usize, row.int_value() as usize, template)
}

/// The epoch of the table whose answers a choice point is among.
pub(super) fn epoch_read(choice: Choice) -> Option<i64> {
    let [mark, epoch] = (choice.count() == 5).then(|| choice.saved(0).read())?;
    (mark == READING_MARK).then(|| epoch.int_value())
}

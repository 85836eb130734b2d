//! A machine inside the compiler: it cannot reach the system, and it records what it changes.

use super::{Ball, Flow, Machine, Numbering};
use crate::heap::{CELL_BYTES, Word};
use crate::platform::processor_time;
use crate::syntax::Term;
use std::time::Duration;

/// The state of a sandboxed machine.
#[derive(Default)]
pub struct Sandbox {
    /// Goals that would redo the lasting changes so far.
    pub journal: Vec<Term>,
    /// What goals have stored outside the heap, atoms aside.
    pub stored_bytes: usize,
    /// The bytes of atoms that do not count, since the program's own text made them.
    pub free_atom_bytes: usize,
    /// The processor time at which the present goal is stopped. Steps are the budget; this only
    /// ends a goal whose single steps take very long.
    pub deadline: Duration,
    polls: u32,
}

impl Machine {
    pub(crate) fn is_sandboxed(&self) -> bool {
        self.session.sandbox.is_some()
    }

    /// Ends a sandboxed query, which has tried to use `what`.
    pub(crate) fn require_system(&mut self, what: &'static str) -> Flow {
        if self.is_sandboxed() { Err(self.raise(Ball::Denied(what))) } else { Ok(()) }
    }

    /// Raises `permission_error(access, system, What)` if the embedding program denies that.
    pub(crate) fn require_access(&mut self, what: &str) -> Flow {
        if self.session.is_confined {
            return Err(self.worded_error("permission_error", &["access", "system", what], &[]));
        }
        Ok(())
    }

    /// Counts memory that is taken outside the heap.
    pub(crate) fn charge(&mut self, bytes: usize) {
        if let Some(sandbox) = &mut self.session.sandbox {
            sandbox.stored_bytes += bytes;
        }
    }

    /// Records that `name(args...)` has changed something for good.
    #[inline]
    pub(crate) fn record(&mut self, name: &str, args: &[Word]) -> Flow {
        if self.is_sandboxed() { self.add_to_journal(name, args) } else { Ok(()) }
    }

    #[cold]
    fn add_to_journal(&mut self, name: &str, args: &[Word]) -> Flow {
        /// What a node takes in the journal, and again in the database.
        const NODE_BYTES: usize = 100;
        let goal = self.compound(name, args);
        let goal = self.export(goal, &mut Numbering::default())?;
        let text = |part: &Term| if let Term::Str(text) = part { 2 * text.len() } else { 0 };
        self.charge(goal.subterms().map(|part| NODE_BYTES + text(part)).sum());
        self.session.sandbox.iter_mut().for_each(|sandbox| sandbox.journal.push(goal.clone()));
        Ok(())
    }

    /// Ends a sandboxed query that is past its time, or has stored too much.
    pub(super) fn check_sandbox(&mut self) -> Flow {
        let Some(sandbox) = &mut self.session.sandbox else { return Ok(()) };
        sandbox.polls = sandbox.polls.wrapping_add(1);
        if sandbox.polls.is_multiple_of(16) && processor_time() > sandbox.deadline {
            return Err(self.raise(Ball::StepLimit));
        }
        let bags = self.session.bags.iter().map(|bag| bag.size() * CELL_BYTES).sum::<usize>();
        let atoms = self.atoms.bytes().saturating_sub(sandbox.free_atom_bytes);
        if sandbox.stored_bytes + atoms + bags + self.streams.buffered()
            > self.settings.memory_limit
        {
            return Err(self.raise(Ball::MemoryLimit));
        }
        Ok(())
    }
}

//! The interpreter, for `run`, asserted clauses, large tables of facts and the library.
//!
//! It shares the heap, frames and choice points with compiled code, so the two call each other
//! freely. A clause's variables live in an environment on the heap, which the collector treats
//! like any compound; a last call leaves it behind.

mod compile;
mod execute;
mod pattern;
mod select;

pub use compile::compile;
pub use pattern::{Pattern, skip};
pub use select::{Purpose, enter, enter_clauses, generation_seen, inspect};

use crate::heap::Word;
use crate::heap::atoms::UsedAtoms;
use crate::machine::Builtin;
use crate::machine::Stored;
use crate::machine::arith::{Comparison, Step};
use crate::machine::database::{Fingerprint, ProcedureId};
use std::num::NonZeroU32;
use std::ops::{Range, RangeInclusive};
use std::sync::atomic::{AtomicU64, Ordering};

/// A place in a clause's environment.
type Slot = u32;

/// A goal that succeeds at most once and leaves no choice point.
#[derive(Clone)]
#[repr(u8)]
enum Check {
    /// A type test that a variable's tag decides: one bit for each tag that passes.
    Tags(u8, Slot),
    /// A comparison of the two values that a formula leaves.
    Compare(Comparison, Box<[Step]>),
    /// Builds the first pattern and matches the second against it.
    Unify(Box<[Pattern]>),
    /// Matches a pattern against the value of a formula.
    Is(Box<[Pattern]>, Box<[Step]>),
    Builtin(&'static Builtin, Box<[Pattern]>),
}

/// One instruction of a body. A distance counts instructions forwards from this one.
#[derive(Clone)]
#[repr(u8, align(8))]
enum Instruction {
    /// Fails unless the check holds.
    Require(Check),
    /// Skips a distance unless the check, which binds nothing, holds.
    Branch(Check, usize),
    /// `arg/3` on a position and a compound. Unless that is the case, the call after it runs.
    Argument([Slot; 2], Slot),
    Call {
        procedure: ProcedureId,
        args: Box<[Pattern]>,
        last: bool,
    },
    /// Saves the newest choice point.
    Mark(Slot),
    /// Cuts back to a saved choice point.
    Cut(Slot),
    /// The cut after a guard. It runs only if hooks have interrupted the guard.
    NeckCut,
    /// Cuts a saved choice point away too.
    Commit(Slot),
    SoftCut(Slot),
    /// Pushes a choice point whose alternative is a distance away.
    Try(usize),
    Jump(usize),
    Fail,
    Proceed,
}

/// A clause, ready to run.
pub struct Clause {
    pub fingerprint: Fingerprint,
    /// Its place among the clauses of its predicate.
    pub rank: i64,
    /// The generation that added it.
    pub born: u64,
    /// The generation that erased it.
    died: AtomicU64,
    head: Box<[Pattern]>,
    /// How many checks the body starts with. They run before a choice point is pushed.
    guard: u32,
    /// Whether a cut follows the guard.
    commits: bool,
    /// Whether more follows the guard and its cut.
    goes_on: bool,
    /// Empty for a fact.
    body: Box<[Instruction]>,
    /// The slots that the head does not fill; their end is the size of the environment.
    body_slots: Range<Slot>,
    /// The slot where the body's cuts find their choice point, counted from 1.
    barrier: Option<NonZeroU32>,
    /// The most heap cells that running the clause takes.
    cells: u32,
    arity: u16,
    /// `Head :- Body` for a rule.
    source: Option<Box<Stored>>,
}

impl Clause {
    pub fn is_fact(&self) -> bool {
        self.source.is_none()
    }

    /// The patterns of the head's arguments.
    pub fn head(&self) -> &[Pattern] {
        &self.head
    }

    #[inline(always)]
    pub fn arity(&self) -> usize {
        self.arity.into()
    }

    /// The index key of the argument at a position.
    pub fn key(&self, position: usize) -> Word {
        skip(&self.head, position).first().map_or(Word::UNBOUND, Pattern::key)
    }

    /// Adds the atoms that the clause refers to.
    pub fn find_atoms(&self, used: &mut UsedAtoms) {
        let in_body = self.body.iter().flat_map(|instruction| match instruction {
            Instruction::Require(check) | Instruction::Branch(check, _) => match check {
                Check::Unify(own) | Check::Is(own, _) | Check::Builtin(_, own) => &own[..],
                Check::Tags(..) | Check::Compare(..) => &[],
            },
            Instruction::Call { args, .. } => args,
            _ => &[],
        });
        for pattern in self.head.iter().chain(in_body) {
            match pattern {
                Pattern::Constant(word) | Pattern::Struct(word) => used.add(*word),
                Pattern::Stored(stored) => used.add_all(stored.cells()),
                _ => {}
            }
        }
        self.source.iter().for_each(|source| used.add_all(source.cells()));
    }

    pub fn is_erased(&self) -> bool {
        self.died.load(Ordering::Relaxed) != u64::MAX
    }

    pub fn erase(&self, generation: u64) {
        self.died.store(generation, Ordering::Relaxed);
    }

    /// A copy that can be erased while other machines keep the clause.
    pub fn unshared(&self) -> Clause {
        Clause {
            died: AtomicU64::new(self.died.load(Ordering::Relaxed)),
            head: self.head.clone(),
            body: self.body.clone(),
            body_slots: self.body_slots.clone(),
            source: self.source.clone(),
            ..*self
        }
    }

    /// Whether a call that started in this generation sees the clause.
    #[inline(always)]
    pub fn is_visible(&self, generation: u64) -> bool {
        self.born <= generation && generation < self.died.load(Ordering::Relaxed)
    }

    /// Whether a call of any of these generations may see it.
    pub fn lives_within(&self, generations: &RangeInclusive<u64>) -> bool {
        self.born <= *generations.end() && *generations.start() < self.died.load(Ordering::Relaxed)
    }

    /// The addresses that frames and choice points hold while the body runs.
    pub fn code_range(&self) -> Range<Word> {
        let range = self.body.as_ptr_range();
        Word::from_ref(range.start)..Word::from_ref(range.end)
    }
}

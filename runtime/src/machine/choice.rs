//! Choice points and the trail.
//!
//! Backtracking is shallow: a clause unifies its head and runs its leading tests inside a
//! [`Neck`], and pushes a choice point only if those succeed and another clause may match.
//!
//! A trail entry is the address of a bound variable, or two words for a destructive update: the
//! old value, then a `Ref` to the cell.

use super::{Flow, Machine, unbind};
use crate::heap::{Cell, Tag, Word};
use crate::machine::Code;

/// A choice point: the alternative, heap top, trail top, continuation, a count, and that many
/// saved words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice(Cell);

const FIXED_CELLS: usize = 5;

impl Choice {
    /// The choice point below all others, which is never backtracked into.
    pub(super) fn bottom(end: Cell, heap: Cell, trail: Cell) -> Choice {
        let choice = Choice::before_end(end);
        choice.0.write([Word(0), heap.to_raw(), trail.to_raw(), Word::NIL, Word(0)]);
        choice
    }

    /// Where that one is, in a stack that ends at `end`.
    pub(super) fn before_end(end: Cell) -> Choice {
        Choice(end.minus(FIXED_CELLS))
    }

    pub(super) fn cell(self) -> Cell {
        self.0
    }

    pub(super) fn at(cell: Cell) -> Choice {
        Choice(cell)
    }

    /// The choice point as a barrier: a word that is saved and passed like an atom. Its number is
    /// negative, so that the copy of a continuation can tell it from any term.
    #[inline(always)]
    pub(crate) fn to_word(self) -> Word {
        Word((Tag::Atom as u64).wrapping_sub(self.0.to_raw().0))
    }

    /// The inverse of [`Choice::to_word`].
    #[inline(always)]
    pub(crate) fn from_word(word: Word) -> Choice {
        Choice(Cell::from_raw(Word((Tag::Atom as u64).wrapping_sub(word.0))))
    }

    pub(super) fn is_barrier(word: Word) -> bool {
        word.is_atom() && word.int_value() < 0
    }

    #[inline(always)]
    pub(crate) fn alternative_cell(self) -> Cell {
        self.0
    }

    #[inline(always)]
    pub(crate) fn heap_cell(self) -> Cell {
        self.0.plus(1)
    }

    #[inline(always)]
    pub(crate) fn trail_cell(self) -> Cell {
        self.0.plus(2)
    }

    #[inline(always)]
    pub(crate) fn continuation_cell(self) -> Cell {
        self.0.plus(3)
    }

    /// The heap top when it was pushed.
    #[inline(always)]
    pub(crate) fn heap_top(self) -> Cell {
        Cell::from_raw(self.heap_cell().get())
    }

    /// The trail top when it was pushed.
    #[inline(always)]
    pub(crate) fn trail_top(self) -> Cell {
        Cell::from_raw(self.trail_cell().get())
    }

    /// How many words it saved.
    #[inline(always)]
    pub(crate) fn count(self) -> usize {
        self.0.plus(4).get().0 as usize
    }

    /// The cell of a saved word.
    #[inline(always)]
    pub(crate) fn saved(self, index: usize) -> Cell {
        self.0.plus(FIXED_CELLS + index)
    }

    #[inline(always)]
    pub(crate) fn is_older_than(self, other: Choice) -> bool {
        self.0 > other.0
    }

    /// The next older choice point.
    #[inline(always)]
    pub(crate) fn previous(self) -> Choice {
        Choice(self.saved(self.count()))
    }

    /// This choice point and the older ones, as far as `oldest`.
    pub(super) fn down_to(self, oldest: Choice) -> impl Iterator<Item = Choice> {
        std::iter::successors(Some(self), move |own| (*own != oldest).then(|| own.previous()))
    }

    /// This choice point and all older ones.
    pub(crate) fn and_older(self) -> impl Iterator<Item = Choice> {
        let older = |choice: &Choice| (choice.0.get() != Word(0)).then(|| choice.previous());
        std::iter::successors(Some(self), older)
    }
}

/// The state of the machine when a clause was entered, to return to if its head does not match.
#[derive(Clone, Copy)]
pub struct Neck {
    top: Cell,
    trail: Cell,
    boundary: Cell,
}

impl Machine {
    /// Binds an unbound variable that has no hook to run.
    #[inline(always)]
    pub fn bind(&mut self, variable: Word, value: Word) {
        let cell = variable.target(Tag::Ref);
        if cell < self.boundary {
            let entry = self.trail;
            self.trail = entry.plus(1);
            entry.set(cell.to_raw());
        }
        cell.set(value);
    }

    /// Overwrites a cell until the machine backtracks.
    pub(crate) fn assign(&mut self, cell: Cell, value: Word) {
        if cell < self.boundary {
            self.trail.write([cell.get(), Word::pointer(Tag::Ref, cell)]);
            self.trail = self.trail.plus(2);
        }
        cell.set(value);
    }

    /// Keeps backtracking from freeing anything that is on the heap now.
    pub(crate) fn freeze_heap(&mut self) {
        for choice in self.choice.and_older() {
            choice.heap_cell().set(self.top.to_raw());
        }
        self.boundary = self.top;
    }

    #[inline(always)]
    fn undo_bindings(&mut self, mark: Cell) {
        let mut entry = self.trail;
        while entry != mark {
            entry = entry.minus(1);
            let word = entry.get();
            if word.is_pointer() {
                entry = entry.minus(1);
                word.target(Tag::Ref).set(entry.get());
            } else {
                unbind(Cell::from_raw(word));
            }
        }
        self.trail = mark;
    }

    /// Starts an attempt that can be undone without a choice point.
    #[inline(always)]
    pub fn neck(&mut self) -> Neck {
        self.neck_if(true)
    }

    /// Starts an attempt that can be undone only if `is_needed`.
    #[inline(always)]
    pub(crate) fn neck_if(&mut self, is_needed: bool) -> Neck {
        let neck = Neck { top: self.top, trail: self.trail, boundary: self.boundary };
        self.boundary = if is_needed { self.top } else { self.boundary };
        neck
    }

    /// Keeps the attempt's bindings, and leaves no alternative.
    #[inline(always)]
    pub fn commit(&mut self) {
        self.boundary = self.choice.heap_top();
    }

    /// Takes the attempt back.
    #[inline(always)]
    pub fn undo(&mut self, neck: Neck) {
        self.undo_bindings(neck.trail);
        (self.top, self.boundary) = (neck.top, neck.boundary);
    }

    /// Runs `attempt` and takes its bindings back. It may be used inside a neck.
    pub(crate) fn tentatively<R>(&mut self, attempt: impl FnOnce(&mut Machine) -> R) -> R {
        let neck = self.neck();
        let result = attempt(self);
        self.undo(neck);
        result
    }

    /// Keeps the attempt's bindings, with a choice point that returns to before them. The
    /// caller fills the `count` saved words.
    #[inline(always)]
    pub(crate) fn open_choice(&mut self, neck: Neck, alternative: Code, count: usize) -> Choice {
        let cell = self.choice.0.minus(FIXED_CELLS + count);
        self.choice = Choice(cell);
        self.statistics.choice_points += 1;
        let (heap, trail) = (neck.top.to_raw(), neck.trail.to_raw());
        let alternative = Word::from_code(alternative);
        cell.write([alternative, heap, trail, self.continuation, Word(count as u64)]);
        Choice(cell)
    }

    /// Keeps the attempt's bindings, with a choice point that returns to before them.
    #[inline(always)]
    pub fn or_else<const N: usize>(&mut self, neck: Neck, alternative: Code, saved: [Word; N]) {
        self.open_choice(neck, alternative, N).saved(0).write(saved);
    }

    /// Pushes a choice point that returns to the present state.
    #[inline(always)]
    pub(crate) fn push_choice<const N: usize>(&mut self, alternative: Code, saved: [Word; N]) {
        let neck = self.neck();
        self.or_else(neck, alternative, saved);
    }

    /// Returns to the state of the newest choice point, which stays.
    #[inline(always)]
    pub(crate) fn restore(&mut self) {
        let choice = self.choice;
        self.top = choice.heap_top();
        self.continuation = choice.continuation_cell().get();
        self.undo_bindings(choice.trail_top());
    }

    /// Returns to the state of the newest choice point, removes it, and gives its saved words.
    #[inline(always)]
    pub fn backtrack<const N: usize>(&mut self) -> [Word; N] {
        let choice = self.choice;
        self.restore();
        self.cut_to(Choice(choice.saved(N)));
        choice.saved(0).read()
    }

    /// Removes the choice points that are newer than `choice`, none of which has a cleanup.
    #[inline(always)]
    pub(crate) fn cut_to(&mut self, choice: Choice) {
        self.choice = choice;
        self.commit();
    }

    /// What a cut in a clause that starts now would cut back to.
    #[inline(always)]
    pub fn barrier(&self) -> Word {
        self.choice.to_word()
    }

    /// Removes the choice points that are newer than a [`Machine::barrier`].
    #[inline(always)]
    pub fn cut(&mut self, barrier: Word) {
        self.prune_to(Choice::from_word(barrier));
    }

    /// Removes the choice points that are newer than `choice`, and runs their cleanups.
    #[inline(always)]
    pub(crate) fn prune_to(&mut self, choice: Choice) {
        if choice.is_older_than(self.cleanup) {
            self.clean_up_after_cut(choice);
        }
        self.cut_to(choice);
    }

    /// Takes away the alternative of the choice point `own`, but leaves newer ones: `*->`.
    pub fn soft_cut(&mut self, own: Word) {
        let choice = Choice::from_word(own);
        if choice == self.choice {
            self.cut_to(choice.previous());
        } else {
            choice.alternative_cell().set(Word::from_code(Machine::discard_choice));
        }
    }

    /// The alternative of a choice point that only marks a place.
    pub(crate) fn discard_choice(&mut self) -> Flow {
        self.restore();
        self.cut_to(self.choice.previous());
        self.jump(Machine::fail, 0)
    }

    /// Fails: runs the alternative of the newest choice point.
    #[inline(always)]
    pub fn fail(&mut self) -> Flow {
        self.choice.alternative_cell().get().to_code()(self)
    }
}

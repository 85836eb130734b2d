//! Support for the function tier: plain Rust functions that bind nothing.
//!
//! A function that meets an unbound variable, an error or a second answer gives up, and the
//! general tier redoes the call. Since nothing was bound, there is nothing to undo.

use crate::heap::{CELL_BYTES, Cell, Word};
use crate::machine::Builtin;
use crate::machine::arith::{Comparison, Step};
use crate::machine::{Flow, Machine};
use crate::platform::stack_pointer;
use std::cmp::Ordering;
use std::sync::atomic::Ordering::Relaxed;

/// Why a function has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Stop {
    /// The call has no answer.
    Fail,
    /// The general tier must decide.
    GiveUp,
}

/// What a function returns.
pub type Outcome<T> = Result<T, Stop>;

impl Word {
    /// The resolved term, which must not be an unbound variable.
    #[inline(always)]
    pub fn bound(self) -> Outcome<Word> {
        if !self.is_var() {
            return Ok(self);
        }
        std::hint::cold_path();
        Some(self.resolved()).filter(|term| term.is_nonvar()).ok_or(Stop::GiveUp)
    }

    /// `arg/3` on resolved terms.
    #[inline(always)]
    pub fn try_argument(self, position: Word) -> Outcome<Word> {
        let is_valid = self.is_compound() && position.small().is_some();
        self.argument(position).ok_or(if is_valid { Stop::Fail } else { Stop::GiveUp })
    }

    /// `length/2` of a proper list.
    pub fn length(self) -> Outcome<Word> {
        match self.skip_list() {
            (length, Word::NIL) => Ok(Word::int(length as i64)),
            _ => Err(Stop::GiveUp),
        }
    }

    /// `is_list/1`, unless the list ends in a variable.
    pub fn is_proper_list(self) -> Outcome<bool> {
        Ok(self.skip_list().1.bound()? == Word::NIL)
    }
}

impl Machine {
    /// Whether a call from outside a group should try its functions. Functions take no steps, so
    /// they are not used under a step limit.
    #[inline(always)]
    pub fn should_try(&mut self, group: usize) -> bool {
        let is_off = self.functions_are_off();
        let record = &mut self.functions.records[group];
        record.gave_up = record.skip > 0 || is_off;
        record.skip = record.skip.saturating_sub(1);
        !record.gave_up
    }

    /// Whether a call should try a function that costs too little to keep a record of.
    #[inline(always)]
    pub fn should_try_at_once(&self) -> bool {
        self.functions.shares_terms
    }

    /// Whether a call from inside a group should try its functions.
    #[inline(always)]
    pub fn should_try_again(&self, group: usize) -> bool {
        !self.functions.records[group].gave_up && !self.functions_are_off()
    }

    #[inline(always)]
    fn functions_are_off(&self) -> bool {
        self.settings.step_limit.is_some()
            | !self.functions.shares_terms
            | !self.session.alarms.is_empty()
    }

    /// Gives up if the query is to be interrupted: for each round of a loop or a recursion.
    #[inline(always)]
    pub fn check_interrupt(&self) -> Outcome<()> {
        if self.driver.interrupt.load(Relaxed) { Err(Stop::GiveUp) } else { Ok(()) }
    }

    /// Runs a function of a group. If it has no result, what it allocated is freed.
    #[inline(always)]
    pub fn attempt<T>(
        &mut self,
        group: usize,
        function: impl FnOnce(&mut Machine) -> Outcome<T>,
    ) -> Outcome<T> {
        let top = self.top;
        let outcome = function(self);
        let record = &mut self.functions.records[group];
        record.doubt = record.doubt.saturating_sub(1);
        if outcome.is_err() {
            self.top = top;
        } else if self.top > self.collect_at {
            self.poll_soon();
        }
        outcome
    }

    /// Binds an unbound variable to a function's result, which may be that same variable.
    #[inline(always)]
    pub fn bind_result(&mut self, variable: Word, result: Word) -> bool {
        if result.is_var() {
            return self.unify(variable, result);
        }
        self.bind(variable, result);
        true
    }

    /// Notes that a function of a group has given up. A group that keeps doing so is tried less
    /// and less often.
    #[cold]
    #[inline(never)]
    pub fn gave_up(&mut self, group: usize) -> Flow {
        const MAX_DOUBT: u16 = 64;
        let record = &mut self.functions.records[group];
        record.gave_up = true;
        record.doubt = (record.doubt + 3).min(MAX_DOUBT);
        record.skip = (u32::from(record.doubt) / 4).pow(3);
        if std::mem::take(&mut self.functions.exhausted) {
            Err(self.out_of_memory())
        } else {
            Ok(())
        }
    }

    /// Whether a function must move to the spare stack before it recurses.
    #[inline(always)]
    pub fn stack_is_low(&self) -> bool {
        stack_pointer() < self.functions.stack_limit
    }

    /// Runs a function on the spare stack. If that is the stack that is low, memory has run out.
    /// If there is none, the general tier takes over.
    #[cold]
    #[inline(never)]
    pub fn on_spare_stack<T>(
        &mut self,
        function: impl Fn(&mut Machine) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut outcome = Err(Stop::GiveUp);
        self.switch_stack(&mut |machine| outcome = function(machine));
        outcome
    }

    fn switch_stack(&mut self, work: &mut dyn FnMut(&mut Machine)) {
        let limit = self.settings.memory_limit;
        self.functions.exhausted = self.functions.on_spare_stack;
        let stack = (!self.functions.on_spare_stack).then(|| self.take_spare_stack());
        let Some(mut stack) = stack.flatten() else { return };
        let room = limit.saturating_sub(self.cells_in_use() * CELL_BYTES);
        let thread_limit = std::mem::replace(&mut self.functions.stack_limit, stack.top() - room);
        self.functions.on_spare_stack = true;
        stack.run(&mut || work(self));
        self.functions.on_spare_stack = false;
        self.functions.stack_limit = thread_limit;
        // A stack that was filled is given back to the system.
        self.functions.spare_stack = (!self.functions.exhausted).then_some(stack);
    }

    /// `a == b`, unless that depends on an unbound variable.
    #[inline(always)]
    pub fn same(&self, a: Word, b: Word) -> Outcome<bool> {
        if a == b {
            Ok(true)
        } else if !a.is_pointer() && !b.is_pointer() {
            Ok(false)
        } else {
            self.same_compounds(a, b)
        }
    }

    #[inline(never)]
    fn same_compounds(&self, a: Word, b: Word) -> Outcome<bool> {
        let (identical, provisional) = self.provisional_identity(a, b);
        if provisional { Err(Stop::GiveUp) } else { Ok(identical) }
    }

    /// The standard order, unless that depends on an unbound variable.
    #[inline(always)]
    pub fn settled_order(&self, a: Word, b: Word) -> Outcome<Ordering> {
        if let (Some(a), Some(b)) = (a.scaled(), b.scaled()) {
            return Ok(a.cmp(&b));
        }
        let (order, provisional) = self.provisional_order(a, b);
        if provisional { Err(Stop::GiveUp) } else { Ok(order) }
    }

    /// The value of a formula whose operands are numbers.
    #[inline(always)]
    pub fn try_value<const N: usize>(
        &mut self,
        formula: &[Step],
        operands: [Word; N],
    ) -> Outcome<Word> {
        self.operands(operands);
        self.try_value_on_operands(formula, N)
    }

    #[cold]
    #[inline(never)]
    fn try_value_on_operands(&mut self, formula: &[Step], count: usize) -> Outcome<Word> {
        self.formula_value(formula, self.numbers(count)?).map_err(|_| Stop::GiveUp)
    }

    /// Compares the two values that a formula leaves, when its operands are numbers.
    #[inline(always)]
    pub fn try_holds<const N: usize>(
        &mut self,
        comparison: Comparison,
        formula: &[Step],
        operands: [Word; N],
    ) -> Outcome<bool> {
        self.operands(operands);
        self.try_holds_on_operands(comparison, formula, N)
    }

    #[cold]
    #[inline(never)]
    fn try_holds_on_operands(
        &mut self,
        comparison: Comparison,
        formula: &[Step],
        count: usize,
    ) -> Outcome<bool> {
        self.formula_holds(comparison, formula, self.numbers(count)?).map_err(|_| Stop::GiveUp)
    }

    /// The operands, if they are numbers. Evaluating any other term may recurse deeply.
    #[inline(always)]
    fn numbers(&self, count: usize) -> Outcome<Cell> {
        let operands = &self.functions.operands[..count];
        operands
            .iter()
            .all(|operand| operand.resolved().is_number())
            .then(|| Cell::of(operands))
            .ok_or(Stop::GiveUp)
    }

    /// Runs a pure built-in on terms made of ground `inputs` and new variables.
    pub fn try_builtin<const N: usize, const M: usize>(
        &mut self,
        builtin: &Builtin,
        args: [Word; N],
        inputs: [Word; M],
    ) -> Outcome<bool> {
        // Only the general tier can collect atoms.
        if self.atoms.is_overdue() || !inputs.into_iter().all(|input| self.is_ground(input)) {
            return Err(Stop::GiveUp);
        }
        self.builtin(builtin, args).map_err(|_| Stop::GiveUp)
    }
}

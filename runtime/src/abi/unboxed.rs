//! Support for unboxed functions: typed Rust on machine numbers, tried before the function tier.
//!
//! Such a function touches no heap. If its arguments do not convert, or it overflows a number or
//! the stack, the function tier redoes the call.

use crate::heap::Word;
use crate::machine::Machine;
use crate::platform::stack_pointer;
use std::cell::Cell;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// The longest Peano number that is converted on the way in.
const MAX_COUNT: u64 = 256;
/// A call that needs less stack than this may have been too cheap to convert for.
const SHALLOW_BYTES: usize = 512;

thread_local!(static STACK_LIMIT: Cell<usize> = const { Cell::new(0) });

/// Whether an unboxed function must give up in place of recursing.
#[inline(always)]
pub fn is_too_deep() -> bool {
    stack_pointer() < STACK_LIMIT.get()
}

/// How one unboxed function has fared. One that does not pay is tried less and less often.
#[derive(Default)]
pub struct Doubt {
    level: AtomicU32,
    skip: AtomicU32,
}

impl Doubt {
    pub const fn new() -> Doubt {
        Doubt { level: AtomicU32::new(0), skip: AtomicU32::new(0) }
    }

    /// The outcome of `call`, unless it has none or is skipped.
    #[inline(always)]
    pub fn attempt<T>(&self, call: impl FnOnce() -> Option<T>) -> Option<T> {
        let skip = self.skip.load(Relaxed);
        if skip > 0 {
            self.skip.store(skip - 1, Relaxed);
            return None;
        }
        let outcome = call();
        if outcome.is_none() {
            self.raise();
        }
        outcome
    }

    #[cold]
    pub fn raise(&self) {
        let level = (self.level.load(Relaxed) + 1).min(16);
        self.level.store(level, Relaxed);
        self.skip.store((1 << level) / 4, Relaxed);
    }
}

impl Word {
    /// How many times `successor` is applied to `zero` here, if that is a small number.
    #[inline]
    pub fn count(self, zero: Word, successor: Word) -> Option<u64> {
        let mut rest = self.resolved();
        for count in 0..MAX_COUNT {
            if !rest.has_functor(successor) {
                return (rest == zero).then_some(count);
            }
            let [inner] = rest.fields();
            rest = inner.resolved();
        }
        None
    }
}

impl Machine {
    /// Runs an unboxed function on what is left of the stack.
    #[inline(always)]
    pub fn unboxed<T, E>(&self, function: impl Fn() -> Result<T, E>) -> Option<T> {
        STACK_LIMIT.set(self.functions.stack_limit);
        function().ok()
    }

    /// The same, and whether its recursion stayed shallow.
    #[inline(always)]
    pub fn probed<T, E>(&self, function: impl Fn() -> Result<T, E>) -> Option<(T, bool)> {
        STACK_LIMIT.set(self.functions.stack_limit.max(stack_pointer() - SHALLOW_BYTES));
        function()
            .ok()
            .map(|value| (value, true))
            .or_else(|| Some((self.unboxed(function)?, false)))
    }

    /// `successor` applied `count` times to `zero`, if there is room for it.
    pub fn peano(&mut self, count: u64, zero: Word, successor: Word) -> Option<Word> {
        // The function tier may give a small number without allocating, and so never collect.
        let limit = if count <= MAX_COUNT { self.functions.pressure } else { self.heap_limit };
        let cells = usize::try_from(count).ok()?.checked_mul(2)?;
        let fits = cells <= self.settings.memory_limit / size_of::<Word>()
            && self.top.plus(cells) <= limit;
        fits.then(|| (0..count).fold(zero, |inner, _| self.structure(successor, [inner])))
    }
}

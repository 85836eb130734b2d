//! The state of the function tier: plain Rust functions that bind nothing. The ABI runs them.

use super::Machine;
use super::image::Image;
use crate::heap::{CELL_BYTES, Cell, Word};
use crate::platform::{SpareStack, remaining_stack, stack_pointer};

/// The most operands that a formula or a built-in of generated code has.
pub const MAX_OPERANDS: usize = 32;

/// The most variables that a function has live at a collection.
pub const MAX_ROOTS: usize = 256;

/// The stack that is kept free for what a function calls without checking.
pub(crate) const STACK_MARGIN: usize = 192 << 10;

/// How much a function allocates before it collects.
const NURSERY_CELLS: usize = (2 << 20) / CELL_BYTES;

/// How much a whole recursion allocates before its levels collect on the way down.
const PRESSURE_CELLS: usize = (16 << 20) / CELL_BYTES;

/// Cells that a collection found live. They are not collected again until as much is new.
pub(crate) struct Survivors {
    pub(crate) start: Cell,
    pub(crate) cells: usize,
}

/// How the functions of one group of mutually recursive predicates have fared.
#[derive(Clone, Copy, Default)]
pub(crate) struct Record {
    /// How many more calls from outside the group go straight to the general tier.
    pub(crate) skip: u32,
    /// Rises when a function gives up, and falls when one does not.
    pub(crate) doubt: u16,
    /// Whether the recursion in progress has given up. Trying again at each level of it would
    /// take quadratic time.
    pub(crate) gave_up: bool,
}

/// The function tier's state.
pub struct FunctionTier {
    /// The lowest stack address at which a function may start.
    pub(crate) stack_limit: usize,
    /// The heap top from which functions collect before they recurse.
    pub(crate) pressure: Cell,
    /// How much a function allocates before it collects.
    pub(crate) nursery_cells: usize,
    pub(crate) records: Box<[Record]>,
    pub(crate) operands: [Word; MAX_OPERANDS],
    pub(crate) roots: [Word; MAX_ROOTS],
    pub(crate) survivors: Vec<Survivors>,
    /// Above 0 while collecting new cells alone is taken to free too little.
    pub(crate) patience: u8,
    /// Whether the last function gave up because memory ran out.
    pub(crate) exhausted: bool,
    /// Whether terms may be shared, as functions do.
    pub(crate) shares_terms: bool,
    /// `None` until it is needed, and while it is in use.
    pub(crate) spare_stack: Option<SpareStack>,
    pub(crate) on_spare_stack: bool,
}

impl FunctionTier {
    pub(crate) fn new(image: &Image, heap: Cell) -> FunctionTier {
        FunctionTier {
            stack_limit: usize::MAX,
            pressure: heap,
            nursery_cells: 0,
            records: vec![Record::default(); image.groups].into(),
            operands: [Word::NIL; MAX_OPERANDS],
            roots: [Word::NIL; MAX_ROOTS],
            survivors: Vec::new(),
            patience: 0,
            exhausted: false,
            shares_terms: true,
            spare_stack: None,
            on_spare_stack: false,
        }
    }
}

impl Machine {
    /// Lets functions use what is left of the calling thread's stack. What they build as they
    /// return goes into the heap's slack, so with little of that they get little stack.
    #[inline]
    pub(crate) fn adopt_thread_stack(&mut self) {
        const SHALLOW_BYTES: usize = STACK_MARGIN + (256 << 10);
        let most = if self.memory.is_ample { usize::MAX } else { SHALLOW_BYTES };
        let room = remaining_stack().min(most);
        self.functions.stack_limit = (stack_pointer() + STACK_MARGIN).saturating_sub(room);
    }

    /// Whether a recursion must stop, where there is no other stack to go on with.
    #[inline(always)]
    pub(crate) fn is_out_of_stack(&self) -> bool {
        cfg!(target_family = "wasm") && stack_pointer() + STACK_MARGIN < self.functions.stack_limit
    }

    /// A stack as large as the memory limit, if the system has address space to spare.
    pub(crate) fn take_spare_stack(&mut self) -> Option<SpareStack> {
        let size = self.settings.memory_limit + STACK_MARGIN;
        let kept = self.functions.spare_stack.take().filter(|stack| stack.size() > size);
        let reserve = || SpareStack::reserve(size).ok().map(SpareStack::expect_depth);
        self.memory.is_ample.then(|| kept.or_else(reserve))?
    }

    /// Sets the function tier's thresholds for the heap as it is now.
    pub(crate) fn schedule_regions(&mut self) {
        let (nursery, pressure) =
            if self.settings.collect_often { (8, 0) } else { (NURSERY_CELLS, PRESSURE_CELLS) };
        self.functions.nursery_cells = nursery.min(self.settings.memory_limit / CELL_BYTES / 8);
        self.functions.pressure = self.collect_at.plus(pressure).min(self.heap_limit);
        self.functions.survivors.clear();
    }
}

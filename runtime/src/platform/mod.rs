//! What the operating system gives: address space, stacks, clocks, files and the standard
//! streams. It knows nothing of Prolog.

#[allow(unsafe_code)]
mod allocator;
#[allow(unsafe_code)]
mod area;
#[allow(unsafe_code)]
mod clock;
pub mod files;
pub mod process;
#[allow(unsafe_code)]
mod stack;
#[allow(unsafe_code)]
mod terminal;

pub use allocator::Frugal;
pub use area::{Area, GRAIN, can_reserve, prefer_huge_pages};
pub use clock::{elapsed_time, processor_time, seconds_west, set_clock, sleep, wall_time};
pub use stack::{MAX_DEPTH, SpareStack, remaining_stack, stack_pointer, with_stack};
pub use terminal::{StandardOutput, flush_on_interrupt};

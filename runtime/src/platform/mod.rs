//! What the operating system gives: address space, stacks, clocks, files and the standard
//! streams. It knows nothing of Prolog.

mod area;
#[allow(unsafe_code)]
mod clock;
pub mod files;
pub mod process;
#[allow(unsafe_code)]
mod stack;
#[allow(unsafe_code)]
mod terminal;

pub use area::Area;
pub use clock::{elapsed_time, processor_time, seconds_west, sleep, wall_time};
pub use stack::{SpareStack, stack_pointer};
pub use terminal::{StandardOutput, flush_on_interrupt};

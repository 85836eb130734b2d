//! What the operating system gives: address space, stacks and clocks. It knows nothing of Prolog.

mod area;
mod clock;
#[allow(unsafe_code)]
mod stack;

pub use area::Area;
pub use clock::{processor_time, wall_time};
pub use stack::{SpareStack, stack_pointer};

//! An allocator for a process that may be short of address space.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::LazyLock;

/// Uses a quick allocator that reserves much address space, unless that is short. Then it uses the
/// system's, which leaves the space to the heap.
pub struct Frugal<A>(pub A);

/// Decided once, so that every block goes back where it came from.
static IS_AMPLE: LazyLock<bool> = LazyLock::new(|| super::area::can_reserve(3 << 30));

macro_rules! forward {
    ($($method:ident($($name:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[inline]
        unsafe fn $method(&self, $($name: $type),*) -> $result {
            // SAFETY: the caller's promises are passed on to one and the same allocator.
            unsafe { if *IS_AMPLE { self.0.$method($($name),*) } else { System.$method($($name),*) } }
        }
    )*};
}

// SAFETY: both are allocators, and choosing between them allocates nothing.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Frugal<A> {
    forward! {
        alloc(layout: Layout) -> *mut u8;
        alloc_zeroed(layout: Layout) -> *mut u8;
        dealloc(block: *mut u8, layout: Layout) -> ();
        realloc(block: *mut u8, layout: Layout, size: usize) -> *mut u8;
    }
}

//! A large stack for the function tier, which recurses natively.

use super::Area;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Roughly the current stack address. Stacks grow downwards on every supported system.
#[inline(always)]
pub fn stack_pointer() -> usize {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    {
        let address: usize;
        // SAFETY: each instruction only copies a register. Unlike the address of a local
        // variable, this does not stop the optimiser from turning tail calls into jumps.
        unsafe {
            #[cfg(target_arch = "x86_64")]
            std::arch::asm!("mov {}, rsp", out(reg) address, options(nomem, nostack, preserves_flags));
            #[cfg(target_arch = "aarch64")]
            std::arch::asm!("mov {}, sp", out(reg) address, options(nomem, nostack, preserves_flags));
        }
        address
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    {
        psm::stack_pointer().addr()
    }
}

/// A stack that is reserved once and used whenever the thread's own runs low.
pub struct SpareStack {
    area: Area,
}

impl SpareStack {
    const PAGE: usize = 64 << 10;
    const SMALL_PAGES: usize = 2 << 20;

    /// Reserves at least `bytes`.
    pub fn reserve(bytes: usize) -> io::Result<SpareStack> {
        let size = bytes.next_multiple_of(Self::PAGE) + Self::SMALL_PAGES;
        let area = Area::reserve(size)?;
        area.prefer_huge_pages(0..size - Self::SMALL_PAGES);
        Ok(SpareStack { area })
    }

    /// The address from which the stack grows down.
    pub fn top(&self) -> usize {
        self.area.end()
    }

    /// How many bytes are reserved.
    pub fn size(&self) -> usize {
        self.top() - self.area.start()
    }

    /// Runs `work` on this stack. `work` must check its own depth against the reserved size.
    pub fn run<R>(&mut self, work: impl FnOnce() -> R) -> R {
        let base = std::ptr::with_exposed_provenance_mut::<u8>(self.area.start());
        let size = self.size();
        // SAFETY: the area is page-aligned, writable and borrowed for the whole call, and the
        // callback cannot unwind because panics are caught inside it.
        let result = unsafe { psm::on_stack(base, size, || catch_unwind(AssertUnwindSafe(work))) };
        result.unwrap_or_else(|panic| resume_unwind(panic))
    }
}

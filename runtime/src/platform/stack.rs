//! The call stack: how much is left of it, and others to go on with.

use super::area::can_reserve;
use std::cell::Cell;
use std::io;

/// How deep the runtime's own functions may recurse on a term. WebAssembly keeps its calls on a
/// stack of the host's, which can be neither measured nor replaced.
pub const MAX_DEPTH: usize = cfg_select! {
    all(target_family = "wasm", debug_assertions) => 200,
    target_family = "wasm" => 500,
    _ => usize::MAX / 2,
};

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
        // In WebAssembly a call may take none of the stack in memory. This makes it take about as
        // much as it does of the host's.
        let mark = std::mem::MaybeUninit::<[u8; 128]>::uninit();
        std::hint::black_box(mark.as_ptr()).addr()
    }
}

thread_local! {
    /// The lowest address of the stack in use, once it is known.
    static END: Cell<Option<usize>> = const { Cell::new(None) };
}

/// The lowest address of the thread's own stack.
#[cold]
fn thread_stack_end() -> Option<usize> {
    // SAFETY: each call gets the running thread, and places for its results that outlive it.
    cfg_select! {
        any(target_os = "linux", target_os = "android") => unsafe {
            let mut attributes = std::mem::MaybeUninit::uninit();
            if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) != 0 {
                return None;
            }
            let (mut end, mut size) = (std::ptr::null_mut(), 0);
            let status = libc::pthread_attr_getstack(attributes.as_ptr(), &raw mut end, &raw mut size);
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
            (status == 0).then_some(end.addr())
        },
        target_vendor = "apple" => unsafe {
            let thread = libc::pthread_self();
            Some(libc::pthread_get_stackaddr_np(thread).addr() - libc::pthread_get_stacksize_np(thread))
        },
        windows => unsafe {
            let (mut end, mut top) = (0, 0);
            windows_sys::Win32::System::Threading::GetCurrentThreadStackLimits(&raw mut end, &raw mut top);
            Some(end)
        },
        _ => None,
    }
}

/// How many bytes are left of the stack in use. Of an unknown stack, none are.
#[inline]
pub fn remaining_stack() -> usize {
    if cfg!(target_family = "wasm") {
        return 256 << 10;
    }
    let end = END.get().unwrap_or_else(|| {
        END.set(Some(thread_stack_end().unwrap_or(usize::MAX)));
        END.get().unwrap_or(usize::MAX)
    });
    stack_pointer().saturating_sub(end)
}

/// Runs `work` with at least `needed` bytes of stack: if need be on a new one of `size`, or of less
/// where address space is short. If there is no other, the stack at hand must do.
#[inline]
pub fn with_stack<R>(needed: usize, size: usize, work: impl FnOnce() -> R) -> R {
    if remaining_stack() >= needed {
        return work();
    }
    let (mut work, mut outcome) = (Some(work), None);
    on_new_stack(size, &mut || outcome = work.take().map(|work| work()));
    outcome.expect("the work has run")
}

#[cold]
fn on_new_stack(size: usize, work: &mut dyn FnMut()) {
    const MODEST_BYTES: usize = 16 << 20;
    let size = if size > MODEST_BYTES && !can_reserve(4 * size) { MODEST_BYTES } else { size };
    match SpareStack::reserve(size) {
        Ok(mut stack) => stack.run(work),
        Err(_) => work(),
    }
}

pub use spare::SpareStack;

#[cfg(not(any(target_family = "wasm", all(windows, target_arch = "aarch64"))))]
mod spare {
    use super::{END, io};
    use crate::platform::area::{GRAIN, prefer_huge_pages};
    use corosensei::stack::{DefaultStack, Stack};

    /// The part that a shallow recursion stays in.
    const SMALL_PAGES: usize = 2 << 20;

    /// A stack to go on with when the thread's own runs low.
    pub struct SpareStack(DefaultStack);

    impl SpareStack {
        /// Reserves at least `bytes`.
        pub fn reserve(bytes: usize) -> io::Result<SpareStack> {
            DefaultStack::new(bytes.next_multiple_of(GRAIN) + SMALL_PAGES).map(SpareStack)
        }

        /// Prepares for recursions that take megabytes.
        pub fn expect_depth(self) -> SpareStack {
            prefer_huge_pages(self.top() - self.size()..self.top() - SMALL_PAGES);
            self
        }

        /// The address from which the stack grows down.
        pub fn top(&self) -> usize {
            self.0.base().get()
        }

        /// How many bytes there are above its guard pages.
        pub fn size(&self) -> usize {
            self.top() - self.0.limit().get() - GRAIN
        }

        /// Runs `work` on this stack. `work` must check its own depth against the size.
        pub fn run(&mut self, work: &mut dyn FnMut()) {
            struct Restore(Option<usize>);
            impl Drop for Restore {
                fn drop(&mut self) {
                    END.set(self.0);
                }
            }
            let _restore = Restore(END.replace(Some(self.top() - self.size())));
            corosensei::on_stack(&mut self.0, work);
        }
    }
}

#[cfg(any(target_family = "wasm", all(windows, target_arch = "aarch64")))]
mod spare {
    use super::io;

    /// Here a thread has its own stack alone.
    pub enum SpareStack {}

    impl SpareStack {
        pub fn reserve(_bytes: usize) -> io::Result<SpareStack> {
            Err(io::ErrorKind::Unsupported.into())
        }

        pub fn expect_depth(self) -> SpareStack {
            self
        }

        pub fn top(&self) -> usize {
            match *self {}
        }

        pub fn size(&self) -> usize {
            match *self {}
        }

        pub fn run(&mut self, _work: &mut dyn FnMut()) {
            match *self {}
        }
    }
}

//! A stack that is deep enough for the passes.

/// Runs `work` on a stack that is deep enough for any program that the loader accepts, where the
/// system has one to give. Goals are trees that the passes walk, clone and drop by recursion.
///
/// # Errors
/// None: without such a stack, `work` runs on a smaller one.
pub fn with_large_stack<R: Send>(work: impl FnOnce() -> R + Send) -> std::io::Result<R> {
    Ok(on_large_stack(work))
}

pub fn on_large_stack<R>(work: impl FnOnce() -> R) -> R {
    const STACK_BYTES: usize = 256 << 20;
    hornpipe_runtime::loading::with_stack(STACK_BYTES / 2, STACK_BYTES, work)
}

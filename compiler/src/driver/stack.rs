//! A stack that is deep enough for the passes.

/// Runs `work` on a thread whose stack is deep enough for any program that the loader accepts.
/// Goals are trees that the passes walk, clone and drop by recursion.
///
/// # Errors
/// The system refuses the thread.
pub fn with_large_stack<R: Send>(work: impl FnOnce() -> R + Send) -> std::io::Result<R> {
    const STACK_BYTES: usize = 256 << 20;
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().name("main".into()).stack_size(STACK_BYTES);
        Ok(builder
            .spawn_scoped(scope, work)?
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

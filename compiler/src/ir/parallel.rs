//! Sharing work on a large program among the cores. Where there are no threads, it all runs here.

use std::sync::Mutex;
use std::thread::Builder;

/// Fewer items than this are not worth a thread.
const MIN_CHUNK: usize = 2_000;

/// What `work` makes of each of a few consecutive chunks of `items`, in order.
pub fn map_chunks<T: Send, R: Send>(
    items: &mut [T],
    work: impl Fn(&mut [T]) -> R + Sync,
) -> Vec<R> {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let mut chunks = items.chunks_mut(items.len().div_ceil(threads).max(MIN_CHUNK));
    let first = chunks.next().unwrap_or_default();
    if chunks.len() == 0 {
        return vec![work(first)];
    }
    let chunks: Vec<Mutex<&mut [T]>> = chunks.map(Mutex::new).collect();
    let run = |index: usize| work(&mut chunks[index].lock().expect("a chunk has one worker"));
    std::thread::scope(|scope| {
        let start = |index| Builder::new().spawn_scoped(scope, move || run(index));
        let threads: Vec<_> = (0..chunks.len()).map(start).collect();
        let others = threads.into_iter().enumerate().map(|(index, thread)| match thread {
            Ok(thread) => thread.join().expect("a chunk's work ends"),
            Err(_) => run(index),
        });
        std::iter::once(work(first)).chain(others).collect()
    })
}

/// Drops a value of about `size` items, without waiting for it if that is many.
pub fn discard(value: impl Send + 'static, size: usize) {
    if size >= MIN_CHUNK {
        // A thread that cannot start drops it here.
        let _ = Builder::new().spawn(|| drop(value));
    }
}

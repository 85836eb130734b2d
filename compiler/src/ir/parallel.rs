//! Sharing work on a large program among the cores. Where there are no threads, it all runs here.

use std::sync::Mutex;
use std::thread::Builder;

/// Fewer items than this are not worth a thread.
const MIN_SHARED: usize = 2_000;
/// How many items a thread takes at a time.
const CHUNK: usize = 128;

/// How many threads are worth having for `size` items.
pub fn threads_for(size: usize) -> usize {
    if size < MIN_SHARED { 1 } else { std::thread::available_parallelism().map_or(1, usize::from) }
}

/// What `work` makes of each of some consecutive chunks of `items`, in order.
pub fn map_chunks<T: Send, R: Send>(
    items: &mut [T],
    work: impl Fn(&mut [T]) -> R + Sync,
) -> Vec<R> {
    let threads = threads_for(items.len());
    if threads == 1 {
        return vec![work(items)];
    }
    let chunks = Mutex::new(items.chunks_mut(CHUNK).enumerate());
    let run = || -> Vec<(usize, R)> {
        let next = || chunks.lock().expect("taking a chunk cannot fail").next();
        std::iter::from_fn(next).map(|(index, chunk)| (index, work(chunk))).collect()
    };
    let mut done = std::thread::scope(|scope| {
        let start = |_| Builder::new().spawn_scoped(scope, run).ok();
        let others: Vec<_> = (1..threads).filter_map(start).collect();
        let mut done = run();
        done.extend(others.into_iter().flat_map(|own| own.join().expect("a chunk's work ends")));
        done
    });
    done.sort_unstable_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, result)| result).collect()
}

/// What `work` makes of each of `items`, in order.
pub fn map_each<T: Send, R: Send>(items: &mut [T], work: impl Fn(&mut T) -> R + Sync) -> Vec<R> {
    let each = |chunk: &mut [T]| chunk.iter_mut().map(&work).collect::<Vec<R>>();
    map_chunks(items, each).into_iter().flatten().collect()
}

/// What `work` makes of each index below `count`.
pub fn map<R: Send>(count: usize, work: impl Fn(usize) -> R + Sync) -> Vec<R> {
    map_each(&mut Vec::from_iter(0..count), |index| work(*index))
}

/// The results of two jobs on about `size` items.
pub fn join<A, B: Send>(
    size: usize,
    first: impl FnOnce() -> A,
    second: impl Fn() -> B + Sync,
) -> (A, B) {
    if threads_for(size) == 1 {
        return (first(), second());
    }
    std::thread::scope(|scope| {
        let other = Builder::new().spawn_scoped(scope, &second);
        (first(), other.map_or_else(|_| second(), |own| own.join().expect("a job ends")))
    })
}

/// Drops a value of about `size` items, without waiting for it if that is many.
pub fn discard(value: impl Send + 'static, size: usize) {
    if threads_for(size) > 1 {
        // A thread that cannot start drops it here.
        let _ = Builder::new().spawn(|| drop(value));
    }
}

//! Standard output, buffered so that a signal handler can still write what waits.

use std::io::{self, Write};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU8, AtomicUsize};
use std::sync::{Mutex, PoisonError};

const CAPACITY: usize = 16 << 10;

/// The bytes that wait are the first `LENGTH` of these. Writers take turns by `TURN`.
static BYTES: [AtomicU8; CAPACITY] = [const { AtomicU8::new(0) }; CAPACITY];
static LENGTH: AtomicUsize = AtomicUsize::new(0);
static TURN: Mutex<()> = Mutex::new(());
/// While this is set, the handler leaves its signal in `POSTPONED` for the writer.
static IS_FLUSHING: AtomicBool = AtomicBool::new(false);
static POSTPONED: AtomicI32 = AtomicI32::new(0);

/// The process's standard output. A terminal or pipe gets each line as soon as it ends.
pub struct StandardOutput {
    by_line: bool,
}

impl StandardOutput {
    pub fn new() -> StandardOutput {
        StandardOutput { by_line: !is_regular_file() }
    }
}

/// Writes the bytes that wait, and then `more`.
fn send(more: &[u8]) -> io::Result<()> {
    let waiting = &BYTES[..LENGTH.load(Relaxed)];
    if waiting.is_empty() && more.is_empty() {
        return Ok(());
    }
    let mut bytes: Vec<u8> = waiting.iter().map(|byte| byte.load(Relaxed)).collect();
    bytes.extend_from_slice(more);
    IS_FLUSHING.store(true, SeqCst);
    let mut stdout = io::stdout().lock();
    let result = stdout.write_all(&bytes).and_then(|()| stdout.flush());
    LENGTH.store(0, Release);
    IS_FLUSHING.store(false, SeqCst);
    match POSTPONED.swap(0, SeqCst) {
        0 => {}
        signal => end_by(signal),
    }
    result
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let length = LENGTH.load(Acquire);
        if length + bytes.len() > CAPACITY || self.by_line && bytes.contains(&b'\n') {
            send(bytes)?;
        } else {
            BYTES[length..].iter().zip(bytes).for_each(|(cell, &byte)| cell.store(byte, Relaxed));
            LENGTH.store(length + bytes.len(), Release);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        send(&[])
    }
}

#[cfg(unix)]
fn is_regular_file() -> bool {
    use std::os::fd::AsFd;
    let file = io::stdout().as_fd().try_clone_to_owned().map(std::fs::File::from);
    file.and_then(|file| file.metadata()).is_ok_and(|metadata| metadata.is_file())
}

#[cfg(unix)]
fn end_by(signal: i32) {
    // SAFETY: raising a signal touches no memory, and is allowed in a handler.
    unsafe { libc::raise(signal) };
}

#[cfg(unix)]
extern "C" fn on_signal(signal: libc::c_int) {
    // SAFETY: restoring the default action is allowed in a handler. A second signal ends the
    // process even if the write below blocks.
    unsafe { libc::signal(signal, libc::SIG_DFL) };
    if IS_FLUSHING.load(SeqCst) {
        return POSTPONED.store(signal, SeqCst);
    }
    // SAFETY: `LENGTH` is within the array, whose elements are laid out as bytes.
    unsafe { libc::write(libc::STDOUT_FILENO, BYTES.as_ptr().cast(), LENGTH.swap(0, SeqCst)) };
    end_by(signal);
}

/// Makes a signal that would end the process write the waiting output first.
#[cfg(unix)]
pub fn flush_on_interrupt() {
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        // SAFETY: all zeros is a valid `sigaction`, and the handler makes only calls that are
        // allowed in one.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &raw mut action);
            if action.sa_sigaction == libc::SIG_DFL {
                action.sa_sigaction = on_signal as *const () as libc::sighandler_t;
                action.sa_flags = libc::SA_NODEFER;
                libc::sigaction(signal, &raw const action, std::ptr::null_mut());
            }
        }
    }
}

#[cfg(not(unix))]
fn is_regular_file() -> bool {
    false
}

#[cfg(not(unix))]
fn end_by(_signal: i32) {}

/// Without signals, whole lines are all that an interrupt keeps.
#[cfg(not(unix))]
pub fn flush_on_interrupt() {}

//! Blocking signals on one thread for a moment, without touching the host's handlers.

use std::io;

use libc::{SIG_BLOCK, SIG_SETMASK, SIGPIPE, SIGXFSZ, c_int, sigset_t};

/// Puts the thread's mask back, also after a panic.
struct Mask(sigset_t);

impl Mask {
    fn blocking(signals: &sigset_t) -> Self {
        let mut mask = Self(set_of(&[]));
        // SAFETY: both sets are initialised, and outlive the call.
        unsafe { libc::pthread_sigmask(SIG_BLOCK, signals, &mut mask.0) };
        mask
    }
}

impl Drop for Mask {
    fn drop(&mut self) {
        // SAFETY: the set is initialised, and the old one may be null.
        unsafe { libc::pthread_sigmask(SIG_SETMASK, &self.0, std::ptr::null_mut()) };
    }
}

fn set_of(signals: &[c_int]) -> sigset_t {
    // SAFETY: a set is plain integers, and the calls write only to this one.
    unsafe {
        let mut set = std::mem::zeroed();
        libc::sigemptyset(&mut set);
        for &signal in signals {
            libc::sigaddset(&mut set, signal);
        }
        set
    }
}

/// Runs `start` with every signal blocked. A thread that it starts keeps them so, and the host's
/// handlers never run there.
pub fn with_all_signals_blocked<T>(start: impl FnOnce() -> T) -> T {
    let mut all = set_of(&[]);
    // SAFETY: the set is initialised, and outlives the call.
    unsafe { libc::sigfillset(&mut all) };
    let _mask = Mask::blocking(&all);
    start()
}

/// Runs `write` with SIGPIPE and SIGXFSZ blocked on this thread, and discards those it raises.
///
/// Writing to a closed pipe, or past the limit on file size, sends the writing thread a signal
/// that is fatal by default. Blocked, it waits, and the write returns an error instead.
pub fn without_fatal_signals(write: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    const SIGNALS: [c_int; 2] = [SIGPIPE, SIGXFSZ];

    fn pending() -> [bool; 2] {
        let mut set = set_of(&[]);
        // SAFETY: the set is initialised, and outlives both calls.
        unsafe {
            libc::sigpending(&mut set);
            SIGNALS.map(|signal| libc::sigismember(&set, signal) == 1)
        }
    }

    let _mask = Mask::blocking(&set_of(&SIGNALS));
    // What was waiting already is the host's own.
    let before = pending();
    let result = write();
    if result.is_err() {
        for ((signal, was_pending), is_pending) in SIGNALS.into_iter().zip(before).zip(pending()) {
            if is_pending && !was_pending {
                // SAFETY: both pointers are valid. The signal is pending, so this returns at once.
                unsafe { libc::sigwait(&set_of(&[signal]), &mut 0) };
            }
        }
    }
    result
}

//! Names the seed when a history crashes the process, or loops without polling.
#![allow(unsafe_code)]

use std::io::Write;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

/// No history, shrinking included, takes this long without a long solve that polls.
const PATIENCE_SECONDS: u32 = 120;

static SEED: AtomicU64 = AtomicU64::new(0);
static IS_INSTALLED: AtomicBool = AtomicBool::new(false);
static IS_QUIET: AtomicBool = AtomicBool::new(false);

pub fn install() {
    let print_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !IS_QUIET.load(Relaxed) {
            print_panic(panic);
        }
    }));
    for signal in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGABRT, libc::SIGALRM] {
        // SAFETY: the handler neither allocates nor locks.
        unsafe { libc::signal(signal, last_words as *const () as libc::sighandler_t) };
    }
    IS_INSTALLED.store(true, Relaxed);
}

pub fn note_seed(seed: u64) {
    SEED.store(seed, Relaxed);
    note_progress();
}

pub fn note_progress() {
    if IS_INSTALLED.load(Relaxed) {
        // SAFETY: `alarm` has no precondition.
        unsafe { libc::alarm(PATIENCE_SECONDS) };
    }
}

/// Runs `work` without printing its panics, which shrinking repeats a thousand times.
pub fn quietly<T>(work: impl FnOnce() -> T) -> T {
    IS_QUIET.store(true, Relaxed);
    let result = work();
    IS_QUIET.store(false, Relaxed);
    result
}

extern "C" fn last_words(signal: libc::c_int) {
    let what = if signal == libc::SIGALRM { "hangs" } else { "crashes" };
    let mut line = std::io::Cursor::new([0; 80]);
    _ = writeln!(line, "seed-{}: {what} (signal {signal})", SEED.load(Relaxed));
    // SAFETY: the buffer holds that many bytes, and both calls are allowed in a handler.
    unsafe {
        libc::write(libc::STDERR_FILENO, line.get_ref().as_ptr().cast(), line.position() as usize);
        libc::_exit(1);
    }
}

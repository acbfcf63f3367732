//! A global allocator that counts, for each thread apart.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use neuroglue::memory::fail_growth_after;

#[derive(Debug, Clone, Copy)]
pub struct Usage {
    /// Bytes allocated and not freed.
    pub live: isize,
    pub peak: isize,
    /// Bytes allocated outside the fallible path, where a refusal would abort the process.
    pub infallible: usize,
}

const NOTHING: Usage = Usage { live: 0, peak: 0, infallible: 0 };

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(NOTHING) };
    /// The countdown of `fail_growth_after`, as the last allocation saw it.
    static COUNTDOWN: Cell<Option<u64>> = const { Cell::new(None) };
}

/// Runs `work`, and says what it allocated on this thread.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.set(NOTHING);
    // A countdown that never ends ticks just before each allocation on the fallible path.
    COUNTDOWN.set(Some(u64::MAX));
    fail_growth_after(Some(u64::MAX));
    let result = work();
    fail_growth_after(None);
    (result, USAGE.get())
}

fn count(old_size: usize, new_size: usize) {
    let mut usage = USAGE.get();
    usage.live += new_size as isize - old_size as isize;
    usage.peak = usage.peak.max(usage.live);
    if new_size > old_size {
        let countdown = fail_growth_after(None);
        fail_growth_after(countdown);
        if COUNTDOWN.replace(countdown) == countdown {
            usage.infallible += new_size;
        }
    }
    USAGE.set(usage);
}

struct Meter;

#[global_allocator]
static METER: Meter = Meter;

// SAFETY: every call goes to the system's allocator unchanged, and counting allocates nothing.
unsafe impl GlobalAlloc for Meter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        // SAFETY: the caller's.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        // SAFETY: the caller's.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        count(layout.size(), new_size);
        // SAFETY: the caller's.
        unsafe { System.realloc(block, layout, new_size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        // SAFETY: the caller's.
        unsafe { System.dealloc(block, layout) }
    }
}

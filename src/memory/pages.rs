//! Advice to the system on the pages of large lists. It is free to decline.

#![allow(unsafe_code)]

use std::mem::MaybeUninit;

/// Below this, a last huge page that is barely used would be too large a part of a list.
const LEAST_HUGE_BYTES: usize = 8 << 20;
/// Below this, a system call costs more than the page faults that it spares.
const LEAST_MAPPED_BYTES: usize = 64 << 10;

#[derive(Clone, Copy)]
enum Advice {
    HugePages,
    MapNow,
}

/// Asks for huge pages for a large vector's room. They spare misses in the address cache, and are
/// freed at once.
#[inline]
pub fn prefer_huge<T>(items: &mut Vec<T>) {
    let bytes = items.capacity() * size_of::<T>();
    if bytes >= LEAST_HUGE_BYTES {
        advise(items.as_mut_ptr().cast(), bytes, Advice::HugePages);
    }
}

/// Has room that is about to be filled mapped in one call, and not by a fault for each page. Larger
/// room has huge pages, and would keep a stop waiting.
pub fn map_now<T>(room: &mut [MaybeUninit<T>]) {
    let bytes = size_of_val(room);
    if (LEAST_MAPPED_BYTES..LEAST_HUGE_BYTES).contains(&bytes) {
        advise(room.as_mut_ptr().cast(), bytes, Advice::MapNow);
    }
}

#[cfg(target_os = "linux")]
fn advise(start: *mut u8, bytes: usize, advice: Advice) {
    // SAFETY: the call takes no pointer.
    let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    debug_assert!(page.is_power_of_two());
    // Advice on a part would split the allocator's mapping, which then cannot grow without a copy.
    let before = start.addr() % page;
    let advice = match advice {
        Advice::HugePages => libc::MADV_HUGEPAGE,
        Advice::MapNow => libc::MADV_POPULATE_WRITE,
    };
    // SAFETY: each of these pages holds some of the vector, and neither advice changes contents.
    unsafe { libc::madvise(start.wrapping_sub(before).cast(), before + bytes, advice) };
}

/// Only Linux takes such advice.
#[cfg(not(target_os = "linux"))]
fn advise(_start: *mut u8, _bytes: usize, _advice: Advice) {}

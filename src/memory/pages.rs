//! Huge pages for large lists. They spare misses in the address cache, and are freed at once.

#![allow(unsafe_code)]

/// Below this, a last huge page that is barely used would be too large a part of a list.
const LEAST_BYTES: usize = 8 << 20;

/// Asks the kernel to back a large vector's room with huge pages. It is free to decline.
#[inline]
pub fn prefer_huge<T>(items: &mut Vec<T>) {
    let bytes = items.capacity() * size_of::<T>();
    if bytes >= LEAST_BYTES {
        advise(items.as_mut_ptr().cast(), bytes);
    }
}

#[cfg(target_os = "linux")]
fn advise(start: *mut u8, bytes: usize) {
    // SAFETY: the call takes no pointer.
    let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    debug_assert!(page.is_power_of_two());
    // Advice on a part would split the allocator's mapping, which then cannot grow without a copy.
    let before = start.addr() % page;
    // SAFETY: each of these pages holds some of the vector, and this advice changes no contents.
    unsafe {
        libc::madvise(start.wrapping_sub(before).cast(), before + bytes, libc::MADV_HUGEPAGE)
    };
}

/// Only Linux takes such advice.
#[cfg(not(target_os = "linux"))]
fn advise(_start: *mut u8, _bytes: usize) {}

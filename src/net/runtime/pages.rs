//! Huge pages for the large tables, which are touched at random and live only briefly.

#![allow(unsafe_code)]

use crate::memory::List;

/// Asks the kernel to back a list's room with huge pages. It is free to decline.
#[cfg(target_os = "linux")]
pub fn prefer_huge<T>(list: &mut List<T>) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = list.as_mut_ptr().cast::<u8>();
    let bytes = list.capacity() * size_of::<T>();
    let skipped = start.align_offset(HUGE_PAGE);
    let whole = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if whole > 0 {
        debug_assert!(skipped + whole <= bytes);
        // SAFETY: the range lies inside the list's allocation, and this advice changes no contents.
        unsafe { libc::madvise(start.add(skipped).cast(), whole, libc::MADV_HUGEPAGE) };
    }
}

/// Only Linux takes such advice.
#[cfg(not(target_os = "linux"))]
pub fn prefer_huge<T>(_list: &mut List<T>) {}

//! Advice to the system on the pages of large lists. It is free to decline.

use std::mem::MaybeUninit;
use std::ptr::slice_from_raw_parts_mut;

use crate::system::{Advice, advise};

/// Below this, a last huge page that is barely used would be too large a part of a list.
const LEAST_HUGE_BYTES: usize = 8 << 20;
/// Below this, a system call costs more than the page faults that it spares.
const LEAST_MAPPED_BYTES: usize = 64 << 10;

/// Asks for huge pages for a large vector's room. They spare misses in the address cache, and are
/// freed at once.
#[inline]
pub fn prefer_huge<T>(items: &mut Vec<T>) {
    if items.capacity() * size_of::<T>() >= LEAST_HUGE_BYTES {
        advise(slice_from_raw_parts_mut(items.as_mut_ptr(), items.capacity()), Advice::HugePages);
    }
}

/// Has room that is about to be filled mapped in one call, and not by a fault for each page. Larger
/// room has huge pages, and would keep a stop waiting.
pub fn map_now<T>(room: &mut [MaybeUninit<T>]) {
    if (LEAST_MAPPED_BYTES..LEAST_HUGE_BYTES).contains(&size_of_val(room)) {
        advise(room, Advice::MapNow);
    }
}

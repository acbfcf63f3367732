//! Advice to the system on the pages of large lists. It is free to decline.

use std::collections::TryReserveError;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::ptr::slice_from_raw_parts_mut;

use super::account;
use crate::system::{Advice, advise, discard};

/// Below this, a last huge page that is barely used would be too large a part of a list.
const LEAST_HUGE_BYTES: usize = 8 << 20;
/// Below this, a system call costs more than the page faults that it spares.
const LEAST_MAPPED_BYTES: usize = 64 << 10;
/// glibc keeps the pages of freed blocks of this size.
const KEPT_BYTES: Range<usize> = 256 << 10..32 << 20;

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

#[inline]
fn must_give_back<T>(items: &Vec<T>) -> bool {
    KEPT_BYTES.contains(&(items.capacity() * size_of::<T>())) && account::is_thrifty()
}

/// Call it just before a vector is freed.
#[inline]
pub fn give_back<T>(items: &mut Vec<T>) {
    if must_give_back(items) {
        items.clear();
        discard(items.spare_capacity_mut());
    }
}

/// As `try_reserve_exact`, but it gives back the pages that the items leave.
pub fn enlarge<T>(items: &mut Vec<T>, additional: usize) -> Result<(), TryReserveError> {
    if !must_give_back(items) {
        return items.try_reserve_exact(additional);
    }
    let mut larger = Vec::new();
    larger.try_reserve_exact(items.len().saturating_add(additional))?;
    prefer_huge(&mut larger);
    larger.append(items);
    give_back(&mut std::mem::replace(items, larger));
    Ok(())
}

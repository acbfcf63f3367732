//! What only Linux has.

use super::Advice;

/// The room must be part of a live allocation. The system is free to decline.
pub fn advise<T>(room: *mut [T], advice: Advice) {
    let (start, bytes) = (room.cast::<u8>(), room.len() * size_of::<T>());
    // SAFETY: the call takes no pointer.
    let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    debug_assert!(page.is_power_of_two());
    // Advice on a part would split the allocator's mapping, which then cannot grow without a copy.
    let before = start.addr() % page;
    let advice = match advice {
        Advice::HugePages => libc::MADV_HUGEPAGE,
        Advice::MapNow => libc::MADV_POPULATE_WRITE,
    };
    // SAFETY: neither advice changes contents, and the system checks the range.
    unsafe { libc::madvise(start.wrapping_sub(before).cast(), before + bytes, advice) };
}

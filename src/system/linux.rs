//! What only Linux has.

use std::mem::MaybeUninit;

use super::Advice;

fn page_bytes() -> usize {
    // SAFETY: the call takes no pointer.
    let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    debug_assert!(page.is_power_of_two());
    page
}

/// The room must be part of a live allocation. The system is free to decline.
pub fn advise<T>(room: *mut [T], advice: Advice) {
    let (start, bytes) = (room.cast::<u8>(), room.len() * size_of::<T>());
    // Advice on a part would split the allocator's mapping, which then cannot grow without a copy.
    let before = start.addr() % page_bytes();
    let advice = match advice {
        Advice::HugePages => libc::MADV_HUGEPAGE,
        Advice::MapNow => libc::MADV_POPULATE_WRITE,
    };
    // SAFETY: neither advice changes contents, and the system checks the range.
    unsafe { libc::madvise(start.wrapping_sub(before).cast(), before + bytes, advice) };
}

/// Gives the whole pages within the room back to the system.
pub fn discard<T>(room: &mut [MaybeUninit<T>]) {
    let (start, page) = (room.as_mut_ptr().cast::<u8>(), page_bytes());
    let skipped = start.addr().next_multiple_of(page) - start.addr();
    let bytes = size_of_val(room).saturating_sub(skipped) / page * page;
    debug_assert!(bytes == 0 || skipped + bytes <= size_of_val(room));
    // SAFETY: the range lies within the room, which is ours and may hold any bytes.
    unsafe { libc::madvise(start.wrapping_add(skipped).cast(), bytes, libc::MADV_DONTNEED) };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_whole_pages_within_the_room_are_discarded() {
        let page = page_bytes();
        let mut bytes = vec![MaybeUninit::new(7_u8); 6 * page];
        let first = page - bytes.as_ptr().addr() % page;
        discard(&mut bytes[first + 1..first + 4 * page - 1]);
        discard(&mut bytes[first + 1..first + 2]);
        // SAFETY: each byte is as it was written, or the system's 0.
        let zeros = (0..bytes.len()).filter(|&index| unsafe { bytes[index].assume_init() } == 0);
        assert!(zeros.eq(first + page..first + 3 * page));
    }
}

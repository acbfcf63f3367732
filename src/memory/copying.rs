//! Copies of a whole formula that a host can stop.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::NonNull;

/// A long list is copied in parts of this many bytes, which take about a millisecond each.
pub(super) const PART_BYTES: usize = 1 << 20;

/// The payload of the unwind that ends a copy.
struct Interrupted;

thread_local! {
    static SHOULD_STOP: Cell<Option<NonNull<dyn FnMut() -> bool>>> = const { Cell::new(None) };
}

/// A copy of `original`, unless `should_stop` says so on the way.
pub fn copy_unless<T: Clone>(original: &T, should_stop: &mut dyn FnMut() -> bool) -> Option<T> {
    // SAFETY: this only lengthens the lifetime. The cell has the pointer until the next statement
    // but one, and no unwind passes over that.
    let lent = unsafe {
        std::mem::transmute::<NonNull<dyn FnMut() -> bool + '_>, NonNull<dyn FnMut() -> bool>>(
            NonNull::from(should_stop),
        )
    };
    let outer = SHOULD_STOP.replace(Some(lent));
    let copied = catch_unwind(AssertUnwindSafe(|| original.clone()));
    SHOULD_STOP.set(outer);
    match copied {
        Err(payload) if !payload.is::<Interrupted>() => resume_unwind(payload),
        _ => copied.ok(),
    }
}

/// Call it between two parts.
pub(super) fn pause() {
    // Out of the cell, since the host's code may copy lists of its own.
    let Some(mut should_stop) = SHOULD_STOP.take() else { return };
    // SAFETY: `copy_unless` is lending it further up this stack, and this is its only user.
    if unsafe { should_stop.as_mut()() } {
        resume_unwind(Box::new(Interrupted));
    }
    SHOULD_STOP.set(Some(should_stop));
}

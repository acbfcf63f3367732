//! The IPASIR functions under our own names, which no other solver exports.

use libc::{c_char, c_int, c_void};

use super::calls::signature;
use super::handle::Handle;
use crate::Call;

/// As `ipasir_signature`.
///
/// This and the calls below always reach NeuroGlue, even in a program whose `ipasir_` names are
/// bound to another solver.
#[unsafe(no_mangle)]
pub extern "C" fn neuroglue_signature() -> *const c_char {
    signature()
}

/// As `ipasir_init`.
#[unsafe(no_mangle)]
pub extern "C" fn neuroglue_init() -> *mut c_void {
    Handle::create()
}

/// As `ipasir_release`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_release(solver: *mut c_void) {
    // SAFETY: the host passes NULL or a live handle, and is done with it.
    unsafe { Handle::release(solver) }
}

/// As `ipasir_add`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_add(solver: *mut c_void, lit_or_zero: i32) {
    // SAFETY: the host passes NULL or a live handle.
    if let Some(handle) = unsafe { Handle::at(solver) } {
        handle.call(Call::Add(lit_or_zero));
    }
}

/// As `ipasir_assume`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_assume(solver: *mut c_void, lit: i32) {
    // SAFETY: the host passes NULL or a live handle.
    if let Some(handle) = unsafe { Handle::at(solver) } {
        handle.call(Call::Assume(lit));
    }
}

/// As `ipasir_solve`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_solve(solver: *mut c_void) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, Handle::solve)
}

/// As `ipasir_val`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_val(solver: *mut c_void, lit: i32) -> i32 {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, |handle| handle.call(Call::Value(lit)))
}

/// As `ipasir_failed`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_failed(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, |handle| handle.call(Call::Failed(lit)))
}

/// As `ipasir_set_terminate`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_set_terminate(
    solver: *mut c_void,
    data: *mut c_void,
    terminate: Option<unsafe extern "C" fn(data: *mut c_void) -> c_int>,
) {
    // SAFETY: the host passes NULL or a live handle.
    if let Some(handle) = unsafe { Handle::at(solver) } {
        handle.set_terminate(data, terminate);
    }
}

/// As `ipasir_set_learn`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_set_learn(
    solver: *mut c_void,
    data: *mut c_void,
    max_length: c_int,
    learn: Option<unsafe extern "C" fn(data: *mut c_void, clause: *mut i32)>,
) {
    // SAFETY: the host passes NULL or a live handle.
    if let Some(handle) = unsafe { Handle::at(solver) } {
        handle.set_learn(data, max_length, learn);
    }
}

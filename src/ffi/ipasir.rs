//! The exported IPASIR functions.

use libc::{c_char, c_int, c_void};

use super::calls::signature;
use super::handle::Handle;
use crate::Call;

/// The name and version, as a C identifier such as `neuroglue_0_1_0`.
#[unsafe(no_mangle)]
pub extern "C" fn ipasir_signature() -> *const c_char {
    signature()
}

/// A new solver with no clauses, or NULL if there is no memory for one. It reads the environment
/// variables `NEUROGLUE_OPTIONS`, `NEUROGLUE_MODEL` and `NEUROGLUE_TRACE`.
///
/// One thread may use a handle at a time, and any number of handles may solve at once. Every call
/// ignores a NULL handle, or returns 0. An error that a call cannot return is said once on
/// standard error. If it lost part of the formula, every later solve returns 0.
#[unsafe(no_mangle)]
pub extern "C" fn ipasir_init() -> *mut c_void {
    Handle::create()
}

/// Frees the solver and everything that it holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_release(solver: *mut c_void) {
    // SAFETY: the host passes NULL or a live handle, and is done with it.
    unsafe { Handle::release(solver) }
}

/// Adds a literal to the open clause, or closes that clause with 0. Variables are any numbers
/// from 1 to 2^31-1, in any order, and need no declaring. `INT32_MIN` is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_add(solver: *mut c_void, lit_or_zero: i32) {
    // SAFETY: the host passes NULL or a live handle.
    if let Some(handle) = unsafe { Handle::at(solver) } {
        handle.call(Call::Add(lit_or_zero));
    }
}

/// Assumes a literal for the next solve only, however that one ends. Repeated, opposite and
/// unseen literals are fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_assume(solver: *mut c_void, lit: i32) {
    // SAFETY: the host passes NULL or a live handle.
    if let Some(handle) = unsafe { Handle::at(solver) } {
        handle.call(Call::Assume(lit));
    }
}

/// Solves the clauses so far under the assumptions. Returns 10 if they are satisfiable, 20 if
/// not, and 0 after a stop, a limit or an error. A clause that is still open is an error, which
/// closing it mends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_solve(solver: *mut c_void) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, Handle::solve)
}

/// Returns `lit` if it is true in the model, and `-lit` if it is false. An unseen variable is
/// false. The model lasts until the next solve, also across `ipasir_add` and `ipasir_assume`.
/// Returns 0 if the last solve did not return 10.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_val(solver: *mut c_void, lit: i32) -> i32 {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, |handle| handle.call(Call::Value(lit)))
}

/// Returns 1 if an assumption on the variable of `lit`, in either sign, is among those that the
/// last solve found unsatisfiable together, and else 0. The answer lasts until the next solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_failed(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, |handle| handle.call(Call::Failed(lit)))
}

/// Has each solve call `terminate(data)` at its start and then regularly, and return 0 once that
/// is not 0. NULL removes the callback.
///
/// A callback runs on the solving thread, and must not throw or `longjmp`. Its calls on the same
/// handle are refused, but for `neuroglue_terminate`, `neuroglue_variables` and
/// `neuroglue_last_error`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_set_terminate(
    solver: *mut c_void,
    data: *mut c_void,
    terminate: Option<unsafe extern "C" fn(data: *mut c_void) -> c_int>,
) {
    // SAFETY: the host passes NULL or a live handle.
    if let Some(handle) = unsafe { Handle::at(solver) } {
        handle.set_terminate(data, terminate);
    }
}

/// Has each solve call `learn(data, clause)` with the clauses of at most `max_length` literals
/// that it learns. The formula implies them. Each ends with a 0, and lasts until the callback
/// returns. NULL removes the callback. The rules of `ipasir_set_terminate` hold for it too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_set_learn(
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

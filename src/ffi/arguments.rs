//! What the exported extensions share: reading their arguments, and returning their failures.

use std::borrow::Cow;
use std::ffi::CStr;

use libc::{c_char, c_int, c_void};

use super::failure::{Failure, caught};
use super::handle::{Handle, Inner};
use super::status::{NEUROGLUE_ERROR_NULL, NEUROGLUE_OK};
use crate::Call;

/// The frame of every extension that returns a status.
///
/// # Safety
/// `solver` is NULL or a live handle.
pub unsafe fn with_status(
    solver: *mut c_void,
    work: impl FnOnce(&mut Inner) -> Result<(), Failure>,
) -> c_int {
    // SAFETY: by the caller's promise.
    unsafe { attempt(solver, |_, inner| work(inner)) }.err().unwrap_or(NEUROGLUE_OK)
}

/// Returns the result of `work`, or else keeps its failure and returns the status of that.
///
/// # Safety
/// `solver` is NULL or a live handle.
pub unsafe fn attempt<T>(
    solver: *mut c_void,
    work: impl FnOnce(&Handle, &mut Inner) -> Result<T, Failure>,
) -> Result<T, c_int> {
    // SAFETY: by the caller's promise.
    let handle = unsafe { Handle::at(solver) }.ok_or(NEUROGLUE_ERROR_NULL)?;
    let result = handle.enter(|inner| caught(|| work(handle, inner)));
    result.unwrap_or(Err(Failure::Busy)).map_err(|failure| handle.keep(&failure))
}

/// Makes a call that returns only a status, and that a propagator may make too.
///
/// # Safety
/// `solver` is NULL or a live handle.
pub unsafe fn steer(solver: *mut c_void, call: Call) -> c_int {
    // SAFETY: by the caller's promise.
    let Some(handle) = (unsafe { Handle::at(solver) }) else { return NEUROGLUE_ERROR_NULL };
    match handle.in_callback(|context| context.apply(call)) {
        Some(outcome) => outcome.map_or_else(|failure| handle.keep(&failure), |_| NEUROGLUE_OK),
        // SAFETY: by the caller's promise.
        None => unsafe { with_status(solver, |inner| inner.request(call)) },
    }
}

/// # Safety
/// `string` is NULL, or ends with a NUL and outlives the result.
pub unsafe fn bytes<'a>(
    string: *const c_char,
    argument: &'static str,
) -> Result<&'a [u8], Failure> {
    if string.is_null() {
        return Err(Failure::Null(argument));
    }
    // SAFETY: by the caller's promise.
    Ok(unsafe { CStr::from_ptr(string) }.to_bytes())
}

/// # Safety
/// As for [`bytes`].
pub unsafe fn text<'a>(
    string: *const c_char,
    argument: &'static str,
) -> Result<Cow<'a, str>, Failure> {
    // SAFETY: by the caller's promise.
    unsafe { bytes(string, argument) }.map(String::from_utf8_lossy)
}

//! The exported functions that the headers in include/cadical keep their state with.

mod counterparts;
mod given;
mod names;

pub use given::Given;
use libc::{c_char, c_int, c_void};

use super::arguments::{attempt, text};
use super::failure::caught;
use super::handle::Handle;
use super::status::NEUROGLUE_OK;

/// The names of CaDiCaL's options, with spaces between them: all, or if `preprocessing` is not 0,
/// those that turn a kind of preprocessing on.
///
/// This and the next four calls serve the headers that follow CaDiCaL's. See docs/cadical.md.
#[unsafe(no_mangle)]
pub extern "C" fn neuroglue_cadical_options(preprocessing: c_int) -> *const c_char {
    if preprocessing == 0 { names::ALL } else { names::PREPROCESSING }.as_ptr()
}

/// Sets an option of CaDiCaL's, and with it the options of ours that stand for it, if any do.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_cadical_set_option(
    solver: *mut c_void,
    name: *const c_char,
    value: c_int,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or a string.
    let outcome = unsafe {
        attempt(solver, |handle, inner| {
            handle.cadical_options.borrow_mut().set(inner, &text(name, "name")?, value)
        })
    };
    outcome.err().unwrap_or(NEUROGLUE_OK)
}

/// Returns an option of CaDiCaL's, or 0 for any other name. Any callback may call it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_cadical_get_option(
    solver: *mut c_void,
    name: *const c_char,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    let Some(handle) = (unsafe { Handle::at(solver) }) else { return 0 };
    // SAFETY: the host passes NULL or a string.
    let Ok(name) = caught(|| unsafe { text(name, "name") }) else { return 0 };
    let given = handle.cadical_options.borrow();
    let idle = handle.enter(|inner| caught(|| Ok(given.get(Some(inner), &name))).unwrap_or(0));
    idle.unwrap_or_else(|| given.get(None, &name))
}

/// Sets the options of CaDiCaL's configuration `"default"`, `"plain"`, `"sat"` or `"unsat"`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_cadical_configure(
    solver: *mut c_void,
    name: *const c_char,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or a string.
    let outcome = unsafe {
        attempt(solver, |handle, inner| {
            handle.cadical_options.borrow_mut().configure(inner, &text(name, "name")?)
        })
    };
    outcome.err().unwrap_or(NEUROGLUE_OK)
}

/// As `ipasir_set_learn`, but `learn` also gets the empty clause, when the formula is refuted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_cadical_set_learn(
    solver: *mut c_void,
    data: *mut c_void,
    max_length: c_int,
    learn: Option<unsafe extern "C" fn(data: *mut c_void, clause: *mut i32)>,
) {
    // SAFETY: the host passes NULL or a live handle.
    if let Some(handle) = unsafe { Handle::at(solver) } {
        handle.set_learn(data, max_length, learn);
        handle.enter(|inner| inner.callbacks.owes_empty_clause = !inner.solver.is_refuted());
    }
}

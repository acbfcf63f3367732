//! The exported functions that the headers in include/cadical keep their state with.

use libc::{c_char, c_int, c_void};

use super::arguments::{attempt, text};
use super::failure::{Failure, caught};
use super::handle::{Handle, Inner};
use super::status::NEUROGLUE_OK;
use crate::options::cadical::{CONFIGURATIONS, names, options};

fn set(
    handle: &Handle,
    inner: &mut Inner,
    setting: (&'static str, Option<i32>),
) -> Result<(), Failure> {
    let (given, preset) = (&mut handle.cadical_options.borrow_mut(), inner.solver.options().preset);
    given.set(setting, preset, |ours, value| inner.set_option(ours, value))
}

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
            let name = text(name, "name")?;
            let unknown = || Failure::unknown("option of CaDiCaL", &name, options());
            let known = options().find(|&known| known == name).ok_or_else(unknown)?;
            set(handle, inner, (known, Some(value)))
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
    let idle = handle
        .enter(|inner| caught(|| Ok(given.get(Some(inner.solver.options()), &name))).unwrap_or(0));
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
            let name = text(name, "name")?;
            let unknown = || Failure::unknown("configuration", &name, CONFIGURATIONS.into_iter());
            let settings =
                handle.cadical_options.borrow().configuration(&name).ok_or_else(unknown)?;
            settings.into_iter().try_for_each(|setting| set(handle, inner, setting))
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

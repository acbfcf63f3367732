//! The exported functions that look into the formula and the last answer.

use std::ptr::NonNull;

use libc::{c_char, c_int, c_void, size_t};

use super::arguments::{attempt, text, with_status};
use super::failure::Failure;
use super::handle::{Handle, Inner};
use crate::Call;
use crate::memory::List;

/// Writes a size of the simplified formula to `*value`. `name` is `"variables"` for those that are
/// neither fixed nor removed, or `"irredundant"` or `"redundant"` for clauses of two or more
/// literals. Clauses count from the next solve or `neuroglue_propagate` on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_get_size(
    solver: *mut c_void,
    name: *const c_char,
    value: *mut i64,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, NULL or a string, and NULL or room for a value.
    unsafe {
        with_status(solver, |inner| {
            let (name, value) =
                (text(name, "name")?, NonNull::new(value).ok_or(Failure::Null("value"))?);
            inner.size(&name).map(|size| value.write(size as i64))
        })
    }
}

/// Points `*literals` at the `*length` assumptions that wait for the next solve. The array lasts
/// until the next call of this or of `neuroglue_implied`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_assumptions(
    solver: *mut c_void,
    literals: *mut *const i32,
    length: *mut size_t,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or room for each result.
    unsafe {
        lend(solver, literals, length, |inner| {
            Ok(inner.solver.assumptions().collect::<List<_>>().into_vec())
        })
    }
}

/// Points `*literals` at the `*length` literals that are fixed, or that propagation found to follow
/// from the assumptions of the last solve. `neuroglue_simplify` with 0 rounds does just that
/// propagation. The array lasts until the next call of this or of `neuroglue_assumptions`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_implied(
    solver: *mut c_void,
    literals: *mut *const i32,
    length: *mut size_t,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or room for each result.
    unsafe { lend(solver, literals, length, |inner| Ok(inner.reading()?.implied()?)) }
}

/// Returns a good literal to split the search on, under the assumptions of the last solve, which
/// must have returned 0: use `neuroglue_simplify` with 0 rounds. Returns 0 if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_lookahead(solver: *mut c_void) -> i32 {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, |handle| handle.call(Call::Lookahead))
}

/// Gives the variable of `lit` its other value in the model, if every clause still holds then.
/// Returns 1 if it did, and else 0. Removed variables follow, and assumptions are no obstacle. It
/// never flips a variable that is fixed, removed or observed, nor any after a further `ipasir_add`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_flip(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, |handle| handle.call(Call::Flip(lit)))
}

/// Returns what `neuroglue_flip` would, and leaves the model as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_flippable(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, |handle| handle.call(Call::Flippable(lit)))
}

/// Calls `visit(data, literals, length)` for each clause of the simplified formula, until that
/// returns 0. Returns 1 if it saw them all, 0 if not, or a negative status. It first does what
/// `neuroglue_propagate` does. The rules of `ipasir_set_terminate` hold for the callback.
///
/// Of the fixed variables, only those that are frozen or observed have their unit here. With the
/// clauses of `neuroglue_visit_witnesses`, the formula has the models of the one that was given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_visit_clauses(
    solver: *mut c_void,
    data: *mut c_void,
    visit: Option<
        unsafe extern "C" fn(data: *mut c_void, literals: *const i32, length: size_t) -> c_int,
    >,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and vouches for its callback and data.
    unsafe { traverse(solver, None, data, visit) }
}

/// As `neuroglue_visit_clauses`, for the clauses that simplification has set aside, in that order,
/// or `backward` if that is not 0. To extend a model of the simplified formula, go backward, and make
/// the first literal of each false clause true.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_visit_witnesses(
    solver: *mut c_void,
    backward: c_int,
    data: *mut c_void,
    visit: Option<
        unsafe extern "C" fn(data: *mut c_void, literals: *const i32, length: size_t) -> c_int,
    >,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and vouches for its callback and data.
    unsafe { traverse(solver, Some(backward != 0), data, visit) }
}

/// # Safety
/// `solver` is NULL or a live handle, and each of the others NULL or writable.
unsafe fn lend(
    solver: *mut c_void,
    literals: *mut *const i32,
    length: *mut size_t,
    find: impl FnOnce(&mut Inner) -> Result<Vec<i32>, Failure>,
) -> c_int {
    // SAFETY: by the caller's promise.
    unsafe {
        with_status(solver, |inner| {
            let literals = NonNull::new(literals).ok_or(Failure::Null("literals"))?;
            let length = NonNull::new(length).ok_or(Failure::Null("length"))?;
            inner.lent = find(inner)?;
            literals.write(inner.lent.as_ptr());
            length.write(inner.lent.len());
            Ok(())
        })
    }
}

/// Visits the witnesses if there is a direction for them, and else the clauses.
///
/// # Safety
/// `solver` is NULL or a live handle, and `visit` may be called with `data`.
unsafe fn traverse(
    solver: *mut c_void,
    backward: Option<bool>,
    data: *mut c_void,
    visit: Option<unsafe extern "C" fn(*mut c_void, *const i32, size_t) -> c_int>,
) -> c_int {
    let work = |handle: &Handle, inner: &mut Inner| {
        let visit = visit.ok_or(Failure::Null("visit"))?;
        let visit = |clause: &[i32]| {
            // SAFETY: by the caller's promise.
            handle.call_host(|| unsafe { visit(data, clause.as_ptr(), clause.len()) != 0 })
        };
        handle.take_in(inner, Call::Propagate)?;
        Ok(match backward {
            None => inner.reading()?.visit_clauses(visit)?,
            Some(backward) => inner.reading()?.visit_witnesses(backward, visit)?,
        })
    };
    // SAFETY: by the caller's promise.
    unsafe { attempt(solver, work) }.map_or_else(|status| status, c_int::from)
}

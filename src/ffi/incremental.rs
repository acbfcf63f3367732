//! The exported functions that model checkers and SMT solvers call beyond IPASIR.

use std::ptr::{NonNull, null_mut};

use libc::{c_char, c_int, c_void};

use super::arguments::{attempt, bytes, steer, text, with_status};
use super::failure::Failure;
use super::handle::Handle;
use crate::{Answer, Call};

/// Adds the constraint that an odd number of the `count` literals is true, as the DIMACS line
/// `x1 -2 3 0` does. With none, that cannot hold.
///
/// It changes nothing and gives `NEUROGLUE_ERROR_ARGUMENT` for a 0 or `INT32_MIN` among them, and
/// `NEUROGLUE_ERROR_STATE` while a clause is open or if the handle has had a proof or a tracer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_add_xor(
    solver: *mut c_void,
    lits: *const i32,
    count: usize,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or `count` literals.
    unsafe {
        with_status(solver, |inner| match count {
            0 => inner.request(Call::AddXor(&[])),
            _ if lits.is_null() => Err(Failure::Null("lits")),
            _ => inner.request(Call::AddXor(std::slice::from_raw_parts(lits, count))),
        })
    }
}

/// Adds a literal to the constraint, or closes it with 0. The constraint is one clause that holds
/// for the next solve only, however that ends. A call after the 0 starts one that replaces it.
/// Errors are as for `ipasir_add`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_constrain(solver: *mut c_void, lit_or_zero: i32) {
    // SAFETY: the host passes NULL or a live handle.
    if let Some(handle) = unsafe { Handle::at(solver) } {
        handle.call(Call::Constrain(lit_or_zero));
    }
}

/// Returns 1 if the last solve returned 20 and used its constraint, besides the failed
/// assumptions, to show that. Else 0. The answer lasts until the next solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_constraint_failed(solver: *mut c_void) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, |handle| handle.call(Call::ConstraintFailed))
}

/// Points `*literals` at the `*length` assumptions that the last solve found unsatisfiable
/// together, with the signs that they were assumed in, by rising variable. There are none unless it
/// returned 20. The array lasts as long as that answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_failed_assumptions(
    solver: *mut c_void,
    literals: *mut *const i32,
    length: *mut usize,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or room for each result.
    unsafe {
        with_status(solver, |inner| {
            let literals = NonNull::new(literals).ok_or(Failure::Null("literals"))?;
            let length = NonNull::new(length).ok_or(Failure::Null("length"))?;
            let failed = inner.solver.failed_assumptions();
            literals.write(failed.as_ptr());
            length.write(failed.len());
            Ok(())
        })
    }
}

/// Drops the assumptions that wait for the next solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_reset_assumptions(solver: *mut c_void) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { with_status(solver, |inner| inner.request(Call::ResetAssumptions)) }
}

/// Drops the constraint that waits for the next solve, closed or not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_reset_constraint(solver: *mut c_void) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { with_status(solver, |inner| inner.request(Call::ResetConstraint)) }
}

/// Limits the next solve only, however that ends. `name` is `"conflicts"`, `"decisions"` or
/// `"ticks"`, and `value` takes the place of the option of that name. A negative one means no
/// limit. A solve that meets a limit returns 0. Assumptions are not decisions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_limit(
    solver: *mut c_void,
    name: *const c_char,
    value: i64,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or a string.
    unsafe { with_status(solver, |inner| inner.limit(&text(name, "name")?, value)) }
}

/// Returns 1 if the clauses are known to imply `lit`, -1 if they are known to imply `-lit`, and
/// else 0. It does no search, and knows nothing of the clauses added since the last solve or
/// `neuroglue_propagate`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_fixed(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, |handle| handle.call(Call::Fixed(lit)))
}

/// Takes in the clauses added since the last solve, and propagates their units. That ends the last
/// answer and counts as a solve, but cannot be stopped, and calls back only as `neuroglue_report`
/// does. The assumptions, the constraint, the limits and a stop still wait for the next solve. It
/// does nothing if there are no such clauses, or one is open.
///
/// Returns 20 if the clauses are known to have no model, and else 0, or a negative status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_propagate(solver: *mut c_void) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    match unsafe {
        attempt(solver, |handle, inner| {
            handle.take_in(inner, Call::Propagate).map(|()| inner.solver.is_refuted())
        })
    } {
        Ok(true) => Answer::Unsatisfiable as c_int,
        Ok(false) => Answer::Unknown as c_int,
        Err(status) => status,
    }
}

/// Makes every decision on the variable of `lit` choose `lit`, until `neuroglue_unphase`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_phase(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { steer(solver, Call::Phase(lit)) }
}

/// Leaves the value of the variable of `lit` to the solver again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_unphase(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { steer(solver, Call::Unphase(lit)) }
}

/// Hints that the variable of `lit` will be used again, so that simplification leaves it in the
/// formula. It is never needed for a right answer. Calls nest with those of `neuroglue_melt`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_freeze(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { with_status(solver, |inner| inner.request(Call::Freeze(lit))) }
}

/// Undoes one `neuroglue_freeze` of the variable of `lit`, if there is one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_melt(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { with_status(solver, |inner| inner.request(Call::Melt(lit))) }
}

/// Returns 1 if the variable of `lit` has a freeze that has not been undone, and else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_frozen(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, |handle| handle.call(Call::Frozen(lit)))
}

/// Runs `rounds` rounds of simplification now, and makes no decision. It counts as a solve: it
/// calls the callbacks, uses up the assumptions, the constraint and the limits, and ends the last
/// answer. A stop cuts its rounds short, but a limit does not.
///
/// Returns 10 or 20 if that settles the matter, and else 0. A refused call returns its status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_simplify(solver: *mut c_void, rounds: c_int) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    let answer = unsafe { attempt(solver, |handle, inner| handle.simplify(inner, rounds)) };
    answer.unwrap_or_else(|status| status)
}

/// Counts the variables up to `largest` in `neuroglue_variables`. It allocates nothing, and is
/// never needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_reserve(solver: *mut c_void, largest: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { with_status(solver, |inner| inner.reserve(largest)) }
}

/// The largest variable that has been added, assumed, constrained, phased, frozen, observed or
/// reserved. Any callback may call it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_variables(solver: *mut c_void) -> i32 {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { Handle::at(solver) }.map_or(0, |handle| handle.call(Call::Variables))
}

/// Writes the current formula to the file at `path`, as DIMACS. It may be simplified, and has
/// exactly the models of the closed clauses so far. Assumptions and the constraint are left out.
/// The last answer stays readable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_write_dimacs(solver: *mut c_void, path: *const c_char) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or a string.
    unsafe { with_status(solver, |inner| inner.write_dimacs(bytes(path, "path")?)) }
}

/// Returns an independent handle in the same state, which needs a release of its own. It has the
/// clauses, the last answer, the options, the statistics and what waits for the next solve, and
/// searches as the original would.
///
/// It has no callbacks, no proof and no pending `neuroglue_terminate`. If the original has solved,
/// the clone's option `check` is 0. After a failure it returns NULL, and `neuroglue_last_error` of
/// the original, which is unharmed, says why.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_clone(solver: *mut c_void) -> *mut c_void {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { attempt(solver, Handle::copy) }.unwrap_or(null_mut())
}

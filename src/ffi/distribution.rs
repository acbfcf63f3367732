//! The exported functions for programs that spread a formula over many solvers.

use std::ptr::NonNull;

use libc::{c_int, c_void, size_t};

use super::arguments::{attempt, with_status};
use super::callbacks::{Export, Import};
use super::failure::Failure;

/// Has each solve call `learned(data, literals, length, glue)` with the clauses of at most
/// `max_length` literals that it learns. The glue is the number of their decision levels, minus one.
/// NULL removes the callback. The rules of `ipasir_set_terminate` hold for it too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_set_export(
    solver: *mut c_void,
    data: *mut c_void,
    max_length: size_t,
    learned: Option<
        unsafe extern "C" fn(data: *mut c_void, literals: *const i32, length: size_t, glue: u32),
    >,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe {
        with_status(solver, |inner| {
            inner.callbacks.export = learned.map(|call| Export { call, data, max_length });
            Ok(())
        })
    }
}

/// Has each solve call `next(data, &literals, &length, &glue)` regularly, until that returns 0. To
/// hand over a clause, point `*literals` at its `*length` literals, which must last until the next
/// callback, and return 1. NULL removes the callback. The rules of `ipasir_set_terminate` hold for it too.
///
/// The formula must imply the clause, or an answer may be wrong. The solver may drop it, and does if it
/// has removed or never seen one of its variables. While a proof is written, `next` is not called.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_set_import(
    solver: *mut c_void,
    data: *mut c_void,
    next: Option<
        unsafe extern "C" fn(
            data: *mut c_void,
            literals: *mut *const i32,
            length: *mut size_t,
            glue: *mut u32,
        ) -> c_int,
    >,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe {
        with_status(solver, |inner| {
            inner.callbacks.import = next.map(|call| Import { call, data });
            Ok(())
        })
    }
}

/// Splits the formula under the assumptions and the constraint into cubes of up to `depth` literals.
/// They exclude each other, and every model extends one. It points `*literals` at `*length` numbers:
/// each cube without the assumptions, closed by a 0. They last until the next call that lends literals.
///
/// It takes the place of a solve, and returns 0 or a negative status. If splitting settles the matter,
/// it returns 10 or 20 as a solve would, with no cube. After a stop, the cubes are coarser.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_generate_cubes(
    solver: *mut c_void,
    depth: c_int,
    literals: *mut *const i32,
    length: *mut size_t,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or room for each result.
    let answer = unsafe {
        attempt(solver, |handle, inner| {
            let literals = NonNull::new(literals).ok_or(Failure::Null("literals"))?;
            let length = NonNull::new(length).ok_or(Failure::Null("length"))?;
            let cubes = handle.generate_cubes(inner, depth)?;
            let answer = cubes.answer();
            inner.lent = cubes.into_closed();
            literals.write(inner.lent.as_ptr());
            length.write(inner.lent.len());
            Ok(answer as c_int)
        })
    };
    answer.unwrap_or_else(|status| status)
}

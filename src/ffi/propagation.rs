//! The exported functions for propagators, for the listener of fixed literals, and for tracers.
#![allow(dead_code, reason = "some constants are for the header alone")]

use libc::{c_int, c_void, size_t};

use super::arguments::{attempt, steer, with_status};
use super::callbacks::{Fixed, Tracer};
use super::failure::Failure;
use super::handle::Handle;
use super::status::{NEUROGLUE_ERROR_NULL, NEUROGLUE_OK};
use crate::Call;

/// What `next_lemma` returns when it has no clause.
pub const NEUROGLUE_LEMMA_NONE: c_int = 0;

/// The clause joins the formula for good.
pub const NEUROGLUE_LEMMA_KEPT: c_int = 1;

/// The solver may drop the clause, as it does a learned one.
pub const NEUROGLUE_LEMMA_FORGETTABLE: c_int = 2;

/// A part of the formula that lives in the host, and takes part in the search (IPASIR-UP).
/// docs/propagators.md has the rules.
///
/// Start from a struct of zeros: any callback may be NULL. Each gets `data` first. A clause is
/// handed over by pointing `*literals` at its `*length` literals, which must last until the next
/// callback. A callback must not throw or `longjmp`. On its own handle it may call
/// `neuroglue_observe`, `neuroglue_unobserve`, `neuroglue_phase`, `neuroglue_unphase`,
/// `neuroglue_force_backtrack`, `neuroglue_is_decision`, `neuroglue_fixed`, `neuroglue_variables`,
/// `neuroglue_terminate` and `neuroglue_last_error`. What it asks for happens after it returns.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NeurogluePropagator {
    pub data: *mut c_void,
    /// If not 0, only `check_model` is called, and `next_lemma` after a rejection.
    pub is_lazy: c_int,
    /// These literals have become true, in this order. One that is true at the root may come again.
    pub assigned:
        Option<unsafe extern "C" fn(data: *mut c_void, literals: *const i32, length: size_t)>,
    /// A decision level opens. The root is level 0.
    pub new_level: Option<unsafe extern "C" fn(data: *mut c_void)>,
    /// All that was assigned since the level after this one opened is undone.
    pub backtrack: Option<unsafe extern "C" fn(data: *mut c_void, level: size_t)>,
    /// Returns a literal that the assignment implies, or 0.
    pub propagate: Option<unsafe extern "C" fn(data: *mut c_void) -> i32>,
    /// Hands over the reason for a literal from `propagate`: a clause that holds it, and whose other
    /// literals were false by then. Returns `NEUROGLUE_LEMMA_KEPT` or `NEUROGLUE_LEMMA_FORGETTABLE`.
    pub explain: Option<
        unsafe extern "C" fn(
            data: *mut c_void,
            lit: i32,
            literals: *mut *const i32,
            length: *mut size_t,
        ) -> c_int,
    >,
    /// Hands over a clause to add, whatever its literals' values. Returns a `NEUROGLUE_LEMMA_` value.
    pub next_lemma: Option<
        unsafe extern "C" fn(
            data: *mut c_void,
            literals: *mut *const i32,
            length: *mut size_t,
        ) -> c_int,
    >,
    /// Returns the literal to decide next. 0, or one with a value, leaves the choice to the solver.
    pub decide: Option<unsafe extern "C" fn(data: *mut c_void) -> i32>,
    /// Gets the true literal of each observed variable, by rising variable. Returns 0 to reject the
    /// model, which needs a lemma, a new observed variable or a forced backtrack.
    pub check_model:
        Option<unsafe extern "C" fn(data: *mut c_void, model: *const i32, length: size_t) -> c_int>,
}

/// A clause as the user or a propagator gave it.
pub const NEUROGLUE_PROOF_INPUT: c_int = 1;

/// A derived clause. Resolving its hints in turn, from the last to the first, yields exactly it.
pub const NEUROGLUE_PROOF_LEMMA: c_int = 2;

/// A clause is gone for good.
pub const NEUROGLUE_PROOF_DELETED: c_int = 3;

/// A clause is set aside, with a variable that has been removed.
pub const NEUROGLUE_PROOF_WEAKENED: c_int = 4;

/// A clause that was set aside is back, under the same number.
pub const NEUROGLUE_PROOF_RESTORED: c_int = 5;

/// A solve starts. The literals are its assumptions.
pub const NEUROGLUE_PROOF_QUERY: c_int = 6;

/// The solve ends with a model. The literals are its true ones.
pub const NEUROGLUE_PROOF_MODEL: c_int = 7;

/// A clause that shows why the solve fails: it negates failed assumptions, and perhaps one literal
/// of the constraint. It has one hint, or none if it is a tautology.
pub const NEUROGLUE_PROOF_CONCLUSION: c_int = 8;

/// The formula has no model. The number is that of the empty clause.
pub const NEUROGLUE_PROOF_REFUTED: c_int = 9;

/// One step of a proof. Inputs, lemmas and conclusions are numbered 1, 2, 3, without gaps.
#[repr(C)]
pub struct NeuroglueProofEvent {
    /// A `NEUROGLUE_PROOF_` value. Later releases may add more.
    pub kind: c_int,
    /// The number of the clause, or 0.
    pub id: i64,
    pub literals: *const i32,
    pub length: size_t,
    /// Numbers of earlier clauses.
    pub hints: *const i64,
    pub hint_count: size_t,
}

/// Connects a copy of `*propagator`, which takes part in every solve from now on. NULL disconnects.
/// Disconnecting or replacing one ends all observing, and leaves its clauses in the formula.
///
/// If a propagator breaks the rules, the solve returns 0, and `neuroglue_last_error` names the breach.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_connect_propagator(
    solver: *mut c_void,
    propagator: *const NeurogluePropagator,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or a propagator.
    unsafe { with_status(solver, |inner| inner.connect_propagator(propagator.as_ref().copied())) }
}

/// Lets the propagator hear and speak of the variable of `lit`, which may be new, fixed or removed.
/// Simplification leaves it in the formula. If it has a value during a solve, the search backtracks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_observe(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { steer(solver, Call::Observe(lit)) }
}

/// Undoes `neuroglue_observe`, however often that was called.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_unobserve(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { steer(solver, Call::Unobserve(lit)) }
}

/// Observes no variable any more. The propagator stays connected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_unobserve_all(solver: *mut c_void) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { steer(solver, Call::UnobserveAll) }
}

/// Returns 1 if the variable of `lit` got its value by a decision, or by an assumption that did not
/// hold already, and else 0. After a solve, it speaks of the trail that the solve ended with.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_is_decision(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    let Some(handle) = (unsafe { Handle::at(solver) }) else { return 0 };
    let inside = handle.in_callback(|context| context.control.is_decision(lit));
    inside
        .or_else(|| handle.enter_or_say(|inner| inner.solver.is_decision(lit)))
        .unwrap_or(false)
        .into()
}

/// Makes the search return to `level`, if it is above that. Only the callbacks `decide` and
/// `check_model` may call it. Their answer is dropped if the backtrack outdates it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_force_backtrack(solver: *mut c_void, level: size_t) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    let handle = unsafe { Handle::at(solver) };
    let outcome =
        handle.and_then(|handle| handle.in_callback(|context| context.force_backtrack(level)));
    match (handle, outcome.unwrap_or(Err(Failure::Misplaced))) {
        (None, _) => NEUROGLUE_ERROR_NULL,
        (Some(handle), outcome) => {
            outcome.map_or_else(|failure| handle.keep(&failure), |()| NEUROGLUE_OK)
        }
    }
}

/// Has `fixed(data, lit)` called once for each literal that comes to hold in every model from now
/// on, whether it is observed or not. NULL removes the callback. It may call what a propagator may.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_set_fixed_listener(
    solver: *mut c_void,
    data: *mut c_void,
    fixed: Option<unsafe extern "C" fn(data: *mut c_void, lit: i32)>,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe {
        with_status(solver, |inner| inner.set_listener(fixed.map(|call| Fixed { call, data })))
    }
}

/// Has `trace(data, event)` called for each step of the proof, in order. The event lasts until the
/// callback returns. Set it before the first solve; NULL removes it at any time. The rules of
/// `ipasir_set_terminate` hold for it too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_set_tracer(
    solver: *mut c_void,
    data: *mut c_void,
    trace: Option<unsafe extern "C" fn(data: *mut c_void, event: *const NeuroglueProofEvent)>,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe {
        with_status(solver, |inner| inner.set_tracer(trace.map(|call| Tracer { call, data })))
    }
}

/// Tells now what the next solve would tell first: the propagator returns to level 0, the tracer
/// gets the new clauses, and the listener the literals that their units fix. It is cheap enough to
/// follow every clause. If a new clause is a unit under the fixed literals, the last answer ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_report(solver: *mut c_void) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { attempt(solver, |handle, inner| handle.take_in(inner, Call::Report)) }
        .err()
        .unwrap_or(NEUROGLUE_OK)
}

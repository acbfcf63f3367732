//! The IPASIR calls, beneath both of their exported names.
//!
//! The four frequent ones test one byte and go straight to the solver. Refusing and recording
//! are kept out of line.

use std::ffi::CStr;
use std::sync::atomic::Ordering::Relaxed;

use libc::{c_char, c_int, c_void};

use super::callbacks::{Caller, Learn, Terminate};
use super::handle::{Handle, Inner};
use crate::formats::trace::{Call, Outcome};
use crate::{Answer, Solver};

const SIGNATURE: &str = concat!(
    "neuroglue_",
    env!("CARGO_PKG_VERSION_MAJOR"),
    "_",
    env!("CARGO_PKG_VERSION_MINOR"),
    "_",
    env!("CARGO_PKG_VERSION_PATCH"),
    "\0"
);

pub fn signature() -> *const c_char {
    CStr::from_bytes_with_nul(SIGNATURE.as_bytes()).unwrap_or_default().as_ptr()
}

impl Handle {
    #[inline(always)]
    pub fn add(&self, literal: i32) {
        let add = move |handle: &Self, solver: &mut Solver| {
            solver.add(literal).unwrap_or_else(|error| handle.say(error));
        };
        self.frequent(add, move |()| Call::Add(literal));
    }

    #[inline(always)]
    pub fn assume(&self, literal: i32) {
        let assume = move |handle: &Self, solver: &mut Solver| {
            solver.assume(literal).unwrap_or_else(|error| handle.say(error));
        };
        self.frequent(assume, move |()| Call::Assume(literal));
    }

    #[inline(always)]
    pub fn value(&self, literal: i32) -> i32 {
        let signed = move |is_true| if is_true { literal } else { literal.wrapping_neg() };
        self.frequent(
            move |_, solver| solver.value(literal).map_or(0, signed),
            move |value| Call::Val { literal, value },
        )
    }

    #[inline(always)]
    pub fn failed(&self, literal: i32) -> c_int {
        let call = move |failed| Call::Failed { literal, failed };
        self.frequent(move |_, solver| solver.failed(literal), call).into()
    }

    pub fn solve(&self) -> c_int {
        self.enter_or_say(|inner| self.run_solve(inner)).unwrap_or(Answer::Unknown) as c_int
    }

    pub fn set_terminate(
        &self,
        data: *mut c_void,
        call: Option<unsafe extern "C" fn(*mut c_void) -> c_int>,
    ) {
        let terminate = call.map(|call| Terminate { call, data });
        self.enter_or_say(|inner| inner.callbacks.terminate = terminate);
    }

    pub fn set_learn(
        &self,
        data: *mut c_void,
        max_length: c_int,
        call: Option<unsafe extern "C" fn(*mut c_void, *mut i32)>,
    ) {
        let learn = call.zip(max_length.try_into().ok());
        let learn = learn.map(|(call, max_length)| Learn { call, data, max_length });
        self.enter_or_say(|inner| inner.callbacks.learn = learn);
    }

    fn run_solve(&self, Inner { solver, callbacks, recorder }: &mut Inner) -> Answer {
        recorder.begin_solve();
        let mut caller = Caller::new(*callbacks, &self.stop);
        let answer = solver.solve_with(&mut caller).unwrap_or_else(|error| {
            self.say(error);
            Answer::Unknown
        });
        // Cleared last, so that a stop which comes just before a solve is not lost.
        self.stop.store(false, Relaxed);
        recorder.end_solve(match (answer, caller.stopped_at) {
            (Answer::Satisfiable, _) => Outcome::Satisfiable,
            (Answer::Unsatisfiable, _) => Outcome::Unsatisfiable,
            (Answer::Unknown, Some(poll)) => Outcome::Stopped { poll },
            (Answer::Unknown, None) => Outcome::Unknown,
        });
        answer
    }

    /// Runs `work`, which calls no callback. A trace gets the `call` made from its result.
    #[inline(always)]
    fn frequent<T: Copy + Default>(
        &self,
        work: impl FnOnce(&Self, &mut Solver) -> T,
        call: impl FnOnce(T) -> Call<'static>,
    ) -> T {
        // SAFETY: `work` runs no code of the host.
        match unsafe { self.idle_solver() } {
            Some(solver) => work(self, solver),
            None => self.refuse_or_record(work, call),
        }
    }

    #[cold]
    #[inline(never)]
    fn refuse_or_record<T: Copy + Default>(
        &self,
        work: impl FnOnce(&Self, &mut Solver) -> T,
        call: impl FnOnce(T) -> Call<'static>,
    ) -> T {
        let result = self.enter_or_say(|inner| {
            let result = work(self, &mut inner.solver);
            inner.recorder.record(call(result));
            result
        });
        result.unwrap_or_default()
    }
}

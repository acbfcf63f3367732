//! The calls that solve or set a callback, beneath their exported names.

use std::ffi::CStr;
use std::sync::atomic::Ordering::Relaxed;

use libc::{c_char, c_int, c_void};

use super::callbacks::{Caller, Learn, Terminate};
use super::failure::Failure;
use super::handle::{Handle, Inner};
use crate::Answer;
use crate::formats::trace::{Call, Outcome};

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
    pub fn solve(&self) -> c_int {
        self.enter_or_say(|inner| self.run_solve(inner, None)).unwrap_or(Answer::Unknown) as c_int
    }

    pub fn simplify(&self, inner: &mut Inner, rounds: c_int) -> Result<Answer, Failure> {
        let rounds = rounds.try_into().map_err(|_| Failure::Negative("rounds"))?;
        Ok(self.run_solve(inner, Some(rounds)))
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

    /// Searches, or only simplifies if there are `rounds`.
    #[inline(always)]
    fn run_solve(&self, inner: &mut Inner, rounds: Option<u32>) -> Answer {
        let Inner { solver, callbacks, recorder, .. } = inner;
        recorder.begin_solve(rounds);
        let mut caller = Caller::new(*callbacks, &self.stop);
        let result = match rounds {
            None => solver.solve_with(&mut caller),
            Some(rounds) => solver.simplify(rounds, &mut caller),
        };
        let answer = result.unwrap_or_else(|error| {
            self.say(error);
            Answer::Unknown
        });
        // Cleared last, so that a stop which comes just before a solve is not lost.
        self.stop.store(false, Relaxed);
        let outcome = match (answer, caller.stopped_at) {
            (Answer::Satisfiable, _) => Outcome::Satisfiable,
            (Answer::Unsatisfiable, _) => Outcome::Unsatisfiable,
            (Answer::Unknown, Some(poll)) => Outcome::Stopped { poll },
            (Answer::Unknown, None) => Outcome::Unknown,
        };
        recorder.end_solve(Call::solve_or_simplify(rounds, outcome));
        answer
    }
}

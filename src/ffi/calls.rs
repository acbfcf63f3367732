//! The calls that return no status, beneath their exported names.

use std::ffi::CStr;
use std::sync::atomic::Ordering::Relaxed;

use libc::{c_char, c_int, c_void};

use super::callbacks::{Caller, Learn, Terminate};
use super::failure::Failure;
use super::handle::{Handle, Inner};
use crate::{Breach, Call, Cubes, Error, Host, Outcome, Reply, Solver};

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
    /// Makes a call that runs no callback. Hosts make hundreds of millions of these, so it tests
    /// one byte and goes straight to the solver. Refusing and recording are out of line.
    #[inline(always)]
    pub fn call(&self, call: Call) -> i32 {
        // SAFETY: the call gets no host, so it runs no code of one.
        match unsafe { self.idle_solver() } {
            Some(solver) => self.apply_or_say(solver, call).number(),
            None => self.refuse_or_record(call),
        }
    }

    pub fn solve(&self) -> c_int {
        self.enter_or_say(|inner| self.run_solve(inner, Call::Solve).number()).unwrap_or(0)
    }

    pub fn simplify(&self, inner: &mut Inner, rounds: c_int) -> Result<c_int, Failure> {
        let rounds = rounds.try_into().map_err(|_| Failure::Negative("rounds"))?;
        Ok(self.run_solve(inner, Call::Simplify(rounds)).number())
    }

    pub fn generate_cubes(&self, inner: &mut Inner, depth: c_int) -> Result<Cubes, Failure> {
        let depth = depth.try_into().map_err(|_| Failure::Negative("depth"))?;
        Ok(inner.solver.splitter()?.split(depth, |call| match call {
            Call::Solve | Call::Simplify(_) => {
                let reply = self.run_solve(inner, call);
                inner.solver.poison().cloned().map_or(Ok(reply), Err)
            }
            _ => inner.solver.apply(call, &mut ()).inspect(|&it| inner.recorder.record(call, it)),
        })?)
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
        self.enter_or_say(|inner| {
            (inner.callbacks.learn, inner.callbacks.owes_empty_clause) = (learn, false);
        });
    }

    #[inline(always)]
    fn apply_or_say(&self, solver: &mut Solver, call: Call) -> Reply {
        solver.apply(call, &mut ()).map_err(|error| self.say(error)).unwrap_or(Reply::Nothing)
    }

    #[cold]
    #[inline(never)]
    fn refuse_or_record(&self, call: Call) -> i32 {
        let reply = self.enter(|inner| {
            let reply = self.apply_or_say(&mut inner.solver, call);
            inner.recorder.record(call, reply);
            reply
        });
        let inside = || match call {
            Call::Variables => self
                .in_callback(|context| context.control.variables())
                .or(Some(self.variables.get())),
            Call::Fixed(_) => {
                self.in_callback(|context| context.apply(call).map_or(0, Reply::number))
            }
            _ => None,
        };
        reply.map(Reply::number).or_else(inside).unwrap_or_else(|| {
            self.say(Failure::Busy);
            0
        })
    }

    /// Makes a call that may take in clauses, and says whether it did. Only then is it recorded.
    pub fn take_in(&self, inner: &mut Inner, call: Call) -> Result<(), Failure> {
        if let reply @ Reply::Flag(true) = self.apply_with_callbacks(inner, call)? {
            inner.recorder.record(call, reply);
        }
        Ok(())
    }

    #[inline(always)]
    fn apply_with_callbacks(&self, inner: &mut Inner, call: Call) -> Result<Reply, Error> {
        let Inner { solver, callbacks, recorder, .. } = inner;
        self.variables.set(solver.variables());
        let mut caller = Caller { handle: self, callbacks, recorder };
        let reply = solver.apply(call, &mut caller)?;
        if caller.callbacks.owes_empty_clause && solver.is_refuted() {
            caller.callbacks.owes_empty_clause = false;
            caller.learned(&[]);
        }
        Ok(reply)
    }

    #[inline(always)]
    fn run_solve(&self, inner: &mut Inner, call: Call) -> Reply {
        if inner.recorder.is_on() {
            let has_inner_calls =
                inner.callbacks.propagator.is_some() || inner.callbacks.fixed.is_some();
            inner.recorder.begin_solve(call, has_inner_calls);
        }
        let reply = self.apply_with_callbacks(inner, call).unwrap_or_else(|error| {
            if let Error::Breach(Breach::ReasonLacksLiteral(_) | Breach::ReasonNotFalse { .. }) =
                error
            {
                inner.recorder.drop_lemma();
            }
            self.say(error);
            Reply::Outcome(Outcome::Unknown)
        });
        // Cleared last, so that a stop which comes just before a solve is not lost.
        self.stop.store(false, Relaxed);
        if inner.recorder.is_on() {
            inner.recorder.end_solve(call, reply);
        }
        reply
    }
}

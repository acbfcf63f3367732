//! The calls that return no status, some of which hosts make hundreds of millions of times.
//!
//! Each tests one byte and goes straight to the solver. Refusing and recording are out of line.
//! They are types rather than closures, which the compiler would not inline.

use super::handle::Handle;
use crate::formats::trace::Call;
use crate::{Error, Solver};

/// A call that runs no callback. Its literal or result is 0 where C has none.
pub trait Frequent {
    fn run(solver: &mut Solver, literal: i32) -> Result<i32, Error>;
    fn as_recorded(literal: i32, result: i32) -> Call<'static>;
}

pub struct Add;
pub struct Assume;
pub struct Val;
pub struct Failed;
pub struct Constrain;
pub struct ConstraintFailed;
pub struct Fixed;
pub struct Frozen;
pub struct Variables;

impl Frequent for Add {
    #[inline(always)]
    fn run(solver: &mut Solver, literal: i32) -> Result<i32, Error> {
        solver.add(literal).map(|()| 0)
    }

    fn as_recorded(literal: i32, _: i32) -> Call<'static> {
        Call::Add(literal)
    }
}

impl Frequent for Assume {
    #[inline(always)]
    fn run(solver: &mut Solver, literal: i32) -> Result<i32, Error> {
        solver.assume(literal).map(|()| 0)
    }

    fn as_recorded(literal: i32, _: i32) -> Call<'static> {
        Call::Assume(literal)
    }
}

impl Frequent for Val {
    #[inline(always)]
    fn run(solver: &mut Solver, literal: i32) -> Result<i32, Error> {
        Ok(solver.value(literal).map_or(0, |is_true| if is_true { literal } else { -literal }))
    }

    fn as_recorded(literal: i32, value: i32) -> Call<'static> {
        Call::Val { literal, value }
    }
}

impl Frequent for Failed {
    #[inline(always)]
    fn run(solver: &mut Solver, literal: i32) -> Result<i32, Error> {
        Ok(solver.failed(literal).into())
    }

    fn as_recorded(literal: i32, result: i32) -> Call<'static> {
        Call::Failed { literal, failed: result != 0 }
    }
}

impl Frequent for Constrain {
    #[inline(always)]
    fn run(solver: &mut Solver, literal: i32) -> Result<i32, Error> {
        solver.constrain(literal).map(|()| 0)
    }

    fn as_recorded(literal: i32, _: i32) -> Call<'static> {
        Call::Constrain(literal)
    }
}

impl Frequent for ConstraintFailed {
    #[inline(always)]
    fn run(solver: &mut Solver, _: i32) -> Result<i32, Error> {
        Ok(solver.constraint_failed().into())
    }

    fn as_recorded(_: i32, result: i32) -> Call<'static> {
        Call::ConstraintFailed(result != 0)
    }
}

impl Frequent for Fixed {
    #[inline(always)]
    fn run(solver: &mut Solver, literal: i32) -> Result<i32, Error> {
        Ok(solver.fixed(literal).map_or(0, |is_true| if is_true { 1 } else { -1 }))
    }

    fn as_recorded(literal: i32, sign: i32) -> Call<'static> {
        Call::Fixed { literal, sign }
    }
}

impl Frequent for Frozen {
    #[inline(always)]
    fn run(solver: &mut Solver, literal: i32) -> Result<i32, Error> {
        Ok(solver.is_frozen(literal).into())
    }

    fn as_recorded(literal: i32, result: i32) -> Call<'static> {
        Call::Frozen { literal, frozen: result != 0 }
    }
}

impl Frequent for Variables {
    #[inline(always)]
    fn run(solver: &mut Solver, _: i32) -> Result<i32, Error> {
        Ok(solver.variables())
    }

    fn as_recorded(_: i32, result: i32) -> Call<'static> {
        Call::Variables(result)
    }
}

impl Handle {
    #[inline(always)]
    pub fn call<F: Frequent>(&self, literal: i32) -> i32 {
        // SAFETY: a frequent call runs no code of the host.
        match unsafe { self.idle_solver() } {
            Some(solver) => self.run::<F>(solver, literal),
            None => self.refuse_or_record::<F>(literal),
        }
    }

    #[inline(always)]
    fn run<F: Frequent>(&self, solver: &mut Solver, literal: i32) -> i32 {
        F::run(solver, literal).map_err(|error| self.say(error)).unwrap_or(0)
    }

    #[cold]
    #[inline(never)]
    fn refuse_or_record<F: Frequent>(&self, literal: i32) -> i32 {
        let result = self.enter_or_say(|inner| {
            let result = self.run::<F>(&mut inner.solver, literal);
            inner.recorder.record(F::as_recorded(literal, result));
            result
        });
        result.unwrap_or(0)
    }
}

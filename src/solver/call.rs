//! A call on a solver as a value, which the C boundary, traces, their replay and the tester share.

use super::engine::Task;
use super::{Answer, Error, Limit, Solver};
use crate::Host;

/// One call with its arguments, which are as the host gave them, legal or not. Each stands for the
/// method of [`Solver`] that it names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Call<'a> {
    /// [`Solver::add`].
    Add(i32),
    /// [`Solver::assume`].
    Assume(i32),
    /// [`Solver::solve_with`]. The reply is its outcome.
    Solve,
    /// [`Solver::value`]. The reply is the literal if it is true, its negation if not, or else 0.
    Value(i32),
    /// [`Solver::failed`]. The reply is a flag.
    Failed(i32),
    /// [`Solver::set_option`].
    SetOption {
        /// The option's name.
        name: &'a str,
        /// Its new value.
        value: &'a str,
    },
    /// [`Solver::constrain`].
    Constrain(i32),
    /// [`Solver::constraint_failed`]. The reply is a flag.
    ConstraintFailed,
    /// [`Solver::limit`].
    Limit(Limit, Option<u64>),
    /// [`Solver::fixed`]. The reply is 1 for true, -1 for false, or else 0.
    Fixed(i32),
    /// [`Solver::phase`].
    Phase(i32),
    /// [`Solver::unphase`].
    Unphase(i32),
    /// [`Solver::freeze`].
    Freeze(i32),
    /// [`Solver::melt`].
    Melt(i32),
    /// [`Solver::is_frozen`]. The reply is a flag.
    Frozen(i32),
    /// [`Solver::simplify`], for this many rounds. The reply is its outcome.
    Simplify(u32),
    /// [`Solver::propagate`]. The reply is a flag.
    Propagate,
    /// [`Solver::reserve`].
    Reserve(i32),
    /// [`Solver::variables`]. The reply is a number.
    Variables,
    /// What [`Solver::write_dimacs`] does to the solver: it finishes work that a stop cut short.
    WriteDimacs,
    /// [`Solver::try_clone`], after which the clone takes the solver's place.
    Clone,
    /// [`Solver::observe`].
    Observe(i32),
    /// [`Solver::unobserve`].
    Unobserve(i32),
    /// [`Solver::unobserve_all`].
    UnobserveAll,
    /// [`Solver::disconnect_propagator`].
    DisconnectPropagator,
    /// [`Solver::report`]. The reply is a flag.
    Report,
    /// [`Solver::reset_assumptions`].
    ResetAssumptions,
    /// [`Solver::reset_constraint`].
    ResetConstraint,
    /// [`Solver::flip`]. The reply is a flag.
    Flip(i32),
    /// [`Solver::is_flippable`]. The reply is a flag.
    Flippable(i32),
    /// [`Solver::lookahead`]. The reply is the literal, or else 0.
    Lookahead,
    /// Does nothing. In a trace, it says that a propagator has let the solver drop some of the
    /// clauses that follow.
    Forgettable,
    /// [`Solver::add_xor`].
    AddXor(&'a [i32]),
}

impl Call<'_> {
    /// The word that starts its line in a trace.
    pub fn name(self) -> &'static str {
        match self {
            Self::Add(_) => "add",
            Self::Assume(_) => "assume",
            Self::Solve => "solve",
            Self::Value(_) => "val",
            Self::Failed(_) => "failed",
            Self::SetOption { .. } => "option",
            Self::Constrain(_) => "constrain",
            Self::ConstraintFailed => "constraint_failed",
            Self::Limit(..) => "limit",
            Self::Fixed(_) => "fixed",
            Self::Phase(_) => "phase",
            Self::Unphase(_) => "unphase",
            Self::Freeze(_) => "freeze",
            Self::Melt(_) => "melt",
            Self::Frozen(_) => "frozen",
            Self::Simplify(_) => "simplify",
            Self::Propagate => "propagate",
            Self::Reserve(_) => "reserve",
            Self::Variables => "variables",
            Self::WriteDimacs => "write_dimacs",
            Self::Clone => "clone",
            Self::Observe(_) => "observe",
            Self::Unobserve(_) => "unobserve",
            Self::UnobserveAll => "unobserve_all",
            Self::DisconnectPropagator => "disconnect_propagator",
            Self::Report => "report",
            Self::ResetAssumptions => "reset_assumptions",
            Self::ResetConstraint => "reset_constraint",
            Self::Flip(_) => "flip",
            Self::Flippable(_) => "flippable",
            Self::Lookahead => "lookahead",
            Self::Forgettable => "forgettable",
            Self::AddXor(_) => "xor",
        }
    }
}

/// What a [`Call`] returned.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// The call returns nothing.
    Nothing,
    /// Yes or no.
    Flag(bool),
    /// A literal, a sign or a count.
    Number(i32),
    /// How a solve or a simplification ended.
    Outcome(Outcome),
}

impl Reply {
    /// What the C function returns, or 0 if that is nothing.
    #[inline]
    pub fn number(self) -> i32 {
        match self {
            Self::Nothing => 0,
            Self::Flag(flag) => flag.into(),
            Self::Number(number) => number,
            Self::Outcome(outcome) => outcome.answer() as i32,
        }
    }
}

/// How a solve ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// It returned 10.
    Satisfiable,
    /// It returned 20.
    Unsatisfiable,
    /// It returned 0 of its own accord: a limit or an error.
    Unknown,
    /// It returned 0 because the host stopped it. Polls follow a schedule of work, so stopping at
    /// the same one repeats the search exactly.
    Stopped {
        /// Which poll of this solve saw the stop, counted from 1.
        poll: u64,
    },
    /// It never returned: the host crashed or was killed.
    Unfinished,
}

impl Outcome {
    /// The answer, without the reason why there is none.
    #[inline]
    pub fn answer(self) -> Answer {
        match self {
            Self::Satisfiable => Answer::Satisfiable,
            Self::Unsatisfiable => Answer::Unsatisfiable,
            Self::Unknown | Self::Stopped { .. } | Self::Unfinished => Answer::Unknown,
        }
    }
}

impl Solver {
    /// Makes a call. Only one that solves, simplifies, propagates or reports uses the `host`.
    // Inlined, so that a call whose kind is known costs no more than its method.
    #[inline(always)]
    pub fn apply(&mut self, call: Call, host: &mut dyn Host) -> Result<Reply, Error> {
        let signed = |value: Option<bool>, number: i32| {
            Reply::Number(value.map_or(0, |is_true| if is_true { number } else { -number }))
        };
        match call {
            Call::Solve => return self.run(Task::Search, host).map(Reply::Outcome),
            Call::Simplify(rounds) => {
                return self.run(Task::Simplify { rounds }, host).map(Reply::Outcome);
            }
            Call::Propagate => return self.propagate_with(host).map(Reply::Flag),
            Call::Report => return self.report(host).map(Reply::Flag),
            Call::Flip(literal) => return self.flip(literal).map(Reply::Flag),
            Call::Flippable(literal) => return self.is_flippable(literal).map(Reply::Flag),
            Call::Lookahead => {
                return self.lookahead().map(|found| Reply::Number(found.unwrap_or(0)));
            }
            Call::Value(literal) => return Ok(signed(self.value(literal), literal)),
            Call::Fixed(literal) => return Ok(signed(self.fixed(literal), 1)),
            Call::Failed(literal) => return Ok(Reply::Flag(self.failed(literal))),
            Call::ConstraintFailed => return Ok(Reply::Flag(self.constraint_failed())),
            Call::Frozen(literal) => return Ok(Reply::Flag(self.is_frozen(literal))),
            Call::Variables => return Ok(Reply::Number(self.variables())),
            Call::Add(literal) => self.add(literal)?,
            Call::Assume(literal) => self.assume(literal)?,
            Call::Constrain(literal) => self.constrain(literal)?,
            Call::SetOption { name, value } => self.set_option(name, value)?,
            Call::Limit(limit, most) => self.limit(limit, most),
            Call::Phase(literal) => self.phase(literal)?,
            Call::Unphase(literal) => self.unphase(literal)?,
            Call::Freeze(literal) => self.freeze(literal)?,
            Call::Melt(literal) => self.melt(literal)?,
            Call::Reserve(largest) => self.reserve(largest),
            Call::WriteDimacs => self.finish_rebuild()?,
            Call::Clone => self.become_clone()?,
            Call::Observe(literal) => self.observe(literal)?,
            Call::Unobserve(literal) => self.unobserve(literal)?,
            Call::UnobserveAll => self.unobserve_all()?,
            Call::DisconnectPropagator => self.disconnect_propagator()?,
            Call::ResetAssumptions => self.reset_assumptions(),
            Call::ResetConstraint => self.reset_constraint(),
            Call::Forgettable => {}
            Call::AddXor(literals) => self.add_xor(literals)?,
        }
        Ok(Reply::Nothing)
    }

    pub(super) fn run(&mut self, task: Task, host: &mut dyn Host) -> Result<Outcome, Error> {
        self.clocked(host, |engine, options, clock| {
            Ok(match engine.solve(task, options, clock)? {
                Answer::Satisfiable => Outcome::Satisfiable,
                Answer::Unsatisfiable => Outcome::Unsatisfiable,
                Answer::Unknown => {
                    clock.stopped_at().map_or(Outcome::Unknown, |poll| Outcome::Stopped { poll })
                }
            })
        })?
    }

    /// Out of line, since a solver is large on the stack.
    #[inline(never)]
    fn become_clone(&mut self) -> Result<(), Error> {
        self.try_clone().map(|clone| *self = clone)
    }
}

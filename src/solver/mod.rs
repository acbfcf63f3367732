//! The safe Rust API: call states, errors and poisoning.

mod call;
mod constraint;
mod cubes;
mod dump;
mod engine;
mod environment;
mod error;
mod extensions;
mod hints;
mod inspect;
mod limit;
#[cfg(test)]
mod own_variables;
mod partners;
#[cfg(test)]
mod planted_faults;
mod predict;
mod queue;
mod settings;
mod team;
mod xor;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub use call::{Call, Outcome, Reply};
pub use cubes::Cubes;
use engine::{Engine, Task};
pub use error::Error;
pub use inspect::Size;
pub use limit::Limit;
pub use predict::Prediction;
pub use team::refuse_threads_after;

use crate::kernel::Clock;
use crate::memory::{Account, replenish_reserve};
use crate::options::Options;
use crate::proof::{Format, Output};
use crate::{Host, Statistics};

/// What a solve found. The numbers are those of IPASIR and of the SAT Competition.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    /// The solve was stopped, or met a limit.
    Unknown = 0,
    /// There is a model in which the assumptions hold.
    Satisfiable = 10,
    /// There is none.
    Unsatisfiable = 20,
}

/// An incremental SAT solver.
///
/// A call that would lose part of the formula poisons it: its clauses are freed, and every later
/// call that needs them returns the same error.
#[derive(Debug)]
pub struct Solver {
    engine: Engine,
    options: Options,
    statistics: Statistics,
    account: Account,
    poison: Option<Error>,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

/// A stop may have left the proof's files behind the search.
impl Drop for Solver {
    fn drop(&mut self) {
        if self.engine.proof().owes_files() {
            // Whoever needs to hear of a failure has closed the proof before.
            let _ = self.guarded(|engine, _, _| engine.proof_mut().flush());
        }
        // This may be within a callback of another solver, whose account is open.
        self.account.charging(|| self.engine = Engine::default());
    }
}

impl Solver {
    /// A solver with no clauses and the default options. It does not read the environment.
    pub fn new() -> Self {
        replenish_reserve();
        let (engine, options, statistics) = Default::default();
        Self { engine, options, statistics, account: Account::within(0), poison: None }
    }

    /// Adds a literal to the open clause, or closes that clause with 0.
    #[inline(always)]
    pub fn add(&mut self, literal: i32) -> Result<(), Error> {
        if self.engine.try_add(literal) { Ok(()) } else { self.add_with_care(literal) }
    }

    /// Adds these literals to the open clause, which is usually empty, and closes it.
    #[inline]
    pub fn add_clause(&mut self, literals: &[i32]) -> Result<(), Error> {
        if let Some(&bad) = literals.iter().find(|&&literal| literal & i32::MAX == 0) {
            self.refuse_minimum(bad)?;
            return Err(Error::ZeroLiteral);
        }
        self.guarded(|engine, _, _| {
            literals.iter().for_each(|&literal| engine.add(literal));
            engine.add(0);
        })
    }

    /// Assumes a literal for the next solve only, however that one ends.
    #[inline(always)]
    pub fn assume(&mut self, literal: i32) -> Result<(), Error> {
        if self.engine.try_assume(literal) { Ok(()) } else { self.assume_with_care(literal) }
    }

    /// Solves the clauses so far under the assumptions.
    pub fn solve(&mut self) -> Result<Answer, Error> {
        self.solve_with(&mut ())
    }

    /// As [`Self::solve`], with a host that may stop it and receive learned clauses.
    pub fn solve_with(&mut self, host: &mut dyn Host) -> Result<Answer, Error> {
        self.run(Task::Search, host).map(Outcome::answer)
    }

    /// Whether a literal is true in the model, which lasts until the next solve. A variable that
    /// the solver had not seen is false. `None` if there is no model, or this is no literal.
    #[inline(always)]
    pub fn value(&mut self, literal: i32) -> Option<bool> {
        if literal & i32::MAX == 0 || self.poison.is_some() {
            return None;
        }
        // Too frequent to open the account for, and it allocates next to nothing.
        let read = catch_unwind(AssertUnwindSafe(|| self.engine.value(literal)));
        read.map_err(|payload| self.poison_with(Error::from_unwind(&*payload))).ok().flatten()
    }

    /// Whether an assumption on this variable, in either sign, is among those that the last solve
    /// found unsatisfiable together.
    #[inline]
    pub fn failed(&self, literal: i32) -> bool {
        let failed = self.failed_assumptions();
        failed.binary_search_by_key(&literal.unsigned_abs(), |other| other.unsigned_abs()).is_ok()
    }

    /// The assumptions that the last solve found unsatisfiable together, by rising variable.
    pub fn failed_assumptions(&self) -> &[i32] {
        &self.engine.core.assumptions
    }

    /// The counters over the solver's life.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// The bytes that its tables have room for, without its workers'. The option `memory_limit` bounds them.
    pub fn memory(&self) -> u64 {
        self.account.held()
    }

    /// The error that poisoned the solver.
    pub fn poison(&self) -> Option<&Error> {
        self.poison.as_ref()
    }

    /// Also writes a proof, which is flushed at the end of each solve. Call it before the first
    /// solve.
    pub fn trace_proof(&mut self, format: Format, output: Output) -> Result<(), Error> {
        self.unless_xors()?;
        Ok(self.guarded(|engine, _, _| engine.proof_mut().write_to(format, output))??)
    }

    /// For tests: starts clause numbers and stamps this close to 2^32, to show that they wrap well.
    #[doc(hidden)]
    pub fn advance_counters(&mut self, headroom: u32) {
        self.engine.proof_mut().skip_ids(u32::MAX - headroom);
        let kernel = &mut self.engine.kernel;
        let taken = headroom.saturating_add(kernel.variables.count() as u32 + 2);
        kernel.order.restamp((u32::MAX - taken).max(1));
    }

    #[inline(never)]
    fn add_with_care(&mut self, literal: i32) -> Result<(), Error> {
        self.refuse_minimum(literal)?;
        self.guarded(|engine, _, _| engine.add(literal))
    }

    #[inline(never)]
    fn assume_with_care(&mut self, literal: i32) -> Result<(), Error> {
        self.refuse_minimum(literal)?;
        Error::unless_literal(literal)?;
        self.guarded(|engine, _, _| engine.assume(literal))
    }

    #[inline]
    fn refuse_minimum(&mut self, literal: i32) -> Result<(), Error> {
        if literal == i32::MIN { Err(self.poison_with(Error::BadLiteral)) } else { Ok(()) }
    }

    /// Runs `work` unless the solver is poisoned, and poisons it if `work` unwinds.
    #[inline(always)]
    fn guarded<T>(
        &mut self,
        work: impl FnOnce(&mut Engine, &Options, &mut Statistics) -> T,
    ) -> Result<T, Error> {
        if let Some(poison) = &self.poison {
            return Err(poison.clone());
        }
        // Unwind safe: the engine is dropped unread after an unwind.
        let work = AssertUnwindSafe(|| work(&mut self.engine, &self.options, &mut self.statistics));
        self.account
            .charging(|| catch_unwind(work))
            .map_err(|payload| self.poison_with(Error::from_unwind(&*payload)))
    }

    /// As [`Self::guarded`], for work that `host` may stop.
    #[inline(always)]
    fn clocked<T>(
        &mut self,
        host: &mut dyn Host,
        work: impl FnOnce(&mut Engine, &Options, &mut Clock) -> T,
    ) -> Result<T, Error> {
        self.guarded(|engine, options, statistics| {
            work(engine, options, &mut Clock::new(statistics, host, options.poll_interval))
        })
    }

    #[cold]
    fn poison_with(&mut self, error: Error) -> Error {
        let is_limit = matches!(error, Error::Memory) && self.account.has_met_limit();
        let error = if is_limit { Error::MemoryLimit } else { error };
        self.account.charging(|| self.engine = Engine::default());
        // Before the host takes what was freed: another solver may run out next.
        replenish_reserve();
        self.poison.get_or_insert(error).clone()
    }
}

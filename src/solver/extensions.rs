//! What model checkers and SMT solvers call beyond IPASIR.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::engine::{Engine, Task};
use super::{Answer, Error, Limit, Outcome, Solver};
use crate::Host;
use crate::external::Sight;
use crate::kernel::Place;
use crate::memory::replenish_reserve;
use crate::propagator::View;

impl Solver {
    /// Adds a literal to the constraint, or closes it with 0. The constraint is one clause that
    /// holds for the next solve only. A literal after the 0 starts one that replaces it.
    pub fn constrain(&mut self, literal: i32) -> Result<(), Error> {
        self.refuse_minimum(literal)?;
        self.guarded(|engine, _, _| engine.constrain(literal))
    }

    /// Whether the last solve needed its constraint, besides the failed assumptions, to be
    /// unsatisfiable.
    pub fn constraint_failed(&self) -> bool {
        self.engine.core.has_constraint
    }

    /// Takes the place of a limit's option for the next solve only. `None` means no limit.
    pub fn limit(&mut self, limit: Limit, most: Option<u64>) {
        self.engine.limits.set(limit, most);
    }

    /// The value that a literal has in every model, if the solves so far have come across it.
    pub fn fixed(&self, literal: i32) -> Option<bool> {
        Sight::of(&self.engine.kernel).fixed(literal)
    }

    /// Takes in the clauses added since the last solve and propagates their units, so that
    /// [`Self::fixed`] and [`Self::is_refuted`] know of them. That ends the last answer, and counts as
    /// a solve, but the assumptions, the constraint and the limits still wait for the next one.
    ///
    /// Returns whether it did so: it does nothing if there are no such clauses, or one is open.
    pub fn propagate(&mut self) -> Result<bool, Error> {
        self.propagate_with(&mut ())
    }

    /// As [`Self::propagate`]. If it did anything, the host hears of it as after [`Self::report`].
    pub(super) fn propagate_with(&mut self, host: &mut dyn Host) -> Result<bool, Error> {
        if !self.guarded(|engine, _, _| engine.can_take_in())? {
            return Ok(false);
        }
        self.statistics.solves += 1;
        self.clocked(host, |engine, options, clock| {
            engine.take_in(options, clock.statistics)?;
            engine.report(clock);
            Ok::<(), Error>(engine.proof_mut().flush()?)
        })??;
        Ok(true)
    }

    /// Drops the assumptions that wait for the next solve.
    pub fn reset_assumptions(&mut self) {
        self.engine.assumptions.clear();
    }

    /// Drops the constraint that waits for the next solve, closed or not.
    pub fn reset_constraint(&mut self) {
        self.engine.constraint.clear();
    }

    /// The assumptions that wait for the next solve.
    pub fn assumptions(&self) -> impl Iterator<Item = i32> {
        let numbering = self.engine.kernel.variables.numbering();
        self.engine.assumptions.iter().filter_map(|&lit| numbering.user(lit))
    }

    /// Whether the clauses are known to have no model, whatever is assumed.
    pub fn is_refuted(&self) -> bool {
        self.engine.kernel.clauses.is_refuted() && self.engine.proof().fault().is_none()
    }

    /// Makes every decision on the literal's variable choose this literal, until [`Self::unphase`].
    pub fn phase(&mut self, literal: i32) -> Result<(), Error> {
        Error::unless_literal(literal)?;
        self.guarded(|engine, _, _| {
            engine.hints.phase(engine.kernel.variables.numbering_mut(), literal)
        })
    }

    /// Leaves the value of a variable to the solver again.
    pub fn unphase(&mut self, literal: i32) -> Result<(), Error> {
        Error::unless_literal(literal)?;
        self.guarded(|engine, _, _| engine.hints.unphase(literal))
    }

    /// Hints that a variable will be used again, so that simplification leaves it in the formula.
    /// No answer depends on it. Calls nest with those of [`Self::melt`].
    pub fn freeze(&mut self, literal: i32) -> Result<(), Error> {
        Error::unless_literal(literal)?;
        self.guarded(|engine, _, _| {
            engine.hints.freeze(engine.kernel.variables.numbering_mut(), literal)
        })
    }

    /// Undoes one [`Self::freeze`], if there is one.
    pub fn melt(&mut self, literal: i32) -> Result<(), Error> {
        Error::unless_literal(literal)?;
        self.guarded(|engine, _, _| engine.hints.melt(literal))
    }

    /// Whether a variable has been frozen more often than melted.
    pub fn is_frozen(&self, literal: i32) -> bool {
        self.engine.hints.is_frozen(literal)
    }

    /// For tests: whether simplification has taken a variable out of the formula.
    #[doc(hidden)]
    pub fn is_removed(&self, literal: i32) -> bool {
        matches!(self.engine.kernel.variables.numbering().place_of_user(literal), Place::Removed(_))
    }

    /// Runs rounds of simplification now, with no search. It takes the place of a solve: it uses up
    /// the assumptions, the constraint and the limits, and ends the last answer. Its own is
    /// `Unknown`, unless propagation settles the matter.
    pub fn simplify(&mut self, rounds: u32, host: &mut dyn Host) -> Result<Answer, Error> {
        self.run(Task::Simplify { rounds }, host).map(Outcome::answer)
    }

    /// Counts the variables up to `largest` as in use. It allocates nothing.
    pub fn reserve(&mut self, largest: i32) {
        self.engine.reserved = self.engine.reserved.max(largest);
    }

    /// The largest variable named or reserved so far.
    pub fn variables(&self) -> i32 {
        self.engine.variables()
    }

    /// An independent solver in the same state, which writes no proof, and checks nothing if this
    /// one has solved. A failure leaves this one as it is.
    pub fn try_clone(&self) -> Result<Self, Error> {
        let mut account = self.account.twin();
        let engine = account.charging(|| self.reading(Engine::clone))?;
        let mut options = self.options.clone();
        if engine.proof().has_started() {
            options.set("check", "0")?;
        }
        Ok(Self { engine, options, statistics: self.statistics.clone(), account, poison: None })
    }

    /// Runs `work` unless the solver is poisoned. It changes nothing, so an unwind does no harm.
    pub(super) fn reading<T>(&self, work: impl FnOnce(&Engine) -> T) -> Result<T, Error> {
        if let Some(poison) = &self.poison {
            return Err(poison.clone());
        }
        catch_unwind(AssertUnwindSafe(|| work(&self.engine))).map_err(|payload| {
            replenish_reserve();
            Error::from_unwind(&*payload)
        })
    }
}

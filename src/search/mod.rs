//! The search loop: a ladder of steps, each of which says when it is due.

mod assume;
mod averages;
mod bump;
mod decide;
mod learn;
mod limits;
mod mend;
mod mode;
mod reduce;
mod rephase;
mod restart;
mod tidy;
mod walk;

use crate::inprocess::Inprocessor;
use crate::kernel::{Cone, Kernel, Lit, Mode, Poller, Stopped};
use crate::options::Values;
use crate::refocus::{Refocuser, count_glue, snapshot};

/// How a search ended, unless it was stopped or met its limit.
#[derive(Debug)]
pub enum Verdict<'a> {
    /// The trail is a model, with the witness where it has gaps.
    Satisfiable,
    /// These assumptions cannot all hold, with the constraint if that failed too.
    Unsatisfiable { failed: &'a [Lit], constraint_failed: bool },
}

/// The schedules and heuristics, which last over the solver's life.
#[derive(Debug, Clone)]
pub struct Search {
    pub random: fastrand::Rng,
    pub refocuser: Refocuser,
    pub mender: mend::Mender,
    inprocessor: Inprocessor,
    cone: Cone,
    decider: decide::Decider,
    learner: learn::Learner,
    restarts: restart::Restarts,
    reductions: reduce::Reductions,
    modes: mode::ModeSchedule,
    rephases: rephase::Rephases,
    tidying: tidy::Tidying,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            random: fastrand::Rng::with_seed(0),
            refocuser: Refocuser::default(),
            mender: mend::Mender::default(),
            inprocessor: Inprocessor::default(),
            cone: Cone::default(),
            decider: decide::Decider::default(),
            learner: learn::Learner::default(),
            restarts: restart::Restarts::default(),
            reductions: reduce::Reductions::default(),
            modes: mode::ModeSchedule::default(),
            rephases: rephase::Rephases::default(),
            tidying: tidy::Tidying::default(),
        }
    }
}

impl Search {
    /// Searches for a model in which the kernel's assumptions hold. Whatever levels the trail has
    /// must be those of the first assumptions.
    pub fn run(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        poller: &mut Poller,
    ) -> Result<Verdict<'_>, Stopped> {
        let assumed = kernel.query.levels();
        let limits = limits::Limits::new(&kernel.statistics, options);
        self.modes.start_solve(kernel, options, poller)?;
        kernel.phases.target.forget_length();
        self.refocuser.start_solve(kernel, options);
        self.mender.start_solve(kernel, options);
        self.inprocessor.start_solve(kernel, options, poller)?;

        while !kernel.is_refuted() {
            let ticks_before = kernel.statistics.ticks;
            let conflict = kernel.propagate_polling(poller);
            kernel.statistics.search_ticks += kernel.statistics.ticks - ticks_before;

            if let Some(conflict) = conflict? {
                if let Some(learned) = self.learner.learn(kernel, options, conflict, poller)? {
                    count_glue(kernel, learned.clause, learned.glue);
                    self.learner.export(kernel, poller);
                }
                let is_over =
                    limits.ends_work(&kernel.statistics) || kernel.log.proof.error().is_some();
                if is_over && !kernel.is_refuted() {
                    return Err(Stopped);
                }
            } else if self.tidying.is_due(kernel, options) {
                self.tidying.run(kernel, poller)?;
            } else if self.reductions.is_due(kernel, options) {
                self.reductions.run(kernel, options, self.learner.tiers(kernel.order.mode()));
            } else if kernel.trail.level() < assumed {
                if !assume::place_next(kernel) {
                    return Ok(assume::explain(kernel, &mut self.cone));
                }
            } else if kernel.trail.literals().len() == kernel.variables() {
                self.modes.has_found_model = true;
                return Ok(Verdict::Satisfiable);
            } else if limits.forbids_decision(&kernel.statistics) {
                return Err(Stopped);
            } else if self.inprocessor.is_due(kernel, options) {
                self.inprocess(kernel, options, poller)?;
            } else if self.mender.is_active() {
                if self.mender.step(kernel) {
                    return Ok(Verdict::Satisfiable);
                }
            } else if self.modes.is_due(kernel, options) {
                self.modes.switch(kernel, poller)?;
                self.restarts.start_stretch(kernel);
            } else if self.restarts.is_due(kernel, options, self.learner.glues(kernel.order.mode()))
            {
                self.restarts.run(kernel, options, poller)?;
            } else if self.rephases.is_due(kernel, options) {
                self.rephases.run(kernel, options, &mut self.random, poller)?;
            } else if snapshot::is_due(kernel, poller) {
                snapshot::take(&self.refocuser, kernel, options, poller)?;
            } else if self
                .refocuser
                .is_due(kernel, options, || self.learner.glues(kernel.order.mode()).rise())
            {
                self.refocuser.run(kernel, options, &mut self.random, poller)?;
            } else if self.refocuser.is_guard_due(kernel, options) {
                self.refocuser.guard(kernel, options, poller)?;
            } else {
                self.decider.decide(kernel, options, &mut self.random, poller)?;
            }
        }
        Ok(Verdict::Unsatisfiable { failed: &[], constraint_failed: false })
    }

    /// Simplifies, and then searches only as far as takes no decision.
    pub fn simplify(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        rounds: u32,
        poller: &mut Poller,
    ) -> Result<Verdict<'_>, Stopped> {
        for _ in 0..rounds {
            if !kernel.is_refuted() {
                self.inprocessor.insist(kernel);
                self.inprocess(kernel, options, poller)?;
            }
        }
        let mut options = options.clone();
        (options.decisions, options.lucky) = (0, false);
        self.run(kernel, &options, poller)
    }

    fn inprocess(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let tiers = self.learner.tiers(Mode::Focused);
        self.inprocessor.run(kernel, options, tiers, &mut self.random, poller)
    }
}

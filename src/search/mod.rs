//! The search loop: a ladder of steps, each of which says when it is due.

mod averages;
mod bump;
mod decide;
mod learn;
mod mode;
mod reduce;
mod rephase;
mod restart;
mod tidy;
mod walk;

use crate::inprocess::Inprocessor;
use crate::kernel::{Cone, Kernel, Lit, Mode, Poller, Stopped};
use crate::options::Values;
use crate::refocus::{Refocuser, count_glue};

/// How a search ended, unless it was stopped or met its limit.
#[derive(Debug)]
pub enum Verdict<'a> {
    /// The trail is a model.
    Satisfiable,
    /// These assumptions cannot all hold.
    Unsatisfiable(&'a [Lit]),
}

/// The schedules and heuristics, which last over the solver's life.
#[derive(Debug)]
pub struct Search {
    pub random: fastrand::Rng,
    pub refocuser: Refocuser,
    inprocessor: Inprocessor,
    cone: Cone,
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
            inprocessor: Inprocessor::default(),
            cone: Cone::default(),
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
        let assumed = kernel.assumptions.len() as u32;
        let allowed = u64::try_from(options.conflicts).unwrap_or(u64::MAX);
        let conflict_limit = kernel.statistics.conflicts.saturating_add(allowed);
        mode::obey_option(kernel, options);
        kernel.phases.target.forget_length();
        self.refocuser.start_solve(options);
        self.inprocessor.start_solve(kernel, options, poller)?;

        while !kernel.is_refuted() {
            let ticks_before = kernel.statistics.ticks;
            let conflict = kernel.propagate_polling(poller);
            kernel.statistics.search_ticks += kernel.statistics.ticks - ticks_before;

            if let Some(conflict) = conflict? {
                if let Some(learned) = self.learner.learn(kernel, options, conflict, assumed) {
                    count_glue(kernel, learned.clause, learned.glue);
                    self.learner.export(kernel, poller);
                }
                let is_over = kernel.statistics.conflicts >= conflict_limit
                    || kernel.log.proof.error().is_some();
                if is_over && !kernel.is_refuted() {
                    return Err(Stopped);
                }
            } else if self.tidying.is_due(kernel, options) {
                self.tidying.run(kernel, poller)?;
            } else if self.reductions.is_due(kernel, options) {
                self.reductions.run(kernel, options, self.learner.tiers(kernel.order.mode()));
            } else if kernel.trail.level() < assumed {
                if let Err(refuted) = decide::assume_next(kernel) {
                    self.cone.trace(kernel, &[refuted], |_, _| ());
                    self.cone.decisions.push(refuted);
                    return Ok(Verdict::Unsatisfiable(&self.cone.decisions));
                }
            } else if kernel.trail.literals().len() == kernel.variables() {
                return Ok(Verdict::Satisfiable);
            } else if kernel.statistics.conflicts >= conflict_limit {
                return Err(Stopped);
            } else if self.modes.is_due(kernel, options) {
                self.modes.switch(kernel, assumed);
                self.restarts.start_stretch(kernel);
            } else if self.restarts.is_due(kernel, options, self.learner.glues(kernel.order.mode()))
            {
                self.restarts.run(kernel, options, assumed);
            } else if self.rephases.is_due(kernel, options) {
                self.rephases.run(kernel, options, assumed, &mut self.random, poller)?;
            } else if self.inprocessor.is_due(kernel, options) {
                let tiers = self.learner.tiers(Mode::Focused);
                self.inprocessor.run(kernel, options, tiers, &mut self.random, poller)?;
            } else if self
                .refocuser
                .is_due(kernel, options, || self.learner.glues(kernel.order.mode()).rise())
            {
                self.refocuser.run(kernel, options, &mut self.random, poller)?;
            } else {
                decide::decide(kernel);
            }
        }
        Ok(Verdict::Unsatisfiable(&[]))
    }
}

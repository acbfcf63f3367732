//! The search loop: a ladder of steps, each of which says when it is due.

mod assume;
mod averages;
mod bump;
mod decide;
mod enumerate;
mod frames;
mod guide;
mod learn;
mod limits;
pub mod lookahead;
mod mend;
mod reduce;
mod strategy;
mod tidy;
mod trade;

pub use decide::common_wish;
pub use guide::Guide;
pub use limits::Limits;
use strategy::{Choices, Strategy};
pub use trade::Trader;

use crate::external::{Link, Next};
use crate::inprocess::{Efforts, Inprocessor, LateLuck, Loan, Lucky};
use crate::kernel::{Accepted, Clock, Cone, Hardness, Kernel, Lit, Mode, Stopped, Variables};
use crate::options::Values;
use crate::refocus::{Refocuser, count_glue, snapshot};

/// In a larger formula, the long trails of a sprint would cost the heap too much.
const MAX_SPRINT_VARIABLES: usize = 100_000;

/// How a search ended, unless it was stopped or met its limit.
#[derive(Debug)]
pub enum Verdict<'a> {
    Satisfiable(Accepted),
    /// The formula has no model.
    Refuted,
    /// The assumptions `behind` falsify the assumption `refuted`, or else the constraint.
    Failed {
        refuted: Option<Lit>,
        behind: &'a [Lit],
    },
}

/// The schedules and heuristics, which last over the solver's life.
#[derive(Debug, Clone)]
pub struct Search {
    pub random: fastrand::Rng,
    pub refocuser: Refocuser,
    pub mender: mend::Mender,
    pub enumerator: enumerate::Enumerator,
    pub frames: frames::Frames,
    pub link: Option<Box<Link>>,
    pub trader: Trader,
    /// Whether the next run goes on with the query and the trail of one that was cut short.
    pub resumes: bool,
    has_started: bool,
    guide: Option<Guide>,
    lucky: Option<Lucky>,
    late_luck: LateLuck,
    hardness: Hardness,
    inprocessor: Inprocessor,
    strategy: Strategy,
    cone: Cone,
    decider: decide::Decider,
    learner: learn::Learner,
    reductions: reduce::Reductions,
    tidying: tidy::Tidying,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            random: fastrand::Rng::with_seed(0),
            refocuser: Refocuser::default(),
            mender: mend::Mender::default(),
            enumerator: enumerate::Enumerator::default(),
            frames: frames::Frames::default(),
            link: None,
            trader: Trader::default(),
            guide: None,
            resumes: false,
            has_started: false,
            lucky: None,
            late_luck: LateLuck::default(),
            hardness: Hardness::default(),
            inprocessor: Inprocessor::default(),
            strategy: Strategy::default(),
            cone: Cone::default(),
            decider: decide::Decider::default(),
            learner: learn::Learner::default(),
            reductions: reduce::Reductions::default(),
            tidying: tidy::Tidying::default(),
        }
    }
}

impl Search {
    /// Searches for a model in which the query holds. Unless it resumes, whatever levels the trail
    /// has must be those of the first assumptions.
    pub fn run(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        limits: Limits,
        clock: &mut Clock,
    ) -> Result<Verdict<'_>, Stopped> {
        let assumed = kernel.assignment.query().levels();
        let choices = &Choices::of(options);
        self.start(kernel, choices, options, clock)?;

        loop {
            clock.wait_for(kernel.clauses.log_mut().proof_mut());
            if kernel.clauses.is_refuted() {
                clock.heed_pending_stop()?;
                return Ok(Verdict::Refuted);
            }
            let ticks_before = clock.ticks();
            let conflict = kernel.clauses.propagate(&mut kernel.assignment, clock);
            clock.statistics.search_ticks += clock.ticks() - ticks_before;
            let mut conflict = conflict?;
            if let Some(link) = &mut self.link {
                match link.consult(kernel, conflict, options, clock)? {
                    Next::Propagate
                        if link.has_propagator() && limits.ends_ticks(clock.statistics) =>
                    {
                        return Err(Stopped);
                    }
                    Next::Propagate => continue,
                    Next::Resolve(found) => conflict = Some(found),
                    Next::Proceed => {}
                }
            }

            let Kernel { variables, assignment, order, clauses, models, .. } = kernel;
            let (statistics, mode) = (&*clock.statistics, order.mode());
            let glues = self.learner.glues(mode);
            if let Some(conflict) = conflict {
                let decay = self.strategy.decay(options.decay, choices);
                let learned = self.learner.learn(kernel, conflict, decay, options, clock)?;
                let Kernel { variables, clauses, .. } = kernel;
                if let Some(learned) = learned {
                    count_glue(variables, learned.clause, learned.glue);
                    self.enumerator.note_subsumed(learned.subsumed);
                    self.learner.export(variables.numbering(), clock);
                }
                let is_over =
                    limits.ends_work(clock.statistics) || clauses.log().proof().fault().is_some();
                if is_over && !clauses.is_refuted() {
                    return Err(Stopped);
                }
            } else if (self.tidying.is_due(clauses, assignment, statistics, options)
                || (self.enumerator.is_guiding() && clauses.is_mostly_garbage()))
                // A propagator may read its stack after the last decision that is allowed.
                && !(self.has_propagator() && limits.forbids_decision(statistics))
            {
                self.tidying.run(kernel, clock)?;
            } else if self.reductions.is_due(statistics, options) {
                clauses.settle_units(assignment, clock)?;
                self.reductions.run(clauses, assignment, self.learner.tiers(mode), options, clock);
            } else if assignment.level() < assumed {
                let preferred = || self.guide.as_ref()?.constraint(variables.numbering());
                if !assume::place_next(assignment, order, preferred) {
                    clock.heed_pending_stop()?;
                    if let Some(link) = &mut self.link {
                        link.explain_failure(kernel, clock)?;
                    }
                    return Ok(assume::explain(
                        kernel.clauses.arena(),
                        &mut kernel.assignment,
                        &mut self.cone,
                        clock,
                    ));
                }
            } else if assignment.is_complete() {
                if self
                    .link
                    .as_mut()
                    .map_or(Ok(true), |link| link.accepts(kernel, options, clock))?
                {
                    break;
                }
            } else if let Some(guide) = &mut self.guide {
                guide.decide(kernel, options, clock);
            } else if let Some(lucky) = &mut self.lucky {
                lucky.run(clauses, assignment, clock)?;
                self.lucky = None;
            } else if limits.forbids_decision(statistics) {
                return Err(Stopped);
            } else if self.inprocessor.is_due(clauses, &self.hardness, statistics, options) {
                self.inprocess(kernel, &choices.efforts, options, clock)?;
            } else if self.mender.is_active() {
                if self.mender.step(variables, models, assignment, order, clock) {
                    break;
                }
            } else if clock.is_trade_due() {
                self.trader.trade(kernel, clock)?;
            } else if let Some(lit) =
                self.enumerator.decision(variables, assignment, statistics.conflicts)
            {
                clock.statistics.decisions += 1;
                let wish = decide::wish(lit.var(), variables, common_wish(options));
                assignment.decide(wish.map_or(lit, |value| lit.var().with_value(value)));
            } else if self.late_luck.is_due(self.hardness.this_solve(statistics).ticks, clauses) {
                order.backtrack_to_query(assignment, clock)?;
                self.lucky = Some(self.late_luck.take());
            } else if let Some(turn) = self.strategy.due_turn(mode, glues, statistics, choices) {
                self.strategy.take(turn, kernel, choices, &mut self.random, clock)?;
            } else if clock.wants_snapshot(statistics.conflicts) {
                snapshot::take(&self.refocuser, kernel, options, clock)?;
            } else if self.refocuser.is_due(&self.hardness, statistics, options, || glues.rise()) {
                self.refocuser.run(kernel, options, &mut self.random, clock)?;
            } else if self.refocuser.is_guard_due(statistics.conflicts, options) {
                self.refocuser.guard(assignment, order, options, clock)?;
            } else if !self
                .link
                .as_mut()
                .map_or(Ok(false), |link| link.decide(kernel, options, clock))?
            {
                let Kernel { variables, assignment, order, .. } = kernel;
                self.decider.decide(
                    variables,
                    assignment,
                    order,
                    options,
                    &mut self.random,
                    clock,
                )?;
            }
        }
        clock.heed_pending_stop()?;
        self.frames.has_found_model = true;
        let Kernel { variables, assignment, clauses, models, .. } = kernel;
        Ok(Verdict::Satisfiable(models.accept(
            variables.numbering(),
            assignment,
            clauses.log_mut(),
        )))
    }

    /// Simplifies, and then searches only as far as takes no decision.
    pub fn simplify(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        rounds: u32,
        clock: &mut Clock,
    ) -> Result<Verdict<'_>, Stopped> {
        for _ in 0..rounds {
            if !kernel.clauses.is_refuted() {
                self.inprocessor.insist(&kernel.clauses);
                self.inprocess(kernel, &Efforts::of(options), options, clock)?;
            }
        }
        self.resumes = false;
        let mut options = options.clone();
        (options.decisions, options.lucky) = (0, false);
        self.run(kernel, &options, Limits::new(clock.statistics, &options), clock)
    }

    /// The search of a worker that starts as a copy of this one's solver.
    pub fn for_worker(&self, seed: u64) -> Self {
        let (refocuser, mender, enumerator, trader) = Default::default();
        let random = fastrand::Rng::with_seed(seed);
        let mut search =
            Self { random, refocuser, mender, enumerator, trader, link: None, ..self.clone() };
        search.strategy.start_query(false);
        search
    }

    /// Has the next runs decide by a model, if there is one.
    pub fn follow(&mut self, guide: Option<Guide>) {
        (self.guide, self.lucky) = (guide, None);
    }

    #[inline]
    pub fn has_propagator(&self) -> bool {
        self.link.as_ref().is_some_and(|link| link.has_propagator())
    }

    /// Whether the next solve could mend a model, if one were kept.
    #[inline]
    pub fn wants_witness(&self, options: &Values) -> bool {
        self.mender.is_ready(options) && !self.enumerator.is_guiding()
    }

    #[inline]
    fn start(
        &mut self,
        Kernel { variables, assignment, order, clauses, models, .. }: &mut Kernel,
        choices: &Choices,
        options: &Values,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let is_first = !std::mem::replace(&mut self.has_started, true);
        if self.trader.has_mail() {
            clock.call_for_trade();
        }
        self.learner.subsumes = self.enumerator.is_guiding();
        if self.learner.subsumes {
            models.drop_witness();
        }
        if !self.resumes {
            self.hardness.start_solve(clock.statistics, options);
            self.inprocessor.abandon_round();
            order.phases_mut().loosen_target();
            self.mender.start_solve(variables, clauses, models, clock.statistics, options);
            self.lucky = None;
            self.late_luck.withdraw();
            let is_plain = is_first && assignment.query().levels() == 0;
            self.strategy.start_query(is_plain && variables.count() <= MAX_SPRINT_VARIABLES);
        }
        // Under assumptions, a small formula is most likely the first of many tiny calls.
        if is_first
            && (assignment.query().levels() == 0 || variables.count() > 4096)
            && self.may_be_lucky(variables, options)
        {
            self.lucky = Some(Lucky::default());
        }
        if self.frames.enter(variables.numbering(), order, clock) {
            if self.may_be_lucky(variables, options) {
                self.late_luck.offer(clock.statistics.lucky);
            }
            self.mender.note_frame();
            self.strategy.start_frame(clock.statistics);
        }
        let goes_on = is_first || self.resumes;
        self.refocuser.start_solve(order, goes_on, options);
        let opening = self.strategy.opening(goes_on, self.frames.has_found_model, choices);
        match opening.filter(|&mode| mode != order.mode()) {
            Some(mode) => order.enter_mode(mode, assignment, clock),
            None => order.finish_entering(assignment, clock),
        }
    }

    fn may_be_lucky(&self, variables: &Variables, options: &Values) -> bool {
        options.inprocess
            && options.lucky
            && !variables.any_forced()
            && !options.force_phase
            && !self.has_propagator()
    }

    fn inprocess(
        &mut self,
        kernel: &mut Kernel,
        efforts: &Efforts,
        options: &Values,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let tiers = self.learner.tiers(Mode::Focused);
        let loan = Loan { efforts, hardness: &self.hardness, tiers, random: &mut self.random };
        self.inprocessor.run(kernel, options, loan, clock)
    }
}

//! The propagator's turns in the search: literals and lemmas after each propagation, decisions, and
//! the check of a model.

use super::observed::Known;
use super::requests::Effect;
use super::stall::Stall;
use super::{Link, Partner, Sight, call, report_proof};
use crate::Breach;
use crate::kernel::{Clock, Conflict, Kernel, Reason, Stopped, Value};
use crate::memory::List;
use crate::options::Values;
use crate::propagator::View;

/// How the search goes on after a turn.
#[derive(Debug, Clone, Copy)]
pub enum Next {
    /// The trail has changed.
    Propagate,
    Resolve(Conflict),
    /// Nobody has anything to add.
    Proceed,
}

/// Where the propagator is in this solve.
#[derive(Debug, Clone, Default)]
pub struct Round {
    pub has_begun: bool,
    /// Whether any literal may lack its reason.
    pub has_implied: bool,
    /// Lemmas come before literals, since it may have more.
    is_giving_lemmas: bool,
    /// It has rejected a model, and nothing has happened since.
    owes_news: bool,
    stall: Stall,
    model: List<i32>,
}

impl Round {
    #[inline]
    fn note_progress(&mut self) {
        (self.owes_news, self.stall) = (false, Stall::default());
    }
}

impl Link {
    /// Follows each propagation, which may have found a conflict.
    pub fn consult(
        &mut self,
        kernel: &mut Kernel,
        conflict: Option<Conflict>,
        options: &Values,
        clock: &mut Clock,
    ) -> Result<Next, Stopped> {
        self.round.has_begun = true;
        report_proof(kernel, clock);
        self.notify(kernel, conflict.is_some(), clock);
        let next = match conflict {
            Some(conflict) => Next::Resolve(conflict),
            None => self.exchange(kernel, options, clock)?,
        };
        if let Next::Resolve(conflict) = next {
            self.round.note_progress();
            // A lazy propagator is asked for lemmas at no other time.
            self.round.is_giving_lemmas &= self.partner == Partner::Lazy;
            if self.round.has_implied {
                self.explain_conflict(kernel, conflict, clock)?;
            }
        }
        Ok(next)
    }

    /// Lets the propagator decide. Returns false if the solver is to.
    pub fn decide(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        clock: &mut Clock,
    ) -> Result<bool, Stopped> {
        if self.has_propagator() {
            clock.ask()?;
        }
        if self.partner != Partner::Eager {
            return Ok(false);
        }
        self.round.note_progress();
        let choice = call(Sight::of(kernel), &mut self.requests, clock, |it, control| {
            control.may_backtrack = true;
            it.decide(control)
        });
        let effect = self.apply(kernel, options, clock);
        let assignment = &kernel.assignment;
        if !is_settled(kernel) || assignment.level() < assignment.query().levels() {
            return Ok(true);
        }
        match choice.map(|literal| self.know(kernel, literal, clock)).transpose()? {
            Some(Known::Dense(lit)) if assignment.is_unset(lit.var()) => {
                clock.statistics.decisions += 1;
                kernel.assignment.decide(lit);
                Ok(true)
            }
            _ => Ok(effect.is_any()),
        }
    }

    /// Whether the propagator, if there is one, accepts the complete trail as it stands.
    pub fn accepts(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        clock: &mut Clock,
    ) -> Result<bool, Stopped> {
        if !self.has_propagator() {
            return Ok(true);
        }
        if self.round.owes_news {
            return Err(self.blame(Breach::BareRejection, clock));
        }
        let (sight, model) = (Sight::of(kernel), &mut self.round.model);
        model.clear();
        model.extend(self.observed.in_order().iter().map(|&variable| {
            let is_true = match sight.numbering.dense_of_user(variable) {
                Some(lit) => kernel.assignment.is_true(lit),
                None => sight.fixed(variable) == Some(true),
            };
            if is_true { variable } else { -variable }
        }));
        clock.count(model.len() / 4);
        let accepts = call(sight, &mut self.requests, clock, |it, control| {
            control.may_backtrack = true;
            it.check_model(model, control)
        });
        let effect = self.apply(kernel, options, clock);
        let is_same = !effect.is_any() && kernel.assignment.is_complete() && is_settled(kernel);
        if accepts && is_same {
            return Ok(true);
        }
        clock.statistics.rejected_models += u64::from(!accepts);
        (self.round.is_giving_lemmas, self.round.owes_news) = (!accepts, is_same);
        clock.ask().map(|()| false)
    }

    fn exchange(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        clock: &mut Clock,
    ) -> Result<Next, Stopped> {
        if self.apply(kernel, options, clock).is_any() || !is_settled(kernel) {
            return Ok(Next::Propagate);
        }
        let is_eager = self.partner == Partner::Eager;
        if is_eager && !self.round.is_giving_lemmas {
            match self.take_literal(kernel, options, clock)? {
                Next::Proceed => {}
                next => return Ok(next),
            }
        }
        if is_eager || self.round.is_giving_lemmas {
            self.take_lemmas(kernel, options, clock)
        } else {
            Ok(Next::Proceed)
        }
    }

    /// Asks until it gets a literal that is not true, or none.
    fn take_literal(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        clock: &mut Clock,
    ) -> Result<Next, Stopped> {
        loop {
            clock.poll()?;
            let implied = call(Sight::of(kernel), &mut self.requests, clock, |it, control| {
                it.propagate(control)
            });
            let effect = self.apply(kernel, options, clock);
            if effect.has_backtracked || kernel.clauses.is_refuted() {
                return Ok(Next::Propagate);
            }
            let Some(literal) = implied else {
                return Ok(if effect.has_observed || !is_settled(kernel) {
                    Next::Propagate
                } else {
                    Next::Proceed
                });
            };
            let (known, assignment) = (self.know(kernel, literal, clock)?, &mut kernel.assignment);
            let value = match known {
                Known::Dense(lit) => assignment.value(lit),
                Known::Constant(true) => Value::True,
                Known::Constant(false) => Value::False,
            };
            if value == Value::True {
                self.note_idle(literal as u64, clock)?;
                if effect.has_observed || !is_settled(kernel) {
                    return Ok(Next::Propagate);
                }
                continue;
            }
            clock.statistics.external_propagations += 1;
            self.round.note_progress();
            let (Known::Dense(lit), Value::Unset, level @ 1..) = (known, value, assignment.level())
            else {
                return self.take_reason(kernel, literal, clock);
            };
            assignment.assign(lit, level, Reason::EXTERNAL);
            self.round.has_implied = true;
            return Ok(Next::Propagate);
        }
    }

    /// Adds the reason of a literal that is false, or that would be fixed.
    fn take_reason(
        &mut self,
        kernel: &mut Kernel,
        literal: i32,
        clock: &mut Clock,
    ) -> Result<Next, Stopped> {
        clock.statistics.external_reasons += 1;
        let Self { reader, observed, requests, .. } = self;
        call(Sight::of(kernel), requests, clock, |it, control| {
            reader.keep(it.explain(literal, control))
        });
        let checked = reader.translate_reason(
            observed,
            &kernel.variables,
            &kernel.assignment,
            literal,
            u32::MAX,
        );
        checked.map_err(|breach| self.blame(breach, clock))?;
        Ok(self.reader.add(kernel).map_or(Next::Propagate, Next::Resolve))
    }

    /// Asks until a lemma changes the trail, or there is none.
    fn take_lemmas(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        clock: &mut Clock,
    ) -> Result<Next, Stopped> {
        loop {
            clock.poll()?;
            let has_lemma = call(Sight::of(kernel), &mut self.requests, clock, |it, control| {
                it.next_lemma(control).map(|lemma| self.reader.keep(lemma)).is_some()
            });
            let effect = self.apply(kernel, options, clock);
            // After the last lemma, the round starts again.
            let has_given = std::mem::replace(&mut self.round.is_giving_lemmas, has_lemma);
            if !has_lemma {
                let is_over = !has_given && !effect.is_any() && is_settled(kernel);
                return Ok(if is_over { Next::Proceed } else { Next::Propagate });
            }
            clock.statistics.external_clauses += 1;
            self.round.owes_news = false;
            if let Err(breach) = self.reader.translate(&self.observed, &kernel.variables) {
                if self.reader.given.iter().all(|&literal| literal & i32::MAX != 0) {
                    self.rescued.extend(self.reader.given.iter().copied().chain([0]));
                }
                return Err(self.blame(breach, clock));
            }
            let level = kernel.assignment.level();
            if let Some(conflict) = self.reader.add(kernel) {
                // The reasons that the conflict needs are fetched from a propagator that is up to date.
                self.notify(kernel, true, clock);
                return Ok(Next::Resolve(conflict));
            }
            if effect.is_any() || !is_settled(kernel) || kernel.assignment.level() < level {
                self.round.note_progress();
                return Ok(Next::Propagate);
            }
            self.note_idle(self.reader.hash(), clock)?;
        }
    }

    #[inline]
    fn apply(&mut self, kernel: &mut Kernel, options: &Values, clock: &mut Clock) -> Effect {
        let effect = self.apply_requests(kernel, options.phase, clock);
        if effect.is_any() {
            self.round.note_progress();
        }
        effect
    }

    fn know(&mut self, kernel: &Kernel, literal: i32, clock: &mut Clock) -> Result<Known, Stopped> {
        self.observed.know(&kernel.variables, literal).map_err(|breach| self.blame(breach, clock))
    }

    fn note_idle(&mut self, hash: u64, clock: &mut Clock) -> Result<(), Stopped> {
        if self.round.stall.note(hash) {
            return Err(self.blame(Breach::Stalled, clock));
        }
        if self.round.stall.is_poll_due() { clock.ask() } else { Ok(()) }
    }
}

/// Whether propagation has nothing to do.
#[inline]
fn is_settled(kernel: &Kernel) -> bool {
    kernel.assignment.is_propagated() && !kernel.clauses.is_refuted()
}

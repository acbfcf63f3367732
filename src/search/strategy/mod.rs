//! Strategy: the mode, restarts, rephasing, and how much effort each technique gets.

mod choices;
mod mode;
mod rephase;
mod restart;
mod walk;

pub use choices::Choices;

use super::averages::GlueAverages;
use crate::Statistics;
use crate::kernel::{Clock, Kernel, Mode, Stopped};

/// A change of course that is due.
#[derive(Debug, Clone, Copy)]
pub enum Turn {
    SwitchMode,
    Restart,
    Rephase,
}

/// The schedules that carry the [`Choices`] out.
#[derive(Debug, Clone, Default)]
pub struct Strategy {
    modes: mode::ModeSchedule,
    restarts: restart::Restarts,
    rephases: rephase::Rephases,
}

impl Strategy {
    /// The mode that a solve must start in. `keeps_mode` if it is the first, or goes on with the last.
    #[inline]
    pub fn opening(
        &self,
        keeps_mode: bool,
        has_found_model: bool,
        choices: &Choices,
    ) -> Option<Mode> {
        self.modes.opening(keeps_mode, has_found_model, choices)
    }

    #[inline]
    pub fn start_query(&mut self, with_sprint: bool) {
        self.modes.start_query(with_sprint);
    }

    /// In a sprint, scores decay as if each conflict were three.
    #[inline]
    pub fn decay(&self, usual: f64, choices: &Choices) -> f64 {
        if self.modes.is_sprinting(choices) { usual * usual * usual } else { usual }
    }

    /// Call it before [`Self::opening`].
    pub fn start_frame(&mut self, statistics: &Statistics) {
        self.modes.start_frame(statistics);
    }

    /// `glues` are those of the current `mode`.
    #[inline]
    pub fn due_turn(
        &self,
        mode: Mode,
        glues: &GlueAverages,
        statistics: &Statistics,
        choices: &Choices,
    ) -> Option<Turn> {
        let is_sprinting = self.modes.is_sprinting(choices);
        if self.modes.is_due(statistics, choices) {
            Some(Turn::SwitchMode)
        } else if self.restarts.is_due(mode, is_sprinting, glues, statistics.conflicts, choices) {
            Some(Turn::Restart)
        } else {
            self.rephases.is_due(mode, statistics.conflicts, choices).then_some(Turn::Rephase)
        }
    }

    /// Every turn undoes free decisions, and keeps the query's.
    #[inline]
    pub fn take(
        &mut self,
        turn: Turn,
        Kernel { variables, assignment, order, clauses, .. }: &mut Kernel,
        choices: &Choices,
        random: &mut fastrand::Rng,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        match turn {
            Turn::SwitchMode => {
                self.restarts.start_stretch(clock.statistics.conflicts);
                self.modes.switch(assignment, order, clock)
            }
            Turn::Restart => self.restarts.run(assignment, order, choices, clock),
            Turn::Rephase => {
                let ground = walk::Ground { variables, assignment, order, clauses };
                self.rephases.run(ground, choices, random, clock)
            }
        }
    }
}

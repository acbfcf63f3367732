//! Restarts: by glue averages in focused mode (Biere and Fröhlich, POS 2015), and by Knuth's
//! reluctant doubling in stable mode.

use super::Choices;
use crate::kernel::{Assignment, Clock, Mode, Order, Stopped, Var};
use crate::search::averages::GlueAverages;

/// The doubling starts over when a gap would reach this many intervals.
const MAX_DOUBLING: u64 = 1024;
/// A sprint restarts this many times as often.
const SPRINT_HASTE: u64 = 10;

/// The Luby sequence 1, 1, 2, 1, 1, 2, 4, ...
#[derive(Debug, Clone, Copy)]
struct Doubling {
    round: u64,
    value: u64,
}

impl Default for Doubling {
    fn default() -> Self {
        Self { round: 1, value: 1 }
    }
}

impl Doubling {
    fn next(self) -> Self {
        if self.round & self.round.wrapping_neg() == self.value {
            Self { round: self.round + 1, value: 1 }
        } else if 2 * self.value >= MAX_DOUBLING {
            Self::default()
        } else {
            Self { value: 2 * self.value, ..self }
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Restarts {
    conflicts_before: u64,
    focused_gap: u64,
    doubling: Doubling,
}

impl Restarts {
    pub fn start_stretch(&mut self, conflicts: u64) {
        self.conflicts_before = conflicts;
        self.doubling = Doubling::default();
    }

    #[inline]
    pub fn is_due(
        &self,
        mode: Mode,
        is_sprinting: bool,
        glues: &GlueAverages,
        conflicts: u64,
        choices: &Choices,
    ) -> bool {
        let conflicts = conflicts - self.conflicts_before;
        match mode {
            Mode::Focused => conflicts > self.focused_gap && glues.rise() >= choices.restart_margin,
            Mode::Stable => {
                let haste = if is_sprinting { SPRINT_HASTE } else { 1 };
                conflicts * haste >= self.doubling.value * choices.restart_interval
            }
        }
    }

    pub fn run(
        &mut self,
        assignment: &mut Assignment,
        order: &mut Order,
        choices: &Choices,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        clock.statistics.restarts += 1;
        self.conflicts_before = clock.statistics.conflicts;
        match order.mode() {
            Mode::Focused => self.focused_gap = u64::from(clock.statistics.restarts.ilog10()),
            Mode::Stable => self.doubling = self.doubling.next(),
        }
        let next = if choices.reuse_trail { order.next_polling(assignment, clock)? } else { None };
        let level = next.and_then(|next| reusable_level(assignment, order, next));
        order.backtrack_polling(assignment, level.unwrap_or(assignment.query().levels()), clock)
    }
}

/// The levels whose decisions would be made again before that on `next` (van der Tak et al., 2011).
fn reusable_level(assignment: &Assignment, order: &Order, next: Var) -> Option<u32> {
    let stays = |level: &u32| order.prefers(assignment.decision(*level).var(), next);
    (assignment.query().levels() + 1..=assignment.level()).take_while(stays).last()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubling_yields_the_luby_sequence() {
        let steps = std::iter::successors(Some(Doubling::default()), |step| Some(step.next()));
        let values: Vec<u64> = steps.take(15).map(|step| step.value).collect();
        assert_eq!(values, [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
    }
}

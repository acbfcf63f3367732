//! Restarts: by glue averages in focused mode (Biere and Fröhlich, POS 2015), and by Knuth's
//! reluctant doubling in stable mode.

use super::averages::GlueAverages;
use crate::kernel::{Kernel, Mode, Poller, Stopped, Var};
use crate::options::Values;

/// The doubling starts over when a gap would reach this many intervals.
const MAX_DOUBLING: u64 = 1024;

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
    pub fn start_stretch(&mut self, kernel: &Kernel) {
        self.conflicts_before = kernel.statistics.conflicts;
        self.doubling = Doubling::default();
    }

    #[inline]
    pub fn is_due(&self, kernel: &Kernel, options: &Values, glues: &GlueAverages) -> bool {
        let conflicts = kernel.statistics.conflicts - self.conflicts_before;
        match kernel.order.mode() {
            Mode::Focused => conflicts > self.focused_gap && glues.rise() >= options.restart_margin,
            Mode::Stable => conflicts >= self.doubling.value * options.restart_interval,
        }
    }

    pub fn run(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        kernel.statistics.restarts += 1;
        self.conflicts_before = kernel.statistics.conflicts;
        match kernel.order.mode() {
            Mode::Focused => self.focused_gap = u64::from(kernel.statistics.restarts.ilog10()),
            Mode::Stable => self.doubling = self.doubling.next(),
        }
        let next = if options.reuse_trail { kernel.next_variable(poller)? } else { None };
        let level = next.and_then(|next| reusable_level(kernel, next));
        kernel.backtrack_polling(level.unwrap_or(kernel.query.levels()), poller)
    }
}

/// The levels whose decisions would be made again before that on `next` (van der Tak et al., 2011).
fn reusable_level(kernel: &Kernel, next: Var) -> Option<u32> {
    let stays = |level: &u32| kernel.order.prefers(kernel.trail.decision(*level).var(), next);
    (kernel.query.levels() + 1..=kernel.trail.level()).take_while(stays).last()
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

//! Taking turns between focused and stable mode, in stretches of ticks that grow.

use super::Choices;
use crate::Statistics;
use crate::kernel::{Assignment, Clock, Mode, Order, Stopped};
use crate::options::Modes;

/// In a shallow search, the choice of each decision counts for more than quick restarts do, and
/// scores choose better than the queue. Focused stretches are then this much shorter.
const SHALLOW_SHORTENING: u64 = 10;
/// Most frames of an unrolling take few conflicts and long trails, which cost the heap of stable
/// mode dearly. So each starts with a focused stretch of this many times the usual length.
const FRAME_LENGTHENING: u64 = 4;

/// The counts at which the stretches started over.
#[derive(Debug, Clone, Copy, Default)]
struct Start {
    conflicts: u64,
    ticks: u64,
    switches: u64,
}

#[derive(Debug, Clone, Default)]
pub struct ModeSchedule {
    /// Of the last frame, if there has been one.
    frame: Option<Start>,
    /// The ticks of the first stretch, once that is over.
    unit: Option<u64>,
    stretch_end: u64,
}

impl ModeSchedule {
    pub fn start_frame(&mut self, statistics: &Statistics) {
        let Statistics { conflicts, search_ticks: ticks, mode_switches: switches, .. } =
            *statistics;
        (self.frame, self.unit) = (Some(Start { conflicts, ticks, switches }), None);
    }

    /// The only mode that is allowed, or the one for the first stretch. A run of refutations takes
    /// fewer conflicts in stable mode. Calls that find models tend to be many and tiny, and are
    /// cheaper in focused mode.
    #[inline]
    pub fn opening(
        &self,
        keeps_mode: bool,
        has_found_model: bool,
        choices: &Choices,
    ) -> Option<Mode> {
        match choices.mode {
            Modes::Both if self.unit.is_none() && self.frame.is_some() => Some(Mode::Focused),
            Modes::Both if self.unit.is_some() || keeps_mode => None,
            Modes::Both if has_found_model => Some(Mode::Focused),
            Modes::Focused => Some(Mode::Focused),
            Modes::Both | Modes::Stable => Some(Mode::Stable),
        }
    }

    #[inline]
    pub fn is_due(&self, statistics: &Statistics, choices: &Choices) -> bool {
        choices.mode == Modes::Both
            && match (self.unit, self.frame) {
                (Some(_), _) => statistics.search_ticks > self.stretch_end,
                (None, None) => statistics.conflicts >= choices.mode_interval,
                (None, Some(start)) => {
                    statistics.conflicts - start.conflicts
                        >= FRAME_LENGTHENING * choices.mode_interval
                }
            }
    }

    pub fn switch(
        &mut self,
        assignment: &mut Assignment,
        order: &mut Order,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        order.backtrack_to_query(assignment, clock)?;
        let mode = order.mode().other();
        let statistics = &mut *clock.statistics;
        statistics.mode_switches += 1;
        let start = self.frame.unwrap_or_default();
        let unit = *self.unit.get_or_insert(statistics.search_ticks - start.ticks);
        let round = (statistics.mode_switches - start.switches) / 2 + 1;
        let mut stretch = unit.saturating_mul(round * round);
        if mode == Mode::Focused && statistics.shallowness() > 0.0 {
            stretch /= SHALLOW_SHORTENING;
        }
        // Entering a mode visits every variable, which the stretch must pay for.
        stretch = stretch.max(assignment.variables() as u64);
        self.stretch_end = statistics.search_ticks.saturating_add(stretch);
        order.enter_mode(mode, assignment, clock)
    }
}

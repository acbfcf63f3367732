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

impl Start {
    fn now(statistics: &Statistics) -> Self {
        let Statistics { conflicts, search_ticks: ticks, mode_switches: switches, .. } =
            *statistics;
        Self { conflicts, ticks, switches }
    }
}

#[derive(Debug, Clone, Default)]
pub struct ModeSchedule {
    /// A sprint is a stretch of stable mode before the turns, which forgets and restarts quickly.
    /// It finds a model of many small formulas at once, and costs a long search next to nothing.
    has_sprint: bool,
    start: Start,
    has_frames: bool,
    /// The ticks of the first stretch, once that is over.
    unit: Option<u64>,
    stretch_end: u64,
}

impl ModeSchedule {
    pub fn start_frame(&mut self, statistics: &Statistics) {
        (self.start, self.has_frames, self.unit) = (Start::now(statistics), true, None);
    }

    pub fn start_query(&mut self, with_sprint: bool) {
        self.has_sprint = with_sprint;
    }

    #[inline]
    pub fn is_sprinting(&self, choices: &Choices) -> bool {
        self.has_sprint && choices.mode == Modes::Both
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
            Modes::Both if self.has_sprint => Some(Mode::Stable),
            Modes::Both if self.unit.is_none() && self.has_frames => Some(Mode::Focused),
            Modes::Both if self.unit.is_some() || keeps_mode => None,
            Modes::Both if has_found_model => Some(Mode::Focused),
            Modes::Focused => Some(Mode::Focused),
            Modes::Both | Modes::Stable => Some(Mode::Stable),
        }
    }

    #[inline]
    pub fn is_due(&self, statistics: &Statistics, choices: &Choices) -> bool {
        choices.mode == Modes::Both
            && match self.unit {
                Some(_) => statistics.search_ticks > self.stretch_end,
                None => statistics.conflicts - self.start.conflicts >= self.first_stretch(choices),
            }
    }

    /// In conflicts.
    #[inline]
    fn first_stretch(&self, choices: &Choices) -> u64 {
        choices.mode_interval * if self.has_frames { FRAME_LENGTHENING } else { 1 }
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
        if std::mem::take(&mut self.has_sprint) {
            self.start = Start::now(statistics);
            return order.enter_mode(mode, assignment, clock);
        }
        let start = self.start;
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

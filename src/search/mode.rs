//! Taking turns between focused and stable mode, in stretches of ticks that grow.

use crate::kernel::{Kernel, Mode, Poller, Stopped};
use crate::options::{Modes, Values};

/// Where most decisions lead straight to a conflict, the choice of each counts for more than quick
/// restarts do, and scores choose better than the queue. Focused stretches are then this much shorter.
const SHALLOW_SHORTENING: u64 = 10;

#[derive(Debug, Clone, Default)]
pub struct ModeSchedule {
    /// The ticks of the first stretch, once that is over.
    unit: Option<u64>,
    stretch_end: u64,
    pub has_found_model: bool,
}

impl ModeSchedule {
    /// Enters the only mode that the options allow, or the one for the first stretch. A run of
    /// refutations, as in bounded model checking, takes fewer conflicts in stable mode. Calls that
    /// find models tend to be many and tiny, and are cheaper in focused mode.
    #[inline]
    pub fn start_solve(
        &self,
        kernel: &mut Kernel,
        options: &Values,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let mode = match options.mode {
            Modes::Both if self.unit.is_some() => return Ok(()),
            Modes::Both if self.has_found_model || kernel.statistics.solves == 1 => Mode::Focused,
            Modes::Focused => Mode::Focused,
            Modes::Both | Modes::Stable => Mode::Stable,
        };
        if mode == kernel.order.mode() { Ok(()) } else { kernel.enter_mode(mode, poller) }
    }

    #[inline]
    pub fn is_due(&self, kernel: &Kernel, options: &Values) -> bool {
        options.mode == Modes::Both
            && match self.unit {
                None => kernel.statistics.conflicts >= options.mode_interval,
                Some(_) => kernel.statistics.search_ticks > self.stretch_end,
            }
    }

    pub fn switch(&mut self, kernel: &mut Kernel, poller: &mut Poller) -> Result<(), Stopped> {
        kernel.backtrack_polling(kernel.query.levels(), poller)?;
        let mode = if kernel.order.mode() == Mode::Focused { Mode::Stable } else { Mode::Focused };
        kernel.enter_mode(mode, poller)?;
        let statistics = &mut kernel.statistics;
        statistics.mode_switches += 1;
        let unit = *self.unit.get_or_insert(statistics.search_ticks);
        let round = statistics.mode_switches / 2 + 1;
        let mut stretch = unit.saturating_mul(round * round);
        if mode == Mode::Focused && 2 * statistics.conflicts > statistics.decisions {
            stretch /= SHALLOW_SHORTENING;
        }
        // Entering a mode visits every variable, which the stretch must pay for.
        stretch = stretch.max(kernel.phases.saved.len() as u64);
        self.stretch_end = statistics.search_ticks.saturating_add(stretch);
        Ok(())
    }
}

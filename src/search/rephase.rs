//! Resetting the saved phases in stable mode, so that the search looks elsewhere.

use super::walk::Walks;
use crate::kernel::{Kernel, Mode, Poller, Stopped};
use crate::options::Values;

#[derive(Debug, Clone, Copy)]
enum Source {
    Best,
    Walk,
    Inverted,
    Original,
}

const CYCLE: [Source; 6] =
    [Source::Best, Source::Walk, Source::Inverted, Source::Best, Source::Walk, Source::Original];

#[derive(Debug, Clone, Default)]
pub struct Rephases {
    next: Option<u64>,
    walks: Walks,
}

impl Rephases {
    #[inline]
    pub fn is_due(&self, kernel: &Kernel, options: &Values) -> bool {
        kernel.order.mode() == Mode::Stable
            && kernel.statistics.conflicts >= self.next.unwrap_or(options.rephase_interval)
    }

    pub fn run(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        random: &mut fastrand::Rng,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let source = CYCLE[(kernel.statistics.rephases % CYCLE.len() as u64) as usize];
        kernel.statistics.rephases += 1;
        let count = kernel.statistics.rephases as f64;
        let gap = options.rephase_interval as f64 * count * (count + 9.0).log10().powi(3);
        self.next = Some(kernel.statistics.conflicts.saturating_add(gap as u64));
        kernel.backtrack_polling(kernel.query.levels(), poller)?;

        let phases = &mut kernel.phases;
        match source {
            Source::Best => {
                for (saved, best) in phases.saved.iter_mut().zip(phases.best.values.iter()) {
                    *saved = best.unwrap_or(*saved);
                }
                phases.best.forget_length();
            }
            Source::Walk => self.walks.run(kernel, options, random, poller)?,
            Source::Inverted | Source::Original if options.refocus_phases => {
                let usual = options.phase == matches!(source, Source::Original);
                for (saved, traits) in phases.saved.iter_mut().zip(kernel.traits.iter()) {
                    *saved = traits.predicted_phase.unwrap_or(usual);
                }
            }
            Source::Inverted => phases.saved.fill(!options.phase),
            Source::Original => phases.saved.fill(options.phase),
        }
        let phases = &mut kernel.phases;
        for (target, &saved) in phases.target.values.iter_mut().zip(phases.saved.iter()) {
            *target = Some(saved);
        }
        phases.target.forget_length();
        Ok(())
    }
}

//! Resetting the saved phases in stable mode, so that the search looks elsewhere.

use super::Choices;
use super::walk::{Ground, Walks};
use crate::kernel::{Clock, Mode, Stopped, Var};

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
    pub fn is_due(&self, mode: Mode, conflicts: u64, choices: &Choices) -> bool {
        mode == Mode::Stable && conflicts >= self.next.unwrap_or(choices.rephase_interval)
    }

    pub fn run(
        &mut self,
        mut ground: Ground,
        choices: &Choices,
        random: &mut fastrand::Rng,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        ground.order.backtrack_to_query(ground.assignment, clock)?;
        // Literals that stayed must be propagated before a walk decides. The rephase is still due.
        if !ground.assignment.is_propagated() {
            return Ok(());
        }
        let source = CYCLE[(clock.statistics.rephases % CYCLE.len() as u64) as usize];
        clock.statistics.rephases += 1;
        let count = clock.statistics.rephases as f64;
        let gap = choices.rephase_interval as f64 * count * (count + 9.0).log10().powi(3);
        self.next = Some(clock.statistics.conflicts.saturating_add(gap as u64));

        match source {
            Source::Best => ground.order.phases_mut().return_to_best(),
            Source::Walk => self.walks.run(&mut ground, choices.walk_effort, random, clock)?,
            Source::Inverted | Source::Original => {
                let usual = choices.phase == matches!(source, Source::Original);
                let predicted = |var| ground.variables[var].predicted_phase;
                let value =
                    |var| choices.refocus_phases.then(|| predicted(var)).flatten().unwrap_or(usual);
                ground.order.phases_mut().save_all(Var::all(ground.variables.count()).map(value));
            }
        }
        ground.order.phases_mut().aim_at_saved();
        Ok(())
    }
}

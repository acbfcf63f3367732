//! Free decisions: which variable, and which value.

use crate::kernel::{Kernel, Mode, Poller, Stopped, Var};
use crate::options::Values;

const BURST_CONFLICTS: u64 = 10;

/// Now and then focused mode picks variables at random for a few conflicts, which
/// frees it from a part of the formula where it is stuck.
#[derive(Debug, Clone, Default)]
pub struct Decider {
    bursts: u64,
    /// In conflicts.
    burst_end: u64,
}

impl Decider {
    /// One variable must be unassigned.
    #[inline]
    pub fn decide(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        random: &mut fastrand::Rng,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let any =
            self.is_bursting(kernel, options).then(|| Var(random.u32(..kernel.variables() as u32)));
        let var = match any {
            Some(var) if kernel.trail.is_unset(var) => var,
            _ => kernel.next_variable(poller)?.expect("the order holds every unassigned variable"),
        };
        kernel.statistics.decisions += 1;
        kernel.trail.decide(var.with_value(phase(kernel, var)));
        Ok(())
    }

    #[inline]
    fn is_bursting(&mut self, kernel: &Kernel, options: &Values) -> bool {
        let conflicts = kernel.statistics.conflicts;
        if kernel.order.mode() == Mode::Stable {
            return false;
        }
        if kernel.trail.level() <= kernel.query.levels() {
            let scale = u64::from((self.bursts + 10).ilog10());
            if conflicts >= self.burst_end + scale * options.random_interval {
                self.bursts += 1;
                self.burst_end = conflicts + scale * BURST_CONFLICTS;
            }
        }
        conflicts < self.burst_end
    }
}

/// The value that a decision on `var` tries.
#[inline]
pub fn phase(kernel: &Kernel, var: Var) -> bool {
    if kernel.phases.any_forced
        && let Some(forced) = kernel.traits[var].forced_phase
    {
        return forced;
    }
    let saved = kernel.phases.saved[var];
    match kernel.order.mode() {
        Mode::Focused => saved,
        Mode::Stable => kernel.phases.target.values[var].unwrap_or(saved),
    }
}

//! Failed literals: a literal whose propagation ends in a conflict is false. Only the roots of the
//! binary implications need trying, since they imply the rest (Gershman and Strichman, SAT 2005).

use super::budget::Meter;
use crate::kernel::{Analyzer, Kernel, Lit, Stopped, Tiers};

/// Goes round the literals, on from where it last ran out of budget.
#[derive(Debug, Clone, Default)]
pub struct Probing {
    next: usize,
}

impl Probing {
    /// Works on a connected formula that is propagated at the root.
    pub fn run(&mut self, kernel: &mut Kernel, meter: &mut Meter) -> Result<bool, Stopped> {
        let before = kernel.statistics.failed_literals;
        let (mut analyzer, mut tiers) = (Analyzer::default(), Tiers::default());
        let literals = 2 * kernel.variables();
        for _ in 0..literals {
            if meter.is_spent(kernel) {
                break;
            }
            self.next = (self.next + 1) % literals;
            let probe = Lit(self.next as u32);
            meter.spend(kernel, 1)?;
            let implies = |lit| {
                kernel.watches.implied_by(lit).any(|other| kernel.trail.is_unset(other.var()))
            };
            if !kernel.trail.is_unset(probe.var()) || implies(!probe) || !implies(probe) {
                continue;
            }
            kernel.trail.decide(probe);
            let Some(conflict) = kernel.propagate_polling(meter.poller)? else {
                kernel.retract(0);
                continue;
            };
            analyzer.analyze(kernel, &mut tiers, conflict, 0, false);
            analyzer.unmark(&mut kernel.trail);
            kernel.retract(0);
            kernel.statistics.failed_literals += 1;
            kernel.derive_unit(analyzer.clause[0]);
            kernel.propagate_units(meter.poller)?;
        }
        Ok(kernel.statistics.failed_literals > before)
    }
}

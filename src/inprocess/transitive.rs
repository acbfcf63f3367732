//! Transitive reduction: a binary clause goes if a chain of others implies it (Heule, Järvisalo
//! and Biere, SAT 2011).

use super::budget::Meter;
use super::subsumption::Marks;
use crate::kernel::{Kernel, Lit, Stopped, Watch, ticks_for_words};
use crate::memory::List;

/// The search from one literal gives up after reaching this many.
const MAX_REACHED: usize = 1000;

/// Goes round the literals, on from where it last ran out of budget.
#[derive(Debug, Clone, Default)]
pub struct TransitiveReduction {
    next: usize,
}

impl TransitiveReduction {
    /// Works on a connected formula that is propagated at the root.
    pub fn run(&mut self, kernel: &mut Kernel, meter: &mut Meter) -> Result<bool, Stopped> {
        let before = kernel.statistics.transitive;
        let mut marks = Marks::new(kernel.variables());
        let (mut reached, mut binaries) = (List::new(), List::new());
        let literals = 2 * kernel.variables();
        for _ in 0..literals {
            self.next = (self.next + 1) % literals;
            let lit = Lit(self.next as u32);
            let is_open =
                |watch: &Watch| watch.is_binary() && kernel.trail.is_unset(watch.blocker.var());
            binaries.clear();
            binaries.extend(kernel.watches.of(lit).iter().copied().filter(is_open));
            meter.spend(kernel, ticks_for_words(4 * kernel.watches.of(lit).len()))?;
            if binaries.len() < 2 || !kernel.trail.is_unset(lit.var()) {
                continue;
            }
            for &watch in binaries.iter().filter(|watch| lit < watch.blocker) {
                if meter.is_spent(kernel) {
                    return Ok(kernel.statistics.transitive > before);
                }
                let is_implied = has_detour(kernel, &mut marks, &mut reached, lit, watch);
                marks.set(&reached, false);
                if is_implied {
                    kernel.statistics.transitive += 1;
                    kernel.delete_binary([lit, watch.blocker], watch.is_redundant_binary());
                }
                meter.spend(kernel, 1)?;
            }
        }
        Ok(kernel.statistics.transitive > before)
    }
}

/// Whether `!lit` implies the other literal of the clause `direct` without that clause. The chain
/// for an irredundant clause has only irredundant ones.
fn has_detour(
    kernel: &mut Kernel,
    marks: &mut Marks,
    reached: &mut List<Lit>,
    lit: Lit,
    direct: Watch,
) -> bool {
    reached.clear();
    reached.push(!lit);
    marks.set(reached, true);
    let mut next = 0;
    while let Some(&from) = reached.get(next).filter(|_| next < MAX_REACHED) {
        next += 1;
        let watches = kernel.watches.of(!from);
        kernel.statistics.ticks += ticks_for_words(4 * watches.len()) as u64;
        for &watch in watches.iter().filter(|watch| watch.is_binary()) {
            let is_direct = [!from, watch.blocker] == [lit, direct.blocker]
                || [!from, watch.blocker] == [direct.blocker, lit];
            if is_direct
                || marks.has(watch.blocker)
                || (watch.is_redundant_binary() && !direct.is_redundant_binary())
            {
                continue;
            }
            if watch.blocker == direct.blocker {
                return true;
            }
            marks.set(&[watch.blocker], true);
            reached.push(watch.blocker);
        }
    }
    false
}

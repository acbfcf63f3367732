//! Units that follow from the binary clauses alone (Froleyks, Yu and Biere, FMCAD 2023).
//!
//! Among binary clauses, what one probe implies cannot clash with what an earlier one implied. So
//! probes pile up with no backtracking, and a pass over all literals takes linear time.

use super::budget::Meter;
use crate::kernel::{Kernel, Lit, Stopped, Table, literals, ticks_for_words};
use crate::memory::List;

const MAX_PASSES: usize = 16;

struct Prober {
    /// For a true literal, the one that implied it, or itself for a probe.
    parents: Table<Lit, Option<Lit>>,
    assigned: List<Lit>,
}

/// Works on a connected formula that is propagated at the root.
pub fn find_backbone(kernel: &mut Kernel, meter: &mut Meter) -> Result<bool, Stopped> {
    let before = kernel.statistics.backbones;
    let mut prober = Prober { parents: kernel.table(None, meter.poller)?, assigned: List::new() };
    let mut candidates: List<Lit> = literals(kernel.variables()).collect();
    for _ in 0..MAX_PASSES {
        let mut postponed = List::new();
        for probe in candidates {
            if meter.is_spent(kernel) {
                break;
            }
            meter.spend(kernel, 1)?;
            if !kernel.trail.is_unset(probe.var()) || prober.parents[probe].is_some() {
            } else if prober.parents[!probe].is_some() {
                postponed.push(probe);
            } else if let Some(failed) = prober.probe(kernel, probe, meter)? {
                kernel.statistics.backbones += 1;
                kernel.derive_unit(!failed);
                kernel.propagate_units(meter.poller)?;
                postponed.push(probe);
            }
        }
        prober.undo(0);
        candidates = postponed;
    }
    Ok(kernel.statistics.backbones > before)
}

impl Prober {
    /// Assigns what `probe` implies. On a conflict, undoes that and returns the literal to blame.
    fn probe(
        &mut self,
        kernel: &mut Kernel,
        probe: Lit,
        meter: &mut Meter,
    ) -> Result<Option<Lit>, Stopped> {
        let start = self.assigned.len();
        self.parents[probe] = Some(probe);
        self.assigned.push(probe);
        let mut next = start;
        while let Some(&lit) = self.assigned.get(next) {
            next += 1;
            for implied in kernel.watches.implied_by(lit) {
                if self.parents[implied].is_some() || kernel.trail.is_true(implied) {
                } else if self.parents[!implied].is_some() {
                    let failed = self.common_ancestor(start, [lit, !implied]);
                    kernel.statistics.ticks += (self.assigned.len() - start) as u64 / 8;
                    self.undo(start);
                    return Ok(Some(failed));
                } else {
                    self.parents[implied] = Some(lit);
                    self.assigned.push(implied);
                }
            }
            meter.spend(kernel, ticks_for_words(4 * kernel.watches.of(!lit).len()))?;
        }
        Ok(None)
    }

    /// The latest literal of this probe that implies both.
    fn common_ancestor(&self, start: usize, mut pair: [Lit; 2]) -> Lit {
        for &lit in self.assigned[start..].iter().rev() {
            if pair[0] == pair[1] {
                return pair[0];
            }
            for member in pair.iter_mut().filter(|member| **member == lit) {
                *member = self.parents[lit].unwrap_or(lit);
            }
        }
        self.assigned[start]
    }

    fn undo(&mut self, start: usize) {
        self.assigned[start..].iter().for_each(|&lit| self.parents[lit] = None);
        self.assigned.truncate(start);
    }
}

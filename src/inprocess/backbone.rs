//! Units that follow from the binary clauses alone (Froleyks, Yu and Biere, FMCAD 2023).
//!
//! Among binary clauses, what one probe implies cannot clash with what an earlier one implied. So
//! probes pile up with no backtracking, and a pass over all literals takes linear time.

use super::budget::is_spent;
use crate::kernel::{Assignment, Clauses, Clock, Lit, Source, Stopped, Table, ticks_for_words};
use crate::memory::List;

const MAX_PASSES: usize = 16;

struct Prober {
    /// For a true literal, the one that implied it, or itself for a probe.
    parents: Table<Lit, Option<Lit>>,
    assigned: List<Lit>,
}

/// Works on a connected formula that is propagated at the root.
pub fn find_backbone(
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    clock: &mut Clock,
) -> Result<bool, Stopped> {
    let before = clock.statistics.backbones;
    let mut prober =
        Prober { parents: clock.table(clauses.variables(), None)?, assigned: List::new() };
    let mut candidates: List<Lit> = Lit::all(clauses.variables()).collect();
    for _ in 0..MAX_PASSES {
        let mut postponed = List::new();
        for probe in candidates {
            if is_spent(clauses, clock) {
                break;
            }
            clock.spend(1)?;
            if !assignment.is_unset(probe.var()) || prober.parents[probe].is_some() {
            } else if prober.parents[!probe].is_some() {
                postponed.push(probe);
            } else if let Some(failed) = prober.probe(clauses, assignment, probe, clock)? {
                clock.statistics.backbones += 1;
                clauses.add(assignment, &[!failed], Source::Derived);
                clauses.propagate_units(assignment, clock)?;
                postponed.push(probe);
            }
        }
        prober.undo(0);
        candidates = postponed;
    }
    Ok(clock.statistics.backbones > before)
}

impl Prober {
    /// Assigns what `probe` implies. On a conflict, undoes that and returns the literal to blame.
    fn probe(
        &mut self,
        clauses: &Clauses,
        assignment: &Assignment,
        probe: Lit,
        clock: &mut Clock,
    ) -> Result<Option<Lit>, Stopped> {
        let start = self.assigned.len();
        self.parents[probe] = Some(probe);
        self.assigned.push(probe);
        let mut next = start;
        while let Some(&lit) = self.assigned.get(next) {
            next += 1;
            for implied in clauses.watches().implied_by(lit) {
                if self.parents[implied].is_some() || assignment.is_true(implied) {
                } else if self.parents[!implied].is_some() {
                    let failed = self.common_ancestor(start, [lit, !implied]);
                    clock.count((self.assigned.len() - start) / 8);
                    self.undo(start);
                    return Ok(Some(failed));
                } else {
                    self.parents[implied] = Some(lit);
                    self.assigned.push(implied);
                }
            }
            clock.spend(ticks_for_words(4 * clauses.watches().of(!lit).len()))?;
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

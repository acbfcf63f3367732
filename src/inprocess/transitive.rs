//! Transitive reduction: a binary clause goes if a chain of others implies it (Heule, Järvisalo
//! and Biere, SAT 2011).

use super::budget::is_spent;
use super::subsumption::Marks;
use crate::kernel::{Clauses, Clock, Kernel, Lit, Stopped, Watch, ticks_for_words};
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
    pub fn run(
        &mut self,
        Kernel { variables, assignment, clauses, .. }: &mut Kernel,
        clock: &mut Clock,
    ) -> Result<bool, Stopped> {
        let before = clock.statistics.transitive;
        let mut marks = Marks::new(clauses.variables());
        let (mut reached, mut binaries) = (List::new(), List::new());
        let literals = 2 * clauses.variables();
        for _ in 0..literals {
            self.next = (self.next + 1) % literals;
            let lit = Lit(self.next as u32);
            let is_open =
                |watch: &Watch| watch.is_binary() && assignment.is_unset(watch.blocker.var());
            binaries.clear();
            binaries.extend(clauses.watches().of(lit).iter().copied().filter(is_open));
            clock.spend(ticks_for_words(4 * clauses.watches().of(lit).len()))?;
            if binaries.len() < 2 || !assignment.is_unset(lit.var()) {
                continue;
            }
            // Elimination could break the chain, and a propagator counts on the propagation.
            let may_go = |other: Lit| [lit, other].iter().any(|it| !variables[it.var()].observed);
            for &watch in binaries.iter().filter(|it| lit < it.blocker && may_go(it.blocker)) {
                if is_spent(clauses, clock) {
                    return Ok(clock.statistics.transitive > before);
                }
                let is_implied = has_detour(clauses, &mut marks, &mut reached, lit, watch, clock);
                marks.set(&reached, false);
                if is_implied {
                    clock.statistics.transitive += 1;
                    clauses.delete_binary([lit, watch.blocker], watch.is_redundant_binary());
                }
                clock.spend(1)?;
            }
        }
        Ok(clock.statistics.transitive > before)
    }
}

/// Whether `!lit` implies the other literal of the clause `direct` without that clause. The chain
/// for an irredundant clause has only irredundant ones.
fn has_detour(
    clauses: &Clauses,
    marks: &mut Marks,
    reached: &mut List<Lit>,
    lit: Lit,
    direct: Watch,
    clock: &mut Clock,
) -> bool {
    reached.clear();
    reached.push(!lit);
    marks.set(reached, true);
    let mut next = 0;
    while let Some(&from) = reached.get(next).filter(|_| next < MAX_REACHED) {
        next += 1;
        let watches = clauses.watches().of(!from);
        clock.count(ticks_for_words(4 * watches.len()));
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

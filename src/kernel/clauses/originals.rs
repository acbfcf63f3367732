//! The formula in the user's variables, for handing out once variable addition has changed it.
//!
//! Simplification mixes the added variables into other clauses, and resolving them away could take
//! exponential time. So the clauses are copied before the first is added.

use super::Clauses;
use crate::kernel::assignment::ClauseRef;
use crate::kernel::clock::{Clock, Stopped, ticks_for_words};
use crate::kernel::variables::{Numbering, Owner, Place, StableLit, clauses_of};
use crate::memory::List;

#[derive(Debug, Clone)]
pub(super) struct Originals {
    /// Each clause is closed by [`StableLit::END`].
    literals: List<StableLit>,
    /// Their length when it was last known that none holds already.
    pruned: usize,
}

impl Clauses {
    /// If there is a copy, it stands in for the irredundant clauses.
    pub fn originals(&self) -> Option<impl Iterator<Item = &[StableLit]>> {
        self.originals.as_ref().map(|originals| clauses_of(&originals.literals))
    }

    /// Copies a disconnected formula, unless there is a copy.
    pub fn keep_originals(
        &mut self,
        numbering: &Numbering,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        debug_assert!(!self.is_watching());
        if self.originals.is_none() {
            let mut literals =
                List::with_capacity(self.irredundant_edges + self.counts[0] as usize);
            let mut cursor = ClauseRef::default();
            while let Some(clause) = self.arena.next_live(&mut cursor) {
                if !self.arena.is_redundant(clause) {
                    let stable = self.arena.literals(clause).iter().map(|&it| numbering.stable(it));
                    literals.extend(stable.chain([StableLit::END]));
                }
                clock.spend(ticks_for_words(4 * self.arena.len(clause)))?;
            }
            self.originals = Some(Originals { pruned: literals.len(), literals });
        }
        Ok(())
    }

    /// Notes a clause that is given, or that returns with its variable.
    #[inline(always)]
    pub fn note_original(
        &mut self,
        numbering: &Numbering,
        clause: impl Iterator<Item = StableLit> + Clone,
    ) {
        if let Some(originals) = &mut self.originals {
            originals.push(numbering, clause);
        }
    }

    /// Drops the clauses that fixed variables satisfy, once the copy has doubled.
    pub fn prune_originals(
        &mut self,
        numbering: &Numbering,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let is_due = |it: &&mut Originals| it.literals.len() > 2 * it.pruned;
        let Some(originals) = self.originals.as_mut().filter(is_due) else { return Ok(()) };
        // After a stop it waits for the next doubling, so that short slices get past it.
        originals.pruned = originals.literals.len();
        let mut literals = List::new();
        for clause in clauses_of(&originals.literals) {
            if clause.iter().all(|&lit| numbering.place(lit) != Place::Fixed(lit.is_positive())) {
                literals.extend(clause.iter().copied().chain([StableLit::END]));
            }
            clock.spend(ticks_for_words(4 * clause.len()))?;
        }
        *originals = Originals { pruned: literals.len(), literals };
        Ok(())
    }
}

impl Originals {
    #[inline(never)]
    fn push(&mut self, numbering: &Numbering, clause: impl Iterator<Item = StableLit> + Clone) {
        if clause.clone().all(|lit| numbering.owner(lit) != Owner::Factor) {
            self.literals.extend(clause.chain([StableLit::END]));
        }
    }
}

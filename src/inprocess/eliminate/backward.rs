//! Backward subsumption and strengthening: each fresh clause is compared with the longer ones that
//! share its rarest variable.

use crate::inprocess::budget::Meter;
use crate::inprocess::occurrences::{MAX_TIDIED_LENGTH, Occurrences};
use crate::inprocess::subsumption::{Marks, Relation, signature};
use crate::kernel::{ClauseRef, Kernel, Stopped, ticks_for_words};
use crate::memory::List;

/// A clause whose rarest variable is in more clauses than this is passed over.
const MAX_OCCURRENCES: usize = 1000;

#[derive(Debug, Default)]
pub struct Backward {
    related: List<(ClauseRef, Relation)>,
}

impl Backward {
    /// Works until no clause is fresh and every unit has been propagated.
    pub fn run(
        &mut self,
        kernel: &mut Kernel,
        occurrences: &mut Occurrences,
        marks: &mut Marks,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        loop {
            occurrences.propagate(kernel, meter.poller)?;
            let Some(clause) = occurrences.fresh.pop().filter(|_| !kernel.is_refuted()) else {
                return Ok(());
            };
            if !kernel.arena.is_garbage(clause) {
                self.find_related(kernel, occurrences, marks, clause);
            }
            while let Some((other, relation)) = self.related.pop() {
                if let Relation::Strengthens(pivot) = relation {
                    kernel.statistics.strengthened += 1;
                    occurrences.strengthen(kernel, other, pivot);
                } else {
                    kernel.statistics.subsumed += 1;
                    occurrences.delete(kernel, other);
                }
            }
            meter.spend(kernel, 1)?;
        }
    }

    #[inline]
    fn find_related(
        &mut self,
        Kernel { arena, statistics, .. }: &mut Kernel,
        occurrences: &Occurrences,
        marks: &mut Marks,
        clause: ClauseRef,
    ) {
        let literals = arena.literals(clause);
        let frequency = |lit| occurrences.of(lit).len() + occurrences.of(!lit).len();
        let rarest = literals.iter().copied().min_by_key(|&lit| frequency(lit));
        let Some(rarest) = rarest.filter(|&lit| frequency(lit) <= MAX_OCCURRENCES) else { return };
        statistics.ticks += 1 + ticks_for_words(2 * frequency(rarest)) as u64;
        let needed = signature(literals);
        marks.set(literals, true);
        for lit in [rarest, !rarest] {
            for other in occurrences.of(lit).iter().filter(|other| needed & !other.signature == 0) {
                statistics.ticks += 1;
                if other.clause == clause || arena.is_garbage(other.clause) {
                    continue;
                }
                let longer = arena.literals(other.clause);
                if !(literals.len()..=MAX_TIDIED_LENGTH).contains(&longer.len()) {
                    continue;
                }
                match marks.relate(longer, longer.len() - literals.len()) {
                    Relation::Unrelated => {}
                    relation => self.related.push((other.clause, relation)),
                }
            }
        }
        marks.set(literals, false);
    }
}

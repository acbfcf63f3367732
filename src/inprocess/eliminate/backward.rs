//! Backward subsumption and strengthening: each fresh clause is compared with the longer ones that
//! share its rarest variable.

use crate::inprocess::occurrences::{MAX_TIDIED_LENGTH, Occurrences};
use crate::inprocess::subsumption::{Marks, Relation, signature};
use crate::kernel::{Arena, Assignment, ClauseRef, Clauses, Clock, Stopped, ticks_for_words};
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
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        occurrences: &mut Occurrences,
        marks: &mut Marks,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        loop {
            occurrences.propagate(clauses, assignment, clock)?;
            let Some(clause) = occurrences.fresh.pop().filter(|_| !clauses.is_refuted()) else {
                return Ok(());
            };
            if !clauses.arena().is_garbage(clause) {
                self.find_related(clauses.arena(), occurrences, marks, clause, clock);
            }
            while let Some((other, relation)) = self.related.pop() {
                if let Relation::Strengthens(pivot) = relation {
                    clock.statistics.strengthened += 1;
                    occurrences.strengthen(clauses, assignment, other, pivot, clock);
                } else {
                    clock.statistics.subsumed += 1;
                    occurrences.delete(clauses, other);
                }
            }
            clock.spend(1)?;
        }
    }

    #[inline]
    fn find_related(
        &mut self,
        arena: &Arena,
        occurrences: &Occurrences,
        marks: &mut Marks,
        clause: ClauseRef,
        clock: &mut Clock,
    ) {
        let literals = arena.literals(clause);
        let frequency = |lit| occurrences.of(lit).len() + occurrences.of(!lit).len();
        let rarest = literals.iter().copied().min_by_key(|&lit| frequency(lit));
        let Some(rarest) = rarest.filter(|&lit| frequency(lit) <= MAX_OCCURRENCES) else { return };
        clock.count(1 + ticks_for_words(2 * frequency(rarest)));
        let needed = signature(literals);
        marks.set(literals, true);
        for lit in [rarest, !rarest] {
            for other in occurrences.of(lit).iter().filter(|other| needed & !other.signature == 0) {
                clock.count(1);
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

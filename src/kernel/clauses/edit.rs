//! Changing and deleting the clauses that are there.

use super::Clauses;
use super::arena::{Flag, Flags};
use super::entrance::Source;
use super::watches::Watch;
use crate::kernel::assignment::{Assignment, ClauseRef};
use crate::kernel::clock::{Clock, ticks_for_words};
use crate::kernel::variables::{Lit, ShortClause, Value};
use crate::memory::push_small;

impl Clauses {
    /// Deletes a clause of the arena. If it is watched, a collection must come before the next
    /// propagation.
    #[inline]
    pub fn delete(&mut self, clause: ClauseRef) {
        self.log.deleted(self.arena.literals(clause));
        self.discard(clause);
    }

    /// Deletes a long clause of a connected formula, with its watches.
    pub fn delete_watched(&mut self, clause: ClauseRef, clock: &mut Clock) {
        self.detach(clause, clock);
        self.delete(clause);
    }

    /// Takes out a clause that may come back.
    #[inline]
    pub(in crate::kernel) fn set_aside(&mut self, clause: ClauseRef) {
        self.log.weakened(self.arena.literals(clause));
        self.discard(clause);
    }

    /// Makes a clause irredundant, since it stands in for one that was.
    pub fn promote(&mut self, clause: ClauseRef) {
        if self.arena.is_redundant(clause) {
            self.arena.change_flags(clause, |_| Flags::IRREDUNDANT);
            self.counts = [self.counts[0] + 1, self.counts[1] - 1];
            self.irredundant_edges += self.arena.len(clause);
            self.long_irredundant += u64::from(self.arena.len(clause) > 2);
        }
    }

    /// Notes that a learned clause took part in a conflict, in which it had this glue.
    #[inline]
    pub(in crate::kernel) fn note_use(&mut self, clause: ClauseRef, glue: u32) {
        self.arena
            .change_flags(clause, |flags| flags.with_glue(glue).with_recency(Flags::JUST_USED));
    }

    /// Notes that one more reduction has passed since a learned clause was used.
    #[inline]
    pub fn age(&mut self, clause: ClauseRef) {
        self.arena
            .change_flags(clause, |flags| flags.with_recency(flags.recency().saturating_sub(1)));
    }

    pub fn cap_glue(&mut self, clause: ClauseRef, most: u32) {
        self.arena.change_flags(clause, |flags| flags.with_glue(flags.glue().min(most)));
    }

    #[inline]
    pub fn set_vivified(&mut self, clause: ClauseRef, is_vivified: bool) {
        self.arena.set_flag(clause, Flag::Vivified, is_vivified);
    }

    /// Replaces a clause of a disconnected formula by one that follows by unit propagation and is
    /// no longer. Returns whether that stays in its place.
    #[inline]
    pub fn replace(&mut self, assignment: &mut Assignment, clause: ClauseRef, new: &[Lit]) -> bool {
        assert!(!self.is_watching());
        self.replace_unwatched(assignment, clause, new, 2)
    }

    /// As [`Self::replace`], in a connected formula. The first two literals of `new` are unassigned.
    pub fn replace_watched(
        &mut self,
        assignment: &mut Assignment,
        clause: ClauseRef,
        new: &[Lit],
        clock: &mut Clock,
    ) {
        assert!(self.is_watching());
        self.detach(clause, clock);
        if self.replace_unwatched(assignment, clause, new, 3) {
            self.watches.attach(clause, new);
        }
    }

    /// Takes the fixed literals out of a clause of a disconnected formula.
    /// Returns whether it stays.
    #[inline]
    pub fn purge(&mut self, assignment: &mut Assignment, clause: ClauseRef) -> bool {
        let is_unset = |lit: &Lit| assignment.value(*lit) == Value::Unset;
        self.arena.literals(clause).iter().all(is_unset) || self.purge_fixed(assignment, clause)
    }

    /// Makes the two highest literals of a false clause the watched ones.
    pub(in crate::kernel) fn watch_highest(&mut self, assignment: &Assignment, clause: ClauseRef) {
        assert!(self.is_watching());
        let literals = self.arena.literals_mut(clause);
        let level_of = |lit| assignment.level_of(lit);
        for front in 0..2 {
            if level_of(literals[front]) == assignment.level() {
                continue;
            }
            let candidates = (front..literals.len()).rev();
            let highest =
                candidates.max_by_key(|&index| level_of(literals[index])).unwrap_or(front);
            if highest > 1 {
                self.watches.detach(literals[front], clause);
                self.watches.push(literals[highest], Watch::long(literals[1 - front], clause));
            }
            literals.swap(front, highest);
        }
    }

    /// A replacement of fewer than `least_in_place` literals enters anew.
    fn replace_unwatched(
        &mut self,
        assignment: &mut Assignment,
        clause: ClauseRef,
        new: &[Lit],
        least_in_place: usize,
    ) -> bool {
        let is_redundant = self.arena.is_redundant(clause);
        if new.len() < least_in_place {
            let source = if is_redundant { Source::Learned { glue: 1 } } else { Source::Derived };
            self.add(assignment, new, source);
            self.delete(clause);
            return false;
        }
        let old = self.arena.literals(clause);
        self.log.derived(new);
        self.log.deleted(old);
        if is_redundant {
            self.check_range(new);
        } else {
            self.irredundant_edges -= old.len() - new.len();
            self.long_irredundant -= u64::from(old.len() > 2 && new.len() == 2);
            old.iter().for_each(|lit| self.changes[lit.var()].lost = true);
            // Indexing checks the range.
            new.iter().for_each(|lit| self.changes[lit.var()].gained = true);
        }
        self.arena.shorten(clause, new);
        true
    }

    fn purge_fixed(&mut self, assignment: &mut Assignment, clause: ClauseRef) -> bool {
        let literals = self.arena.literals(clause);
        if literals.iter().any(|&lit| assignment.is_true(lit)) {
            self.delete(clause);
            return false;
        }
        let mut rest = ShortClause::new();
        for &lit in literals.iter().filter(|&&lit| !assignment.is_false(lit)) {
            push_small(&mut rest, lit);
        }
        self.replace(assignment, clause, &rest)
    }

    #[inline]
    fn discard(&mut self, clause: ClauseRef) {
        self.counts[usize::from(self.arena.is_redundant(clause))] -= 1;
        if !self.arena.is_redundant(clause) {
            let literals = self.arena.literals(clause);
            self.irredundant_edges -= literals.len();
            self.long_irredundant -= u64::from(literals.len() > 2);
            literals.iter().for_each(|lit| self.changes[lit.var()].lost = true);
        }
        self.arena.set_flag(clause, Flag::Garbage, true);
    }

    fn detach(&mut self, clause: ClauseRef, clock: &mut Clock) {
        for &lit in &self.arena.literals(clause)[..2] {
            clock.count(ticks_for_words(2 * self.watches.of(lit).len()));
            self.watches.detach(lit, clause);
        }
    }
}

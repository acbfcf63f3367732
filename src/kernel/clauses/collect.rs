//! Garbage collection of the arena's learned part, at any decision level.
//!
//! It costs what that part and its watch lists hold, however large the rest of the formula is.

use super::arena::{Flag, Flags};
use super::{Clauses, Stage};
use crate::kernel::assignment::{Assignment, Cause, ClauseRef, Reason};
use crate::kernel::clock::{Clock, ticks_for_words};
use crate::kernel::variables::Lit;
use crate::memory::List;

/// Redundant clauses that wait while irredundant ones slide beneath them.
#[derive(Default)]
struct Waiting {
    clauses: List<(Flags, usize)>,
    literals: List<Lit>,
}

impl Clauses {
    /// Whether `clause` is a reason. If so, the literal that it implies comes to stand first.
    #[inline]
    pub fn is_reason(&mut self, assignment: &Assignment, clause: ClauseRef) -> bool {
        let literals = self.arena.literals_mut(clause);
        let implied = literals[..2].iter().position(|&lit| {
            assignment.is_true(lit)
                && assignment.assigned(lit.var()).reason.cause() == Cause::Long(clause)
        });
        implied.map(|position| literals.swap(0, position)).is_some()
    }

    /// Frees the deleted clauses from [`super::Arena::learned_start`] on, and moves the irredundant
    /// ones out of that part.
    pub fn collect_learned(&mut self, assignment: &mut Assignment, clock: &mut Clock) {
        assert!(self.stage == Stage::Connected);
        let start = self.arena.learned_start();
        let irredundant_end = self.unwatch_from(start, assignment, clock);
        self.compact_from(start, irredundant_end);
        let mut cursor = start;
        while let Some(clause) = self.arena.advance(&mut cursor) {
            let literals = self.arena.literals(clause);
            self.watches.attach(clause, literals);
            clock.count(2);
            if self.arena.flags(clause).has(Flag::Reason) {
                assignment.set_reason(literals[0].var(), Reason::long(clause));
                self.arena.set_flag(clause, Flag::Reason, false);
            }
        }
    }

    /// Also flags the reasons. Returns where the last irredundant clause ends.
    fn unwatch_from(
        &mut self,
        start: ClauseRef,
        assignment: &Assignment,
        clock: &mut Clock,
    ) -> ClauseRef {
        let mut watched = List::new();
        let mut is_listed = List::filled((2 * self.variables()).div_ceil(64), 0_u64);
        let (mut cursor, mut irredundant_end) = (start, start);
        while let Some(clause) = self.arena.advance(&mut cursor) {
            for &lit in &self.arena.literals(clause)[..2] {
                let (word, bit) = (&mut is_listed[lit.0 as usize / 64], 1 << (lit.0 % 64));
                if *word & bit == 0 {
                    *word |= bit;
                    watched.push(lit);
                }
            }
            let flags = self.arena.flags(clause);
            if flags.has(Flag::Garbage) {
                debug_assert!(!self.is_reason(assignment, clause));
                continue;
            }
            if self.is_reason(assignment, clause) {
                self.arena.set_flag(clause, Flag::Reason, true);
            }
            if !flags.has(Flag::Redundant) {
                irredundant_end = cursor;
            }
        }
        for lit in watched {
            clock.count(ticks_for_words(2 * self.watches.of(lit).len()));
            self.watches.retain(lit, |watch| watch.clause().is_none_or(|clause| clause < start));
        }
        irredundant_end
    }

    fn compact_from(&mut self, start: ClauseRef, irredundant_end: ClauseRef) {
        let arena = &mut self.arena;
        let mut waiting = Waiting::default();
        let (mut cursor, mut gap) = (start, start);
        arena.start_collection();
        while let Some(clause) = arena.advance(&mut cursor) {
            let flags = arena.flags(clause);
            if flags.has(Flag::Garbage) {
            } else if flags.has(Flag::Redundant) && start < irredundant_end {
                waiting.clauses.push((flags, arena.len(clause)));
                waiting.literals.extend_from_slice(arena.literals(clause));
            } else {
                arena.slide(clause, &mut gap);
            }
        }
        arena.truncate(gap);
        let mut rest = &waiting.literals[..];
        for (flags, len) in waiting.clauses {
            let literals;
            (literals, rest) = rest.split_at(len);
            arena.allocate(literals, flags);
        }
    }
}

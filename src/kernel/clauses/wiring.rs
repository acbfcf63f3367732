//! Taking the formula off its watches, and laying them out afresh.
//!
//! That takes long on a large formula, so a stop may leave it at any step. No clause may be added
//! or changed until a later call has finished it.

use super::Clauses;
use super::arena::{Arena, Flag, Flags};
use super::watches::Watches;
use crate::kernel::assignment::{Assignment, ClauseRef};
use crate::kernel::clock::{Clock, Stopped, ticks_for_words};
use crate::kernel::variables::{Lit, Renumbering, Table, Var};

/// The stages follow each other in this order, and then start again.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Stage {
    /// At rest. Every clause is watched.
    #[default]
    Connected,
    /// Binary clauses move from the watches to the arena.
    Unfolding,
    /// At rest. All clauses are in the arena.
    Disconnected,
    LayingOut,
    /// Binary clauses go first in each list, since propagating them is cheapest.
    AttachingBinaries,
    AttachingLong,
    /// Learned clauses go last in the arena, so that a reduction need touch no other.
    AttachingLearned,
}

/// How far a stage has come.
#[derive(Debug, Clone, Default)]
pub(super) struct Wiring {
    /// The next variable or literal.
    next: u32,
    cursor: ClauseRef,
    gap: ClauseRef,
    learned: Arena,
    /// The room that each list wants, in half watches: long clauses wander, so they count three.
    demand: Table<Lit, u32>,
}

impl Clauses {
    /// Whether every clause is watched.
    #[inline]
    pub fn is_connected(&self) -> bool {
        self.stage == Stage::Connected
    }

    /// As [`Self::is_connected`], for a change that needs the formula to be at rest.
    #[inline]
    pub(super) fn is_watching(&self) -> bool {
        assert!(
            matches!(self.stage, Stage::Connected | Stage::Disconnected),
            "a rebuild is unfinished"
        );
        self.is_connected()
    }

    /// The assignment is at the root, and its units are settled. [`Self::resume_wiring`] does the work.
    pub(in crate::kernel) fn start_disconnecting(&mut self, assignment: &Assignment) {
        assert!(self.is_connected() && self.settled == assignment.end_of(0));
        self.late_units = 0;
        self.enter(Stage::Unfolding);
    }

    /// Makes room to count the watches of this many variables.
    #[inline]
    pub(in crate::kernel) fn expect_variables(&mut self, count: usize) {
        self.wiring.demand.resize(count, 0);
    }

    /// Gives a clause of a disconnected formula its new numbers, and counts its watches.
    #[inline]
    pub(in crate::kernel) fn renumber(&mut self, clause: ClauseRef, renumbering: &Renumbering) {
        assert!(self.stage == Stage::Disconnected);
        let literals = self.arena.literals_mut(clause);
        renumbering.apply(literals);
        let halves = if literals.len() == 2 { 2 } else { 3 };
        literals[..2].iter().for_each(|&lit| self.wiring.demand[lit] += halves);
    }

    #[inline]
    pub(in crate::kernel) fn move_variable(&mut self, old: Var, new: Var) {
        self.changes[new] = self.changes[old];
        self.log.move_variable(old, new);
    }

    /// Every clause has been renumbered, and so has the assignment, of which the first `purged`
    /// literals are in no clause. [`Self::resume_wiring`] does the work.
    pub(in crate::kernel) fn start_connecting(&mut self, variables: usize, purged: usize) {
        assert!(self.stage == Stage::Disconnected);
        self.changes.truncate(variables);
        self.log.truncate(variables);
        (self.settled, self.purged) = (purged, purged);
        self.watches = Watches::with_room(variables);
        self.enter(Stage::LayingOut);
    }

    /// Goes on until the formula is at rest.
    pub(in crate::kernel) fn resume_wiring(&mut self, clock: &mut Clock) -> Result<(), Stopped> {
        loop {
            match self.stage {
                Stage::Connected | Stage::Disconnected => return Ok(()),
                Stage::Unfolding => {
                    while let Some(lit) = self.count_to(2 * self.variables()) {
                        clock.spend(self.unfold(Lit(lit)))?;
                    }
                    self.watches = Watches::default();
                    self.enter(Stage::Disconnected);
                }
                Stage::LayingOut => {
                    while let Some(var) = self.count_to(self.variables()).map(Var) {
                        let room = |lit| self.wiring.demand[lit] as usize / 2 + 1;
                        self.watches.lay_out([room(var.positive()), room(!var.positive())]);
                        clock.spend(2)?;
                    }
                    self.enter(Stage::AttachingBinaries);
                }
                Stage::AttachingBinaries => {
                    while let Some(clause) = self.arena.advance(&mut self.wiring.cursor) {
                        self.fold(clause);
                        clock.spend(1)?;
                    }
                    self.arena.start_collection();
                    self.enter(Stage::AttachingLong);
                }
                Stage::AttachingLong => {
                    while let Some(clause) = self.arena.advance(&mut self.wiring.cursor) {
                        clock.spend(self.settle(clause))?;
                    }
                    self.arena.truncate(self.wiring.gap);
                    self.enter(Stage::AttachingLearned);
                }
                Stage::AttachingLearned => {
                    let Wiring { learned, cursor, .. } = &mut self.wiring;
                    while let Some(clause) = learned.advance(cursor) {
                        let literals = learned.literals(clause);
                        let stored = self.arena.allocate(literals, learned.flags(clause));
                        self.watches.attach(stored, literals);
                        clock.spend(1 + ticks_for_words(literals.len()))?;
                    }
                    (self.stage, self.wiring) = (Stage::Connected, Wiring::default());
                    return Ok(());
                }
            }
            clock.spend(1)?;
        }
    }

    fn enter(&mut self, stage: Stage) {
        (self.stage, self.wiring.next, self.wiring.cursor) = (stage, 0, ClauseRef::default());
    }

    /// Counts from 0 to just below `end`, one number a call.
    #[inline]
    fn count_to(&mut self, end: usize) -> Option<u32> {
        let next = self.wiring.next;
        self.wiring.next += 1;
        ((next as usize) < end).then_some(next)
    }

    /// Copies to the arena each binary clause whose lower literal is `lit`. Returns the ticks.
    fn unfold(&mut self, lit: Lit) -> usize {
        let watches = self.watches.of(lit);
        for watch in watches.iter().filter(|watch| watch.is_binary() && lit < watch.blocker) {
            let flags =
                if watch.is_redundant_binary() { Flags::learned(1) } else { Flags::IRREDUNDANT };
            self.arena.allocate(&[lit, watch.blocker], flags);
        }
        ticks_for_words(8 * watches.len())
    }

    /// Moves a clause from the arena to the watches, if it is binary.
    #[inline]
    fn fold(&mut self, clause: ClauseRef) {
        let flags = self.arena.flags(clause);
        if let (false, &[first, second]) = (flags.has(Flag::Garbage), self.arena.literals(clause)) {
            self.watches.attach_binary([first, second], flags.has(Flag::Redundant));
            self.arena.set_flag(clause, Flag::Garbage, true);
        }
    }

    /// Moves an irredundant clause to its final place, or sets a learned one aside. Returns the ticks.
    #[inline]
    fn settle(&mut self, clause: ClauseRef) -> usize {
        let flags = self.arena.flags(clause);
        if flags.has(Flag::Garbage) {
            return 1;
        }
        let literals = self.arena.literals(clause);
        let ticks = 1 + ticks_for_words(literals.len());
        // Attaching checks the first two.
        self.check_range(&literals[2..]);
        if flags.has(Flag::Redundant) {
            self.wiring.learned.allocate(literals, flags);
        } else {
            let moved = self.arena.slide(clause, &mut self.wiring.gap);
            self.watches.attach(moved, self.arena.literals(moved));
        }
        ticks
    }
}

//! The clauses: where they are stored and watched, how they come and go, and what they imply.

mod arena;
mod collect;
mod edit;
mod entrance;
mod lists;
mod log;
mod originals;
mod propagate;
mod residual;
mod tiers;
mod watches;
mod wiring;

pub use arena::{Arena, Flag, Flags};
pub use entrance::{Source, can_enter_in_place, choose_watches};
pub use lists::Lists;
pub use log::Log;
pub use propagate::{Conflict, Propagation};
pub use residual::{Kind, Origin};
pub use tiers::Tiers;
pub use watches::Watch;
use watches::Watches;
use wiring::{Stage, Wiring};

use super::assignment::{Assignment, Reason};
use super::clock::{Clock, STEP, Stopped};
use super::variables::{Lit, Table, Var};

/// What has happened to a variable's clauses since two techniques last looked at them.
#[derive(Debug, Clone, Copy)]
pub struct Changes {
    /// It has gained a clause since the last round of subsumption.
    pub gained: bool,
    /// It has lost a clause since elimination last tried it.
    pub lost: bool,
}

/// The formula, with the proof of everything that happens to it.
///
/// # Invariant
///
/// Propagation skips bounds checks on the strength of this, so no method may break it, whatever
/// its arguments. While the formula is connected:
///
/// 1. Every literal in the arena or in a watch has a watch list.
/// 2. A literal's long watches name clauses that have it among their first two literals, and name
///    each no more often than it stands there.
/// 3. A clause lies whole within the arena, and its saved position is from 2 to its length.
/// 4. A literal's watches lie within the pool, apart from those of any other literal.
///
/// A fault of a caller, such as a stale place or a literal out of range, panics. An unwind may
/// leave a change half done, so whoever catches one drops the formula.
#[derive(Debug, Clone, Default)]
pub struct Clauses {
    arena: Arena,
    watches: Watches,
    stage: Stage,
    wiring: Wiring,
    changes: Table<Var, Changes>,
    log: Log,
    originals: Option<originals::Originals>,
    refuted: bool,
    /// The irredundant clauses, and the redundant ones.
    counts: [u64; 2],
    long_irredundant: u64,
    irredundant_edges: usize,
    given_edges: u64,
    /// The units since the last rebuild that joined the trail above the root.
    late_units: usize,
    /// How many root literals have been settled.
    settled: usize,
    /// How many root literals the last rebuild took out of the clauses.
    purged: usize,
}

impl Clauses {
    #[inline]
    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    #[inline]
    pub fn watches(&self) -> &Watches {
        &self.watches
    }

    /// For the steps of a proof that are no clauses of the formula.
    #[inline]
    pub fn log_mut(&mut self) -> &mut Log {
        &mut self.log
    }

    #[inline]
    pub fn log(&self) -> &Log {
        &self.log
    }

    #[inline]
    pub fn changes(&self) -> &Table<Var, Changes> {
        &self.changes
    }

    #[inline]
    pub fn changes_mut(&mut self) -> &mut [Changes] {
        &mut self.changes
    }

    /// How many variables there are.
    #[inline]
    pub fn variables(&self) -> usize {
        self.changes.len()
    }

    /// Whether the empty clause has been derived.
    #[inline]
    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    /// How many clauses of one kind there are.
    pub fn count(&self, kind: Kind) -> u64 {
        self.counts[usize::from(kind == Kind::Redundant)]
    }

    /// How many irredundant clauses have more than two literals.
    pub fn long_irredundant(&self) -> u64 {
        self.long_irredundant
    }

    /// The literals of all irredundant clauses, counted.
    #[inline]
    pub fn irredundant_edges(&self) -> usize {
        self.irredundant_edges
    }

    /// The literals of all clauses that the user has ever added or brought back, counted.
    #[inline]
    pub fn given_edges(&self) -> u64 {
        self.given_edges
    }

    /// Roughly how many literals have been fixed since the last rebuild.
    #[inline]
    pub fn newly_fixed(&self, assignment: &Assignment) -> usize {
        self.late_units.max(assignment.end_of(0) - self.purged)
    }

    /// Whether a rebuild has anything to gain.
    #[inline]
    pub fn is_untidy(&self, assignment: &Assignment) -> bool {
        self.newly_fixed(assignment) > 0 || self.watches.is_fragmented()
    }

    /// Whether deleted clauses fill most of the arena, if the learned ones are few.
    #[inline]
    pub fn is_mostly_garbage(&self) -> bool {
        let live = self.irredundant_edges + 8 * self.variables();
        let learned = self.arena.end().offset() - self.arena.learned_start().offset();
        self.arena.size() - learned > 4 * live + (1 << 14)
    }

    /// Roughly the ticks that a rebuild takes.
    #[inline]
    pub fn rebuild_cost(&self) -> u64 {
        (self.arena.size() / 2 + self.watches.size() + 8 * self.variables()) as u64
    }

    #[inline]
    pub fn set_arena_limit(&mut self, bytes: u64) {
        self.arena.set_limit(bytes);
    }

    /// Records that the formula has no model.
    pub fn refute(&mut self) {
        if !std::mem::replace(&mut self.refuted, true) {
            self.log.derived(&[]);
        }
    }

    /// Turns what was implied at the root into unit clauses, so that its reasons may be deleted.
    #[inline]
    pub fn settle_units(
        &mut self,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        while assignment.end_of(0) > self.settled + STEP {
            self.settle_up_to(assignment, self.settled + STEP);
            clock.spend(STEP)?;
        }
        self.settle_up_to(assignment, assignment.end_of(0));
        Ok(())
    }

    fn settle_up_to(&mut self, assignment: &mut Assignment, end: usize) {
        for position in self.settled..end {
            let lit = assignment.trail()[position];
            if assignment.assigned(lit.var()).reason != Reason::GIVEN {
                self.log.derived(&[lit]);
                self.log.offer(&[lit], 0);
                assignment.set_reason(lit.var(), Reason::GIVEN);
            }
        }
        self.settled = end;
    }

    pub(super) fn expect(&mut self, count: usize) {
        if self.is_watching() {
            self.watches.spans.expect(count);
        }
    }

    /// Adds variables, up to `count` in all.
    pub(super) fn grow(&mut self, count: usize) {
        assert!((self.variables()..=Var::LIMIT).contains(&count));
        if self.is_watching() {
            self.watches.resize(count);
        }
        self.changes.resize(count, Changes { gained: true, lost: true });
    }

    /// Every literal passes this on its way into the arena or a watch.
    #[inline]
    fn check_range(&self, literals: &[Lit]) {
        let is_known = |lit: &Lit| (lit.var().0 as usize) < self.variables();
        assert!(literals.iter().all(is_known), "a literal is out of range");
    }
}

#[cfg(test)]
mod tests;

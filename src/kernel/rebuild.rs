//! Rebuilding the whole formula at the root: fixed literals and garbage go, and the watch lists
//! are laid out afresh.
//!
//! That takes long on a large formula, so a stop may leave it at any stage. Nothing else touches
//! the clauses until a later solve has finished it.

use super::watches::OldPool;
use super::{
    ClauseRef, Flag, Kernel, Lit, Poller, ShortClause, Stopped, Table, Value, ticks_for_words,
};
use crate::memory::push_small;

/// How far a rebuild has come.
#[derive(Debug)]
pub(super) enum Stage {
    /// Long clauses may be added, and are not watched.
    Disconnected,
    Compacting {
        cursor: ClauseRef,
        gap: ClauseRef,
        long_watches: Table<Lit, u32>,
    },
    Migrating {
        next: Lit,
        old: OldPool,
        long_watches: Table<Lit, u32>,
    },
    Connecting {
        cursor: ClauseRef,
    },
}

impl Kernel {
    /// Whether every clause is watched.
    #[inline]
    pub fn is_connected(&self) -> bool {
        self.rebuild.is_none()
    }

    /// Returns to the root and stops watching long clauses, until [`Self::reconnect`].
    pub fn disconnect(&mut self) {
        self.backtrack(0);
        self.rebuild.get_or_insert(Stage::Disconnected);
    }

    /// Whether a rebuild has anything to gain.
    pub fn is_untidy(&self) -> bool {
        self.newly_fixed() > 0 || self.watches.is_fragmented()
    }

    /// How many literals have been fixed since the last rebuild.
    pub fn newly_fixed(&self) -> usize {
        self.trail.end_of(0) - self.purged
    }

    /// Roughly the ticks that a rebuild takes.
    pub fn rebuild_cost(&self) -> u64 {
        (self.arena.size() / 2 + self.watches.size() / 8 + 2 * self.variables()) as u64
    }

    /// Finishes a rebuild that a stop cut short, so that clauses may be added again.
    pub fn resume_rebuild(&mut self, poller: &mut Poller) -> Result<(), Stopped> {
        match self.rebuild {
            None | Some(Stage::Disconnected) => Ok(()),
            Some(_) => self.reconnect(poller),
        }
    }

    /// Rebuilds a disconnected formula. It may find units, which are left to be propagated.
    pub fn reconnect(&mut self, poller: &mut Poller) -> Result<(), Stopped> {
        while let Some(stage) = &mut self.rebuild {
            let mut stage = std::mem::replace(stage, Stage::Disconnected);
            match self.run_stage(&mut stage, poller) {
                Ok(next) => self.rebuild = next,
                Err(stopped) => {
                    self.rebuild = Some(stage);
                    return Err(stopped);
                }
            }
        }
        Ok(())
    }

    fn run_stage(
        &mut self,
        stage: &mut Stage,
        poller: &mut Poller,
    ) -> Result<Option<Stage>, Stopped> {
        let start = ClauseRef::default();
        Ok(match stage {
            Stage::Disconnected => {
                self.settle_units();
                self.purged = self.trail.end_of(0);
                self.arena.start_collection();
                let long_watches = Table::filled(self.variables(), 0);
                Some(Stage::Compacting { cursor: start, gap: start, long_watches })
            }
            Stage::Compacting { cursor, gap, long_watches } => {
                self.compact(cursor, gap, long_watches, poller)?;
                let (old, long_watches) =
                    (self.watches.start_new_pool(), std::mem::take(long_watches));
                Some(Stage::Migrating { next: Lit(0), old, long_watches })
            }
            Stage::Migrating { next, old, long_watches } => {
                while (next.0 as usize) < long_watches.len() {
                    let visited = self.migrate_binaries(*next, old, long_watches[*next] as usize);
                    next.0 += 1;
                    poller.spend(&mut self.statistics, ticks_for_words(2 * visited))?;
                }
                Some(Stage::Connecting { cursor: start })
            }
            Stage::Connecting { cursor } => {
                while let Some(clause) = self.arena.advance(cursor) {
                    self.watches.attach(clause, self.arena.literals(clause));
                    poller.spend(&mut self.statistics, 2)?;
                }
                None
            }
        })
    }

    fn compact(
        &mut self,
        cursor: &mut ClauseRef,
        gap: &mut ClauseRef,
        long_watches: &mut Table<Lit, u32>,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        while let Some(clause) = self.arena.advance(cursor) {
            let ticks = ticks_for_words(4 * self.arena.len(clause));
            if !self.arena.flags(clause).has(Flag::Garbage) && self.purge(clause) {
                let moved = self.arena.slide(clause, gap);
                self.arena.literals(moved)[..2].iter().for_each(|&lit| long_watches[lit] += 1);
            }
            poller.spend(&mut self.statistics, ticks)?;
        }
        self.arena.truncate(*gap);
        Ok(())
    }

    /// Takes the fixed literals out of a clause. Returns whether it stays in the arena.
    fn purge(&mut self, clause: ClauseRef) -> bool {
        let literals = self.arena.literals(clause);
        if literals.iter().all(|&lit| self.trail.value(lit) == Value::Unset) {
            return true;
        }
        if literals.iter().any(|&lit| self.trail.is_true(lit)) {
            self.delete(clause);
            return false;
        }
        let mut rest = ShortClause::new();
        for &lit in literals.iter().filter(|&&lit| !self.trail.is_false(lit)) {
            push_small(&mut rest, lit);
        }
        match rest[..] {
            [] => self.refute(),
            [unit] => self.derive_unit(unit),
            [_, _] => _ = self.derive(&rest, self.arena.flags(clause)),
            _ => {
                self.shorten(clause, &rest);
                return true;
            }
        }
        self.delete(clause);
        false
    }

    /// Replaces a long clause by a part of it that is still long. The caller minds the watches.
    pub fn shorten(&mut self, clause: ClauseRef, rest: &[Lit]) {
        self.log.derived(&self.numbering, rest);
        self.log.deleted(&self.numbering, self.arena.literals(clause));
        if !self.arena.flags(clause).has(Flag::Redundant) {
            self.irredundant_edges -= self.arena.len(clause) - rest.len();
        }
        self.arena.shorten(clause, rest);
    }

    fn migrate_binaries(&mut self, lit: Lit, old: &OldPool, long_watches: usize) -> usize {
        let trail = &self.trail;
        self.watches.migrate(lit, old, long_watches, |watch| {
            if !watch.is_binary() {
                return false;
            }
            let satisfied = trail.is_true(lit) || trail.is_true(watch.blocker);
            if satisfied && !watch.is_redundant_binary() {
                self.irredundant_edges -= 1;
            }
            if satisfied && lit < watch.blocker {
                self.log.deleted(&self.numbering, &[lit, watch.blocker]);
            }
            !satisfied
        })
    }
}

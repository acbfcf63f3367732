//! Rebuilding the formula at the root: garbage goes, fixed and removed variables give up their
//! dense numbers, and the watch lists are laid out afresh.
//!
//! That takes long on a large formula, so a stop may leave it at any step. Nothing else touches
//! the clauses until a later solve has finished it.

use super::Kernel;
use super::admit::Admission;
use super::assignment::ClauseRef;
use super::clauses::Flag;
use super::clock::{Clock, Stopped, ticks_for_words};
use super::variables::{Lit, Renumbering, Var};

/// What a compaction does, in order.
#[derive(Debug, Clone, Copy)]
enum Stage {
    Numbering,
    Purging,
    MovingVariables,
}

/// The part of a rebuild between disconnecting and connecting, and how far it has come.
#[derive(Debug, Clone)]
pub(super) struct Compaction {
    stage: Stage,
    /// The next variable of this stage.
    next: u32,
    cursor: ClauseRef,
    renumbering: Renumbering,
}

impl Compaction {
    /// Counts through the first `count` variables, one a call.
    #[inline]
    fn next_variable(&mut self, count: usize) -> Option<Var> {
        let var = Var(self.next);
        self.next += 1;
        ((var.0 as usize) < count).then_some(var)
    }
}

impl Kernel {
    /// Returns to the root and drops all watches, until [`Self::reconnect`].
    pub fn disconnect(&mut self, clock: &mut Clock) -> Result<(), Stopped> {
        if self.clauses.is_connected() {
            self.order.backtrack_polling(&mut self.assignment, 0, clock)?;
            self.clauses.settle_units(&mut self.assignment, clock)?;
            self.models.drop_witness();
            self.clauses.start_disconnecting(&self.assignment);
        }
        self.resume_rebuild(clock)
    }

    /// Rebuilds a disconnected formula, and so renumbers its variables and assumptions.
    /// It may find units, which are left to be propagated.
    #[inline]
    pub fn reconnect(&mut self, clock: &mut Clock) -> Result<(), Stopped> {
        if !self.clauses.is_connected() {
            self.resume_rebuild(clock)?;
        }
        if self.clauses.is_connected() {
            return Ok(());
        }
        let pinned = self.assignment.query().literals();
        let renumbering = Renumbering::start(self.variables.count(), pinned);
        let (stage, cursor) = (Stage::Numbering, ClauseRef::default());
        self.compaction = Some(Compaction { stage, next: 0, cursor, renumbering });
        self.resume_rebuild(clock)
    }

    /// Whether finishing the rebuild will take dense numbers from variables.
    pub fn is_compacting(&self) -> bool {
        self.compaction.is_some()
    }

    /// Goes on until the formula is connected or disconnected, so that clauses may be added.
    pub fn resume_rebuild(&mut self, clock: &mut Clock) -> Result<(), Stopped> {
        if let Some(mut compaction) = self.compaction.take() {
            if let Err(stopped) = self.compact(&mut compaction, clock) {
                self.compaction = Some(compaction);
                return Err(stopped);
            }
            self.finish_compaction(compaction.renumbering);
            clock.spend(1)?;
        }
        self.clauses.resume_wiring(clock)
    }

    fn compact(&mut self, compaction: &mut Compaction, clock: &mut Clock) -> Result<(), Stopped> {
        let count = self.variables.count();
        loop {
            match compaction.stage {
                Stage::Numbering => {
                    while let Some(var) = compaction.next_variable(count) {
                        self.number(var, &mut compaction.renumbering);
                        clock.spend(1)?;
                    }
                    compaction.stage = Stage::Purging;
                }
                Stage::Purging => {
                    while let Some(clause) = self.clauses.arena().advance(&mut compaction.cursor) {
                        clock.spend(self.purge_and_renumber(clause, &compaction.renumbering))?;
                    }
                    if !compaction.renumbering.is_identity() {
                        self.clauses.log_mut().seal_offers(self.variables.numbering());
                        self.order.start_renumbering();
                    }
                    (compaction.stage, compaction.next) = (Stage::MovingVariables, 0);
                }
                Stage::MovingVariables => {
                    let moving = if compaction.renumbering.is_identity() { 0 } else { count };
                    while let Some(var) = compaction.next_variable(moving) {
                        clock.spend(self.move_variable(var, &compaction.renumbering))?;
                    }
                    return Ok(());
                }
            }
            clock.spend(1)?;
        }
    }

    #[inline]
    fn number(&mut self, var: Var, renumbering: &mut Renumbering) {
        let is_fixed = !self.assignment.is_unset(var);
        if renumbering.number(var, is_fixed, self.variables[var].is_removed()) {
            self.clauses.expect_variables(renumbering.kept());
        } else {
            self.order.drop_variable(var);
        }
    }

    /// Returns the ticks.
    #[inline]
    fn purge_and_renumber(&mut self, clause: ClauseRef, renumbering: &Renumbering) -> usize {
        let flags = self.clauses.arena().flags(clause);
        if flags.has(Flag::Garbage) {
            return 1;
        }
        let literals = self.clauses.arena().literals(clause);
        let ticks = ticks_for_words(4 * literals.len());
        let is_removed = |lit: &Lit| self.variables[lit.var()].is_removed();
        if flags.has(Flag::Redundant) && literals.iter().any(is_removed) {
            self.clauses.delete(clause);
        } else if self.clauses.purge(&mut self.assignment, clause) {
            self.clauses.renumber(clause, renumbering);
        }
        ticks
    }

    /// Moves all that is known of a variable to its new number, or retires it. Returns the ticks.
    #[inline]
    fn move_variable(&mut self, var: Var, renumbering: &Renumbering) -> usize {
        let Some(new) = renumbering.get(var) else {
            self.variables.retire(var, self.assignment.is_true(var.positive()));
            return 1;
        };
        self.variables.move_variable(var, new);
        self.clauses.move_variable(var, new);
        self.order.move_variable(var, new, renumbering);
        2
    }

    fn finish_compaction(&mut self, renumbering: Renumbering) {
        if !renumbering.is_identity() {
            // What a returning variable depends on may just have lost its number.
            self.admission = Admission::default();
            self.variables.truncate(renumbering.kept());
            self.order.finish_renumbering(&renumbering);
            self.assignment.renumber(&renumbering);
        }
        self.clauses.start_connecting(renumbering.kept(), self.assignment.trail().len());
    }
}

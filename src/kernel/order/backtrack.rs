//! Backtracking, which hands the variables back to the order and saves their phases.

use super::{Mode, Order};
use crate::kernel::assignment::Assignment;
use crate::kernel::clock::{Clock, STEP, Stopped};

impl Order {
    /// Returns to `level`, if the assignment is above it.
    pub fn backtrack(&mut self, assignment: &mut Assignment, level: u32) {
        if level >= assignment.level() {
            return;
        }
        match self.mode {
            Mode::Focused => assignment.undo(level, |lit| {
                self.phases.save(lit.var(), lit.is_positive());
                self.queue.note_unassigned(lit.var());
            }),
            Mode::Stable => assignment.undo(level, |lit| {
                self.phases.save(lit.var(), lit.is_positive());
                self.heap.insert(lit.var());
            }),
        }
    }

    /// As [`Self::backtrack`], in parts. A stop leaves the rest owed.
    #[inline]
    pub fn backtrack_polling(
        &mut self,
        assignment: &mut Assignment,
        level: u32,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let step = clock.interval().clamp(8, STEP as u64) as usize;
        while assignment.poppable_above(level) > 2 * step {
            for _ in 0..step {
                let lit = assignment.pop();
                self.phases.save(lit.var(), lit.is_positive());
                match self.mode {
                    Mode::Focused => self.queue.note_unassigned(lit.var()),
                    Mode::Stable => self.heap.insert(lit.var()),
                }
            }
            clock.spend(step).inspect_err(|_| self.owe_backtrack(level))?;
        }
        self.backtrack(assignment, level);
        Ok(())
    }

    /// Notes that the trail above `level` must go before a later solve uses it.
    pub fn owe_backtrack(&mut self, level: u32) {
        self.owed_level = Some(self.owed_level.map_or(level, |owed| owed.min(level)));
    }

    /// The highest level that may stay.
    #[inline]
    pub fn take_owed_level(&mut self) -> u32 {
        self.owed_level.take().unwrap_or(u32::MAX)
    }

    /// Undoes the free decisions, and keeps the levels of the query.
    pub fn backtrack_to_query(
        &mut self,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        self.backtrack_polling(assignment, assignment.query().levels(), clock)
    }
}

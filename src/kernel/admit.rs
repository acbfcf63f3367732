//! What comes from outside the search: new variables, those that return, and given clauses.

use super::Kernel;
use super::assignment::Reason;
use super::clauses::{Source, choose_watches};
use super::clock::{Clock, Stopped};
use super::variables::{Place, ShortClause, StableLit};
use crate::memory::{List, push_small};

/// How many variables are admitted between two polls.
const BATCH: usize = 4096;

impl Kernel {
    /// Gives the announced variables their place in every part. The clauses of those that had been
    /// removed are appended to `restored`, and must be added.
    #[inline]
    pub fn admit_variables(
        &mut self,
        initial_phase: bool,
        restored: &mut List<StableLit>,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        if self.variables.numbering().announced_count() == 0 {
            return Ok(());
        }
        self.models.announce_dependencies(self.variables.numbering_mut(), clock)?;
        self.variables.numbering_mut().sort_announced();
        while let batch @ 1.. = self.variables.numbering().announced_count().min(BATCH) {
            self.grow(self.variables.count() + batch, initial_phase);
            for _ in 0..batch {
                match self.variables.numbering_mut().admit() {
                    Some((var, Place::Fixed(value))) => {
                        self.assignment.assign(var.with_value(value), 0, Reason::GIVEN);
                        self.variables[var].is_known_fixed = true;
                    }
                    Some((var, Place::Removed(record))) => {
                        let log = self.clauses.log_mut();
                        self.models.restore(&mut self.variables, log, (var, record), restored);
                        clock.statistics.restored += 1;
                    }
                    _ => clock.statistics.variables_added += 1,
                }
            }
            self.clauses.log_mut().cover(self.variables.numbering());
            clock.spend(4 * batch)?;
        }
        Ok(())
    }

    /// Makes every part cover `count` variables.
    pub fn grow(&mut self, count: usize, initial_phase: bool) {
        self.variables.grow(count);
        self.assignment.grow(count);
        self.order.grow(count, initial_phase);
        self.clauses.grow(count);
        self.models.grow(count, initial_phase);
    }

    /// Brings any clause over admitted variables to the entrance, at any decision level. It
    /// backtracks only as far as the clause demands.
    #[inline]
    pub fn add_given(&mut self, given: &[StableLit], scratch: &mut ShortClause) {
        let Self { variables, assignment, order, clauses, models, .. } = self;
        scratch.clear();
        given.iter().for_each(|&lit| push_small(scratch, variables.numbering().admitted(lit)));
        if clauses.tidy_given(assignment, scratch) {
            let clause = &mut scratch[..];
            models.note_clause(clause);
            let level = choose_watches(assignment, clause);
            if level < assignment.level() {
                order.backtrack(assignment, level);
            }
            clauses.add(assignment, clause, Source::Given);
        }
    }

    /// A kernel with the variables of the user's `literals`, and no clauses.
    pub fn over(literals: impl IntoIterator<Item = i32>) -> Self {
        let mut kernel = Self::default();
        literals.into_iter().for_each(|literal| _ = kernel.variables.numbering_mut().name(literal));
        Clock::unstoppable(&mut Default::default(), |clock| {
            kernel.admit_variables(true, &mut List::new(), clock)
        });
        kernel
    }
}

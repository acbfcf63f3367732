//! What comes from outside the search: new variables, those that return, and clauses.

use super::Kernel;
use super::assignment::Reason;
use super::clauses::{Source, choose_watches};
use super::clock::{Clock, Stopped};
use super::variables::{Lit, Place, ShortClause, StableLit, Value, Var, with_spare};
use crate::Statistics;
use crate::memory::{List, push_small};
use crate::proof::Proof;

/// How many variables are admitted between two polls.
const BATCH: usize = 4096;

/// A backtrack that carries more literals along than this goes further back.
const FEW_KEPT: usize = 16;

/// How far admission has come, so that a stop loses none of it.
#[derive(Debug, Clone, Default)]
pub(super) struct Admission {
    /// How many announced variables have had their dependencies announced.
    scanned: usize,
    is_sorted: bool,
}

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
        let (Admission { scanned, is_sorted }, numbering) =
            (&mut self.admission, self.variables.numbering_mut());
        *is_sorted &= *scanned == numbering.announced_count();
        self.models.announce_dependencies(numbering, scanned, clock)?;
        if !std::mem::replace(is_sorted, true) {
            numbering.sort_announced();
        }
        if numbering.announced_count() > BATCH {
            self.expect();
        }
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
            self.admission.scanned -= batch;
            self.clauses.log_mut().cover(self.variables.numbering());
            clock.spend(4 * batch)?;
        }
        Ok(())
    }

    /// A new variable for variable addition. The proof must be able to define one, given the
    /// largest that the user has `promised`.
    pub fn add_factor(&mut self, promised: u64, initial_phase: bool) -> Var {
        let taken = self.clauses.log().last_taken(self.variables.numbering(), promised);
        let var = self.variables.numbering_mut().add_factor();
        self.grow(self.variables.count() + 1, initial_phase);
        let taken = taken.expect("the technique has asked whether the proof can follow");
        self.clauses.log_mut().cover_own(self.variables.numbering(), var, taken);
        var
    }

    /// Makes room in the widest tables at once. Left to double, they would all move in one batch.
    fn expect(&mut self) {
        let count = self.variables.count() + self.variables.numbering().announced_count();
        let count = with_spare(count);
        self.variables.expect(count);
        self.assignment.expect(count);
        self.order.expect(count);
        self.clauses.expect(count);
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
    /// backtracks only as far as the clause demands. Returns the ticks.
    #[inline]
    pub fn add_given(&mut self, given: &[StableLit], scratch: &mut ShortClause) -> usize {
        let Self { variables, assignment, clauses, models, .. } = self;
        let mut kept = 0;
        clauses.note_original(variables.numbering(), given.iter().copied());
        scratch.clear();
        given.iter().for_each(|&lit| push_small(scratch, variables.numbering().admitted(lit)));
        if clauses.tidy_given(assignment, scratch) {
            models.note_clause(scratch);
            kept = self.enter(scratch, Source::Given);
        }
        1 + given.len() + kept
    }

    /// As [`Self::add_given`], for a clause that was learned elsewhere, repeats no variable, and has
    /// a copy in the proof. It is dropped if it names a variable that is not in the formula.
    pub fn add_shared(
        &mut self,
        shared: &[StableLit],
        glue: u32,
        scratch: &mut ShortClause,
        statistics: &mut Statistics,
    ) -> usize {
        let (numbering, mut is_wanted) = (self.variables.numbering(), !self.clauses.is_refuted());
        scratch.clear();
        for &lit in shared {
            match numbering.place(lit) {
                Place::Dense(var) => {
                    let lit = var.with_value(lit.is_positive());
                    match self.assignment.fixed_value(lit) {
                        Value::Unset => push_small(scratch, lit),
                        value => is_wanted &= value == Value::False,
                    }
                }
                Place::Fixed(value) => is_wanted &= value != lit.is_positive(),
                Place::Removed(_) => is_wanted = false,
                // A worker has no name for a variable that the lead has added since, so that copy stays.
                Place::Unseen => return shared.len(),
            }
        }
        let log = self.clauses.log_mut();
        if is_wanted && (1..shared.len()).contains(&scratch.len()) {
            log.derived(scratch);
        }
        if shared.len() > 1 && (!is_wanted || (1..shared.len()).contains(&scratch.len())) {
            log.tell_stable(Proof::deleted, numbering, shared);
        }
        statistics.imported += u64::from(is_wanted);
        let source = Source::Shared { glue: glue.min(scratch.len() as u32).max(1) };
        let kept = if is_wanted { self.enter(scratch, source) } else { 0 };
        4 + shared.len() + kept
    }

    /// Backtracks as far as a clause with no fixed literal demands, and adds it. Returns how many
    /// literals the backtrack carried along.
    #[inline(always)]
    fn enter(&mut self, clause: &mut [Lit], source: Source) -> usize {
        let Self { assignment, order, clauses, .. } = self;
        let (level, mut kept) = (choose_watches(assignment, clause), 0);
        if level < assignment.level() {
            let below = assignment.end_of(level);
            order.backtrack(assignment, level);
            // Many clauses in a row could each undo one level, and carry all the units before.
            kept = assignment.trail().len() - below;
            if kept > FEW_KEPT {
                order.backtrack(assignment, level.saturating_sub(kept as u32));
            }
        }
        clauses.add(assignment, clause, source);
        kept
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

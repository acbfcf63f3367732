//! When to rebuild the formula without its fixed literals.

use crate::Statistics;
use crate::kernel::{Assignment, Clauses, Clock, Kernel, Stopped};
use crate::options::Values;

#[derive(Debug, Clone, Default)]
pub struct Tidying {
    ticks_before: u64,
    /// The solves and conflicts so far, when a rebuild was first found due.
    found_due: Option<u64>,
}

impl Tidying {
    /// A rebuild is paid for by the ticks since the last, or by how much of the formula it removes.
    /// It waits for a conflict or the next solve, since a last solve with neither gains nothing.
    #[inline]
    pub fn is_due(
        &mut self,
        clauses: &Clauses,
        assignment: &Assignment,
        statistics: &Statistics,
        options: &Values,
    ) -> bool {
        clauses.is_untidy(assignment) && {
            let earned = (statistics.ticks - self.ticks_before) as f64 * options.tidy_effort;
            let is_paid = earned > clauses.rebuild_cost() as f64
                || (options.tidy_effort > 0.0
                    && 8 * clauses.newly_fixed(assignment) > clauses.variables());
            let now = statistics.solves + statistics.conflicts;
            is_paid && *self.found_due.get_or_insert(now) < now
        }
    }

    pub fn run(&mut self, kernel: &mut Kernel, clock: &mut Clock) -> Result<(), Stopped> {
        let finished = kernel.disconnect(clock).and_then(|()| kernel.reconnect(clock));
        (self.ticks_before, self.found_due) = (clock.ticks(), None);
        finished
    }
}

//! When to rebuild the formula without its fixed literals.

use crate::kernel::{Assignment, Clauses, Clock, Kernel, Stopped};
use crate::options::Values;

#[derive(Debug, Clone, Default)]
pub struct Tidying {
    ticks_before: u64,
}

impl Tidying {
    /// A rebuild is paid for by the ticks since the last, or by how much of the formula it removes.
    #[inline]
    pub fn is_due(
        &self,
        clauses: &Clauses,
        assignment: &Assignment,
        ticks: u64,
        options: &Values,
    ) -> bool {
        clauses.is_untidy(assignment) && {
            let earned = (ticks - self.ticks_before) as f64 * options.tidy_effort;
            earned > clauses.rebuild_cost() as f64
                || (options.tidy_effort > 0.0
                    && 8 * clauses.newly_fixed(assignment) > clauses.variables())
        }
    }

    pub fn run(&mut self, kernel: &mut Kernel, clock: &mut Clock) -> Result<(), Stopped> {
        let finished = kernel.disconnect(clock).and_then(|()| kernel.reconnect(clock));
        self.ticks_before = clock.ticks();
        finished
    }
}

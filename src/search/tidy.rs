//! When to rebuild the formula without its fixed literals.

use crate::kernel::{Kernel, Poller, Stopped};
use crate::options::Values;

#[derive(Debug, Clone, Default)]
pub struct Tidying {
    ticks_before: u64,
}

impl Tidying {
    /// A rebuild is paid for by the ticks since the last, or by how much of the formula it removes.
    #[inline]
    pub fn is_due(&self, kernel: &Kernel, options: &Values) -> bool {
        kernel.is_untidy() && {
            let earned = (kernel.statistics.ticks - self.ticks_before) as f64 * options.tidy_effort;
            earned > kernel.rebuild_cost() as f64
                || (options.tidy_effort > 0.0 && 8 * kernel.newly_fixed() > kernel.variables())
        }
    }

    pub fn run(&mut self, kernel: &mut Kernel, poller: &mut Poller) -> Result<(), Stopped> {
        let finished = kernel.disconnect(poller).and_then(|()| kernel.reconnect(poller));
        self.ticks_before = kernel.statistics.ticks;
        finished
    }
}

//! Mending the last model, so that a satisfiable call costs what it changes.
//!
//! Decisions go only to the clauses that the query and the new clauses have broken, and the solve
//! ends once there are none. Where that does not work out, the usual search takes over.

use crate::kernel::{Kernel, Poller, Stopped, Witness};
use crate::options::Values;

/// The most solves that mending sits out after failing.
const MAX_PAUSE: u32 = 64;

#[derive(Debug, Clone, Default)]
pub struct Mender {
    /// The tick count at which this solve's attempt ends. 0 if there is none.
    tick_limit: u64,
    conflict_limit: u64,
    pause: u32,
    pause_left: u32,
}

impl Mender {
    /// Call it before a solve changes the trail.
    #[inline]
    pub fn keep_model(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        if !self.is_ready(kernel, options) {
        } else if let Some(witness) = &mut kernel.witness {
            kernel.statistics.ticks += witness.follow(&mut kernel.trail).1;
        } else {
            kernel.witness = Some(Box::new(Witness::new(kernel, poller)?));
        }
        Ok(())
    }

    fn is_ready(&self, kernel: &Kernel, options: &Values) -> bool {
        options.mend_effort > 0.0 && self.pause_left == 0 && !kernel.phases.any_forced
    }

    #[inline]
    pub fn start_solve(&mut self, kernel: &Kernel, options: &Values) {
        self.tick_limit = 0;
        if kernel.witness.is_some() && self.is_ready(kernel, options) {
            let allowed = options.mend_effort * kernel.variables() as f64;
            self.tick_limit = kernel.statistics.ticks + 1 + allowed as u64;
            self.conflict_limit = kernel.statistics.conflicts + options.k3 as u64;
        }
        self.pause_left = self.pause_left.saturating_sub(1);
    }

    #[inline]
    pub fn is_active(&self) -> bool {
        self.tick_limit > 0
    }

    /// Makes one decision, or gives up. Returns whether the witness is a model.
    pub fn step(&mut self, kernel: &mut Kernel, options: &Values) -> bool {
        let Kernel { witness: Some(witness), trail, statistics, order, .. } = kernel else {
            self.tick_limit = 0;
            return false;
        };
        let (broken, ticks) = witness.follow(trail);
        statistics.ticks += ticks;
        let Some(broken) = broken else {
            statistics.mended += 1;
            self.pause /= 2;
            return true;
        };
        let open = broken.iter().copied().filter(|lit| trail.is_unset(lit.var()));
        let chosen = match options.k4 as u32 {
            0 => open.max(),
            1 => open.min(),
            _ => open
                .reduce(|best, lit| if order.prefers(lit.var(), best.var()) { lit } else { best }),
        };
        match chosen {
            Some(lit)
                if statistics.ticks < self.tick_limit
                    && statistics.conflicts <= self.conflict_limit =>
            {
                statistics.decisions += 1;
                trail.decide(lit);
            }
            _ => {
                self.tick_limit = 0;
                self.pause = (self.pause + 1).min(MAX_PAUSE).min(options.k5 as u32);
                self.pause_left = self.pause;
                kernel.backtrack(kernel.query.levels());
            }
        }
        false
    }
}

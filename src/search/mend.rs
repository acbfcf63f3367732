//! Mending the last model, so that a satisfiable call costs what it changes.
//!
//! Decisions go only to the clauses that the query and the new clauses have broken, and the solve
//! ends once there are none. Where that does not work out, the usual search takes over.

use super::averages::Average;
use crate::kernel::{Kernel, Poller, Stopped, Witness};
use crate::options::Values;

/// An attempt ends after this many conflicts: the query is a hard one.
const MAX_CONFLICTS: u64 = 100;
/// The most solves that mending sits out after failing.
const MAX_PAUSE: u32 = 16;
/// A solve does not mend if one edge in this many is new. A search then costs little more than the
/// new clauses did, and its model keeps closer to the default phase, which an SMT solver that adds
/// lemmas on demand can need far fewer rounds for.
const NEW_EDGE_SHARE: usize = 64;
const FEW_EDGES: usize = 256;
/// One attempt in this many tries the direction that has cost more.
const EXPLORATION_PERIOD: u64 = 16;

/// One solve's try at mending.
#[derive(Debug, Clone, Copy)]
struct Attempt {
    start_ticks: u64,
    tick_limit: u64,
    conflict_limit: u64,
    /// Whether a broken clause is mended by its lowest variable, or by its highest.
    is_downward: bool,
    has_decided: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Mender {
    attempt: Option<Attempt>,
    /// Changing a gate's output is cheaper than changing its inputs, but encoders differ in which
    /// they number first. So each direction has the logarithm of its ticks averaged.
    costs: [Average<64>; 2],
    finished: u64,
    edges_before: usize,
    pause: u32,
    pause_left: u32,
}

impl Mender {
    /// Call it when the trail is a model, before a solve changes that.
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
        let edges = kernel.irredundant_edges;
        let new_edges = edges.saturating_sub(std::mem::replace(&mut self.edges_before, edges));
        let is_slight = new_edges <= (edges / NEW_EDGE_SHARE).max(FEW_EDGES);
        let can_mend = kernel.witness.is_some() && self.is_ready(kernel, options);
        self.attempt = (can_mend && is_slight).then(|| {
            let ticks = kernel.statistics.ticks;
            let explores = self.finished % EXPLORATION_PERIOD == EXPLORATION_PERIOD - 1;
            let [up, down] = self.costs.each_ref().map(Average::value);
            Attempt {
                start_ticks: ticks,
                tick_limit: ticks + (options.mend_effort * kernel.variables() as f64) as u64,
                conflict_limit: kernel.statistics.conflicts + MAX_CONFLICTS,
                is_downward: (self.finished > 4 * EXPLORATION_PERIOD && down < up) != explores,
                has_decided: false,
            }
        });
        self.pause_left = self.pause_left.saturating_sub(1);
    }

    #[inline]
    pub fn is_active(&self) -> bool {
        self.attempt.is_some()
    }

    /// Makes one decision, or gives up. Returns whether the witness is a model.
    pub fn step(&mut self, kernel: &mut Kernel) -> bool {
        let Kernel { witness, trail, statistics, .. } = kernel;
        let (Some(witness), Some(attempt)) = (witness, &mut self.attempt) else {
            self.attempt = None;
            return false;
        };
        let (broken, ticks) = witness.follow(trail);
        statistics.ticks += ticks;
        let Some(broken) = broken else {
            statistics.mended += 1;
            self.pause /= 2;
            self.finish(kernel);
            return true;
        };
        let open = broken.iter().copied().filter(|lit| trail.is_unset(lit.var()));
        match if attempt.is_downward { open.min() } else { open.max() } {
            Some(lit)
                if statistics.ticks < attempt.tick_limit
                    && statistics.conflicts < attempt.conflict_limit =>
            {
                attempt.has_decided = true;
                statistics.decisions += 1;
                trail.decide(lit);
            }
            _ => {
                self.pause_left = self.pause;
                self.pause = (self.pause + 1).min(MAX_PAUSE);
                self.finish(kernel);
                kernel.backtrack(kernel.query.levels());
            }
        }
        false
    }

    fn finish(&mut self, kernel: &Kernel) {
        if let Some(attempt) = self.attempt.take().filter(|attempt| attempt.has_decided) {
            let ticks = (kernel.statistics.ticks - attempt.start_ticks) as f64;
            self.costs[usize::from(attempt.is_downward)].update(ticks.ln());
            self.finished += 1;
        }
    }
}

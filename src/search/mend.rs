//! Mending the last model, so that a satisfiable call costs what it changes.
//!
//! Decisions go only to the clauses that the query and the new clauses have broken, and the solve
//! ends once there are none. Where that does not work out, the usual search takes over.

use super::averages::Average;
use super::decide::{common_wish, wish};
use crate::Statistics;
use crate::kernel::{Assignment, Clauses, Clock, Models, Order, Variables};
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
/// It turns round once it has cost this many times what the other usually does.
const EXPLORATION_COST: f64 = 16.0;

/// One solve's try at mending.
#[derive(Debug, Clone, Copy)]
struct Attempt {
    start_ticks: u64,
    tick_limit: u64,
    conflict_limit: u64,
    /// Whether a broken clause is mended by its lowest variable, or by its highest.
    is_downward: bool,
    /// The tick count at which it takes the other direction.
    turning_point: u64,
    has_decided: bool,
    /// How many of the user's wishes the trail is known to rule out, as of this many conflicts.
    ruled_out: usize,
    conflicts: u64,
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
    common_wish: Option<bool>,
    has_failed: bool,
}

impl Mender {
    /// Whether the next solve could mend a model, if one were kept.
    #[inline]
    pub fn is_ready(&self, options: &Values) -> bool {
        options.mend_effort > 0.0 && self.pause_left == 0
    }

    #[inline]
    pub fn start_solve(
        &mut self,
        variables: &Variables,
        clauses: &Clauses,
        models: &mut Models,
        statistics: &Statistics,
        options: &Values,
    ) {
        if std::mem::replace(&mut self.common_wish, common_wish(options)) != self.common_wish {
            models.note_wish(None);
        }
        let edges = clauses.irredundant_edges();
        let new_edges = edges.saturating_sub(std::mem::replace(&mut self.edges_before, edges));
        let is_slight = new_edges <= (edges / NEW_EDGE_SHARE).max(FEW_EDGES);
        let can_mend = models.has_witness() && self.is_ready(options);
        self.attempt = (can_mend && is_slight).then(|| {
            let ticks = statistics.ticks;
            let explores = self.finished % EXPLORATION_PERIOD == EXPLORATION_PERIOD - 1;
            let [up, down] = self.costs.each_ref().map(Average::value);
            let patience = || (EXPLORATION_COST * up.min(down).exp()) as u64;
            Attempt {
                start_ticks: ticks,
                tick_limit: ticks + (options.mend_effort * variables.count() as f64) as u64,
                conflict_limit: statistics.conflicts + MAX_CONFLICTS,
                is_downward: (self.finished > 4 * EXPLORATION_PERIOD && down < up) != explores,
                turning_point: if explores { ticks.saturating_add(patience()) } else { u64::MAX },
                has_decided: false,
                ruled_out: 0,
                conflicts: statistics.conflicts,
            }
        });
        self.pause_left = self.pause_left.saturating_sub(1);
    }

    /// In an unrolling, an attempt that fails spoils the phases that would have led to the next
    /// model. So after one has, the solve after a frame does not mend.
    pub fn note_frame(&mut self) {
        self.pause_left = self.pause_left.max(self.has_failed.into());
    }

    #[inline]
    pub fn is_active(&self) -> bool {
        self.attempt.is_some()
    }

    /// Makes one decision, or gives up. Returns whether the witness is a model.
    pub fn step(
        &mut self,
        variables: &Variables,
        models: &mut Models,
        assignment: &mut Assignment,
        order: &mut Order,
        clock: &mut Clock,
    ) -> bool {
        let (true, Some(attempt)) = (models.has_witness(), &mut self.attempt) else {
            self.attempt = None;
            return false;
        };
        if clock.ticks() >= attempt.turning_point {
            let ticks = (clock.ticks() - attempt.start_ticks) as f64;
            self.costs[usize::from(attempt.is_downward)].update(ticks.ln());
            (attempt.is_downward, attempt.turning_point) = (!attempt.is_downward, u64::MAX);
            attempt.start_ticks = clock.ticks();
        }
        // A search would decide as the user wishes, so a model may differ only where it is forced.
        let wish = |var| wish(var, variables, self.common_wish);
        let mut choice = None;
        if variables.any_forced() || self.common_wish.is_some() {
            let conflicts = clock.statistics.conflicts;
            if std::mem::replace(&mut attempt.conflicts, conflicts) != conflicts {
                attempt.ruled_out = 0;
            }
            choice = models.unmet_wish(assignment, wish, &mut attempt.ruled_out, clock);
        }
        if choice.is_none() {
            let Some(broken) = models.broken_clause(assignment, clock) else {
                clock.statistics.mended += 1;
                self.pause /= 2;
                self.finish(clock.ticks());
                return true;
            };
            let open = broken.iter().copied().filter(|lit| assignment.is_unset(lit.var()));
            choice = if attempt.is_downward { open.min() } else { open.max() }
                .map(|lit| wish(lit.var()).map_or(lit, |value| lit.var().with_value(value)));
        }
        let statistics = &mut *clock.statistics;
        match choice {
            Some(lit)
                if statistics.ticks < attempt.tick_limit
                    && statistics.conflicts < attempt.conflict_limit =>
            {
                attempt.has_decided = true;
                statistics.decisions += 1;
                assignment.decide(lit);
            }
            _ => {
                (self.pause_left, self.has_failed) = (self.pause, true);
                self.pause = (self.pause + 1).min(MAX_PAUSE);
                self.finish(clock.ticks());
                order.backtrack(assignment, assignment.query().levels());
            }
        }
        false
    }

    fn finish(&mut self, now: u64) {
        if let Some(attempt) = self.attempt.take().filter(|attempt| attempt.has_decided) {
            let ticks = (now - attempt.start_ticks) as f64;
            self.costs[usize::from(attempt.is_downward)].update(ticks.ln());
            self.finished += 1;
        }
    }
}

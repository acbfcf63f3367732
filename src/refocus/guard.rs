//! Backing off from weights that do not help.
//!
//! They help a search in which most decisions lead straight to a conflict, and harm one that roams
//! over a large formula, so the guard starts from the conflicts a decision. Trials can overrule
//! that: each searches for one interval with the weights and for one without, and compares the
//! costs. docs/net.md has the measurements.

use crate::Statistics;
use crate::options::Values;

/// The evidence that each conflict a decision counts for.
const EVIDENCE_OF_RATE: f64 = 25.0;
/// After each trial, the rest grows by this many intervals.
const REST_STEP: u64 = 8;
const LONGEST_REST: u64 = 128;
/// What is left of the evidence after each further trial.
const MEMORY: f64 = 0.9;

/// The counts from which a cost is taken.
#[derive(Debug, Clone, Copy)]
struct Reading {
    learned: u64,
    total_glue: u64,
    search_ticks: u64,
    mode_switches: u64,
}

impl Reading {
    fn of(statistics: &Statistics) -> Self {
        let &Statistics { learned, total_glue, search_ticks, mode_switches, .. } = statistics;
        Self { learned, total_glue, search_ticks, mode_switches }
    }

    /// The logarithm of the ticks of a conflict, times the square of its glue.
    fn cost_since(self, start: Self) -> f64 {
        let learned = (self.learned - start.learned).max(1) as f64;
        let glue = 1.0 + (self.total_glue - start.total_glue) as f64 / learned;
        let ticks = 1.0 + (self.search_ticks - start.search_ticks) as f64 / learned;
        (ticks * glue * glue).ln()
    }
}

#[derive(Debug, Clone, Copy, Default)]
enum Stage {
    #[default]
    New,
    Resting,
    FirstHalf {
        start: Reading,
    },
    SecondHalf {
        start: Reading,
        middle: Reading,
    },
}

#[derive(Debug, Clone, Default)]
pub struct Guard {
    stage: Stage,
    stage_end: u64,
    trials: u64,
    /// The costs with the weights less those without, summed with a fading memory.
    evidence: f64,
}

impl Guard {
    #[inline]
    pub fn is_due(&self, conflicts: u64) -> bool {
        conflicts >= self.stage_end
    }

    fn objects(&self, statistics: &Statistics) -> bool {
        self.evidence > EVIDENCE_OF_RATE * statistics.shallowness()
    }

    /// Ends a stage, and returns whether the next is to heed the weights.
    pub fn step(&mut self, statistics: &mut Statistics, options: &Values) -> bool {
        let now = Reading::of(statistics);
        // Taking turns to go first cancels a drift in the costs.
        let heeds_first = self.trials.is_multiple_of(2);
        // The costs of the two modes cannot be compared.
        if let Stage::SecondHalf { start, middle } = self.stage
            && start.mode_switches == now.mode_switches
        {
            let excess = middle.cost_since(start) - now.cost_since(middle);
            self.evidence = MEMORY * self.evidence + if heeds_first { excess } else { -excess };
            self.trials += 1;
            statistics.guard_trials += 1;
            statistics.guard_objections += u64::from(self.objects(statistics));
        }
        let (stage, intervals, heeds) = match self.stage {
            Stage::Resting => (Stage::FirstHalf { start: now }, 1, heeds_first),
            Stage::FirstHalf { start } => {
                (Stage::SecondHalf { start, middle: now }, 1, !heeds_first)
            }
            Stage::New | Stage::SecondHalf { .. } => {
                let rest = (REST_STEP * (self.trials + 1)).min(LONGEST_REST);
                (Stage::Resting, rest, !self.objects(statistics))
            }
        };
        self.stage = stage;
        self.stage_end = statistics.conflicts + intervals * options.guard_interval;
        heeds
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Options;

    const CONFLICTS: u64 = 1_000_000;

    /// The share of the conflicts that heed the weights, if the ticks of each are as given.
    fn heeded_share(rate: f64, ticks: impl Fn(u64, bool) -> u64) -> f64 {
        let (mut guard, mut statistics) = (Guard::default(), Statistics::default());
        let (options, mut heeds, mut heeded) = (Options::default(), true, 0);
        for conflict in 1..=CONFLICTS {
            (statistics.conflicts, statistics.learned) = (conflict, conflict);
            statistics.decisions = (conflict as f64 / rate) as u64;
            statistics.total_glue += 5;
            statistics.search_ticks += ticks(conflict, heeds);
            if guard.is_due(conflict) {
                heeds = guard.step(&mut statistics, &options);
            }
            heeded += u32::from(heeds);
        }
        f64::from(heeded) / CONFLICTS as f64
    }

    #[test]
    fn the_search_mostly_goes_the_cheaper_way_though_all_costs_grow() {
        let growing = |conflict: u64| 1000 + conflict / 10;
        assert!(heeded_share(0.5, |at, heeds| growing(at) * if heeds { 9 } else { 10 }) > 0.9);
        assert!(heeded_share(0.5, |at, heeds| growing(at) * if heeds { 11 } else { 10 }) < 0.1);
    }

    #[test]
    fn the_conflicts_a_decision_settle_it_unless_the_trials_are_clear() {
        assert!(heeded_share(0.65, |_, _| 1000) > 0.95);
        assert!(heeded_share(0.3, |_, _| 1000) < 0.05);
        assert!(heeded_share(0.65, |_, heeds| if heeds { 3000 } else { 1000 }) < 0.1);
        assert!(heeded_share(0.3, |_, heeds| if heeds { 1000 } else { 3000 }) > 0.9);
    }
}

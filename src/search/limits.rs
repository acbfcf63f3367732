//! The limits of one solve.

use crate::Statistics;
use crate::options::Values;

/// The counts at which a solve gives up.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    conflicts: u64,
    decisions: u64,
    ticks: u64,
}

impl Limits {
    pub const NONE: Self = Self { conflicts: u64::MAX, decisions: u64::MAX, ticks: u64::MAX };

    #[inline]
    pub fn new(statistics: &Statistics, options: &Values) -> Self {
        // A limit of -1 becomes the largest number.
        Self {
            conflicts: statistics.conflicts.saturating_add(options.conflicts as u64),
            decisions: statistics.decisions.saturating_add(options.decisions as u64),
            ticks: statistics.ticks.saturating_add(options.ticks as u64),
        }
    }

    /// These limits, and one on the ticks over the solver's life.
    #[inline]
    pub fn ending_at(self, ticks: u64) -> Self {
        Self { ticks: self.ticks.min(ticks), ..self }
    }

    /// Whether to give up after a conflict.
    #[inline]
    pub fn ends_work(&self, statistics: &Statistics) -> bool {
        statistics.conflicts >= self.conflicts || self.ends_ticks(statistics)
    }

    #[inline]
    pub fn ends_ticks(&self, statistics: &Statistics) -> bool {
        statistics.ticks >= self.ticks
    }

    /// Whether to give up before a decision. Assumptions are not decisions.
    #[inline]
    pub fn forbids_decision(&self, statistics: &Statistics) -> bool {
        statistics.decisions >= self.decisions || self.ends_work(statistics)
    }
}

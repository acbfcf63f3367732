//! Limits that last for one solve.

use crate::options::Values;

/// What the work of a solve can be limited in. Each has an option of the same name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Conflicts met in search.
    Conflicts,
    /// Decisions, not counting assumptions.
    Decisions,
    /// Ticks, checked between steps of search.
    Ticks,
}

impl Limit {
    /// Every limit.
    pub const ALL: &[Self] = &[Self::Conflicts, Self::Decisions, Self::Ticks];

    /// The name of its option and of its statistic.
    pub fn name(self) -> &'static str {
        match self {
            Self::Conflicts => "conflicts",
            Self::Decisions => "decisions",
            Self::Ticks => "ticks",
        }
    }
}

/// What takes the place of each limit's option in the next solve.
#[derive(Debug, Clone, Default)]
pub struct NextLimits([Option<i64>; Limit::ALL.len()]);

impl NextLimits {
    pub fn set(&mut self, limit: Limit, most: Option<u64>) {
        self.0[limit as usize] = Some(most.and_then(|most| most.try_into().ok()).unwrap_or(-1));
    }

    /// Uses the limits up. Returns the options with them, if there were any.
    #[inline]
    pub fn take(&mut self, options: &Values) -> Option<Values> {
        self.0.iter().any(Option::is_some).then(|| {
            let [conflicts, decisions, ticks] = std::mem::take(&mut self.0);
            let mut limited = options.clone();
            limited.conflicts = conflicts.unwrap_or(options.conflicts);
            limited.decisions = decisions.unwrap_or(options.decisions);
            limited.ticks = ticks.unwrap_or(options.ticks);
            limited
        })
    }
}

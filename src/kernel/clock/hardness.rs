//! Telling hard solves from tiny ones. A solve is hard once it has met `hard_delay` conflicts.

use crate::Statistics;
use crate::options::Values;

/// An amount of search.
#[derive(Debug, Clone, Copy, Default)]
pub struct Work {
    pub conflicts: u64,
    pub ticks: u64,
}

#[derive(Debug, Clone, Default)]
pub struct Hardness {
    solve_start: Work,
    /// Of the hard solves before this one.
    earlier: Work,
}

impl Hardness {
    #[inline]
    pub fn start_solve(&mut self, statistics: &Statistics, options: &Values) {
        self.earlier = self.hard_solves(statistics, options);
        self.solve_start = Work { conflicts: statistics.conflicts, ticks: statistics.search_ticks };
    }

    #[inline]
    pub fn this_solve(&self, statistics: &Statistics) -> Work {
        Work {
            conflicts: statistics.conflicts - self.solve_start.conflicts,
            ticks: statistics.search_ticks - self.solve_start.ticks,
        }
    }

    #[inline]
    pub fn is_hard(&self, statistics: &Statistics, options: &Values) -> bool {
        self.this_solve(statistics).conflicts >= options.hard_delay
    }

    /// The work of all hard solves so far.
    #[inline]
    pub fn hard_solves(&self, statistics: &Statistics, options: &Values) -> Work {
        if !self.is_hard(statistics, options) {
            return self.earlier;
        }
        let (earlier, now) = (self.earlier, self.this_solve(statistics));
        Work { conflicts: earlier.conflicts + now.conflicts, ticks: earlier.ticks + now.ticks }
    }
}

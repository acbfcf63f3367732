//! When to refocus: growing gaps, and the paper's warm-up and glue trigger.

use std::time::Instant;

use crate::options::{Advice, Values};

/// The trigger asks for a fast glue average this many times the slow one.
const TRIGGER_RISE: f64 = 1.1;
/// A refocus that has to wait is tried again this many times an interval.
const RETRIES_AN_INTERVAL: u64 = 64;

#[derive(Debug, Clone, Default)]
pub struct Schedule {
    done: u64,
    conflicts_at_last: u64,
    /// The conflicts from the last refocus to the next, under this solve's options.
    gap: Option<u64>,
    retry_at: u64,
    first_solve: Option<Instant>,
}

impl Schedule {
    pub fn start_solve(&mut self, options: &Values) {
        self.gap = None;
        if options.refocus_warmup > 0.0 {
            self.first_solve.get_or_insert_with(Instant::now);
        }
    }

    #[inline]
    pub fn is_due(
        &mut self,
        conflicts: u64,
        options: &Values,
        glue_rise: impl Fn() -> f64,
    ) -> bool {
        let since = conflicts - self.conflicts_at_last;
        if since < options.refocus_interval
            || conflicts < self.retry_at
            || since < *self.gap.get_or_insert_with(|| gap(options, self.done))
            || (options.refocus_trigger && glue_rise() <= TRIGGER_RISE)
        {
            return false;
        }
        let is_warming = |start: Instant| start.elapsed().as_secs_f64() < options.refocus_warmup;
        if self.first_solve.is_some_and(is_warming) {
            self.postpone(conflicts, options);
            return false;
        }
        true
    }

    pub fn postpone(&mut self, conflicts: u64, options: &Values) {
        self.retry_at = conflicts + options.refocus_interval.div_ceil(RETRIES_AN_INTERVAL);
    }

    pub fn advance(&mut self, conflicts: u64) {
        self.done += 1;
        self.gap = None;
        self.conflicts_at_last = conflicts;
    }
}

/// The conflicts between refocus number `done` and the next.
fn gap(options: &Values, done: u64) -> u64 {
    let interval = options.refocus_interval;
    if options.advice == Advice::Weights {
        return (interval as f64 * ((done + 1) as f64).powf(options.refocus_growth)) as u64;
    }
    let growth = done.saturating_mul(done).saturating_mul(interval) / 50;
    interval + growth.min(4 * interval)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Options;

    fn paper(warmup: &str) -> Options {
        let mut options = Options::default();
        options.set("preset", "paper").unwrap();
        options.set("refocus_warmup", warmup).unwrap();
        options
    }

    #[test]
    fn the_gaps_are_those_of_the_paper() {
        let options = paper("0");
        let mut schedule = Schedule::default();
        let mut conflicts = 0;
        for n in 1..30 {
            conflicts += (50_000 + 1000 * (n - 1) * (n - 1)).min(250_000);
            assert!(!schedule.is_due(conflicts - 1, &options, || 2.0));
            assert!(!schedule.is_due(conflicts, &options, || 1.09));
            assert!(schedule.is_due(conflicts, &options, || 1.11));
            schedule.advance(conflicts);
        }
    }

    #[test]
    fn a_shorter_interval_counts_from_the_next_solve() {
        let (mut options, mut schedule) = (paper("0"), Schedule::default());
        schedule.advance(0);
        assert!(!schedule.is_due(50_000, &options, || 2.0));
        options.set("refocus_interval", "50").unwrap();
        schedule.start_solve(&options);
        assert!(schedule.is_due(51, &options, || 2.0));
    }

    #[test]
    fn nothing_is_due_during_the_warm_up() {
        let mut schedule = Schedule::default();
        schedule.start_solve(&paper("1e6"));
        assert!(!schedule.is_due(60_000, &paper("1e6"), || 2.0));
        assert!(schedule.is_due(70_000, &paper("1e-12"), || 2.0));
    }
}

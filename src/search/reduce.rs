//! Dropping the learned clauses that are least likely to be of use.

use std::cmp::Reverse;

use crate::Statistics;
use crate::kernel::{Assignment, Clauses, Clock, Flag, Flags, Tiers};
use crate::memory::List;
use crate::options::Values;

/// Under many assumptions a clause can have low glue and thousands of literals. One longer than this
/// counts as several conflicts, and low glue protects it only while it is in use.
const LONG: u64 = 256;

#[derive(Debug, Clone, Default)]
pub struct Reductions {
    /// The conflicts from the last to the next, once there has been one.
    gap: Option<u64>,
    conflicts_before: u64,
    literals_before: u64,
}

impl Reductions {
    #[inline]
    pub fn is_due(&self, statistics: &Statistics, options: &Values) -> bool {
        let weight = (statistics.learned_literals - self.literals_before) / LONG;
        weight.max(statistics.conflicts - self.conflicts_before)
            >= self.gap.unwrap_or(options.reduce_interval)
    }

    /// The units at the root must be settled.
    pub fn run(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        tiers: &mut Tiers,
        options: &Values,
        clock: &mut Clock,
    ) {
        clock.statistics.reductions += 1;
        let gap = options.reduce_interval as f64 * (clock.statistics.reductions as f64).sqrt();
        self.gap = Some(gap as u64);
        self.conflicts_before = clock.statistics.conflicts;
        self.literals_before = clock.statistics.learned_literals;
        tiers.adapt();

        let mut candidates = List::new();
        let mut cursor = clauses.arena().learned_start();
        while let Some(clause) = clauses.arena().advance(&mut cursor) {
            let flags = clauses.arena().flags(clause);
            if !flags.has(Flag::Redundant) || flags.has(Flag::Garbage) {
                continue;
            }
            clauses.age(clause);
            let length = clauses.arena().len(clause) as u32;
            if !is_protected(flags, length, tiers) && !clauses.is_reason(assignment, clause) {
                let badness = (flags.glue(), length);
                candidates.push((Reverse(badness), clause));
            }
        }
        let dropped = (candidates.len() as f64 * options.reduce_share) as usize;
        if dropped < candidates.len() {
            candidates.select_nth_unstable(dropped);
        }
        candidates[..dropped].iter().for_each(|&(_, clause)| clauses.delete(clause));
        clauses.collect_learned(assignment, clock);
    }
}

fn is_protected(flags: Flags, length: u32, tiers: &Tiers) -> bool {
    if u64::from(length) > LONG {
        flags.glue() <= tiers.first() && flags.recency() >= Flags::JUST_USED - 1
    } else if flags.glue() <= tiers.first() {
        flags.recency() > 0
    } else {
        flags.glue() <= tiers.second() && flags.recency() >= Flags::JUST_USED - 1
    }
}

//! Dropping the learned clauses that are least likely to be of use.

use std::cmp::Reverse;

use crate::kernel::{Assignment, Clauses, Clock, Flag, Flags, Tiers};
use crate::memory::List;
use crate::options::Values;

#[derive(Debug, Clone, Default)]
pub struct Reductions {
    /// The conflict count at which the next is due, once there has been one.
    next: Option<u64>,
}

impl Reductions {
    #[inline]
    pub fn is_due(&self, conflicts: u64, options: &Values) -> bool {
        conflicts >= self.next.unwrap_or(options.reduce_interval)
    }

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
        self.next = Some(clock.statistics.conflicts + gap as u64);
        tiers.adapt();
        clauses.settle_units(assignment);

        let mut candidates = List::new();
        let mut cursor = clauses.arena().learned_start();
        while let Some(clause) = clauses.arena().advance(&mut cursor) {
            let flags = clauses.arena().flags(clause);
            if !flags.has(Flag::Redundant) || flags.has(Flag::Garbage) {
                continue;
            }
            clauses.age(clause);
            if !is_protected(flags, tiers) && !clauses.is_reason(assignment, clause) {
                let badness = (flags.glue(), clauses.arena().len(clause) as u32);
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

fn is_protected(flags: Flags, tiers: &Tiers) -> bool {
    if flags.glue() <= tiers.first() {
        flags.recency() > 0
    } else {
        flags.glue() <= tiers.second() && flags.recency() >= Flags::JUST_USED - 1
    }
}

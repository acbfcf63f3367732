//! Dropping the learned clauses that are least likely to be of use.

use std::cmp::Reverse;

use crate::kernel::{Flag, Flags, Kernel, Tiers};
use crate::memory::List;
use crate::options::Values;

#[derive(Debug, Clone, Default)]
pub struct Reductions {
    /// The conflict count at which the next is due, once there has been one.
    next: Option<u64>,
}

impl Reductions {
    #[inline]
    pub fn is_due(&self, kernel: &Kernel, options: &Values) -> bool {
        kernel.statistics.conflicts >= self.next.unwrap_or(options.reduce_interval)
    }

    pub fn run(&mut self, kernel: &mut Kernel, options: &Values, tiers: &mut Tiers) {
        kernel.statistics.reductions += 1;
        let gap = options.reduce_interval as f64 * (kernel.statistics.reductions as f64).sqrt();
        self.next = Some(kernel.statistics.conflicts + gap as u64);
        tiers.adapt();
        kernel.settle_units();

        let mut candidates = List::new();
        let mut cursor = kernel.arena.learned_start();
        while let Some(clause) = kernel.arena.advance(&mut cursor) {
            let flags = kernel.arena.flags(clause);
            if !flags.has(Flag::Redundant) || flags.has(Flag::Garbage) {
                continue;
            }
            kernel.arena.set_flags(clause, flags.with_recency(flags.recency().saturating_sub(1)));
            if !is_protected(flags, tiers) && !kernel.is_reason(clause) {
                let badness = (flags.glue(), kernel.arena.len(clause) as u32);
                candidates.push((Reverse(badness), clause));
            }
        }
        let dropped = (candidates.len() as f64 * options.reduce_share) as usize;
        if dropped < candidates.len() {
            candidates.select_nth_unstable(dropped);
        }
        candidates[..dropped].iter().for_each(|&(_, clause)| kernel.delete(clause));
        kernel.collect_learned();
    }
}

fn is_protected(flags: Flags, tiers: &Tiers) -> bool {
    if flags.glue() <= tiers.first {
        flags.recency() > 0
    } else {
        flags.glue() <= tiers.second && flags.recency() >= Flags::JUST_USED - 1
    }
}

//! Which clauses to vivify, in an order in which neighbours share their first decisions.

use std::cmp::Reverse;

use crate::kernel::{
    ClauseRef, Clauses, Clock, Flag, Flags, Lit, Stopped, Table, Tiers, ticks_for_words,
};
use crate::memory::List;

/// Sorting more would keep a stop waiting.
const MAX_CANDIDATES: usize = 1 << 16;
/// Vivifying a clause takes at least about this many ticks.
const TICKS_A_CANDIDATE: u64 = 16;
const MAX_LENGTH: usize = 1000;

/// The clauses of one tier.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Group {
    First,
    Second,
    Third,
    Irredundant,
}

impl Group {
    fn of(flags: Flags, tiers: &Tiers) -> Self {
        match flags.glue() {
            _ if !flags.has(Flag::Redundant) => Self::Irredundant,
            glue if glue <= tiers.first() => Self::First,
            glue if glue <= tiers.second() => Self::Second,
            _ => Self::Third,
        }
    }
}

/// How often each literal occurs among the candidates.
#[derive(Debug)]
pub struct Counts(Table<Lit, u32>);

impl Counts {
    /// Sorts the commonest literal first.
    #[inline]
    pub fn rank(&self, lit: Lit) -> u64 {
        u64::from(!self.0[lit]) << 32 | u64::from(lit.0)
    }
}

/// The clauses of a group that this pass has not tried, the first to try last. When few are left,
/// a new pass starts.
pub fn schedule(
    clauses: &mut Clauses,
    group: Group,
    tiers: &Tiers,
    clock: &mut Clock,
) -> Result<(List<ClauseRef>, Counts), Stopped> {
    let affordable = clock.deadline().saturating_sub(clock.ticks()) / TICKS_A_CANDIDATE;
    let most = MAX_CANDIDATES.min(affordable as usize);
    let (mut untried, mut tried) = (List::new(), List::new());
    let mut cursor = if group == Group::Irredundant {
        ClauseRef::default()
    } else {
        clauses.arena().learned_start()
    };
    let mut scanned = 0_u32;
    while let Some(clause) = clauses.arena().next_live(&mut cursor) {
        let flags = clauses.arena().flags(clause);
        if Group::of(flags, tiers) == group && clauses.arena().len(clause) <= MAX_LENGTH {
            (if flags.has(Flag::Vivified) { &mut tried } else { &mut untried }).push(clause);
        }
        scanned += 1;
        clock.spend(usize::from(scanned.is_multiple_of(4)))?;
    }
    if untried.len() <= tried.len() / 16 {
        tried.iter().for_each(|&clause| clauses.set_vivified(clause, false));
    }
    let mut candidates: List<ClauseRef> = untried.iter().rev().take(most).copied().collect();
    let first_choices = candidates.len();
    candidates.extend(tried.iter().rev().take(most - first_choices).copied());

    let mut counts = Counts(clock.table(clauses.variables(), 0)?);
    for &clause in &candidates {
        clauses.arena().literals(clause).iter().for_each(|&lit| counts.0[lit] += 1);
        clock.spend(ticks_for_words(2 * clauses.arena().len(clause)))?;
    }
    let mut keyed = List::with_capacity(candidates.len());
    for (index, &clause) in candidates.iter().enumerate() {
        let mut best = [u64::MAX; 3];
        for mut rank in clauses.arena().literals(clause).iter().map(|&lit| counts.rank(lit)) {
            for place in &mut best {
                (*place, rank) = (rank.min(*place), rank.max(*place));
            }
        }
        keyed.push((index < first_choices, Reverse(best), clause));
        clock.spend(2)?;
    }
    keyed.sort_unstable();
    Ok((keyed.iter().map(|key| key.2).collect(), counts))
}

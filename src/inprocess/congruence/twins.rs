//! A quick look at whether a formula may hold two copies of something.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::inprocess::binaries::visit_opposites;
use crate::kernel::{Assignment, ClauseRef, Clauses, Clock, Stopped, Table, Var};

/// Copies start from about a word of shared or equal inputs.
const ENOUGH: usize = 8;
/// At most this many clauses are remembered, so that the table stays in the cache.
const SLOTS: usize = 1 << 16;

/// Whether there are some equivalences, or ternary clauses that differ in their last variable alone.
pub fn has_twins(
    clauses: &Clauses,
    assignment: &Assignment,
    clock: &mut Clock,
) -> Result<bool, Stopped> {
    let slots = SLOTS.min(clauses.irredundant_edges().next_power_of_two());
    // The hash of the other literals, and the last variable.
    let mut seen: Table<Var, (u32, u32)> = clock.table(slots, (0, 0))?;
    let (arena, mut cursor, mut found) = (clauses.arena(), ClauseRef::default(), 0);
    while let Some(clause) = arena.next_live(&mut cursor).filter(|_| found < ENOUGH) {
        if let Ok(mut literals) = <[_; 3]>::try_from(arena.literals(clause)) {
            literals.sort_unstable();
            let hash = FxBuildHasher.hash_one((&literals[..2], literals[2].is_positive()));
            let entry = ((hash >> 32) as u32, literals[2].var().0);
            let slot = &mut seen[Var((hash as usize & (slots - 1)) as u32)];
            found += usize::from(slot.0 == entry.0 && slot.1 != entry.1);
            // The first copy's first gates must outlast the rest of it.
            if *slot == (0, 0) {
                *slot = entry;
            }
        }
        clock.spend(1)?;
    }
    if found < ENOUGH {
        visit_opposites(clauses, assignment, clock, |_| found += 1)?;
    }
    Ok(found >= ENOUGH)
}

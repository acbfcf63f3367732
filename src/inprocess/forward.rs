//! Forward subsumption and strengthening: each clause is compared with those no longer than it,
//! which are listed under one variable each (Zhang, SAT 2005).

use super::budget::Meter;
use super::subsumption::{Marks, Occurrence, Relation, signature};
use crate::kernel::{ClauseRef, Kernel, Lists, Lit, Stopped, Table, Traits, Var, ticks_for_words};
use crate::memory::List;

/// Longer clauses are left alone.
const MAX_LENGTH: usize = 100;

/// Disconnects the formula, and works on its irredundant and binary clauses where they are new.
pub fn subsume_forward(kernel: &mut Kernel, meter: &mut Meter) -> Result<bool, Stopped> {
    kernel.disconnect(meter.poller)?;
    let take = |traits: &mut Traits| !std::mem::replace(&mut traits.subsumption_done, true);
    let is_new: Table<Var, bool> = kernel.traits.iter_mut().map(take).collect();
    let by_length = candidates(kernel, &is_new, meter)?;
    let mut shorter: Lists<Occurrence> = Lists::empty(kernel, meter.poller)?;
    let mut marks = Marks::new(kernel.variables());
    let mut literals = List::new();
    for &clause in by_length.iter().flatten() {
        if meter.is_spent(kernel) {
            break;
        }
        literals.clear();
        literals.extend_from_slice(kernel.arena.literals(clause));
        marks.set(&literals, true);
        let found = find_related(kernel, &shorter, &marks, &literals);
        marks.set(&literals, false);
        meter.spend(kernel, 1)?;
        match found {
            Some((_, Relation::Strengthens(pivot))) => {
                kernel.statistics.strengthened += 1;
                literals.retain(|&lit| lit != !pivot);
                if !kernel.replace(clause, &literals) {
                    continue;
                }
            }
            Some((other, _)) => {
                kernel.statistics.subsumed += 1;
                if !kernel.arena.is_redundant(clause) {
                    kernel.promote(other);
                }
                kernel.delete(clause);
                continue;
            }
            None => {}
        }
        // A clause with an old variable has met every clause that it could subsume.
        if literals.iter().all(|lit| is_new[lit.var()]) {
            let lists = literals.iter().map(|lit| lit.var().positive());
            let list = lists.min_by_key(|&list| shorter.of(list).len()).unwrap_or_default();
            shorter.push(list, Occurrence { clause, signature: signature(&literals) });
        }
    }
    Ok(true)
}

fn candidates(
    kernel: &mut Kernel,
    is_new: &Table<Var, bool>,
    meter: &mut Meter,
) -> Result<[List<ClauseRef>; MAX_LENGTH + 1], Stopped> {
    let mut by_length = [const { List::new() }; _];
    let mut cursor = ClauseRef::default();
    while let Some(clause) = kernel.arena.next_live(&mut cursor) {
        meter.spend(kernel, 1)?;
        if (kernel.arena.len(clause) > 2 && kernel.arena.is_redundant(clause))
            || !kernel.purge(clause)
        {
            continue;
        }
        let literals = kernel.arena.literals(clause);
        if literals.len() <= MAX_LENGTH
            && literals.iter().filter(|lit| is_new[lit.var()]).count() > 1
        {
            by_length[literals.len()].push(clause);
        }
    }
    Ok(by_length)
}

/// A listed clause that subsumes the marked one, or else one that strengthens it.
#[inline]
fn find_related(
    kernel: &mut Kernel,
    shorter: &Lists<Occurrence>,
    marks: &Marks,
    literals: &[Lit],
) -> Option<(ClauseRef, Relation)> {
    let absent = !signature(literals);
    let mut found = None;
    for lit in literals {
        let list = shorter.of(lit.var().positive());
        kernel.statistics.ticks += ticks_for_words(2 * list.len()) as u64;
        for other in list.iter().filter(|other| other.signature & absent == 0) {
            kernel.statistics.ticks += 1;
            match marks.relate(kernel.arena.literals(other.clause), 0) {
                Relation::Unrelated => {}
                Relation::Subsumes => return Some((other.clause, Relation::Subsumes)),
                relation => found = Some((other.clause, relation)),
            }
        }
    }
    found
}

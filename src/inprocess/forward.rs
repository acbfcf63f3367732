//! Forward subsumption and strengthening: each clause is compared with those no longer than it,
//! which are listed under one variable each (Zhang, SAT 2005).

use super::budget::is_spent;
use super::subsumption::{Marks, Occurrence, Relation, signature};
use crate::kernel::{
    Arena, Assignment, ClauseRef, Clauses, Clock, Lists, Lit, Stopped, Table, Var, ticks_for_words,
};
use crate::memory::List;

/// Longer clauses are left alone.
const MAX_LENGTH: usize = 100;

/// Works on the irredundant and binary clauses of a disconnected formula, where they are new.
pub fn subsume_forward(
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    clock: &mut Clock,
) -> Result<bool, Stopped> {
    let changes = clauses.changes_mut().iter_mut();
    let is_new: Table<Var, bool> =
        changes.map(|changes| std::mem::take(&mut changes.gained)).collect();
    let by_length = candidates(clauses, assignment, &is_new, clock)?;
    let mut shorter: Lists<Occurrence> = Lists::empty(clauses.variables(), clock)?;
    let mut marks = Marks::new(clauses.variables());
    let mut literals = List::new();
    for &clause in by_length.iter().flatten() {
        if is_spent(clauses, clock) {
            break;
        }
        literals.clear();
        literals.extend_from_slice(clauses.arena().literals(clause));
        marks.set(&literals, true);
        let found = find_related(clauses.arena(), &shorter, &marks, &literals, clock);
        marks.set(&literals, false);
        clock.spend(1)?;
        match found {
            Some((_, Relation::Strengthens(pivot))) => {
                clock.statistics.strengthened += 1;
                literals.retain(|&lit| lit != !pivot);
                if !clauses.replace(assignment, clause, &literals) {
                    continue;
                }
            }
            Some((other, _)) => {
                clock.statistics.subsumed += 1;
                if !clauses.arena().is_redundant(clause) {
                    clauses.promote(other);
                }
                clauses.delete(clause);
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
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    is_new: &Table<Var, bool>,
    clock: &mut Clock,
) -> Result<[List<ClauseRef>; MAX_LENGTH + 1], Stopped> {
    let mut by_length = [const { List::new() }; _];
    let mut cursor = ClauseRef::default();
    while let Some(clause) = clauses.arena().next_live(&mut cursor) {
        clock.spend(1)?;
        if (clauses.arena().len(clause) > 2 && clauses.arena().is_redundant(clause))
            || !clauses.purge(assignment, clause)
        {
            continue;
        }
        let literals = clauses.arena().literals(clause);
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
    arena: &Arena,
    shorter: &Lists<Occurrence>,
    marks: &Marks,
    literals: &[Lit],
    clock: &mut Clock,
) -> Option<(ClauseRef, Relation)> {
    let absent = !signature(literals);
    let mut found = None;
    for lit in literals {
        let list = shorter.of(lit.var().positive());
        clock.count(ticks_for_words(2 * list.len()));
        for other in list.iter().filter(|other| other.signature & absent == 0) {
            clock.count(1);
            match marks.relate(arena.literals(other.clause), 0) {
                Relation::Unrelated => {}
                Relation::Subsumes => return Some((other.clause, Relation::Subsumes)),
                relation => found = Some((other.clause, relation)),
            }
        }
    }
    found
}

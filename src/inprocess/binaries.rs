//! Looking binary clauses up in the watches of a connected formula.

use crate::kernel::{Assignment, Clauses, Clock, Lit, Stopped, Table, Var, Watch, ticks_for_words};

#[inline]
pub fn has_binary(clauses: &Clauses, clause: [Lit; 2], clock: &mut Clock) -> bool {
    find_binary(clauses, clause, clock).is_some()
}

/// Searches the shorter of the two watch lists.
#[inline]
pub fn find_binary(
    clauses: &Clauses,
    [first, second]: [Lit; 2],
    clock: &mut Clock,
) -> Option<Watch> {
    let (of_first, of_second) = (clauses.watches().of(first), clauses.watches().of(second));
    let (list, other) =
        if of_first.len() <= of_second.len() { (of_first, second) } else { (of_second, first) };
    clock.count(ticks_for_words(2 * list.len()));
    list.iter().copied().find(|watch| watch.blocker == other && watch.is_binary())
}

/// Shows each sorted pair of free literals that two binary clauses make opposites.
pub fn visit_opposites(
    clauses: &Clauses,
    assignment: &Assignment,
    clock: &mut Clock,
    mut visit: impl FnMut([Lit; 2]),
) -> Result<(), Stopped> {
    let watches = clauses.watches();
    let mut is_implied: Table<Lit, bool> = clock.table(clauses.variables(), false)?;
    for var in Var::all(clauses.variables()).filter(|&var| assignment.is_unset(var)) {
        let lit = var.positive();
        watches.implied_by(lit).for_each(|implied| is_implied[implied] = true);
        for other in watches.implied_by(!lit).filter(|other| other.var() > var) {
            if std::mem::take(&mut is_implied[!other]) {
                visit([lit, other]);
            }
        }
        watches.implied_by(lit).for_each(|implied| is_implied[implied] = false);
        let words = size_of::<Watch>() / 4 * (watches.of(lit).len() + watches.of(!lit).len());
        clock.spend(ticks_for_words(words))?;
    }
    Ok(())
}

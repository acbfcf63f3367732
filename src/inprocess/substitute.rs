//! Replacing equivalent literals by their representative.

use super::classes::Classes;
use crate::kernel::{ClauseRef, Clock, Kernel, Source, Stopped, Var, ticks_for_words};
use crate::memory::List;

/// Disconnects and rewrites the formula, and removes the variables that stand for another literal.
/// Each equivalence must follow by unit propagation, and none of those variables be kept.
pub fn substitute(
    kernel: &mut Kernel,
    classes: &mut Classes,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    if classes.merges() == 0 || kernel.clauses.is_refuted() {
        return Ok(());
    }
    kernel.disconnect(clock)?;
    let Kernel { variables, assignment, clauses, models, .. } = kernel;
    // With the equivalences as clauses of their own, a stop at any point loses nothing.
    let end = clauses.arena().end();
    let mut definitions = List::with_capacity(classes.merges());
    for var in Var::all(clauses.variables()) {
        let (lit, representative) = (var.positive(), classes.find(var.positive()));
        if lit != representative {
            let pair = [[lit, !representative], [!lit, representative]].map(|clause| {
                let place = clauses.arena().end();
                clauses.add(assignment, &clause, Source::Derived);
                clauses.log_mut().offer(&clause, 1);
                place
            });
            definitions.push((var, pair));
            clock.spend(4)?;
        }
    }

    let mut cursor = ClauseRef::default();
    let mut rewritten = List::new();
    while let Some(clause) = clauses.arena().next_live(&mut cursor).filter(|&clause| clause < end) {
        let literals = clauses.arena().literals(clause);
        clock.spend(ticks_for_words(4 * literals.len()))?;
        if literals.iter().all(|lit| classes.is_representative(lit.var())) {
            continue;
        }
        rewritten.clear();
        rewritten.extend(literals.iter().map(|&lit| classes.find(lit)));
        rewritten.sort_unstable();
        rewritten.dedup();
        clock.count(2);
        if rewritten.windows(2).any(|pair| pair[0] == !pair[1]) {
            clauses.delete(clause);
        } else {
            clauses.replace(assignment, clause, &rewritten);
        }
    }

    for (var, [positive, negative]) in definitions {
        if assignment.is_unset(var) && !clauses.is_refuted() {
            models.remove_variable(variables, clauses, var, [&[positive], &[negative]]);
            clock.statistics.substituted += 1;
        }
        clock.spend(4)?;
    }
    Ok(())
}

//! Replacing equivalent literals by their representative.

use super::classes::Classes;
use crate::kernel::{ClauseRef, Flags, Kernel, Poller, Stopped, Value, ticks_for_words, variables};
use crate::memory::List;

/// Disconnects and rewrites the formula, and removes the variables that stand for another literal.
/// Each equivalence must follow by unit propagation, and none of those variables be kept.
pub fn substitute(
    kernel: &mut Kernel,
    classes: &mut Classes,
    poller: &mut Poller,
) -> Result<(), Stopped> {
    if classes.merges() == 0 || kernel.is_refuted() {
        return Ok(());
    }
    kernel.disconnect(poller)?;
    // With the equivalences as clauses of their own, a stop at any point loses nothing.
    let end = kernel.arena.end();
    let mut definitions = List::with_capacity(classes.merges());
    for var in variables(kernel.variables()) {
        let (lit, representative) = (var.positive(), classes.find(var.positive()));
        if lit != representative {
            let pair = [[lit, !representative], [!lit, representative]].map(|clause| {
                let place = kernel.arena.end();
                kernel.derive(&clause, Flags::IRREDUNDANT);
                place
            });
            definitions.push((var, pair));
            poller.spend(&mut kernel.statistics, 4)?;
        }
    }

    let mut cursor = ClauseRef::default();
    let mut rewritten = List::new();
    while let Some(clause) = kernel.arena.next_live(&mut cursor).filter(|&clause| clause < end) {
        let literals = kernel.arena.literals(clause);
        poller.spend(&mut kernel.statistics, ticks_for_words(4 * literals.len()))?;
        if literals.iter().all(|lit| classes.is_representative(lit.var())) {
            continue;
        }
        rewritten.clear();
        rewritten.extend(literals.iter().map(|&lit| classes.find(lit)));
        rewritten.sort_unstable();
        rewritten.dedup();
        kernel.statistics.ticks += 2;
        if rewritten.windows(2).any(|pair| pair[0] == !pair[1]) {
            kernel.delete(clause);
        } else {
            kernel.replace(clause, &rewritten);
        }
    }

    for (var, [positive, negative]) in definitions {
        if kernel.trail.value(var.positive()) == Value::Unset && !kernel.is_refuted() {
            kernel.remove_variable(var, [&[positive], &[negative]]);
            kernel.statistics.substituted += 1;
        }
        poller.spend(&mut kernel.statistics, 4)?;
    }
    Ok(())
}

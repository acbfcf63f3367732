//! Lucky phases: some formulas are satisfied by deciding the variables in order, all one way.

use crate::kernel::{Assignment, Clauses, Clock, Stopped, Var};

/// Tries both values in both directions, from the root. Leaves a model on the trail if it finds one.
pub fn try_lucky_phases(
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    for value in [true, false] {
        let all = || Var::all(clauses.variables());
        let (forward, backward) = (all(), all().rev());
        if follow(clauses, assignment, forward, value, clock)?
            || follow(clauses, assignment, backward, value, clock)?
        {
            clock.statistics.lucky += 1;
            break;
        }
    }
    Ok(())
}

/// Gives each variable `value`, or the other one if that fails at once.
fn follow(
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    order: impl Iterator<Item = Var>,
    value: bool,
    clock: &mut Clock,
) -> Result<bool, Stopped> {
    // Failed tries can cost a whole propagation each.
    let limit = clock.ticks() + 2 * clauses.rebuild_cost();
    for lit in order.map(|var| var.with_value(value)) {
        if assignment.is_unset(lit.var()) {
            let mut holds = |lit| {
                assignment.decide(lit);
                let holds = clauses.propagate(assignment, clock)?.is_none();
                assignment.retract(assignment.level() - u32::from(!holds));
                Ok(holds)
            };
            if !(holds(lit)? || holds(!lit)?) || clock.ticks() > limit {
                assignment.retract(0);
                return Ok(false);
            }
        }
    }
    Ok(true)
}

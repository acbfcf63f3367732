//! Lucky phases: some formulas are satisfied by deciding the variables in order, all one way.

use crate::kernel::{Kernel, Poller, Stopped, Var, variables};

/// Tries both values in both directions, from the root. Leaves a model on the trail if it finds one.
pub fn try_lucky_phases(kernel: &mut Kernel, poller: &mut Poller) -> Result<(), Stopped> {
    for value in [true, false] {
        let all = || variables(kernel.variables());
        let (forward, backward) = (all(), all().rev());
        if follow(kernel, forward, value, poller)? || follow(kernel, backward, value, poller)? {
            kernel.statistics.lucky += 1;
            break;
        }
    }
    Ok(())
}

/// Gives each variable `value`, or the other one if that fails at once.
fn follow(
    kernel: &mut Kernel,
    order: impl Iterator<Item = Var>,
    value: bool,
    poller: &mut Poller,
) -> Result<bool, Stopped> {
    // Failed tries can cost a whole propagation each.
    let limit = kernel.statistics.ticks + 2 * kernel.rebuild_cost();
    for lit in order.map(|var| var.with_value(value)) {
        if kernel.trail.is_unset(lit.var()) {
            let mut holds = |lit| {
                kernel.trail.decide(lit);
                let holds = kernel.propagate_polling(poller)?.is_none();
                kernel.retract(kernel.trail.level() - u32::from(!holds));
                Ok(holds)
            };
            if !(holds(lit)? || holds(!lit)?) || kernel.statistics.ticks > limit {
                kernel.retract(0);
                return Ok(false);
            }
        }
    }
    Ok(true)
}

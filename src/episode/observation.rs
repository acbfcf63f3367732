//! What a policy sees: the formula that is left, as a refocus would show it to the net.

use std::ops::ControlFlow;

use crate::kernel::{Kernel, Kind, Poller, Table, Var, variables};
use crate::memory::List;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Observation {
    /// The unassigned variables in rising order, which are the actions.
    pub variables: List<i32>,
    /// The unsatisfied clauses without their false literals, each closed by a 0.
    /// Here variable `k` stands for `variables[k - 1]`.
    pub clauses: List<i32>,
}

impl Observation {
    pub(super) fn of(kernel: &mut Kernel) -> Self {
        let mut seen = Self::default();
        let mut numbers: Table<Var, i32> = Table::filled(kernel.variables(), 0);
        for var in variables(kernel.variables()).filter(|&var| kernel.trail.is_unset(var)) {
            seen.variables.push(kernel.numbering.external(var.positive()));
            numbers[var] = seen.variables.len() as i32;
        }
        let visited =
            kernel.visit_residual(Kind::Irredundant, &mut Poller::new(&mut (), 0), |clause| {
                for lit in clause {
                    let number = numbers[lit.var()];
                    seen.clauses.push(if lit.is_positive() { number } else { -number });
                }
                seen.clauses.push(0);
                ControlFlow::Continue(())
            });
        debug_assert!(visited.is_ok(), "there is no host to stop it");
        seen
    }
}

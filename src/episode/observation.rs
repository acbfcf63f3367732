//! What a policy sees: the formula that is left, as a refocus would show it to the net.

use std::ops::ControlFlow;

use crate::Statistics;
use crate::kernel::{Clock, Kernel, Kind, Table, Var};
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
    pub(super) fn of(Kernel { variables, assignment, clauses, .. }: &Kernel) -> Self {
        let mut seen = Self::default();
        let mut numbers: Table<Var, i32> = Table::filled(variables.count(), 0);
        for var in Var::all(variables.count()).filter(|&var| assignment.is_unset(var)) {
            seen.variables.extend(variables.numbering().user_of_dense(var.positive()));
            numbers[var] = seen.variables.len() as i32;
        }
        let _ = Clock::unstoppable(&mut Statistics::default(), |clock| {
            clauses.visit_residual(assignment, Kind::Irredundant, clock, |clause, _| {
                for lit in clause {
                    let number = numbers[lit.var()];
                    seen.clauses.push(if lit.is_positive() { number } else { -number });
                }
                seen.clauses.push(0);
                ControlFlow::Continue(())
            })
        });
        seen
    }
}

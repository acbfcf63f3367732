//! Failed literals: a literal whose propagation ends in a conflict is false. Only the roots of the
//! binary implications need trying, since they imply the rest (Gershman and Strichman, SAT 2005).

use super::budget::is_spent;
use crate::kernel::{Analyzer, Assignment, Clauses, Clock, Lit, Settings, Source, Stopped};

/// Goes round the literals, on from where it last ran out of budget.
#[derive(Debug, Clone, Default)]
pub struct Probing {
    next: usize,
}

impl Probing {
    /// Works on a connected formula that is propagated at the root.
    pub fn run(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<bool, Stopped> {
        let before = clock.statistics.failed_literals;
        let mut analyzer = Analyzer::default();
        let literals = 2 * clauses.variables();
        for _ in 0..literals {
            if is_spent(clauses, clock) {
                break;
            }
            self.next = (self.next + 1) % literals;
            let probe = Lit(self.next as u32);
            clock.spend(1)?;
            let implies = |lit| {
                clauses.watches().implied_by(lit).any(|other| assignment.is_unset(other.var()))
            };
            if !assignment.is_unset(probe.var()) || implies(!probe) || !implies(probe) {
                continue;
            }
            assignment.decide(probe);
            let Some(conflict) = clauses.propagate(assignment, clock)? else {
                assignment.retract(0);
                continue;
            };
            analyzer.analyze(clauses, assignment, conflict, Settings::default(), clock.statistics);
            analyzer.unmark(assignment);
            assignment.retract(0);
            clock.statistics.failed_literals += 1;
            clauses.add(assignment, &analyzer.clause()[..1], Source::Derived);
            clauses.propagate_units(assignment, clock)?;
        }
        Ok(clock.statistics.failed_literals > before)
    }
}

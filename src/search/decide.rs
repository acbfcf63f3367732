//! Free decisions: which variable, and which value.

use crate::kernel::{Assignment, Clock, Lit, Mode, Order, Stopped, Var, Variables};
use crate::options::Values;

const BURST_CONFLICTS: u64 = 10;

/// Now and then focused mode picks variables at random for a few conflicts, which
/// frees it from a part of the formula where it is stuck.
#[derive(Debug, Clone, Default)]
pub struct Decider {
    bursts: u64,
    /// In conflicts.
    burst_end: u64,
}

impl Decider {
    /// One variable must be unassigned.
    #[inline]
    pub fn decide(
        &mut self,
        variables: &Variables,
        assignment: &mut Assignment,
        order: &mut Order,
        options: &Values,
        random: &mut fastrand::Rng,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let is_bursting = order.mode() == Mode::Focused
            && self.is_bursting(assignment, clock.statistics.conflicts, options);
        let any = is_bursting.then(|| Var(random.u32(..variables.count() as u32)));
        let var = match any {
            Some(var) if assignment.is_unset(var) => var,
            _ => order
                .next_polling(assignment, clock)?
                .expect("the order holds every unassigned variable"),
        };
        clock.statistics.decisions += 1;
        assignment.decide(if options.force_phase {
            var.with_value(variables.forced_phase(var).unwrap_or(options.phase))
        } else {
            decision_on(var, variables, order)
        });
        Ok(())
    }

    #[inline]
    fn is_bursting(&mut self, assignment: &Assignment, conflicts: u64, options: &Values) -> bool {
        if assignment.level() <= assignment.query().levels() {
            let scale = u64::from((self.bursts + 10).ilog10());
            if conflicts >= self.burst_end + scale * options.random_interval {
                self.bursts += 1;
                self.burst_end = conflicts + scale * BURST_CONFLICTS;
            }
        }
        conflicts < self.burst_end
    }
}

/// The value that the user wants for every variable that has no phase of its own.
#[inline]
pub fn common_wish(options: &Values) -> Option<bool> {
    options.force_phase.then_some(options.phase)
}

/// The value that the user wants each decision on `var` to take.
#[inline]
pub fn wish(var: Var, variables: &Variables, common: Option<bool>) -> Option<bool> {
    variables.forced_phase(var).or(common)
}

/// The literal that a decision on `var` tries.
#[inline]
pub fn decision_on(var: Var, variables: &Variables, order: &Order) -> Lit {
    var.with_value(variables.forced_phase(var).unwrap_or_else(|| {
        let saved = order.phases().saved()[var];
        match order.mode() {
            Mode::Focused => saved,
            Mode::Stable => order.phases().target(var).unwrap_or(saved),
        }
    }))
}

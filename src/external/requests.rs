//! Carrying out what callbacks, and calls between solves, have asked for.

use super::{Link, Sight};
use crate::kernel::{Clock, Kernel, Place, ShortClause, clauses_of};
use crate::memory::List;
use crate::propagator::{Request, View};

/// What the requests changed.
#[derive(Debug, Clone, Copy, Default)]
pub struct Effect {
    pub has_observed: bool,
    pub has_backtracked: bool,
}

impl Effect {
    #[inline]
    pub fn is_any(self) -> bool {
        self.has_observed || self.has_backtracked
    }
}

impl Link {
    /// The formula must be connected, and no conflict waiting. New variables first try `phase`.
    #[inline]
    pub fn apply_requests(
        &mut self,
        kernel: &mut Kernel,
        phase: bool,
        clock: &mut Clock,
    ) -> Effect {
        if self.requests.waiting.is_empty() {
            Effect::default()
        } else {
            self.apply_waiting(kernel, phase, clock)
        }
    }

    fn apply_waiting(&mut self, kernel: &mut Kernel, phase: bool, clock: &mut Clock) -> Effect {
        let (waiting, level_before) =
            (std::mem::take(&mut self.requests.waiting), kernel.assignment.level());
        admit(kernel, &waiting, phase, clock);
        let (mut has_observed, mut level) = (false, kernel.assignment.level());
        for request in waiting {
            match request {
                Request::Observe(literal) if self.observed.insert(literal) => {
                    has_observed = true;
                    level = level.min(mark(kernel, literal, true));
                    if let Some(is_true) = Sight::of(kernel).fixed(literal) {
                        self.notices.owe(if is_true { literal } else { -literal });
                        level = 0;
                    }
                }
                Request::Unobserve(literal) if self.observed.remove(literal) => {
                    level = level.min(mark(kernel, literal, false));
                }
                Request::Observe(_) | Request::Unobserve(_) => {}
                Request::Phase(literal) => force_phase(kernel, literal, Some(literal > 0)),
                Request::Unphase(literal) => force_phase(kernel, literal, None),
                Request::Backtrack(wanted) => level = wanted.min(level as usize) as u32,
            }
        }
        kernel.order.backtrack(&mut kernel.assignment, level);
        Effect { has_observed, has_backtracked: kernel.assignment.level() < level_before }
    }
}

/// Brings the variables that the requests name into the formula, with their removed clauses.
fn admit(kernel: &mut Kernel, requests: &[Request], phase: bool, clock: &mut Clock) {
    let numbering = kernel.variables.numbering_mut();
    for request in requests {
        if let &(Request::Observe(literal) | Request::Phase(literal)) = request
            && matches!(numbering.place_of_user(literal), Place::Unseen | Place::Removed(_))
        {
            numbering.name(literal);
        }
    }
    let (mut restored, mut scratch) = (List::new(), ShortClause::new());
    Clock::unstoppable(clock.statistics, |clock| {
        kernel.admit_variables(phase, &mut restored, clock)
    });
    for clause in clauses_of(&restored) {
        if !kernel.clauses.is_refuted() {
            kernel.add_given(clause, &mut scratch);
        }
    }
}

/// Returns the highest level on which the variable is free or fixed.
fn mark(Kernel { variables, assignment, .. }: &mut Kernel, literal: i32, is_observed: bool) -> u32 {
    let Some(lit) = variables.numbering().dense_of_user(literal) else { return u32::MAX };
    variables[lit.var()].observed = is_observed;
    let level = if assignment.is_unset(lit.var()) { 0 } else { assignment.level_of(lit) };
    level.checked_sub(1).unwrap_or(u32::MAX)
}

fn force_phase(kernel: &mut Kernel, literal: i32, phase: Option<bool>) {
    if let Some(lit) = kernel.variables.numbering().dense_of_user(literal) {
        kernel.variables.force_phase(lit.var(), phase);
        kernel.models.note_wish(Some(lit.var()));
    }
}

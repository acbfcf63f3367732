//! Following a model that a worker has found, so that it leaves by the same exit as any other.
//!
//! Nothing rests on the model being one: a conflict is resolved as usual.

use super::decide::{common_wish, decision_on, wish};
use crate::kernel::{Clock, Kernel, Lit, Numbering, StableLit};
use crate::memory::List;
use crate::options::Values;

#[derive(Debug, Clone)]
pub struct Guide {
    /// Its true literals, which are on no account.
    model: Vec<StableLit>,
    /// A literal of the constraint that is among them.
    constraint: Option<StableLit>,
    /// The literals before `next` have values for as long as the trail has `level`.
    next: usize,
    level: u32,
}

impl Guide {
    /// For the variables of `kernel`, by the model that `finder` has.
    pub fn new(kernel: &Kernel, finder: &mut Kernel) -> Self {
        let numbering = kernel.variables.numbering();
        let Kernel { variables, assignment, models, .. } = finder;
        let mut is_true = |&lit: &StableLit| {
            models.stable_value(variables.numbering(), assignment, lit) == Some(true)
        };
        let stable = |lit| numbering.stable(lit);
        let model: List<_> =
            Lit::all(kernel.variables.count()).map(stable).filter(&mut is_true).collect();
        let constraint =
            kernel.assignment.query().constraint().iter().copied().map(stable).find(is_true);
        Self { model: model.into_vec(), constraint, next: 0, level: 0 }
    }

    pub fn constraint(&self, numbering: &Numbering) -> Option<Lit> {
        numbering.dense(self.constraint?)
    }

    /// One variable must be unassigned. The decision counts toward no limit.
    pub fn decide(&mut self, kernel: &mut Kernel, options: &Values, clock: &mut Clock) {
        let Kernel { variables, assignment, order, .. } = kernel;
        if assignment.level() < self.level {
            self.next = 0;
        }
        let mut chosen = None;
        while let (None, Some(&lit)) = (chosen, self.model.get(self.next)) {
            chosen = variables.numbering().dense(lit).filter(|it| assignment.is_unset(it.var()));
            self.next += 1;
            clock.count(1);
        }
        let lit = chosen.unwrap_or_else(|| {
            let var = order.next(assignment).expect("the order holds every unassigned variable");
            let wished = wish(var, variables, common_wish(options));
            wished.map_or(decision_on(var, variables, order), |value| var.with_value(value))
        });
        assignment.decide(lit);
        self.level = assignment.level();
    }
}

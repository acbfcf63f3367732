//! Bounded variable elimination (Eén and Biere, SAT 2005), with a bound that grows each time
//! nothing more can go (Nabeshima et al., GlueMiniSat).

mod backward;
mod gates;
mod resolve;

use super::budget::Meter;
use super::occurrences::Occurrences;
use super::subsumption::Marks;
use crate::kernel::{Heap, Kernel, Stopped, Var, variables};
use crate::options::Values;

/// A variable in more clauses than this stays, unless all have the same sign.
const MAX_OCCURRENCES: usize = 2000;

#[derive(Debug, Clone, Default)]
pub struct Elimination {
    /// How many clauses an elimination may add.
    growth: u64,
    /// Whether the last run tried every candidate.
    is_complete: bool,
}

impl Elimination {
    /// Disconnects the formula, and takes the variables with the fewest resolvents first.
    /// With `deepen`, the bound grows if the last run was complete.
    pub fn run(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        deepen: bool,
        meter: &mut Meter,
    ) -> Result<bool, Stopped> {
        if std::mem::take(&mut self.is_complete) && deepen && self.growth < options.eliminate_growth
        {
            self.growth = (2 * self.growth).max(1);
            kernel.traits.iter_mut().for_each(|traits| traits.resisted_elimination = false);
        }
        let settings =
            (self.growth.min(options.eliminate_growth) as usize, options.eliminate_gates);
        let mut occurrences = Occurrences::new(kernel, meter.poller)?;
        let mut marks = Marks::new(kernel.variables());
        let (mut backward, mut resolver) =
            (backward::Backward::default(), resolve::Resolver::default());
        let mut schedule = Heap::default();
        schedule.resize(kernel.variables());
        for var in variables(kernel.variables()) {
            reschedule(&mut schedule, kernel, &occurrences, var);
            meter.spend(kernel, 1)?;
        }

        while !meter.is_spent(kernel) {
            backward.run(kernel, &mut occurrences, &mut marks, meter)?;
            while let Some(var) = occurrences.pop_touched() {
                reschedule(&mut schedule, kernel, &occurrences, var);
                meter.spend(kernel, 1)?;
            }
            let Some(var) = schedule.pop() else {
                self.is_complete = true;
                break;
            };
            if is_candidate(kernel, &occurrences, var) && !kernel.is_refuted() {
                resolver.try_eliminate(kernel, &mut occurrences, &mut marks, var, settings);
                kernel.traits[var].resisted_elimination = true;
            }
            meter.spend(kernel, 4)?;
        }
        Ok(true)
    }
}

#[inline]
fn is_candidate(kernel: &Kernel, occurrences: &Occurrences, var: Var) -> bool {
    let traits = kernel.traits[var];
    !(traits.resisted_elimination || traits.removed || traits.is_kept())
        && kernel.trail.is_unset(var)
        && {
            let (positive, negative) =
                (occurrences.count(var.positive()), occurrences.count(!var.positive()));
            positive.min(negative) == 0 || positive + negative <= MAX_OCCURRENCES
        }
}

#[inline]
fn reschedule(schedule: &mut Heap, kernel: &Kernel, occurrences: &Occurrences, var: Var) {
    if is_candidate(kernel, occurrences, var) {
        let (positive, negative) =
            (occurrences.count(var.positive()), occurrences.count(!var.positive()));
        schedule.set_score(var, -((positive * negative + positive + negative) as f64));
        schedule.insert(var);
    }
}

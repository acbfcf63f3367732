//! Bounded variable elimination (Eén and Biere, SAT 2005), with a bound that grows each time
//! nothing more can go (Nabeshima et al., GlueMiniSat).

mod backward;
mod gates;
mod resolve;

use resolve::Bounds;

use super::budget::Meter;
use super::occurrences::Occurrences;
use super::subsumption::Marks;
use crate::kernel::{Heap, Kernel, Stopped, Var, variables};
use crate::options::Values;

/// A variable in more clauses than this stays, unless all have the same sign.
const MAX_OCCURRENCES: usize = 2000;
/// A pass may double the arena, or add this many words to it.
const SPARE_WORDS: usize = 1 << 20;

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
        let bounds = Bounds {
            growth: self.growth.min(options.eliminate_growth) as usize,
            length: options.eliminate_length as usize,
            use_gates: options.eliminate_gates,
        };
        loop {
            match pass(kernel, bounds, meter)? {
                Ending::Crowded => kernel.reconnect(meter.poller)?,
                ending => {
                    self.is_complete = ending == Ending::Complete;
                    return Ok(true);
                }
            }
        }
    }
}

/// Why a pass ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Ending {
    Complete,
    Spent,
    /// Deleted clauses take so much memory that a rebuild must come first.
    Crowded,
}

fn pass(kernel: &mut Kernel, bounds: Bounds, meter: &mut Meter) -> Result<Ending, Stopped> {
    let mut occurrences = Occurrences::new(kernel, meter.poller)?;
    let mut marks = Marks::new(kernel.variables());
    let (mut backward, mut resolver) =
        (backward::Backward::default(), resolve::Resolver::default());
    let mut schedule = Heap::empty(kernel, meter.poller)?;
    for var in variables(kernel.variables()) {
        reschedule(&mut schedule, kernel, &occurrences, var);
        meter.spend(kernel, 1)?;
    }

    let crowded = kernel.arena.size() + kernel.arena.size().max(SPARE_WORDS);
    while !meter.is_spent(kernel) {
        backward.run(kernel, &mut occurrences, &mut marks, meter)?;
        while let Some(var) = occurrences.pop_touched() {
            reschedule(&mut schedule, kernel, &occurrences, var);
            meter.spend(kernel, 1)?;
        }
        if kernel.arena.size() > crowded {
            return Ok(Ending::Crowded);
        }
        let Some(var) = schedule.pop() else { return Ok(Ending::Complete) };
        if is_candidate(kernel, &occurrences, var) && !kernel.is_refuted() {
            resolver.try_eliminate(kernel, &mut occurrences, &mut marks, var, bounds);
            kernel.traits[var].resisted_elimination = true;
        }
        meter.spend(kernel, 4)?;
    }
    Ok(Ending::Spent)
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

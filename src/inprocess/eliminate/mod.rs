//! Bounded variable elimination (Eén and Biere, SAT 2005), with a bound that grows each time
//! nothing more can go (Nabeshima et al., GlueMiniSat).

mod backward;
mod gates;
mod resolve;

use resolve::Bounds;

use super::budget::is_spent;
use super::occurrences::Occurrences;
use super::subsumption::Marks;
use crate::kernel::{Clock, Heap, Kernel, Stopped, Var};
use crate::options::Values;

/// A variable in more clauses than this stays, unless all have the same sign.
const MAX_OCCURRENCES: usize = 2000;
/// A pass may double the arena, or add this many words to it.
const SPARE_WORDS: usize = 1 << 20;
/// The longest resolvent rises in proportion to this plus the growth. Long ones gain few variables
/// for much work, which only a long search repays.
const LENGTH_BASE: u64 = 8;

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
        clock: &mut Clock,
    ) -> Result<bool, Stopped> {
        if std::mem::take(&mut self.is_complete) && deepen && self.growth < options.eliminate_growth
        {
            self.growth = (2 * self.growth).max(1);
            kernel.clauses.changes_mut().iter_mut().for_each(|changes| changes.lost = true);
        }
        let growth = self.growth.min(options.eliminate_growth);
        let length = (options.eliminate_length * (LENGTH_BASE + growth))
            .div_ceil(LENGTH_BASE + options.eliminate_growth);
        let bounds = Bounds {
            growth: growth as usize,
            length: length as usize,
            use_gates: options.eliminate_gates,
        };
        loop {
            match pass(kernel, bounds, clock)? {
                Ending::Crowded => kernel.reconnect(clock)?,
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

fn pass(kernel: &mut Kernel, bounds: Bounds, clock: &mut Clock) -> Result<Ending, Stopped> {
    kernel.disconnect(clock)?;
    let mut occurrences = Occurrences::new(&mut kernel.clauses, &mut kernel.assignment, clock)?;
    let mut marks = Marks::new(kernel.clauses.variables());
    let (mut backward, mut resolver) =
        (backward::Backward::default(), resolve::Resolver::default());
    let mut schedule = Heap::empty(kernel.clauses.variables(), clock)?;
    for var in Var::all(kernel.clauses.variables()) {
        reschedule(&mut schedule, kernel, &occurrences, var);
        clock.spend(1)?;
    }

    let crowded = kernel.clauses.arena().size() + kernel.clauses.arena().size().max(SPARE_WORDS);
    while !is_spent(&kernel.clauses, clock) {
        backward.run(
            &mut kernel.clauses,
            &mut kernel.assignment,
            &mut occurrences,
            &mut marks,
            clock,
        )?;
        while let Some(var) = occurrences.pop_touched() {
            reschedule(&mut schedule, kernel, &occurrences, var);
            clock.spend(1)?;
        }
        if kernel.clauses.arena().size() > crowded {
            return Ok(Ending::Crowded);
        }
        let Some(var) = schedule.pop() else { return Ok(Ending::Complete) };
        if is_candidate(kernel, &occurrences, var) && !kernel.clauses.is_refuted() {
            resolver.try_eliminate(kernel, &mut occurrences, &mut marks, var, bounds, clock);
            kernel.clauses.changes_mut()[var.0 as usize].lost = false;
        }
        clock.spend(4)?;
    }
    Ok(Ending::Spent)
}

#[inline]
fn is_candidate(kernel: &Kernel, occurrences: &Occurrences, var: Var) -> bool {
    let traits = kernel.variables[var];
    kernel.clauses.changes()[var].lost
        && !(traits.is_removed() || traits.is_kept())
        && kernel.assignment.is_unset(var)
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

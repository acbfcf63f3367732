//! Simplifying the formula between stretches of search, one technique a file.
//!
//! Every technique keeps the formula equivalent to the user's on the variables that stay, and may
//! be stopped between any two steps.

mod backbone;
mod budget;
mod classes;
mod clause_list;
mod congruence;
mod decompose;
mod eliminate;
mod forward;
mod lucky;
mod occurrences;
mod probe;
mod schedule;
mod substitute;
mod subsumption;
mod sweep;
mod transitive;
mod vivify;

use budget::Budget;
use schedule::{Round, Schedule};

use crate::kernel::{Kernel, Poller, Stopped, Tiers};
use crate::options::Values;

/// The ticks granted for each literal of new clauses, beyond a technique's share of the search.
const CONGRUENCE_GRANT: u64 = 10;
const SUBSUME_GRANT: u64 = 20;
const ELIMINATE_GRANT: u64 = 100;

#[derive(Debug, Clone, Default)]
struct Budgets {
    congruence: Budget,
    backbone: Budget,
    subsume: Budget,
    sweep: Budget,
    eliminate: Budget,
    vivify: Budget,
    probe: Budget,
    transitive: Budget,
}

/// The schedule, and what each technique remembers between rounds.
#[derive(Debug, Clone, Default)]
pub struct Inprocessor {
    schedule: Schedule,
    budgets: Budgets,
    elimination: eliminate::Elimination,
    sweeping: sweep::Sweeping,
    probing: probe::Probing,
    transitive: transitive::TransitiveReduction,
}

impl Inprocessor {
    /// May leave a model on the trail.
    pub fn start_solve(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let is_first = kernel.statistics.solves == 1
            && kernel.query.levels() == 0
            && !kernel.phases.any_forced;
        if is_first && options.inprocess && options.lucky && kernel.propagate_units(poller)? {
            lucky::try_lucky_phases(kernel, poller)?;
        }
        Ok(())
    }

    #[inline]
    pub fn is_due(&mut self, kernel: &Kernel, options: &Values) -> bool {
        options.inprocess && self.schedule.is_due(kernel, options)
    }

    /// Makes the next round one that eliminates, however little has happened since the last.
    pub fn insist(&mut self) {
        self.schedule.is_urged = true;
        let Budgets { congruence, backbone, subsume, sweep, eliminate, vivify, probe, transitive } =
            &mut self.budgets;
        [congruence, backbone, subsume, sweep, eliminate, vivify, probe, transitive]
            .into_iter()
            .for_each(Budget::renew);
    }

    /// One round. It returns to the root, and may renumber the variables.
    pub fn run(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        tiers: &Tiers,
        random: &mut fastrand::Rng,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let ticks_before = kernel.statistics.ticks;
        let round = self.schedule.start_round(kernel, options);
        kernel.statistics.simplifications += 1;
        kernel.backtrack(0);
        kernel.query.literals().for_each(|lit| kernel.traits[lit.var()].assumed = true);
        let outcome = self
            .remove_variables(kernel, options, round, random, poller)
            .and_then(|()| self.try_decisions(kernel, options, tiers, poller));
        kernel.retract(0);
        kernel.statistics.simplify_ticks += kernel.statistics.ticks - ticks_before;
        outcome
    }

    /// The techniques that remove variables, most of which need the formula off its watches.
    fn remove_variables(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        round: Round,
        random: &mut fastrand::Rng,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let budgets = &mut self.budgets;
        kernel.propagate_units(poller)?;
        let share = (options.congruence_effort, CONGRUENCE_GRANT * round.new_edges);
        budgets.congruence.spend(kernel, poller, share, congruence::close_congruences)?;
        budgets.backbone.spend(
            kernel,
            poller,
            (options.backbone_effort, 0),
            backbone::find_backbone,
        )?;
        if kernel.is_refuted() {
            return Ok(());
        }
        let classes =
            options.substitute.then(|| decompose::decompose(kernel, poller)).transpose()?;

        kernel.disconnect(poller)?;
        if let Some(mut classes) = classes {
            substitute::substitute(kernel, &mut classes, poller)?;
        }
        let share = (options.subsume_effort, SUBSUME_GRANT * round.new_edges);
        budgets.subsume.spend(kernel, poller, share, forward::subsume_forward)?;
        budgets.sweep.spend(kernel, poller, (options.sweep_effort, 0), |kernel, meter| {
            self.sweeping.run(kernel, random, meter)
        })?;
        if round.eliminates {
            let share = (options.eliminate_effort, ELIMINATE_GRANT * round.new_edges);
            budgets.eliminate.spend(kernel, poller, share, |kernel, meter| {
                self.elimination.run(kernel, options, round.deepens, meter)
            })?;
            kernel.traits.iter_mut().for_each(|traits| traits.assumed = false);
        }
        kernel.reconnect(poller)
    }

    /// The techniques that try decisions out.
    fn try_decisions(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        tiers: &Tiers,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let budgets = &mut self.budgets;
        kernel.propagate_units(poller)?;
        budgets.vivify.spend(kernel, poller, (options.vivify_effort, 0), |kernel, meter| {
            vivify::vivify(kernel, options, tiers, meter)
        })?;
        budgets.probe.spend(kernel, poller, (options.probe_effort, 0), |kernel, meter| {
            self.probing.run(kernel, meter)
        })?;
        budgets.transitive.spend(kernel, poller, (options.transitive_effort, 0), |kernel, meter| {
            self.transitive.run(kernel, meter)
        })
    }
}

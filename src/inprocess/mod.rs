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
        self.schedule.start_solve(&kernel.statistics, options);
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
    pub fn insist(&mut self, kernel: &Kernel) {
        self.schedule.urge(kernel);
        let Budgets { congruence, backbone, subsume, sweep, eliminate, vivify, probe, transitive } =
            &mut self.budgets;
        [congruence, backbone, subsume, sweep, eliminate, vivify, probe, transitive]
            .into_iter()
            .for_each(Budget::forgive);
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
        kernel.backtrack_polling(0, poller)?;
        let ticks_before = kernel.statistics.ticks;
        let round = self.schedule.start_round(kernel, options);
        kernel.statistics.simplifications += 1;
        kernel.witness = None;
        kernel.query.literals().for_each(|lit| kernel.traits[lit.var()].assumed = true);
        let outcome = self
            .remove_variables(kernel, options, round, random, poller)
            .and_then(|()| self.try_decisions(kernel, options, round, tiers, poller));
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
        let funds = round.funds(options.congruence_effort, CONGRUENCE_GRANT);
        budgets.congruence.spend(kernel, poller, funds, congruence::close_congruences)?;
        if round.is_thorough {
            let funds = round.funds(options.backbone_effort, 0);
            budgets.backbone.spend(kernel, poller, funds, backbone::find_backbone)?;
        }
        let mut is_rewritten = false;
        if options.substitute && !kernel.is_refuted() {
            let mut classes = decompose::decompose(kernel, poller)?;
            is_rewritten = classes.merges() > 0;
            substitute::substitute(kernel, &mut classes, poller)?;
        }
        if is_rewritten || round.eliminates {
            let funds = round.funds(options.subsume_effort, SUBSUME_GRANT);
            budgets.subsume.spend(kernel, poller, funds, forward::subsume_forward)?;
        }
        if round.is_thorough {
            let funds = round.funds(options.sweep_effort, 0);
            budgets.sweep.spend(kernel, poller, funds, |kernel, meter| {
                self.sweeping.run(kernel, random, meter)
            })?;
        }
        if round.eliminates {
            let funds = round.funds(options.eliminate_effort, ELIMINATE_GRANT);
            budgets.eliminate.spend(kernel, poller, funds, |kernel, meter| {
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
        round: Round,
        tiers: &Tiers,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        if !round.is_thorough || !kernel.propagate_units(poller)? {
            return Ok(());
        }
        let budgets = &mut self.budgets;
        let funds = round.funds(options.vivify_effort, 0);
        budgets.vivify.spend(kernel, poller, funds, |kernel, meter| {
            vivify::vivify(kernel, options, tiers, meter)
        })?;
        let funds = round.funds(options.probe_effort, 0);
        budgets
            .probe
            .spend(kernel, poller, funds, |kernel, meter| self.probing.run(kernel, meter))?;
        let funds = round.funds(options.transitive_effort, 0);
        budgets
            .transitive
            .spend(kernel, poller, funds, |kernel, meter| self.transitive.run(kernel, meter))
    }
}

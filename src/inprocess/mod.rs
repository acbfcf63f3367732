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
mod techniques;
mod transitive;
mod vivify;

use budget::Account;
pub use lucky::try_lucky_phases;
use schedule::Schedule;
pub use techniques::Efforts;
use techniques::{Budget, Context, Memory, TECHNIQUES};

use crate::Statistics;
use crate::kernel::{Clauses, Clock, Hardness, Kernel, Stopped, Tiers};
use crate::options::Values;

/// What the search lends to a round.
pub struct Loan<'a> {
    pub efforts: &'a Efforts,
    pub hardness: &'a Hardness,
    pub tiers: &'a Tiers,
    pub random: &'a mut fastrand::Rng,
}

/// Runs the table of techniques, round after round.
#[derive(Debug, Clone, Default)]
pub struct Inprocessor {
    schedule: Schedule,
    accounts: [Account; TECHNIQUES.len()],
    memory: Memory,
}

impl Inprocessor {
    #[inline]
    pub fn is_due(
        &mut self,
        clauses: &Clauses,
        hardness: &Hardness,
        statistics: &Statistics,
        options: &Values,
    ) -> bool {
        options.inprocess && self.schedule.is_due(clauses, hardness, statistics, options)
    }

    /// Makes the next round one that eliminates, however little has happened since the last.
    pub fn insist(&mut self, clauses: &Clauses) {
        self.schedule.urge(clauses);
        self.accounts.iter_mut().for_each(Account::forgive);
    }

    /// One round. It returns to the root, and may renumber the variables.
    pub fn run(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        Loan { efforts, hardness, tiers, random }: Loan,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let Kernel { variables, assignment, order, clauses, models, .. } = kernel;
        order.backtrack_polling(assignment, 0, clock)?;
        let ticks_before = clock.ticks();
        let round = self.schedule.start_round(clauses, hardness, clock.statistics, options);
        clock.statistics.simplifications += 1;
        models.drop_witness();
        assignment.query().literals().for_each(|lit| variables[lit.var()].assumed = true);
        let context = &mut Context { round, options, tiers, random, memory: &mut self.memory };
        let outcome = run_table(kernel, &mut self.accounts, efforts, context, clock);
        kernel.assignment.retract(0);
        clock.statistics.simplify_ticks += clock.ticks() - ticks_before;
        outcome
    }
}

fn run_table(
    kernel: &mut Kernel,
    accounts: &mut [Account],
    efforts: &Efforts,
    context: &mut Context,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    kernel.clauses.propagate_units(&mut kernel.assignment, clock)?;
    for ((technique, account), effort) in TECHNIQUES.iter().zip(accounts).zip(efforts.0) {
        match technique.budget {
            _ if !(technique.is_due)(&context.round) => {}
            Budget::Unlimited => _ = (technique.run)(kernel, context, clock)?,
            Budget::Earned { .. } if effort == 0.0 || kernel.clauses.is_refuted() => {}
            Budget::Earned { grant, .. } => {
                if let Some(allowance) = account.withdraw(context.round.funds(effort, grant)) {
                    let deadline = clock.ticks().saturating_add(allowance);
                    clock.set_deadline(deadline);
                    let paid_off = (technique.run)(kernel, context, clock);
                    account.owe(clock.ticks().saturating_sub(deadline));
                    account.note_outcome(paid_off?);
                }
            }
        }
        debug_assert_eq!(kernel.assignment.level(), 0, "{} left a decision", technique.name);
    }
    Ok(())
}

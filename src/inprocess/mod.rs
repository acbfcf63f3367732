//! Simplifying the formula between stretches of search, one technique a file.
//!
//! Every technique keeps the formula equivalent to the user's on the variables that stay, and may
//! be stopped between any two steps.

mod aside;
mod binaries;
mod budget;
mod classes;
mod clause_list;
mod congruence;
mod counting;
mod decompose;
mod eliminate;
mod environment;
mod factor;
mod forward;
mod lucky;
mod occurrences;
mod parity;
mod schedule;
mod substitute;
mod subsumption;
mod sweep;
mod techniques;
mod vivify;

use budget::Account;
pub use lucky::{LateLuck, Lucky};
use schedule::{Round, Schedule};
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
    /// The round that a stop cut short, and where it goes on.
    unfinished: Option<(Round, Position)>,
}

/// How far a round has come.
#[derive(Debug, Clone, Copy, Default)]
struct Position {
    row: usize,
    /// What is left of that technique's allowance, if it has begun.
    allowance: Option<u64>,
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
        options.inprocess
            && (self.unfinished.is_some()
                || self.schedule.is_due(clauses, hardness, statistics, options))
    }

    /// Leaves the rest of a round that was cut short undone.
    #[inline]
    pub fn abandon_round(&mut self) {
        self.unfinished = None;
    }

    /// Makes the next round one that eliminates, however little has happened since the last.
    pub fn insist(&mut self, clauses: &Clauses) {
        self.abandon_round();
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
        let (round, mut position) = *self.unfinished.get_or_insert_with(|| {
            clock.statistics.simplifications += 1;
            let round = self.schedule.start_round(clauses, hardness, clock.statistics, options);
            (round, Position::default())
        });
        order.backtrack_polling(assignment, 0, clock)?;
        let ticks_before = clock.ticks();
        models.drop_witness();
        assignment.query().literals().for_each(|lit| variables[lit.var()].assumed = true);
        let memory = &mut self.memory;
        let context = &mut Context { round, options, tiers, random, memory, winnings: 0 };
        let outcome = run_table(kernel, &mut self.accounts, efforts, &mut position, context, clock);
        self.unfinished = outcome.is_err().then_some((context.round, position));
        kernel.assignment.retract(0);
        clock.statistics.simplify_ticks += clock.ticks() - ticks_before;
        outcome
    }
}

fn run_table(
    kernel: &mut Kernel,
    accounts: &mut [Account],
    efforts: &Efforts,
    position: &mut Position,
    context: &mut Context,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    kernel.clauses.propagate_units(&mut kernel.assignment, clock)?;
    while let Some(technique) = TECHNIQUES.get(position.row) {
        let Position { row, allowance } = *position;
        let (account, effort) = (&mut accounts[row], efforts.0[row]);
        *position = Position { row: row + 1, allowance: None };
        match technique.budget {
            _ if !(technique.is_due)(&context.round) => {}
            Budget::Unlimited => _ = (technique.run)(kernel, context, clock)?,
            _ if effort == 0.0 || kernel.clauses.is_refuted() => {}
            Budget::Earned { grant, .. } | Budget::Saved { grant, .. } => {
                let withdraw = || match technique.budget {
                    Budget::Saved { price, .. } => {
                        let grant = if context.round.is_crowded { grant } else { 0 };
                        let price = price * kernel.clauses.irredundant_edges() as u64;
                        account.withdraw_savings(context.round.funds(effort, grant), price)
                    }
                    _ => account.withdraw(context.round.funds(effort, grant)),
                };
                if let Some(allowance) = allowance.or_else(withdraw) {
                    let start = clock.ticks();
                    let deadline = start.saturating_add(allowance);
                    clock.set_deadline(deadline);
                    let paid_off = (technique.run)(kernel, context, clock);
                    let overrun = clock.ticks().saturating_sub(deadline);
                    account.owe(overrun.saturating_sub(std::mem::take(&mut context.winnings)));
                    // It sets itself up anew each time, which a short slice would never get past.
                    let is_under_way = clock.ticks() - start > 2 * kernel.clauses.rebuild_cost();
                    if paid_off.is_err() && is_under_way && clock.ticks() < deadline {
                        *position = Position { row, allowance: Some(deadline - clock.ticks()) };
                    }
                    account.note_outcome(paid_off?);
                }
            }
        }
        debug_assert_eq!(kernel.assignment.level(), 0, "{} left a decision", technique.name);
    }
    Ok(())
}

//! Parity: Gaussian elimination on the XOR constraints that the clauses encode, for a refutation,
//! for units and equivalences, or for phases that satisfy them all.

mod eliminate;
mod extract;
mod proof;
mod rows;

use rows::{Origin, Rows};

use super::aside;
use super::binaries::has_binary;
use super::clause_list::ClauseList;
use super::techniques::Context;
use crate::kernel::{Clock, Kernel, Lit, Stopped, Var};
use crate::memory::List;

/// A solution of the XORs becomes the phases if at most one edge in this many is outside them.
const OTHER_SHARE: usize = 4;
/// One run adds no more, since a stop waits until all are in.
const MAX_FINDINGS: usize = 1 << 14;
/// On a formula of mostly XORs, a run may borrow this many times its allowance from later ones.
const CREDIT: u64 = 30;

/// Runs on a connected formula that is propagated at the root.
pub fn reason(kernel: &mut Kernel, context: &Context, clock: &mut Clock) -> Result<bool, Stopped> {
    if !aside::is_possible(kernel, context.options) {
        return Ok(false);
    }
    let allowance = clock.deadline().saturating_sub(clock.ticks());
    let (clauses, assignment) = (&kernel.clauses, &kernel.assignment);
    let (mut rows, edges) = extract::extract(clauses, assignment, context.round.is_crowded, clock)?;
    if rows.count() < 2 {
        return Ok(false);
    }
    let is_mostly_parity = OTHER_SHARE * edges > (OTHER_SHARE - 1) * clauses.irredundant_edges();
    if is_mostly_parity {
        clock.extend_deadline(allowance.saturating_mul(CREDIT));
    }
    let echelon = eliminate::eliminate(&mut rows, clauses.variables(), clock)?;
    if let Some(pivots) = echelon.pivots.filter(|_| is_mostly_parity) {
        aim_at_solution(kernel, &rows, &pivots, clock);
    }

    let (mut news, mut proved) = (ClauseList::default(), List::new());
    for row in echelon.short {
        clock.spend(1)?;
        if proved.len() == MAX_FINDINGS {
            break;
        }
        let before = news.len();
        let is_odd = rows.is_odd(row);
        match *rows.literals(row) {
            _ if !matches!(rows.origin(row), Origin::Sum(..)) => {}
            [] => _ = news.push([]),
            [only] => _ = news.push([only.var().with_value(is_odd)]),
            [first, second, ..] => {
                let pair = [first.var().positive(), second.var().with_value(is_odd)];
                for clause in [pair, pair.map(|lit| !lit)] {
                    if !has_binary(&kernel.clauses, clause, clock) {
                        news.push(clause);
                    }
                }
            }
        }
        if news.len() > before {
            proved.push(row);
        }
    }
    if proved.is_empty() {
        return Ok(false);
    }
    let prove = |aside: &mut aside::Aside| proof::prove(aside, &rows, &proved);
    aside::conclude(kernel, &news, context.options, clock, prove)?;
    clock.statistics.parities += proved.len() as u64;
    kernel.clauses.propagate_units(&mut kernel.assignment, clock)?;
    Ok(true)
}

/// Changes the phase of each pivot so that its row holds.
fn aim_at_solution(kernel: &mut Kernel, rows: &Rows, pivots: &[(Var, u32)], clock: &mut Clock) {
    let phases = kernel.order.phases_mut();
    for &(pivot, row) in pivots.iter().rev() {
        let is_true = |lit: &&Lit| phases.saved()[lit.var()];
        if (rows.literals(row).iter().filter(is_true).count() % 2 == 1) != rows.is_odd(row) {
            phases.save(pivot, !phases.saved()[pivot]);
        }
        clock.count(1);
    }
    phases.aim_at_saved();
}

//! How much a technique may spend.

use crate::kernel::{Clauses, Clock};

/// The most rounds that a fruitless technique sits out.
const MAX_PAUSE: u32 = 8;

/// What pays for a run.
#[derive(Debug, Clone, Copy)]
pub struct Funds {
    /// The ticks of search so far that count.
    pub searched: u64,
    /// The technique's share of them.
    pub effort: f64,
    /// Further ticks, for this run alone.
    pub grant: u64,
}

/// A technique's account: it earns a share of the ticks of search.
#[derive(Debug, Clone, Default)]
pub struct Account {
    /// The search ticks that have been paid out for.
    paid: u64,
    /// What earlier runs spent beyond their allowance, as on setting up.
    debt: u64,
    pause: u32,
    pause_left: u32,
}

impl Account {
    /// Forgets debts and pauses.
    pub fn forgive(&mut self) {
        *self = Self { paid: self.paid, ..Self::default() };
    }

    /// The ticks that a run may take, or `None` if the technique sits this round out.
    pub fn withdraw(&mut self, Funds { searched, effort, grant }: Funds) -> Option<u64> {
        let unpaid = searched.saturating_sub(std::mem::replace(&mut self.paid, searched));
        let earned = grant.saturating_add((unpaid as f64 * effort) as u64);
        let allowance = earned.saturating_sub(self.debt);
        self.debt = self.debt.saturating_sub(earned);
        let runs = self.pause_left == 0 && allowance > 0;
        self.pause_left = self.pause_left.saturating_sub(1);
        runs.then_some(allowance)
    }

    /// Notes how far a run went past its allowance.
    pub fn owe(&mut self, ticks: u64) {
        self.debt = ticks;
    }

    /// While its runs do not pay off, a technique sits out more and more rounds.
    pub fn note_outcome(&mut self, paid_off: bool) {
        self.pause = if paid_off { self.pause / 2 } else { (self.pause + 1).min(MAX_PAUSE) };
        self.pause_left = self.pause;
    }
}

/// Whether the running technique should wind up.
#[inline]
pub fn is_spent(clauses: &Clauses, clock: &Clock) -> bool {
    clock.ticks() > clock.deadline() || clauses.is_refuted()
}

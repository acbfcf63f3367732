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
    /// The savings that the last run had, unless it paid off.
    fruitless: u64,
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

    /// As [`Self::withdraw`], once the savings cover `price`, and twice what the last fruitless
    /// run had. A grant that covers the price is spent at once.
    pub fn withdraw_savings(&mut self, funds: Funds, price: u64) -> Option<u64> {
        let earned = (funds.searched.saturating_sub(self.paid) as f64 * funds.effort) as u64;
        let savings = earned.saturating_sub(self.debt);
        if funds.grant < price && savings < price.max(self.fruitless.saturating_mul(2)) {
            return None;
        }
        (self.paid, self.debt, self.fruitless) = (funds.searched, 0, savings);
        Some(savings.saturating_add(funds.grant))
    }

    /// Notes how far a run went past its allowance.
    pub fn owe(&mut self, ticks: u64) {
        self.debt = ticks;
    }

    /// While its runs do not pay off, a technique sits out more and more rounds.
    pub fn note_outcome(&mut self, paid_off: bool) {
        self.pause = if paid_off { self.pause / 2 } else { (self.pause + 1).min(MAX_PAUSE) };
        self.pause_left = self.pause;
        self.fruitless *= u64::from(!paid_off);
    }
}

/// Whether the running technique should wind up.
#[inline]
pub fn is_spent(clauses: &Clauses, clock: &Clock) -> bool {
    clock.ticks() > clock.deadline() || clauses.is_refuted()
}

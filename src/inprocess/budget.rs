//! How much a technique may spend.

use crate::kernel::{Kernel, Poller, Stopped};

/// The ticks of search that a technique's first run counts as already done.
const HEAD_START: u64 = 10_000_000;
/// The most rounds that a fruitless technique sits out.
const MAX_PAUSE: u32 = 8;

/// A technique's account: it earns a share of the ticks of search.
#[derive(Debug, Clone, Default)]
pub struct Budget {
    /// The search ticks that have been paid out for, the head start included.
    paid: u64,
    /// What earlier runs spent beyond their limit, as on setting up.
    debt: u64,
    pause: u32,
    pause_left: u32,
}

impl Budget {
    /// Forgives debts and pauses, and grants the head start again.
    pub fn renew(&mut self) {
        *self = Self { paid: self.paid.saturating_sub(HEAD_START), ..Self::default() };
    }

    /// Runs `technique` within what it has earned, plus `grant`. It says whether it found enough;
    /// while it does not, it sits out more and more rounds.
    pub fn spend(
        &mut self,
        kernel: &mut Kernel,
        poller: &mut Poller,
        (effort, grant): (f64, u64),
        technique: impl FnOnce(&mut Kernel, &mut Meter) -> Result<bool, Stopped>,
    ) -> Result<(), Stopped> {
        if effort == 0.0 || kernel.is_refuted() {
            return Ok(());
        }
        let total = kernel.statistics.search_ticks + HEAD_START;
        let earned = ((total - std::mem::replace(&mut self.paid, total)) as f64 * effort) as u64;
        let earned = earned.saturating_add(grant);
        let allowance = earned.saturating_sub(self.debt);
        self.debt = self.debt.saturating_sub(earned);
        if self.pause_left > 0 || allowance == 0 {
            self.pause_left = self.pause_left.saturating_sub(1);
            return Ok(());
        }
        let limit = kernel.statistics.ticks.saturating_add(allowance);
        let paid_off = technique(kernel, &mut Meter { poller, limit });
        self.debt = kernel.statistics.ticks.saturating_sub(limit);
        self.pause = if paid_off? { self.pause / 2 } else { (self.pause + 1).min(MAX_PAUSE) };
        self.pause_left = self.pause;
        Ok(())
    }
}

/// One run's tick limit, with the host that may stop it sooner.
pub struct Meter<'a, 'host> {
    pub poller: &'a mut Poller<'host>,
    pub limit: u64,
}

impl Meter<'_, '_> {
    #[inline]
    pub fn is_spent(&self, kernel: &Kernel) -> bool {
        kernel.statistics.ticks > self.limit || kernel.is_refuted()
    }

    /// Counts `ticks` of work, and polls.
    #[inline]
    pub fn spend(&mut self, kernel: &mut Kernel, ticks: usize) -> Result<(), Stopped> {
        self.poller.spend(&mut kernel.statistics, ticks)
    }
}

//! How much a technique may spend.

use crate::kernel::{Kernel, Poller, Stopped};

/// The most rounds that a fruitless technique sits out.
const MAX_PAUSE: u32 = 8;

/// What pays for a run.
#[derive(Debug, Clone, Copy)]
pub struct Funds {
    /// The ticks of search so far that count.
    pub searched: u64,
    /// The technique's share of them. 0 turns it off.
    pub effort: f64,
    /// Further ticks, for this run alone.
    pub grant: u64,
}

/// A technique's account: it earns a share of the ticks of search.
#[derive(Debug, Clone, Default)]
pub struct Budget {
    /// The search ticks that have been paid out for.
    paid: u64,
    /// What earlier runs spent beyond their limit, as on setting up.
    debt: u64,
    pause: u32,
    pause_left: u32,
}

impl Budget {
    /// Forgets debts and pauses.
    pub fn forgive(&mut self) {
        *self = Self { paid: self.paid, ..Self::default() };
    }

    /// Runs `technique` within what it has earned. It says whether it found enough;
    /// while it does not, it sits out more and more rounds.
    pub fn spend(
        &mut self,
        kernel: &mut Kernel,
        poller: &mut Poller,
        Funds { searched, effort, grant }: Funds,
        technique: impl FnOnce(&mut Kernel, &mut Meter) -> Result<bool, Stopped>,
    ) -> Result<(), Stopped> {
        if effort == 0.0 || kernel.is_refuted() {
            return Ok(());
        }
        let unpaid = searched.saturating_sub(std::mem::replace(&mut self.paid, searched));
        let earned = grant.saturating_add((unpaid as f64 * effort) as u64);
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

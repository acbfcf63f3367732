//! Counting work in ticks, and learning from the host that it should stop.

mod hardness;
mod meetings;

pub use hardness::Hardness;

use super::exchange::Port;
use super::variables::{Key, Table};
use crate::proof::Proof;
use crate::{Host, Snapshot, Statistics};

/// How many variables a step over all of them handles between two polls.
pub const STEP: usize = 1 << 14;

/// The work was cut short. The kernel is consistent, and a later solve goes on from there.
#[derive(Debug, Clone, Copy)]
pub struct Stopped;

/// The counters and the host of one solve. The host is asked whether to stop whenever enough ticks
/// have passed.
pub struct Clock<'a> {
    pub statistics: &'a mut Statistics,
    host: &'a mut dyn Host,
    interval: u64,
    next_poll: u64,
    polls: u64,
    is_stopped: bool,
    /// The host has said stop between two polls.
    is_stop_pending: bool,
    /// The tick count up to which the running technique is paid for.
    deadline: u64,
    max_learned_length: usize,
    /// In conflicts.
    next_snapshot: u64,
    /// While it works in a team: its port, and the interval that it had before.
    team: Option<(Box<Port>, u64)>,
    /// Whether the host may have clauses to import.
    imports: bool,
    is_trade_due: bool,
}

impl<'a> Clock<'a> {
    /// The first poll asks at once, and later ones every `interval` ticks.
    #[inline]
    pub fn new(statistics: &'a mut Statistics, host: &'a mut dyn Host, interval: u64) -> Self {
        Self {
            max_learned_length: host.max_learned_length(),
            next_snapshot: host.next_snapshot(0),
            imports: host.imports(),
            team: None,
            is_trade_due: false,
            statistics,
            host,
            interval,
            next_poll: 0,
            polls: 0,
            is_stopped: false,
            is_stop_pending: false,
            deadline: u64::MAX,
        }
    }

    /// Runs work that no host can stop.
    pub fn unstoppable<T>(
        statistics: &mut Statistics,
        work: impl FnOnce(&mut Clock) -> Result<T, Stopped>,
    ) -> T {
        work(&mut Clock::new(statistics, &mut (), u32::MAX.into())).expect("() never says stop")
    }

    #[inline]
    pub fn ticks(&self) -> u64 {
        self.statistics.ticks
    }

    /// Counts work where a stop would not be safe.
    #[inline]
    pub fn count(&mut self, ticks: usize) {
        self.statistics.ticks += ticks as u64;
    }

    /// Counts work, and polls.
    #[inline]
    pub fn spend(&mut self, ticks: usize) -> Result<(), Stopped> {
        self.count(ticks);
        self.poll()
    }

    #[inline]
    pub fn poll(&mut self) -> Result<(), Stopped> {
        if self.ticks() < self.next_poll { Ok(()) } else { self.ask() }
    }

    /// Polls, however few ticks have passed.
    #[cold]
    pub fn ask(&mut self) -> Result<(), Stopped> {
        let is_called_off = self.team.is_some() && self.meet();
        self.is_trade_due |= self.imports;
        self.next_poll = self.ticks() + self.interval;
        self.polls += 1;
        self.is_stopped = self.is_stop_pending || self.host.should_stop(self.statistics);
        if self.is_stopped || is_called_off { Err(Stopped) } else { Ok(()) }
    }

    /// Lets the checker catch up, unless the host says stop. The search goes on to its next poll even
    /// then, so that a replay with no proof can stop in the same place.
    #[inline]
    pub fn wait_for(&mut self, proof: &mut Proof) {
        while proof.is_behind() && !self.is_stop_pending && !proof.catch_up(self.interval.max(1)) {
            self.is_stop_pending = self.host.should_stop_checking(self.statistics);
        }
    }

    /// Whether the host says stop to a long piece of proof. If so, the next poll stops.
    pub fn interrupts(&mut self, proof: &mut Proof) -> bool {
        self.wait_for(proof);
        self.is_interrupted()
    }

    /// Asks the host during work that takes no ticks. If it says stop, the next poll stops.
    pub fn is_interrupted(&mut self) -> bool {
        self.is_stop_pending =
            self.is_stop_pending || self.host.should_stop_checking(self.statistics);
        self.is_stop_pending
    }

    /// Stops now if the host said so in [`Self::wait_for`].
    #[inline]
    pub fn heed_pending_stop(&mut self) -> Result<(), Stopped> {
        if self.is_stop_pending { self.ask() } else { Ok(()) }
    }

    /// The poll at which the host said stop, counted from 1. No poll follows that one.
    pub fn stopped_at(&self) -> Option<u64> {
        self.is_stopped.then_some(self.polls)
    }

    /// The ticks between two polls.
    #[inline]
    pub fn interval(&self) -> u64 {
        self.interval
    }

    /// The tick count at which the host is asked next.
    #[inline]
    pub fn next_poll(&self) -> u64 {
        self.next_poll
    }

    #[inline]
    pub fn deadline(&self) -> u64 {
        self.deadline
    }

    pub fn set_deadline(&mut self, ticks: u64) {
        self.deadline = ticks;
    }

    /// Lets the running technique go on for longer. Its later runs pay for that, unless it won it.
    pub fn extend_deadline(&mut self, ticks: u64) {
        self.set_deadline(self.deadline().saturating_add(ticks));
    }

    /// A table over this many variables. Filling millions takes long, so it polls on the way.
    pub fn table<K: Key, T: Clone>(
        &mut self,
        variables: usize,
        entry: T,
    ) -> Result<Table<K, T>, Stopped> {
        let mut table = Table::with_room(variables);
        for start in (0..variables).step_by(STEP) {
            let end = variables.min(start + STEP);
            table.resize(end, entry.clone());
            self.spend(ticks_for_words((end - start) * K::PER_VARIABLE * size_of::<T>() / 4))?;
        }
        Ok(table)
    }

    /// For the calls that a propagator, a listener or a tracer gets.
    #[inline]
    pub fn host(&mut self) -> &mut dyn Host {
        self.host
    }

    #[inline]
    pub fn wants_learned(&self, length: usize) -> bool {
        length <= self.max_learned_length
    }

    pub fn show_learned(&mut self, clause: &[i32], glue: u32) {
        self.host.learned_with_glue(clause, glue);
    }

    /// The host's next clause to import, with its glue.
    pub fn next_redundant(&mut self) -> Option<(&[i32], u32)> {
        self.imports.then(|| self.host.next_redundant()).flatten()
    }

    /// Whether the host wants a snapshot after this many conflicts.
    #[inline]
    pub fn wants_snapshot(&self, conflicts: u64) -> bool {
        conflicts >= self.next_snapshot
    }

    pub fn show_snapshot(&mut self, snapshot: &Snapshot) {
        self.host.snapshot(snapshot);
    }

    /// Asks the host when it wants a snapshot again.
    pub fn plan_snapshot(&mut self) {
        let earliest = self.statistics.conflicts + 1;
        self.next_snapshot = self.host.next_snapshot(earliest).max(earliest);
    }
}

/// The ticks for reading or writing this many 32-bit words in a row.
#[inline]
pub fn ticks_for_words(words: usize) -> usize {
    1 + words / 16
}

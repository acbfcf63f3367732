//! How long-running work learns that it should stop.

use crate::{Host, Statistics};

/// The work was cut short. The kernel is consistent, and a later solve goes on from there.
#[derive(Debug, Clone, Copy)]
pub struct Stopped;

/// The host of one solve, asked whether to stop whenever enough ticks have passed.
pub struct Poller<'a> {
    pub host: &'a mut dyn Host,
    pub max_learned_length: usize,
    /// In conflicts.
    pub next_snapshot: u64,
    interval: u64,
    next: u64,
}

impl<'a> Poller<'a> {
    /// The first poll asks at once.
    pub fn new(host: &'a mut dyn Host, interval: u64) -> Self {
        let (max_learned_length, next_snapshot) =
            (host.max_learned_length(), host.next_snapshot(0));
        Self { max_learned_length, next_snapshot, host, interval, next: 0 }
    }

    /// The ticks between two polls.
    #[inline]
    pub fn interval(&self) -> u64 {
        self.interval
    }

    /// The tick count at which the host is asked next.
    #[inline]
    pub fn next(&self) -> u64 {
        self.next
    }

    #[inline]
    pub fn poll(&mut self, statistics: &Statistics) -> Result<(), Stopped> {
        if statistics.ticks < self.next { Ok(()) } else { self.ask(statistics) }
    }

    /// Counts `ticks` of work, and polls.
    #[inline]
    pub fn spend(&mut self, statistics: &mut Statistics, ticks: usize) -> Result<(), Stopped> {
        statistics.ticks += ticks as u64;
        self.poll(statistics)
    }

    #[cold]
    pub fn ask(&mut self, statistics: &Statistics) -> Result<(), Stopped> {
        self.next = statistics.ticks + self.interval;
        if self.host.should_stop(statistics) { Err(Stopped) } else { Ok(()) }
    }
}

/// The ticks for reading or writing this many 32-bit words in a row.
#[inline]
pub fn ticks_for_words(words: usize) -> usize {
    1 + words / 16
}

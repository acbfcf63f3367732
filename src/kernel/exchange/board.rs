//! How far each member has come, and waiting for that.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use crate::memory::List;

/// What the members of one solve all see.
pub struct Board {
    /// For each member, the time up to which it has sent everything.
    progress: Vec<AtomicU64>,
    /// The earliest time at which a member has called the solve off.
    end: AtomicU64,
    is_abandoned: AtomicBool,
    sleepers: Mutex<usize>,
    bell: Condvar,
    process: u32,
}

impl Board {
    /// The progress of a member that has left.
    pub const GONE: u64 = u64::MAX;

    pub(super) fn new(members: usize) -> Self {
        Self {
            progress: (0..members).map(|_| AtomicU64::new(0)).collect::<List<_>>().into_vec(),
            end: AtomicU64::new(u64::MAX),
            is_abandoned: AtomicBool::new(false),
            sleepers: Mutex::new(0),
            bell: Condvar::new(),
            process: std::process::id(),
        }
    }

    pub(super) fn advance(&self, seat: usize, time: u64) {
        self.progress[seat].store(time, SeqCst);
        self.ring();
    }

    /// Nobody waits for this member any more.
    pub fn leave(&self, seat: usize) {
        self.advance(seat, Self::GONE);
    }

    /// Call it before the member's progress reaches `time`.
    pub(super) fn call_off(&self, time: u64) {
        self.end.fetch_min(time, SeqCst);
    }

    pub(super) fn is_off_by(&self, time: u64) -> bool {
        self.end.load(SeqCst) <= time
    }

    /// Has the workers stop at their next poll, wherever that is.
    pub fn abandon(&self) {
        self.is_abandoned.store(true, SeqCst);
        self.ring();
    }

    pub fn is_abandoned(&self) -> bool {
        self.is_abandoned.load(SeqCst)
    }

    /// Whether a callback has forked, and this is the child. It has none of the threads, and any
    /// lock that they held stays locked.
    pub fn is_orphaned(&self) -> bool {
        std::process::id() != self.process
    }

    pub fn have_all_reached(&self, time: u64) -> bool {
        self.progress.iter().all(|progress| progress.load(SeqCst) >= time)
    }

    /// Sleeps until `is_over`, which may read only this board, but no longer than `patience`.
    pub fn sleep(&self, patience: Duration, is_over: impl Fn() -> bool) {
        if !self.is_orphaned() {
            let mut sleepers = self.sleepers.lock().unwrap_or_else(PoisonError::into_inner);
            *sleepers += 1;
            let woken = self.bell.wait_timeout_while(sleepers, patience, |_| !is_over());
            *woken.unwrap_or_else(PoisonError::into_inner).0 -= 1;
        }
    }

    fn ring(&self) {
        if !self.is_orphaned() && *self.sleepers.lock().unwrap_or_else(PoisonError::into_inner) > 0
        {
            self.bell.notify_all();
        }
    }
}

//! Why the command may end early: a signal, or the time limit.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// Once it is due, it stays due.
#[derive(Clone)]
pub struct Stop {
    started: Instant,
    limit: Duration,
    signalled: Arc<AtomicBool>,
    signals_kill: Arc<AtomicBool>,
}

impl Stop {
    /// Starts the clock.
    pub fn new(limit: Option<Duration>) -> Self {
        Self {
            started: Instant::now(),
            limit: limit.unwrap_or(Duration::MAX),
            signalled: Arc::default(),
            signals_kill: Arc::default(),
        }
    }

    pub fn catch_signals(&self) -> io::Result<()> {
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, Arc::clone(&self.signals_kill))?;
            flag::register(signal, Arc::clone(&self.signalled))?;
        }
        Ok(())
    }

    /// Runs work that cannot end early with a true result, so that a signal kills it as usual.
    pub fn killable<T>(&self, work: impl FnOnce() -> T) -> T {
        self.signals_kill.store(true, Relaxed);
        let result = work();
        self.signals_kill.store(false, Relaxed);
        result
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn is_signalled(&self) -> bool {
        self.signalled.load(Relaxed)
    }

    pub fn is_due(&self) -> bool {
        self.is_due_at(self.elapsed())
    }

    pub fn is_due_at(&self, elapsed: Duration) -> bool {
        self.is_signalled() || elapsed >= self.limit
    }
}

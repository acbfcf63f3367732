//! What ends a solve from outside: `interrupt`, a timeout, a budget, or an exception.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use super::propagator::Bridge;
use crate::{Host, Propagator, Statistics};

/// How often Python's signal handlers get their turn. Beside a busy thread, each turn waits 5 ms.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// The limits of one solve that the solver has no option for.
#[derive(Default)]
pub struct Bounds<'a> {
    pub is_interrupted: Option<&'a AtomicBool>,
    pub deadline: Option<Instant>,
    /// Over the solver's life.
    pub propagations: Option<u64>,
}

pub struct Watch<'a> {
    bounds: Bounds<'a>,
    bridge: Option<Bridge<'a>>,
    last_turn: Option<Instant>,
    error: Option<PyErr>,
}

impl<'a> Watch<'a> {
    pub fn new(bounds: Bounds<'a>, bridge: Option<Bridge<'a>>) -> Self {
        Self { bounds, bridge, last_turn: None, error: None }
    }

    /// Runs `work` without the GIL, unless a propagator would take it back at every step.
    pub fn over<T: Send>(
        mut self,
        py: Python,
        work: impl FnOnce(&mut dyn Host) -> T + Send,
    ) -> PyResult<T> {
        let keeps_gil = self.bridge.as_ref().is_some_and(|bridge| !bridge.is_lazy());
        let outcome = if keeps_gil { work(&mut self) } else { py.detach(|| work(&mut self)) };
        self.bridge.and_then(|bridge| bridge.error).or(self.error).map_or(Ok(outcome), Err)
    }

    fn give_python_a_turn(&mut self) {
        // There is no Python left for a daemon thread that outlives the program.
        let outcome = Python::try_attach(|py| {
            if self.bridge.is_some() {
                py.detach(|| ());
            }
            py.check_signals()
        });
        self.error = outcome.and_then(Result::err);
        self.last_turn = Some(Instant::now());
    }
}

impl Host for Watch<'_> {
    fn should_stop(&mut self, statistics: &Statistics) -> bool {
        let now = Instant::now();
        if self.error.is_none() && now - *self.last_turn.get_or_insert(now) >= SIGNAL_INTERVAL {
            self.give_python_a_turn();
        }
        self.error.is_some()
            || self.bounds.is_interrupted.is_some_and(|it| it.load(Relaxed))
            || self.bridge.as_ref().is_some_and(|bridge| bridge.error.is_some())
            || self.bounds.deadline.is_some_and(|deadline| now >= deadline)
            || self.bounds.propagations.is_some_and(|most| statistics.propagations >= most)
    }

    fn propagator(&mut self) -> Option<&mut dyn Propagator> {
        self.bridge.as_mut().map(|bridge| bridge as _)
    }
}

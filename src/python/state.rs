//! A solver with what PySAT's interface adds to it: budgets, a lasting answer, a timer and a proof.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use super::propagator::{Bridge, Desk, Partner};
use super::watch::{Bounds, Watch};
use crate::options::cadical::{self, Given};
use crate::{Answer, Error, Host, Limit, Solver};

/// The longest list that `get_model` makes. It takes 10 GB.
const LONGEST_MODEL: i32 = 1 << 28;

#[derive(Default)]
pub struct State {
    pub solver: Solver,
    pub partner: Option<Partner>,
    pub budgets: Budgets,
    pub clauses: u64,
    pub status: Option<bool>,
    pub timer: Option<Timer>,
    pub proof: Option<Transcript>,
    cadical_options: Given,
    /// The largest variable at the last solve.
    variables: i32,
    /// Its model or core, if the solver has had to forget that.
    kept: Option<Vec<i32>>,
}

/// For the next limited solve.
#[derive(Default)]
pub struct Budgets {
    pub conflicts: Option<u64>,
    pub decisions: Option<u64>,
    pub propagations: Option<u64>,
}

/// CPU seconds of the process.
#[derive(Default, Clone, Copy)]
pub struct Timer {
    pub last: f64,
    pub total: f64,
}

impl State {
    /// The literals have a 0 after each clause.
    pub fn add(&mut self, literals: &[i32]) -> Result<(), Error> {
        let mut is_empty = true;
        for &literal in literals {
            self.solver.add(literal)?;
            if literal == 0 {
                self.clauses += 1;
                if is_empty {
                    self.note_refutation();
                }
            }
            is_empty = literal == 0;
        }
        Ok(())
    }

    /// Returns whether CaDiCaL has such an option.
    pub fn set_cadical_option(&mut self, name: &str, value: i32) -> Result<bool, Error> {
        let Some(name) = cadical::options().find(|&it| it == name) else { return Ok(false) };
        let preset = self.solver.options().preset;
        let apply = |name, value: &str| self.solver.set_option(name, value);
        self.cadical_options.set((name, Some(value)), preset, apply).map(|()| true)
    }

    /// Whether propagation finds no conflict in the clauses so far.
    pub fn is_consistent(&mut self) -> PyResult<bool> {
        self.keep_answer()?;
        self.solver.propagate()?;
        if self.solver.is_refuted() {
            self.note_refutation();
        }
        Ok(!self.solver.is_refuted())
    }

    pub fn solve(
        &mut self,
        py: Python,
        desk: &Desk,
        assumptions: &[i32],
        budgets: Budgets,
        bounds: Bounds,
    ) -> PyResult<Option<bool>> {
        (self.status, self.kept) = (None, None);
        for (limit, most) in
            [(Limit::Conflicts, budgets.conflicts), (Limit::Decisions, budgets.decisions)]
        {
            most.inspect(|&most| self.solver.limit(limit, Some(most)));
        }
        let so_far = self.solver.statistics().propagations;
        let propagations = budgets.propagations.map(|most| so_far.saturating_add(most));
        let bounds = Bounds { propagations, ..bounds };
        let answer = self.run(py, desk, assumptions, bounds, |solver, host| {
            let Some(most) = budgets.propagations else { return solver.solve_with(host) };
            // A propagation takes a tick or more, so this bounds what the budget is missed by.
            let usual = solver.options().poll_interval;
            solver.set_option("poll_interval", &usual.min(most / 8).to_string())?;
            let answer = solver.solve_with(host);
            solver.set_option("poll_interval", &usual.to_string()).and(answer)
        })?;
        self.variables = self.solver.variables();
        self.status = (answer != Answer::Unknown).then_some(answer == Answer::Satisfiable);
        Ok(self.status)
    }

    /// Whether the assumptions propagate without a conflict, and what they assign.
    pub fn propagate(
        &mut self,
        py: Python,
        desk: &Desk,
        assumptions: &[i32],
    ) -> PyResult<(bool, Vec<i32>)> {
        self.keep_answer()?;
        // Half a propagation would pass for a whole one, so `interrupt` does not end it.
        let (answer, literals) =
            self.run(py, desk, assumptions, Bounds::default(), Solver::consequences)?;
        Ok((answer != Answer::Unsatisfiable, literals))
    }

    fn run<T: Send>(
        &mut self,
        py: Python,
        desk: &Desk,
        assumptions: &[i32],
        bounds: Bounds,
        work: impl FnOnce(&mut Solver, &mut dyn Host) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let Self { solver, partner, timer, .. } = self;
        let started = timer.is_some().then(|| process_time(py)).transpose()?;
        let bridge = partner.as_mut().map(|partner| Bridge::new(partner, desk));
        let outcome = Watch::new(bounds, bridge).over(py, |host| {
            assumptions.iter().try_for_each(|&literal| solver.assume(literal))?;
            work(solver, host)
        });
        if let (Some(timer), Some(started)) = (timer, started) {
            timer.last = process_time(py)? - started;
            timer.total += timer.last;
        }
        Ok(outcome??)
    }

    /// The model if the status is true, and the core if it is false.
    pub fn answer(&mut self) -> PyResult<Vec<i32>> {
        if let Some(kept) = &self.kept {
            return Ok(kept.clone());
        }
        if self.status != Some(true) {
            return Ok(self.solver.failed_assumptions().to_vec());
        }
        if self.variables > LONGEST_MODEL {
            let most = self.variables;
            let advice = "read single literals with value()";
            return Err(PyMemoryError::new_err(format!("{most} variables are too many: {advice}")));
        }
        let mut model = Vec::new();
        model.try_reserve_exact(self.variables as usize).map_err(|_| Error::Memory)?;
        let solver = &mut self.solver;
        let signed = |it: i32| if solver.value(it) == Some(true) { it } else { -it };
        model.extend((1..=self.variables).map(signed));
        self.solver.poison().map_or(Ok(model), |error| Err(error.clone().into()))
    }

    pub fn value(&mut self, literal: i32) -> Option<bool> {
        match &self.kept {
            _ if self.status != Some(true) => None,
            Some(model) => {
                let is_true =
                    model.get(literal.unsigned_abs() as usize - 1).is_some_and(|&it| it > 0);
                Some(is_true == (literal > 0))
            }
            None => self.solver.value(literal),
        }
    }

    /// Before a call that ends the solver's answer, but not PySAT's.
    fn keep_answer(&mut self) -> PyResult<()> {
        if self.status == Some(true) && self.variables > LONGEST_MODEL {
            self.status = None;
        }
        if self.status.is_some() && self.kept.is_none() {
            self.kept = Some(self.answer()?);
        }
        Ok(())
    }

    fn note_refutation(&mut self) {
        (self.status, self.kept) = (Some(false), Some(Vec::new()));
    }
}

fn process_time(py: Python) -> PyResult<f64> {
    static CLOCK: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    CLOCK.import(py, "time", "process_time")?.call0()?.extract()
}

/// A proof in memory.
#[derive(Clone, Default)]
pub struct Transcript(Arc<Mutex<Vec<u8>>>);

impl Transcript {
    pub fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Transcript {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut all = self.bytes();
        all.try_reserve(bytes.len())?;
        all.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

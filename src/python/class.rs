//! The class beneath `neuroglue.Solver`. The comments of its methods are what `help` shows.

use std::ffi::CString;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyRuntimeWarning, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use super::errors::{busy, closed};
use super::literals::{self, literal};
use super::propagator::{Desk, Notes, Partner};
use super::state::{Budgets, State, Timer, Transcript};
use super::watch::Bounds;
use crate::options::OptionError;
use crate::proof::{Format, Output};
use crate::propagator::Request;
use crate::{Error, Solver};

/// The methods that a program calls millions of times. Use `neuroglue.Solver`.
#[pyclass(frozen, subclass, module = "neuroglue._native")]
pub struct Core {
    /// `None` once closed. Nobody waits for the lock, since its holder may be the caller.
    state: Mutex<Option<Box<State>>>,
    is_interrupted: AtomicBool,
    desk: Desk,
}

impl Core {
    #[inline]
    fn lock(&self) -> PyResult<MutexGuard<'_, Option<Box<State>>>> {
        match self.state.try_lock() {
            Ok(guard) => Ok(guard),
            Err(TryLockError::Poisoned(guard)) => Ok(guard.into_inner()),
            Err(TryLockError::WouldBlock) => Err(busy()),
        }
    }

    #[inline]
    fn with<T>(&self, work: impl FnOnce(&mut State) -> PyResult<T>) -> PyResult<T> {
        work(self.lock()?.as_mut().ok_or_else(closed)?)
    }

    /// Runs `work` on the notes, if a propagator's callback is under way.
    fn in_callback<T>(&self, work: impl FnOnce(&mut Notes) -> T) -> Option<T> {
        let mut notes = self.desk.notes();
        notes.is_in_callback.then(|| work(&mut notes))
    }

    /// Makes a call that is allowed in a callback too.
    fn request(
        &self,
        literals: &[i32],
        later: fn(i32) -> Request,
        now: fn(&mut Solver, i32) -> Result<(), Error>,
    ) -> PyResult<()> {
        let mut literals = literals.iter().copied();
        match self.in_callback(|notes| notes.requests.extend(literals.by_ref().map(later))) {
            Some(()) => Ok(()),
            None => self.with(|state| Ok(literals.try_for_each(|it| now(&mut state.solver, it))?)),
        }
    }

    fn add(&self, literals: &[i32], no_return: bool) -> PyResult<Option<bool>> {
        self.with(|state| {
            state.add(literals)?;
            (!no_return).then(|| state.is_consistent()).transpose()
        })
    }

    fn search(
        &self,
        py: Python,
        assumptions: Option<&Bound<PyAny>>,
        timeout: Option<f64>,
        budgets: fn(&mut Budgets) -> Budgets,
    ) -> PyResult<Option<bool>> {
        let assumptions = assumed(assumptions)?;
        let deadline = timeout.map(deadline).transpose()?.flatten();
        let is_interrupted = Some(&self.is_interrupted);
        let bounds = Bounds { is_interrupted, deadline, propagations: None };
        self.with(|state| {
            let budgets = budgets(&mut state.budgets);
            state.solve(py, &self.desk, &assumptions, budgets, bounds)
        })
    }

    fn set_budget(&self, most: i64, of: fn(&mut Budgets) -> &mut Option<u64>) -> PyResult<()> {
        self.with(|state| {
            *of(&mut state.budgets) = most.try_into().ok().filter(|&most| most > 0);
            Ok(())
        })
    }

    fn set_passive(&self, is_passive: bool) -> PyResult<()> {
        self.unless_closed()?;
        self.desk.notes().wants_passive = is_passive;
        Ok(())
    }

    fn unless_closed(&self) -> PyResult<()> {
        if self.lock().is_ok_and(|state| state.is_none()) { Err(closed()) } else { Ok(()) }
    }
}

#[inline]
fn assumed(assumptions: Option<&Bound<PyAny>>) -> PyResult<Vec<i32>> {
    assumptions.map_or(Ok(Vec::new()), literals::literals)
}

/// `None` if that is further off than any clock goes.
fn deadline(seconds: f64) -> PyResult<Option<Instant>> {
    if seconds.is_nan() || seconds < 0.0 {
        return Err(PyValueError::new_err(format!("timeout must be 0 or more, not {seconds}")));
    }
    Ok(Duration::try_from_secs_f64(seconds).ok().and_then(|it| Instant::now().checked_add(it)))
}

#[pymethods]
impl Core {
    /// The arguments are those of the subclass.
    #[new]
    #[pyo3(signature = (*_arguments, **_keywords))]
    fn new(
        py: Python,
        _arguments: &Bound<PyTuple>,
        _keywords: Option<&Bound<PyDict>>,
    ) -> PyResult<Self> {
        let (mut state, mut refusals) = (Box::<State>::default(), Vec::new());
        state.solver.apply_environment(|outcome| refusals.extend(outcome.err()));
        for refusal in refusals {
            PyErr::warn(
                py,
                &py.get_type::<PyRuntimeWarning>(),
                &CString::new(refusal.to_string())?,
                1,
            )?;
        }
        let (is_interrupted, desk) = Default::default();
        Ok(Self { state: Mutex::new(Some(state)), is_interrupted, desk })
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        let Ok(state) = self.state.try_lock() else { return Ok(()) };
        state.iter().flat_map(|state| &state.partner).try_for_each(|it| it.traverse(&visit))
    }

    fn __clear__(&self) {
        let _ = self.delete();
    }

    /// Frees the solver. Later calls raise `ValueError`.
    fn delete(&self) -> PyResult<()> {
        // Dropping a propagator may run code that calls this solver.
        let state = self.lock()?.take();
        drop(state);
        Ok(())
    }

    fn _set_option(&self, name: &str, value: &str, is_keyword: bool) -> PyResult<()> {
        self.with(|state| match (state.solver.set_option(name, value), value.parse()) {
            (Err(Error::Option(error @ OptionError::Unknown { .. })), _) if is_keyword => {
                Err(PyTypeError::new_err(error.to_string()))
            }
            (Err(Error::Option(OptionError::Unknown { .. })), Ok(number))
                if state.set_cadical_option(name, number)? =>
            {
                Ok(())
            }
            (outcome, _) => Ok(outcome?),
        })
    }

    fn _start_timer(&self) -> PyResult<()> {
        self.with(|state| Ok(_ = state.timer.insert(Timer::default())))
    }

    fn _start_proof(&self) -> PyResult<()> {
        self.with(|state| {
            let transcript = Transcript::default();
            state.solver.trace_proof(Format::Drat, Output::new(transcript.clone(), "the proof"))?;
            state.proof = Some(transcript);
            Ok(())
        })
    }

    fn _proof(&self, py: Python) -> PyResult<Option<Py<PyBytes>>> {
        let bytes = |it: &Transcript| PyBytes::new(py, &it.bytes()).unbind();
        self.with(|state| Ok(state.proof.as_ref().map(bytes)))
    }

    /// Adds a clause. Unless `no_return`, it propagates, and returns False after a conflict.
    #[pyo3(signature = (clause, no_return = true))]
    fn add_clause(&self, clause: &Bound<PyAny>, no_return: bool) -> PyResult<Option<bool>> {
        self.add(&literals::clause(clause)?, no_return)
    }

    /// As `add_clause`, for an iterable of clauses or an array of integers. An array has a clause in
    /// each row, or is flat with a 0 after each clause.
    #[pyo3(signature = (formula, no_return = true))]
    fn append_formula(&self, formula: &Bound<PyAny>, no_return: bool) -> PyResult<Option<bool>> {
        self.add(&literals::formula(formula)?, no_return)
    }

    /// Adds that an odd number of the literals is true, or an even number if `value` is false.
    #[pyo3(signature = (lits, value = true))]
    fn add_xor_clause(
        &self,
        lits: &Bound<PyAny>,
        #[pyo3(from_py_with = truth)] value: bool,
    ) -> PyResult<()> {
        let mut literals = literals::literals(lits)?;
        self.with(|state| {
            match literals.first_mut() {
                None if !value => return Ok(()),
                Some(first) if !value => *first = -*first,
                _ => {}
            }
            Ok(state.solver.add_xor(&literals)?)
        })
    }

    /// Whether there is a model in which the assumptions hold. None after `timeout` seconds, or
    /// after `interrupt`.
    #[pyo3(signature = (assumptions = None, timeout = None))]
    fn solve(
        &self,
        py: Python,
        assumptions: Option<&Bound<PyAny>>,
        timeout: Option<f64>,
    ) -> PyResult<Option<bool>> {
        self.search(py, assumptions, timeout, |_| Budgets::default())
    }

    /// As `solve`, but it also returns None when a budget is spent. It uses the budgets up.
    #[pyo3(signature = (assumptions = None, expect_interrupt = false, timeout = None))]
    fn solve_limited(
        &self,
        py: Python,
        assumptions: Option<&Bound<PyAny>>,
        #[pyo3(from_py_with = truth)] expect_interrupt: bool,
        timeout: Option<f64>,
    ) -> PyResult<Option<bool>> {
        // Every solve can be interrupted.
        let _ = expect_interrupt;
        self.search(py, assumptions, timeout, std::mem::take)
    }

    /// Limits the conflicts of the next `solve_limited`. 0 or less means no limit.
    #[pyo3(signature = (budget = -1))]
    fn conf_budget(&self, budget: i64) -> PyResult<()> {
        self.set_budget(budget, |all| &mut all.conflicts)
    }

    /// As `conf_budget`, for decisions.
    #[pyo3(signature = (budget = -1))]
    fn dec_budget(&self, budget: i64) -> PyResult<()> {
        self.set_budget(budget, |all| &mut all.decisions)
    }

    /// As `conf_budget`, for propagations. The solve may pass it by an eighth.
    #[pyo3(signature = (budget = -1))]
    fn prop_budget(&self, budget: i64) -> PyResult<()> {
        self.set_budget(budget, |all| &mut all.propagations)
    }

    /// From any thread: makes solves return None until `clear_interrupt`.
    fn interrupt(&self) {
        // A timer may fire after the solver was closed, so that is no error here.
        self.is_interrupted.store(true, Relaxed);
    }

    /// Undoes `interrupt`.
    fn clear_interrupt(&self) {
        self.is_interrupted.store(false, Relaxed);
    }

    /// Propagates the assumptions. Returns False after a conflict, and else True, with the literals
    /// that they have made true. `phase_saving` has no effect.
    #[pyo3(signature = (assumptions = None, phase_saving = 0))]
    fn propagate(
        &self,
        py: Python,
        assumptions: Option<&Bound<PyAny>>,
        phase_saving: i32,
    ) -> PyResult<(bool, Vec<i32>)> {
        // The search keeps its own phases.
        let (assumptions, _) = (assumed(assumptions)?, phase_saving);
        self.with(|state| state.propagate(py, &self.desk, &assumptions))
    }

    /// Makes every decision on these literals' variables choose them, whatever `hard` is.
    #[pyo3(signature = (literals = None, hard = false))]
    fn set_phases(&self, literals: Option<&Bound<PyAny>>, hard: bool) -> PyResult<()> {
        // Every phase is hard.
        let (literals, _) = (assumed(literals)?, hard);
        self.request(&literals, Request::Phase, Solver::phase)
    }

    /// What the last solve returned.
    fn get_status(&self) -> PyResult<Option<bool>> {
        self.with(|state| Ok(state.status))
    }

    /// The true literal of each variable up to the largest, or None without a model.
    fn get_model(&self) -> PyResult<Option<Vec<i32>>> {
        self.with(|state| (state.status == Some(true)).then(|| state.answer()).transpose())
    }

    /// Whether a literal is true in the model, or None without one.
    fn value(&self, lit: &Bound<PyAny>) -> PyResult<Option<bool>> {
        let literal = literal(lit)?;
        self.with(|state| Ok(state.value(literal)))
    }

    /// The assumptions that the last solve found to have no model together. None if it needed no
    /// assumption, or found no such thing.
    fn get_core(&self) -> PyResult<Option<Vec<i32>>> {
        let core =
            self.with(|state| (state.status == Some(false)).then(|| state.answer()).transpose());
        Ok(core?.filter(|core| !core.is_empty()))
    }

    /// The CPU seconds of the last solve, with `use_timer`.
    fn time(&self) -> PyResult<f64> {
        self.with(|state| Ok(state.timer.unwrap_or_default().last))
    }

    /// The CPU seconds of all solves, with `use_timer`.
    fn time_accum(&self) -> PyResult<f64> {
        self.with(|state| Ok(state.timer.unwrap_or_default().total))
    }

    /// The largest variable so far.
    fn nof_vars(&self) -> PyResult<i32> {
        let noted = self.in_callback(|notes| notes.variables);
        noted.map_or_else(|| self.with(|state| Ok(state.solver.variables())), Ok)
    }

    /// How many clauses have been added.
    fn nof_clauses(&self) -> PyResult<u64> {
        self.with(|state| Ok(state.clauses))
    }

    fn _statistics(&self) -> PyResult<Vec<(&'static str, f64)>> {
        self.with(|state| Ok(state.solver.statistics().named().collect()))
    }

    /// Lets a `Propagator` take part in the search, in place of any other.
    fn connect_propagator(&self, propagator: &Bound<PyAny>) -> PyResult<()> {
        let partner = Partner::new(propagator)?;
        if self.with(|state| Ok(state.partner.is_some()))? {
            self.disconnect_propagator()?;
        }
        self.with(|state| Ok(_ = state.partner.insert(partner)))
    }

    /// Lets the propagator go, and observes nothing any more. Its clauses stay.
    fn disconnect_propagator(&self) -> PyResult<()> {
        let partner = self.with(|state| {
            state.solver.disconnect_propagator()?;
            *self.desk.notes() = Notes::default();
            Ok(state.partner.take())
        });
        partner.map(drop)
    }

    /// Undoes `disable_propagator`.
    fn enable_propagator(&self) -> PyResult<()> {
        self.set_passive(false)
    }

    /// From the next return to level 0, the propagator hears of no higher level. It still checks
    /// models and gives clauses.
    fn disable_propagator(&self) -> PyResult<()> {
        self.set_passive(true)
    }

    /// Whether there is a propagator, and it is not disabled.
    fn propagator_active(&self) -> PyResult<bool> {
        match self.in_callback(|notes| !notes.is_passive()) {
            Some(is_active) => Ok(is_active),
            None => {
                self.with(|state| Ok(state.partner.is_some() && !self.desk.notes().wants_passive))
            }
        }
    }

    /// Lets the propagator hear and speak of a variable.
    fn observe(&self, var: &Bound<PyAny>) -> PyResult<()> {
        self.request(&[literal(var)?], Request::Observe, Solver::observe)
    }

    /// Undoes `observe`.
    fn ignore(&self, var: &Bound<PyAny>) -> PyResult<()> {
        self.request(&[literal(var)?], Request::Unobserve, Solver::unobserve)
    }

    /// Observes no variable any more.
    fn reset_observed(&self) -> PyResult<()> {
        self.with(|state| Ok(state.solver.unobserve_all()?))
    }

    /// Whether an observed variable got its value by a decision or an assumption.
    fn is_decision(&self, lit: &Bound<PyAny>) -> PyResult<bool> {
        let literal = literal(lit)?;
        let noted = self.in_callback(|notes| notes.decisions.contains(&literal.abs()));
        noted.map_or_else(|| self.with(|state| Ok(state.solver.is_decision(literal))), Ok)
    }
}

fn truth(value: &Bound<PyAny>) -> PyResult<bool> {
    value.is_truthy()
}

//! Propagators written in Python, with the methods of PySAT's `Propagator`.

use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use super::literals::{literal, literals};
use crate::propagator::Request;
use crate::{Control, Lemma, Propagator};

#[derive(Clone, Copy)]
enum Method {
    OnAssignment,
    OnNewLevel,
    OnBacktrack,
    CheckModel,
    Decide,
    Propagate,
    ProvideReason,
    HasClause,
    AddClause,
}

/// In the order of [`Method`].
const NAMES: [&str; 9] = [
    "on_assignment",
    "on_new_level",
    "on_backtrack",
    "check_model",
    "decide",
    "propagate",
    "provide_reason",
    "has_clause",
    "add_clause",
];

/// A connected propagator.
pub struct Partner {
    /// Bound methods. One that is missing has nothing to say.
    methods: Vec<Option<Py<PyAny>>>,
    is_lazy: bool,
    /// What `propagate` has returned and the solver has yet to take, last first.
    implied: Vec<i32>,
    clause: Vec<i32>,
}

impl Partner {
    pub fn new(propagator: &Bound<PyAny>) -> PyResult<Self> {
        propagator.getattr(NAMES[Method::CheckModel as usize])?;
        let method = |name| Ok(propagator.getattr_opt(name)?.map(Bound::unbind));
        Ok(Self {
            methods: NAMES.into_iter().map(method).collect::<PyResult<_>>()?,
            is_lazy: propagator.getattr_opt("is_lazy")?.map_or(Ok(false), |it| it.is_truthy())?,
            implied: Vec::new(),
            clause: Vec::new(),
        })
    }

    pub fn traverse(&self, visit: &PyVisit) -> Result<(), PyTraverseError> {
        self.methods.iter().try_for_each(|method| visit.call(method))
    }
}

/// What a callback may reach while the solver itself is busy.
#[derive(Default)]
pub struct Desk(Mutex<Notes>);

#[derive(Default)]
pub struct Notes {
    pub is_in_callback: bool,
    pub requests: Vec<Request>,
    pub variables: i32,
    /// The observed decision of each level above the root, or 0.
    pub decisions: Vec<i32>,
    /// A passive propagator hears only of the root, and checks models. It changes at the root.
    pub wants_passive: bool,
    was_passive: bool,
}

impl Desk {
    pub fn notes(&self) -> MutexGuard<'_, Notes> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Notes {
    pub fn is_passive(&self) -> bool {
        if self.decisions.is_empty() { self.wants_passive } else { self.was_passive }
    }

    fn is_asleep(&self) -> bool {
        self.was_passive && !self.decisions.is_empty()
    }
}

/// A partner during one solve.
pub struct Bridge<'a> {
    partner: &'a mut Partner,
    desk: &'a Desk,
    /// The first exception. From then on the partner is kept up to date, but not asked for more.
    pub error: Option<PyErr>,
}

impl<'a> Bridge<'a> {
    pub fn new(partner: &'a mut Partner, desk: &'a Desk) -> Self {
        Self { partner, desk, error: None }
    }

    /// Calls a method, and passes on what it has asked of the solver. `None` if there is no such
    /// method, or after an exception in it.
    fn call<T>(
        &mut self,
        method: Method,
        arguments: impl for<'py> PyCallArgs<'py>,
        read: impl FnOnce(&Bound<PyAny>) -> PyResult<T>,
        control: &mut Control,
    ) -> Option<T> {
        let method = self.partner.methods[method as usize].as_ref()?;
        let mut notes = self.desk.notes();
        (notes.is_in_callback, notes.variables) = (true, control.variables());
        drop(notes);
        let outcome = Python::attach(|py| read(&method.bind(py).call1(arguments)?));
        let mut notes = self.desk.notes();
        notes.is_in_callback = false;
        notes.requests.drain(..).for_each(|request| control.requests.push(request));
        drop(notes);
        outcome.map_err(|error| _ = self.error.get_or_insert(error)).ok()
    }

    fn tell(&mut self, method: Method, news: impl for<'py> PyCallArgs<'py>, control: &mut Control) {
        self.call(method, news, |_| Ok(()), control);
    }

    fn may_ask(&self) -> bool {
        self.error.is_none() && !self.desk.notes().is_asleep()
    }
}

fn literals_or_none(reply: &Bound<PyAny>) -> PyResult<Vec<i32>> {
    if reply.is_none() { Ok(Vec::new()) } else { literals(reply) }
}

impl Propagator for Bridge<'_> {
    fn is_lazy(&self) -> bool {
        self.partner.is_lazy
    }

    fn assigned(&mut self, literals: &[i32], control: &mut Control) {
        let mut notes = self.desk.notes();
        let (is_fixed, is_asleep) = (notes.decisions.is_empty(), notes.is_asleep());
        let decision = literals.first().filter(|&&first| control.is_decision(first));
        if let (Some(last), Some(decision)) = (notes.decisions.last_mut(), decision) {
            *last = decision.abs();
        }
        drop(notes);
        for &literal in literals.iter().filter(|_| !is_asleep) {
            self.tell(Method::OnAssignment, (literal, is_fixed), control);
        }
    }

    fn new_level(&mut self, control: &mut Control) {
        let mut notes = self.desk.notes();
        let is_passive = notes.is_passive();
        notes.was_passive = is_passive;
        notes.decisions.push(0);
        drop(notes);
        if !is_passive {
            self.tell(Method::OnNewLevel, (), control);
        }
    }

    fn backtrack(&mut self, level: usize, control: &mut Control) {
        self.partner.implied.clear();
        let mut notes = self.desk.notes();
        let was_passive = notes.was_passive;
        notes.decisions.truncate(level);
        drop(notes);
        if !was_passive {
            self.tell(Method::OnBacktrack, (level,), control);
        }
    }

    fn propagate(&mut self, control: &mut Control) -> Option<i32> {
        if self.partner.implied.is_empty() && self.may_ask() {
            self.partner.implied = self.call(Method::Propagate, (), literals_or_none, control)?;
            self.partner.implied.reverse();
        }
        self.partner.implied.pop()
    }

    fn explain(&mut self, literal: i32, control: &mut Control) -> Lemma<'_> {
        let reason = self.call(Method::ProvideReason, (literal,), literals_or_none, control);
        self.partner.clause = reason.unwrap_or_default();
        Lemma::forgettable(&self.partner.clause)
    }

    /// Only a propagator with `has_clause` can give the empty clause.
    fn next_lemma(&mut self, control: &mut Control) -> Option<Lemma<'_>> {
        let announces = self.partner.methods[Method::HasClause as usize].is_some();
        if self.error.is_some()
            || announces && !self.call(Method::HasClause, (), |it| it.is_truthy(), control)?
        {
            return None;
        }
        let read = if announces { literals } else { literals_or_none };
        self.partner.clause = self.call(Method::AddClause, (), read, control)?;
        (announces || !self.partner.clause.is_empty()).then(|| Lemma::kept(&self.partner.clause))
    }

    fn decide(&mut self, control: &mut Control) -> Option<i32> {
        if self.error.is_some() || self.desk.notes().is_passive() {
            return None;
        }
        let read = |reply: &Bound<PyAny>| reply.is_truthy()?.then(|| literal(reply)).transpose();
        self.call(Method::Decide, (), read, control)?
    }

    /// After an exception any model will do, since the solve's answer is dropped.
    fn check_model(&mut self, model: &[i32], control: &mut Control) -> bool {
        self.error.is_some()
            || self.call(Method::CheckModel, (model,), |it| it.is_truthy(), control).unwrap_or(true)
    }
}

//! Proof writers and the checker. Knows no solver.
//!
//! A solver tells one [`Proof`] what happens to its clauses, by their literals alone. DRAT is
//! written straight from that. For the other formats the checker numbers the clauses, verifies each
//! lemma by propagation, and hands the clauses that it used to the writers as hints.
//!
//! ```
//! use neuroglue::proof::{Fault, Proof};
//!
//! let mut proof = Proof::new();
//! proof.check()?;
//! proof.input(&[1, 2]);
//! proof.input(&[1, -2]);
//! proof.query(&[-1]);
//! proof.derived(&[1]);
//! proof.unsatisfiable(&[-1]);
//! proof.flush()?;
//! proof.derived(&[2]);
//! assert!(matches!(proof.fault(), Some(Fault::NotImplied(_))));
//! # Ok::<(), neuroglue::proof::ProofError>(())
//! ```

mod backlog;
mod checker;
mod drat;
mod error;
mod events;
mod fault;
mod hinted;
mod lidrup;
mod lrat;
mod relay;
mod step;

use std::io;

pub use error::ProofError;
pub use events::{Event, EventKind};
pub use fault::{Excerpt, Fault};
pub(crate) use step::closed_clauses;

use self::backlog::{Backlog, Kind};
use self::checker::Checker;
use self::drat::Drat;
use self::fault::Checked;
use self::hinted::HintedWriters;
use self::lidrup::Lidrup;
use self::lrat::Lrat;
use self::relay::Relay;
pub use crate::formats::output::Output;
use crate::formats::output::WriteError;
use crate::memory::List;

/// The proof's own variables start here at the latest, which leaves it as many again.
const LATEST_START: i32 = 1 << 30;

/// The kinds of proof file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// Lemmas and deletions. It checks against all the input clauses together.
    Drat,
    /// DRAT in its binary form.
    BinaryDrat,
    /// Numbered lemmas with hints. Every input clause must come before the first lemma.
    Lrat,
    /// LRAT in its binary form.
    BinaryLrat,
    /// Inputs, queries, hinted lemmas and answers: certifies each call of an incremental run.
    Lidrup,
}

/// The stream of a solver's steps, which feeds any number of proof files and the checker.
///
/// Literals are the user's, and never 0 or `i32::MIN`. The first fault is kept, and later steps
/// are ignored. Like the solver's, its memory grows through [`crate::memory`].
#[derive(Default)]
pub struct Proof {
    drat: Vec<Drat>,
    hinted: HintedWriters,
    checker: Option<Box<Checker>>,
    backlog: Backlog,
    /// A worker's stream has this, and nothing else.
    relay: Option<Relay>,
    /// Whether steps wait for [`Self::catch_up`]. Answers never do.
    defers: bool,
    /// Whether the checker or a writer reads models.
    needs_model: bool,
    started: bool,
    is_shown: bool,
    /// The first and the last variable that the files have for themselves.
    own_variables: Option<(i32, i32)>,
    /// The first fault, and its view for [`Self::error`] to lend.
    failure: Option<(Fault, ProofError)>,
}

impl Proof {
    /// A stream that goes nowhere yet, and allocates nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also writes the proof to `output`. Refused once there has been a step.
    pub fn write_to(&mut self, format: Format, output: Output) -> Result<(), ProofError> {
        self.refuse_if_started()?;
        self.is_shown = true;
        match format {
            Format::Drat | Format::BinaryDrat => {
                self.drat.push(Drat::new(output, format == Format::BinaryDrat));
                return Ok(());
            }
            Format::Lrat | Format::BinaryLrat => {
                self.hinted.lrat.push(Lrat::new(output, format == Format::BinaryLrat));
            }
            Format::Lidrup => {
                self.hinted.lidrup.push(Lidrup::new(output));
                self.needs_model = true;
            }
        }
        self.checker.get_or_insert_default();
        Ok(())
    }

    /// Also verifies every step and answer. Refused once there has been a step.
    pub fn check(&mut self) -> Result<(), ProofError> {
        self.refuse_if_started()?;
        self.checker.get_or_insert_default().keep_inputs();
        self.needs_model = true;
        Ok(())
    }

    /// Also keeps the steps for [`Self::drain_events`]. Refused once there has been a step.
    pub(crate) fn keep_events(&mut self) -> Result<(), ProofError> {
        self.refuse_if_started()?;
        self.is_shown = true;
        self.hinted.journal.get_or_insert_default();
        self.checker.get_or_insert_default();
        self.needs_model = true;
        Ok(())
    }

    #[inline]
    pub(crate) fn keeps_events(&self) -> bool {
        self.hinted.journal.is_some()
    }

    /// Whether it has ever had a file or a tracer.
    #[inline]
    pub(crate) fn is_shown(&self) -> bool {
        self.is_shown
    }

    /// Shows `visit` the events since the last call.
    #[inline]
    pub(crate) fn drain_events(&mut self, visit: impl FnMut(&Event)) {
        if let Some(journal) = &mut self.hinted.journal {
            journal.drain(visit);
        }
    }

    /// Lets this many inputs follow the first lemma of an LRAT file. Without this, none may.
    pub(crate) fn leave_room(&mut self, inputs: u64) {
        self.hinted.lrat.iter_mut().for_each(|lrat| lrat.room = inputs as step::Id);
    }

    /// Counts as a step, so that nothing can join any more. From here on the checker falls behind,
    /// until it is told to catch up.
    pub(crate) fn start(&mut self) {
        (self.started, self.defers) = (true, true);
    }

    #[inline]
    pub(crate) fn is_behind(&self) -> bool {
        !self.backlog.is_empty()
    }

    /// Whether a file lacks steps that have been made.
    pub(crate) fn owes_files(&self) -> bool {
        self.is_behind() && !(self.hinted.lrat.is_empty() && self.hinted.lidrup.is_empty())
    }

    /// Whether anything reads the input clauses.
    pub(crate) fn needs_inputs(&self) -> bool {
        self.checker.is_some()
    }

    /// Checks the steps that wait. Returns false to pause, after each `spell` of work.
    pub(crate) fn catch_up(&mut self, spell: u64) -> bool {
        while let (Some((kind, literals)), Some(checker)) =
            (self.backlog.first(), &mut self.checker)
        {
            match checker.follow(kind, literals, spell, &mut self.hinted) {
                Ok(true) => self.backlog.remove_first(),
                Ok(false) => return false,
                Err(fault) => self.fail(fault),
            }
        }
        true
    }

    /// As [`Self::flush`], after a stop: steps that would take more than a moment go on waiting.
    pub(crate) fn flush_soon(&mut self) -> Result<(), ProofError> {
        self.catch_up(1 << 18);
        self.flush_files()
    }

    /// The failed assumptions make each literal of the constraint false, by unit propagation.
    pub(crate) fn falsified(&mut self, failed: &[i32], constraint: &[i32]) {
        self.step(|_| Ok(()), |checker, hinted| checker.falsify(failed, constraint, hinted));
    }

    /// Flushes the files, and writes no more to them.
    pub(crate) fn close_files(&mut self) -> Result<(), ProofError> {
        let flushed = self.flush();
        self.relay = None;
        self.drat.clear();
        self.hinted.lrat.clear();
        self.hinted.lidrup.clear();
        self.checker.take_if(|checker| self.hinted.is_empty() && !checker.keeps_inputs());
        self.needs_model &= self.checker.is_some();
        flushed
    }

    /// As [`Self::derived`], for a clause that shows why a literal of the constraint fails.
    pub(crate) fn concluded(&mut self, clause: &[i32]) {
        self.step(|drat| drat.add(clause), |checker, hinted| checker.conclude(clause, hinted));
    }

    /// The number above which a proof that is shown may define variables, if it can define any.
    /// The user has `promised` a largest variable, or 0, and `named` this one.
    pub(crate) fn last_taken(&self, promised: u64, named: i32) -> Option<i32> {
        if !self.hinted.lidrup.is_empty() || self.hinted.journal.is_some() {
            return None;
        }
        let promised =
            i32::try_from(promised).ok().filter(|it| (named..=LATEST_START).contains(it));
        promised.map(|it| it.max(self.own_variables.map_or(0, |(_, last)| last)))
    }

    /// The clauses that define a new variable, each closed by 0. It is the first of each, and every
    /// resolvent on it is a tautology.
    pub(crate) fn defined(&mut self, clauses: &[i32]) {
        if self.is_shown {
            let variable = clauses[0].abs();
            self.own_variables.get_or_insert((variable, variable)).1 = variable;
        }
        self.note(Kind::Defined, clauses, |drat| {
            closed_clauses(clauses).try_for_each(|clause| drat.add(clause))
        });
    }

    /// No later step means these variables of the proof, so the checker frees their numbers.
    pub(crate) fn forget(&mut self, variables: &[i32]) {
        self.note(Kind::Forgotten, variables, |_| Ok(()));
    }

    /// Fails if the user's largest variable has reached those that the files have for themselves.
    #[inline]
    pub(crate) fn hold_to_promise(&mut self, named: i32) {
        if self.own_variables.is_some_and(|(first, _)| named >= first) && self.is_active() {
            let cause = format!("variable {named} is above what 'largest_variable' promised");
            let error = io::Error::new(io::ErrorKind::InvalidInput, cause);
            self.fail(WriteError::new("the proof", &error).into());
        }
    }

    /// Whether anything listens. If not, the steps need not be told.
    #[inline]
    pub fn is_active(&self) -> bool {
        self.checker.is_some() || !self.drat.is_empty() || self.is_relayed()
    }

    /// Whether there has been a step, so that nothing can join any more.
    pub fn has_started(&self) -> bool {
        self.started
    }

    /// Whether [`Self::satisfiable`] reads its model.
    pub fn needs_model(&self) -> bool {
        self.needs_model
    }

    /// The first fault so far.
    pub fn fault(&self) -> Option<&Fault> {
        self.failure.as_ref().map(|(fault, _)| fault)
    }

    /// The same, as one of a fixed set of cases.
    #[inline]
    pub fn error(&self) -> Option<&ProofError> {
        self.failure.as_ref().map(|(_, error)| error)
    }

    /// A clause exactly as the user gave it.
    pub fn input(&mut self, clause: &[i32]) {
        self.note(Kind::Input, clause, |_| Ok(()));
    }

    /// A clause that follows from the present ones by unit propagation.
    pub fn derived(&mut self, clause: &[i32]) {
        self.note(Kind::Derived, clause, |drat| drat.add(clause));
    }

    /// A present clause is gone for good. Order and repeats of literals do not matter.
    pub fn deleted(&mut self, clause: &[i32]) {
        self.note(Kind::Deleted, clause, |drat| drat.delete(clause));
    }

    /// A present clause is set aside until it is restored. This takes the place of a deletion.
    pub fn weakened(&mut self, clause: &[i32]) {
        // DRAT and LRAT could not justify its return, so for them it never leaves.
        self.note(Kind::Weakened, clause, |_| Ok(()));
    }

    /// A weakened clause is present again.
    pub fn restored(&mut self, clause: &[i32]) {
        self.note(Kind::Restored, clause, |_| Ok(()));
    }

    /// A solve starts. One of the three answers must follow.
    pub fn query(&mut self, assumptions: &[i32]) {
        self.note(Kind::Query, assumptions, |_| Ok(()));
    }

    /// The answer is a model, given by its true literals. They must include every assumption.
    pub fn satisfiable(&mut self, model: impl IntoIterator<Item = i32>) {
        if self.needs_model {
            let model: List<i32> = model.into_iter().collect();
            self.step(|_| Ok(()), |checker, hinted| checker.satisfiable(&model, hinted));
        }
    }

    /// The answer is that these assumptions, or none, lead to a conflict by unit propagation.
    pub fn unsatisfiable(&mut self, failed: &[i32]) {
        self.step(|drat| drat.refute(failed), |checker, hinted| checker.refute(failed, hinted));
    }

    /// The solve ended without an answer.
    pub fn unknown(&mut self) {
        self.note(Kind::Unknown, &[], |_| Ok(()));
    }

    /// Writes out what is buffered, and returns the first error so far.
    #[inline]
    pub fn flush(&mut self) -> Result<(), ProofError> {
        if self.is_behind() {
            self.catch_up(u64::MAX);
        }
        self.flush_files()
    }

    fn flush_files(&mut self) -> Result<(), ProofError> {
        let outputs = self.drat.iter_mut().map(Drat::output).chain(self.hinted.outputs());
        // Every file is flushed, also after one has failed.
        if let Err(error) = outputs.map(Output::flush).fold(Ok(()), Result::and) {
            self.fail(error.into());
        }
        self.error().cloned().map_or(Ok(()), Err)
    }

    /// For tests: leaves this many clause numbers unused.
    #[doc(hidden)]
    pub fn skip_ids(&mut self, count: u32) {
        if let Some(checker) = &mut self.checker {
            checker.skip_ids(count);
        }
    }

    fn refuse_if_started(&self) -> Result<(), ProofError> {
        if self.started { Err(ProofError::AlreadyStarted) } else { Ok(()) }
    }

    /// A step that the checker may leave for later.
    #[inline]
    fn note(&mut self, kind: Kind, literals: &[i32], write: impl FnMut(&mut Drat) -> Checked) {
        self.started = true;
        if self.is_active() && self.failure.is_none() {
            // DRAT goes first, so that a faulty lemma is in the file for another checker to judge.
            if let Err(fault) = self.drat.iter_mut().try_for_each(write) {
                self.fail(fault);
            } else if self.checker.is_some() {
                self.backlog.push(kind, literals);
                if !self.defers {
                    self.catch_up(u64::MAX);
                }
            } else if let Some(relay) = &mut self.relay {
                relay.push(kind, literals);
            }
        }
    }

    /// A step that is checked at once.
    #[inline]
    fn step(
        &mut self,
        write: impl FnMut(&mut Drat) -> Checked,
        check: impl FnOnce(&mut Checker, &mut HintedWriters) -> Checked,
    ) {
        self.started = true;
        if self.is_behind() {
            self.catch_up(u64::MAX);
        }
        if self.failure.is_some() {
            return;
        }
        let mut result = self.drat.iter_mut().try_for_each(write);
        if let (Ok(()), Some(checker)) = (&result, &mut self.checker) {
            result = check(checker, &mut self.hinted);
        }
        if let Err(fault) = result {
            self.fail(fault);
        }
    }

    #[cold]
    fn fail(&mut self, fault: Fault) {
        self.backlog = Backlog::default();
        self.failure.get_or_insert((fault.clone(), fault.into()));
    }
}

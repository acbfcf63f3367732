//! Proof writers and the checker. Knows no solver.
//!
//! A solver tells one [`Proof`] what happens to its clauses, by their literals alone. DRAT is
//! written straight from that. For the other formats the checker numbers the clauses, verifies each
//! lemma by propagation, and hands the clauses that it used to the writers as hints.
//!
//! ```
//! use neuroglue::proof::Proof;
//!
//! let mut proof = Proof::new();
//! proof.check()?;
//! proof.input(&[1, 2]);
//! proof.input(&[1, -2]);
//! proof.query(&[-1]);
//! proof.derived(&[1]);
//! proof.unsatisfiable(&[-1]);
//! assert_eq!(proof.error(), None);
//! proof.derived(&[2]);
//! assert!(proof.flush().is_err());
//! # Ok::<(), neuroglue::proof::ProofError>(())
//! ```

mod checker;
mod drat;
mod error;
mod hinted;
mod lidrup;
mod lrat;

pub use error::{Excerpt, ProofError};

use self::checker::Checker;
use self::drat::Drat;
use self::hinted::{HintedWriters, Step};
use self::lidrup::Lidrup;
use self::lrat::Lrat;
pub use crate::formats::output::Output;
use crate::memory::List;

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
/// Literals are the user's, and never 0 or `i32::MIN`. The first error is kept, and later steps
/// are ignored. Like the solver's, its memory grows through [`crate::memory`].
#[derive(Default)]
pub struct Proof {
    drat: Vec<Drat>,
    hinted: HintedWriters,
    checker: Option<Box<Checker>>,
    /// Whether the checker or a writer reads models.
    needs_model: bool,
    started: bool,
    error: Option<ProofError>,
}

impl Proof {
    /// A stream that goes nowhere yet, and allocates nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also writes the proof to `output`. Refused once there has been a step.
    pub fn write_to(&mut self, format: Format, output: Output) -> Result<(), ProofError> {
        self.refuse_if_started()?;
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

    /// Whether anything listens. If not, the steps need not be told.
    #[inline]
    pub fn is_active(&self) -> bool {
        self.checker.is_some() || !self.drat.is_empty()
    }

    /// Whether there has been a step, so that nothing can join any more.
    pub fn has_started(&self) -> bool {
        self.started
    }

    /// Whether [`Self::satisfiable`] reads its model.
    pub fn needs_model(&self) -> bool {
        self.needs_model
    }

    /// The first error so far.
    #[inline]
    pub fn error(&self) -> Option<&ProofError> {
        self.error.as_ref()
    }

    /// A clause exactly as the user gave it.
    pub fn input(&mut self, clause: &[i32]) {
        self.step(|_| Ok(()), |checker, hinted| checker.input(clause, hinted));
    }

    /// A clause that follows from the present ones by unit propagation.
    pub fn derived(&mut self, clause: &[i32]) {
        self.step(|drat| drat.add(clause), |checker, hinted| checker.derive(clause, hinted));
    }

    /// A present clause is gone for good. Order and repeats of literals do not matter.
    pub fn deleted(&mut self, clause: &[i32]) {
        self.step(|drat| drat.delete(clause), |checker, hinted| checker.delete(clause, hinted));
    }

    /// A present clause is set aside until it is restored. This takes the place of a deletion.
    pub fn weakened(&mut self, clause: &[i32]) {
        // DRAT and LRAT could not justify its return, so for them it never leaves.
        self.step(|_| Ok(()), |checker, hinted| checker.weaken(clause, hinted));
    }

    /// A weakened clause is present again.
    pub fn restored(&mut self, clause: &[i32]) {
        self.step(|_| Ok(()), |checker, hinted| checker.restore(clause, hinted));
    }

    /// A solve starts. One of the three answers must follow.
    pub fn query(&mut self, assumptions: &[i32]) {
        self.step(|_| Ok(()), |checker, hinted| checker.query(assumptions, hinted));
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
        self.step(|_| Ok(()), |_, hinted| hinted.write(&Step::Unknown));
    }

    /// Writes out what is buffered, and returns the first error so far.
    pub fn flush(&mut self) -> Result<(), ProofError> {
        for output in self.drat.iter_mut().map(Drat::output).chain(self.hinted.outputs()) {
            if let Err(error) = output.flush() {
                self.error.get_or_insert(error.into());
            }
        }
        self.error.clone().map_or(Ok(()), Err)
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

    #[inline]
    fn step(
        &mut self,
        write: impl FnMut(&mut Drat) -> Result<(), ProofError>,
        check: impl FnOnce(&mut Checker, &mut HintedWriters) -> Result<(), ProofError>,
    ) {
        self.started = true;
        if self.error.is_some() {
            return;
        }
        // DRAT goes first, so that a faulty lemma is in the file for another checker to judge.
        let mut result = self.drat.iter_mut().try_for_each(write);
        if let (Ok(()), Some(checker)) = (&result, &mut self.checker) {
            result = check(checker, &mut self.hinted);
        }
        self.error = result.err();
    }
}

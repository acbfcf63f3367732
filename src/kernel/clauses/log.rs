//! Telling the proof what happens to clauses.

use std::fmt;

use crate::kernel::variables::{Lit, Numbering, StableLit, Table, Var};
use crate::memory::List;
use crate::proof::{Proof, ProofError};

/// The proof stream. It costs no ticks, so logging never changes the search.
#[derive(Default)]
pub struct Log {
    proof: Proof,
    /// How the proof writes each variable. It stays empty if nothing listens, and nothing can
    /// start to listen once there are variables.
    written: Table<Var, i32>,
    buffer: List<i32>,
}

impl Log {
    #[inline]
    pub fn proof(&self) -> &Proof {
        &self.proof
    }

    #[inline]
    pub fn proof_mut(&mut self) -> &mut Proof {
        &mut self.proof
    }

    #[inline]
    pub fn derived(&mut self, clause: &[Lit]) {
        self.tell(Proof::derived, clause);
    }

    #[inline]
    pub fn deleted(&mut self, clause: &[Lit]) {
        self.tell(Proof::deleted, clause);
    }

    #[inline]
    pub(super) fn weakened(&mut self, clause: &[Lit]) {
        self.tell(Proof::weakened, clause);
    }

    /// Tells a step whose literals need have no dense numbers.
    #[inline]
    pub fn tell_stable(
        &mut self,
        step: fn(&mut Proof, &[i32]),
        numbering: &Numbering,
        literals: &[StableLit],
    ) {
        self.buffer.clear();
        if self.proof.is_active() {
            self.buffer.extend(literals.iter().map(|&lit| numbering.written(lit)));
        }
        // Even a proof that goes nowhere must know that it has started.
        step(&mut self.proof, &self.buffer);
    }

    /// Ends the proof's files.
    pub fn close_files(&mut self) -> Result<(), ProofError> {
        let flushed = self.proof.close_files();
        if !self.proof.is_active() {
            self.written = Table::default();
        }
        flushed
    }

    /// Catches up with the variables that have been admitted.
    pub(in crate::kernel) fn cover(&mut self, numbering: &Numbering) {
        if self.proof.is_active() {
            for var in Var::all(numbering.admitted_count()).skip(self.written.len()) {
                self.written.push(numbering.written(numbering.stable(var.positive())));
            }
        }
    }

    #[inline]
    pub(super) fn move_variable(&mut self, old: Var, new: Var) {
        if !self.written.is_empty() {
            self.written[new] = self.written[old];
        }
    }

    pub(super) fn truncate(&mut self, variables: usize) {
        self.written.truncate(variables);
    }

    #[inline]
    fn tell(&mut self, step: fn(&mut Proof, &[i32]), clause: &[Lit]) {
        if self.proof.is_active() {
            let sign = |lit: Lit| if lit.is_positive() { 1 } else { -1 };
            self.buffer.clear();
            self.buffer.extend(clause.iter().map(|&lit| sign(lit) * self.written[lit.var()]));
            step(&mut self.proof, &self.buffer);
        }
    }
}

/// A copy has no files and no checker, and cannot get any if steps have gone by.
impl Clone for Log {
    fn clone(&self) -> Self {
        let mut log = Self::default();
        if self.proof.has_started() {
            log.proof.unknown();
        }
        log
    }
}

impl fmt::Debug for Log {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Log").field("active", &self.proof.is_active()).finish()
    }
}

//! Telling the proof, and the other members of a team, what happens to clauses.

mod outbox;
mod sharing;

use std::fmt;

pub use outbox::Outbox;

use crate::kernel::variables::{Lit, Numbering, StableLit, Table, Var};
use crate::memory::{Exhausted, List, Map, boxed, give_up};
use crate::proof::{Proof, ProofError};

/// The proof stream. It costs no ticks, so logging never changes the search.
///
/// A proof that is shown has the user's numbers, and the solver's own variables come above those.
/// One that only the checker reads has the stable numbers, so that the user need promise nothing.
#[derive(Default)]
pub struct Log {
    proof: Proof,
    /// How the proof writes each variable. It stays empty if nothing listens, and nothing can
    /// start to listen once there are variables.
    written: Table<Var, i32>,
    names: Names,
    buffer: List<i32>,
    outbox: Option<Box<Outbox>>,
}

/// The numbers of the solver's own variables in a proof that is shown, by stable number.
#[derive(Clone, Default)]
struct Names(Map<u32, i32>);

impl Names {
    #[inline]
    fn of(&self, numbering: &Numbering, lit: StableLit, is_shown: bool) -> i32 {
        if is_shown {
            numbering.user(lit).unwrap_or_else(|| lit.signed(self.0[&lit.variable()]))
        } else {
            lit.signed(lit.variable() as i32)
        }
    }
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
            let is_shown = self.proof.is_shown();
            self.buffer.extend(literals.iter().map(|&lit| self.names.of(numbering, lit, is_shown)));
        }
        // Even a proof that goes nowhere must know that it has started.
        step(&mut self.proof, &self.buffer);
    }

    /// As [`Self::tell_stable`], for literals that the user has named.
    #[inline]
    pub fn tell_user(
        &mut self,
        step: impl FnOnce(&mut Proof, &[i32]),
        numbering: &Numbering,
        literals: &[i32],
    ) {
        if self.proof.is_shown() || !self.proof.is_active() {
            return step(&mut self.proof, literals);
        }
        let stable = literals.iter().filter_map(|&literal| numbering.stable_of_user(literal));
        self.buffer.clear();
        self.buffer.extend(stable.map(|lit| self.names.of(numbering, lit, false)));
        step(&mut self.proof, &self.buffer);
    }

    /// Tells the true literals of a model, which are read only if the proof needs them.
    #[inline]
    pub(in crate::kernel) fn tell_model(
        &mut self,
        numbering: &Numbering,
        model: impl Iterator<Item = StableLit>,
    ) {
        let is_shown = self.proof.is_shown();
        self.proof.satisfiable(model.map(|lit| self.names.of(numbering, lit, is_shown)));
    }

    /// How an active proof writes a literal.
    #[inline]
    pub fn name(&self, numbering: &Numbering, lit: StableLit) -> i32 {
        self.names.of(numbering, lit, self.proof.is_shown())
    }

    /// The number above which the proof may define variables, if it can define any. The user has
    /// `promised` a largest variable, or 0.
    pub fn last_taken(&self, numbering: &Numbering, promised: u64) -> Option<i32> {
        if self.proof.is_shown() && self.proof.is_active() {
            self.proof.last_taken(promised, numbering.largest())
        } else {
            Some(numbering.last_stable())
        }
    }

    /// As [`Self::cover`], for a variable of the solver's own. It gets the number after `taken`.
    pub(in crate::kernel) fn cover_own(&mut self, numbering: &Numbering, var: Var, taken: i32) {
        if self.proof.is_shown() && self.proof.is_active() {
            let name = taken.checked_add(1).unwrap_or_else(|| give_up(Exhausted::Arena));
            self.names.0.insert(numbering.stable(var.positive()).variable(), name);
        }
        self.cover(numbering);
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
                self.written.push(self.name(numbering, numbering.stable(var.positive())));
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
        let mut log = Self { outbox: self.outbox().cloned().map(boxed), ..Self::default() };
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

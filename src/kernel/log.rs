//! Telling the proof what happens to clauses, in the user's numbering.

use std::fmt;

use super::{Lit, Numbering};
use crate::memory::List;
use crate::proof::Proof;

/// The proof stream. It costs no ticks, so logging never changes the search.
#[derive(Default)]
pub struct Log {
    pub proof: Proof,
    buffer: List<i32>,
}

impl Log {
    #[inline]
    pub fn derived(&mut self, numbering: &Numbering, clause: &[Lit]) {
        self.tell(Proof::derived, numbering, clause);
    }

    #[inline]
    pub fn deleted(&mut self, numbering: &Numbering, clause: &[Lit]) {
        self.tell(Proof::deleted, numbering, clause);
    }

    #[inline]
    pub fn weakened(&mut self, numbering: &Numbering, clause: &[Lit]) {
        self.tell(Proof::weakened, numbering, clause);
    }

    #[inline]
    fn tell(&mut self, step: fn(&mut Proof, &[i32]), numbering: &Numbering, clause: &[Lit]) {
        if self.proof.is_active() {
            self.buffer.clear();
            self.buffer.extend(clause.iter().map(|&lit| numbering.external(lit)));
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

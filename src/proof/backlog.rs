//! Steps that wait for the checker.
//!
//! Checking a step can take far longer than making it did. So a solver's steps wait here, and are
//! checked in short spells, between which the host can stop the solve.

use crate::memory::List;

/// A backlog that has held more words than this is freed once it is empty.
const LARGE: usize = 1 << 16;

#[derive(Debug, Clone, Copy)]
pub(super) enum Kind {
    Input,
    Derived,
    Defined,
    Forgotten,
    Deleted,
    Weakened,
    Restored,
    Query,
    Unknown,
}

#[derive(Default)]
pub(super) struct Backlog {
    /// Each step with the number of its literals.
    steps: List<(Kind, u32)>,
    literals: List<i32>,
    /// How many of each are done.
    done: (usize, usize),
}

impl Backlog {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    pub(super) fn push(&mut self, kind: Kind, literals: &[i32]) {
        self.literals.extend_from_slice(literals);
        self.steps.push((kind, literals.len() as u32));
    }

    pub(super) fn first(&self) -> Option<(Kind, &[i32])> {
        let &(kind, length) = self.steps.get(self.done.0)?;
        Some((kind, &self.literals[self.done.1..][..length as usize]))
    }

    pub(super) fn remove_first(&mut self) {
        self.done = (self.done.0 + 1, self.done.1 + self.steps[self.done.0].1 as usize);
        if self.done.0 == self.steps.len() {
            if self.literals.capacity() > LARGE {
                *self = Self::default();
            }
            self.steps.clear();
            self.literals.clear();
            self.done = (0, 0);
        }
    }
}

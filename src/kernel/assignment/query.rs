//! What one solve asks for, beyond the formula.

use crate::kernel::variables::{Lit, Renumbering};
use crate::memory::List;

/// Assumption `i` takes level `i + 1`. The constraint takes the level after them, on which one of
/// its literals is decided.
#[derive(Debug, Clone, Default)]
pub struct Query {
    assumptions: List<Lit>,
    constraint: Option<List<Lit>>,
}

impl Query {
    /// How many levels lie beneath the free decisions.
    #[inline]
    pub fn levels(&self) -> u32 {
        self.assumptions.len() as u32 + u32::from(self.constraint.is_some())
    }

    #[inline]
    pub fn assumptions(&self) -> &[Lit] {
        &self.assumptions
    }

    /// A clause that holds for this solve only. Nothing learned depends on it.
    #[inline]
    pub fn constraint(&self) -> &[Lit] {
        self.constraint.as_deref().unwrap_or_default()
    }

    pub fn literals(&self) -> impl Iterator<Item = Lit> {
        self.assumptions.iter().chain(self.constraint()).copied()
    }

    /// Drops all assumptions but the first `count`.
    #[inline]
    pub fn keep_assumptions(&mut self, count: usize) {
        self.assumptions.truncate(count);
    }

    #[inline]
    pub fn assume(&mut self, literals: impl Iterator<Item = Lit>) {
        self.assumptions.extend(literals);
    }

    /// Returns the constraint that it had.
    #[inline]
    pub fn replace_constraint(&mut self, clause: Option<List<Lit>>) -> Option<List<Lit>> {
        std::mem::replace(&mut self.constraint, clause)
    }

    pub(super) fn renumber(&mut self, renumbering: &Renumbering) {
        renumbering.apply(&mut self.assumptions);
        self.constraint.iter_mut().for_each(|clause| renumbering.apply(clause));
    }
}

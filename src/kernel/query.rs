//! What one solve asks for, beyond the formula.

use super::Lit;
use crate::memory::List;

/// Assumption `i` takes level `i + 1`. The constraint takes the level after them, on which one of
/// its literals is decided.
#[derive(Debug, Clone, Default)]
pub struct Query {
    pub assumptions: List<Lit>,
    /// A clause that holds for this solve only. Nothing learned depends on it.
    pub constraint: Option<List<Lit>>,
}

impl Query {
    /// How many levels lie beneath the free decisions.
    #[inline]
    pub fn levels(&self) -> u32 {
        self.assumptions.len() as u32 + u32::from(self.constraint.is_some())
    }

    pub fn literals(&self) -> impl Iterator<Item = Lit> {
        self.assumptions.iter().chain(self.constraint.iter().flatten()).copied()
    }
}

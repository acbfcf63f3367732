//! The clauses to visit when a literal becomes false.

use super::lists::Lists;
use crate::kernel::assignment::ClauseRef;
use crate::kernel::variables::Lit;

/// A binary clause, or a longer one with a literal whose truth saves the visit.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(C, align(8))]
pub struct Watch {
    /// For a binary clause, its other literal.
    pub blocker: Lit,
    clause: u32,
}

impl Watch {
    const IRREDUNDANT_BINARY: u32 = 1 << 31;
    const REDUNDANT_BINARY: u32 = Self::IRREDUNDANT_BINARY + 1;

    #[inline]
    pub fn binary(other: Lit, redundant: bool) -> Self {
        Self { blocker: other, clause: Self::IRREDUNDANT_BINARY + u32::from(redundant) }
    }

    #[inline]
    pub fn long(blocker: Lit, clause: ClauseRef) -> Self {
        Self { blocker, clause: clause.0 }
    }

    #[inline]
    pub fn is_binary(self) -> bool {
        self.clause >= Self::IRREDUNDANT_BINARY
    }

    #[inline]
    pub fn is_redundant_binary(self) -> bool {
        self.clause == Self::REDUNDANT_BINARY
    }

    /// The clause, unless it is binary.
    #[inline]
    pub fn clause(self) -> Option<ClauseRef> {
        (!self.is_binary()).then_some(ClauseRef(self.clause))
    }
}

/// The watch list of each literal.
pub type Watches = Lists<Watch>;

impl Watches {
    /// Watches a long clause by its first two literals.
    #[inline]
    pub(super) fn attach(&mut self, clause: ClauseRef, literals: &[Lit]) {
        self.push(literals[0], Watch::long(literals[1], clause));
        self.push(literals[1], Watch::long(literals[0], clause));
    }

    #[inline]
    pub(super) fn attach_binary(&mut self, [first, second]: [Lit; 2], redundant: bool) {
        self.push(first, Watch::binary(second, redundant));
        self.push(second, Watch::binary(first, redundant));
    }

    /// Removes the watch that `lit` has on `clause`.
    pub(super) fn detach(&mut self, lit: Lit, clause: ClauseRef) {
        self.retain(lit, |watch| watch.clause() != Some(clause));
    }

    /// The literals that binary clauses make true when `lit` is.
    #[inline]
    pub fn implied_by(&self, lit: Lit) -> impl Iterator<Item = Lit> {
        self.of(!lit).iter().filter(|watch| watch.is_binary()).map(|watch| watch.blocker)
    }
}

//! Why a literal is true.

use crate::kernel::variables::Lit;

/// Where a clause starts in the arena.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub struct ClauseRef(pub(in crate::kernel) u32);

impl ClauseRef {
    /// No clause is here.
    pub const NONE: Self = Self(u32::MAX);

    #[inline]
    pub(in crate::kernel) fn offset(self) -> usize {
        self.0 as usize
    }
}

/// Why a literal is true, packed into one word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reason(u32);

/// A [`Reason`], unpacked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// A decision, an assumption, a unit clause, or what a propagator has yet to explain.
    Given,
    /// A binary clause with this other, false literal.
    Binary(Lit),
    Long(ClauseRef),
}

impl Reason {
    const BINARY: u32 = 1 << 31;
    pub const GIVEN: Self = Self(u32::MAX);
    /// A propagator has the reason. Until it is fetched, analysis takes the literal for a decision.
    pub const EXTERNAL: Self = Self(u32::MAX - 1);

    #[inline]
    pub fn binary(other: Lit) -> Self {
        Self(Self::BINARY | other.0)
    }

    #[inline]
    pub fn long(clause: ClauseRef) -> Self {
        Self(clause.0)
    }

    #[inline]
    pub fn cause(self) -> Cause {
        if self.0 < Self::BINARY {
            Cause::Long(ClauseRef(self.0))
        } else if self.0 >= Self::EXTERNAL.0 {
            Cause::Given
        } else {
            Cause::Binary(Lit(self.0 & !Self::BINARY))
        }
    }
}

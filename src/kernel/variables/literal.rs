//! Variables and literals in the dense numbering.

use std::ops::Not;

/// A dense variable, counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    /// How many variables fit, given the tag bits in reasons and in the numbering.
    pub const LIMIT: usize = 1 << 28;

    /// The first `count` variables.
    pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        (0..count as u32).map(Self)
    }

    /// The literal that is true when the variable has this value.
    #[inline]
    pub fn with_value(self, value: bool) -> Lit {
        Lit(2 * self.0 + u32::from(!value))
    }

    #[inline]
    pub fn positive(self) -> Lit {
        self.with_value(true)
    }
}

/// A dense literal: twice its variable, plus one if negated.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Lit(pub u32);

impl Lit {
    /// Both literals of the first `count` variables.
    pub fn all(count: usize) -> impl Iterator<Item = Self> {
        (0..2 * count as u32).map(Self)
    }

    #[inline]
    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub fn negated_if(self, negated: bool) -> Self {
        Self(self.0 ^ u32::from(negated))
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A truth value under the current assignment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(i8)]
pub enum Value {
    False = -1,
    Unset = 0,
    True = 1,
}

/// A clause being built, which is usually short.
pub type ShortClause = smallvec::SmallVec<[Lit; 16]>;

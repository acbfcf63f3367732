//! The observed variables, by the user's numbers. They outlast their dense ones.

use crate::Breach;
use crate::kernel::{Lit, Place, Variables};
use crate::memory::{List, Map};

/// A literal of an observed variable.
#[derive(Debug, Clone, Copy)]
pub enum Known {
    Dense(Lit),
    /// It is fixed to this value, and has no dense number.
    Constant(bool),
}

#[derive(Debug, Clone, Default)]
pub struct Observed {
    members: Map<u32, ()>,
    /// The members by rising number, unless `is_stale`: then in any order, among former ones.
    listed: List<i32>,
    is_stale: bool,
}

impl Observed {
    #[inline]
    pub fn contains(&self, literal: i32) -> bool {
        self.members.contains_key(&literal.unsigned_abs())
    }

    /// Returns whether the variable is new.
    pub fn insert(&mut self, literal: i32) -> bool {
        let is_new = self.members.insert(literal.unsigned_abs(), ()).is_none();
        if is_new {
            self.is_stale |= self.listed.last().is_some_and(|&last| last >= literal.abs());
            self.listed.push(literal.abs());
        }
        is_new
    }

    /// Returns whether the variable was there.
    pub fn remove(&mut self, literal: i32) -> bool {
        let was_there = self.members.remove(&literal.unsigned_abs()).is_some();
        self.is_stale |= was_there;
        was_there
    }

    pub fn in_order(&mut self) -> &[i32] {
        if std::mem::take(&mut self.is_stale) {
            self.listed.retain(|variable| self.members.contains_key(&variable.unsigned_abs()));
            self.listed.sort_unstable();
            self.listed.dedup();
        }
        &self.listed
    }

    /// Checks a literal that the propagator has given.
    #[inline]
    pub fn know(&self, variables: &Variables, literal: i32) -> Result<Known, Breach> {
        match variables.numbering().place_of_user(literal) {
            _ if literal & i32::MAX == 0 => Err(Breach::BadLiteral(literal)),
            // A fixed variable that has come back for a clause has lost its mark.
            Place::Dense(var) if variables[var].observed || self.contains(literal) => {
                Ok(Known::Dense(var.with_value(literal > 0)))
            }
            Place::Fixed(value) if self.contains(literal) => {
                Ok(Known::Constant(value == (literal > 0)))
            }
            _ => Err(Breach::Unobserved(literal.abs())),
        }
    }
}

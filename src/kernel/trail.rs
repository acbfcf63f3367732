//! The assignment: what is true, since when, and why.
//!
//! After chronological backtracking (Nadel and Ryvchin, SAT 2018) a literal may stand on the trail
//! above the level that it belongs to.

use super::{ClauseRef, Lit, Table, Value, Var};
use crate::memory::List;

/// Why a literal is true, packed into one word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reason(u32);

/// A [`Reason`], unpacked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// A decision, an assumption or a unit clause.
    Given,
    /// A binary clause with this other, false literal.
    Binary(Lit),
    Long(ClauseRef),
}

impl Reason {
    const BINARY: u32 = 1 << 31;
    pub const GIVEN: Self = Self(u32::MAX);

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
        } else if self == Self::GIVEN {
            Cause::Given
        } else {
            Cause::Binary(Lit(self.0 & !Self::BINARY))
        }
    }
}

/// What is known of an assigned variable. It is stale for any other.
#[derive(Debug, Clone, Copy)]
#[repr(C, align(16))]
pub struct Assigned {
    pub level: u32,
    pub position: u32,
    pub reason: Reason,
    /// Conflict analysis keeps its marks here, in the cache line that it reads anyway.
    pub(super) marks: u32,
}

/// The assigned literals, in order.
#[derive(Debug, Clone, Default)]
pub struct Trail {
    pub(super) values: Table<Lit, Value>,
    pub(super) assigned: Table<Var, Assigned>,
    /// Has a place for every variable, so that assigning never grows it.
    pub(super) literals: List<Lit>,
    pub(super) len: usize,
    /// How many literals have had their watches visited.
    pub(super) propagated: usize,
    /// How many literals have stayed in place since the witness last followed them.
    pub(super) unchanged: usize,
    /// Where each level above the root starts.
    level_starts: List<u32>,
    /// From this position on, every literal belongs to the level that it stands on.
    pub(super) ordered_from: usize,
}

impl Trail {
    pub fn resize(&mut self, variables: usize) {
        self.values.resize(variables, Value::Unset);
        let stale = Assigned { level: 0, position: 0, reason: Reason::GIVEN, marks: 0 };
        self.assigned.resize(variables, stale);
        self.literals.resize(variables, Lit(0));
    }

    /// Clears a variable's value, and nothing else.
    #[inline]
    pub(super) fn forget(&mut self, var: Var) {
        self.values[var.positive()] = Value::Unset;
        self.values[!var.positive()] = Value::Unset;
    }

    /// Empties a trail at the root whose values have all been forgotten.
    pub(super) fn restart(&mut self, variables: usize) {
        self.resize(variables);
        (self.len, self.propagated, self.ordered_from) = (0, 0, 0);
    }

    #[inline]
    pub fn value(&self, lit: Lit) -> Value {
        self.values[lit]
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit] == Value::True
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit] == Value::False
    }

    #[inline]
    pub fn is_unset(&self, var: Var) -> bool {
        self.values[var.positive()] == Value::Unset
    }

    /// The value that `lit` has at the root level.
    #[inline]
    pub fn fixed_value(&self, lit: Lit) -> Value {
        match self.values[lit] {
            Value::Unset => Value::Unset,
            value if self.level_of(lit) == 0 => value,
            _ => Value::Unset,
        }
    }

    #[inline]
    pub fn assigned(&self, var: Var) -> Assigned {
        self.assigned[var]
    }

    #[inline]
    pub fn level_of(&self, lit: Lit) -> u32 {
        self.assigned[lit.var()].level
    }

    /// The current decision level.
    #[inline]
    pub fn level(&self) -> u32 {
        self.level_starts.len() as u32
    }

    #[inline]
    pub fn literals(&self) -> &[Lit] {
        &self.literals[..self.len]
    }

    /// How long the trail was before it rose above `level`.
    #[inline]
    pub fn end_of(&self, level: u32) -> usize {
        self.level_starts.get(level as usize).map_or(self.len, |&start| start as usize)
    }

    /// The decision of a level that has one.
    #[inline]
    pub fn decision(&self, level: u32) -> Lit {
        self.literals[self.end_of(level - 1)]
    }

    /// Opens a level with nothing on it, for an assumption that already holds.
    #[inline]
    pub fn open_level(&mut self) {
        self.level_starts.push(self.len as u32);
    }

    #[inline]
    pub fn decide(&mut self, lit: Lit) {
        self.open_level();
        self.assign(lit, self.level(), Reason::GIVEN);
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, level: u32, reason: Reason) {
        debug_assert_eq!(self.values[lit], Value::Unset);
        self.values[lit] = Value::True;
        self.values[!lit] = Value::False;
        self.assigned[lit.var()] = Assigned { level, position: self.len as u32, reason, marks: 0 };
        self.literals[self.len] = lit;
        self.len += 1;
        if level < self.level() {
            self.ordered_from = self.len;
        }
    }

    pub fn set_reason(&mut self, var: Var, reason: Reason) {
        self.assigned[var].reason = reason;
    }

    /// Unassigns the last literal, which must be in order and above the root. What is left of its
    /// level will be propagated again.
    pub(super) fn pop(&mut self) -> Lit {
        self.len -= 1;
        let lit = self.literals[self.len];
        self.forget(lit.var());
        while self.level_starts.last().is_some_and(|&start| start as usize >= self.len) {
            self.level_starts.pop();
        }
        let start = self.level_starts.last().map_or(0, |&start| start as usize);
        self.propagated = self.propagated.min(start);
        self.unchanged = self.unchanged.min(self.len);
        lit
    }

    /// Unassigns every literal above `level`, and shows each to `unassigned`.
    #[inline]
    pub fn backtrack(&mut self, level: u32, mut unassigned: impl FnMut(Lit)) {
        let start = self.end_of(level);
        let ordered_from = self.ordered_from.clamp(start, self.len);
        let values = &mut *self.values;
        let mut unassign = |lit: Lit| {
            let positive = lit.0 as usize & !1;
            values[positive..positive + 2].fill(Value::Unset);
            unassigned(lit);
        };
        let mut kept = start;
        for position in start..ordered_from {
            let lit = self.literals[position];
            let assigned = &mut self.assigned[lit.var()];
            if assigned.level > level {
                unassign(lit);
            } else {
                assigned.position = kept as u32;
                self.literals[kept] = lit;
                kept += 1;
            }
        }
        self.literals[ordered_from..self.len].iter().copied().for_each(unassign);
        self.len = kept;
        self.ordered_from = if level == 0 { 0 } else { self.ordered_from.min(kept) };
        // What stayed is propagated again: the literals that blocked its watches may have gone.
        self.propagated = self.propagated.min(start);
        self.unchanged = self.unchanged.min(start);
        self.level_starts.truncate(level as usize);
    }
}

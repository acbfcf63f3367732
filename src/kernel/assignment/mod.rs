//! The assignment: what is true, since when, and why.
//!
//! After chronological backtracking (Nadel and Ryvchin, SAT 2018) a literal may stand on the trail
//! above the level that it belongs to.

mod query;
mod raw;
mod reason;

pub use query::Query;
pub(super) use raw::{Raw, RawTrail};
pub use reason::{Cause, ClauseRef, Reason};

use super::variables::{Lit, Renumbering, Table, Value, Var};
use crate::memory::List;

/// A mark of conflict analysis on an assigned variable.
#[derive(Debug, Clone, Copy)]
#[repr(u32)]
pub(super) enum Mark {
    /// Met on the way to the first UIP.
    Seen = 1,
    /// In the learned clause, or implied by literals that are.
    Covered = 2,
    /// Known not to be covered.
    Poisoned = 4,
}

/// What is known of an assigned variable. It is stale for any other.
#[derive(Debug, Clone, Copy)]
#[repr(C, align(16))]
pub struct Assigned {
    pub level: u32,
    pub position: u32,
    pub reason: Reason,
    /// Conflict analysis keeps its marks here, in the cache line that it reads anyway.
    marks: u32,
}

impl Assigned {
    #[inline]
    pub(super) fn is_marked(self) -> bool {
        self.marks != 0
    }
}

/// What backtracking has left alone.
#[derive(Debug, Clone, Copy, Default)]
pub struct Intact {
    pub levels: u32,
    /// How many literals of the trail.
    pub len: usize,
}

/// The values of the variables, and the trail of the true literals in order.
///
/// # Invariant
///
/// Propagation skips bounds checks on the strength of this, so no method may break it, whatever
/// its arguments: all three tables cover the same variables, and the trail holds one literal of
/// each assigned variable and no other.
#[derive(Debug, Clone, Default)]
pub struct Assignment {
    values: Table<Lit, Value>,
    assigned: Table<Var, Assigned>,
    /// Has a place for every variable, so that assigning never grows it.
    literals: List<Lit>,
    len: usize,
    /// How many literals have had their watches visited.
    propagated: usize,
    /// How many literals have stayed in place since [`Self::take_news`].
    unchanged: usize,
    /// Since [`Self::take_intact`].
    intact: Intact,
    /// Where each level above the root starts.
    level_starts: List<u32>,
    /// From this position on, every literal belongs to the level that it stands on.
    ordered_from: usize,
    query: Query,
}

impl Assignment {
    pub(super) fn expect(&mut self, count: usize) {
        self.literals.expect(count - self.literals.len());
        self.assigned.expect(count);
        self.values.expect(count);
    }

    /// Adds unassigned variables, up to `count` in all.
    pub(super) fn grow(&mut self, count: usize) {
        assert!(count >= self.variables());
        let stale = Assigned { level: 0, position: 0, reason: Reason::GIVEN, marks: 0 };
        self.literals.resize(count, Lit(0));
        self.assigned.resize(count, stale);
        self.values.resize(count, Value::Unset);
    }

    /// Keeps the root literals and the query under their new numbers. They will be propagated again.
    pub(super) fn renumber(&mut self, renumbering: &Renumbering) {
        assert_eq!(self.level(), 0);
        // Few stay, and the tables are quicker to read in their order than in the trail's.
        let stays = |&var: &Var| renumbering.get(var).is_some() & !self.is_unset(var);
        let mut units: List<Lit> = (Var::all(self.variables()).filter(stays))
            .map(|var| var.with_value(self.is_true(var.positive())))
            .collect();
        units.sort_unstable_by_key(|unit| self.assigned(unit.var()).position);
        renumbering.apply(&mut units);
        self.values.fill(Value::Unset);
        (self.len, self.propagated, self.unchanged, self.ordered_from) = (0, 0, 0, 0);
        self.intact = Intact::default();
        self.values.truncate(renumbering.kept());
        self.assigned.truncate(renumbering.kept());
        self.literals.truncate(renumbering.kept());
        units.iter().for_each(|&unit| self.assign(unit, 0, Reason::GIVEN));
        self.query.renumber(renumbering);
    }

    /// How many variables there are.
    #[inline]
    pub fn variables(&self) -> usize {
        self.literals.len()
    }

    /// Whether every variable has a value.
    #[inline]
    pub fn is_complete(&self) -> bool {
        self.len == self.variables()
    }

    /// Whether every literal has had its watches visited.
    #[inline]
    pub fn is_propagated(&self) -> bool {
        self.propagated >= self.len
    }

    #[inline]
    pub fn query(&self) -> &Query {
        &self.query
    }

    #[inline]
    pub fn query_mut(&mut self) -> &mut Query {
        &mut self.query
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
    pub fn trail(&self) -> &[Lit] {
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

    /// Whether the variable's value is a decision or an assumption that did not hold already.
    #[inline]
    pub fn is_decision(&self, var: Var) -> bool {
        !self.is_unset(var)
            && self.assigned[var].level > 0
            && self.assigned[var].reason == Reason::GIVEN
    }

    /// Opens a level with nothing on it, for an assumption that already holds.
    #[inline]
    pub fn open_level(&mut self) {
        // A watch that a literal of this level blocked would not be visited again once it is undone.
        // Unit tests lay out trails by hand.
        debug_assert!(cfg!(test) || self.is_propagated(), "a level opens on a propagated trail");
        self.level_starts.push(self.len as u32);
    }

    #[inline]
    pub fn decide(&mut self, lit: Lit) {
        self.open_level();
        self.assign(lit, self.level(), Reason::GIVEN);
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, level: u32, reason: Reason) {
        assert!(self.values[lit] == Value::Unset, "a variable is assigned once");
        self.values[lit] = Value::True;
        self.values[!lit] = Value::False;
        self.assigned[lit.var()] = Assigned { level, position: self.len as u32, reason, marks: 0 };
        self.literals[self.len] = lit;
        self.len += 1;
        if level < self.level() {
            self.ordered_from = self.len;
        }
    }

    /// Gives an assigned variable another reason, and the level at which that implies it, which is
    /// no higher than its own. It keeps its place on the trail.
    pub(super) fn justify(&mut self, var: Var, level: u32, reason: Reason) {
        let assigned = &mut self.assigned[var];
        if level < assigned.level {
            self.ordered_from = self.ordered_from.max(assigned.position as usize + 1).min(self.len);
        }
        (assigned.level, assigned.reason) = (level, reason);
    }

    /// What has stayed in place since the last call.
    #[inline]
    pub fn take_intact(&mut self) -> Intact {
        let whole = Intact { levels: self.level(), len: self.len };
        std::mem::replace(&mut self.intact, whole)
    }

    /// Notes that all above `level` goes, from position `start` on.
    #[inline]
    fn disturb(&mut self, level: u32, start: usize) {
        if level < self.intact.levels {
            self.intact = Intact { levels: level, len: start };
        }
    }

    pub(super) fn set_reason(&mut self, var: Var, reason: Reason) {
        self.assigned[var].reason = reason;
    }

    #[inline]
    pub(super) fn has_mark(&self, var: Var, mark: Mark) -> bool {
        self.assigned[var].marks & mark as u32 != 0
    }

    #[inline]
    pub(super) fn mark(&mut self, var: Var, mark: Mark) {
        self.assigned[var].marks |= mark as u32;
    }

    #[inline]
    pub(super) fn unmark(&mut self, var: Var) {
        self.assigned[var].marks = 0;
    }

    /// The literals that have joined the trail since the last call.
    #[inline]
    pub(super) fn take_news(&mut self) -> &[Lit] {
        &self.literals[std::mem::replace(&mut self.unchanged, self.len)..self.len]
    }

    /// How many literals above `level` [`Self::pop`] may take.
    #[inline]
    pub(super) fn poppable_above(&self, level: u32) -> usize {
        self.len.saturating_sub(self.end_of(level).max(self.ordered_from))
    }

    /// Unassigns the last literal, which must be in order and above the root. What is left of its
    /// level will be propagated again.
    pub(super) fn pop(&mut self) -> Lit {
        let lit = self.literals[self.len - 1];
        self.len -= 1;
        (self.values[lit], self.values[!lit]) = (Value::Unset, Value::Unset);
        while self.level_starts.last().is_some_and(|&start| start as usize >= self.len) {
            self.level_starts.pop();
        }
        let start = self.level_starts.last().map_or(0, |&start| start as usize);
        self.propagated = self.propagated.min(start);
        self.unchanged = self.unchanged.min(self.len);
        self.disturb(self.level().saturating_sub(1), start);
        lit
    }

    /// Returns to `level` from decisions that were only trials, and leaves no trace of them.
    #[inline]
    pub fn retract(&mut self, level: u32) {
        if level < self.level() {
            self.undo(level, |_| ());
        }
    }

    /// Unassigns every literal above `level`, and shows each to `unassigned`.
    #[inline]
    pub(super) fn undo(&mut self, level: u32, mut unassigned: impl FnMut(Lit)) {
        let start = self.end_of(level);
        let ordered_from = self.ordered_from.clamp(start, self.len);
        let values = &mut *self.values;
        let mut kept = start;
        for position in start..ordered_from {
            let lit = self.literals[position];
            let assigned = &mut self.assigned[lit.var()];
            if assigned.level > level {
                free(values, lit);
                unassigned(lit);
            } else {
                assigned.position = kept as u32;
                self.literals[kept] = lit;
                kept += 1;
            }
        }
        for &lit in &self.literals[ordered_from..self.len] {
            free(values, lit);
            unassigned(lit);
        }
        self.len = kept;
        self.ordered_from = if level == 0 { 0 } else { self.ordered_from.min(kept) };
        // What stayed is propagated again: the literals that blocked its watches may have gone.
        self.propagated = self.propagated.min(start);
        self.unchanged = self.unchanged.min(start);
        self.disturb(level, start);
        self.level_starts.truncate(level as usize);
    }
}

/// Unsets both literals of a variable, with one bounds check.
#[inline(always)]
fn free(values: &mut [Value], lit: Lit) {
    let positive = lit.0 as usize & !1;
    values[positive..positive + 2].fill(Value::Unset);
}

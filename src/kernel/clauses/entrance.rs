//! The one entrance: every clause joins the formula through [`Clauses::add`], whatever its source
//! and whatever the level.

use super::Clauses;
use super::arena::{Flag, Flags};
use crate::kernel::assignment::{Assignment, Reason};
use crate::kernel::variables::{Lit, ShortClause, Value};

/// Where a clause comes from, which says whether it needs a proof and whether it may be dropped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// Part of the formula that was given.
    Given,
    /// It follows by unit propagation, and the formula may come to need it.
    Derived,
    /// It follows by unit propagation, and may be dropped.
    Learned { glue: u32 },
}

impl Clauses {
    /// Adds a clause of any length, and assigns what it implies: a unit at the root, and any other
    /// literal at the level of the second.
    ///
    /// The first two literals are watched. Above the root they must be those that
    /// [`choose_watches`] would choose, and the clause must not be false.
    #[inline(always)]
    pub fn add(&mut self, assignment: &mut Assignment, clause: &[Lit], source: Source) {
        match *clause {
            [] => self.refute(),
            [unit] => self.add_unit(assignment, unit, source),
            [first, second, ..] => {
                if source != Source::Given {
                    self.log.derived(clause);
                }
                let reason = match source {
                    Source::Given | Source::Derived => self.store(clause, Flags::IRREDUNDANT),
                    Source::Learned { glue } => self.store(clause, Flags::learned(glue)),
                };
                // At the root, the literals that falsify it have yet to be propagated.
                if assignment.level() > 0
                    && assignment.is_false(second)
                    && assignment.is_unset(first.var())
                {
                    assignment.assign(first, assignment.level_of(second), reason);
                }
            }
        }
    }

    /// Readies a clause from outside the solver: repeated and fixed literals go. Returns false if
    /// it always holds, so that nothing is left to add.
    #[inline]
    pub(in crate::kernel) fn tidy_given(
        &mut self,
        assignment: &Assignment,
        clause: &mut ShortClause,
    ) -> bool {
        clause.sort_unstable();
        clause.dedup();
        let is_tautology = clause.windows(2).any(|pair| pair[0] == !pair[1]);
        if is_tautology || clause.iter().any(|&lit| assignment.fixed_value(lit) == Value::True) {
            return false;
        }
        let given = clause.len();
        clause.retain(|lit| assignment.fixed_value(*lit) == Value::Unset);
        if (1..given).contains(&clause.len()) {
            self.log.derived(clause);
        }
        self.given_edges += clause.len() as u64;
        true
    }

    /// The unit has no value above the root. The levels stay, and it joins them out of order.
    fn add_unit(&mut self, assignment: &mut Assignment, unit: Lit, source: Source) {
        let value = assignment.value(unit);
        debug_assert_eq!(value, assignment.fixed_value(unit));
        if value != Value::True && source != Source::Given {
            self.log.derived(&[unit]);
        }
        match value {
            Value::True => {}
            Value::False => self.refute(),
            Value::Unset => {
                self.late_units += usize::from(assignment.level() > 0);
                assignment.assign(unit, 0, Reason::GIVEN);
            }
        }
    }

    /// Returns the clause as a reason for its first literal.
    #[inline]
    fn store(&mut self, clause: &[Lit], flags: Flags) -> Reason {
        let redundant = flags.has(Flag::Redundant);
        if !redundant {
            self.irredundant_edges += clause.len();
        }
        if !redundant || clause.len() == 2 {
            // Indexing checks the range.
            clause.iter().for_each(|lit| self.changes[lit.var()].gained = true);
        } else {
            self.check_range(clause);
        }
        let is_watching = self.is_watching();
        if let (&[first, second], true) = (clause, is_watching) {
            self.watches.attach_binary([first, second], redundant);
            return Reason::binary(second);
        }
        let stored = self.arena.allocate(clause, flags);
        if is_watching {
            self.watches.attach(stored, clause);
        }
        Reason::long(stored)
    }
}

/// Moves to the front the two literals that are best watched. Returns the highest level at which
/// the clause may be added, so that it is neither false nor late in what it implies.
#[inline]
pub fn choose_watches(assignment: &Assignment, clause: &mut [Lit]) -> u32 {
    let current = assignment.level();
    match *clause {
        _ if current == 0 => return current,
        [] => return current,
        [unit] if assignment.is_unset(unit.var()) => return current,
        [unit] => return assignment.level_of(unit) - 1,
        _ => {}
    }
    // The longer a literal will stay unfalsified, or the sooner it will be again, the higher.
    let rank = |lit| if assignment.is_false(lit) { assignment.level_of(lit) } else { u32::MAX };
    for front in 0..2 {
        let best = (front..clause.len()).rev().max_by_key(|&index| rank(clause[index]));
        clause.swap(front, best.unwrap_or(front));
    }
    let (first, second) = (clause[0], clause[1]);
    if !assignment.is_false(second) {
        return current;
    }
    let level = assignment.level_of(second);
    if assignment.is_unset(first.var()) || assignment.level_of(first) > level {
        level
    } else if assignment.is_false(first) {
        level - 1
    } else {
        current
    }
}

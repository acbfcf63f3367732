//! The one entrance: every clause joins the formula through [`Clauses::add`], whatever its source
//! and whatever the level.

use super::arena::{Flag, Flags};
use super::{Clauses, Conflict};
use crate::kernel::assignment::{Assignment, Cause, Reason};
use crate::kernel::variables::{Lit, ShortClause, Value};

/// Where a clause comes from, which says whether it needs a proof and whether it may be dropped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// Part of the formula that was given.
    Given,
    /// From a propagator. Its variables must stay, so it is no reason to simplify.
    Lemma { is_forgettable: bool },
    /// It follows by unit propagation, and the formula may come to need it.
    Derived,
    /// It follows by unit propagation, and may be dropped.
    Learned { glue: u32 },
    /// It was learned elsewhere, and the proof has it.
    Shared { glue: u32 },
}

impl Source {
    #[inline]
    fn needs_proof(self) -> bool {
        matches!(self, Self::Derived | Self::Learned { .. })
    }
}

impl Clauses {
    /// Adds a clause of any length, and assigns what it implies: a unit at the root, and any other
    /// literal at the level of the second.
    ///
    /// The first two literals are watched. Above the root they must be those that
    /// [`choose_watches`] would choose. Returns the clause as a reason for the first.
    #[inline(always)]
    pub fn add(&mut self, assignment: &mut Assignment, clause: &[Lit], source: Source) -> Reason {
        if source == Source::Given {
            self.given_edges += clause.len() as u64;
        }
        match *clause {
            [] => self.refute(),
            [unit] => self.add_unit(assignment, unit, source),
            [first, second, ..] => {
                if source.needs_proof() {
                    self.log.derived(clause);
                }
                let reason = match source {
                    Source::Given | Source::Derived | Source::Lemma { is_forgettable: false } => {
                        self.store(clause, Flags::IRREDUNDANT)
                    }
                    Source::Lemma { is_forgettable: true } => {
                        self.store(clause, Flags::learned(clause.len() as u32 - 1))
                    }
                    Source::Learned { glue } | Source::Shared { glue } => {
                        self.store(clause, Flags::learned(glue))
                    }
                };
                // At the root, the literals that falsify it have yet to be propagated.
                if assignment.level() > 0
                    && assignment.is_false(second)
                    && assignment.is_unset(first.var())
                {
                    assignment.assign(first, assignment.level_of(second), reason);
                }
                return reason;
            }
        }
        Reason::GIVEN
    }

    /// As [`Self::add`], with no backtracking however low the clause lies. Returns it if it is false.
    ///
    /// A true literal that the clause implies sooner than the trail has it sinks to that level, or
    /// a backtrack could free it unnoticed. [`can_enter_in_place`] must hold.
    pub fn add_in_place(
        &mut self,
        assignment: &mut Assignment,
        clause: &[Lit],
        source: Source,
    ) -> Option<Conflict> {
        if let &[unit] = clause
            && assignment.is_true(unit)
        {
            self.late_units += 1;
            assignment.justify(unit.var(), 0, Reason::GIVEN);
        }
        let reason = self.add(assignment, clause, source);
        let &[first, second, ..] = clause else { return None };
        if assignment.is_false(first) {
            return Some(match reason.cause() {
                Cause::Long(stored) => Conflict::Long(stored),
                _ => Conflict::Binary([first, second]),
            });
        }
        if is_late(assignment, first, second) || awaits(assignment, clause) {
            assignment.justify(first.var(), assignment.level_of(second), reason);
        }
        None
    }

    /// Readies a clause from outside the solver: repeated and fixed literals go. Returns false if
    /// it always holds, so that nothing is left to add.
    #[inline(always)]
    pub fn tidy_given(&mut self, assignment: &Assignment, clause: &mut ShortClause) -> bool {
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
        true
    }

    /// The unit has no value above the root. The levels stay, and it joins them out of order.
    fn add_unit(&mut self, assignment: &mut Assignment, unit: Lit, source: Source) {
        let value = assignment.value(unit);
        debug_assert_eq!(value, assignment.fixed_value(unit));
        if value != Value::True && source.needs_proof() {
            self.log.derived(&[unit]);
            self.log.offer(&[unit], 0);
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
        self.counts[usize::from(redundant)] += 1;
        if !redundant {
            self.irredundant_edges += clause.len();
            self.long_irredundant += u64::from(clause.len() > 2);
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

/// Whether a clause whose watches are chosen may go to [`Clauses::add_in_place`].
pub fn can_enter_in_place(assignment: &Assignment, clause: &[Lit]) -> bool {
    match *clause {
        [] | [_] => assignment.level() == 0,
        [first, second, ..] => {
            !is_late(assignment, first, second) || stands_last(assignment, clause)
        }
    }
}

/// Whether a clause with these watches implies the first on a lower level than it has.
#[inline]
fn is_late(assignment: &Assignment, first: Lit, second: Lit) -> bool {
    assignment.is_true(first)
        && assignment.is_false(second)
        && assignment.level_of(first) > assignment.level_of(second)
}

/// Whether the first literal lacks a reason, and the clause is one.
fn awaits(assignment: &Assignment, clause: &[Lit]) -> bool {
    assignment.is_true(clause[0])
        && assignment.assigned(clause[0].var()).reason == Reason::EXTERNAL
        && assignment.is_false(clause[1])
        && assignment.level_of(clause[1]) <= assignment.level_of(clause[0])
        && stands_last(assignment, clause)
}

/// Whether the first literal stands after all others on the trail, as analysis needs of a reason.
fn stands_last(assignment: &Assignment, clause: &[Lit]) -> bool {
    let position = |lit: &Lit| assignment.assigned(lit.var()).position;
    clause[1..].iter().all(|other| position(other) < position(&clause[0]))
}

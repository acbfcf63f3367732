//! Clauses entering and leaving the formula.

use super::{ClauseRef, Flag, Flags, Kernel, Lit, Reason, ShortClause, Value};

impl Kernel {
    /// Adds one of the user's clauses, at any decision level. It backtracks only as far as the
    /// clause demands.
    pub fn add_input(&mut self, clause: &mut ShortClause) {
        clause.sort_unstable();
        clause.dedup();
        let is_tautology = clause.windows(2).any(|pair| pair[0] == !pair[1]);
        if is_tautology || clause.iter().any(|&lit| self.trail.fixed_value(lit) == Value::True) {
            return;
        }
        let given = clause.len();
        clause.retain(|lit| self.trail.fixed_value(*lit) == Value::Unset);
        if (1..given).contains(&clause.len()) {
            self.log.derived(&self.numbering, clause);
        }
        match clause[..] {
            [] => self.refute(),
            [unit] => {
                self.backtrack(0);
                self.trail.assign(unit, 0, Reason::GIVEN);
            }
            _ if self.trail.level() == 0 => _ = self.store(clause, Flags::IRREDUNDANT),
            _ => self.add_above_root(clause),
        }
    }

    fn add_above_root(&mut self, clause: &mut [Lit]) {
        for front in 0..2 {
            let best =
                (front..clause.len()).rev().max_by_key(|&index| self.watch_rank(clause[index]));
            clause.swap(front, best.unwrap_or(front));
        }
        let reason = self.store(clause, Flags::IRREDUNDANT);
        let (first, second) = (clause[0], clause[1]);
        if !self.trail.is_false(second) {
            return;
        }
        let level = self.trail.level_of(second);
        if self.trail.is_unset(first.var()) || self.trail.level_of(first) > level {
            self.backtrack(level);
            self.trail.assign(first, level, reason);
        } else if self.trail.is_false(first) {
            self.backtrack(level - 1);
        }
    }

    /// The longer a literal will stay unfalsified, or the sooner it will be again, the higher.
    fn watch_rank(&self, lit: Lit) -> u32 {
        if self.trail.is_false(lit) { self.trail.level_of(lit) } else { u32::MAX }
    }

    /// Stores a clause of two or more literals and watches its first two.
    /// Returns it as a reason for the first.
    pub fn store(&mut self, clause: &[Lit], flags: Flags) -> Reason {
        let redundant = flags.has(Flag::Redundant);
        if !redundant {
            self.irredundant_edges += clause.len();
        }
        if let &[first, second] = clause {
            self.watches.attach_binary([first, second], redundant);
            return Reason::binary(second);
        }
        let stored = self.arena.allocate(clause, flags);
        if self.is_connected() {
            self.watches.attach(stored, clause);
        }
        Reason::long(stored)
    }

    /// As [`Self::store`], for a clause that follows by unit propagation.
    pub fn derive(&mut self, clause: &[Lit], flags: Flags) -> Reason {
        self.log.derived(&self.numbering, clause);
        self.store(clause, flags)
    }

    /// Fixes an unassigned literal that follows by unit propagation.
    pub fn derive_unit(&mut self, unit: Lit) {
        self.log.derived(&self.numbering, &[unit]);
        self.trail.assign(unit, 0, Reason::GIVEN);
    }

    /// Deletes a long clause. Its watches stay, harmlessly, until the next collection.
    pub fn delete(&mut self, clause: ClauseRef) {
        self.log.deleted(&self.numbering, self.arena.literals(clause));
        if !self.arena.flags(clause).has(Flag::Redundant) {
            self.irredundant_edges -= self.arena.len(clause);
        }
        self.arena.set_flag(clause, Flag::Garbage, true);
    }

    /// Records that the formula has no model.
    pub fn refute(&mut self) {
        if !std::mem::replace(&mut self.refuted, true) {
            self.log.derived(&self.numbering, &[]);
        }
    }

    /// Turns what was implied at the root into unit clauses, so that its reasons may be deleted.
    pub fn settle_units(&mut self) {
        for position in self.settled..self.trail.end_of(0) {
            let lit = self.trail.literals()[position];
            if self.trail.assigned(lit.var()).reason != Reason::GIVEN {
                self.log.derived(&self.numbering, &[lit]);
                self.trail.set_reason(lit.var(), Reason::GIVEN);
            }
        }
        self.settled = self.trail.end_of(0);
    }
}

//! Clauses entering and leaving the formula.

use super::{ClauseRef, Flag, Flags, Kernel, Lit, Reason, ShortClause, Value, ticks_for_words};
use crate::memory::push_small;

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
        self.input_edges += clause.len() as u64;
        if let (Some(witness), 2..) = (&mut self.witness, clause.len()) {
            witness.add(clause);
        }
        match clause[..] {
            [] => self.refute(),
            [unit] => {
                // The levels that do not touch it stay, and it joins them out of order.
                if !self.trail.is_unset(unit.var()) {
                    self.backtrack(self.trail.level_of(unit) - 1);
                }
                self.late_units += usize::from(self.trail.level() > 0);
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
    #[inline]
    pub fn store(&mut self, clause: &[Lit], flags: Flags) -> Reason {
        let redundant = flags.has(Flag::Redundant);
        if !redundant {
            self.irredundant_edges += clause.len();
        }
        if !redundant || clause.len() == 2 {
            clause.iter().for_each(|lit| self.traits[lit.var()].subsumption_done = false);
        }
        if let (&[first, second], true) = (clause, self.is_connected()) {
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
    #[inline]
    pub fn derive(&mut self, clause: &[Lit], flags: Flags) -> Reason {
        self.log.derived(&self.numbering, clause);
        self.store(clause, flags)
    }

    /// Fixes a literal that follows by unit propagation. It has no value above the root.
    pub fn derive_unit(&mut self, unit: Lit) {
        match self.trail.value(unit) {
            Value::True => {}
            Value::Unset => {
                self.log.derived(&self.numbering, &[unit]);
                self.trail.assign(unit, 0, Reason::GIVEN);
            }
            Value::False => {
                self.log.derived(&self.numbering, &[unit]);
                self.refute();
            }
        }
    }

    /// Deletes a clause of the arena. If it is watched, it must be detached or collected before the
    /// next propagation.
    #[inline]
    pub fn delete(&mut self, clause: ClauseRef) {
        self.log.deleted(&self.numbering, self.arena.literals(clause));
        self.discard(clause);
    }

    /// Deletes a clause without telling the proof.
    #[inline]
    pub(super) fn discard(&mut self, clause: ClauseRef) {
        if !self.arena.is_redundant(clause) {
            let literals = self.arena.literals(clause);
            self.irredundant_edges -= literals.len();
            literals.iter().for_each(|lit| self.traits[lit.var()].resisted_elimination = false);
        }
        self.arena.set_flag(clause, Flag::Garbage, true);
    }

    /// Deletes a watched binary clause.
    pub fn delete_binary(&mut self, clause: [Lit; 2], redundant: bool) {
        self.log.deleted(&self.numbering, &clause);
        self.watches.detach_binary(clause, redundant);
        if !redundant {
            self.irredundant_edges -= 2;
            clause.iter().for_each(|lit| self.traits[lit.var()].resisted_elimination = false);
        }
    }

    /// Takes a long clause off its watches.
    pub fn detach(&mut self, clause: ClauseRef) {
        for &lit in &self.arena.literals(clause)[..2] {
            self.statistics.ticks += ticks_for_words(2 * self.watches.of(lit).len()) as u64;
            self.watches.detach(lit, clause);
        }
    }

    /// Makes a clause irredundant, since it stands in for one that was.
    pub fn promote(&mut self, clause: ClauseRef) {
        if self.arena.is_redundant(clause) {
            self.arena.set_flags(clause, Flags::IRREDUNDANT);
            self.irredundant_edges += self.arena.len(clause);
        }
    }

    /// Replaces an unwatched clause by one that follows by unit propagation and is no longer.
    /// Returns whether that stays in its place, where it is not watched.
    pub fn replace(&mut self, clause: ClauseRef, new: &[Lit]) -> bool {
        match *new {
            [] => self.refute(),
            [unit] => self.derive_unit(unit),
            [_, _] if self.is_connected() => _ = self.derive(new, self.arena.flags(clause)),
            _ => {
                let old = self.arena.literals(clause);
                self.log.derived(&self.numbering, new);
                self.log.deleted(&self.numbering, old);
                if !self.arena.is_redundant(clause) {
                    self.irredundant_edges -= old.len() - new.len();
                    old.iter().for_each(|lit| self.traits[lit.var()].resisted_elimination = false);
                    new.iter().for_each(|lit| self.traits[lit.var()].subsumption_done = false);
                }
                self.arena.shorten(clause, new);
                return true;
            }
        }
        self.delete(clause);
        false
    }

    /// Takes the fixed literals out of a clause of a disconnected formula.
    /// Returns whether it stays.
    #[inline]
    pub fn purge(&mut self, clause: ClauseRef) -> bool {
        let is_unset = |lit: &Lit| self.trail.value(*lit) == Value::Unset;
        self.arena.literals(clause).iter().all(is_unset) || self.purge_fixed(clause)
    }

    fn purge_fixed(&mut self, clause: ClauseRef) -> bool {
        let literals = self.arena.literals(clause);
        if literals.iter().any(|&lit| self.trail.is_true(lit)) {
            self.delete(clause);
            return false;
        }
        let mut rest = ShortClause::new();
        for &lit in literals.iter().filter(|&&lit| !self.trail.is_false(lit)) {
            push_small(&mut rest, lit);
        }
        self.replace(clause, &rest)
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

//! The irredundant clauses of a disconnected formula, listed under each of their literals.

use super::subsumption::{Occurrence, signature};
use crate::kernel::{
    Arena, Assignment, ClauseRef, Clauses, Clock, Lists, Lit, Source, Stopped, Table, Var,
    ticks_for_words,
};
use crate::memory::List;

/// A longer clause keeps its false literals until the rebuild: taking them out one by one is
/// quadratic.
pub const MAX_TIDIED_LENGTH: usize = 1000;

/// Changes to the clauses go through here, so that the lists stay true. Deleted clauses leave
/// their lists late.
#[derive(Debug)]
pub struct Occurrences {
    lists: Lists<Occurrence>,
    /// Exact, unlike the lengths of the lists.
    counts: Table<Lit, u32>,
    /// How much of the trail has been taken out of the clauses.
    propagated: usize,
    /// Clauses that are new or shorter, for whoever wants to know.
    pub fresh: List<ClauseRef>,
    /// Variables whose counts have changed, each once.
    touched: List<Var>,
    is_touched: Table<Var, bool>,
    scratch: List<Lit>,
}

impl Occurrences {
    pub fn new(
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<Self, Stopped> {
        let mut this = Self {
            lists: Lists::with_room(clauses.variables()),
            counts: clock.table(clauses.variables(), 0)?,
            propagated: assignment.trail().len(),
            fresh: List::new(),
            touched: List::new(),
            is_touched: Table::filled(clauses.variables(), false),
            scratch: List::new(),
        };
        let mut cursor = ClauseRef::default();
        while let Some(clause) = clauses.arena().next_live(&mut cursor) {
            if !clauses.arena().is_redundant(clause) && clauses.purge(assignment, clause) {
                clauses.arena().literals(clause).iter().for_each(|&lit| this.counts[lit] += 1);
            }
            clock.spend(ticks_for_words(4 * clauses.arena().len(clause)))?;
        }
        for var in Var::all(clauses.variables()) {
            let counts = [this.count(var.positive()), this.count(!var.positive())];
            this.lists.lay_out(counts.map(|count| count + count.div_ceil(4)));
            clock.spend(2)?;
        }
        let mut cursor = ClauseRef::default();
        while let Some(clause) = clauses.arena().next_live(&mut cursor) {
            if !clauses.arena().is_redundant(clause) {
                this.list(clause, clauses.arena().literals(clause));
                clock.spend(1 + clauses.arena().len(clause) / 2)?;
            }
        }
        this.propagate(clauses, assignment, clock)?;
        Ok(this)
    }

    /// Covers new variables, up to `count` in all.
    pub fn grow(&mut self, count: usize) {
        self.lists.resize(count);
        self.counts.resize(count, 0);
        self.is_touched.resize(count, false);
    }

    #[inline]
    pub fn count(&self, lit: Lit) -> usize {
        self.counts[lit] as usize
    }

    /// The clauses with `lit`, among deleted ones.
    #[inline]
    pub fn of(&self, lit: Lit) -> &[Occurrence] {
        self.lists.of(lit)
    }

    /// The clauses with `lit`, and no others.
    #[inline]
    pub fn live(&mut self, arena: &Arena, lit: Lit, clock: &mut Clock) -> &[Occurrence] {
        if self.of(lit).len() > self.count(lit) {
            clock.count(self.of(lit).len());
            self.lists.retain(lit, |other| !arena.is_garbage(other.clause));
        }
        self.of(lit)
    }

    /// A variable whose counts have changed since it was last returned.
    #[inline]
    pub fn pop_touched(&mut self) -> Option<Var> {
        self.touched.pop().inspect(|&var| self.is_touched[var] = false)
    }

    /// Adds a clause that follows by unit propagation.
    #[inline]
    pub fn derive(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        literals: &[Lit],
        clock: &mut Clock,
    ) {
        let clause = clauses.arena().end();
        clauses.add(assignment, literals, Source::Derived);
        if literals.len() < 2 {
            return;
        }
        clock.count(literals.len());
        for &lit in literals {
            // Clearing out deleted clauses spares the list a move to more room.
            if self.lists.is_full(lit) && 4 * self.count(lit) < 3 * self.of(lit).len() {
                self.live(clauses.arena(), lit, clock);
            }
        }
        self.list(clause, literals);
        self.fresh.push(clause);
        for &lit in literals {
            self.counts[lit] += 1;
            self.touch(lit.var());
        }
    }

    #[inline]
    pub fn delete(&mut self, clauses: &mut Clauses, clause: ClauseRef) {
        self.uncount(clauses.arena().literals(clause));
        clauses.delete(clause);
    }

    /// Notes that a clause is about to go.
    #[inline]
    pub fn uncount(&mut self, clause: &[Lit]) {
        for &lit in clause {
            self.counts[lit] -= 1;
            self.touch(lit.var());
        }
    }

    /// Takes `dropped` out of a clause, whose rest must follow by unit propagation.
    pub fn strengthen(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clause: ClauseRef,
        dropped: Lit,
        clock: &mut Clock,
    ) {
        // Most often it is a resolvent, near the end of a long list.
        let passed = self.lists.remove_latest(dropped, |other| other.clause == clause);
        clock.count(ticks_for_words(2 * passed));
        self.shorten(clauses, assignment, clause, dropped, clock);
    }

    /// Takes the fixed literals out of every clause.
    pub fn propagate(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        while let Some(&unit) = assignment.trail().get(self.propagated) {
            self.propagated += 1;
            for lit in [unit, !unit] {
                while let Some(Occurrence { clause, .. }) = self.lists.pop(lit) {
                    if clauses.is_refuted() {
                        return Ok(());
                    } else if clauses.arena().is_garbage(clause) {
                    } else if lit == unit {
                        self.delete(clauses, clause);
                    } else if clauses.arena().len(clause) <= MAX_TIDIED_LENGTH {
                        self.shorten(clauses, assignment, clause, lit, clock);
                    }
                    clock.spend(2)?;
                }
            }
        }
        Ok(())
    }

    fn shorten(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clause: ClauseRef,
        dropped: Lit,
        clock: &mut Clock,
    ) {
        let mut rest = std::mem::take(&mut self.scratch);
        rest.clear();
        rest.extend(clauses.arena().literals(clause).iter().copied().filter(|&lit| lit != dropped));
        clock.count(rest.len());
        self.uncount(clauses.arena().literals(clause));
        if clauses.replace(assignment, clause, &rest) {
            rest.iter().for_each(|&lit| self.counts[lit] += 1);
            self.fresh.push(clause);
        }
        self.scratch = rest;
    }

    #[inline]
    fn list(&mut self, clause: ClauseRef, literals: &[Lit]) {
        let occurrence = Occurrence { clause, signature: signature(literals) };
        literals.iter().for_each(|&lit| self.lists.push(lit, occurrence));
    }

    #[inline]
    fn touch(&mut self, var: Var) {
        if !std::mem::replace(&mut self.is_touched[var], true) {
            self.touched.push(var);
        }
    }
}

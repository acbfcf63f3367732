//! The irredundant clauses of a disconnected formula, listed under each of their literals.

use super::subsumption::{Occurrence, signature};
use crate::kernel::{
    ClauseRef, Flags, Kernel, Lists, Lit, Poller, Stopped, Table, Var, ticks_for_words, variables,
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
    /// Disconnects the formula.
    pub fn new(kernel: &mut Kernel, poller: &mut Poller) -> Result<Self, Stopped> {
        kernel.disconnect(poller)?;
        let mut this = Self {
            lists: Lists::with_room(kernel.variables()),
            counts: kernel.table(0, poller)?,
            propagated: kernel.trail.literals().len(),
            fresh: List::new(),
            touched: List::new(),
            is_touched: Table::filled(kernel.variables(), false),
            scratch: List::new(),
        };
        let mut cursor = ClauseRef::default();
        while let Some(clause) = kernel.arena.next_live(&mut cursor) {
            if !kernel.arena.is_redundant(clause) && kernel.purge(clause) {
                kernel.arena.literals(clause).iter().for_each(|&lit| this.counts[lit] += 1);
            }
            poller.spend(&mut kernel.statistics, ticks_for_words(4 * kernel.arena.len(clause)))?;
        }
        for var in variables(kernel.variables()) {
            let counts = [this.count(var.positive()), this.count(!var.positive())];
            this.lists.lay_out(counts.map(|count| count + count.div_ceil(4)));
            poller.spend(&mut kernel.statistics, 2)?;
        }
        let mut cursor = ClauseRef::default();
        while let Some(clause) = kernel.arena.next_live(&mut cursor) {
            if !kernel.arena.is_redundant(clause) {
                this.list(clause, kernel.arena.literals(clause));
                poller.spend(&mut kernel.statistics, 1 + kernel.arena.len(clause) / 2)?;
            }
        }
        this.propagate(kernel, poller)?;
        Ok(this)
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
    pub fn live(&mut self, kernel: &mut Kernel, lit: Lit) -> &[Occurrence] {
        if self.of(lit).len() > self.count(lit) {
            kernel.statistics.ticks += self.of(lit).len() as u64;
            self.lists.retain(lit, |other| !kernel.arena.is_garbage(other.clause));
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
    pub fn derive(&mut self, kernel: &mut Kernel, literals: &[Lit]) {
        match *literals {
            [] => kernel.refute(),
            [unit] => kernel.derive_unit(unit),
            _ => {
                let clause = kernel.arena.end();
                kernel.derive(literals, Flags::IRREDUNDANT);
                kernel.statistics.ticks += literals.len() as u64;
                for &lit in literals {
                    // Clearing out deleted clauses spares the list a move to more room.
                    if self.lists.is_full(lit) && 4 * self.count(lit) < 3 * self.of(lit).len() {
                        self.live(kernel, lit);
                    }
                }
                self.list(clause, literals);
                self.fresh.push(clause);
                for &lit in literals {
                    self.counts[lit] += 1;
                    self.touch(lit.var());
                }
            }
        }
    }

    #[inline]
    pub fn delete(&mut self, kernel: &mut Kernel, clause: ClauseRef) {
        self.uncount(kernel, clause);
        kernel.delete(clause);
    }

    /// Notes that a clause is about to go.
    #[inline]
    pub fn uncount(&mut self, kernel: &Kernel, clause: ClauseRef) {
        for &lit in kernel.arena.literals(clause) {
            self.counts[lit] -= 1;
            self.touch(lit.var());
        }
    }

    /// Takes `dropped` out of a clause, whose rest must follow by unit propagation.
    pub fn strengthen(&mut self, kernel: &mut Kernel, clause: ClauseRef, dropped: Lit) {
        kernel.statistics.ticks += ticks_for_words(2 * self.of(dropped).len()) as u64;
        self.lists.retain(dropped, |other| other.clause != clause);
        self.shorten(kernel, clause, dropped);
    }

    /// Takes the fixed literals out of every clause.
    pub fn propagate(&mut self, kernel: &mut Kernel, poller: &mut Poller) -> Result<(), Stopped> {
        while let Some(&unit) = kernel.trail.literals().get(self.propagated) {
            self.propagated += 1;
            for lit in [unit, !unit] {
                while let Some(Occurrence { clause, .. }) = self.lists.pop(lit) {
                    if kernel.is_refuted() {
                        return Ok(());
                    } else if kernel.arena.is_garbage(clause) {
                    } else if lit == unit {
                        self.delete(kernel, clause);
                    } else if kernel.arena.len(clause) <= MAX_TIDIED_LENGTH {
                        self.shorten(kernel, clause, lit);
                    }
                    poller.spend(&mut kernel.statistics, 2)?;
                }
            }
        }
        Ok(())
    }

    fn shorten(&mut self, kernel: &mut Kernel, clause: ClauseRef, dropped: Lit) {
        let mut rest = std::mem::take(&mut self.scratch);
        rest.clear();
        rest.extend(kernel.arena.literals(clause).iter().copied().filter(|&lit| lit != dropped));
        kernel.statistics.ticks += rest.len() as u64;
        self.uncount(kernel, clause);
        if kernel.replace(clause, &rest) {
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

//! The user's clauses between `add` and the next solve.
//!
//! Adding only queues, so the last answer stays readable where it is, with no copy.

use crate::kernel::{Clock, Kernel, ShortClause, StableLit, Stopped, clauses_of};
use crate::memory::List;
use crate::proof::Proof;

/// A queue with fewer literals is never worth a rebuild, nor worth freeing.
const LARGE: usize = 4096;

#[derive(Debug, Clone, Default)]
pub struct ClauseQueue {
    /// Each clause is closed by [`StableLit::END`].
    literals: List<StableLit>,
    /// How far the kernel has taken them. A stop may leave it anywhere.
    taken: usize,
    /// How far the proof has been told of them.
    logged: usize,
    /// How far they have been searched for a unit.
    scanned: usize,
}

impl ClauseQueue {
    #[inline]
    pub fn push(&mut self, lit: StableLit) {
        self.literals.push(lit);
    }

    #[inline(always)]
    pub fn push_if_room(&mut self, lit: StableLit) -> bool {
        self.literals.push_if_room(lit)
    }

    /// The literals that the kernel has not taken, with the ends of their clauses.
    pub fn waiting(&self) -> &[StableLit] {
        &self.literals[self.taken..]
    }

    /// The closed clauses that the kernel has not taken.
    pub fn clauses(&self) -> impl Iterator<Item = &[StableLit]> {
        clauses_of(&self.literals[self.taken..])
    }

    /// The last of those, if none is open.
    #[inline]
    pub fn last_clause(&self) -> Option<&[StableLit]> {
        self.waiting().strip_suffix(&[StableLit::END])?.rsplit(|&lit| lit == StableLit::END).next()
    }

    /// No clause may be open.
    #[inline]
    pub fn log_inputs(&mut self, kernel: &mut Kernel, clock: &mut Clock) -> Result<(), Stopped> {
        let (log, numbering) = (kernel.clauses.log_mut(), kernel.variables.numbering());
        if log.proof().needs_inputs() || log.outbox().is_some() {
            for clause in clauses_of(&self.literals[self.logged..]) {
                log.tell_stable(Proof::input, numbering, clause);
                log.forward(numbering, clause);
                self.logged += clause.len() + 1;
                clock.wait_for(log.proof_mut());
                clock.heed_pending_stop()?;
            }
        }
        self.logged = self.literals.len();
        Ok(())
    }

    /// Whether a clause that is new since the last call has at most one literal that `is_open`.
    pub fn has_new_unit(&mut self, is_open: impl Fn(StableLit) -> bool) -> bool {
        let start = std::mem::replace(&mut self.scanned, self.literals.len()).max(self.taken);
        clauses_of(&self.literals[start..]).any(|clause| {
            let mut open = clause.iter().filter(|&&lit| is_open(lit));
            open.next().is_none_or(|first| open.all(|other| other == first))
        })
    }

    /// Admits the announced variables, and queues the clauses of those that return.
    pub fn admit(
        &mut self,
        kernel: &mut Kernel,
        phase: bool,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let admitted = kernel.admit_variables(phase, &mut self.literals, clock);
        self.logged = self.literals.len();
        admitted
    }

    /// Hands every clause to the kernel, whose variables must have been admitted.
    pub fn drain(&mut self, kernel: &mut Kernel, clock: &mut Clock) -> Result<(), Stopped> {
        let waiting = self.literals.len() - self.taken;
        // Laying the watches out once is cheaper than growing each list.
        if waiting > LARGE && waiting as u64 > kernel.clauses.rebuild_cost() / 4 {
            kernel.disconnect(clock)?;
        }
        let mut scratch = ShortClause::new();
        for clause in clauses_of(&self.literals[self.taken..]) {
            if kernel.clauses.is_refuted() {
                break;
            }
            self.taken += clause.len() + 1;
            clock.spend(kernel.add_given(clause, &mut scratch))?;
        }
        if self.literals.capacity() > LARGE {
            self.literals = List::new();
        }
        self.literals.clear();
        (self.taken, self.logged, self.scanned) = (0, 0, 0);
        kernel.reconnect(clock)
    }
}

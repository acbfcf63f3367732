//! The user's clauses between `add` and the next solve.
//!
//! Adding only queues, so the last answer stays readable where it is, with no copy.

use crate::kernel::{Kernel, Poller, ShortClause, Stopped};
use crate::memory::{List, push_small};

/// A queue with fewer literals is never worth a rebuild, nor worth freeing.
const LARGE: usize = 4096;

#[derive(Debug, Clone, Default)]
pub struct ClauseQueue {
    /// Each clause ends with a 0.
    literals: List<i32>,
    /// How far the kernel has taken them. A stop may leave it anywhere.
    taken: usize,
    /// How far the proof has been told of them.
    logged: usize,
}

impl ClauseQueue {
    #[inline]
    pub fn push(&mut self, literal: i32) {
        self.literals.push(literal);
    }

    pub fn has_open_clause(&self) -> bool {
        self.literals.last().is_some_and(|&literal| literal != 0)
    }

    /// The literals that the kernel has not taken, with their zeros.
    pub fn waiting(&self) -> &[i32] {
        &self.literals[self.taken..]
    }

    /// The closed clauses that the kernel has not taken.
    pub fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        clauses_of(&self.literals[self.taken..])
    }

    pub fn log_inputs(&mut self, kernel: &mut Kernel) {
        if kernel.log.proof.is_active() {
            clauses_of(&self.literals[self.logged..])
                .for_each(|clause| kernel.log.proof.input(clause));
        }
        self.logged = self.literals.len();
    }

    /// Admits the announced variables, and queues the clauses of those that return.
    pub fn admit(
        &mut self,
        kernel: &mut Kernel,
        phase: bool,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let admitted = kernel.admit_variables(phase, &mut self.literals, poller);
        self.logged = self.literals.len();
        admitted
    }

    /// Hands every clause to the kernel, whose variables must have been admitted.
    pub fn drain(&mut self, kernel: &mut Kernel, poller: &mut Poller) -> Result<(), Stopped> {
        let waiting = self.literals.len() - self.taken;
        // Laying the watches out once is cheaper than growing each list.
        if waiting > LARGE && waiting as u64 > kernel.rebuild_cost() / 8 {
            kernel.disconnect(poller)?;
        }
        let mut internal = ShortClause::new();
        for clause in clauses_of(&self.literals[self.taken..]) {
            if kernel.is_refuted() {
                break;
            }
            internal.clear();
            for &literal in clause {
                push_small(&mut internal, kernel.numbering.admitted(literal));
            }
            kernel.add_input(&mut internal);
            self.taken += clause.len() + 1;
            poller.spend(&mut kernel.statistics, 1 + clause.len())?;
        }
        if self.literals.capacity() > LARGE {
            self.literals = List::new();
        }
        self.literals.clear();
        (self.taken, self.logged) = (0, 0);
        kernel.reconnect(poller)
    }
}

fn clauses_of(literals: &[i32]) -> impl Iterator<Item = &[i32]> {
    literals.split_inclusive(|&literal| literal == 0).filter_map(|clause| clause.strip_suffix(&[0]))
}

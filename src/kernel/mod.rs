//! What search and simplification both work on: the formula, the assignment and the orders.

mod analyze;
mod arena;
mod clauses;
mod collect;
mod failed;
mod heap;
mod literal;
mod log;
mod marks;
mod minimize;
mod numbering;
mod order;
mod phases;
mod poll;
mod propagate;
mod queue;
mod rebuild;
mod residual;
mod shrink;
mod tiers;
mod trail;
mod watches;

pub use analyze::{Analyzer, ConflictLevel};
pub use arena::{Arena, ClauseRef, Flag, Flags};
pub use heap::Heap;
pub use literal::{Key, Lit, Table, Value, Var, literals, variables};
pub use log::Log;
pub use numbering::Numbering;
pub use order::{Mode, Order};
pub use phases::Phases;
pub use poll::{Poller, Stopped, ticks_for_words};
pub use propagate::{Conflict, Propagation};
pub use queue::Queue;
pub use residual::Kind;
pub use tiers::Tiers;
pub use trail::{Cause, Reason, Trail};
pub use watches::{Watch, Watches};

use crate::Statistics;

/// A clause being built, which is usually short.
pub type ShortClause = smallvec::SmallVec<[Lit; 16]>;

/// The formula and its assignment, in the internal numbering.
#[derive(Debug, Default)]
pub struct Kernel {
    pub arena: Arena,
    pub watches: Watches,
    pub trail: Trail,
    pub order: Order,
    pub phases: Phases,
    pub numbering: Numbering,
    pub log: Log,
    pub statistics: Statistics,
    /// The literals of all irredundant clauses, counted.
    pub irredundant_edges: usize,
    refuted: bool,
    /// How many root literals have been settled.
    settled: usize,
    /// How many root literals the last rebuild took out of the clauses.
    purged: usize,
    rebuild: Option<rebuild::Stage>,
}

impl Kernel {
    pub fn variables(&self) -> usize {
        self.phases.saved.len()
    }

    /// Gives the variables announced to the numbering their place in every table.
    pub fn admit_variables(&mut self, initial_phase: bool) {
        let count = self.numbering.admit_announced();
        if count > self.variables() {
            self.watches.resize(count);
            self.trail.resize(count);
            self.order.grow(count);
            self.phases.resize(count, initial_phase);
        }
    }

    /// Whether the empty clause has been derived.
    #[inline]
    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    /// Returns to `level`, saving the phases of what it unassigns.
    pub fn backtrack(&mut self, level: u32) {
        if level >= self.trail.level() {
            return;
        }
        let saved = &mut self.phases.saved;
        match self.order.mode() {
            Mode::Focused => self.trail.backtrack(level, |lit| {
                saved[lit.var()] = lit.is_positive();
                self.order.queue.note_unassigned(lit.var());
            }),
            Mode::Stable => self.trail.backtrack(level, |lit| {
                saved[lit.var()] = lit.is_positive();
                self.order.heap.insert(lit.var());
            }),
        }
    }

    /// Propagates to the end, or to a conflict.
    #[inline]
    pub fn propagate_polling(&mut self, poller: &mut Poller) -> Result<Option<Conflict>, Stopped> {
        loop {
            match self.propagate(poller.next()) {
                Propagation::Complete => return Ok(None),
                Propagation::Conflict(conflict) => return Ok(Some(conflict)),
                Propagation::Paused => poller.poll(&self.statistics)?,
            }
        }
    }
}

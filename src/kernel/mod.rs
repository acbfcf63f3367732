//! What search and simplification both work on: the formula, the assignment and the orders.

mod admit;
mod analyze;
mod arena;
mod clauses;
mod collect;
mod cone;
mod heap;
mod lists;
mod literal;
mod log;
mod marks;
mod minimize;
mod numbering;
mod order;
mod paced;
mod phases;
mod poll;
mod propagate;
mod query;
mod queue;
mod rebuild;
mod removed;
mod renumber;
mod residual;
mod shrink;
mod tiers;
mod trail;
mod traits;
mod watches;
mod weights;
mod witness;

pub use analyze::{Analyzer, ConflictLevel};
pub use arena::{Arena, ClauseRef, Flag, Flags};
pub use cone::Cone;
pub use heap::Heap;
pub use lists::Lists;
pub use literal::{Key, Lit, Table, Value, Var, literals, variables};
pub use log::Log;
pub use numbering::{Numbering, Place};
pub use order::{Mode, Order};
pub use phases::Phases;
pub use poll::{Poller, Stopped, ticks_for_words};
pub use propagate::{Conflict, Propagation};
pub use query::Query;
pub use queue::Queue;
pub use removed::{Model, Removed};
pub use residual::{Kind, Origin};
pub use tiers::Tiers;
pub use trail::{Cause, Reason, Trail};
pub use traits::Traits;
pub use watches::{Watch, Watches};
pub use weights::Weights;
pub use witness::Witness;

use crate::Statistics;
use crate::memory::List;

/// A clause being built, which is usually short.
pub type ShortClause = smallvec::SmallVec<[Lit; 16]>;

/// The formula and its assignment, in the internal numbering.
#[derive(Debug, Clone, Default)]
pub struct Kernel {
    pub arena: Arena,
    pub watches: Watches,
    pub trail: Trail,
    pub order: Order,
    pub phases: Phases,
    pub numbering: Numbering,
    pub traits: Table<Var, Traits>,
    pub removed: Removed,
    pub query: Query,
    pub witness: Option<Box<Witness>>,
    /// The glue counts of variables that gave up their number, by the user's.
    pub retired_glue_counts: List<(i32, u32)>,
    pub log: Log,
    pub statistics: Statistics,
    /// The literals of all irredundant clauses, counted.
    pub irredundant_edges: usize,
    /// The literals of all clauses that the user has added or brought back, counted.
    pub input_edges: u64,
    refuted: bool,
    /// The user's units since the last rebuild that joined the trail above the root.
    late_units: usize,
    /// How many root literals have been settled.
    settled: usize,
    /// How many root literals the last rebuild took out of the clauses.
    purged: usize,
    rebuild: Option<Box<rebuild::Rebuild>>,
}

impl Kernel {
    pub fn variables(&self) -> usize {
        self.phases.saved.len()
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

    /// Returns to `level` from decisions that were only trials, and leaves no trace of them.
    #[inline]
    pub fn retract(&mut self, level: u32) {
        if level < self.trail.level() {
            self.trail.backtrack(level, |_| ());
        }
    }

    /// Propagates at the root, and refutes the formula on a conflict. Returns whether it stands.
    pub fn propagate_units(&mut self, poller: &mut Poller) -> Result<bool, Stopped> {
        debug_assert_eq!(self.trail.level(), 0);
        if !self.refuted && self.propagate_polling(poller)?.is_some() {
            self.refute();
        }
        self.settle_units();
        Ok(!self.refuted)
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

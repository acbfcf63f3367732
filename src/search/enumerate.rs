//! Enumeration: each model is blocked by a clause before the next solve.
//!
//! Left alone, those clauses pile up and every solve visits them. Deciding on their variables
//! first, and always in one order, walks the models depth first. Each conflict then teaches a clause
//! that subsumes the blocking clauses behind it, and few remain.

use crate::Statistics;
use crate::kernel::{Assignment, Clauses, Lit, StableLit, Variables};
use crate::memory::List;

/// Guidance is begun, and judged, only after this many solves.
const LEAST_SOLVES: u64 = 64;
/// It begins once one edge in this many is of a blocking clause.
const BLOCKING_SHARE: usize = 8;
/// It ends with this many conflicts in one solve: the next model is hard to find.
const MAX_CONFLICTS: u64 = 100;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Watching,
    Guiding,
    /// Too little was subsumed, so the clauses are not of that kind.
    Futile,
}

/// Follows a streak of solves, of which each has blocked the model before it.
#[derive(Debug, Clone, Default)]
pub struct Enumerator {
    stage: Stage,
    /// Since the stage began.
    solves: u64,
    subsumed: u64,
    edges: usize,
    ticks_before: u64,
    /// The latest blocking clause, by variable.
    blocking: List<StableLit>,
    /// The literals before this one are assigned, as of this many conflicts.
    next: usize,
    conflicts: u64,
    conflict_limit: u64,
}

impl Enumerator {
    #[inline]
    pub fn is_guiding(&self) -> bool {
        self.stage == Stage::Guiding
    }

    /// Call it before a solve, with its last new clause if the last model makes that false.
    #[inline]
    pub fn note_solve(
        &mut self,
        blocking: Option<&[StableLit]>,
        clauses: &Clauses,
        statistics: &Statistics,
    ) {
        match blocking {
            Some(clause) => self.extend_streak(clause, clauses, statistics),
            None => (self.stage, self.solves) = (Stage::Watching, 0),
        }
    }

    fn extend_streak(&mut self, clause: &[StableLit], clauses: &Clauses, statistics: &Statistics) {
        if self.solves == 0 {
            (self.subsumed, self.edges, self.ticks_before) = (0, 0, statistics.ticks);
        }
        self.solves += 1;
        self.edges += clause.len();
        if self.solves >= LEAST_SOLVES {
            let mean_ticks = (statistics.ticks - self.ticks_before) / self.solves;
            match self.stage {
                // Guidance assigns every variable in each solve, which mending need not.
                Stage::Watching
                    if BLOCKING_SHARE * self.edges > clauses.irredundant_edges()
                        && mean_ticks > clauses.variables() as u64 =>
                {
                    (self.stage, self.solves) = (Stage::Guiding, 1);
                }
                Stage::Guiding if 4 * self.subsumed < self.solves => self.stage = Stage::Futile,
                _ => {}
            }
        }
        if self.is_guiding() {
            self.blocking.clear();
            self.blocking.extend_from_slice(clause);
            self.blocking.sort_unstable_by_key(|lit| lit.variable());
            (self.next, self.conflict_limit) = (0, statistics.conflicts + MAX_CONFLICTS);
        }
    }

    pub fn note_subsumed(&mut self, clauses: usize) {
        self.subsumed += clauses as u64;
    }

    /// The next decision, which leads toward the last model, unless the usual order is to choose.
    #[inline]
    pub fn decision(
        &mut self,
        variables: &Variables,
        assignment: &Assignment,
        conflicts: u64,
    ) -> Option<Lit> {
        if !self.is_guiding() || conflicts >= self.conflict_limit {
            return None;
        }
        let is_at_query = assignment.level() == assignment.query().levels();
        if std::mem::replace(&mut self.conflicts, conflicts) != conflicts || is_at_query {
            self.next = 0;
        }
        while let Some(&lit) = self.blocking.get(self.next) {
            self.next += 1;
            let dense = variables.numbering().dense(lit);
            if let Some(lit) = dense.filter(|lit| assignment.is_unset(lit.var())) {
                return Some(!lit);
            }
        }
        None
    }
}

//! The clauses of a conflict that the learned clause subsumes.

use crate::kernel::assignment::{Assignment, Cause, ClauseRef};
use crate::kernel::clauses::{Arena, Conflict};
use crate::kernel::variables::Lit;
use crate::memory::List;

#[derive(Debug, Clone, Default)]
pub struct Subsumed {
    sorted: List<Lit>,
    clauses: List<ClauseRef>,
}

impl Subsumed {
    /// Looks at the conflict, and at the reasons on its level, which is the current one. None of
    /// them is a reason after the backjump.
    pub fn find(&mut self, arena: &Arena, assignment: &Assignment, conflict: Conflict, by: &[Lit]) {
        self.sorted.clear();
        self.sorted.extend_from_slice(by);
        self.sorted.sort_unstable();
        let level = assignment.level();
        let reasons = assignment.trail()[assignment.end_of(level - 1)..].iter().filter_map(|lit| {
            let assigned = assignment.assigned(lit.var());
            match assigned.reason.cause() {
                Cause::Long(clause) if assigned.level == level => Some(clause),
                _ => None,
            }
        });
        let falsified = if let Conflict::Long(clause) = conflict { Some(clause) } else { None };
        let is_subsumed = |&clause: &ClauseRef| {
            let is_shared = |lit: &&Lit| self.sorted.binary_search(lit).is_ok();
            arena.len(clause) >= by.len()
                && arena.literals(clause).iter().filter(is_shared).count() == by.len()
        };
        self.clauses.clear();
        self.clauses.extend(reasons.chain(falsified).filter(is_subsumed));
    }

    /// Those that [`Self::find`] found.
    pub fn clauses(&self) -> &[ClauseRef] {
        &self.clauses
    }
}

//! Finding the literals whose reasons a propagator must give before an analysis can run.
//!
//! It walks ahead of the analysis, which so never has to call out. An explanation may sink its
//! literal to a lower level, and the analysis then meets no more than this walk did.

use super::marks::Frontier;
use crate::kernel::assignment::{Assignment, Cause, Mark, Reason};
use crate::kernel::clauses::{Arena, Clauses};
use crate::kernel::variables::Lit;
use crate::memory::List;

/// Gives a true literal its reason.
pub trait Explain<E>: FnMut(&mut Clauses, &mut Assignment, Lit) -> Result<(), E> {}

impl<E, F: FnMut(&mut Clauses, &mut Assignment, Lit) -> Result<(), E>> Explain<E> for F {}

#[derive(Debug, Default)]
pub struct Unexplained {
    /// The level whose literals go to the frontier, or 0 for none.
    level: u32,
    frontier: Frontier,
    /// False literals: those of that level, and the others.
    on_level: List<Lit>,
    below: List<Lit>,
}

/// It holds nothing between walks, so a copy starts empty.
impl Clone for Unexplained {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Unexplained {
    /// Starts a walk from these false literals.
    pub fn start(&mut self, assignment: &mut Assignment, falsified: &[Lit], is_conflict: bool) {
        let levels = falsified.iter().map(|&lit| assignment.level_of(lit));
        self.level = levels.max().filter(|_| is_conflict).unwrap_or(0);
        self.frontier.cover(assignment.trail().len());
        falsified.iter().for_each(|&lit| self.reach(assignment, lit));
    }

    /// Explains a conflict up to its first implication point. Going further would let the learned
    /// clause shrink more, but the reasons cost as much as that gains.
    pub fn explain_conflict<E>(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        explain: &mut impl Explain<E>,
    ) -> Result<(), E> {
        let outcome = self.resolve(clauses, assignment, explain);
        self.finish(assignment);
        outcome
    }

    /// Explains all that the literals rest on.
    pub fn explain_all<E>(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        explain: &mut impl Explain<E>,
    ) -> Result<(), E> {
        let outcome = self.descend(clauses, assignment, explain);
        self.finish(assignment);
        outcome
    }

    fn resolve<E>(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        explain: &mut impl Explain<E>,
    ) -> Result<(), E> {
        while self.frontier.len() > 1 {
            let lit = assignment.trail()[self.frontier.pop()];
            if assignment.assigned(lit.var()).reason == Reason::EXTERNAL {
                explain(clauses, assignment, lit)?;
            }
            if assignment.level_of(lit) < self.level {
                self.below.push(!lit);
            } else {
                self.reach_reason(clauses.arena(), assignment, lit);
            }
        }
        Ok(())
    }

    fn descend<E>(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        explain: &mut impl Explain<E>,
    ) -> Result<(), E> {
        let mut done = 0;
        while let Some(&falsified) = self.below.get(done) {
            if assignment.assigned(falsified.var()).reason == Reason::EXTERNAL {
                explain(clauses, assignment, !falsified)?;
            }
            self.reach_reason(clauses.arena(), assignment, !falsified);
            done += 1;
        }
        Ok(())
    }

    fn reach_reason(&mut self, arena: &Arena, assignment: &mut Assignment, lit: Lit) {
        match assignment.assigned(lit.var()).reason.cause() {
            Cause::Given => {}
            Cause::Binary(other) => self.reach(assignment, other),
            Cause::Long(clause) => {
                arena.literals(clause).iter().for_each(|&other| self.reach(assignment, other))
            }
        }
    }

    #[inline]
    fn reach(&mut self, assignment: &mut Assignment, lit: Lit) {
        let assigned = assignment.assigned(lit.var());
        if assigned.level == 0 || assigned.is_marked() {
            return;
        }
        assignment.mark(lit.var(), Mark::Seen);
        if assigned.level == self.level {
            self.frontier.insert(assigned.position);
            self.on_level.push(lit);
        } else {
            self.below.push(lit);
        }
    }

    fn finish(&mut self, assignment: &mut Assignment) {
        self.on_level.iter().chain(&self.below).for_each(|lit| assignment.unmark(lit.var()));
        self.frontier.clear();
        self.on_level.clear();
        self.below.clear();
    }
}

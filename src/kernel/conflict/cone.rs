//! Which decisions some false literals rest on.

use crate::kernel::assignment::{Assignment, Cause, ClauseRef, Mark};
use crate::kernel::clauses::Arena;
use crate::kernel::clock::Clock;
use crate::kernel::variables::Lit;
use crate::memory::List;

/// Walks the implication graph backward.
#[derive(Debug, Clone, Default)]
pub struct Cone {
    /// False literals, whose reasons are followed in turn.
    reached: List<Lit>,
    decisions: List<Lit>,
}

impl Cone {
    /// Returns the decisions behind `falsified`, and shows `visit` each long reason on the way.
    #[inline]
    pub fn trace(
        &mut self,
        arena: &Arena,
        assignment: &mut Assignment,
        falsified: &[Lit],
        clock: &mut Clock,
        mut visit: impl FnMut(ClauseRef, &[Lit]),
    ) -> &[Lit] {
        self.reached.clear();
        self.decisions.clear();
        falsified.iter().for_each(|&lit| self.reach(assignment, lit));
        let mut followed = 0;
        while let Some(&lit) = self.reached.get(followed) {
            followed += 1;
            match assignment.assigned(lit.var()).reason.cause() {
                Cause::Given => self.decisions.push(!lit),
                Cause::Binary(other) => self.reach(assignment, other),
                Cause::Long(clause) => {
                    let literals = arena.literals(clause);
                    literals.iter().for_each(|&other| self.reach(assignment, other));
                    visit(clause, literals);
                }
            }
        }
        clock.count(self.reached.len());
        self.reached.iter().for_each(|lit| assignment.unmark(lit.var()));
        &self.decisions
    }

    #[inline]
    fn reach(&mut self, assignment: &mut Assignment, lit: Lit) {
        if assignment.level_of(lit) > 0 && !assignment.has_mark(lit.var(), Mark::Seen) {
            assignment.mark(lit.var(), Mark::Seen);
            self.reached.push(lit);
        }
    }
}

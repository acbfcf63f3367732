//! Which decisions some false literals rest on.

use super::marks::Mark;
use super::{Cause, ClauseRef, Kernel, Lit, Trail};
use crate::memory::List;

/// Walks the implication graph backward.
#[derive(Debug, Clone, Default)]
pub struct Cone {
    /// False literals, whose reasons are followed in turn.
    reached: List<Lit>,
    /// What the last walk found.
    pub decisions: List<Lit>,
}

impl Cone {
    /// Finds the decisions behind `falsified`, and shows `visit` each long reason on the way.
    #[inline]
    pub fn trace(
        &mut self,
        Kernel { trail, arena, statistics, .. }: &mut Kernel,
        falsified: &[Lit],
        mut visit: impl FnMut(ClauseRef, &[Lit]),
    ) {
        self.reached.clear();
        self.decisions.clear();
        falsified.iter().for_each(|&lit| self.reach(trail, lit));
        let mut followed = 0;
        while let Some(&lit) = self.reached.get(followed) {
            followed += 1;
            match trail.assigned(lit.var()).reason.cause() {
                Cause::Given => self.decisions.push(!lit),
                Cause::Binary(other) => self.reach(trail, other),
                Cause::Long(clause) => {
                    let literals = arena.literals(clause);
                    literals.iter().for_each(|&other| self.reach(trail, other));
                    visit(clause, literals);
                }
            }
        }
        statistics.ticks += self.reached.len() as u64;
        self.reached.iter().for_each(|lit| trail.unmark(lit.var()));
    }

    #[inline]
    fn reach(&mut self, trail: &mut Trail, lit: Lit) {
        if trail.level_of(lit) > 0 && !trail.has_mark(lit.var(), Mark::Seen) {
            trail.mark(lit.var(), Mark::Seen);
            self.reached.push(lit);
        }
    }
}

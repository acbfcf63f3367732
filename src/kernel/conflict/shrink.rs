//! Replacing all of a learned clause's literals on one level by that level's own implication
//! point, where that brings in no other literal (Fleury and Biere, SAT 2021).

use super::marks::Frontier;
use super::minimize::Minimizer;
use crate::kernel::assignment::{Assignment, Cause};
use crate::kernel::clauses::Arena;
use crate::kernel::variables::Lit;

impl Minimizer {
    /// The one literal that can stand for those at `positions`, which are all on `level`.
    pub(super) fn shrink(
        &mut self,
        assignment: &mut Assignment,
        arena: &Arena,
        frontier: &mut Frontier,
        level: u32,
        positions: impl Iterator<Item = u32>,
    ) -> Option<Lit> {
        positions.for_each(|position| frontier.insert(position));
        self.resolved.clear();
        loop {
            let position = frontier.pop();
            let lit = assignment.trail()[position];
            self.resolved.push(lit.var());
            if frontier.len() == 0 {
                self.earliest[level as usize] = position as u32;
                while let Some(var) = self.resolved.pop() {
                    self.record(assignment, var, true);
                }
                return Some(!lit);
            }
            let stays_on_level = match assignment.assigned(lit.var()).reason.cause() {
                Cause::Given => false,
                Cause::Binary(other) => self.absorb(assignment, arena, frontier, level, other),
                Cause::Long(clause) => {
                    self.ticks += 1;
                    let mut others = arena.literals(clause).iter().filter(|&&other| other != lit);
                    others.all(|&other| self.absorb(assignment, arena, frontier, level, other))
                }
            };
            if !stays_on_level {
                frontier.clear();
                return None;
            }
        }
    }

    /// Takes in one antecedent. Returns false if it would lengthen the clause.
    #[inline]
    fn absorb(
        &mut self,
        assignment: &mut Assignment,
        arena: &Arena,
        frontier: &mut Frontier,
        level: u32,
        antecedent: Lit,
    ) -> bool {
        let assigned = assignment.assigned(antecedent.var());
        if assigned.level == level {
            frontier.insert(assigned.position);
            return true;
        }
        self.is_covered(assignment, arena, antecedent.var())
    }
}

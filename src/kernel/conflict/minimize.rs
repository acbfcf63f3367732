//! Dropping the literals of a learned clause that its other literals imply (Sörensson and Biere,
//! SAT 2009), with a stack of its own in place of recursion.

use super::marks::Frontier;
use crate::kernel::assignment::{Assignment, Cause, ClauseRef, Mark};
use crate::kernel::clauses::Arena;
use crate::kernel::variables::{Lit, Var};
use crate::memory::List;

/// How many reasons deep the search for a cover goes.
const MAX_DEPTH: usize = 1000;

/// A clause of more literals is put in order by the trail.
const MANY_MEMBERS: usize = 256;

const NOT_IN_CLAUSE: u32 = u32::MAX;

/// A variable whose reason is being checked.
#[derive(Debug, Clone, Copy)]
struct Step {
    var: Var,
    /// The long reason, and how many of its literals are done.
    rest: Option<(ClauseRef, u32)>,
}

/// The literals of a learned clause below the conflict level.
#[derive(Debug, Default)]
pub(super) struct Minimizer {
    /// Level in the high half and trail position in the low, so that they sort.
    members: List<u64>,
    /// For each level, the trail position of its first literal in the clause.
    pub(super) earliest: List<u32>,
    pub(super) marked: List<Var>,
    pub(super) resolved: List<Var>,
    stack: List<Step>,
    pub(super) ticks: u64,
}

impl Minimizer {
    #[inline]
    pub fn start(&mut self, level: u32) {
        if self.earliest.len() <= level as usize {
            self.earliest.resize(level as usize + 1, NOT_IN_CLAUSE);
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.members.len()
    }

    #[inline]
    pub fn include(&mut self, assignment: &mut Assignment, var: Var) {
        let assigned = assignment.assigned(var);
        assignment.mark(var, Mark::Covered);
        self.members.push(u64::from(assigned.level) << 32 | u64::from(assigned.position));
        let earliest = &mut self.earliest[assigned.level as usize];
        *earliest = assigned.position.min(*earliest);
    }

    /// Shows `keep` the literals that stay, by rising level, and returns the ticks spent.
    /// With a `frontier` to work in, it shrinks as well.
    pub fn finish(
        &mut self,
        assignment: &mut Assignment,
        arena: &Arena,
        mut frontier: Option<&mut Frontier>,
        mut keep: impl FnMut(Lit),
    ) -> u64 {
        let mut members = std::mem::take(&mut self.members);
        if members.len() > MANY_MEMBERS
            && let Some(frontier) = &mut frontier
        {
            // The order of the trail is nearly that of the levels, and leaves little to sort.
            members.iter().for_each(|&member| frontier.insert(member as u32));
            for member in members.iter_mut().rev() {
                let position = frontier.pop();
                let level = assignment.level_of(assignment.trail()[position]);
                *member = u64::from(level) << 32 | position as u64;
            }
        }
        members.sort_unstable();
        for block in members.chunk_by(|first, second| first >> 32 == second >> 32) {
            let level = (block[0] >> 32) as u32;
            let positions = block.iter().map(|&member| member as u32);
            if block.len() > 1
                && let Some(frontier) = &mut frontier
                && let Some(lit) =
                    self.shrink(assignment, arena, frontier, level, positions.clone())
            {
                keep(lit);
                continue;
            }
            // The first literal of a level rests on a decision that the others do not imply.
            keep(!assignment.trail()[block[0] as u32 as usize]);
            for position in positions.skip(1) {
                let lit = assignment.trail()[position as usize];
                if !self.reason_is_covered(assignment, arena, lit.var()) {
                    keep(!lit);
                }
            }
        }
        members.iter().for_each(|&member| self.earliest[(member >> 32) as usize] = NOT_IN_CLAUSE);
        members.clear();
        self.members = members;
        std::mem::take(&mut self.ticks)
    }

    pub fn unmark(&mut self, assignment: &mut Assignment) {
        self.marked.iter().for_each(|&var| assignment.unmark(var));
        self.marked.clear();
    }

    /// Whether the clause's literals imply the value of `var`.
    #[inline]
    pub(super) fn is_covered(
        &mut self,
        assignment: &mut Assignment,
        arena: &Arena,
        var: Var,
    ) -> bool {
        self.known_cover(assignment, var).unwrap_or_else(|| {
            let covered = self.reason_is_covered(assignment, arena, var);
            self.record(assignment, var, covered);
            covered
        })
    }

    /// The answer, if it needs no look at the reason.
    #[inline]
    fn known_cover(&self, assignment: &Assignment, var: Var) -> Option<bool> {
        let assigned = assignment.assigned(var);
        if assigned.level == 0 || assignment.has_mark(var, Mark::Covered) {
            return Some(true);
        }
        let precedes_clause = assigned.position <= self.earliest[assigned.level as usize];
        (precedes_clause || assignment.has_mark(var, Mark::Poisoned)).then_some(false)
    }

    #[inline]
    pub(super) fn record(&mut self, assignment: &mut Assignment, var: Var, covered: bool) {
        assignment.mark(var, if covered { Mark::Covered } else { Mark::Poisoned });
        self.marked.push(var);
    }

    /// Whether every other literal in the reason of `root` is covered. It marks all but `root`.
    fn reason_is_covered(&mut self, assignment: &mut Assignment, arena: &Arena, root: Var) -> bool {
        let mut entering = root;
        'descend: loop {
            let mut step = Step { var: entering, rest: None };
            let mut unproven = match assignment.assigned(entering).reason.cause() {
                Cause::Given => Some((entering, Some(false))),
                Cause::Binary(other) => self.unless_covered(assignment, other.var()),
                Cause::Long(clause) => {
                    self.ticks += 1;
                    step.rest = Some((clause, 0));
                    self.next_unproven(assignment, arena, &mut step)
                }
            };
            loop {
                match unproven {
                    Some((var, None)) if self.stack.len() < MAX_DEPTH => {
                        self.stack.push(step);
                        entering = var;
                        continue 'descend;
                    }
                    Some(_) => {
                        while let Some(parent) = self.stack.pop() {
                            self.record(assignment, step.var, false);
                            step = parent;
                        }
                        return false;
                    }
                    None => {
                        let Some(parent) = self.stack.pop() else { return true };
                        self.record(assignment, step.var, true);
                        step = parent;
                        unproven = self.next_unproven(assignment, arena, &mut step);
                    }
                }
            }
        }
    }

    #[inline]
    fn unless_covered(&self, assignment: &Assignment, var: Var) -> Option<(Var, Option<bool>)> {
        let known = self.known_cover(assignment, var);
        (known != Some(true)).then_some((var, known))
    }

    /// The step's next antecedent that is not known to be covered, with what is known of it.
    #[inline]
    fn next_unproven(
        &self,
        assignment: &Assignment,
        arena: &Arena,
        step: &mut Step,
    ) -> Option<(Var, Option<bool>)> {
        let (clause, done) = step.rest.as_mut()?;
        arena.literals(*clause)[*done as usize..].iter().find_map(|lit| {
            *done += 1;
            if lit.var() == step.var { None } else { self.unless_covered(assignment, lit.var()) }
        })
    }
}

//! From a conflict to a learned clause: resolution up to the first unique implication point.

use super::marks::{Frontier, LevelCounter};
use super::minimize::Minimizer;
use crate::Statistics;
use crate::kernel::assignment::{Assignment, Cause, ClauseRef, Mark};
use crate::kernel::clauses::{Arena, Clauses, Conflict, Flag, Tiers};
use crate::kernel::variables::{Lit, ShortClause, Var};
use crate::memory::{List, push_small};

/// How to analyse a conflict of the search. The default serves a trial.
#[derive(Debug, Default)]
pub struct Settings<'a> {
    /// They are told the glue of each learned clause that takes part.
    pub tiers: Option<&'a mut Tiers>,
    /// How many of the first levels are assumptions.
    pub assumed: u32,
    pub shrink: bool,
}

/// Learns clauses, and holds the last one.
#[derive(Debug, Default)]
pub struct Analyzer {
    clause: ShortClause,
    glue: u32,
    seen: List<Var>,
    oversized: List<(ClauseRef, Lit)>,
    frontier: Frontier,
    levels: LevelCounter,
    minimizer: Minimizer,
}

/// It holds nothing between conflicts, so a copy starts empty.
impl Clone for Analyzer {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Analyzer {
    /// The asserting literal, then the others by falling level.
    #[inline]
    pub fn clause(&self) -> &[Lit] {
        &self.clause
    }

    /// The levels of the clause minus one, with all assumptions counting as one level.
    #[inline]
    pub fn glue(&self) -> u32 {
        self.glue
    }

    /// The level at which the clause implies its first literal.
    #[inline]
    pub fn jump_level(&self, assignment: &Assignment) -> u32 {
        self.clause.get(1).map_or(0, |&lit| assignment.level_of(lit))
    }

    /// The variables that took part, which stay marked until [`Self::unmark`].
    #[inline]
    pub fn seen(&self) -> &[Var] {
        &self.seen
    }

    /// Reasons that hold without the literal that they implied (Han and Somenzi, SAT 2009).
    /// Each has two more literals on the conflict level.
    #[inline]
    pub fn oversized(&self) -> &[(ClauseRef, Lit)] {
        &self.oversized
    }

    /// Analyses a conflict with two or more literals on the current level.
    pub fn analyze(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        conflict: Conflict,
        Settings { mut tiers, assumed, shrink }: Settings,
        statistics: &mut Statistics,
    ) {
        let level = assignment.level();
        let assumed = assumed.min(level);
        self.frontier.cover(assignment.trail().len());
        self.levels.cover(level);
        self.seen.clear();
        self.oversized.clear();
        self.minimizer.start(level);

        let mut cause = match conflict {
            Conflict::Binary([first, second]) => {
                self.visit(assignment, first, level);
                Cause::Binary(second)
            }
            Conflict::Long(clause) => Cause::Long(clause),
        };
        let mut pivot = None;
        let asserting = loop {
            match cause {
                Cause::Binary(other) => self.visit(assignment, other, level),
                Cause::Long(clause) => {
                    // The implied literal is marked already, so it needs no exception.
                    let literals = clauses.arena().literals(clause);
                    literals.iter().for_each(|&lit| self.visit(assignment, lit, level));
                    statistics.ticks += 1;
                    let resolvent = self.frontier.len() + self.minimizer.len();
                    if resolvent < literals.len()
                        && self.frontier.len() > 1
                        && let Some(pivot) = pivot
                        && literals.iter().all(|&lit| assignment.level_of(lit) > 0)
                    {
                        self.oversized.push((clause, pivot));
                    }
                    self.note_use(clauses, assignment, tiers.as_deref_mut(), clause, assumed);
                }
                Cause::Given => unreachable!("a decision is the last literal of its level"),
            }
            let lit = assignment.trail()[self.frontier.pop()];
            if self.frontier.len() == 0 {
                break !lit;
            }
            pivot = Some(lit);
            cause = assignment.assigned(lit.var()).reason.cause();
        };

        self.clause.clear();
        self.clause.push(asserting);
        let frontier = shrink.then_some(&mut self.frontier);
        statistics.ticks += self.minimizer.finish(assignment, clauses.arena(), frontier, |lit| {
            push_small(&mut self.clause, lit);
        });
        self.clause[1..].reverse();
        let levels = self.clause.iter().map(|&lit| assignment.level_of(lit));
        // A conflict among the assumptions has one level by that count, which says nothing.
        let floor = if level > assumed { assumed } else { 0 };
        self.glue = self.levels.count(levels, floor, u32::MAX) - 1;
    }

    #[inline(always)]
    fn visit(&mut self, assignment: &mut Assignment, lit: Lit, level: u32) {
        let assigned = assignment.assigned(lit.var());
        if assigned.is_marked() || assigned.level == 0 {
            return;
        }
        assignment.mark(lit.var(), Mark::Seen);
        self.seen.push(lit.var());
        if assigned.level == level {
            self.frontier.insert(assigned.position);
        } else {
            self.minimizer.include(assignment, lit.var());
        }
    }

    /// Keeps a learned clause alive, and promotes it if its glue has fallen.
    #[inline]
    fn note_use(
        &mut self,
        clauses: &mut Clauses,
        assignment: &Assignment,
        tiers: Option<&mut Tiers>,
        clause: ClauseRef,
        assumed: u32,
    ) {
        let arena = clauses.arena();
        let flags = arena.flags(clause);
        if !flags.has(Flag::Redundant) {
            return;
        }
        let mut glue = flags.glue();
        if glue > 1 && assignment.level() > assumed {
            let levels = arena.literals(clause).iter().map(|&lit| assignment.level_of(lit));
            glue = glue.min(self.levels.count(levels, assumed, glue));
        }
        clauses.note_use(clause, glue);
        if let Some(tiers) = tiers {
            tiers.note_use(glue);
        }
    }

    /// Adds to [`Self::seen`] the variables in the reasons of the clause's literals (Liang et al.,
    /// SAT 2016). Adds none and returns false if they are more than `limit`.
    pub fn see_reason_side(
        &mut self,
        assignment: &mut Assignment,
        arena: &Arena,
        limit: usize,
    ) -> bool {
        let before = self.seen.len();
        for &lit in &self.clause {
            let binary;
            let antecedents = match assignment.assigned(lit.var()).reason.cause() {
                Cause::Given => continue,
                Cause::Binary(other) => {
                    binary = [other];
                    &binary
                }
                Cause::Long(clause) => arena.literals(clause),
            };
            for var in antecedents.iter().map(|lit| lit.var()) {
                if !assignment.has_mark(var, Mark::Seen) && assignment.assigned(var).level > 0 {
                    assignment.mark(var, Mark::Seen);
                    self.seen.push(var);
                }
            }
            if self.seen.len() > before + limit {
                self.seen[before..].iter().for_each(|&var| assignment.unmark(var));
                self.seen.truncate(before);
                return false;
            }
        }
        true
    }

    /// Ends an analysis.
    pub fn unmark(&mut self, assignment: &mut Assignment) {
        self.seen.iter().for_each(|&var| assignment.unmark(var));
        self.minimizer.unmark(assignment);
    }
}

//! From a conflict to a learned clause: resolution up to the first unique implication point.

use super::marks::{Frontier, LevelCounter, Mark};
use super::minimize::Minimizer;
use super::{
    Arena, Cause, ClauseRef, Conflict, Flag, Flags, Kernel, Lit, Reason, ShortClause, Tiers, Trail,
    Var, Watch,
};
use crate::memory::{List, push_small};

/// Where a conflict belongs. After chronological backtracking, that may be below the current level.
#[derive(Debug, Clone, Copy)]
pub enum ConflictLevel {
    Root,
    /// This literal alone has the highest level, so the clause should have implied it at `level`.
    Missed {
        lit: Lit,
        level: u32,
        reason: Reason,
    },
    At(u32),
}

impl Kernel {
    /// Finds the conflict's level, and makes its two highest literals the watched ones.
    pub fn locate(&mut self, conflict: Conflict) -> ConflictLevel {
        let (first, second, reason) = match conflict {
            Conflict::Binary(mut pair) => {
                pair.sort_unstable_by_key(|&lit| self.trail.level_of(lit));
                (pair[1], pair[0], Reason::binary(pair[0]))
            }
            Conflict::Long(clause) => {
                self.watch_highest(clause);
                let literals = self.arena.literals(clause);
                (literals[0], literals[1], Reason::long(clause))
            }
        };
        match (self.trail.level_of(first), self.trail.level_of(second)) {
            (0, _) => ConflictLevel::Root,
            (highest, level) if level < highest => {
                ConflictLevel::Missed { lit: first, level, reason }
            }
            (highest, _) => ConflictLevel::At(highest),
        }
    }

    fn watch_highest(&mut self, clause: ClauseRef) {
        let literals = self.arena.literals_mut(clause);
        let level_of = |lit| self.trail.level_of(lit);
        for front in 0..2 {
            if level_of(literals[front]) == self.trail.level() {
                continue;
            }
            let candidates = (front..literals.len()).rev();
            let highest =
                candidates.max_by_key(|&index| level_of(literals[index])).unwrap_or(front);
            if highest > 1 {
                self.watches.detach(literals[front], clause);
                self.watches.push(literals[highest], Watch::long(literals[1 - front], clause));
            }
            literals.swap(front, highest);
        }
    }
}

/// Learns clauses, and holds the last one.
#[derive(Debug, Default)]
pub struct Analyzer {
    /// The asserting literal, then the others by falling level.
    pub clause: ShortClause,
    /// The levels of the clause minus one, with all assumptions counting as one level.
    pub glue: u32,
    /// The variables that took part, which stay marked until [`Self::unmark`].
    pub seen: List<Var>,
    /// Reasons that hold without the literal that they implied (Han and Somenzi, SAT 2009).
    /// Each has two more literals on the conflict level.
    pub oversized: List<(ClauseRef, Lit)>,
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
    /// Analyses a conflict with two or more literals on the current level.
    /// The first `assumed` levels are assumptions.
    pub fn analyze(
        &mut self,
        Kernel { trail, arena, statistics, .. }: &mut Kernel,
        tiers: &mut Tiers,
        conflict: Conflict,
        assumed: u32,
        shrink: bool,
    ) {
        let level = trail.level();
        let assumed = assumed.min(level);
        self.frontier.cover(trail.literals().len());
        self.levels.cover(level);
        self.seen.clear();
        self.oversized.clear();
        self.minimizer.start(level);

        let mut cause = match conflict {
            Conflict::Binary([first, second]) => {
                self.visit(trail, first, level);
                Cause::Binary(second)
            }
            Conflict::Long(clause) => Cause::Long(clause),
        };
        let mut pivot = None;
        let asserting = loop {
            match cause {
                Cause::Binary(other) => self.visit(trail, other, level),
                Cause::Long(clause) => {
                    // The implied literal is marked already, so it needs no exception.
                    arena.literals(clause).iter().for_each(|&lit| self.visit(trail, lit, level));
                    self.note_use(arena, trail, tiers, clause, assumed);
                    statistics.ticks += 1;
                    let resolvent = self.frontier.len() + self.minimizer.len();
                    if resolvent < arena.len(clause)
                        && self.frontier.len() > 1
                        && let Some(pivot) = pivot
                        && arena.literals(clause).iter().all(|&lit| trail.level_of(lit) > 0)
                    {
                        self.oversized.push((clause, pivot));
                    }
                }
                Cause::Given => unreachable!("a decision is the last literal of its level"),
            }
            let lit = trail.literals()[self.frontier.pop()];
            if self.frontier.len() == 0 {
                break !lit;
            }
            pivot = Some(lit);
            cause = trail.assigned(lit.var()).reason.cause();
        };

        self.clause.clear();
        self.clause.push(asserting);
        let frontier = shrink.then_some(&mut self.frontier);
        statistics.ticks += self.minimizer.finish(trail, arena, frontier, |lit| {
            push_small(&mut self.clause, lit);
        });
        self.clause[1..].reverse();
        let levels = self.clause.iter().map(|&lit| trail.level_of(lit));
        // A conflict among the assumptions has one level by that count, which says nothing.
        let floor = if level > assumed { assumed } else { 0 };
        self.glue = self.levels.count(levels, floor, u32::MAX) - 1;
    }

    #[inline]
    fn visit(&mut self, trail: &mut Trail, lit: Lit, level: u32) {
        let assigned = trail.assigned(lit.var());
        if assigned.marks != 0 || assigned.level == 0 {
            return;
        }
        trail.mark(lit.var(), Mark::Seen);
        self.seen.push(lit.var());
        if assigned.level == level {
            self.frontier.insert(assigned.position);
        } else {
            self.minimizer.include(trail, lit.var());
        }
    }

    /// Keeps a learned clause alive, and promotes it if its glue has fallen.
    #[inline]
    fn note_use(
        &mut self,
        arena: &mut Arena,
        trail: &Trail,
        tiers: &mut Tiers,
        clause: ClauseRef,
        assumed: u32,
    ) {
        let flags = arena.flags(clause);
        if !flags.has(Flag::Redundant) {
            return;
        }
        let mut glue = flags.glue();
        if glue > 1 && trail.level() > assumed {
            let levels = arena.literals(clause).iter().map(|&lit| trail.level_of(lit));
            glue = glue.min(self.levels.count(levels, assumed, glue));
        }
        arena.set_flags(clause, flags.with_glue(glue).with_recency(Flags::JUST_USED));
        tiers.note_use(glue);
    }

    /// Adds to [`Self::seen`] the variables in the reasons of the clause's literals (Liang et al.,
    /// SAT 2016). Adds none and returns false if they are more than `limit`.
    pub fn see_reason_side(&mut self, trail: &mut Trail, arena: &Arena, limit: usize) -> bool {
        let before = self.seen.len();
        for &lit in &self.clause {
            let binary;
            let antecedents = match trail.assigned(lit.var()).reason.cause() {
                Cause::Given => continue,
                Cause::Binary(other) => {
                    binary = [other];
                    &binary
                }
                Cause::Long(clause) => arena.literals(clause),
            };
            for var in antecedents.iter().map(|lit| lit.var()) {
                if !trail.has_mark(var, Mark::Seen) && trail.assigned(var).level > 0 {
                    trail.mark(var, Mark::Seen);
                    self.seen.push(var);
                }
            }
            if self.seen.len() > before + limit {
                self.seen[before..].iter().for_each(|&var| trail.unmark(var));
                self.seen.truncate(before);
                return false;
            }
        }
        true
    }

    /// Ends an analysis.
    pub fn unmark(&mut self, trail: &mut Trail) {
        self.seen.iter().for_each(|&var| trail.unmark(var));
        self.minimizer.unmark(trail);
    }
}

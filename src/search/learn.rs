//! What follows a conflict: learn a clause, jump back and assert it.

use super::averages::GlueAverages;
use super::bump::Bumper;
use crate::kernel::{
    Analyzer, Assignment, ClauseRef, Clauses, Clock, Conflict, ConflictLevel, Kernel, Lit, Mode,
    Numbering, Settings, Source, Stopped, Subsumed, Tiers, locate,
};
use crate::memory::List;
use crate::options::Values;

/// The clause that a conflict taught.
pub struct Learned<'a> {
    pub clause: &'a [Lit],
    pub glue: u32,
    /// How many clauses it has replaced.
    pub subsumed: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Learner {
    analyzer: Analyzer,
    bumper: Bumper,
    /// The modes learn clauses of very different glue, so each has its own of these.
    glues: [GlueAverages; 2],
    tiers: [Tiers; 2],
    /// Whether a learned clause replaces the clauses of its conflict that it subsumes.
    pub subsumes: bool,
    subsumed: Subsumed,
    /// Whether a stop has cut the last backjump short.
    has_lost_clause: bool,
    shorter: List<Lit>,
    exported: List<i32>,
}

impl Learner {
    pub fn glues(&self, mode: Mode) -> &GlueAverages {
        &self.glues[mode as usize]
    }

    pub fn tiers(&mut self, mode: Mode) -> &mut Tiers {
        &mut self.tiers[mode as usize]
    }

    /// Resolves a conflict, or refutes the formula. A stop in a long backjump loses the clause, but
    /// never twice in a row.
    pub fn learn(
        &mut self,
        Kernel { clauses, assignment, order, .. }: &mut Kernel,
        conflict: Conflict,
        decay: f64,
        options: &Values,
        clock: &mut Clock,
    ) -> Result<Option<Learned<'_>>, Stopped> {
        let statistics = &mut *clock.statistics;
        statistics.conflicts += 1;
        let level = match locate(clauses, assignment, conflict) {
            ConflictLevel::At(level) => level,
            ConflictLevel::Root => {
                clauses.refute();
                return Ok(None);
            }
            ConflictLevel::Missed { lit, level, reason } => {
                order.backtrack(assignment, assignment.level_of(lit) - 1);
                assignment.assign(lit, level, reason);
                return Ok(None);
            }
        };
        order.backtrack(assignment, level);

        let (mode, analyzer) = (order.mode(), &mut self.analyzer);
        let settings = Settings {
            tiers: Some(&mut self.tiers[mode as usize]),
            assumed: assignment.query().levels(),
            shrink: options.shrink,
        };
        analyzer.analyze(clauses, assignment, conflict, settings, statistics);
        self.bumper.widen(analyzer, assignment, clauses.arena(), statistics.decisions, options);
        self.bumper.bump(order, analyzer, assignment, decay);
        analyzer.unmark(assignment);
        let (clause, glue) = (analyzer.clause(), analyzer.glue());
        self.glues[mode as usize].update(glue);
        statistics.learned += 1;
        statistics.total_glue += u64::from(glue);
        statistics.learned_literals += clause.len() as u64;

        if mode == Mode::Stable {
            order.phases_mut().offer(&assignment.trail()[..assignment.end_of(level - 1)]);
        }
        let (jump, previous) = (analyzer.jump_level(assignment), level - 1);
        let is_far =
            options.chrono_levels > 0 && u64::from(previous - jump) > options.chrono_levels;
        let target = if is_far && clause.len() > 1 { previous } else { jump };
        if self.subsumes {
            self.subsumed.find(clauses.arena(), assignment, conflict, clause);
        }
        if !std::mem::replace(&mut self.has_lost_clause, true) {
            order.backtrack_polling(assignment, target, clock)?;
        } else {
            order.backtrack(assignment, target);
        }
        self.has_lost_clause = false;
        if self.subsumes {
            let subsumed = self.subsumed.clauses();
            let is_needed = subsumed.iter().any(|&it| !clauses.arena().is_redundant(it));
            let source = if is_needed { Source::Derived } else { Source::Learned { glue } };
            clauses.add(assignment, clause, source);
            subsumed.iter().for_each(|&it| clauses.delete_watched(it, clock));
            clock.statistics.subsumed += subsumed.len() as u64;
            return Ok(Some(Learned { clause, glue, subsumed: subsumed.len() }));
        }
        if options.on_the_fly {
            for &(reason, implied) in analyzer.oversized() {
                strengthen(clauses, assignment, reason, implied, &mut self.shorter, clock);
            }
        }
        clauses.add(assignment, clause, Source::Learned { glue });
        clauses.log_mut().offer_learned(clause, glue);
        Ok(Some(Learned { clause, glue, subsumed: 0 }))
    }

    /// Hands the last learned clause to the host, if it wants one of that length and knows every
    /// variable in it.
    #[inline]
    pub fn export(&mut self, numbering: &Numbering, clock: &mut Clock) {
        let clause = self.analyzer.clause();
        if clock.wants_learned(clause.len()) {
            self.exported.clear();
            self.exported.extend(clause.iter().map_while(|&lit| numbering.user_of_dense(lit)));
            if self.exported.len() == clause.len() {
                clock.show_learned(&self.exported, self.analyzer.glue());
            }
        }
    }
}

/// Takes `dropped` out of a clause that has two other unassigned literals.
fn strengthen(
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    clause: ClauseRef,
    dropped: Lit,
    shorter: &mut List<Lit>,
    clock: &mut Clock,
) {
    shorter.clear();
    for is_unset in [true, false] {
        let stays = |lit: &Lit| *lit != dropped && assignment.is_unset(lit.var()) == is_unset;
        shorter.extend(clauses.arena().literals(clause).iter().copied().filter(stays));
    }
    clock.statistics.on_the_fly += 1;
    clauses.replace_watched(assignment, clause, shorter, clock);
}

//! What follows a conflict: learn a clause, jump back and assert it.

use super::averages::GlueAverages;
use super::bump::Bumper;
use crate::kernel::{
    Analyzer, ClauseRef, Conflict, ConflictLevel, Flags, Kernel, Lit, Mode, Poller, Stopped, Tiers,
};
use crate::memory::List;
use crate::options::Values;

/// The clause that a conflict taught.
pub struct Learned<'a> {
    pub clause: &'a [Lit],
    pub glue: u32,
}

#[derive(Debug, Clone, Default)]
pub struct Learner {
    analyzer: Analyzer,
    bumper: Bumper,
    /// The modes learn clauses of very different glue, so each has its own of these.
    glues: [GlueAverages; 2],
    tiers: [Tiers; 2],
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

    /// Resolves a conflict, or refutes the formula. A stop in a long backjump loses the clause.
    pub fn learn(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        conflict: Conflict,
        poller: &mut Poller,
    ) -> Result<Option<Learned<'_>>, Stopped> {
        kernel.statistics.conflicts += 1;
        let level = match kernel.locate(conflict) {
            ConflictLevel::At(level) => level,
            ConflictLevel::Root => {
                kernel.refute();
                return Ok(None);
            }
            ConflictLevel::Missed { lit, level, reason } => {
                kernel.backtrack(kernel.trail.level_of(lit) - 1);
                kernel.trail.assign(lit, level, reason);
                return Ok(None);
            }
        };
        kernel.backtrack(level);

        let mode = kernel.order.mode();
        let assumed = kernel.query.levels();
        let analyzer = &mut self.analyzer;
        analyzer.analyze(kernel, &mut self.tiers[mode as usize], conflict, assumed, options.shrink);
        self.bumper.bump(kernel, options, analyzer);
        analyzer.unmark(&mut kernel.trail);
        let (clause, glue) = (&analyzer.clause[..], analyzer.glue);
        self.glues[mode as usize].update(glue);
        kernel.statistics.learned += 1;
        kernel.statistics.total_glue += u64::from(glue);
        kernel.statistics.learned_literals += clause.len() as u64;

        if mode == Mode::Stable {
            let conflict_free = &kernel.trail.literals()[..kernel.trail.end_of(level - 1)];
            kernel.phases.target.offer(conflict_free);
            kernel.phases.best.offer(conflict_free);
        }
        let jump = backjump(kernel, options, clause, poller)?;
        if options.on_the_fly {
            for &(reason, implied) in &analyzer.oversized {
                strengthen(kernel, reason, implied, &mut self.shorter);
            }
        }
        assert_clause(kernel, clause, glue, jump);
        Ok(Some(Learned { clause, glue }))
    }

    /// Hands the last learned clause to the host, if it wants one of that length.
    #[inline]
    pub fn export(&mut self, kernel: &Kernel, poller: &mut Poller) {
        let clause = &self.analyzer.clause;
        if clause.len() <= poller.max_learned_length {
            self.exported.clear();
            self.exported.extend(clause.iter().map(|&lit| kernel.numbering.external(lit)));
            poller.host.learned(&self.exported);
        }
    }
}

/// Returns the level at which the clause implies its first literal.
fn backjump(
    kernel: &mut Kernel,
    options: &Values,
    clause: &[Lit],
    poller: &mut Poller,
) -> Result<u32, Stopped> {
    let jump = clause.get(1).map_or(0, |&lit| kernel.trail.level_of(lit));
    let previous = kernel.trail.level() - 1;
    let is_far = options.chrono_levels > 0 && u64::from(previous - jump) > options.chrono_levels;
    kernel.backtrack_polling(if is_far && clause.len() > 1 { previous } else { jump }, poller)?;
    Ok(jump)
}

/// Takes `dropped` out of a clause that has two other unassigned literals.
fn strengthen(kernel: &mut Kernel, clause: ClauseRef, dropped: Lit, shorter: &mut List<Lit>) {
    shorter.clear();
    for is_unset in [true, false] {
        let stays = |lit: &Lit| *lit != dropped && kernel.trail.is_unset(lit.var()) == is_unset;
        shorter.extend(kernel.arena.literals(clause).iter().copied().filter(stays));
    }
    kernel.statistics.on_the_fly += 1;
    kernel.detach(clause);
    if kernel.replace(clause, shorter) {
        kernel.watches.attach(clause, shorter);
    }
}

fn assert_clause(kernel: &mut Kernel, clause: &[Lit], glue: u32, jump: u32) {
    if let &[unit] = clause {
        return kernel.derive_unit(unit);
    }
    let reason = kernel.derive(clause, Flags::learned(glue));
    kernel.trail.assign(clause[0], jump, reason);
}

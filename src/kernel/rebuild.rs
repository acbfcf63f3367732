//! Taking the formula off its watches, and rebuilding it at the root: garbage goes, fixed and
//! removed variables give up their numbers, and the watch lists are laid out afresh.
//!
//! That takes long on a large formula, so a stop may leave it at any step. Nothing else touches
//! the clauses until a later solve has finished it.

use super::renumber::Renumbering;
use super::{
    Arena, ClauseRef, Flag, Flags, Kernel, Lit, Poller, Stopped, Table, Var, Watches,
    ticks_for_words,
};

/// What a rebuild is doing, in order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    /// Binary clauses move from the watches to the arena.
    #[default]
    Unfolding,
    /// At rest. All clauses are in the arena, where they may be added and changed.
    Disconnected,
    Numbering,
    Purging,
    MovingVariables,
    LayingOut,
    /// Binary clauses go first in each list, since propagating them is cheapest.
    AttachingBinaries,
    AttachingLong,
    /// Learned clauses go last in the arena, so that a reduction need touch no other.
    AttachingLearned,
}

/// How far a rebuild has come.
#[derive(Debug, Clone, Default)]
pub(super) struct Rebuild {
    stage: Stage,
    /// The next variable or literal of this stage.
    next: u32,
    cursor: ClauseRef,
    gap: ClauseRef,
    renumbering: Renumbering,
    learned: Arena,
    /// The room that each list wants, in half watches: long clauses wander, so they count three.
    demand: Table<Lit, u32>,
}

impl Rebuild {
    fn enter(&mut self, stage: Stage) {
        (self.stage, self.next, self.cursor) = (stage, 0, ClauseRef::default());
    }

    /// Counts from 0 to just below `end`, one number a call.
    #[inline]
    fn count_to(&mut self, end: usize) -> Option<u32> {
        let next = self.next;
        self.next += 1;
        ((next as usize) < end).then_some(next)
    }
}

impl Kernel {
    /// Whether every clause is watched.
    #[inline]
    pub fn is_connected(&self) -> bool {
        self.rebuild.is_none()
    }

    /// Whether a rebuild has anything to gain.
    pub fn is_untidy(&self) -> bool {
        self.newly_fixed() > 0 || self.watches.is_fragmented()
    }

    /// Roughly how many literals have been fixed since the last rebuild.
    pub fn newly_fixed(&self) -> usize {
        self.late_units.max(self.trail.end_of(0) - self.purged)
    }

    /// Roughly the ticks that a rebuild takes.
    pub fn rebuild_cost(&self) -> u64 {
        (self.arena.size() / 2 + self.watches.size() + 8 * self.variables()) as u64
    }

    /// Returns to the root and drops all watches, until [`Self::reconnect`].
    pub fn disconnect(&mut self, poller: &mut Poller) -> Result<(), Stopped> {
        if self.is_connected() {
            self.backtrack_polling(0, poller)?;
            self.late_units = 0;
            self.settle_units();
            self.witness = None;
            self.rebuild = Some(Box::default());
        }
        self.resume_rebuild(poller)
    }

    /// Rebuilds a disconnected formula, and so renumbers its variables and assumptions.
    /// It may find units, which are left to be propagated.
    pub fn reconnect(&mut self, poller: &mut Poller) -> Result<(), Stopped> {
        self.resume_rebuild(poller)?;
        if let Some(mut rebuild) = self.rebuild.take() {
            rebuild.renumbering = Renumbering::start(self);
            rebuild.demand = Table::with_room(self.variables());
            rebuild.enter(Stage::Numbering);
            self.rebuild = Some(rebuild);
        }
        self.resume_rebuild(poller)
    }

    /// Goes on until the formula is connected or disconnected, so that clauses may be added.
    pub fn resume_rebuild(&mut self, poller: &mut Poller) -> Result<(), Stopped> {
        // The placeholder keeps the kernel disconnected meanwhile.
        let Some(mut rebuild) = self.rebuild.as_deref_mut().map(std::mem::take) else {
            return Ok(());
        };
        let outcome = loop {
            if rebuild.stage == Stage::Disconnected {
                break Ok(());
            }
            let Some(ticks) = self.rebuild_step(&mut rebuild) else {
                self.rebuild = None;
                return Ok(());
            };
            if let Err(stopped) = poller.spend(&mut self.statistics, ticks) {
                break Err(stopped);
            }
        };
        self.rebuild.iter_mut().for_each(|place| std::mem::swap(&mut **place, &mut rebuild));
        outcome
    }

    /// Does a little work and returns its ticks, or `None` when all is done.
    #[inline]
    fn rebuild_step(&mut self, rebuild: &mut Rebuild) -> Option<usize> {
        match rebuild.stage {
            Stage::Unfolding => match rebuild.count_to(2 * self.variables()) {
                Some(lit) => return Some(self.unfold(Lit(lit))),
                None => {
                    self.watches = Watches::default();
                    rebuild.enter(Stage::Disconnected);
                }
            },
            Stage::Disconnected => {}
            Stage::Numbering => match rebuild.count_to(self.variables()) {
                Some(var) => {
                    rebuild.renumbering.number(self, Var(var));
                    rebuild.demand.resize(rebuild.renumbering.kept(), 0);
                }
                None => rebuild.enter(Stage::Purging),
            },
            Stage::Purging => match self.arena.advance(&mut rebuild.cursor) {
                Some(clause) => return Some(self.purge_and_renumber(rebuild, clause)),
                None => {
                    rebuild.renumbering.move_trail(self);
                    rebuild.enter(Stage::MovingVariables);
                }
            },
            Stage::MovingVariables => match rebuild.count_to(rebuild.renumbering.moving()) {
                Some(var) => return Some(rebuild.renumbering.move_variable(self, Var(var))),
                None => {
                    std::mem::take(&mut rebuild.renumbering).finish(self);
                    self.watches = Watches::with_room(self.variables());
                    rebuild.enter(Stage::LayingOut);
                }
            },
            Stage::LayingOut => match rebuild.count_to(self.variables()).map(Var) {
                Some(var) => {
                    let room = |lit| rebuild.demand[lit] as usize / 2 + 1;
                    self.watches.lay_out([room(var.positive()), room(!var.positive())]);
                    return Some(2);
                }
                None => rebuild.enter(Stage::AttachingBinaries),
            },
            Stage::AttachingBinaries => match self.arena.advance(&mut rebuild.cursor) {
                Some(clause) => self.fold(clause),
                None => {
                    self.arena.start_collection();
                    rebuild.enter(Stage::AttachingLong);
                }
            },
            Stage::AttachingLong => match self.arena.advance(&mut rebuild.cursor) {
                Some(clause) => return Some(self.settle(rebuild, clause)),
                None => {
                    self.arena.truncate(rebuild.gap);
                    rebuild.enter(Stage::AttachingLearned);
                }
            },
            Stage::AttachingLearned => {
                let clause = rebuild.learned.advance(&mut rebuild.cursor)?;
                let literals = rebuild.learned.literals(clause);
                self.watches
                    .attach(self.arena.allocate(literals, rebuild.learned.flags(clause)), literals);
                return Some(1 + ticks_for_words(literals.len()));
            }
        }
        Some(1)
    }

    /// Copies to the arena each binary clause whose lower literal is `lit`.
    fn unfold(&mut self, lit: Lit) -> usize {
        let watches = self.watches.of(lit);
        for watch in watches.iter().filter(|watch| watch.is_binary() && lit < watch.blocker) {
            let flags =
                if watch.is_redundant_binary() { Flags::learned(1) } else { Flags::IRREDUNDANT };
            self.arena.allocate(&[lit, watch.blocker], flags);
        }
        ticks_for_words(8 * watches.len())
    }

    /// Moves a clause from the arena to the watches, if it is binary.
    #[inline]
    fn fold(&mut self, clause: ClauseRef) {
        let flags = self.arena.flags(clause);
        if let (false, &[first, second]) = (flags.has(Flag::Garbage), self.arena.literals(clause)) {
            self.watches.attach_binary([first, second], flags.has(Flag::Redundant));
            self.arena.set_flag(clause, Flag::Garbage, true);
        }
    }

    /// Moves an irredundant clause to its final place, and sets a learned one aside.
    #[inline]
    fn settle(&mut self, rebuild: &mut Rebuild, clause: ClauseRef) -> usize {
        let (flags, length) = (self.arena.flags(clause), self.arena.len(clause));
        if flags.has(Flag::Garbage) {
            return 1;
        } else if flags.has(Flag::Redundant) {
            rebuild.learned.allocate(self.arena.literals(clause), flags);
        } else {
            let moved = self.arena.slide(clause, &mut rebuild.gap);
            self.watches.attach(moved, self.arena.literals(moved));
        }
        1 + ticks_for_words(length)
    }

    #[inline]
    fn purge_and_renumber(&mut self, rebuild: &mut Rebuild, clause: ClauseRef) -> usize {
        let flags = self.arena.flags(clause);
        if flags.has(Flag::Garbage) {
            return 1;
        }
        let ticks = ticks_for_words(4 * self.arena.len(clause));
        let is_removed = |lit: &Lit| self.traits[lit.var()].removed;
        if flags.has(Flag::Redundant) && self.arena.literals(clause).iter().any(is_removed) {
            self.delete(clause);
        } else if self.purge(clause) {
            let literals = self.arena.literals_mut(clause);
            rebuild.renumbering.apply(literals);
            let halves = if literals.len() == 2 { 2 } else { 3 };
            literals[..2].iter().for_each(|&lit| rebuild.demand[lit] += halves);
        }
        ticks
    }
}

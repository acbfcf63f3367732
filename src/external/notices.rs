//! Telling the propagator and the listener what has happened to the trail.
//!
//! The propagator sees the trail as it lies: a literal that stands above its own level is told
//! there, and again after a backtrack that it survives. Trials between two notices stay hidden.

use super::{Link, Partner, Sight, call};
use crate::Control;
use crate::kernel::{Clock, Kernel};
use crate::memory::List;

#[derive(Debug, Clone, Default)]
pub struct Notices {
    /// The level that the propagator is at, and the highest of its levels that still stands.
    level: u32,
    standing: u32,
    /// How much of the trail the propagator knows, and how much has been searched for fixed literals.
    told: usize,
    scanned: usize,
    /// Fixed literals that the propagator has yet to hear of at the root. They may leave the trail.
    owed: List<i32>,
    batch: List<i32>,
}

impl Notices {
    pub fn forget_propagator(&mut self) {
        (self.level, self.standing, self.told) = (0, 0, 0);
        self.owed.clear();
    }

    pub fn owe(&mut self, literal: i32) {
        self.owed.push(literal);
    }

    /// Whether the propagator's levels are those of the last solve.
    pub fn is_above_root(&self) -> bool {
        self.level > 0
    }
}

impl Link {
    /// Whether the propagator, if it has not been taken back to the root, sees the trail's levels.
    pub fn shows_levels(&self) -> bool {
        self.partner != Partner::Eager || self.notices.is_above_root()
    }

    /// Tells all that has happened. In a conflict it leaves out the last level's literals, which are
    /// about to be undone. The formula must be connected.
    #[inline]
    pub(super) fn notify(&mut self, kernel: &mut Kernel, has_conflict: bool, clock: &mut Clock) {
        self.note_backtracks(kernel);
        let is_eager = self.partner == Partner::Eager;
        if is_eager {
            self.notify_backtrack(kernel, clock);
        }
        self.notify_fixed(kernel, clock);
        if is_eager {
            self.notify_assignments(kernel, has_conflict, clock);
        }
    }

    /// Ends a solve. One that never began, or that the host stopped, may have left a trail that is
    /// not the search's, so then it tells of no assignment.
    pub fn notify_last(&mut self, kernel: &mut Kernel, clock: &mut Clock) {
        if self.round.has_begun && clock.stopped_at().is_none() {
            return self.notify(kernel, false, clock);
        }
        self.note_backtracks(kernel);
        if self.partner == Partner::Eager {
            self.notify_backtrack(kernel, clock);
        }
        self.notify_fixed(kernel, clock);
    }

    /// Between solves: takes the propagator back to the root, and tells of fixed literals. The
    /// trail stays, and with it the model.
    pub fn rewind(&mut self, kernel: &mut Kernel, largest: i32, clock: &mut Clock) {
        self.requests.largest = largest;
        if clock.host().propagator().is_some() {
            self.notices.standing = 0;
            self.notify_backtrack(kernel, clock);
        }
        if kernel.clauses.is_connected() {
            self.note_backtracks(kernel);
            self.notify_fixed(kernel, clock);
        }
    }

    #[inline]
    fn note_backtracks(&mut self, kernel: &mut Kernel) {
        let (notices, intact) = (&mut self.notices, kernel.assignment.take_intact());
        notices.standing = notices.standing.min(intact.levels);
        notices.told = notices.told.min(intact.len);
        notices.scanned = notices.scanned.min(intact.len);
    }

    #[inline]
    fn notify_backtrack(&mut self, kernel: &Kernel, clock: &mut Clock) {
        let level = self.notices.standing;
        if std::mem::replace(&mut self.notices.level, level) > level {
            call(Sight::of(kernel), &mut self.requests, clock, |it, control| {
                it.backtrack(level as usize, control)
            });
        }
    }

    #[inline]
    fn notify_fixed(&mut self, kernel: &mut Kernel, clock: &mut Clock) {
        let Kernel { variables, assignment, .. } = kernel;
        let trail = assignment.trail();
        for &lit in &trail[std::mem::replace(&mut self.notices.scanned, trail.len())..] {
            if assignment.level_of(lit) == 0 {
                variables.note_fixed(lit);
            }
        }
        let Some(news) = variables.take_fixed_news() else { return };
        let sight = Sight::of(kernel);
        for literal in news.into_iter().filter_map(|lit| sight.numbering.user(lit)) {
            if self.observed.contains(literal) {
                self.notices.owe(literal);
            }
            if self.has_listener {
                let requests = &mut self.requests;
                clock
                    .host()
                    .fixed(literal, &mut Control { view: &sight, requests, may_backtrack: false });
            }
        }
    }

    #[inline]
    fn notify_assignments(&mut self, kernel: &Kernel, has_conflict: bool, clock: &mut Clock) {
        let Kernel { variables, assignment, .. } = kernel;
        let (notices, numbering) = (&mut self.notices, variables.numbering());
        notices.batch.clear();
        if notices.level == 0 && !notices.owed.is_empty() && !has_conflict {
            let ahead = notices.told..assignment.end_of(0);
            let comes_anyway = |literal| {
                numbering.dense_of_user(literal).is_some_and(|lit| {
                    variables[lit.var()].observed
                        && ahead.contains(&(assignment.assigned(lit.var()).position as usize))
                })
            };
            let is_due = |&literal: &i32| self.observed.contains(literal) && !comes_anyway(literal);
            notices.batch.extend(std::mem::take(&mut notices.owed).into_iter().filter(is_due));
        }
        while notices.level < assignment.level() || !has_conflict {
            let end = assignment.end_of(notices.level);
            let news = assignment.trail()[std::mem::replace(&mut notices.told, end)..end].iter();
            let observed = news.filter(|lit| variables[lit.var()].observed);
            notices.batch.extend(observed.filter_map(|&lit| numbering.user_of_dense(lit)));
            if !notices.batch.is_empty() {
                call(Sight::of(kernel), &mut self.requests, clock, |it, control| {
                    it.assigned(&notices.batch, control)
                });
                notices.batch.clear();
            }
            if notices.level == assignment.level() {
                break;
            }
            notices.level += 1;
            call(Sight::of(kernel), &mut self.requests, clock, |it, control| it.new_level(control));
        }
        notices.standing = notices.level;
    }
}

//! What to decide next: the queue in focused mode, EVSIDS scores in stable mode, and the phases.

mod backtrack;
mod heap;
mod phases;
mod queue;
mod weights;

pub use heap::Heap;
use phases::Phases;
use queue::Queue;
use weights::Weights;

use super::assignment::Assignment;
use super::clock::{Clock, STEP, Stopped};
use super::variables::{Renumbering, Var};

/// Scores are scaled down before the increment passes this.
const MAX_INCREMENT: f64 = 1e150;

/// The two ways of searching (Oh, SAT 2015).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Follows the latest conflicts and restarts often.
    Focused,
    /// Changes its mind slowly and aims at a model.
    Stable,
}

impl Mode {
    pub fn other(self) -> Self {
        if self == Self::Focused { Self::Stable } else { Self::Focused }
    }
}

/// Both orders. That of the current mode holds every unassigned variable, as long as what has been
/// assigned past a decision of the order is undone by [`Order::backtrack`].
#[derive(Debug, Clone)]
pub struct Order {
    mode: Mode,
    queue: Queue,
    heap: Heap,
    weights: Weights,
    phases: Phases,
    /// What a bump adds to a score. It grows, which decays all earlier bumps.
    increment: f64,
    variables: usize,
    /// The variables below this have yet to join the heap, since a stop came first.
    unlisted: usize,
    /// The level that a backtrack was bound for when a stop came.
    owed_level: Option<u32>,
}

impl Default for Order {
    fn default() -> Self {
        let (queue, heap, weights, phases, unlisted, owed_level) = Default::default();
        let (mode, increment, variables) = (Mode::Focused, 1.0, 0);
        Self { mode, queue, heap, weights, phases, increment, variables, unlisted, owed_level }
    }
}

impl Order {
    pub(super) fn expect(&mut self, count: usize) {
        self.queue.expect(count);
        self.heap.expect(count);
    }

    /// Adds variables, up to `count` in all. Later ones come first, below any that was bumped.
    pub(super) fn grow(&mut self, count: usize, initial_phase: bool) {
        self.phases.resize(count, initial_phase);
        self.queue.grow(count);
        self.heap.resize(count);
        self.weights.resize(count);
        for var in Var::all(count).skip(self.variables).rev() {
            self.heap.set_score(var, 1.0 - 1.0 / f64::from(var.0 + 1));
            if self.mode == Mode::Stable {
                self.heap.insert(var);
            }
        }
        self.variables = count;
    }

    /// Puts the variables from number `first` on last, in the queue only if that is short.
    /// Returns the ticks.
    pub fn put_last_from(&mut self, first: usize) -> usize {
        let count = self.variables;
        Var::all(count).skip(first).for_each(|var| self.heap.set_score(var, 0.0));
        // Stamping a longer queue anew would keep a stop waiting.
        if count > 1 << 19 {
            return count - first;
        }
        self.queue.move_to_back(Var::all(count).skip(first));
        count
    }

    /// Leaves out a variable that a rebuild will drop. Call it before any variable moves.
    #[inline]
    pub(super) fn drop_variable(&mut self, var: Var) {
        self.queue.remove(var);
    }

    pub(super) fn start_renumbering(&mut self) {
        self.heap.clear();
        self.unlisted = 0;
    }

    #[inline]
    pub(super) fn move_variable(&mut self, old: Var, new: Var, renumbering: &Renumbering) {
        self.phases.move_variable(old, new);
        self.queue.move_variable(old, new, renumbering);
        self.weights.move_variable(old, new);
        self.heap.set_score(new, self.heap.score(old));
        if self.mode == Mode::Stable {
            self.heap.insert(new);
        }
    }

    pub(super) fn finish_renumbering(&mut self, renumbering: &Renumbering) {
        self.variables = renumbering.kept();
        self.phases.truncate(self.variables);
        self.heap.resize(self.variables);
        self.weights.resize(self.variables);
        self.queue.finish_renumbering(renumbering);
    }

    #[inline]
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// After a stop, [`Self::finish_entering`] must come before the next decision.
    pub fn enter_mode(
        &mut self,
        mode: Mode,
        assignment: &Assignment,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        self.mode = mode;
        self.queue.rewind();
        self.unlisted = if mode == Mode::Stable { self.variables } else { 0 };
        self.finish_entering(assignment, clock)
    }

    #[inline]
    pub fn finish_entering(
        &mut self,
        assignment: &Assignment,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        while self.unlisted > 0 {
            self.unlisted -= 1;
            let var = Var(self.unlisted as u32);
            if assignment.is_unset(var) {
                self.heap.insert(var);
                clock.spend(1)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub fn phases(&self) -> &Phases {
        &self.phases
    }

    #[inline]
    pub fn phases_mut(&mut self) -> &mut Phases {
        &mut self.phases
    }

    #[inline]
    pub fn weights(&self) -> &Weights {
        &self.weights
    }

    #[inline]
    pub fn weights_mut(&mut self) -> &mut Weights {
        &mut self.weights
    }

    /// As [`Self::next`], with polls while it passes over assigned variables.
    #[inline]
    pub fn next_polling(
        &mut self,
        assignment: &Assignment,
        clock: &mut Clock,
    ) -> Result<Option<Var>, Stopped> {
        while !self.skip_assigned(assignment, STEP / 4) {
            clock.spend(STEP)?;
        }
        Ok(self.next(assignment))
    }

    /// Passes over up to `most` assigned variables. Returns whether [`Self::next`] is now quick.
    #[inline]
    fn skip_assigned(&mut self, assignment: &Assignment, most: usize) -> bool {
        match self.mode {
            Mode::Focused => self.queue.skip_assigned(assignment, most),
            Mode::Stable => (0..most).any(|_| {
                self.heap.peek().is_none_or(|var| assignment.is_unset(var))
                    || self.heap.pop().is_none()
            }),
        }
    }

    /// The unassigned variable that comes first.
    #[inline]
    pub fn next(&mut self, assignment: &Assignment) -> Option<Var> {
        match self.mode {
            Mode::Focused => self.queue.first_unassigned(assignment),
            Mode::Stable => loop {
                let var = self.heap.peek()?;
                if assignment.is_unset(var) {
                    return Some(var);
                }
                self.heap.pop();
            },
        }
    }

    #[inline]
    pub fn prefers(&self, first: Var, second: Var) -> bool {
        match self.mode {
            Mode::Focused => self.queue.stamp(first) > self.queue.stamp(second),
            Mode::Stable => self.heap.score(first) > self.heap.score(second),
        }
    }

    /// Favours the variables of one conflict, all of which are assigned.
    pub fn bump(&mut self, bumped: &[Var], decay: f64) {
        match self.mode {
            Mode::Focused if self.weights.is_heeded() => {
                self.queue.bump_assigned(bumped, |var| self.weights.tier(var))
            }
            Mode::Focused => self.queue.bump_assigned(bumped, |_| 0),
            Mode::Stable => {
                for &var in bumped {
                    let gain = self.increment * f64::from(self.weights.factor(var));
                    self.heap.set_score(var, self.heap.score(var) + gain);
                }
                self.increment /= decay;
                if self.increment > MAX_INCREMENT {
                    self.heap.scale(1.0 / self.increment);
                    self.increment = 1.0;
                }
            }
        }
    }

    /// What stable mode goes by.
    #[inline]
    pub fn score(&self, var: Var) -> f64 {
        self.heap.score(var)
    }

    /// What focused mode goes by.
    #[inline]
    pub fn stamp(&self, var: Var) -> u32 {
        self.queue.stamp(var)
    }

    /// The variables as focused mode would take them.
    pub fn latest(&self) -> impl Iterator<Item = Var> {
        self.queue.newest_first()
    }

    /// Moves each variable in turn to the front of the queue.
    pub fn move_to_front(&mut self, variables: impl IntoIterator<Item = Var>) {
        variables.into_iter().for_each(|var| self.queue.move_to_front(var));
        self.queue.rewind();
    }

    /// Numbers the queue's stamps again, from `first`.
    pub fn restamp(&mut self, first: u32) {
        self.queue.restamp(first);
    }

    /// Gives `var` the score of this many fresh bumps.
    pub fn replace_score(&mut self, var: Var, bumps: f64) {
        self.heap.set_score(var, bumps.min(MAX_INCREMENT) * self.increment);
    }
}

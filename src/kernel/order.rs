//! Which variable to decide next: the queue in focused mode, EVSIDS scores in stable mode.

use super::renumber::Renumbering;
use super::{Heap, Queue, Trail, Var, Weights, variables};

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

/// Both orders. Only that of the current mode keeps track of what is unassigned.
#[derive(Debug, Clone)]
pub struct Order {
    mode: Mode,
    pub queue: Queue,
    pub heap: Heap,
    pub weights: Weights,
    /// What a bump adds to a score. It grows, which decays all earlier bumps.
    increment: f64,
    variables: usize,
}

impl Default for Order {
    fn default() -> Self {
        let (queue, heap, weights) = Default::default();
        Self { mode: Mode::Focused, queue, heap, weights, increment: 1.0, variables: 0 }
    }
}

impl Order {
    /// Adds variables, up to `count` in all. Later ones come first, below any that was bumped.
    pub fn grow(&mut self, count: usize) {
        self.queue.grow(count);
        self.heap.resize(count);
        self.weights.resize(count);
        for var in variables(count).skip(self.variables).rev() {
            self.heap.set_score(var, 1.0 - 1.0 / f64::from(var.0 + 1));
            if self.mode == Mode::Stable {
                self.heap.insert(var);
            }
        }
        self.variables = count;
    }

    /// The heap must have been cleared before the first variable moves.
    #[inline]
    pub(super) fn move_variable(&mut self, old: Var, new: Var, renumbering: &Renumbering) {
        self.queue.move_variable(old, new, renumbering);
        self.weights.move_variable(old, new);
        self.heap.set_score(new, self.heap.score(old));
        if self.mode == Mode::Stable {
            self.heap.insert(new);
        }
    }

    pub(super) fn finish_renumbering(&mut self, renumbering: &Renumbering) {
        self.variables = renumbering.kept();
        self.heap.resize(self.variables);
        self.weights.resize(self.variables);
        self.queue.finish_renumbering(renumbering);
    }

    #[inline]
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// For stable mode, the heap must hold every unassigned variable.
    pub(super) fn set_mode(&mut self, mode: Mode) {
        self.mode = mode;
        self.queue.rewind();
    }

    pub(super) fn note_unassigned(&mut self, var: Var) {
        match self.mode {
            Mode::Focused => self.queue.note_unassigned(var),
            Mode::Stable => self.heap.insert(var),
        }
    }

    /// Passes over up to `most` assigned variables. Returns whether [`Self::next`] is now quick.
    #[inline]
    pub(super) fn skip_assigned(&mut self, trail: &Trail, most: usize) -> bool {
        match self.mode {
            Mode::Focused => self.queue.skip_assigned(trail, most),
            Mode::Stable => (0..most).any(|_| {
                self.heap.peek().is_none_or(|var| trail.is_unset(var)) || self.heap.pop().is_none()
            }),
        }
    }

    /// The unassigned variable that comes first.
    #[inline]
    pub fn next(&mut self, trail: &Trail) -> Option<Var> {
        match self.mode {
            Mode::Focused => self.queue.first_unassigned(trail),
            Mode::Stable => loop {
                let var = self.heap.peek()?;
                if trail.is_unset(var) {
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

    /// Gives `var` the score of this many fresh bumps.
    pub fn replace_score(&mut self, var: Var, bumps: f64) {
        self.heap.set_score(var, bumps.min(MAX_INCREMENT) * self.increment);
    }
}

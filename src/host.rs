//! The caller's side of a running solve.

use crate::{Snapshot, Statistics};

/// What a solve asks of its caller and tells it. `()` never stops and wants no clauses.
pub trait Host {
    /// Whether to stop. Asked at the start and then on a schedule of work, some thousand times
    /// a second, in search, simplification and inference alike.
    fn should_stop(&mut self, _statistics: &Statistics) -> bool {
        false
    }

    /// The longest learned clause to hand to [`Self::learned`]. Read once a solve.
    fn max_learned_length(&self) -> usize {
        0
    }

    /// Receives a clause that the formula implies, over the user's variables.
    fn learned(&mut self, _clause: &[i32]) {}

    /// After how many of the solver's conflicts, `earliest` or more, it wants the next snapshot.
    /// Asked at the start with 0, and after each snapshot.
    fn next_snapshot(&mut self, _earliest: u64) -> u64 {
        u64::MAX
    }

    /// Receives what a refocus would show the net.
    fn snapshot(&mut self, _snapshot: &Snapshot) {}
}

impl Host for () {}

/// A closure is a host that only says when to stop.
impl<F: FnMut(&Statistics) -> bool> Host for F {
    fn should_stop(&mut self, statistics: &Statistics) -> bool {
        self(statistics)
    }
}

//! The caller's side of a running solve.

use crate::proof::Event;
use crate::{Control, Propagator, Snapshot, Statistics};

/// What a solve asks of its caller and tells it. `()` never stops and wants no clauses.
pub trait Host {
    /// Whether to stop. Asked at the start and then on a schedule of work, some thousand times
    /// a second, in search, simplification and inference alike.
    fn should_stop(&mut self, _statistics: &Statistics) -> bool {
        false
    }

    /// As [`Self::should_stop`], while the solve waits for the checker of its proof or for a worker. These calls are
    /// not among the polls that a trace counts, and the stop takes effect at the next of those.
    fn should_stop_checking(&mut self, statistics: &Statistics) -> bool {
        self.should_stop(statistics)
    }

    /// The longest learned clause to hand to [`Self::learned`]. Read once a solve.
    fn max_learned_length(&self) -> usize {
        0
    }

    /// Receives a clause that the formula implies, over the user's variables.
    fn learned(&mut self, _clause: &[i32]) {}

    /// As [`Self::learned`], with the clause's glue: the number of its decision levels, minus one.
    fn learned_with_glue(&mut self, clause: &[i32], _glue: u32) {
        self.learned(clause);
    }

    /// Whether to ask for [`Self::next_redundant`]. Read once a solve.
    fn imports(&self) -> bool {
        false
    }

    /// A clause that the formula implies, with its glue, such as another solver has learned. It is
    /// asked for after each poll, until there is none, but never while a proof is written.
    ///
    /// The solver may drop the clause, and does if it has removed or never seen one of its variables.
    /// One that the formula does not imply can make an answer wrong.
    fn next_redundant(&mut self) -> Option<(&[i32], u32)> {
        None
    }

    /// After how many of the solver's conflicts, `earliest` or more, it wants the next snapshot.
    /// Asked at the start with 0, and after each snapshot.
    fn next_snapshot(&mut self, _earliest: u64) -> u64 {
        u64::MAX
    }

    /// Receives what a refocus would show the net.
    fn snapshot(&mut self, _snapshot: &Snapshot) {}

    /// The propagator that takes part. It must be there for all of a call, or for none of it.
    fn propagator(&mut self) -> Option<&mut dyn Propagator> {
        None
    }

    /// Receives each literal that comes to hold in every model, once, after
    /// [`Solver::report_fixed`](crate::Solver::report_fixed).
    fn fixed(&mut self, _literal: i32, _control: &mut Control) {}

    /// Receives each step of the proof, after [`Solver::report_proof`](crate::Solver::report_proof).
    fn proof_event(&mut self, _event: &Event) {}
}

impl Host for () {}

/// A closure is a host that only says when to stop.
impl<F: FnMut(&Statistics) -> bool> Host for F {
    fn should_stop(&mut self, statistics: &Statistics) -> bool {
        self(statistics)
    }
}

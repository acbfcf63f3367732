//! Favouring the variables of a conflict in later decisions.

use super::averages::Average;
use crate::kernel::{Analyzer, Arena, Assignment, Order, Var};
use crate::memory::List;
use crate::options::Values;

/// Reason-side bumping helps only where conflicts come after few decisions.
const MAX_DECISIONS_A_CONFLICT: f64 = 10.0;
/// The reason side may add this many variables for each of the conflict's own.
const REASON_SIDE_FACTOR: usize = 10;
/// In a longer clause, variables that the query assigns are taken for selectors, and not bumped.
const LONG: usize = 256;

#[derive(Debug, Clone, Default)]
pub struct Bumper {
    decisions_a_conflict: Average<10_000>,
    decisions_before: u64,
    /// Conflicts to pass over after a reason side that was too large; grows while they stay so.
    pause: u32,
    pause_left: u32,
    free: List<Var>,
}

impl Bumper {
    /// Bumps the variables that the analyzer has seen.
    pub fn bump(
        &mut self,
        order: &mut Order,
        analyzer: &Analyzer,
        assignment: &Assignment,
        decay: f64,
    ) {
        let assumed = assignment.query().levels();
        if analyzer.clause().len().min(assumed as usize) <= LONG {
            return order.bump(analyzer.seen(), decay);
        }
        let is_free = |var: &&Var| assignment.assigned(**var).level > assumed;
        self.free.clear();
        self.free.extend(analyzer.seen().iter().filter(is_free).copied());
        order.bump(&self.free, decay);
    }

    /// Has the analyzer see the reason side too, where that helps. `decisions` counts those so far.
    pub fn widen(
        &mut self,
        analyzer: &mut Analyzer,
        assignment: &mut Assignment,
        arena: &Arena,
        decisions: u64,
        options: &Values,
    ) {
        let since = decisions - std::mem::replace(&mut self.decisions_before, decisions);
        if !options.bump_reasons {
            return;
        }
        self.decisions_a_conflict.update(since as f64);
        if self.decisions_a_conflict.value() >= MAX_DECISIONS_A_CONFLICT {
        } else if self.pause_left > 0 {
            self.pause_left -= 1;
        } else {
            let limit = REASON_SIDE_FACTOR * analyzer.seen().len();
            let fitted = analyzer.see_reason_side(assignment, arena, limit);
            self.pause = if fitted { self.pause / 2 } else { self.pause + 1 };
            self.pause_left = self.pause;
        }
    }
}

//! When to simplify. A round touches the whole formula, so the search must first have spent a
//! multiple of that, over however many solves. Then a round is due if enough of the formula is new,
//! or after enough conflicts.

use crate::kernel::Kernel;
use crate::options::Values;

/// One part in this many must be new to bring a round forward.
const NEW_FRACTION: u64 = 3;

/// Roughly the ticks that a round takes on the smallest formula.
const ROUND_OVERHEAD: u64 = 100_000;

/// What a round does.
#[derive(Debug, Clone, Copy)]
pub struct Round {
    pub eliminates: bool,
    /// Whether elimination is due to conflicts, which show that it is worth trying harder.
    pub deepens: bool,
    /// The literals of the clauses that the user has added since the last elimination.
    pub new_edges: u64,
}

/// Events whose gaps in conflicts grow.
#[derive(Debug, Clone, Default)]
struct Gaps {
    count: u64,
    conflicts_before: u64,
    multiple: f64,
}

impl Gaps {
    #[inline]
    fn is_due(&self, kernel: &Kernel, interval: u64) -> bool {
        (kernel.statistics.conflicts - self.conflicts_before) as f64
            >= interval as f64 * self.multiple.max(1.0)
    }

    fn advance(&mut self, kernel: &Kernel) {
        self.count += 1;
        self.conflicts_before = kernel.statistics.conflicts;
        self.multiple = self.count as f64 * (self.count as f64 + 9.0).log10().powi(2);
    }
}

#[derive(Debug, Clone, Default)]
pub struct Schedule {
    /// The user has asked for the next round.
    pub is_urged: bool,
    rounds: Gaps,
    eliminations: Gaps,
    search_ticks_before: u64,
    input_edges_before: u64,
}

impl Schedule {
    #[inline]
    pub fn is_due(&self, kernel: &Kernel, options: &Values) -> bool {
        let searched = kernel.statistics.search_ticks - self.search_ticks_before;
        (self.rounds.is_due(kernel, options.inprocess_interval) || self.is_mostly_new(kernel))
            && searched as f64
                >= options.inprocess_delay * (kernel.rebuild_cost() + ROUND_OVERHEAD) as f64
    }

    #[inline]
    fn is_mostly_new(&self, kernel: &Kernel) -> bool {
        NEW_FRACTION * (kernel.input_edges - self.input_edges_before)
            > kernel.irredundant_edges as u64
    }

    pub fn start_round(&mut self, kernel: &Kernel, options: &Values) -> Round {
        let deepens = std::mem::take(&mut self.is_urged)
            || self.eliminations.is_due(kernel, options.eliminate_interval);
        let eliminates = deepens || self.is_mostly_new(kernel);
        let new_edges = kernel.input_edges - self.input_edges_before;
        if self.rounds.is_due(kernel, options.inprocess_interval) {
            self.rounds.advance(kernel);
        }
        if deepens {
            self.eliminations.advance(kernel);
        }
        if eliminates {
            self.input_edges_before = kernel.input_edges;
        }
        self.search_ticks_before = kernel.statistics.search_ticks;
        Round { eliminates, deepens, new_edges }
    }
}

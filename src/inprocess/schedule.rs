//! When to simplify, which follows the workload.
//!
//! A round touches the whole formula, so the search must first have spent a multiple of that. Then
//! a round is due if enough of the formula is new, or after enough conflicts. Only the conflicts
//! and ticks of hard solves count: a stream of tiny calls gains from a smaller formula, and from
//! nothing else.

use super::budget::Funds;
use crate::Statistics;
use crate::kernel::{Clauses, Hardness, Kind};
use crate::options::Values;

/// One part in this many must be new to bring a round forward.
const NEW_FRACTION: u64 = 3;
/// A formula is crowded if at most one clause in this many is longer than two literals. Circuits
/// have one in three.
const LONG_SHARE: u64 = 5;
/// Roughly the ticks that a round takes on the smallest formula.
const ROUND_OVERHEAD: u64 = 20_000;

/// A solve that has run long will run longer, so its own ticks count this many times more.
const OWN_WEIGHT: f64 = 6.0;
/// A round that the user asks for counts this many rebuilds as search done.
const URGED_FUNDS: u64 = 50;

/// What a round does.
#[derive(Debug, Clone, Copy)]
pub struct Round {
    /// Whether it comes before any search, for congruence closure alone. A unit that the search
    /// learns in one of two copies makes them differ.
    pub is_opening: bool,
    /// Whether that has seen no sign of copies.
    pub is_idle: bool,
    /// Whether much of the formula has come since the last elimination.
    pub is_mostly_new: bool,
    pub eliminates: bool,
    /// Whether elimination is due to conflicts, which show that it is worth trying harder.
    pub deepens: bool,
    /// Whether the costly techniques run.
    pub is_thorough: bool,
    /// Whether the search has been long enough to look for what resolution cannot use.
    pub seeks_structure: bool,
    /// Whether it does, and nearly all clauses are binary, as in at-most-one constraints.
    pub is_crowded: bool,
    /// Whether substitution has rewritten clauses in this round.
    pub is_rewritten: bool,
    /// The literals of the clauses that the user has added since the last elimination.
    new_edges: u64,
    /// The ticks of hard solves so far, which pay for it.
    hard_ticks: u64,
}

impl Round {
    /// For a technique that is granted `grant` ticks for each new literal.
    pub fn funds(self, effort: f64, grant: u64) -> Funds {
        Funds { searched: self.hard_ticks, effort, grant: grant * self.new_edges }
    }
}

/// Events whose gaps in conflicts grow.
#[derive(Debug, Clone, Default)]
struct Gaps {
    count: u64,
    conflicts_before: u64,
    multiple: f64,
}

impl Gaps {
    fn is_due(&self, conflicts: u64, interval: u64) -> bool {
        conflicts.saturating_sub(self.conflicts_before) as f64
            >= interval as f64 * self.multiple.max(1.0)
    }

    /// Moves on to the next gap, if this one is over.
    fn take(&mut self, conflicts: u64, interval: u64) -> bool {
        let is_due = self.is_due(conflicts, interval);
        if is_due {
            self.count += 1;
            self.conflicts_before = conflicts;
            self.multiple = self.count as f64 * (self.count as f64 + 9.0).log10().powi(2);
        }
        is_due
    }
}

#[derive(Debug, Clone, Default)]
pub struct Schedule {
    /// The user has asked for the next round.
    is_urged: bool,
    /// Whether the next round is the opening.
    opens: bool,
    rounds: Gaps,
    eliminations: Gaps,
    /// The ticks that such requests have counted as search done.
    urged_ticks: u64,
    search_ticks_before: u64,
    given_edges_before: u64,
    /// No round can be due before the search has spent this many ticks.
    next_look: u64,
}

impl Schedule {
    #[inline]
    pub fn is_due(
        &mut self,
        clauses: &Clauses,
        hardness: &Hardness,
        statistics: &Statistics,
        options: &Values,
    ) -> bool {
        statistics.search_ticks >= self.next_look
            && self.look(clauses, hardness, statistics, options)
    }

    fn look(
        &mut self,
        clauses: &Clauses,
        hardness: &Hardness,
        statistics: &Statistics,
        options: &Values,
    ) -> bool {
        let price = options.inprocess_delay * (clauses.rebuild_cost() + ROUND_OVERHEAD) as f64;
        self.next_look = statistics.search_ticks + (price / 64.0) as u64;
        self.opens = statistics.decisions + statistics.conflicts + statistics.simplifications == 0
            && clauses.irredundant_edges() as u64 >= options.miter_size
            && options.congruence_effort > 0.0
            // The opening walks the whole formula, which no solve of an unrolling has paid for.
            && statistics.frames == 0;
        if self.opens {
            return true;
        }
        let since_round = statistics.search_ticks - self.search_ticks_before;
        let own = hardness.this_solve(statistics).ticks.min(since_round);
        if since_round as f64 + OWN_WEIGHT * (own as f64) < price {
            return false;
        }
        let hard = hardness.hard_solves(statistics, options);
        // Elimination would break up the at-most-one constraints before anything has seen them.
        if hardness.is_hard(statistics, options)
            && hard.conflicts < options.structure_delay
            && options.counting_effort + options.parity_effort + options.factor_effort > 0.0
            && is_crowded(clauses)
        {
            return false;
        }
        self.is_mostly_new(clauses)
            || self.rounds.is_due(hard.conflicts, options.inprocess_interval)
    }

    fn new_edges(&self, clauses: &Clauses) -> u64 {
        clauses.given_edges() - self.given_edges_before
    }

    fn is_mostly_new(&self, clauses: &Clauses) -> bool {
        NEW_FRACTION * self.new_edges(clauses) > clauses.irredundant_edges() as u64
    }

    /// Makes the next round a full one, with the funds that a hard solve would have earned it.
    pub fn urge(&mut self, clauses: &Clauses) {
        self.is_urged = true;
        self.urged_ticks += URGED_FUNDS * (clauses.rebuild_cost() + ROUND_OVERHEAD);
    }

    pub fn start_round(
        &mut self,
        clauses: &Clauses,
        hardness: &Hardness,
        statistics: &Statistics,
        options: &Values,
    ) -> Round {
        let is_urged = std::mem::take(&mut self.is_urged);
        let hard = hardness.hard_solves(statistics, options);
        let is_opening = std::mem::take(&mut self.opens);
        let is_thorough = self.rounds.take(hard.conflicts, options.inprocess_interval) || is_urged;
        let deepens =
            self.eliminations.take(hard.conflicts, options.eliminate_interval) || is_urged;
        let is_mostly_new = self.is_mostly_new(clauses);
        let eliminates = deepens || is_mostly_new && !is_opening;
        let new_edges = self.new_edges(clauses);
        if eliminates {
            self.given_edges_before = clauses.given_edges();
        }
        self.search_ticks_before = statistics.search_ticks;
        let hard_ticks = hard.ticks + self.urged_ticks;
        let seeks_structure = hard.conflicts >= options.structure_delay;
        let is_crowded = seeks_structure && is_crowded(clauses);
        Round {
            is_opening,
            is_idle: false,
            is_mostly_new,
            eliminates,
            deepens,
            is_thorough,
            seeks_structure,
            is_crowded,
            is_rewritten: false,
            new_edges,
            hard_ticks,
        }
    }
}

fn is_crowded(clauses: &Clauses) -> bool {
    LONG_SHARE * clauses.long_irredundant() <= clauses.count(Kind::Irredundant)
}

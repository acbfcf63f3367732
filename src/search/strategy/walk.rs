//! Local search that improves the saved phases: ProbSAT (Balint and Schöning, SAT 2012), started
//! from an assignment that propagation completed (Cai and Zhang, SAT 2021).

use std::ops::ControlFlow;

use crate::Statistics;
use crate::kernel::{
    Assignment, Clauses, Clock, Kind, Lit, Order, Stopped, Table, Var, Variables, ticks_for_words,
};
use crate::memory::List;
use crate::search::decide::decision_on;

/// Roughly what setting up a walk costs, for each literal of the formula.
const SETUP_TICKS_AN_EDGE: u64 = 2;
/// How steeply ProbSAT shuns breaking clauses, by clause length from 3 to 7.
const BASES: [f64; 5] = [2.5, 2.85, 3.7, 5.1, 7.4];
const MILD_BASE: f64 = 2.0;
const MAX_BREAKS: usize = 63;

/// The parts of the kernel that a walk needs. It changes nothing but the phases for good.
pub struct Ground<'a> {
    pub variables: &'a Variables,
    pub assignment: &'a mut Assignment,
    pub order: &'a mut Order,
    pub clauses: &'a mut Clauses,
}

#[derive(Debug, Clone, Default)]
pub struct Walks {
    count: u64,
    ticks_spent: u64,
}

impl Walks {
    /// Walks over what the current assignment leaves of the formula, if the budget allows.
    pub fn run(
        &mut self,
        ground: &mut Ground,
        effort: f64,
        random: &mut fastrand::Rng,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let earned = (clock.statistics.search_ticks as f64 * effort) as u64;
        let budget = earned.saturating_sub(self.ticks_spent);
        let edges = ground.clauses.irredundant_edges();
        let setup = SETUP_TICKS_AN_EDGE * (edges + ground.variables.count()) as u64;
        if budget <= setup || u32::try_from(edges).is_err() {
            return Ok(());
        }
        self.count += 1;
        let start = clock.ticks();
        let outcome = walk(ground, start + budget, self.count.is_multiple_of(2), random, clock);
        self.ticks_spent += clock.ticks() - start;
        outcome
    }
}

fn walk(
    Ground { variables, assignment, order, clauses }: &mut Ground,
    tick_limit: u64,
    mild: bool,
    random: &mut fastrand::Rng,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    let level = assignment.level();
    // Assigning every variable makes backtracking save phases that mostly fit together.
    let mut assign_all = || {
        while let Some(var) = order.next_polling(assignment, clock)? {
            assignment.decide(decision_on(var, variables, order));
            while clauses.propagate(assignment, clock)?.is_some() {}
        }
        Ok(())
    };
    // The trail may now falsify clauses, so no solve may go on from it.
    assign_all().inspect_err(|_: &Stopped| order.owe_backtrack(level))?;
    order.backtrack_polling(assignment, level, clock)?;

    let mut walker = Walker::new(clauses, assignment, order.phases().saved().clone(), clock)?;
    let average_length = walker.literals.len() / walker.clauses.len().max(1);
    let base = if mild { MILD_BASE } else { BASES[average_length.clamp(3, 7) - 3] };
    let weights: [f64; MAX_BREAKS + 1] = std::array::from_fn(|breaks| base.powi(-(breaks as i32)));

    let mut fewest = walker.broken.len();
    let mut flipped_since_best: List<Var> = List::new();
    while !walker.broken.is_empty() && clock.ticks() < tick_limit {
        let lit = walker.pick(&weights, random, clock.statistics);
        walker.flip(lit, clock.statistics);
        // A log longer than the assignment is dropped, and the assignment copied if need be.
        if flipped_since_best.len() < walker.values.len() {
            flipped_since_best.push(lit.var());
        }
        if walker.broken.len() < fewest {
            fewest = walker.broken.len();
            if flipped_since_best.len() == walker.values.len() {
                order.phases_mut().save_all(walker.values.iter().copied());
            } else {
                flipped_since_best
                    .iter()
                    .for_each(|&var| order.phases_mut().save(var, walker.values[var]));
            }
            flipped_since_best.clear();
        }
        clock.poll()?;
    }
    Ok(())
}

#[derive(Debug, Clone, Copy, Default)]
struct Range {
    start: u32,
    end: u32,
}

impl Range {
    #[inline]
    fn of<T>(self, items: &[T]) -> &[T] {
        &items[self.start as usize..self.end as usize]
    }
}

/// The clauses under a full assignment.
#[derive(Debug, Default)]
struct Walker {
    values: Table<Var, bool>,
    literals: List<Lit>,
    clauses: List<Range>,
    true_counts: List<u32>,
    occurrences: List<u32>,
    occurrences_of: Table<Lit, Range>,
    broken: List<u32>,
    /// For a broken clause, where it stands in `broken`.
    places: List<u32>,
    cumulative_weights: List<f64>,
}

impl Walker {
    fn new(
        clauses: &Clauses,
        assignment: &Assignment,
        values: Table<Var, bool>,
        clock: &mut Clock,
    ) -> Result<Self, Stopped> {
        // A list that doubles is copied, and no stop can cut that short.
        let edges = clauses.irredundant_edges();
        let mut walker = Self {
            values,
            literals: List::with_capacity(edges),
            clauses: List::with_capacity(edges / 2),
            true_counts: List::with_capacity(edges / 2),
            places: List::with_capacity(edges / 2),
            occurrences: List::with_capacity(edges),
            occurrences_of: clock.table(clauses.variables(), Range::default())?,
            ..Self::default()
        };
        let _ = clauses.visit_residual(assignment, Kind::Irredundant, clock, |clause, _| {
            walker.add(clause);
            ControlFlow::Continue(())
        })?;

        let mut start = 0;
        for range in walker.occurrences_of.iter_mut() {
            (*range, start) = (Range { start, end: start }, start + range.end);
        }
        while walker.occurrences.len() < walker.literals.len() {
            let step = (walker.literals.len() - walker.occurrences.len()).min(1 << 16);
            walker.occurrences.resize(walker.occurrences.len() + step, 0);
            clock.spend(ticks_for_words(step))?;
        }
        for (index, clause) in (0..).zip(&walker.clauses) {
            let literals = clause.of(&walker.literals);
            for &lit in literals {
                let range = &mut walker.occurrences_of[lit];
                walker.occurrences[range.end as usize] = index;
                range.end += 1;
            }
            clock.spend(literals.len() / 2)?;
        }
        Ok(walker)
    }

    /// Counts the clause's occurrences in the `end` of their ranges.
    fn add(&mut self, clause: &[Lit]) {
        let start = self.literals.len() as u32;
        self.literals.extend_from_slice(clause);
        clause.iter().for_each(|&lit| self.occurrences_of[lit].end += 1);
        let is_true = |lit: &&Lit| self.values[lit.var()] == lit.is_positive();
        let true_count = clause.iter().filter(is_true).count() as u32;
        self.places.push(self.broken.len() as u32);
        if true_count == 0 {
            self.broken.push(self.clauses.len() as u32);
        }
        self.true_counts.push(true_count);
        self.clauses.push(Range { start, end: self.literals.len() as u32 });
    }

    /// A literal of some broken clause, the likelier the fewer clauses its flip would break.
    fn pick(&mut self, weights: &[f64], random: &mut fastrand::Rng, work: &mut Statistics) -> Lit {
        let clause = self.broken[random.usize(..self.broken.len())];
        let literals = self.clauses[clause as usize].of(&self.literals);
        self.cumulative_weights.clear();
        let mut total = 0.0;
        for &lit in literals {
            let at_risk = self.occurrences_of[!lit].of(&self.occurrences);
            let breaks = at_risk.iter().filter(|&&other| self.true_counts[other as usize] == 1);
            total += weights[breaks.count().min(MAX_BREAKS)];
            self.cumulative_weights.push(total);
            work.ticks += 1 + at_risk.len() as u64 / 4;
        }
        let threshold = random.f64() * total;
        let chosen = self.cumulative_weights.iter().position(|&weight| weight > threshold);
        literals[chosen.unwrap_or(0)]
    }

    /// Makes a false literal true.
    fn flip(&mut self, lit: Lit, work: &mut Statistics) {
        self.values[lit.var()] = lit.is_positive();
        let gaining = self.occurrences_of[lit].of(&self.occurrences);
        for &clause in gaining {
            self.true_counts[clause as usize] += 1;
            if self.true_counts[clause as usize] == 1 {
                let place = self.places[clause as usize];
                self.broken.swap_remove(place as usize);
                if let Some(&moved) = self.broken.get(place as usize) {
                    self.places[moved as usize] = place;
                }
            }
        }
        let losing = self.occurrences_of[!lit].of(&self.occurrences);
        for &clause in losing {
            self.true_counts[clause as usize] -= 1;
            if self.true_counts[clause as usize] == 0 {
                self.places[clause as usize] = self.broken.len() as u32;
                self.broken.push(clause);
            }
        }
        work.flips += 1;
        work.ticks += 4 + (gaining.len() + losing.len()) as u64 / 4;
    }
}

//! Local search that improves the saved phases: ProbSAT (Balint and Schöning, SAT 2012), started
//! from an assignment that propagation completed (Cai and Zhang, SAT 2021).

use std::ops::ControlFlow;

use super::decide::phase;
use crate::Statistics;
use crate::kernel::{Kernel, Kind, Lit, Poller, Stopped, Table, Var, ticks_for_words};
use crate::memory::List;
use crate::options::Values;

/// Roughly what setting up a walk costs, for each literal of the formula.
const SETUP_TICKS_AN_EDGE: u64 = 2;
/// How steeply ProbSAT shuns breaking clauses, by clause length from 3 to 7.
const BASES: [f64; 5] = [2.5, 2.85, 3.7, 5.1, 7.4];
const MILD_BASE: f64 = 2.0;
const MAX_BREAKS: usize = 63;

#[derive(Debug, Clone, Default)]
pub struct Walks {
    count: u64,
    ticks_spent: u64,
}

impl Walks {
    /// Walks over what the current assignment leaves of the formula, if the budget allows.
    pub fn run(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        random: &mut fastrand::Rng,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        let earned = (kernel.statistics.search_ticks as f64 * options.walk_effort) as u64;
        let budget = earned.saturating_sub(self.ticks_spent);
        let setup = SETUP_TICKS_AN_EDGE * (kernel.irredundant_edges + kernel.variables()) as u64;
        if budget <= setup || u32::try_from(kernel.irredundant_edges).is_err() {
            return Ok(());
        }
        self.count += 1;
        let start = kernel.statistics.ticks;
        let outcome = walk(kernel, start + budget, self.count.is_multiple_of(2), random, poller);
        self.ticks_spent += kernel.statistics.ticks - start;
        outcome
    }
}

fn walk(
    kernel: &mut Kernel,
    tick_limit: u64,
    mild: bool,
    random: &mut fastrand::Rng,
    poller: &mut Poller,
) -> Result<(), Stopped> {
    let level = kernel.trail.level();
    // After a stop, the next solve returns to this level or below before it uses the trail.
    propagate_past_conflicts(kernel, poller)?;
    kernel.backtrack_polling(level, poller)?;

    let mut walker = Walker::new(kernel, poller)?;
    let average_length = walker.literals.len() / walker.clauses.len().max(1);
    let base = if mild { MILD_BASE } else { BASES[average_length.clamp(3, 7) - 3] };
    let weights: [f64; MAX_BREAKS + 1] = std::array::from_fn(|breaks| base.powi(-(breaks as i32)));

    let mut fewest = walker.broken.len();
    let mut flipped_since_best: List<Var> = List::new();
    while !walker.broken.is_empty() && kernel.statistics.ticks < tick_limit {
        let lit = walker.pick(&weights, random, &mut kernel.statistics);
        walker.flip(lit, &mut kernel.statistics);
        // A log longer than the assignment is dropped, and the assignment copied if need be.
        if flipped_since_best.len() < walker.values.len() {
            flipped_since_best.push(lit.var());
        }
        if walker.broken.len() < fewest {
            fewest = walker.broken.len();
            if flipped_since_best.len() == walker.values.len() {
                kernel.phases.saved.copy_from_slice(&walker.values);
            } else {
                flipped_since_best
                    .iter()
                    .for_each(|&var| kernel.phases.saved[var] = walker.values[var]);
            }
            flipped_since_best.clear();
        }
        poller.poll(&kernel.statistics)?;
    }
    Ok(())
}

/// Assigns every variable, so that backtracking saves phases which mostly fit together.
fn propagate_past_conflicts(kernel: &mut Kernel, poller: &mut Poller) -> Result<(), Stopped> {
    while let Some(var) = kernel.next_variable(poller)? {
        kernel.trail.decide(var.with_value(phase(kernel, var)));
        while kernel.propagate_polling(poller)?.is_some() {}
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
    fn new(kernel: &mut Kernel, poller: &mut Poller) -> Result<Self, Stopped> {
        let mut walker = Self {
            values: kernel.phases.saved.clone(),
            literals: List::with_capacity(kernel.irredundant_edges),
            occurrences_of: kernel.table(Range::default(), poller)?,
            ..Self::default()
        };
        let _ = kernel.visit_residual(Kind::Irredundant, poller, |clause| {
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
            poller.spend(&mut kernel.statistics, ticks_for_words(step))?;
        }
        for (index, clause) in (0..).zip(&walker.clauses) {
            let literals = clause.of(&walker.literals);
            for &lit in literals {
                let range = &mut walker.occurrences_of[lit];
                walker.occurrences[range.end as usize] = index;
                range.end += 1;
            }
            poller.spend(&mut kernel.statistics, literals.len() / 2)?;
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

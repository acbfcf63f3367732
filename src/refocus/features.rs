//! The features that a model of the `state` architecture is given. docs/models.md defines each.
//!
//! Training reads them from snapshots, so this is the only place that computes them.

use crate::kernel::{Clock, Flag, Flags, Kernel, Origin, Stopped, Var, ticks_for_words};
use crate::memory::List;
use crate::net::{Features, VARIABLE_FEATURES};

type Row = [f32; VARIABLE_FEATURES.len()];

/// How many variables are handled between two polls.
const STEP: usize = 1 << 10;
/// What the features of a variable cost, over all passes.
const TICKS_A_VARIABLE: usize = 9;

/// Where a feature stands in a row.
const fn column(name: &str) -> usize {
    let mut index = 0;
    while !VARIABLE_FEATURES[index].as_bytes().eq_ignore_ascii_case(name.as_bytes()) {
        index += 1;
    }
    index
}

const OCCURRENCE: usize = column("occurrence");
const BALANCE: usize = column("balance");
const BINARIES: usize = column("binaries");
const ORIGINALS: usize = column("originals");
const RESOLVENTS: usize = column("resolvents");
const SPAN: usize = column("span");
const PLACE: usize = column("place");
const LEARNED: usize = column("learned");
const USED: usize = column("used");
const GLUE_COUNT: usize = column("glue_count");
const ACTIVITY: usize = column("activity");
const RECENCY: usize = column("recency");
const SAVED_PHASE: usize = column("saved_phase");
const BEST_PHASE: usize = column("best_phase");
const ASSUMED: usize = column("assumed");
const CONFLICTS: usize = column("conflicts");

const STANDARDISED: [usize; 10] =
    [OCCURRENCE, BINARIES, ORIGINALS, SPAN, PLACE, LEARNED, USED, GLUE_COUNT, ACTIVITY, RECENCY];
/// Added to each deviation, so that a feature that hardly varies is not magnified.
const DEVIATION_FLOOR: f64 = 0.1;
/// No standardised feature goes further from 0.
const LIMIT: f32 = 6.0;

/// Collects the features of a graph while its clauses are added.
pub struct Describer {
    /// A variable's row holds sums over its clauses, until [`Self::finish`].
    features: Features,
    occurrence_total: f64,
}

impl Describer {
    pub fn new(variables: usize, clock: &mut Clock) -> Result<Self, Stopped> {
        let mut rows = List::with_capacity(variables);
        while rows.len() < variables {
            rows.resize(variables.min(rows.len() + STEP), Row::default());
            clock.spend(ticks_for_words(STEP * VARIABLE_FEATURES.len()))?;
        }
        let features = Features { variables: rows, clauses: List::new() };
        Ok(Self { features, occurrence_total: 0.0 })
    }

    pub fn reserve(&mut self, clauses: usize) {
        self.features.clauses.reserve(clauses);
    }

    /// Takes a clause in the graph's numbering.
    #[inline]
    pub fn add_clause(&mut self, clause: &[u32], Origin { flags, is_shortened }: Origin) {
        let length = clause.len() as f32;
        let weight = f32::from_bits((127 - clause.len().min(60) as u32) << 23);
        let mut terms = Row::default();
        terms[OCCURRENCE] = weight;
        terms[BINARIES] = f32::from(clause.len() == 2);
        terms[ASSUMED] = f32::from(is_shortened);
        let mut own = [log(length.max(1.0)) / 2.0 - 1.0, 0.0, 0.0, 0.0];
        if flags.has(Flag::Redundant) {
            let quality = 2.0 / (1 + flags.glue().max(1)) as f32;
            let is_used = f32::from(clause.len() > 2 && flags.recency() + 1 >= Flags::JUST_USED);
            terms[LEARNED] = quality.powi(4);
            terms[USED] = is_used * quality * quality;
            own[1..].copy_from_slice(&[1.0, 2.0 * quality, is_used]);
        } else {
            let variables = clause.iter().map(|&literal| literal / 2);
            let span = variables.clone().max().unwrap_or(0) - variables.min().unwrap_or(0);
            terms[ORIGINALS] = 1.0;
            terms[SPAN] = log(1.0 + span as f32);
        }
        let mut by_sign = [terms; 2];
        (by_sign[0][BALANCE], by_sign[0][RESOLVENTS]) = (weight, terms[ORIGINALS]);
        for &literal in clause {
            let sums = &mut self.features.variables[literal as usize / 2];
            let terms = &by_sign[literal as usize % 2];
            *sums = std::array::from_fn(|index| sums[index] + terms[index]);
        }
        self.occurrence_total += f64::from(weight * length);
        self.features.clauses.push(own);
    }

    /// `search` holds the state of the graph's variables. Without it, those features are 0.
    pub fn finish(
        mut self,
        search: Option<(&Kernel, &[Var])>,
        clock: &mut Clock,
    ) -> Result<Features, Stopped> {
        let rows = &mut self.features.variables;
        let mut extremes = Extremes::default();
        let mut present = 0_usize;
        in_steps(rows, 1, clock, |index, sums| {
            present += usize::from(sums[OCCURRENCE] > 0.0);
            if let Some((kernel, variables)) = search {
                extremes.include(kernel, variables[index]);
            }
        })?;

        let mean_occurrence = (self.occurrence_total / present.max(1) as f64) as f32;
        let conflicts =
            search.map_or(0.0, |_| log(1.0 + clock.statistics.conflicts as f32).min(16.0));
        let mut moments = Moments::default();
        in_steps(rows, TICKS_A_VARIABLE - 2, clock, |index, row| {
            let is_present = row[OCCURRENCE] > 0.0;
            *row = structure(row, mean_occurrence);
            row[PLACE] = 8.0 * moments.count as f32 / present.max(1) as f32;
            row[CONFLICTS] = conflicts / 8.0;
            if let Some((kernel, variables)) = search {
                add_state(row, kernel, variables[index], &extremes);
            }
            // A variable in no clause must not change what is said of the others.
            if is_present {
                moments.include(row);
            }
        })?;

        let (means, scales) = moments.means_and_scales();
        in_steps(rows, 1, clock, |_, row| {
            *row =
                std::array::from_fn(|it| ((row[it] - means[it]) * scales[it]).clamp(-LIMIT, LIMIT));
        })?;
        Ok(self.features)
    }
}

fn in_steps(
    rows: &mut [Row],
    ticks_a_row: usize,
    clock: &mut Clock,
    mut visit: impl FnMut(usize, &mut Row),
) -> Result<(), Stopped> {
    for (step, part) in rows.chunks_mut(STEP).enumerate() {
        part.iter_mut().enumerate().for_each(|(index, row)| visit(step * STEP + index, row));
        clock.spend(ticks_a_row * part.len())?;
    }
    Ok(())
}

/// The features that follow from a variable's sums over its clauses.
#[inline]
fn structure(sums: &Row, mean_occurrence: f32) -> Row {
    let (weight, originals) = (sums[OCCURRENCE], sums[ORIGINALS]);
    let (positive_weight, positives) = (sums[BALANCE], sums[RESOLVENTS]);
    let mut row = Row::default();
    // Doubled, so that the small differences in a random formula outweigh the floor.
    row[OCCURRENCE] = 2.0 * log(weight / mean_occurrence.max(f32::MIN_POSITIVE) + 1.0 / 64.0);
    row[BALANCE] = (2.0 * positive_weight - weight) / weight.max(f32::MIN_POSITIVE) * 2.0;
    row[BINARIES] = log(1.0 + sums[BINARIES]);
    row[ORIGINALS] = 2.0 * log(1.0 + originals);
    row[RESOLVENTS] = log(1.0 + positives * (originals - positives)).min(12.0) / 3.0 - 1.5;
    row[SPAN] = sums[SPAN] / originals.max(1.0) / 4.0;
    row[LEARNED] = log(1.0 + 16.0 * sums[LEARNED]);
    row[USED] = log(1.0 + 4.0 * sums[USED]);
    row[ASSUMED] = sums[ASSUMED].min(1.0);
    row
}

#[inline]
fn add_state(row: &mut Row, kernel: &Kernel, var: Var, extremes: &Extremes) {
    let sign = |value: bool| if value { 1.0 } else { -1.0 };
    let traits = kernel.variables[var];
    // Scores grow geometrically, so the log of their ratio is an age, like a difference of stamps.
    let score = score_log(kernel, var).unwrap_or(extremes.lowest_score).min(extremes.highest_score);
    row[ACTIVITY] = -log(1.0 + extremes.highest_score - score);
    row[RECENCY] = -log(16.0 + (extremes.newest_stamp - kernel.order.stamp(var)) as f32);
    row[GLUE_COUNT] = log(1.0 + traits.glue_count as f32);
    row[SAVED_PHASE] = sign(kernel.order.phases().saved()[var]);
    row[BEST_PHASE] = kernel.order.phases().best(var).map_or(0.0, sign);
    if traits.assumed {
        row[ASSUMED] = 2.0;
    }
}

/// The binary logarithm of a number that is not tiny, linear between the powers of two. It is
/// within 0.09, far quicker than the true one, and the same on every platform.
#[inline]
fn log(value: f32) -> f32 {
    (value.to_bits() as i32 - 1_f32.to_bits() as i32) as f32 / (1 << 23) as f32
}

/// The same of a variable's score, plus a constant, unless the score is 0.
#[inline]
fn score_log(kernel: &Kernel, var: Var) -> Option<f32> {
    let score = kernel.order.score(var);
    (score > 0.0).then(|| (score.to_bits() >> 40) as f32 / (1 << 12) as f32)
}

struct Extremes {
    lowest_score: f32,
    highest_score: f32,
    newest_stamp: u32,
}

impl Default for Extremes {
    fn default() -> Self {
        Self { lowest_score: f32::MAX, highest_score: 0.0, newest_stamp: 0 }
    }
}

impl Extremes {
    #[inline]
    fn include(&mut self, kernel: &Kernel, var: Var) {
        if let Some(score) = score_log(kernel, var) {
            self.lowest_score = self.lowest_score.min(score);
            self.highest_score = self.highest_score.max(score);
        }
        self.newest_stamp = self.newest_stamp.max(kernel.order.stamp(var));
    }
}

#[derive(Default)]
struct Moments {
    count: usize,
    sums: [f64; VARIABLE_FEATURES.len()],
    squares: [f64; VARIABLE_FEATURES.len()],
}

impl Moments {
    #[inline]
    fn include(&mut self, row: &Row) {
        self.count += 1;
        for ((sum, square), &value) in self.sums.iter_mut().zip(&mut self.squares).zip(row) {
            *sum += f64::from(value);
            *square += f64::from(value) * f64::from(value);
        }
    }

    /// They leave a feature that is not standardised as it is.
    fn means_and_scales(&self) -> (Row, Row) {
        let (mut means, mut scales) = (Row::default(), Row::default().map(|_| 1.0));
        let count = self.count.max(1) as f64;
        for index in STANDARDISED {
            let mean = self.sums[index] / count;
            let deviation = (self.squares[index] / count - mean * mean).max(0.0).sqrt();
            means[index] = mean as f32;
            scales[index] = (deviation + DEVIATION_FLOOR).recip() as f32;
        }
        (means, scales)
    }
}

//! The clause side of a hop: summed literal embeddings in, messages to the literals out.
//!
//! The paper standardises the output of the clause stage and sums that over each literal's clauses.
//! The stage's last layer and the standardisation are affine, so they commute with the sum. A
//! message is therefore the last *hidden* layer, which is narrower and can be sent before the
//! statistics are known. What was left out is folded into the literal stage, as a [`Correction`].

use super::dense::{Stack, Tile};
use super::headroom::check_headroom;
use super::network::Network;
use super::pace::Pace;
use super::rows::{Lane, Rows};
use super::simd::{columns_to_rows, rows_to_columns, vectorized};
use super::weights::{Layer, Weights};
use crate::net::PredictError;

/// Added to each feature's deviation, outside the root.
const DEVIATION_EPSILON: f64 = 1e-10;

/// Turns a literal's summed messages into the first layer of the literal stage.
pub struct Correction {
    /// To be subtracted once for each message summed.
    pub mean_message: Vec<Lane>,
    /// The clause stage's last layer, the scaling and the literal stage's first layer, as one.
    pub folded_layer: Layer,
}

/// Runs the clause stage tile by tile, and gathers its statistics.
pub struct ClauseUpdate<'a> {
    /// For the caller to fill: for each clause, the sum of `[literal ; negation]` embeddings.
    pub inputs: Rows,
    /// For the caller to fill: how many clauses each row stands for, which is 0 for an idle row.
    pub multiplicities: Vec<f32>,
    /// The result of [`Self::run`].
    pub messages: Rows,
    input_tile: Tile,
    hidden: Stack<'a>,
    last: Stack<'a>,
    /// Messages are taken relative to that of a typical clause. This keeps the f32 sums from
    /// cancelling, and makes them exactly zero when all clauses look alike.
    pivot: Vec<f32>,
    message_sums: Vec<f64>,
    feature_squares: Vec<f64>,
}

impl<'a> ClauseUpdate<'a> {
    pub fn new(network: &'a Network, pace: &mut Pace) -> Result<Self, PredictError> {
        let (kernel, weights) = (&network.kernel, network.weights());
        let (input_width, message_width) = (2 * weights.literal_width(), weights.message_width());
        let inputs = Rows::zeroed(kernel.height(), input_width, pace)?;
        let messages = Rows::zeroed(kernel.height(), message_width, pace)?;
        check_headroom()?;
        Ok(Self {
            inputs,
            messages,
            multiplicities: vec![0.0; kernel.height()],
            input_tile: kernel.tile(input_width)?,
            hidden: Stack::new(kernel, &network.clause_hidden)?,
            last: Stack::new(kernel, [&network.clause_last_unbiased])?,
            pivot: vec![0.0; message_width],
            message_sums: vec![0.0; message_width],
            feature_squares: vec![0.0; weights.split_clause_layers().1.outputs()],
        })
    }

    /// Takes the first row of [`Self::inputs`] as the typical clause.
    pub fn set_pivot(&mut self) -> Result<(), PredictError> {
        rows_to_columns(&self.inputs, self.input_tile.columns_mut());
        let columns = self.hidden.run(&self.input_tile)?.columns();
        for (pivot, column) in self.pivot.iter_mut().zip(columns.chunks(self.multiplicities.len()))
        {
            *pivot = column[0];
        }
        Ok(())
    }

    /// Computes [`Self::messages`] from [`Self::inputs`].
    pub fn run(&mut self) -> Result<(), PredictError> {
        let counts = &self.multiplicities[..];
        rows_to_columns(&self.inputs, self.input_tile.columns_mut());
        let hidden = self.hidden.run(&self.input_tile)?;
        let columns = hidden.columns_mut().chunks_exact_mut(counts.len());
        vectorized(
            #[inline(always)]
            || {
                for ((column, pivot), sum) in columns.zip(&self.pivot).zip(&mut self.message_sums) {
                    let pivot = *pivot;
                    column.iter_mut().for_each(|value| *value -= pivot);
                    *sum += weighted_sum(column, counts, |value| value);
                }
            },
        );
        columns_to_rows(hidden.columns(), &mut self.messages);
        let features = self.last.run(hidden)?.columns().chunks_exact(counts.len());
        vectorized(
            #[inline(always)]
            || {
                for (column, sum) in features.zip(&mut self.feature_squares) {
                    *sum += weighted_sum(column, counts, |value| value * value);
                }
            },
        );
        Ok(())
    }

    /// Closes the statistics. With one clause or none, every standardised feature is zero.
    pub fn finish(self, weights: &Weights, clauses: usize) -> Correction {
        let count = clauses.max(1) as f64;
        let mean: Vec<f64> = self.message_sums.iter().map(|sum| sum / count).collect();
        let (_, last) = weights.split_clause_layers();
        let scale = |(row, squares): (&[f32], &f64)| {
            let feature_mean: f64 = row.iter().zip(&mean).map(|(&w, m)| f64::from(w) * m).sum();
            let spread = squares - count * feature_mean * feature_mean;
            if spread <= 0.0 || clauses < 2 {
                return 0.0;
            }
            (1.0 / ((spread / (count - 1.0)).sqrt() + DEVIATION_EPSILON)) as f32
        };
        let scales: Vec<f32> = last.rows().zip(&self.feature_squares).map(scale).collect();

        let first = &weights.literal_layers[0];
        let mut matrix = vec![0.0; first.outputs() * last.inputs()];
        for (folded, row) in matrix.chunks_exact_mut(last.inputs()).zip(first.rows()) {
            for ((weight, scale), feature) in row.iter().zip(&scales).zip(last.rows()) {
                let factor = weight * scale;
                folded.iter_mut().zip(feature).for_each(|(sum, value)| *sum += factor * value);
            }
        }
        Correction {
            mean_message: Lane::split(&mean.iter().map(|&it| it as f32).collect::<Vec<_>>()),
            folded_layer: Layer { matrix, bias: first.bias.clone(), slope: first.slope },
        }
    }
}

#[inline(always)]
fn weighted_sum(values: &[f32], weights: &[f32], term: impl Fn(f32) -> f32) -> f64 {
    // Separate partial sums, since the compiler may not reorder additions to vectorise them.
    const PARTS: usize = 8;
    let (value_chunks, value_rest) = values.as_chunks::<PARTS>();
    let (weight_chunks, weight_rest) = weights.as_chunks::<PARTS>();
    let mut parts = [0.0; PARTS];
    for (values, weights) in value_chunks.iter().zip(weight_chunks) {
        for index in 0..PARTS {
            parts[index] += weights[index] * term(values[index]);
        }
    }
    let rest = value_rest.iter().zip(weight_rest).map(|(&value, weight)| weight * term(value));
    f64::from(parts.into_iter().sum::<f32>() + rest.sum::<f32>())
}

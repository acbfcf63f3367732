//! The literal side of a hop: summed messages in, new embeddings out.

use super::dense::{PackedLayer, Stack, Tile};
use super::headroom::check_headroom;
use super::network::Network;
use super::pace::Pace;
use super::rows::{Lane, Rows};
use super::simd::{columns_to_rows, rows_to_columns, vectorized};
use super::weights::Norm;
use crate::net::PredictError;

/// What the literal stage needs to know of one literal.
pub struct Literal<'a> {
    pub message_sum: &'a [Lane],
    /// The number of messages in that sum.
    pub degree: u32,
    pub previous: &'a [Lane],
}

/// Runs the literal stage tile by tile.
pub struct LiteralUpdate<'a> {
    norm: &'a Norm,
    mean_message: &'a [Lane],
    layers: Stack<'a>,
    sums: Rows,
    sum_tile: Tile,
    embeddings: Rows,
    means: Vec<f32>,
    scales: Vec<f32>,
}

impl<'a> LiteralUpdate<'a> {
    /// The arguments after the first are the two parts of this hop's correction.
    pub fn new(
        network: &'a Network,
        mean_message: &'a [Lane],
        folded_layer: &'a PackedLayer,
        pace: &mut Pace,
    ) -> Result<Self, PredictError> {
        let (kernel, weights) = (&network.kernel, network.weights());
        let sums = Rows::zeroed(kernel.height(), weights.message_width(), pace)?;
        let embeddings = Rows::zeroed(kernel.height(), weights.literal_width(), pace)?;
        check_headroom()?;
        Ok(Self {
            norm: &weights.norm,
            mean_message,
            layers: Stack::new(kernel, [folded_layer].into_iter().chain(&network.literal_rest))?,
            sums,
            sum_tile: kernel.tile(weights.message_width())?,
            embeddings,
            means: vec![0.0; kernel.height()],
            scales: vec![0.0; kernel.height()],
        })
    }

    /// Writes the embeddings of up to a tile of literals to `columns`, feature after feature.
    pub fn run<'l>(
        &mut self,
        literals: impl Iterator<Item = Literal<'l>>,
        columns: &mut [f32],
    ) -> Result<(), PredictError> {
        vectorized(
            #[inline(always)]
            || {
                for (row, literal) in literals.enumerate() {
                    let terms = literal.message_sum.iter().zip(self.mean_message);
                    for (centred, (sum, mean)) in self.sums.row_mut(row).iter_mut().zip(terms) {
                        *centred = sum.plus(mean.times(-(literal.degree as f32)));
                    }
                    for (to, from) in self.embeddings.row_mut(row).iter_mut().zip(literal.previous)
                    {
                        *to = from.times(self.norm.residual);
                    }
                }
            },
        );
        rows_to_columns(&self.sums, self.sum_tile.columns_mut());
        rows_to_columns(&self.embeddings, columns);
        let update = self.layers.run(&self.sum_tile)?.columns();
        vectorized(
            #[inline(always)]
            || {
                columns.iter_mut().zip(update).for_each(|(value, update)| *value += update);
                normalize(columns, self.norm, &mut self.means, &mut self.scales);
            },
        );
        Ok(())
    }

    /// Computes the embeddings of literals `0..count`, one row each.
    pub fn run_all<'l>(
        &mut self,
        count: usize,
        literal: impl Fn(usize) -> Literal<'l>,
        pace: &mut Pace,
    ) -> Result<Rows, PredictError> {
        let (height, width) = (self.means.len(), self.norm.gain.len());
        let mut columns = vec![0.0; height * width];
        let mut result = Rows::zeroed(count, width, pace)?;
        check_headroom()?;
        let tile_lanes = self.embeddings.lanes().len();
        for (tile, rows) in result.lanes_mut().chunks_mut(tile_lanes).enumerate() {
            pace.poll()?;
            self.run((tile * height..count).take(height).map(&literal), &mut columns)?;
            columns_to_rows(&columns, &mut self.embeddings);
            rows.copy_from_slice(&self.embeddings.lanes()[..rows.len()]);
        }
        Ok(result)
    }
}

/// Layer normalisation of each row of a tile. `means` and `scales` are scratch, one entry a row.
#[inline(always)]
fn normalize(columns: &mut [f32], norm: &Norm, means: &mut [f32], scales: &mut [f32]) {
    let height = means.len();
    let share = 1.0 / norm.gain.len() as f32;
    means.fill(0.0);
    for column in columns.chunks_exact(height) {
        means.iter_mut().zip(column).for_each(|(mean, value)| *mean += share * value);
    }
    scales.fill(norm.epsilon);
    for column in columns.chunks_exact_mut(height) {
        for ((value, mean), variance) in column.iter_mut().zip(&*means).zip(&mut *scales) {
            *value -= mean;
            *variance += share * *value * *value;
        }
    }
    scales.iter_mut().for_each(|variance| *variance = variance.sqrt().recip());
    for ((column, &gain), &bias) in columns.chunks_exact_mut(height).zip(&norm.gain).zip(&norm.bias)
    {
        for (value, scale) in column.iter_mut().zip(&*scales) {
            *value = *value * scale * gain + bias;
        }
    }
}

//! The forward pass of the `state` architecture.
//!
//! In a hop, each variable's view becomes the embeddings of its two literals. Each clause turns the
//! mean of its literals' embeddings, and its own features, into a message to those literals. A view
//! is a variable's features, and the weighted means of all that its literals have received.

use std::ops::Range;

use tract_onnx::prelude::TractResult;

use super::dense::{PackedLayer, Stack, Tile};
use super::headroom::check_headroom;
use super::kernels::Kernel;
use super::pace::Pace;
use super::rows::{LANE, Lane, Rows};
use super::simd::{columns_to_rows, prefetch, rows_to_columns, vectorized};
use super::sparse::{PREFETCH_DISTANCE, scatter};
use super::state_weights::{OUTPUTS, StateWeights};
use crate::memory::List;
use crate::net::{CLAUSE_FEATURES, ClauseGraph, Features, PredictError, Prediction};

/// A model's weights, with its layers packed for one kernel.
pub struct StateNetwork {
    pub weights: StateWeights,
    kernel: Kernel,
    /// The variable stage and the clause stage of each hop.
    hops: Vec<[Vec<PackedLayer>; 2]>,
    head: Vec<PackedLayer>,
}

/// What the literals have received so far.
struct Inbox {
    /// For each variable, the weighted sums of its positive and of its negative literal.
    sums: Rows,
    /// For each variable, the weight of all its clauses.
    totals: List<f32>,
}

/// How much a clause's message counts.
#[inline(always)]
fn weight_of(clause: &[u32]) -> f32 {
    (clause.len().max(1) as f32).powi(2).recip()
}

impl StateNetwork {
    pub fn new(weights: StateWeights, kernel: Kernel) -> TractResult<Self> {
        let hops = weights
            .hops
            .iter()
            .map(|hop| Ok([kernel.pack_all(&hop.variable)?, kernel.pack_all(&hop.clause)?]))
            .collect::<TractResult<_>>()?;
        Ok(Self { hops, head: kernel.pack_all(&weights.head)?, weights, kernel })
    }

    pub fn run(&self, graph: &ClauseGraph, pace: &mut Pace) -> Result<Prediction, PredictError> {
        let features = graph.features().ok_or(PredictError::NoFeatures)?;
        let inbox = self.pass_messages(graph, features, pace)?;
        self.outputs(features, inbox.as_ref(), pace)
    }

    fn pass_messages(
        &self,
        graph: &ClauseGraph,
        features: &Features,
        pace: &mut Pace,
    ) -> Result<Option<Inbox>, PredictError> {
        if self.hops.is_empty() {
            return Ok(None);
        }
        let (variables, width) = (graph.variables(), 2 * self.weights.width);
        let mut embeddings = Rows::zeroed(variables, width, pace)?;
        let mut inbox =
            Inbox { sums: Rows::zeroed(variables, width, pace)?, totals: totals(graph, pace)? };
        for (index, [variable_stage, clause_stage]) in self.hops.iter().enumerate() {
            let received = (index > 0).then_some(&inbox);
            self.embed(variable_stage, features, received, &mut embeddings, pace)?;
            self.send(clause_stage, graph, features, &embeddings, &mut inbox.sums, pace)?;
        }
        Ok(Some(inbox))
    }

    fn embed(
        &self,
        stage: &[PackedLayer],
        features: &Features,
        inbox: Option<&Inbox>,
        embeddings: &mut Rows,
        pace: &mut Pace,
    ) -> Result<(), PredictError> {
        let mut rows = Rows::zeroed(self.kernel.height(), 2 * self.weights.width, pace)?;
        let mut views = Views::new(&self.kernel, features, inbox, pace)?;
        let mut stack = Stack::new(&self.kernel, stage)?;
        let destinations = embeddings.lanes_mut().chunks_mut(rows.lanes().len());
        for (tile, destination) in self.tiles(features.variables.len()).zip(destinations) {
            pace.poll()?;
            columns_to_rows(stack.run(views.of(tile))?.columns(), &mut rows);
            destination.copy_from_slice(&rows.lanes()[..destination.len()]);
        }
        Ok(())
    }

    fn send(
        &self,
        stage: &[PackedLayer],
        graph: &ClauseGraph,
        features: &Features,
        embeddings: &Rows,
        sums: &mut Rows,
        pace: &mut Pace,
    ) -> Result<(), PredictError> {
        let (height, width) = (self.kernel.height(), self.weights.width);
        let mut rows = Rows::zeroed(height, width, pace)?;
        check_headroom()?;
        let mut input = self.kernel.tile(width + CLAUSE_FEATURES.len())?;
        let mut stack = Stack::new(&self.kernel, stage)?;
        for tile in self.tiles(graph.clause_count()) {
            pace.poll()?;
            gather_means(graph, tile.clone(), embeddings, &mut rows, pace)?;
            let (means, own) = input.columns_mut().split_at_mut(height * width);
            rows_to_columns(&rows, means);
            for (index, column) in own.chunks_exact_mut(height).enumerate() {
                let values = features.clauses[tile.clone()].iter().map(|row| row[index]);
                column.iter_mut().zip(values).for_each(|(to, from)| *to = from);
            }
            columns_to_rows(stack.run(&input)?.columns(), &mut rows);
            vectorized(
                #[inline(always)]
                || {
                    for (row, clause) in tile.clone().enumerate() {
                        let weight = weight_of(graph.clause(clause));
                        rows.row_mut(row).iter_mut().for_each(|lane| *lane = lane.times(weight));
                    }
                },
            );
            scatter(graph, tile, &rows, sums, pace)?;
        }
        Ok(())
    }

    /// Each output is the head's, times its gain, plus a linear function of the features.
    fn outputs(
        &self,
        features: &Features,
        inbox: Option<&Inbox>,
        pace: &mut Pace,
    ) -> Result<Prediction, PredictError> {
        let (height, count) = (self.kernel.height(), features.variables.len());
        let mut outputs = [(); OUTPUTS].map(|()| List::with_capacity(count));
        let mut views = Views::new(&self.kernel, features, inbox, pace)?;
        let mut head = Stack::new(&self.kernel, &self.head)?;
        let StateWeights { gain, skip, .. } = &self.weights;
        for tile in self.tiles(count) {
            pace.poll()?;
            let view = views.of(tile.clone());
            let columns = head.run(view)?.columns_mut().chunks_exact_mut(height);
            for (index, (column, weights)) in columns.zip(skip.rows()).enumerate() {
                let column = &mut column[..tile.len()];
                vectorized(
                    #[inline(always)]
                    || {
                        column.iter_mut().for_each(|it| *it = *it * gain[index] + skip.bias[index]);
                        for (weight, feature) in weights.iter().zip(view.columns().chunks(height)) {
                            column.iter_mut().zip(feature).for_each(|(it, x)| *it += weight * x);
                        }
                    },
                );
                if !column.iter().all(|output| output.is_finite()) {
                    return Err(PredictError::NotFinite);
                }
                outputs[index].extend_from_slice(column);
            }
        }
        let [logits, phases] = outputs;
        Ok(Prediction { logits, phases })
    }

    fn tiles(&self, count: usize) -> impl Iterator<Item = Range<usize>> {
        let height = self.kernel.height();
        (0..count).step_by(height).map(move |start| start..count.min(start + height))
    }
}

/// The input of a variable stage or of the head, a tile at a time.
struct Views<'a> {
    features: &'a Features,
    inbox: Option<&'a Inbox>,
    rows: Rows,
    tile: Tile,
}

impl<'a> Views<'a> {
    /// It also checks the room for a stack, so nothing should grow between the two.
    fn new(
        kernel: &Kernel,
        features: &'a Features,
        inbox: Option<&'a Inbox>,
        pace: &mut Pace,
    ) -> Result<Self, PredictError> {
        let width = LANE * (1 + inbox.map_or(0, |inbox| inbox.sums.lanes_a_row()));
        let rows = Rows::zeroed(kernel.height(), width, pace)?;
        check_headroom()?;
        Ok(Self { features, inbox, rows, tile: kernel.tile(width)? })
    }

    fn of(&mut self, variables: Range<usize>) -> &Tile {
        vectorized(
            #[inline(always)]
            || {
                for (index, variable) in variables.enumerate() {
                    let row = self.rows.row_mut(index);
                    row[0] = Lane(self.features.variables[variable]);
                    if let Some(Inbox { sums, totals }) = self.inbox {
                        let share = totals[variable].max(f32::MIN_POSITIVE).recip();
                        for (mean, sum) in row[1..].iter_mut().zip(sums.row(variable)) {
                            *mean = sum.times(share);
                        }
                    }
                }
            },
        );
        rows_to_columns(&self.rows, self.tile.columns_mut());
        &self.tile
    }
}

fn totals(graph: &ClauseGraph, pace: &mut Pace) -> Result<List<f32>, PredictError> {
    let mut totals = pace.filled(graph.variables(), 0.0)?;
    for clause in graph.clauses() {
        let weight = weight_of(clause);
        pace.in_pieces(clause, 1, |piece| {
            piece.iter().for_each(|&literal| totals[literal as usize / 2] += weight);
        })?;
    }
    Ok(totals)
}

/// For each clause, the mean of its literals' embeddings.
fn gather_means(
    graph: &ClauseGraph,
    clauses: Range<usize>,
    embeddings: &Rows,
    means: &mut Rows,
    pace: &mut Pace,
) -> Result<(), PredictError> {
    let (table, lanes) = (embeddings.lanes(), means.lanes_a_row());
    let mut ahead = graph.literals_from(clauses.start).iter().skip(PREFETCH_DISTANCE);
    vectorized(
        #[inline(always)]
        || {
            for (clause, row) in clauses.zip(means.lanes_mut().chunks_exact_mut(lanes)) {
                let clause = graph.clause(clause);
                let share = (clause.len().max(1) as f32).recip();
                for (lane, mean) in row.iter_mut().enumerate() {
                    let mut sum = Lane::ZERO;
                    pace.in_pieces(
                        clause,
                        1,
                        #[inline(always)]
                        |piece| {
                            for &literal in piece {
                                if lane == 0
                                    && let Some(&later) = ahead.next()
                                {
                                    prefetch(&table[later as usize * lanes..][..lanes]);
                                }
                                sum = sum.plus(table[literal as usize * lanes + lane]);
                            }
                        },
                    )?;
                    *mean = sum.times(share);
                }
            }
            Ok(())
        },
    )
}

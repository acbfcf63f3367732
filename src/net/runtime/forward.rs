//! The paper's forward pass: hops of messages between literals and clauses, then the head.
//!
//! Nothing is stored for each clause or edge. A tile of clauses gathers its literals' embeddings,
//! runs through the clause stage, and adds its messages to those same literals.

use std::ops::Range;

use tract_onnx::prelude::TractResult;

use super::clause_update::{ClauseUpdate, Correction};
use super::dense::{Kernel, PackedLayer, Stack};
use super::first_hop::{self, FirstHop};
use super::literal_update::{Literal, LiteralUpdate};
use super::pace::Pace;
use super::rows::{Embeddings, Lane, Rows, add_row};
use super::simd::{prefetch, vectorized};
use super::weights::{Layer, Weights};
use crate::memory::List;
use crate::net::{ClauseGraph, PredictError};

/// How many edges ahead the sparse sums fetch their rows.
pub const PREFETCH_DISTANCE: usize = 24;

/// A model's weights, with the layers that never change packed for one kernel.
pub struct Network {
    weights: Weights,
    pub kernel: Kernel,
    pub clause_hidden: Vec<PackedLayer>,
    /// Only its variance is needed, which no bias affects.
    pub clause_last_unbiased: PackedLayer,
    /// All but the first layer, which is folded anew in each hop.
    pub literal_rest: Vec<PackedLayer>,
    head: Vec<PackedLayer>,
}

impl Network {
    pub fn new(weights: Weights, kernel: Kernel) -> TractResult<Self> {
        let (hidden, last) = weights.split_clause_layers();
        let unbiased = Layer { bias: vec![0.0; last.outputs()], ..last.clone() };
        Ok(Self {
            clause_hidden: kernel.pack_all(hidden)?,
            clause_last_unbiased: kernel.pack(&unbiased)?,
            literal_rest: kernel.pack_all(&weights.literal_layers[1..])?,
            head: kernel.pack_all(&weights.head_layers)?,
            weights,
            kernel,
        })
    }

    pub fn weights(&self) -> &Weights {
        &self.weights
    }

    pub fn run(&self, graph: &ClauseGraph, pace: &mut Pace) -> Result<List<f32>, PredictError> {
        let literals = 2 * graph.variables();
        let FirstHop { mut embeddings, degrees, typical_clause } =
            first_hop::run(self, graph, pace)?;
        let mut sums = Rows::new(self.weights.message_width());
        let mut hop = 2;
        loop {
            sums.reset(literals, pace)?;
            let correction = self.send(graph, typical_clause, &embeddings, &mut sums, pace)?;
            let folded = self.kernel.pack(&correction.folded_layer)?;
            let mut update = LiteralUpdate::new(self, &correction.mean_message, &folded, pace)?;
            let literal = |index: usize| Literal {
                message_sum: sums.row(index),
                degree: degrees[index],
                previous: embeddings.of(index),
            };
            if hop == self.weights.hops {
                return self.logits(graph.variables(), &mut update, literal, pace);
            }
            embeddings.rows = update.run_all(literals, literal, pace)?;
            for (literal, row) in embeddings.row_of.iter_mut().enumerate() {
                pace.spend(1)?;
                *row = literal as u32;
            }
            hop += 1;
        }
    }

    /// Adds each clause's message to the sums of its literals.
    fn send(
        &self,
        graph: &ClauseGraph,
        typical_clause: Option<usize>,
        embeddings: &Embeddings,
        sums: &mut Rows,
        pace: &mut Pace,
    ) -> Result<Correction, PredictError> {
        let mut update = ClauseUpdate::new(self, pace)?;
        if let Some(clause) = typical_clause {
            gather(graph, clause..clause + 1, embeddings, &mut update.inputs, pace)?;
            update.set_pivot()?;
        }
        let height = self.kernel.height();
        for start in (0..graph.clause_count()).step_by(height) {
            pace.poll()?;
            let tile = start..graph.clause_count().min(start + height);
            update.multiplicities[..tile.len()].fill(1.0);
            update.multiplicities[tile.len()..].fill(0.0);
            gather(graph, tile.clone(), embeddings, &mut update.inputs, pace)?;
            update.run()?;
            scatter(graph, tile, &update.messages, sums, pace)?;
        }
        Ok(update.finish(&self.weights, graph.clause_count()))
    }

    /// Ends the last hop. Its embeddings go straight into the head, and are never stored.
    fn logits<'l>(
        &self,
        variables: usize,
        update: &mut LiteralUpdate,
        literal: impl Fn(usize) -> Literal<'l>,
        pace: &mut Pace,
    ) -> Result<List<f32>, PredictError> {
        let mut logits = List::with_capacity(variables);
        super::check_headroom()?;
        let (height, width) = (self.kernel.height(), self.weights.literal_width());
        let mut input = self.kernel.tile(2 * width)?;
        let mut head = Stack::new(&self.kernel, &self.head)?;
        for start in (0..variables).step_by(height) {
            let tile = start..variables.min(start + height);
            for (sign, half) in input.columns_mut().chunks_exact_mut(height * width).enumerate() {
                pace.poll()?;
                update.run(tile.clone().map(|variable| literal(2 * variable + sign)), half)?;
            }
            let tile_logits = &head.run(&input)?.columns()[..tile.len()];
            if !tile_logits.iter().all(|logit| logit.is_finite()) {
                return Err(PredictError::NotFinite);
            }
            logits.extend_from_slice(tile_logits);
        }
        Ok(logits)
    }
}

/// For each clause, sums `[embedding of l ; embedding of its negation]` over its literals `l`.
fn gather(
    graph: &ClauseGraph,
    clauses: Range<usize>,
    embeddings: &Embeddings,
    inputs: &mut Rows,
    pace: &mut Pace,
) -> Result<(), PredictError> {
    let (table, lanes) = (embeddings.rows.lanes(), embeddings.rows.lanes_a_row());
    let row_of = &embeddings.row_of[..];
    let at = |literal: u32| row_of[literal as usize] as usize * lanes;
    // A row's number is fetched first, so that it is at hand when the row is.
    let later = graph.literals_from(clauses.start).get(PREFETCH_DISTANCE..).unwrap_or_default();
    let mut ahead = later.iter().zip(later.get(PREFETCH_DISTANCE..).unwrap_or_default());
    vectorized(
        #[inline(always)]
        || {
            for (clause, input) in clauses.zip(inputs.lanes_mut().chunks_exact_mut(2 * lanes)) {
                for lane in 0..lanes {
                    let (mut own, mut negated) = (Lane::ZERO, Lane::ZERO);
                    pace.in_pieces(
                        graph.clause(clause),
                        2,
                        #[inline(always)]
                        |piece| {
                            for &literal in piece {
                                if lane == 0
                                    && let Some((&soon, &later)) = ahead.next()
                                {
                                    prefetch(&row_of[later as usize..][..1]);
                                    prefetch(&table[at(soon)..][..lanes]);
                                    prefetch(&table[at(soon ^ 1)..][..lanes]);
                                }
                                own = own.plus(table[at(literal) + lane]);
                                negated = negated.plus(table[at(literal ^ 1) + lane]);
                            }
                        },
                    )?;
                    (input[lane], input[lanes + lane]) = (own, negated);
                }
            }
            Ok(())
        },
    )
}

/// Adds the message of each clause to the sum of each of its literals.
pub fn scatter(
    graph: &ClauseGraph,
    clauses: Range<usize>,
    messages: &Rows,
    sums: &mut Rows,
    pace: &mut Pace,
) -> Result<(), PredictError> {
    let lanes = messages.lanes_a_row();
    let sums = sums.lanes_mut();
    let mut ahead = graph.literals_from(clauses.start).iter().skip(PREFETCH_DISTANCE);
    vectorized(
        #[inline(always)]
        || {
            for (clause, message) in clauses.zip(messages.lanes().chunks_exact(lanes)) {
                pace.in_pieces(
                    graph.clause(clause),
                    lanes,
                    #[inline(always)]
                    |piece| {
                        for &literal in piece {
                            if let Some(&later) = ahead.next() {
                                prefetch(&sums[later as usize * lanes..][..lanes]);
                            }
                            add_row(&mut sums[literal as usize * lanes..][..lanes], message);
                        }
                    },
                )?;
            }
            Ok(())
        },
    )
}

//! Sums along the edges of the graph, for a tile of clauses at a time.

use std::ops::Range;

use super::pace::Pace;
use super::rows::{Embeddings, Lane, Rows, add_row};
use super::simd::{prefetch, vectorized};
use crate::net::{ClauseGraph, PredictError};

/// How many edges ahead the sparse sums fetch their rows.
pub const PREFETCH_DISTANCE: usize = 24;

/// For each clause, sums `[embedding of l ; embedding of its negation]` over its literals `l`.
pub fn gather(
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

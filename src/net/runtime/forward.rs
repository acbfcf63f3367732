//! The paper's forward pass: hops of messages between literals and clauses, then the head.
//!
//! Nothing is stored for each clause or edge. A tile of clauses gathers its literals' embeddings,
//! runs through the clause stage, and adds its messages to those same literals.

use super::clause_update::{ClauseUpdate, Correction};
use super::dense::Stack;
use super::first_hop::{self, FirstHop};
use super::headroom::check_headroom;
use super::literal_update::{Literal, LiteralUpdate};
use super::network::Network;
use super::pace::Pace;
use super::rows::{Embeddings, Rows};
use super::sparse::{gather, scatter};
use crate::memory::List;
use crate::net::{ClauseGraph, PredictError};

pub fn run(
    network: &Network,
    graph: &ClauseGraph,
    pace: &mut Pace,
) -> Result<List<f32>, PredictError> {
    let literals = 2 * graph.variables();
    let FirstHop { mut embeddings, degrees, typical_clause } =
        first_hop::run(network, graph, pace)?;
    let mut sums = Rows::new(network.weights().message_width());
    let mut hop = 2;
    loop {
        sums.reset(literals, pace)?;
        let correction = send(network, graph, typical_clause, &embeddings, &mut sums, pace)?;
        let folded = network.kernel.pack(&correction.folded_layer)?;
        let mut update = LiteralUpdate::new(network, &correction.mean_message, &folded, pace)?;
        let literal = |index: usize| Literal {
            message_sum: sums.row(index),
            degree: degrees[index],
            previous: embeddings.of(index),
        };
        if hop == network.weights().hops {
            return logits(network, graph.variables(), &mut update, literal, pace);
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
    network: &Network,
    graph: &ClauseGraph,
    typical_clause: Option<usize>,
    embeddings: &Embeddings,
    sums: &mut Rows,
    pace: &mut Pace,
) -> Result<Correction, PredictError> {
    let mut update = ClauseUpdate::new(network, pace)?;
    if let Some(clause) = typical_clause {
        gather(graph, clause..clause + 1, embeddings, &mut update.inputs, pace)?;
        update.set_pivot()?;
    }
    let height = network.kernel.height();
    for start in (0..graph.clause_count()).step_by(height) {
        pace.poll()?;
        let tile = start..graph.clause_count().min(start + height);
        update.multiplicities[..tile.len()].fill(1.0);
        update.multiplicities[tile.len()..].fill(0.0);
        gather(graph, tile.clone(), embeddings, &mut update.inputs, pace)?;
        update.run()?;
        scatter(graph, tile, &update.messages, sums, pace)?;
    }
    Ok(update.finish(network.weights(), graph.clause_count()))
}

/// Ends the last hop. Its embeddings go straight into the head, and are never stored.
fn logits<'l>(
    network: &Network,
    variables: usize,
    update: &mut LiteralUpdate,
    literal: impl Fn(usize) -> Literal<'l>,
    pace: &mut Pace,
) -> Result<List<f32>, PredictError> {
    let mut logits = List::with_capacity(variables);
    check_headroom()?;
    let (height, width) = (network.kernel.height(), network.weights().literal_width());
    let mut input = network.kernel.tile(2 * width)?;
    let mut head = Stack::new(&network.kernel, &network.head)?;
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

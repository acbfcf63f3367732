//! Random histories. Each is played while it is made, so that it can answer models and cores as
//! real clients do.

mod circuits;
mod client;
mod extensions;
mod formulas;
mod gates;
pub mod options;
mod random;
mod streams;

use client::Client;
use random::Dice;

use crate::judge::peer::Library;
use crate::trial::Outcome;

const EPISODES: &[fn(&mut Client)] = &[
    formulas::uniform,
    formulas::uniform,
    formulas::uniform,
    formulas::mixed,
    formulas::wide,
    formulas::implications,
    formulas::pigeonholes,
    formulas::matchings,
    formulas::parities,
    formulas::xors,
    formulas::grids,
    circuits::queries,
    circuits::miter,
    circuits::comparisons,
    circuits::arithmetic,
    circuits::arithmetic,
    circuits::unrolling,
    circuits::induction,
    streams::activations,
    streams::shared_prefixes,
    streams::clashes,
    streams::enumeration,
    streams::core_minimisation,
    streams::meddling,
];

/// Makes, plays and judges the history of a seed.
pub fn run(seed: u64, peer: Option<Library>) -> Outcome {
    let mut client = Client::new(seed, peer);
    for _ in 0..client.random.skewed(1, 3) {
        client.random.pick(EPISODES)(&mut client);
        client.settle_guard();
        if client.random.bool() {
            streams::meddling(&mut client);
        }
        if client.is_done() {
            break;
        }
    }
    client.finish()
}

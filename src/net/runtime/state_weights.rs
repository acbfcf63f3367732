//! The parameters of the `state` architecture, checked and in f32.

use super::weights::{Layer, Work};

/// The glue logit and the phase logit.
pub const OUTPUTS: usize = 2;

/// The two stages of a hop. Each of their layers ends in a LeakyReLU.
pub struct Hop {
    /// From a variable's view to the embeddings of its two literals.
    pub variable: Vec<Layer>,
    /// From the mean embedding in a clause, and the clause's features, to its message.
    pub clause: Vec<Layer>,
}

pub struct StateWeights {
    /// Of a literal's embedding, and of a message.
    pub width: usize,
    pub hops: Vec<Hop>,
    pub head: Vec<Layer>,
    /// What each output of the head is multiplied by.
    pub gain: Vec<f32>,
    /// From a variable's features straight to the outputs.
    pub skip: Layer,
}

/// Moving a float into or out of a tile costs about as much as this many multiplications.
const MULTIPLICATIONS_A_MOVE: u128 = 24;

impl StateWeights {
    /// An estimate of one prediction's cost.
    pub fn ticks(&self, variables: u64, clauses: u64, edges: u64) -> u64 {
        let [variables, clauses, edges] = [variables, clauses, edges].map(u128::from);
        let cost = |stage: &[Layer]| -> u128 {
            let moved = stage[0].inputs() + stage[stage.len() - 1].outputs();
            let multiplied: usize = stage.iter().map(|layer| layer.matrix.len()).sum();
            multiplied as u128 + MULTIPLICATIONS_A_MOVE * moved as u128
        };
        let of_hop = |hop: &Hop| variables * cost(&hop.variable) + clauses * cost(&hop.clause);
        let multiplications =
            variables * cost(&self.head) + self.hops.iter().map(of_hop).sum::<u128>();
        let hops = self.hops.len() as u128;
        let summed = edges * hops * 2 * self.width as u128;
        Work { fixed_ticks: 500 + 1000 * hops, multiplications, summed, variables }.ticks()
    }
}

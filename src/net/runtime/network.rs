//! A model of the paper's architecture, ready to run.

use tract_onnx::prelude::TractResult;

use super::dense::PackedLayer;
use super::kernels::Kernel;
use super::weights::{Layer, Weights};

/// A model's weights, with the layers that never change packed for one kernel.
pub struct Network {
    weights: Weights,
    pub kernel: Kernel,
    pub clause_hidden: Vec<PackedLayer>,
    /// Only its variance is needed, which no bias affects.
    pub clause_last_unbiased: PackedLayer,
    /// All but the first layer, which is folded anew in each hop.
    pub literal_rest: Vec<PackedLayer>,
    pub head: Vec<PackedLayer>,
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
}

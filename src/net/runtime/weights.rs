//! A model's parameters, checked and in f32.

/// One linear layer, `y = W x + b`, and what follows it.
#[derive(Clone)]
pub struct Layer {
    /// `W`, with one row an output.
    pub matrix: Vec<f32>,
    pub bias: Vec<f32>,
    /// The negative slope of the LeakyReLU that follows, if one does.
    pub slope: Option<f32>,
}

impl Layer {
    pub fn inputs(&self) -> usize {
        self.matrix.len() / self.outputs()
    }

    pub fn outputs(&self) -> usize {
        self.bias.len()
    }

    /// The weights of each output.
    pub fn rows(&self) -> impl Iterator<Item = &[f32]> {
        self.matrix.chunks_exact(self.inputs())
    }
}

/// What follows the literal stage: a residual, then a layer normalisation.
pub struct Norm {
    pub residual: f32,
    pub epsilon: f32,
    pub gain: Vec<f32>,
    pub bias: Vec<f32>,
}

/// The parameters of the paper's architecture. Every stage has two layers or more.
pub struct Weights {
    pub hops: usize,
    pub initial_literal: Vec<f32>,
    pub clause_layers: Vec<Layer>,
    pub literal_layers: Vec<Layer>,
    pub norm: Norm,
    pub head_layers: Vec<Layer>,
}

// Fitted to bench/net.rs, on the hardware that docs/models.md names.
const TICKS_A_HOP: u128 = 5000;
const MULTIPLICATIONS_A_TICK: u128 = 500;
const SUMMED_FLOATS_A_TICK: u128 = 28;
/// The rows of this many variables stay in the cache.
const CACHED_VARIABLES: u128 = 8192;
/// Each doubling of the variables beyond those costs a tick for so many floats summed.
const SUMMED_FLOATS_A_MISS: u128 = 96;

/// What one prediction has to do.
pub struct Work {
    pub fixed_ticks: u128,
    pub multiplications: u128,
    /// The floats of the sparse sums.
    pub summed: u128,
    pub variables: u128,
}

impl Work {
    pub fn ticks(self) -> u64 {
        let doublings = u128::from((self.variables / CACHED_VARIABLES).max(1).ilog2());
        let ticks = self.fixed_ticks
            + self.multiplications / MULTIPLICATIONS_A_TICK
            + self.summed / SUMMED_FLOATS_A_TICK
            + self.summed * doublings / SUMMED_FLOATS_A_MISS;
        u64::try_from(ticks).unwrap_or(u64::MAX)
    }
}

impl Weights {
    pub fn literal_width(&self) -> usize {
        self.initial_literal.len()
    }

    /// The clause stage as its hidden layers and its last, linear one.
    pub fn split_clause_layers(&self) -> (&[Layer], &Layer) {
        let (last, hidden) = self.clause_layers.split_last().expect("a stage has layers");
        (hidden, last)
    }

    /// The width of what a clause sends to its literals: its last hidden layer.
    pub fn message_width(&self) -> usize {
        self.split_clause_layers().1.inputs()
    }

    /// An estimate of one prediction's cost. The first hop counts for its sums alone.
    pub fn ticks(&self, variables: u64, clauses: u64, edges: u64) -> u64 {
        let size = |layers: &[Layer]| layers.iter().map(|layer| layer.matrix.len() as u128).sum();
        let [variables, clauses, edges] = [variables, clauses, edges].map(u128::from);
        let [clause, head]: [u128; 2] = [size(&self.clause_layers), size(&self.head_layers)];
        let folded = self.message_width() * self.literal_layers[0].outputs();
        let literal: u128 = folded as u128 + size(&self.literal_layers[1..]);
        let later_hops = self.hops as u128 - 1;

        let multiplications =
            later_hops * (clauses * clause + 2 * variables * literal) + variables * head;
        let summed_an_edge = (2 * self.literal_width() + self.message_width()) as u128;
        let summed = edges * (later_hops * summed_an_edge + self.message_width() as u128);
        let fixed_ticks = TICKS_A_HOP * self.hops as u128;
        Work { fixed_ticks, multiplications, summed, variables }.ticks()
    }
}

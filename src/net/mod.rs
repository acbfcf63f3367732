//! The graph network: a clause-literal graph in, logits for its variables out. Knows no solver.
//!
//! It runs the architecture of Han, "Enhancing SAT solvers with glue variable predictions"
//! (arXiv 2007.02559), and a smaller one that is also given [`Features`].

mod error;
mod features;
mod graph;

#[cfg(not(feature = "net"))]
mod absent;
#[cfg(feature = "net")]
mod runtime;

#[cfg(not(feature = "net"))]
pub use absent::Model;
pub use error::{ModelError, ModelFault, PredictError};
pub use features::{CLAUSE_FEATURES, Features, VARIABLE_FEATURES};
pub use graph::ClauseGraph;
#[cfg(feature = "net")]
pub use runtime::Model;

use crate::memory::List;

/// What a model says of each variable of a graph.
#[derive(Debug, Default, PartialEq)]
pub struct Prediction {
    /// The higher, the likelier the variable is to occur in glue clauses.
    pub logits: List<f32>,
    /// The log of the odds that it ends up true. Empty with the paper's architecture.
    pub phases: List<f32>,
}

/// The models that are built into the library.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Embedded {
    /// Of the `state` architecture.
    Default,
    /// Of the paper's architecture.
    Paper,
}

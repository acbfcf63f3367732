//! The graph network: a clause-literal graph in, one logit a variable out. Knows no solver.
//!
//! The architecture is that of Han, "Enhancing SAT solvers with glue variable predictions"
//! (arXiv 2007.02559).

mod error;
mod graph;

#[cfg(not(feature = "net"))]
mod absent;
#[cfg(feature = "net")]
mod runtime;

#[cfg(not(feature = "net"))]
pub use absent::Model;
pub use error::{ModelError, ModelFault, PredictError};
pub use graph::ClauseGraph;
#[cfg(feature = "net")]
pub use runtime::Model;

//! The graph network: a clause-literal graph in, one logit a variable out. Knows no solver.

mod graph;

pub use graph::ClauseGraph;

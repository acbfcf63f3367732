//! Proofs: the stream on its own, and what the solver writes to it.

#[path = "../checkers/mod.rs"]
mod checkers;
#[path = "../checkers/drat.rs"]
mod drat;
mod formulas;
mod naive;
mod output;
mod solver;
mod stream;
